"""Factors, and square-free parts modulo a prime, of dense polynomials over numbers.

Over rings and fields of symbols, SymPy itself reduces factoring to this case. Its other square-free
decompositions consist of GCDs and exact quotients.
"""

from __future__ import annotations

from math import prod
from typing import Any

from sympy import multiplicity
from sympy.external.gmpy import GROUND_TYPES
from sympy.polys.polyutils import _sort_factors

from .._sympy_dense import dense_of, dense_terms, has_entries
from .._sympy_rings import ring_of
from . import gaussian, thresholds
from .flat import Dense

Factors = tuple[Any, list[tuple[Dense, int]]]


def dup_factor_list(f: Dense, K0: Any) -> Factors | None:
    if GROUND_TYPES == "flint" and (K0.is_ZZ or K0.is_QQ):
        return None
    return _factor_list(f, 1, K0)


def dmp_factor_list(f: Dense, u: int, K0: Any) -> Factors | None:
    # SymPy passes one variable on to the other function, and refuses several modulo a prime.
    return None if not u or K0.is_FiniteField else _factor_list(f, u + 1, K0)


def _factor_list(f: Dense, width: int, domain: Any) -> Factors | None:
    ring = ring_of(domain, width) if has_entries(f, width, thresholds.FACTORING) else None
    if ring is None:
        return None
    (_, constant), powers = ring.factor(ring.send(*dense_terms(f, width)))
    if not powers:
        return None
    (unit,), factors = constant.values(), [(terms, m) for (_, terms), m in powers]
    if domain.is_GaussianRing:
        leads = [(gaussian.primitive_lead(terms), m) for terms, m in factors]
        factors = [
            (gaussian.times(t, lead), m) for (t, m), (lead, _) in zip(factors, leads, strict=True)
        ]
        unit = domain.exquo(unit, prod(lead**m for lead, m in leads))
    return unit, _sort_factors([(dense_of(terms, width, domain.zero), m) for terms, m in factors])


def dup_gf_sqf_list(f: Dense, K: Any, all: bool = False) -> Factors | None:
    ring = ring_of(K, 1) if len(f) >= max(thresholds.GCD, 2) and not all else None
    if ring is None:
        return None
    _, powers = ring.square_free(ring.send(*dense_terms(f, 1)))
    # SymPy finds the parts whose multiplicities have the prime as a factor after the others.
    powers.sort(key=lambda power: multiplicity(int(K.mod), power[1]))
    return f[0], [(dense_of(terms, 1, K.zero), m) for (_, terms), m in powers]


def dup_gf_sqf_part(f: Dense, K: Any) -> Dense | None:
    ring = ring_of(K, 1) if len(f) >= max(thresholds.GCD, 2) else None
    if ring is None:
        return None
    return dense_of(ring.receive(ring.radical(ring.send(*dense_terms(f, 1))))[1], 1, K.zero)
