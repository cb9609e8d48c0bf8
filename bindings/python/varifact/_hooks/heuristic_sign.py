"""The sign that SymPy's heuristic gives a GCD over ZZ.

The heuristic puts ever larger integers for the first variable, and reads the GCD off the digits of
the images' GCD, with a positive leading coefficient. Where the GCD's coefficients are too large for
the digits and those of a cofactor are not, it reads the cofactor instead. The GCD then has the sign
of that cofactor's operand, which SymPy's callers pass on.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from math import gcd, isqrt
from typing import Any

from sympy.polys.heuristicgcd import HEU_GCD_MAX

from .._sympy_grounds import Terms
from .._sympy_rings import Ring


def heuristic_sign(
    operands: Sequence[tuple[Any, list[Any]]], found: Sequence[Terms], ring: Ring
) -> int | None:
    """The sign of the leading coefficient; None if a digit on the border decides.

    Each operand is given by its leading coefficient and all its coefficients. `found` holds the GCD
    and the cofactors.
    """
    if all(lead > 0 for lead, _ in operands):
        return 1
    content = gcd(*found[0].values())
    norms = [int(max(map(abs, numbers))) // content for _, numbers in operands]
    leads = [abs(int(lead)) // content for lead, _ in operands]
    bound = 2 * min(norms) + 29
    ratio = min(norm // lead for norm, lead in zip(norms, leads, strict=True))
    point = max(min(bound, 99 * isqrt(bound)), 2 * ratio + 4)
    ranges = [2 * int(max(map(abs, terms.values()))) for terms in found]
    ranges[0] //= content
    for _ in range(HEU_GCD_MAX):
        if point in ranges:
            return None
        if ranges[0] < point:
            return 1
        if min(ranges[1:]) < point and _has_coprime_images(found, point, ring):
            lead, _ = operands[0 if ranges[1] < point else 1]
            return 1 if lead > 0 else -1
        point = 73794 * point * isqrt(isqrt(point)) // 27011
    # SymPy goes on with remainder sequences.
    return 1


def _has_coprime_images(found: Sequence[Terms], point: int, ring: Ring) -> bool:
    """Whether no image is zero, and those of the cofactors have the GCD 1."""
    # SymPy has put x for the highest power of x in which both operands are polynomials.
    stride = gcd(*(monomial[0] for terms in found for monomial in terms)) or 1
    images = [_image(terms, lambda power: point ** (power // stride)) for terms in found]
    if not all(images):
        return False
    common, _, _ = ring.cofactors(ring.send_terms(images[1]), ring.send_terms(images[2]))
    return ring.receive(common)[1] == {(0,) * ring.width: 1}


def _image(terms: Terms, value_of: Callable[[int], int]) -> Terms:
    image: Terms = defaultdict(int)
    for monomial, number in terms.items():
        image[(0, *monomial[1:])] += number * value_of(monomial[0])
    return {monomial: number for monomial, number in image.items() if number}
