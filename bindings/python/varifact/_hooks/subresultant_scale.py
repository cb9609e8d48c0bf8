"""The constant factor in SymPy's GCD over a ring such as QQ[y].

That GCD is the last non-zero subresultant over its content. The content is monic as a rule, so the
subresultant's own leading number stays in the result.
"""

from __future__ import annotations

from typing import Any

from sympy.polys.densearith import dup_mul_ground, dup_quo_ground
from sympy.polys.densetools import dup_content, dup_primitive

from .determinants import determinant_over
from .flat import Dense


def subresultant_scale(f: Dense, g: Dense, gcd: Dense, domain: Any) -> Any:
    """The number by which SymPy's GCD differs from `gcd`.

    It is None if the last step of the remainder sequence lowers the degree by more than 1, since
    another subresultant then ends it.
    """
    (f_content, f), (g_content, g) = dup_primitive(f, domain), dup_primitive(g, domain)
    content, ground, degree = domain.gcd(f_content, g_content), domain.domain, len(gcd) - 1
    if len(f) < len(g):
        f, g = g, f
    if not degree:
        last = [domain.one]
    elif len(gcd) == len(g):
        last = g
    elif len(gcd) + 1 == len(g) or _principal_coefficient(f, g, degree + 1, domain):
        primitive = dup_quo_ground(gcd, content, domain)
        multiplier = domain.exquo(_principal_coefficient(f, g, degree, domain), primitive[0])
        last = dup_mul_ground(primitive, multiplier, domain)
    else:
        return None
    lead = last[0].LC / dup_content(last, domain).LC if degree else ground.one
    return content.LC * lead * ground.canonical_unit(lead) / gcd[0].LC


def _principal_coefficient(f: Dense, g: Dense, degree: int, domain: Any) -> Any:
    """Of the subresultant of that degree, which is a minor of the Sylvester matrix."""
    size, zero = len(f) + len(g) - 2 - 2 * degree, [domain.zero]
    rows = [
        (zero * shift + operand + zero * size)[:size]
        for operand, other in ((f, g), (g, f))
        for shift in range(len(other) - 1 - degree)
    ]
    return determinant_over(domain, rows)
