"""The library's operations on polynomials over one of SymPy's domains, with default options."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from ctypes import c_uint64
from functools import lru_cache, reduce
from typing import Any

from . import _abi as abi
from ._abi import Handle, integer_text, lib
from ._arrays import Monomial, to_exponents
from ._radicals import receive_signed_power
from ._session import Session
from ._sympy_grounds import Ground, Terms
from ._sympy_numbers import is_exact_ground

# The name of a domain's irrational number, which sorts after those of the variables.
_ROOT = "w"
_MOST_RINGS = 256

# Terms with their domain, which is the ring's own, or its field if there are fractions.
Element = tuple[Any, Terms]


class Ring:
    """Polynomials in `width` variables."""

    def __init__(self, domain: Any, width: int) -> None:
        self.ground, self.width = Ground(domain), width
        self.variables = tuple(f"v{index}" for index in range(width))
        extension = None
        if minimal := self.ground.minimal_polynomial:
            extension = _in_root(minimal[::-1])
            self.variables += (_ROOT,)
        self._session = _session(int(domain.characteristic()), extension)

    def send(self, exponents: array[int], numbers: list[Any]) -> Handle:
        return self.ground.send(self.variables, exponents, numbers, self._session)

    def send_terms(self, terms: Terms) -> Handle:
        return self.send(to_exponents(terms), list(terms.values()))

    def receive(self, poly: Handle) -> Element:
        return self.ground.receive(poly, self.variables)

    def factor(self, poly: Handle) -> tuple[Element, list[tuple[Element, int]]]:
        return self._decompose(lib.vf_factor, poly)

    def square_free(self, poly: Handle) -> tuple[Element, list[tuple[Element, int]]]:
        return self._decompose(lib.vf_square_free, poly)

    def _decompose(self, function: Any, poly: Handle) -> tuple[Element, list[tuple[Element, int]]]:
        factors = self._session.run(abi.FACTORS, function, poly)
        powers = [(self.receive(factor), multiplicity) for factor, multiplicity in _powers(factors)]
        return self.receive(abi.receive(abi.POLY, lib.vf_factors_unit_poly, factors)), powers

    def radical(self, poly: Handle) -> Handle:
        """The product of the square-free parts of a polynomial that is no constant."""
        factors = self._session.run(abi.FACTORS, lib.vf_square_free, poly)
        return reduce(self.product, (part for part, _ in _powers(factors)))

    def is_zero(self, poly: Handle) -> bool:
        return not lib.vf_poly_term_count(poly)

    def product(self, a: Handle, b: Handle) -> Handle:
        return self._session.run(abi.POLY, lib.vf_poly_mul, a, b)

    def cofactors(self, a: Handle, b: Handle) -> tuple[Handle, Handle, Handle]:
        """The GCD, and `a` and `b` divided by it."""
        over_a, over_b = abi.POLY(), abi.POLY()

        def function(*arguments: Any) -> None:
            lib.vf_poly_cofactors(*arguments, over_a, over_b)

        return self._session.run(abi.POLY, function, a, b), over_a, over_b

    def quotient(self, a: Handle, b: Handle) -> Handle:
        return self._session.run(abi.POLY, lib.vf_poly_div_exact, a, b)

    def text(self, terms: Terms) -> str:
        """In the names that `evaluate` expects."""
        return "+".join(self._term(*term) for term in terms.items()) or "0"

    def _term(self, monomial: Monomial, number: Any) -> str:
        if self.ground.minimal_polynomial:
            coefficient = f"({_in_root(self.ground.coordinates(number))})"
        else:
            coefficient = _rational(int(number) if self.ground.domain.is_FiniteField else number)
        return coefficient + "".join(f"*v{v}^{power}" for v, power in enumerate(monomial) if power)

    def evaluate(self, text: str) -> tuple[Handle, Handle | None]:
        """The coprime numerator and denominator of an expression; None for the denominator 1."""
        expression = self._session.run(abi.EXPR, lib.vf_expr_parse, text.encode())
        result = self._session.run(
            abi.FACTORED, lib.vf_expr_factor, expression, abi.GOALS["cancel"]
        )
        above, below = abi.receive(abi.POLY, lib.vf_factored_unit, result, 0), None
        for index in range(lib.vf_factored_len(result, 0)):
            side, multiplicity = receive_signed_power(result, index)
            if multiplicity < 0:
                below = side
            else:
                above = self.product(above, side)
        return above, below


_session = lru_cache(maxsize=32)(Session)
# By the domain's identity, because equal domains may have elements of different types. A ring keeps
# its domain alive.
_rings: dict[tuple[int, int], Ring] = {}


def ring_of(domain: Any, width: int) -> Ring | None:
    """None unless the domain is of exact numbers. A composite modulus raises `InputError`."""
    ring = _rings.get((id(domain), width))
    if ring is None and is_exact_ground(domain):
        if len(_rings) >= _MOST_RINGS:
            _rings.clear()
        ring = _rings[id(domain), width] = Ring(domain, width)
    return ring


def _powers(factors: Handle) -> Iterator[tuple[Handle, int]]:
    multiplicity = c_uint64()
    for index in range(lib.vf_factors_len(factors)):
        factor = abi.POLY()
        lib.vf_factors_get(factors, index, factor, multiplicity)
        yield factor, multiplicity.value


def _rational(number: Any) -> str:
    numerator = integer_text(int(number.numerator))
    if number.denominator == 1:
        return numerator
    return f"{numerator}/{integer_text(int(number.denominator))}"


def _in_root(ascending: Sequence[Any]) -> str:
    return "+".join(f"{_rational(number)}*{_ROOT}^{k}" for k, number in enumerate(ascending))
