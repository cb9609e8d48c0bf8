"""SymPy's dense polynomials over numbers, or over a ring of symbols, as terms over numbers."""

from __future__ import annotations

from typing import Any

from sympy.polys.densebasic import dmp_to_dict
from sympy.polys.domains import FractionField, PolynomialRing

from .._abi import Handle
from .._sympy_dense import dense_of, dense_terms
from .._sympy_grounds import Terms
from .._sympy_rings import Ring, ring_of

Dense = list[Any]


class DenseRing:
    """Polynomials in `width` variables over `domain`, whose own symbols come last."""

    def __init__(self, domain: Any, width: int, ring: Ring) -> None:
        self.domain, self.width, self.ring = domain, width, ring

    @staticmethod
    def of(domain: Any, width: int) -> DenseRing | None:
        if isinstance(domain, PolynomialRing):
            ring = ring_of(domain.domain, width + domain.ngens)
        else:
            ring = ring_of(domain, width)
        return None if ring is None else DenseRing(domain, width, ring)

    def terms(self, dense: Dense) -> Terms:
        outer = dmp_to_dict(dense, self.width - 1)
        if self.ring.width == self.width:
            return dict(outer)
        return {(*m, *n): number for m, element in outer.items() for n, number in element.items()}

    def send(self, dense: Dense) -> Handle:
        if self.ring.width == self.width:
            return self.ring.send(*dense_terms(dense, self.width))
        return self.ring.send_terms(self.terms(dense))

    def dense(self, terms: Terms) -> Dense:
        """From terms in descending order."""
        if self.ring.width > self.width:
            flat, terms, zero = terms, {}, self.domain.zero
            for monomial, number in flat.items():
                element = terms.get(prefix := monomial[: self.width])
                if element is None:
                    element = terms[prefix] = zero.copy()
                element[monomial[self.width :]] = number
        return dense_of(terms, self.width, self.domain.zero)


def has_normal_form(domain: Any) -> bool:
    """Whether it is a field of fractions whose elements do not depend on how they were computed.

    Over other numbers, SymPy leaves whatever constant factor arises on both sides of a fraction.
    """
    if not isinstance(domain, FractionField):
        return False
    return bool(domain.domain.is_ZZ or domain.domain.is_QQ or domain.domain.is_GaussianRing)
