"""The declarations of `varifact.h` that this package uses, and the ownership of pointers."""

import sys
from ctypes import (
    CDLL,
    CFUNCTYPE,
    POINTER,
    PyDLL,
    c_bool,
    c_char_p,
    c_double,
    c_int32,
    c_int64,
    c_size_t,
    c_uint32,
    c_uint64,
    c_void_p,
    string_at,
)
from decimal import Decimal
from enum import IntEnum
from functools import partial
from pathlib import Path
from types import MethodType
from typing import Any

from . import _errors as errors


class Status(IntEnum):
    UTF8 = 2
    ARGUMENT = 4
    SYNTAX = 5
    RANGE = 6
    NOT_DIVISIBLE = 7
    OUT_OF_REACH = 8
    SIZE_LIMIT = 9
    TIME_LIMIT = 10
    MEMORY_LIMIT = 11
    CANCELLED = 12
    UNDETERMINED = 14


METHODS = {"auto": 0, "interpolation": 1, "symbolic": 2}
SYNTAXES = {"plain": 0, "maple": 1, "wolfram": 2, "python": 3, "latex": 4}
NOTATIONS = {"auto": 0, "letters": 1, "singular": 2, "latex": 3}
GOALS = {"factor": 0, "cancel": 1, "square_free": 2, "gcd": 3}
FIELDS = {"real": 1, "complex": 2, "algebraic": 3}
PHASES = {
    0: "parsing",
    1: "arithmetic",
    2: "univariate",
    3: "interpolating",
    4: "lifting",
    5: "proving",
    6: "splitting",
}

_EXCEPTIONS: dict[int, type[Exception]] = {
    Status.UTF8: errors.InputError,
    Status.ARGUMENT: errors.InputError,
    Status.RANGE: OverflowError,
    Status.NOT_DIVISIBLE: errors.NotDivisibleError,
    Status.OUT_OF_REACH: errors.OutOfReachError,
    Status.SIZE_LIMIT: errors.SizeLimitError,
    Status.TIME_LIMIT: errors.TimeLimitError,
    Status.MEMORY_LIMIT: errors.MemoryLimitError,
    Status.CANCELLED: errors.CancelledError,
    Status.UNDETERMINED: errors.UndeterminedError,
}


class Handle(c_void_p):
    """A pointer that frees its target. As `out`, ctypes passes a null one by reference."""

    def keep(self, callback: Any) -> None:
        """Keeps alive what the library calls through this pointer."""
        self._callback = callback


def _opaque(name: str) -> Any:
    return type(name, (Handle,), {})


CANCEL = _opaque("vf_cancel")
EXPR = _opaque("vf_expr")
FACTORED = _opaque("vf_factored")
FACTORS = _opaque("vf_factors")
OPTIONS = _opaque("vf_options")
POLY = _opaque("vf_poly")
SPLITTING = _opaque("vf_splitting")
STRING = _opaque("char")
PROGRESS = CFUNCTYPE(c_int32, c_void_p, c_int32, c_double)
_I64S, _U32S, _U64S = POINTER(c_int64), POINTER(c_uint32), POINTER(c_uint64)
VALUES = CFUNCTYPE(c_int32, c_void_p, c_uint64, _U64S, c_size_t, _U64S)

# The parameters of the functions that return a `vf_status`.
FALLIBLE: dict[str, list[Any]] = {
    "vf_options_set_method": [OPTIONS, c_int32],
    "vf_options_set_notation": [OPTIONS, c_int32],
    "vf_options_set_modulus": [OPTIONS, c_char_p],
    "vf_options_add_extension": [OPTIONS, c_char_p],
    "vf_options_set_main_variable": [OPTIONS, c_char_p],
    "vf_options_set_prove": [OPTIONS, c_bool],
    "vf_options_set_threads": [OPTIONS, c_uint32],
    "vf_options_set_seed": [OPTIONS, c_uint64],
    "vf_options_set_time_limit": [OPTIONS, c_double],
    "vf_options_set_memory_limit": [OPTIONS, c_uint64],
    "vf_options_set_cancel": [OPTIONS, CANCEL],
    "vf_options_set_progress": [OPTIONS, PROGRESS, c_void_p],
    "vf_options_set_degree_bound": [OPTIONS, c_uint32],
    "vf_options_add_pattern": [OPTIONS, POLY],
    "vf_options_set_digits": [OPTIONS, c_uint32],
    "vf_options_set_tolerance_text": [OPTIONS, c_char_p],
    "vf_options_set_max_denominator": [OPTIONS, c_char_p],
    "vf_options_set_portable": [OPTIONS, c_bool],
    "vf_poly_parse_with": [c_char_p, OPTIONS, POINTER(POLY)],
    "vf_poly_warnings": [POLY, POINTER(STRING)],
    "vf_poly_to_string": [POLY, c_int32, POINTER(STRING)],
    "vf_poly_equal": [POLY, POLY, POINTER(c_bool)],
    "vf_poly_mul": [POLY, POLY, OPTIONS, POINTER(POLY)],
    "vf_poly_div_exact": [POLY, POLY, OPTIONS, POINTER(POLY)],
    "vf_poly_gcd": [POLY, POLY, OPTIONS, POINTER(POLY)],
    "vf_poly_cofactors": [POLY, POLY, OPTIONS, POINTER(POLY), POINTER(POLY), POINTER(POLY)],
    "vf_poly_from_int64": [
        *(POINTER(c_char_p), c_size_t, c_size_t, _U32S, _I64S, _I64S, OPTIONS, POINTER(POLY)),
    ],
    "vf_poly_from_limbs": [
        *(POINTER(c_char_p), c_size_t, c_size_t, _U32S),
        *(_I64S, _I64S, _U64S, c_size_t, OPTIONS, POINTER(POLY)),
    ],
    "vf_poly_variable_name": [POLY, c_size_t, POINTER(STRING)],
    "vf_poly_get_exponents": [POLY, _U32S, c_size_t],
    "vf_poly_get_int64": [POLY, _I64S, _I64S, c_size_t],
    "vf_poly_get_limbs": [POLY, _I64S, _I64S, c_size_t, _U64S, c_size_t],
    "vf_factor": [POLY, OPTIONS, POINTER(FACTORS)],
    "vf_square_free": [POLY, OPTIONS, POINTER(FACTORS)],
    "vf_factors_unit_poly": [FACTORS, POINTER(POLY)],
    "vf_factors_get": [FACTORS, c_size_t, POINTER(POLY), _U64S],
    "vf_expr_parse": [c_char_p, OPTIONS, POINTER(EXPR)],
    "vf_expr_from_poly": [POLY, POINTER(EXPR)],
    "vf_expr_charpoly": [POINTER(EXPR), c_size_t, c_char_p, POINTER(EXPR)],
    "vf_expr_determinant": [POINTER(EXPR), c_size_t, POINTER(EXPR)],
    "vf_expr_from_function": [
        *(POINTER(c_char_p), c_size_t, c_uint32, VALUES, c_void_p, POINTER(EXPR)),
    ],
    "vf_expr_factor": [EXPR, c_int32, OPTIONS, POINTER(FACTORED)],
    "vf_factored_unit": [FACTORED, c_size_t, POINTER(POLY)],
    "vf_factored_get": [FACTORED, c_size_t, c_size_t, POINTER(POLY), _I64S],
    "vf_factored_proved": [FACTORED, POINTER(c_bool)],
    "vf_factored_warnings": [FACTORED, POINTER(STRING)],
    "vf_factored_to_string": [FACTORED, c_int32, POINTER(STRING)],
    "vf_factor_over": [POLY, c_int32, OPTIONS, POINTER(SPLITTING)],
    "vf_expr_split": [EXPR, c_int32, c_int32, OPTIONS, POINTER(SPLITTING)],
    "vf_splitting_exponent": [SPLITTING, c_size_t, _I64S],
    "vf_splitting_distance": [SPLITTING, POINTER(c_double)],
    "vf_splitting_warnings": [SPLITTING, POINTER(STRING)],
    "vf_splitting_to_string": [SPLITTING, c_int32, POINTER(STRING)],
    "vf_splitting_unit_poly": [SPLITTING, POINTER(POLY)],
    "vf_splitting_generator": [SPLITTING, POINTER(STRING)],
    "vf_splitting_rational": [SPLITTING, POINTER(FACTORS)],
    "vf_splitting_get": [SPLITTING, c_size_t, POINTER(POLY), _U64S],
    "vf_splitting_get_string": [SPLITTING, c_size_t, c_int32, POINTER(STRING)],
    "vf_splitting_divides": [SPLITTING, c_size_t, POINTER(c_size_t)],
    "vf_splitting_minimal_polynomial": [SPLITTING, c_size_t, POINTER(POLY)],
    "vf_recover_rational": [c_char_p, c_char_p, OPTIONS, POINTER(STRING)],
    "vf_poly_through_points": [POLY, c_char_p, c_char_p, OPTIONS, POINTER(POLY)],
}

# The result and the parameters of the others.
INFALLIBLE: dict[str, tuple[Any, list[Any]]] = {
    "vf_version": (c_char_p, []),
    "vf_last_error": (c_char_p, []),
    "vf_last_error_line": (c_size_t, []),
    "vf_last_error_column": (c_size_t, []),
    "vf_string_free": (None, [STRING]),
    "vf_options_new": (OPTIONS, []),
    "vf_options_free": (None, [OPTIONS]),
    "vf_progress_share": (c_double, []),
    "vf_cancel_new": (CANCEL, []),
    "vf_cancel_request": (None, [CANCEL]),
    "vf_cancel_free": (None, [CANCEL]),
    "vf_poly_variable_count": (c_size_t, [POLY]),
    "vf_poly_term_count": (c_size_t, [POLY]),
    "vf_poly_total_degree": (c_uint64, [POLY]),
    "vf_poly_limb_capacity": (c_size_t, [POLY]),
    "vf_poly_free": (None, [POLY]),
    "vf_factors_len": (c_size_t, [FACTORS]),
    "vf_factors_free": (None, [FACTORS]),
    "vf_expr_free": (None, [EXPR]),
    "vf_factored_entries": (c_size_t, [FACTORED]),
    "vf_factored_len": (c_size_t, [FACTORED, c_size_t]),
    "vf_factored_free": (None, [FACTORED]),
    "vf_splitting_len": (c_size_t, [SPLITTING]),
    "vf_splitting_free": (None, [SPLITTING]),
}


def _raise_on_failure(status: Any, *_call: Any) -> Any:
    """Runs on the thread of the call, which is the one that has its message."""
    if not status:
        return None
    message = lib.vf_last_error().decode()
    if status == Status.SYNTAX:
        raise errors.ParseError(message, lib.vf_last_error_line(), lib.vf_last_error_column())
    raise _EXCEPTIONS.get(status, errors.Error)(message)


def _load() -> CDLL:
    files = {"win32": "varifact.dll", "darwin": "libvarifact.dylib"}
    path = str(Path(__file__).with_name(files.get(sys.platform, "libvarifact.so")))
    library, releasing = PyDLL(path), CDLL(path)
    for name, parameters in FALLIBLE.items():
        if OPTIONS in parameters[1:] or name.endswith("_string"):
            setattr(library, name, getattr(releasing, name))
        function = getattr(library, name)
        function.restype, function.argtypes = c_int32, parameters
        function.errcheck = _raise_on_failure
    for name, (result, parameters) in INFALLIBLE.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, parameters
    return library


# The functions that compute or print release the GIL. The others keep it, because getting it back
# from another thread would take far longer than they do.
lib = _load()

_FREE = {
    CANCEL: lib.vf_cancel_free,
    EXPR: lib.vf_expr_free,
    FACTORED: lib.vf_factored_free,
    FACTORS: lib.vf_factors_free,
    OPTIONS: lib.vf_options_free,
    POLY: lib.vf_poly_free,
    SPLITTING: lib.vf_splitting_free,
    STRING: lib.vf_string_free,
}
for _kind, _free in _FREE.items():
    # Runs no bytecode: Python drops a KeyboardInterrupt that is raised inside a finalizer.
    _kind.__del__ = property(partial(MethodType, _free))


def receive(kind: Any, function: Any, *arguments: Any) -> Handle:
    """Calls a function whose last parameter is `out`, and owns what it returns there."""
    handle: Handle = kind()
    function(*arguments, handle)
    return handle


def receive_text(function: Any, *arguments: Any) -> str:
    return text_of(receive(STRING, function, *arguments))


def text_of(string: Handle) -> str:
    return string_at(string).decode()


def c_string(text: str) -> bytes:
    """UTF-8 for the library, which itself refuses a lone surrogate."""
    end = text.find("\0")
    if end >= 0:
        line, column = text.count("\n", 0, end) + 1, end - text.rfind("\n", 0, end)
        raise errors.ParseError(f"line {line}, column {column}: a NUL character", line, column)
    return text.encode(errors="surrogatepass")


def integer_text(integer: int) -> str:
    """`str` refuses an integer of some thousand digits."""
    return str(Decimal(integer))


def constant(name: str, constants: dict[str, int], subject: str) -> int:
    if name not in constants:
        raise errors.InputError(f"{subject} is one of {', '.join(constants)}, not {name!r}")
    return constants[name]
