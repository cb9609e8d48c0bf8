"""The ctypes declarations are those of the header."""

import ctypes
import re

import pytest

from varifact import _abi as abi

SCALARS = {
    "void": None,
    "bool": ctypes.c_bool,
    "char": ctypes.c_char,
    "double": ctypes.c_double,
    "size_t": ctypes.c_size_t,
    "int32_t": ctypes.c_int32,
    "int64_t": ctypes.c_int64,
    "uint32_t": ctypes.c_uint32,
    "uint64_t": ctypes.c_uint64,
}
POINTERS = {
    "const char": ctypes.c_char_p,
    "char": abi.STRING,
    "void": ctypes.c_void_p,
    "vf_cancel": abi.CANCEL,
    "vf_expr": abi.EXPR,
    "vf_factored": abi.FACTORED,
    "vf_factors": abi.FACTORS,
    "vf_options": abi.OPTIONS,
    "vf_poly": abi.POLY,
    "vf_splitting": abi.SPLITTING,
}


@pytest.fixture
def header(root):
    return re.sub(r"/\*.*?\*/", "", (root / "include/varifact.h").read_text(), flags=re.S)


def to_ctypes(c_type, header):
    c_type = re.sub(r"const (?!char)|(?<=\*)const\b", "", c_type).strip()
    if c_type.endswith("*"):
        target = c_type[:-1].strip()
        return POINTERS.get(target) or ctypes.POINTER(to_ctypes(target, header))
    if c_type in SCALARS:
        return SCALARS[c_type]
    if alias := re.search(rf"typedef (\w+) {c_type};", header):
        return to_ctypes(alias[1], header)
    result, parameters = re.search(rf"typedef (\w+) \(\*{c_type}\)\(([^)]*)\);", header).groups()
    return ctypes.CFUNCTYPE(to_ctypes(result, header), *parameter_types(parameters, header))


def parameter_types(parameters, header):
    declared = [] if parameters == "void" else parameters.split(",")
    return [to_ctypes(re.sub(r"\w+$", "", parameter), header) for parameter in declared]


def constants(prefix, header):
    found = re.findall(rf"#define VF_{prefix}_(\w+) (\d+)", header)
    return {name.lower(): int(value) for name, value in found}


@pytest.mark.parametrize("name", [*abi.FALLIBLE, *abi.INFALLIBLE])
def test_signature(name, header):
    result, parameters = re.search(rf"^([\w *]+)\b{name}\(([^)]*)\);", header, re.M).groups()
    function = getattr(abi.lib, name)
    assert function.restype is to_ctypes(result, header)
    assert list(function.argtypes) == parameter_types(parameters, header)
    assert (result.strip() == "vf_status") == (name in abi.FALLIBLE)


def test_exactly_the_functions_in_use_are_declared(root):
    sources = "".join(path.read_text() for path in root.glob("bindings/python/varifact/*.py"))
    assert set(re.findall(r"lib\.(vf_\w+)", sources)) == {*abi.FALLIBLE, *abi.INFALLIBLE}


def test_constants(header):
    assert constants("METHOD", header) == abi.METHODS
    assert constants("SYNTAX", header) == abi.SYNTAXES
    assert constants("NOTATION", header) == abi.NOTATIONS
    assert constants("GOAL", header) == abi.GOALS
    assert constants("OVER", header) == abi.FIELDS
    assert constants("PHASE", header) == {name: value for value, name in abi.PHASES.items()}
    statuses, named = constants("ERROR", header), {s.name.lower(): s.value for s in abi.Status}
    assert named.items() <= statuses.items()
    assert statuses.keys() - named.keys() == {"null", "index", "internal"}
