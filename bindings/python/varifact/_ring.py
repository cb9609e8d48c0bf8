"""Factors, common divisors and quotients over the ground field."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, partial
from typing import TYPE_CHECKING, Any, overload

from . import _abi as abi
from ._abi import lib
from ._call import SYMPY_KEYWORDS, Call, FieldOptions, SymPyOptions
from ._choice import form_of
from ._errors import InputError
from ._factorization import Factorization, Factors, factorization, in_form, unpack
from ._forms import Form, Native, SymPy, add_patterns, is_sympy, refuse_sympy_keywords
from ._polynomial import Polynomial, adopt, build, constant_value

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The unit is a `Polynomial` only if it holds a generator of the field.
NativeFactors = Factorization[Fraction | Any, Polynomial]


@overload
def factor_list(p: Native, /, **options: Unpack[FieldOptions]) -> NativeFactors: ...
@overload
def factor_list(p: SymPy, /, *gens: SymPy, **options: Unpack[FieldOptions]) -> Factors: ...
def factor_list(p: Any, /, *gens: Any, **options: Unpack[FieldOptions]) -> Factors:
    """`(unit, [(factor, multiplicity), ...])`, with each factor proved irreducible.

    Text gives a `Fraction` and `Polynomial`s. A SymPy expression or `Poly` gives what
    `sympy.factor_list` does, up to order and sign. With `gens`, factors that are free of them go
    into the unit.
    """
    is_plain = not options and not gens and is_sympy(p) and p.is_Poly
    if is_plain and (result := _plain_factoring()(p)) is not None:
        return result
    call = Call(options, FieldOptions)
    if is_sympy(p):
        return _factor_sympy(p, gens, call)
    refuse_sympy_keywords(gens, options)
    return _decompose(lib.vf_factor, p, call)


@cache
def _plain_factoring() -> Callable[[Any], Factors | None]:
    """A relative import in each call would be a tenth of a small one."""
    from ._sympy_polys import factor_plainly

    return factor_plainly


def _factor_sympy(p: Any, gens: Sequence[Any], call: Call) -> Factors:
    if gens or p.is_Poly:
        return _in_generators(p, gens, lambda poly: _decompose(lib.vf_factor, poly, call))
    from ._sympy_atoms import solve_list
    from ._sympy_forms import SymPyForm, powers_of

    powers = powers_of(p)
    form = SymPyForm.of([base for base, _ in powers], call.for_part())
    if form.is_plain and not call.has_field and call.main is None:
        return _factor_product(powers, form, call)
    result = solve_list(p, "factor", call)
    if any(multiplicity < 0 for _, multiplicity in result[1]):
        raise InputError("the determinant is no polynomial: a denominator remains")
    return result


def _in_generators(p: Any, gens: Sequence[Any], decompose: Callable[[Any], Factors]) -> Factors:
    """Over a domain such as ZZ[y] or ZZ(y), what depends on y alone belongs to the unit."""
    from ._sympy_forms import as_poly

    poly = as_poly(p, gens)
    domain = poly.domain
    denominator, poly = poly.clear_denoms(convert=True) if domain.is_FractionField else (1, poly)
    if denominator != 1 and decompose(poly.one.mul_ground(denominator))[0] == 0:
        raise InputError("a denominator vanishes in the ground field")
    unit, powers = decompose(poly)
    for factor, multiplicity in powers:
        if factor.is_ground:
            unit *= factor.as_expr() ** multiplicity
    unit = (unit / denominator).cancel() if domain.is_Composite else unit
    kept = [(f, m) for f, m in powers if not f.is_ground]
    if domain.is_FractionField:
        # SymPy cannot convert to fractions over a finite field.
        kept = [(f if f.domain.characteristic() else f.to_field(), m) for f, m in kept]
    return factorization(unit, kept if p.is_Poly else [(f.as_expr(), m) for f, m in kept])


def _decompose(function: Any, p: Any, call: Call) -> Factors:
    form = form_of([p], call)
    add_patterns(form, call)
    return in_form(unpack(call.run(abi.FACTORS, function, form.read(p, call)._handle)), form)


def _factor_product(powers: Sequence[tuple[Any, int]], form: Form, call: Call) -> Factors:
    """Factors each base over Q, and adds up the multiplicities of the factors that they share."""
    add_patterns(form, call)
    unit, multiplicities = Fraction(1), Counter[Polynomial]()
    for base, exponent in powers:
        factors = call.run(abi.FACTORS, lib.vf_factor, form.read(base, call)._handle)
        base_unit, base_powers = unpack(factors)
        unit *= constant_value(base_unit) ** exponent
        for factor, multiplicity in base_powers:
            multiplicities[factor] += multiplicity * exponent
    kept = list(multiplicities.items()) if unit else []
    return in_form(factorization(build((), {(): unit}, call), kept), form)


@overload
def square_free(p: Native, /, **options: Unpack[FieldOptions]) -> NativeFactors: ...
@overload
def square_free(p: SymPy, /, *gens: SymPy, **options: Unpack[FieldOptions]) -> Factors: ...
def square_free(p: Any, /, *gens: Any, **options: Unpack[FieldOptions]) -> Factors:
    """Like `factor_list`, with one square-free factor for each multiplicity, in ascending order."""
    call = Call(options, FieldOptions)
    if is_sympy(p) and (gens or p.is_Poly):
        return _in_generators(p, gens, lambda poly: _square_free_poly(poly, call))
    refuse_sympy_keywords(gens, options)
    return _decompose(lib.vf_square_free, p, call)


def _square_free_poly(poly: Any, call: Call) -> Factors:
    """Over ZZ[y], the part y*(x + 1) comes as two factors, so that y can go into the unit."""
    unit, powers = result = _decompose(lib.vf_square_free, poly, call)
    if not poly.domain.is_Composite:
        return result
    separated = []
    for part, multiplicity in powers:
        content = _content(part, call)
        primitive = _combine(lib.vf_poly_div_exact, part, content, call.for_part())
        separated += [(content, multiplicity), (primitive, multiplicity)]
    return factorization(unit, separated)


def _content(poly: Any, call: Call) -> Any:
    """The greatest common divisor of the coefficients, as a constant of the same ring."""
    content = poly.zero
    for coefficient in poly.as_dict(native=True).values():
        content = _combine(
            lib.vf_poly_gcd, content, poly.one.mul_ground(coefficient), call.for_part()
        )
        if content.is_one:
            break
    return content


@overload
def gcd(a: Native, b: Native, /, **options: Unpack[FieldOptions]) -> Polynomial: ...
@overload
def gcd(
    a: SymPy | int | Fraction,
    b: SymPy | int | Fraction,
    /,
    *gens: Any,
    **options: Unpack[SymPyOptions],
) -> Any: ...
def gcd(a: Any, b: Any, /, *gens: Any, **options: Any) -> Any:
    """The greatest common divisor, with a positive leading coefficient.

    `a` and `b` divided by it have integer coefficients with no common divisor. Over any other
    field than Q, it is monic. So it is over a `domain` that is a field, and where the operands have
    denominators that are free of `gens`.
    """
    call = Call(options, SymPyOptions)
    plain_gcd = partial(_combine, lib.vf_poly_gcd, call=call)
    if (gens or SYMPY_KEYWORDS.intersection(options)) and (is_sympy(a) or is_sympy(b)):
        from ._sympy_keywords import Keywords

        return Keywords(gens, options).gcd(a, b, plain_gcd)
    refuse_sympy_keywords(gens, options)
    return plain_gcd(a, b)


@overload
def div_exact(a: Native, b: Native, /, **options: Unpack[FieldOptions]) -> Polynomial: ...
@overload
def div_exact(
    a: SymPy | int | Fraction, b: SymPy | int | Fraction, /, **options: Unpack[FieldOptions]
) -> Any: ...
def div_exact(a: Any, b: Any, /, **options: Unpack[FieldOptions]) -> Any:
    """The quotient `a / b`; `NotDivisibleError` if that is no polynomial."""
    return _combine(lib.vf_poly_div_exact, a, b, Call(options, FieldOptions))


def _combine(function: Any, a: Any, b: Any, call: Call) -> Any:
    form = form_of([a, b], call)
    operands = [form.read(operand, call)._handle for operand in (a, b)]
    return form.write(adopt(call.run(abi.POLY, function, *operands)))
