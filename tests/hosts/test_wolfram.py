"""The installed paclet under Mathics3, with ctypes standing in for LibraryFunctionLoad."""

import ctypes
import re

import pytest
from installed import PREFIX, examples
from mathics.core.atoms import Integer, Rational, String
from mathics.core.builtin import Builtin
from mathics.core.load_builtin import import_and_load_builtins
from mathics.session import MathicsSession
from waiting import ENDLESS

PACLET = PREFIX / "lib/varifact/Varifact"
C_TYPES = {"Integer": ctypes.c_int64, "Real": ctypes.c_double, "UTF8String": ctypes.c_char_p}
DISOWN = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(lambda string: None)
ABORT_Q = ctypes.CFUNCTYPE(ctypes.c_int64)(lambda: 0)
KERNEL = (ctypes.c_void_p * 24)()
KERNEL[0], KERNEL[23] = (ctypes.cast(f, ctypes.c_void_p) for f in (DISOWN, ABORT_Q))
calls = []


def to_c(kind, argument):
    """Stricter than the kernel, which would take an integer for a real."""
    kind = kind.value if isinstance(kind, String) else kind.short_name
    assert argument.get_head().short_name == kind.removeprefix("UTF8")
    return C_TYPES[kind](argument.value.encode() if kind == "UTF8String" else argument.value)


class LibraryFunctionLoad(Builtin):
    context = "System`"

    def eval(self, path, name, types, arguments, evaluation):
        """LibraryFunctionLoad[path_String, name_String, types_List, "UTF8String"][arguments___]"""
        pairs = zip(types.elements, arguments.get_sequence(), strict=True)
        values, result = [to_c(*pair) for pair in pairs], ctypes.c_char_p()
        calls.append([name.value, *(value.value for value in values)])
        pointers = (ctypes.c_void_p * len(values))(*map(ctypes.addressof, values))
        entry = ctypes.CDLL(path.value)[name.value]
        assert entry(KERNEL, ctypes.c_int64(len(values)), pointers, ctypes.byref(result)) == 0
        return String(result.value.decode())


class SetPrecision(Builtin):
    """Mathics3 lacks it. With infinite precision, it gives the binary fraction of a real."""

    context = "System`"

    def eval(self, real, evaluation):
        """SetPrecision[real_Real, DirectedInfinity[1]]"""
        above, below = float(real.value).as_integer_ratio()
        return Integer(above) if below == 1 else Rational(above, below)


@pytest.fixture(scope="module")
def session():
    import_and_load_builtins()
    session = MathicsSession(catch_interrupt=False)
    LibraryFunctionLoad(expression=False).contribute(session.definitions)
    SetPrecision(expression=False).contribute(session.definitions)
    (system,) = (PACLET / "LibraryResources").iterdir()
    session.evaluate(f'Unprotect[$SystemID]; $SystemID = "{system.name}"')
    # Mathics3 lacks these names. None of them has to evaluate.
    lacking = "TimeConstraint WorkingPrecision Extension GaussianIntegers AlgebraicNumber"
    heads = "Inactive CharacteristicPolynomial Resultant Discriminant Modulus"
    for name in f"{lacking} {heads}".split():
        session.evaluate(f"System`{name}")
    session.evaluate(f'Get["{PACLET}/Kernel/Varifact.wl"]')
    assert not session.evaluation.out
    return session


@pytest.fixture
def wolfram(session):
    """Evaluates text, and returns the value and all that was printed."""

    def evaluate(source):
        session.evaluation.out.clear()
        value = session.evaluate(source)
        return value, [line.text for line in session.evaluation.out]

    return evaluate


def test_self_test(wolfram):
    assert wolfram(f'Get["{PACLET}/SelfTest.wl"]')[1] == ["varifact: all checks passed"]


def test_options_reach_the_library(wolfram):
    options = 'Method -> "Symbolic", "Threads" -> 3, TimeConstraint -> 181/2'
    wolfram(f"VarifactFactor[t[1]^2, {options}]")
    wolfram(f"VarifactFactorList[t, {options}]")
    wolfram('VarifactGCD[{t, 2}, Modulus -> 7, Extension -> Root[#^3 - 2 &, 1], "Prove" -> True]')
    wolfram(f"VarifactFactorOver[t, Complexes, WorkingPrecision -> 9, {options}]")
    assert [call for call in calls if call[0] != "varifact_proved"][-4:] == [
        ["varifact_solve", b"[v1^2]", b"0", b"", 0, 2, 3, 1, 0, 90.5],
        ["varifact_solve", b"[v1]", b"0", b"", 0, 2, 3, 1, 0, 90.5],
        ["varifact_solve", b"[v1,2]", b"7", b"[-2 + v2^3]", 3, 0, 1, 1, 1, 0],
        ["varifact_over", b"v1", 2, 2, 3, 9, 0, 90.5],
    ]


@pytest.mark.parametrize(
    ("precision", "digits"), [("MachinePrecision", 17), ("$MachinePrecision", 16), ("20.5", 21)]
)
def test_any_working_precision(wolfram, precision, digits):
    call = "VarifactPolynomialThrough[{x, 1}, {x}, {{1/3}}, WorkingPrecision -> " + precision + "]"
    value, printed = wolfram(f"Abs[{call} - x + 1/3] < 10^-15")
    assert (value.to_python(), printed, calls[-1][-3]) == (True, [], digits)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (f"VarifactFactor[{ENDLESS}, TimeConstraint -> 0.1]", "time limit"),
        ("VarifactFactor[x, TimeConstraint -> 0]", "positive number"),
        ("VarifactFactorList[x + 0.5]", "rational coefficients"),
        ("VarifactFactorOver[x, Integers]", "domain"),
        ("VarifactFactorWithin[x, 2]", "tolerance"),
        ('VarifactFactorWithin[x, 0.1, "Goal" -> 1]', "Goal"),
        ("VarifactFactorOver[x - Root[#^5 - # - 1 &, 1], Reals]", "radicals"),
        ("VarifactRationalize[1.5, 0]", "bound"),
        ("VarifactPolynomialThrough[{x, 1}, {x}, {{y}}]", "not a number"),
        ("VarifactFactor[x, Modulus -> 1/2]", "Modulus must"),
        ("VarifactFactor[x, GaussianIntegers -> 1]", "GaussianIntegers must"),
        ("VarifactFactor[x, Extension -> 1.5]", "Extension must"),
        (
            "VarifactFactor[x, Extension -> Sqrt[Root[#^5 - # - 1 &, 1]], Modulus -> 3]",
            "no meaning",
        ),
        ("VarifactFactor[x + I, Modulus -> 3]", "no meaning"),
        ('VarifactCancel[x, "Prove" -> Automatic]', "True or False"),
        ("VarifactGCD[x]", "list of polynomials"),
        ("VarifactGCD[{x}, Trig -> True]", "option Trig"),
        ("VarifactFactor[x^2 + 1, WorkingPrecision -> 5]", "option WorkingPrecision"),
        ('VarifactFactorList[x, {Method -> Automatic, "Trig" :> True}]', "option Trig"),
        ("VarifactFactorOver[x, Reals, Extension -> I]", "option Extension"),
        ("VarifactFactorOver[x, Reals, WorkingPrecision -> Infinity]", "WorkingPrecision must"),
        ("VarifactRationalize[1.5, 9, Method -> Automatic]", "option Method"),
        ("VarifactPolynomialThrough[{x, 1}, {x}, {{1}}, Modulus -> 5]", "option Modulus"),
        ("VarifactPolynomialThrough[{x, 1}, {x}, {{1}}, 9, Modulus -> 5]", "option Modulus"),
    ],
)
def test_a_failure_is_a_message(wolfram, call, words):
    value, (message,) = wolfram(call)
    assert value.short_name == "$Failed" and words in message


@pytest.mark.parametrize(
    ("polynomial", "extension", "count"),
    [
        ("x^6 - x^2 - 1", "r", 3),
        ("x^6 - x^2 - 1", "r^2", 2),
        ("x^6 - x^2 - 1", "AlgebraicNumber[r, {0, 0, 1, 0, 0, 0}]", 2),
        ("x^6 - x^2 - 1", "{r^2, r + 1}", 3),
        ("x^2 + 1", "I 2^(1/4)", 1),
        ("x^2 + 1", "{I 2^(1/4), 2^(1/4)}", 2),
        ("I (x^4 - 2)", "I 2^(1/4)", 4),
        ("x^2 - 2", "Sqrt[1 + Sqrt[2]]", 2),
        ("x^2 + 1", "(1 + Sqrt[-3])/2", 1),
    ],
)
def test_an_extension_is_the_field_that_its_numbers_generate(wolfram, polynomial, extension, count):
    wolfram("r = Root[#^6 - #^2 - 1 &, 2]")
    value, printed = wolfram(f"rows = VarifactFactorList[{polynomial}, Extension -> {extension}]")
    assert (len(value.elements) - 1, printed) == (count, [])
    error = f"Apply[Times, Apply[Power, N[rows /. x -> 3], {{1}}]] - ({polynomial} /. x -> 3)"
    assert wolfram(f"Abs[{error}] < 10^-9")[0].to_python() is True


@pytest.mark.parametrize("call", ["VarifactFactor[x, Modulus -> 6]", 'VarifactFactorText["x +"]'])
def test_a_failed_call_has_proved_nothing(wolfram, call):
    assert wolfram("VarifactFactor[x]; VarifactProved[]")[0].to_python() is True
    assert wolfram(f"{call}; VarifactProved[]")[0].to_python() is False


def test_a_doubtful_text_gets_a_message(wolfram):
    value, (message,) = wolfram('VarifactFactorText["x^2 + 2xy + y^2"]')
    assert value.value == "x^2 + 2*xy + y^2" and "'xy'" in message


def test_an_unproved_product_is_told(wolfram):
    det = "Inactive[Det][Table[x[i]^j, {i, 7}, {j, 0, 6}]]"
    value, (message,) = wolfram(f"VarifactFactor[{{{det}, x}}]; VarifactProved[]")
    assert value.to_python() is False and "never expanded" in message
    value, printed = wolfram("VarifactFactor[x]; VarifactProved[]")
    assert (value.to_python(), printed) == (True, [])


def test_paclet_info_names_the_package_and_its_version(wolfram):
    info = f'First[Get["{PACLET}/PacletInfo.wl"]]'
    version = wolfram(f'{info}["Version"]')[0].value
    assert f"Version: {version}\n" in (PREFIX / "lib/pkgconfig/varifact.pc").read_text()
    root, context = wolfram(f'{{"Root", "Context"}} /. Rest[First[{info}["Extensions"]]]')[0].value
    assert f'BeginPackage["{context}"]' in (PACLET / root / f"{context[:-1]}.wl").read_text()


def test_docs(wolfram):
    # Mathics3 has no paclet manager.
    wolfram('PacletDirectoryLoad[paclet_] := AppendTo[$Path, paclet <> "/Kernel"]')
    wolfram("rounded[e_] := e /. r_Real :> Round[1000 r]")
    for line in examples("mathematica.md", "wolfram"):
        expected = re.fullmatch(r"\(\* (.*) \*\)", line)
        source = (
            f"rounded[last] === rounded[{expected[1]}]" if expected else f"last = ({line}); True"
        )
        value, printed = wolfram(source)
        assert (value.to_python(), printed) == (True, []), wolfram("last")
