"""Builds SymPy expressions from terms."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from functools import cmp_to_key
from operator import itemgetter
from typing import Any, Protocol

import sympy

from ._arrays import Monomial
from ._radicals import is_plain_name

_MANY_TERMS = 8
_GUARD_DIGITS = 5


class HasTerms(Protocol):
    """A `Polynomial`, which itself needs this module."""

    @property
    def variables(self) -> tuple[str, ...]: ...

    def terms(self) -> dict[Monomial, int | Fraction]: ...


class Generators(dict[str, Any]):
    """By the library's names. Those that it has made are powers, in the names that it was given."""

    def __missing__(self, name: str) -> Any:
        self[name] = sympy.sympify(name, locals=dict(self))
        return self[name]


def expression(polynomial: HasTerms, generators: Mapping[str, Any], modulus: int = 0) -> Any:
    """Residues come in SymPy's symmetric range."""
    bases, terms = [generators[name] for name in polynomial.variables], polynomial.terms()
    if modulus:
        terms = {m: n - modulus if 2 * n > modulus else n for m, n in terms.items()}
    return sum_of_terms({m: rational(number) for m, number in terms.items()}, bases)


def named_expression(polynomial: HasTerms) -> Any:
    names = filter(is_plain_name, polynomial.variables)
    return expression(polynomial, Generators({name: sympy.Symbol(name) for name in names}))


def decimal_expression(
    monic: HasTerms, generators: Mapping[str, Any], imaginary_unit: str | None, digits: int
) -> Any:
    """With `Float`s for all coefficients but the leading 1."""
    variables, coefficients = monic.variables, dict[Monomial, Any]()
    kept = [place for place, name in enumerate(variables) if name != imaginary_unit]
    for exponents, number in monic.terms().items():
        monomial = tuple(exponents[place] for place in kept)
        part = sympy.Float(rational(number), digits) * sympy.I ** (sum(exponents) - sum(monomial))
        coefficients[monomial] = coefficients.get(monomial, 0) + part
    coefficients[max(coefficients)] = 1
    return sum_of_terms(coefficients, [generators[variables[place]] for place in kept])


def near_expression(
    polynomial: HasTerms, generators: Mapping[str, Any], imaginary_unit: str, digits: int | None
) -> Any:
    """With fractions, or with `Float`s of at least so many digits for all but 1."""
    terms = {}
    for monomial, number in polynomial.terms().items():
        terms[monomial] = exact = rational(number)
        if digits is not None and number != 1:
            # The distance is proved for the decimal, so rounding it to binary must not show.
            length = Decimal(number.numerator).adjusted() + number.denominator.bit_length()
            significant = Context(prec=length + 2).divide(number.numerator, number.denominator)
            shown = len(significant.normalize(Context(prec=length + 2)).as_tuple().digits)
            terms[monomial] = sympy.Float(exact, max(digits, shown) + _GUARD_DIGITS)
    named = [
        sympy.I if name == imaginary_unit else generators[name] for name in polynomial.variables
    ]
    return sum_of_terms(terms, named)


def rational(number: int | Fraction) -> Any:
    return sympy.Rational(number.numerator, number.denominator)


def sum_of_terms(terms: Mapping[Monomial, Any], bases: Sequence[Any]) -> Any:
    if len(terms) >= _MANY_TERMS and are_plain_terms(terms, bases):
        return _sum_in_order(terms, bases)

    def term(monomial: Monomial, number: Any) -> Any:
        powers = [base**power for base, power in zip(bases, monomial, strict=True) if power]
        return sympy.Mul(number, *powers)

    return sympy.Add(*[term(monomial, number) for monomial, number in terms.items()])


def are_plain_terms(terms: Mapping[Monomial, Any], bases: Sequence[Any]) -> bool:
    """Whether SymPy would find nothing to simplify in their sum."""
    return (
        all(isinstance(base, sympy.Symbol) and base.is_commutative for base in bases)
        and len(set(bases)) == len(bases)
        and all(len(monomial) == len(bases) for monomial in terms)
        and all(isinstance(number, sympy.Rational) and number.p for number in terms.values())
    )


def _sum_in_order(terms: Mapping[Monomial, Any], bases: Sequence[Any]) -> Any:
    """What `Add` and `Mul` would build. They spend most of their time on comparisons."""
    by_compare = cmp_to_key(sympy.Basic.compare)
    used = {pair for monomial in terms for pair in enumerate(monomial) if pair[1]}
    power_of = {(place, power): bases[place] ** power for place, power in used}
    pairs = sorted(used, key=lambda pair: by_compare(power_of[pair]))
    powers, rank_of = [power_of[pair] for pair in pairs], {p: rank for rank, p in enumerate(pairs)}
    constant, keyed = [], []
    for monomial, number in terms.items():
        ranks = sorted([rank_of[pair] for pair in enumerate(monomial) if pair[1]])
        factors = [powers[rank] for rank in ranks]
        if not factors:
            constant.append(number)
        elif number is sympy.S.One:
            keyed.append(((len(factors), 1, 0, 0, ranks), sympy.Mul._from_args(factors, True)))
        else:
            key = len(factors) + 1, 0, number.p, number.q, ranks
            keyed.append((key, sympy.Mul._from_args([number, *factors], True)))
    # The keys give nearly SymPy's order, which its own comparison then reaches in linear time.
    keyed.sort(key=itemgetter(0))
    return sympy.Add._from_args(constant + sorted([t for _, t in keyed], key=by_compare), True)
