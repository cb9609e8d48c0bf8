"""GCDs with cofactors, each with the unit that SymPy's algorithm for its domain arrives at."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from sympy import ZZ_I
from sympy.polys.densebasic import dmp_ground_LC, dmp_to_dict
from sympy.polys.densetools import dup_content
from sympy.polys.polyconfig import query

from .._abi import Handle
from .._sympy_dense import dense_terms, has_entries
from .._sympy_grounds import Terms
from .._sympy_rings import Ring, ring_of
from . import gaussian, thresholds
from .flat import Dense, DenseRing, has_normal_form
from .heuristic_sign import heuristic_sign
from .subresultant_scale import subresultant_scale

Cofactors = tuple[Any, ...]
# The GCD and the two cofactors.
Found = list[Terms]


def dup_inner_gcd(f: Dense, g: Dense, K: Any) -> Cofactors | None:
    least = thresholds.INTEGER_GCD if K.is_ZZ else 0 if K.is_Composite else thresholds.GCD
    return _dense_cofactors(f, g, 0, K) if len(f) + len(g) >= least else None


def dmp_inner_gcd(f: Dense, g: Dense, u: int, K: Any) -> Cofactors | None:
    is_large = K.is_Composite or has_entries(f + g, u + 1, thresholds.GCD)
    return _dense_cofactors(f, g, u, K) if u and is_large else None


def _gcd(f: Any, g: Any) -> Cofactors | None:
    """For sparse polynomials. Over any other domain, SymPy hands them to the dense functions."""
    domain, order = f.ring.domain, f.ring.order
    if len(f) + len(g) < thresholds.SPARSE_GCD or not (domain.is_ZZ or domain.is_Field):
        return None
    if (ring := ring_of(domain, f.ring.ngens)) is None:
        return None
    found = _unless_coprime(ring, ring.send_terms(f), ring.send_terms(g))
    if found is None:
        return f.ring.one, f, g
    if domain.is_QQ:
        found = _scaled(found, 1 / f.new(found[0]).LC, domain)
    elif domain.is_ZZ:
        sign = heuristic_sign([(p.LC, list(p.values())) for p in (f, g)], found, ring)
        if sign is None:
            return None
        found = _scaled(found, sign if found[0][max(found[0], key=order)] > 0 else -sign, domain)
    return tuple(map(f.new, found))


def _dense_cofactors(f: Dense, g: Dense, u: int, domain: Any) -> Cofactors | None:
    # For an operand without the first variable, SymPy goes on to the coefficients.
    if len(f) < 2 or len(g) < 2:
        return None
    if has_normal_form(domain):
        return _over_fractions(f, g, u, domain)
    if (dense_ring := DenseRing.of(domain, u + 1)) is None:
        return None
    found: Found | None
    if domain.is_ZZ or domain.is_Field:
        found = _unless_coprime(dense_ring.ring, dense_ring.send(f), dense_ring.send(g))
        if found is None:
            return dense_ring.dense({(0,) * (u + 1): domain.one}), f, g
        if domain.is_Field:
            found = _scaled(found, domain.one / next(iter(found[0].values())), domain)
        elif u:
            found = _as_by_heuristic(f, g, found, dense_ring.ring)
    elif dense_ring.ring.ground.domain.is_Field:
        found = None if u else _as_by_subresultants(f, g, dense_ring)
    else:
        found = _with_canonical_unit(f, g, dense_ring)
    return None if found is None else tuple(map(dense_ring.dense, found))


def _unless_coprime(ring: Ring, f: Handle, g: Handle) -> Found | None:
    """None spares converting two cofactors that are the operands."""
    gcd, *cofactors = ring.cofactors(f, g)
    domain, terms = ring.receive(gcd)
    monomial, number = next(iter(terms.items()))
    if not any(monomial) and (domain.is_Field or number == 1):
        return None
    return [terms, *(ring.receive(cofactor)[1] for cofactor in cofactors)]


def _in_ground(f: Dense, g: Dense, dense_ring: DenseRing) -> Found:
    """The GCD up to a unit of the numbers of the domain."""
    ring = dense_ring.ring
    found = [ring.receive(p)[1] for p in ring.cofactors(dense_ring.send(f), dense_ring.send(g))]
    if not ring.ground.domain.is_GaussianRing:
        return found
    numbers = [number for p in (f, g) for number in dense_ring.terms(p).values()]
    lead = gaussian.primitive_lead(found[0]) * dup_content(numbers, ZZ_I)
    return gaussian.scaled(found, lead)


def _scaled(found: Found, number: Any, ground: Any) -> Found:
    """The GCD times a unit of `ground`, and the cofactors divided by it."""
    if number == ground.one:
        return found
    if ground.is_GaussianRing:
        return gaussian.scaled(found, number)
    scales = number, *[ground.quo(ground.one, number)] * 2
    return [{m: n * scale for m, n in t.items()} for t, scale in zip(found, scales, strict=True)]


def _as_by_heuristic(f: Dense, g: Dense, found: Found, ring: Ring) -> Found | None:
    if not (query("USE_HEU_GCD") and query("USE_SIMPLIFY_GCD")):
        return None
    coefficients: Sequence[list[Any]] = [dense_terms(p, ring.width)[1] for p in (f, g)]
    sign = heuristic_sign([(numbers[0], numbers) for numbers in coefficients], found, ring)
    return None if sign is None else _scaled(found, sign, ring.ground.domain)


def _with_canonical_unit(f: Dense, g: Dense, dense_ring: DenseRing) -> Found:
    """Over Z[i], and over the polynomials with coefficients in Z or Z[i]."""
    domain, ground = dense_ring.domain, dense_ring.ring.ground.domain
    found = _in_ground(f, g, dense_ring)

    def number_of(element: Any) -> Any:
        return element.LC if domain.is_Composite else element

    lead = number_of(dmp_ground_LC(dense_ring.dense(found[0]), dense_ring.width - 1, domain))
    if dense_ring.width == 1:
        # The GCD of the contents keeps its own unit there.
        content = domain.gcd(dup_content(f, domain), dup_content(g, domain))
        lead = ground.exquo(lead, number_of(content))
    return _scaled(found, ground.canonical_unit(lead), ground)


def _as_by_subresultants(f: Dense, g: Dense, dense_ring: DenseRing) -> Found | None:
    """In one variable, over the polynomials with coefficients in a field."""
    found = _in_ground(f, g, dense_ring)
    scale = subresultant_scale(f, g, dense_ring.dense(found[0]), dense_ring.domain)
    return None if scale is None else _scaled(found, scale, dense_ring.domain.domain)


def _over_fractions(f: Dense, g: Dense, u: int, domain: Any) -> Cofactors:
    """The monic GCD, from that of the numerators over common denominators."""
    field, dense_ring = domain.field, DenseRing.of(domain.field.ring.to_domain(), u + 1)
    assert dense_ring is not None, "a field with a normal form is over exact numbers"

    def cleared(dense: Dense) -> tuple[Any, Dense]:
        denominators = dict.fromkeys(element.denom for element in dmp_to_dict(dense, u).values())
        common = reduce(lambda multiple, other: multiple.lcm(other), denominators)
        scales = {denominator: common.quo(denominator) for denominator in denominators}
        return common, _mapped(dense, u, lambda c: c.numer * scales[c.denom] if c else c.numer)

    (below_f, above_f), (below_g, above_g) = cleared(f), cleared(g)
    gcd, over_f, over_g = map(dense_ring.dense, _in_ground(above_f, above_g, dense_ring))
    lead = dmp_ground_LC(gcd, u, dense_ring.domain)
    return (
        _mapped(gcd, u, lambda c: field.new(c, lead)),
        _mapped(over_f, u, lambda c: field.new(c * lead, below_f)),
        _mapped(over_g, u, lambda c: field.new(c * lead, below_g)),
    )


def _mapped(dense: Dense, u: int, function: Callable[[Any], Any]) -> Dense:
    return [_mapped(entry, u - 1, function) if u else function(entry) for entry in dense]
