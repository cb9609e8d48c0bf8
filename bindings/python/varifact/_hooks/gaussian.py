"""From monic polynomials over Q(i) to SymPy's primitive ones over Z[i]."""

from __future__ import annotations

from math import lcm
from typing import Any

from sympy import QQ, QQ_I, ZZ, ZZ_I
from sympy.polys.densetools import dup_content

from .._sympy_grounds import Terms


def primitive_lead(monic: Terms) -> Any:
    """The Gaussian integer that makes `monic` primitive, and has SymPy's choice of unit."""
    common = ZZ_I(lcm(*(int(part.denominator) for n in monic.values() for part in (n.x, n.y))))
    return ZZ_I.exquo(common, dup_content(list(times(monic, common).values()), ZZ_I))


def times(terms: Terms, number: Any) -> Terms:
    """The products, which must be Gaussian integers. Each side may be over Z[i] or Q(i)."""
    x, y, new = number.x, number.y, ZZ_I.dtype.new
    return {
        monomial: new(ZZ((n.x * x - n.y * y).numerator), ZZ((n.x * y + n.y * x).numerator))
        for monomial, n in terms.items()
    }


def scaled(found: list[Terms], integer: Any) -> list[Terms]:
    """A GCD times a Gaussian integer, and its two cofactors divided by that."""
    norm = integer.x**2 + integer.y**2
    reciprocal = QQ_I(QQ(integer.x, norm), QQ(-integer.y, norm))
    return [times(found[0], integer), *(times(cofactor, reciprocal) for cofactor in found[1:])]
