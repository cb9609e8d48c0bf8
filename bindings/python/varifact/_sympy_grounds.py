"""The numbers of SymPy's exact domains to the library's coefficients and back."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from typing import Any

from sympy.polys.polyclasses import DMP

from ._abi import Handle, lib
from ._arrays import Monomial, fractions_of, receive, send, variable_names
from ._call import Runner
from ._sympy_numbers import is_gaussian

# In descending lexicographic order, if they come from the library.
Terms = dict[Monomial, Any]


class Ground:
    """A domain that `is_exact_ground` accepts.

    To the library, `I` or a primitive element is one more variable, the last.
    """

    def __init__(self, domain: Any) -> None:
        self.domain = domain
        self._is_gaussian = is_gaussian(domain)
        self.minimal_polynomial: list[Any] = []
        """Its coefficients in descending order, if the domain has an irrational number."""
        if self._is_gaussian:
            self.minimal_polynomial = [1, 0, 1]
        elif domain.is_AlgebraicField:
            self.minimal_polynomial = domain.mod.to_list()

    def coordinates(self, number: Any) -> Sequence[Any]:
        """The rational coefficients of the powers of the last variable, in ascending order."""
        return (number.x, number.y) if self._is_gaussian else number.to_list()[::-1]

    def send(
        self, variables: tuple[str, ...], exponents: array[int], numbers: list[Any], call: Runner
    ) -> Handle:
        """`exponents` has none for the last variable, if that is the domain's."""
        if self.domain.is_ZZ:
            return send(variables, exponents, numbers, (), call)
        if self.domain.is_FiniteField:
            return send(variables, exponents, list(map(int, numbers)), (), call)
        if self.minimal_polynomial:
            exponents, numbers = self._spread(exponents, numbers, len(variables) - 1)
        return send(variables, exponents, *fractions_of(numbers), call)

    def _spread(
        self, exponents: array[int], numbers: list[Any], width: int
    ) -> tuple[array[int], list[Any]]:
        """One term for each rational coordinate."""
        wider, rationals = array("I"), []
        for term, number in enumerate(numbers):
            monomial = exponents[term * width : (term + 1) * width]
            for power, rational in enumerate(self.coordinates(number)):
                if rational:
                    wider += monomial
                    wider.append(power)
                    rationals.append(rational)
        return wider, rationals

    def receive(self, poly: Handle, variables: tuple[str, ...]) -> tuple[Any, Terms]:
        """The domain, or its field if there are fractions, and the terms in all `variables`."""
        width = lib.vf_poly_variable_count(poly)
        monomials, numerators, denominators = receive(poly, width)
        if width != len(variables):
            monomials = widened(monomials, variable_names(poly), variables)
        domain = self.domain.get_field() if denominators else self.domain
        rational = domain.dom if self.minimal_polynomial else domain
        if denominators:
            numbers = map(rational.dtype, numerators, denominators)
        else:
            numbers = map(rational.dtype, numerators)
        terms = dict(zip(monomials, numbers, strict=True))
        return domain, self._gathered(terms, domain) if self.minimal_polynomial else terms

    def _gathered(self, terms: Terms, domain: Any) -> Terms:
        """Takes the powers of the last variable into the coefficients."""
        zero, descending = domain.dom.zero, dict[Monomial, list[Any]]()
        for monomial, rational in terms.items():
            row = descending.get(prefix := monomial[:-1])
            if row is None:
                row = descending[prefix] = [zero] * (2 if self._is_gaussian else monomial[-1] + 1)
            row[~monomial[-1]] = rational
        if self._is_gaussian:
            return {monomial: domain.dtype.new(x, y) for monomial, (y, x) in descending.items()}
        number = domain.one.per
        return {
            monomial: number(DMP.new(row, domain.dom, 0)) for monomial, row in descending.items()
        }


def widened(
    monomials: Iterable[Monomial], variables: Sequence[Any], wider: Sequence[Any]
) -> list[Monomial]:
    """With an exponent for each variable in `wider`."""
    places = [variables.index(name) if name in variables else -1 for name in wider]
    return [tuple(map((*monomial, 0).__getitem__, places)) for monomial in monomials]
