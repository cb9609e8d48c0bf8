"""Expressions that are rational functions over Q, and the form in which `sympy.cancel` has them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import lcm
from typing import Any

from sympy import QQ, Rational, Symbol
from sympy.core.parameters import global_parameters
from sympy.polys.polyutils import _sort_gens

from .._sympy_atoms import as_text
from .._sympy_expressions import sum_of_terms
from .._sympy_grounds import Terms
from .._sympy_rings import ring_of


def is_variable(node: Any) -> bool:
    return isinstance(node, Symbol) and bool(node.is_commutative)


def evaluates_as_usual() -> bool:
    return bool(global_parameters.evaluate and global_parameters.distribute)


class RationalFunctions:
    """Those in some generators, which are in SymPy's order."""

    def __init__(self, generators: Iterable[Any], has_denominators: bool) -> None:
        self.generators, self.has_denominators = _sort_gens(generators), has_denominators
        ring = ring_of(QQ, len(self.generators))
        assert ring is not None, "QQ is exact"
        self._ring, self._names = ring, dict(zip(self.generators, ring.variables, strict=True))

    @staticmethod
    def of(values: Sequence[Any], is_generator: Callable[[Any], bool]) -> RationalFunctions | None:
        """None unless sums, products and integer powers build them from numbers and generators."""
        generators, seen, pending, has_denominators = set(), set(), list(values), False
        while pending:
            node = pending.pop()
            if id(node) in seen or node.is_Rational:
                continue
            seen.add(id(node))
            if node.is_Add or node.is_Mul:
                pending.extend(node.args)
            elif node.is_Pow and node.exp.is_Integer:
                pending.append(node.base)
                has_denominators = has_denominators or node.exp.p < 0
            elif is_generator(node):
                generators.add(node)
            else:
                return None
        return RationalFunctions(generators, has_denominators) if evaluates_as_usual() else None

    def text(self, value: Any) -> str:
        return as_text(value, self._names)

    def evaluate(self, text: str) -> tuple[Terms, Terms | None]:
        """The numerator and the denominator, which is primitive and leads positively."""
        above, below = self._ring.evaluate(text)
        return self._ring.receive(above)[1], self._ring.receive(below)[1] if below else None

    def is_zero(self, text: str) -> bool:
        return self._ring.is_zero(self._ring.evaluate(text)[0])

    def expression(self, above: Terms, below: Terms | None) -> Any:
        """A quotient has integer coefficients on both sides."""
        scale = lcm(*(int(number.denominator) for number in above.values())) if below else 1

        def side(terms: Terms) -> Any:
            numbers = {
                m: Rational(int(n.numerator) * scale, int(n.denominator)) for m, n in terms.items()
            }
            return sum_of_terms(numbers, self.generators)

        return side(above) / side(below) if below else side(above)
