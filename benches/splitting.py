"""Checks of factors over number fields, R and C that use FLINT's arithmetic and none of varifact's.

The exact form is checked by its norm. Its conjugates, in ball arithmetic, then check the decimals.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple, cast

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly
from flint import fmpq_mpoly as Poly

from .generators import norm, product, ring
from .library import Json
from .measure import require

# The coefficient of each monomial.
Balls = dict[tuple[int, ...], acb]

DECIMAL = re.compile(r"(?<![\w^])\d+(\.\d+(e-?\d+)?|e-?\d+)")


class Orbit(NamedTuple):
    """An absolute factor and the minimal polynomial of its generator, the first variable."""

    factor: Poly
    minimal: Poly
    multiplicity: int
    divides: str


def _monic(poly: Poly) -> Poly:
    return poly / poly.leading_coefficient()


def check_algebraic(poly: Poly, answer: Json) -> list[Orbit]:
    """The norms of the factors are the irreducible factors over Q."""
    context = ring(poly.context().nvars(), "a")
    orbits, norms = [], []
    for entry in answer["factors"]:
        keys = "factor", "minimal_polynomial", "divides"
        factor, minimal, rational = (Poly(entry[key], context) for key in keys)
        require(minimal.leading_coefficient() == 1, "the minimal polynomial is monic")
        require([power for _, power in minimal.factor()[1]] == [1], "it is irreducible")
        require(norm(factor, minimal) == _monic(rational), "the norm is the rational factor")
        orbits.append(Orbit(factor, minimal, entry["multiplicity"], entry["divides"]))
        norms.append((str(_monic(rational)), entry["multiplicity"]))
    expected = [(str(_monic(factor)), power) for factor, power in poly.factor()[1]]
    require(sorted(norms) == sorted(expected), "the rational factors are FLINT's")
    require(
        fmpq(answer["unit"]) == poly.leading_coefficient(), "the unit is the leading coefficient"
    )
    return orbits


def count(orbits: list[Orbit]) -> int:
    return sum(int(orbit.minimal.total_degree()) * orbit.multiplicity for orbit in orbits)


def _by_monomial(poly: Poly) -> dict[tuple[int, ...], fmpq_poly]:
    """Each coefficient as a polynomial in the first variable."""
    coefficients: dict[tuple[int, ...], fmpq_poly] = {}
    for (power, *rest), value in poly.terms():
        coefficients.setdefault(tuple(map(int, rest)), fmpq_poly())[int(power)] = value
    return coefficients


def _at(coefficients: dict[tuple[int, ...], fmpq_poly], point: acb) -> Balls:
    return {monomial: acb_poly(value)(point) for monomial, value in coefficients.items()}


def _times_conjugate(factor: Balls) -> Balls:
    result: Balls = {}
    for left, a in factor.items():
        for right, b in factor.items():
            monomial = tuple(map(sum, zip(left, right, strict=True)))
            result[monomial] = result.get(monomial, acb(0)) + (a * b.conjugate()).real
    return result


def _conjugates(orbit: Orbit, over: str) -> Iterator[Balls]:
    (minimal,) = _by_monomial(orbit.minimal).values()
    coefficients = _by_monomial(orbit.factor)
    # python-flint's stubs leave out the multiplicities.
    for root, _ in cast(list[tuple[acb, int]], minimal.complex_roots()):
        if over == "complex" or root.imag == 0:
            yield _at(coefficients, root)
        elif root.imag > 0:
            yield _times_conjugate(_at(coefficients, root))


def _rounds_to(true: arb, shown: fmpq, digits: int) -> bool:
    if shown == 0:
        return 0 in true and true.rad() < arb(2) ** (-ctx.prec // 2)
    # The place of the first digit. The nudge keeps an exact power of ten clear of the step.
    place = (abs(arb(shown)).log_base(10) + arb(10) ** (-digits - 2)).floor()
    return abs(true - shown) < arb(10) ** (place + 1 - digits) * fmpq(50001, 100000)


def _matches(true: Balls, shown: dict[tuple[int, ...], fmpq_poly], digits: int) -> bool:
    for monomial in true.keys() | shown.keys():
        value, parts = true.get(monomial, acb(0)), shown.get(monomial, fmpq_poly())
        if not (
            _rounds_to(value.real, parts[0], digits) and _rounds_to(value.imag, parts[1], digits)
        ):
            return False
    return True


def _read(text: str, variables: int) -> Poly:
    def fraction(match: re.Match[str]) -> str:
        return f"({fmpq(*map(fmpz, Decimal(match[0]).as_integer_ratio()))})"

    return Poly(DECIMAL.sub(fraction, text), ring(variables, "I"))


def check_decimals(orbits: list[Orbit], answer: Json, over: str, digits: int) -> None:
    """Each factor is one conjugate, rounded correctly, and none is missing."""
    left = list(answer["factors"])
    for orbit in orbits:
        own = [entry for entry in left if entry["divides"] == orbit.divides]
        left = [entry for entry in left if entry["divides"] != orbit.divides]
        require({e["multiplicity"] for e in own} == {orbit.multiplicity}, "multiplicities are kept")
        variables = orbit.factor.context().nvars() - 1
        shown = [_by_monomial(_read(entry["factor"], variables)) for entry in own]
        height = max(c.height_bits() for c in orbit.factor.coeffs() + orbit.minimal.coeffs())
        with ctx.workprec(8 * (digits + height + int(orbit.minimal.total_degree())) + 256):
            for true in _conjugates(orbit, over):
                matching = [factor for factor in shown if _matches(true, factor, digits)]
                require(matching, f"each conjugate is there, right to {digits} digits")
                shown.remove(matching[0])
        require(not shown, "each factor is a conjugate")
    require(not left, "each factor divides a rational one")


def check_roots(poly: fmpz_poly, answer: Json) -> None:
    """The factors of a square-free polynomial in one variable have its roots, to 15 digits."""
    roots = [complex(root) for root, _ in cast(list[tuple[acb, int]], poly.complex_roots())]
    require(len(answer["factors"]) == len(roots), "there is a factor for each root")
    constants = [_by_monomial(_read(entry["factor"], 1))[0,] for entry in answer["factors"]]
    shown = [-complex(float(c[0]), float(c[1])) for c in constants]
    for root in roots:
        require(min(abs(root - own) for own in shown) <= 1e-14 * abs(root), "each root is there")


def check_product(poly: Poly, answer: Json, digits: int) -> None:
    """The decimal factors multiply back as nearly as their rounding allows."""
    variables = poly.context().nvars()
    context = ring(variables, "I")
    factors = [
        _read(entry["factor"], variables)
        for entry in answer["factors"]
        for _ in range(entry["multiplicity"])
    ]
    error = product(factors) % (context.gen(0) ** 2 + 1)
    error -= poly.project_to_context(context) / fmpq(answer["unit"])
    allowed = fmpq(len(factors), 10 ** (digits - 1))
    for factor in factors:
        allowed *= sum(map(abs, factor.coeffs()), fmpq(0))
    require(all(abs(c) <= allowed for c in error.coeffs()), "the factors multiply back")
