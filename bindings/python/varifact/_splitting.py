"""Factors over the reals, the complex numbers and number fields."""

from __future__ import annotations

from ctypes import byref, c_int64, c_size_t
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar, overload

from . import _abi as abi
from ._abi import Handle, lib
from ._call import Call, Options
from ._choice import form_of
from ._errors import InputError
from ._factorization import unpack
from ._forms import Form, Native, SymPy, add_patterns, is_sympy
from ._polynomial import (
    PICKLE_FORMAT,
    Polynomial,
    adopt,
    receive_power,
    without_format,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack

Over = Literal["real", "complex", "algebraic"]
P = TypeVar("P")


@dataclass(frozen=True)
class SplitFactor(Generic[P]):
    """One factor from `factor_over`. Its `str` shows decimal coefficients as decimals."""

    factor: P
    """With leading coefficient 1. A `Polynomial` holds decimals as exact fractions."""
    multiplicity: int
    """Negative for a factor of the denominator."""
    divides: P
    """The irreducible factor over Q that this one divides."""
    generator: Any
    """What stands in `factor` for the imaginary unit, or for a root of `minimal_polynomial`."""
    minimal_polynomial: P | None
    """Monic, and of a degree that is the number of conjugates. None over R and C."""
    _text: str | None

    def __str__(self) -> str:
        return self._text or str(self.factor)

    def __repr__(self) -> str:
        field = "" if self.minimal_polynomial is None else f" where {self.minimal_polynomial} = 0"
        return f"<SplitFactor ({self})^{self.multiplicity}{field}>"

    def __getstate__(self) -> tuple[Any, ...]:
        return PICKLE_FORMAT, *(getattr(self, name) for name in _STORED_FIELDS)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        vars(self).update(zip(_STORED_FIELDS, without_format(state), strict=True))


_STORED_FIELDS = ("factor", "multiplicity", "divides", "generator", "minimal_polynomial", "_text")


@overload
def factor_over(
    p: Native, over: Over, /, *, digits: int = 15, **options: Unpack[Options]
) -> tuple[Fraction | Any, list[SplitFactor[Polynomial]]]: ...
@overload
def factor_over(
    p: SymPy, over: Over, /, *, digits: int = 15, **options: Unpack[Options]
) -> tuple[Any, list[SplitFactor[Any]]]: ...
def factor_over(
    p: Any, over: Over, /, *, digits: int = 15, **options: Unpack[Options]
) -> tuple[Any, list[SplitFactor[Any]]]:
    """The leading coefficient of `p`, and its factors over R, C or number fields.

    "real" and "complex" give every factor, correct to `digits` significant digits. "algebraic"
    gives one exact factor over C for each factor over Q; the others are its conjugates. `p` may
    be a rational function.
    """
    field = abi.constant(over, abi.FIELDS, "over")
    call = Call(options)
    p = _with_principal_values(p)
    call.set_unsigned("digits", lib.vf_options_set_digits, digits)
    splitting, form = _split(p, field, call)
    unit = form.write_unit(adopt(abi.receive(abi.POLY, lib.vf_splitting_unit_poly, splitting)))
    factors = _split_factors(splitting, exact=over == "algebraic")
    if not is_sympy(p):
        return unit, factors
    if p.is_Poly and p.domain.is_Composite:
        unit, factors = _domain_into_unit(unit, factors, form)
    return unit, [_to_sympy(factor, form, digits) for factor in factors]


def _split(p: Any, field: int, call: Call) -> tuple[Handle, Form]:
    """Only what is refused as a polynomial is read again, as a quotient."""
    try:
        form = form_of([p], call)
        polynomial = form.read(p, call)
    except InputError:
        if isinstance(p, str):
            quotient = call.read(abi.EXPR, lib.vf_expr_parse, p)
        elif is_sympy(p) and not p.is_Poly and _has_denominator(p):
            from ._sympy_atoms import read_exactly

            quotient, form = read_exactly([p], call)
        else:
            raise
    else:
        add_patterns(form, call)
        return call.run(abi.SPLITTING, lib.vf_factor_over, polynomial._handle, field), form
    return call.run(abi.SPLITTING, lib.vf_expr_split, quotient, abi.GOALS["factor"], field), form


def _has_denominator(p: Any) -> bool:
    """And no `Float`, which only `factor_within` takes."""
    import sympy

    def is_divisor(power: Any) -> bool:
        return bool(power.exp.is_Integer and power.exp < 0 and not power.base.is_number)

    return any(map(is_divisor, p.atoms(sympy.Pow))) and not p.has(sympy.Float)


def signed_powers(splitting: Handle) -> list[tuple[Polynomial, int]]:
    powers, exponent = [], c_int64()
    for index in range(lib.vf_splitting_len(splitting)):
        lib.vf_splitting_exponent(splitting, index, byref(exponent))
        powers.append((receive_power(lib.vf_splitting_get, splitting, index)[0], exponent.value))
    return powers


def _with_principal_values(p: Any) -> Any:
    """A number field's minimal polynomial does not say which root is meant, but radicals do."""
    if not is_sympy(p) or not p.is_Poly:
        return p
    from ._sympy_numbers import has_numbers

    return p.as_expr() if has_numbers(p) else p


def _domain_into_unit(
    unit: Any, factors: list[SplitFactor[Polynomial]], form: Any
) -> tuple[Any, list[SplitFactor[Polynomial]]]:
    """Over a domain such as ZZ[y], factors in y alone belong to the unit."""
    powers = {f.divides: f.multiplicity for f in factors}
    for rational in powers.copy():
        if (poly := form.write(rational)).is_ground:
            unit *= poly.inject().monic().as_expr() ** powers.pop(rational)
    return unit, [f for f in factors if f.divides in powers]


def _split_factors(splitting: Handle, exact: bool) -> list[SplitFactor[Polynomial]]:
    _, rational = unpack(abi.receive(abi.FACTORS, lib.vf_splitting_rational, splitting))
    generator = abi.receive_text(lib.vf_splitting_generator, splitting)

    def split_factor(index: int, factor: Polynomial, multiplicity: int) -> SplitFactor[Polynomial]:
        divides, minimal = c_size_t(), None
        lib.vf_splitting_divides(splitting, index, byref(divides))
        if exact:
            get_minimal = lib.vf_splitting_minimal_polynomial
            minimal = adopt(abi.receive(abi.POLY, get_minimal, splitting, index))
        text = abi.receive_text(
            lib.vf_splitting_get_string, splitting, index, abi.SYNTAXES["plain"]
        )
        multiple, _ = rational[divides.value]
        return SplitFactor(factor, multiplicity, multiple, generator, minimal, text)

    return [split_factor(index, *power) for index, power in enumerate(signed_powers(splitting))]


def _to_sympy(split: SplitFactor[Polynomial], form: Any, digits: int) -> SplitFactor[Any]:
    import sympy

    from ._sympy_expressions import decimal_expression, expression
    from ._sympy_forms import fresh_symbol

    if split.minimal_polynomial is None:
        generator, minimal = sympy.I, None
        factor = decimal_expression(split.factor, form.generators, split.generator, digits)
    else:
        generator = fresh_symbol("a", form.names)
        generators = {**form.generators, split.generator: generator}
        factor = expression(split.factor, generators)
        minimal = expression(split.minimal_polynomial, generators)
    divides = expression(split.divides, form.generators)
    return SplitFactor(factor, split.multiplicity, divides, generator, minimal, None)
