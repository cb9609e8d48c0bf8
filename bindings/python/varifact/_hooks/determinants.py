"""Determinants of `DomainMatrix`es, and those that `Matrix.det` finds by Bareiss's elimination."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sympy import cos, pi, sin
from sympy.core.function import AppliedUndef
from sympy.external.gmpy import GROUND_TYPES
from sympy.matrices.utilities import _is_zero_after_expand_mul
from sympy.polys.domains import PolynomialRing

from .._sympy_atoms import matrix_text
from .._sympy_rings import Element, ring_of
from . import thresholds
from .flat import has_normal_form
from .rational_functions import RationalFunctions, is_variable

# SymPy leaves a sum of fractions with fewer than six operations uncancelled. In lowest terms, such
# a sum has at most this many terms on both sides together.
_UNCANCELLED_TERMS = 10


def det(self: Any) -> Any:
    (rows, columns), domain = self.shape, self.domain
    least = thresholds.DETERMINANT if domain.is_Composite else thresholds.NUMERIC_DETERMINANT
    if (
        rows != columns
        or rows < least
        or GROUND_TYPES == "flint"
        and (domain.is_ZZ or domain.is_QQ)
    ):
        return None
    return determinant_over(domain, self.to_list())


def determinant_over(domain: Any, rows: Sequence[Sequence[Any]]) -> Any:
    """None for a domain that the library does not have."""
    has_symbols = isinstance(domain, PolynomialRing) or has_normal_form(domain)
    ring = ring_of(domain.domain, domain.ngens) if has_symbols else ring_of(domain, 0)
    if ring is None:
        return None

    def text(entry: Any) -> str:
        if domain.is_FractionField:
            return f"({ring.text(entry.numer)})/({ring.text(entry.denom)})"
        return ring.text(entry if has_symbols else {(): entry})

    above, below = ring.evaluate(_determinant_text(map(text, row) for row in rows))
    if domain.is_FractionField:
        return _fraction(domain.field, ring.receive(above), ring.receive(below) if below else None)
    _, terms = ring.receive(above)
    return domain.zero.new(terms) if has_symbols else terms.get((), domain.zero)


def _fraction(field: Any, above: Element, below: Element | None) -> Any:
    def cleared(element: Element) -> tuple[Any, Any]:
        ground, terms = element
        common, multiple = field.ring.clone(domain=ground).zero.new(terms).clear_denoms()
        return common, multiple.set_ring(field.ring)

    under_above, numerator = cleared(above)
    under_below, denominator = cleared(below) if below else (1, field.ring.one)
    return field.new(numerator * under_below, denominator * under_above)


def _det_bareiss(M: Any, iszerofunc: Any = _is_zero_after_expand_mul) -> Any:
    """SymPy expands and cancels each step, and multiplies the last by its pivots' sign."""
    if M.rows != M.cols or M.rows < thresholds.DETERMINANT:
        return None
    if iszerofunc is not _is_zero_after_expand_mul:
        return None
    functions = RationalFunctions.of(M.flat(), _is_generator)
    if functions is None:
        return None
    # The sign of a denominator depends on the order of the dummies that stand for functions.
    if functions.has_denominators and not all(map(is_variable, functions.generators)):
        return None
    rows = [list(map(functions.text, row)) for row in M.tolist()]
    above, below = functions.evaluate(_determinant_text(rows))
    if below:
        if len(above) + len(below) <= _UNCANCELLED_TERMS:
            return None
        sign, _ = _pivot_rows(rows, functions)
        return sign * functions.expression({m: sign * n for m, n in above.items()}, below)
    determinant = functions.expression(above, None)
    if determinant in (1, -1) and functions.generators and _may_stay_a_sum(rows, functions):
        return None
    return determinant


def _is_generator(node: Any) -> bool:
    """Whether SymPy's expansion and its products leave the node as it is."""
    if isinstance(node, AppliedUndef | sin | cos):
        return bool(node.is_commutative) and all(argument.is_Atom for argument in node.args)
    return is_variable(node) or node is pi


def _pivot_rows(rows: list[list[str]], functions: RationalFunctions) -> tuple[int, list[list[str]]]:
    """For a regular matrix: the rows in the order of SymPy's pivots, and the sign of that order."""
    sign, chosen, others = 1, list[list[str]](), list(rows)
    while len(others) > 1:
        minors = (_leading_minor([*chosen, row]) for row in others)
        place = next(place for place, minor in enumerate(minors) if not functions.is_zero(minor))
        sign *= (-1) ** place
        chosen.append(others.pop(place))
    return sign, chosen + others


def _determinant_text(rows: Iterable[Iterable[str]]) -> str:
    return f"det({matrix_text(rows)})"


def _leading_minor(rows: list[list[str]]) -> str:
    return _determinant_text(row[: len(rows)] for row in rows)


def _may_stay_a_sum(rows: list[list[str]], functions: RationalFunctions) -> bool:
    """SymPy leaves x/(x + 1) + 1/(x + 1) as it is, which takes a last divisor of two terms."""
    if functions.has_denominators:
        return True
    divisor, _ = functions.evaluate(_leading_minor(_pivot_rows(rows, functions)[1][:-2]))
    return len(divisor) == 2
