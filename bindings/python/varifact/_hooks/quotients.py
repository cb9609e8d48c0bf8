"""Exact quotients of dense polynomials, by which SymPy removes contents and repeated factors."""

from __future__ import annotations

from typing import Any

from .._errors import NotDivisibleError
from .._sympy_dense import has_entries
from . import thresholds
from .flat import Dense, DenseRing


def dup_quo(f: Dense, g: Dense, K: Any) -> Dense | None:
    is_large = len(f) - len(g) >= thresholds.DIVIDEND and len(g) >= thresholds.DIVISOR
    return _quotient(f, g, 1, K) if is_large or K.is_Composite and len(f) > len(g) > 1 else None


def dmp_quo(f: Dense, g: Dense, u: int, K: Any) -> Dense | None:
    if not u:
        return dup_quo(f, g, K)
    return _quotient(f, g, u + 1, K) if has_entries(f, u + 1, thresholds.DIVIDEND) else None


def _quotient(f: Dense, g: Dense, width: int, domain: Any) -> Dense | None:
    """None if there is a remainder."""
    if (dense_ring := DenseRing.of(domain, width)) is None:
        return None
    ring = dense_ring.ring
    try:
        ground, terms = ring.receive(ring.quotient(dense_ring.send(f), dense_ring.send(g)))
    except NotDivisibleError:
        return None
    return dense_ring.dense(terms) if ground is ring.ground.domain else None
