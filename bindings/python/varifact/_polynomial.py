"""The library's own polynomials."""

from __future__ import annotations

import inspect
import pickle
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextvars import ContextVar
from ctypes import byref, c_bool, c_uint64
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, final

from . import _abi as abi
from ._abi import Handle, lib
from ._arrays import Arrays, Monomial, receive_terms, send_terms, variable_names
from ._call import Call, Options
from ._errors import AmbiguityWarning, ParseError
from ._radicals import expand, has_only_radicals, may_have_radicals

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The first item of every pickled state. All earlier formats stay readable: see docs/python.md.
PICKLE_FORMAT = 1
# Where this holds a list, warnings wait in it for a caller in another thread or process.
held_warnings: ContextVar[list[tuple[str, type[Warning]]] | None] = ContextVar("held", default=None)


@final
class Polynomial:
    """An expanded polynomial over Q in named variables, radicals among them. It never changes."""

    __slots__ = ("_handle",)
    _handle: Handle

    def __init__(self, text: str, /, **options: Unpack[Options]) -> None:
        """Reads and expands `text`."""
        if not isinstance(text, str):
            raise TypeError(f"a Polynomial is made from text, not from {type(text).__name__}")
        self._handle = read(text, Call(options))._handle

    @staticmethod
    def from_terms(
        variables: Sequence[str],
        terms: Mapping[Monomial, int | Fraction],
        /,
        **options: Unpack[Options],
    ) -> Polynomial:
        """From the coefficient of each tuple of exponents. The result has its variables sorted."""
        return build(variables, terms, Call(options))

    @property
    def variables(self) -> tuple[str, ...]:
        """The sorted names, those that no term uses included."""
        return variable_names(self._handle)

    @property
    def term_count(self) -> int:
        return int(lib.vf_poly_term_count(self._handle))

    @property
    def total_degree(self) -> int:
        """0 for zero."""
        return int(lib.vf_poly_total_degree(self._handle))

    def terms(self) -> dict[Monomial, int | Fraction]:
        """The coefficient of each tuple of exponents, in descending lexicographic order."""
        return receive_terms(self._handle)

    def format(self, syntax: Literal["plain", "maple", "wolfram", "python", "latex"]) -> str:
        code = abi.constant(syntax, abi.SYNTAXES, "syntax")
        return abi.receive_text(lib.vf_poly_to_string, self._handle, code)

    def _sympy_(self) -> Any:
        """What `sympy.sympify` calls."""
        from ._sympy_expressions import named_expression

        return named_expression(self)

    def __str__(self) -> str:
        return self.format("plain")

    def __repr__(self) -> str:
        return f"Polynomial({str(self)!r})"

    def __bool__(self) -> bool:
        return self.term_count > 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polynomial):
            return NotImplemented
        equal = c_bool()
        lib.vf_poly_equal(self._handle, other._handle, byref(equal))
        return equal.value

    def __hash__(self) -> int:
        return hash(str(self))

    def __mul__(self, other: Polynomial) -> Polynomial:
        if not isinstance(other, Polynomial):
            return NotImplemented
        return adopt(Call({}).run(abi.POLY, lib.vf_poly_mul, self._handle, other._handle))

    def __getstate__(self) -> tuple[Any, ...]:
        return PICKLE_FORMAT, *Arrays.from_library(self._handle).to_stored()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._handle = Arrays.from_stored(without_format(state)).to_library(Call({}))


def without_format(state: tuple[Any, ...]) -> tuple[Any, ...]:
    if state[0] != PICKLE_FORMAT:
        raise pickle.UnpicklingError(f"pickle format {state[0]} needs a later release of varifact")
    return state[1:]


def adopt(handle: Handle) -> Polynomial:
    polynomial = Polynomial.__new__(Polynomial)
    polynomial._handle = handle
    return polynomial


def parse(text: str, call: Call) -> Polynomial:
    return adopt(call.run(abi.POLY, lib.vf_poly_parse_with, abi.c_string(text)))


def read(text: str, call: Call) -> Polynomial:
    """Like `parse`, for the user's own text."""
    try:
        handle = call.read(abi.POLY, lib.vf_poly_parse_with, text)
        doubts = abi.receive_text(lib.vf_poly_warnings, handle)
    except ParseError:
        if not may_have_radicals(text):
            raise
        expanded = expand(call.read(abi.EXPR, lib.vf_expr_parse, text), call)
        if expanded is None or not has_only_radicals(expanded[0]):
            raise
        handle, doubts = expanded
    has_unit = "I" in map(str, call.extensions)
    lines = [line for line in doubts.splitlines() if not (has_unit and "--extension I" in line)]
    warn(lines, AmbiguityWarning)
    return adopt(handle)


def warn(lines: Iterable[str], category: type[Warning]) -> None:
    """Issues the library's warnings at the user's call."""
    for line in lines:
        if (held := held_warnings.get()) is not None:
            held.append((line, category))
            continue
        frame, level = inspect.currentframe(), 1
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        message = re.sub(r"--input (\w+)", r'notation="\1"', line)
        message = message.replace("--extension I", "gaussian=True").replace("--prove", "prove=True")
        warnings.warn(message, category, stacklevel=level)


def build(variables: Sequence[str], terms: Mapping[Monomial, Any], call: Call) -> Polynomial:
    return adopt(send_terms(variables, terms, call))


def constant_value(constant: Polynomial) -> Fraction:
    return Fraction(sum(constant.terms().values()))


def is_rational(polynomial: Polynomial) -> bool:
    return polynomial.total_degree == 0


def parse_number(text: str, call: Call) -> Fraction:
    """Unlike `Fraction`, takes any number of digits."""
    return constant_value(parse(text, call))


def receive_power(function: Any, product: Handle, index: int) -> tuple[Polynomial, int]:
    """One factor and its multiplicity, through `vf_factors_get` or `vf_splitting_get`."""
    factor, multiplicity = abi.POLY(), c_uint64()
    function(product, index, factor, byref(multiplicity))
    return adopt(factor), multiplicity.value
