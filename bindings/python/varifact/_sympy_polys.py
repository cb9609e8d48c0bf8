"""SymPy's `Poly`s to the library's polynomials and back, over the domain that they have."""

from __future__ import annotations

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

import sympy
from sympy.polys.polyclasses import DMP

from ._call import Call
from ._errors import InputError
from ._factorization import Factors, factorization
from ._polynomial import Polynomial, adopt
from ._sympy_dense import dense_of, dense_terms
from ._sympy_forms import SymPyForm
from ._sympy_grounds import Ground, Terms
from ._sympy_numbers import extensions_of, ground_of, has_numbers, is_algebraic, leaves_of
from ._sympy_rings import ring_of
from ._sympy_terms import check_domain, not_over_q

_IS_SYMBOL = attrgetter("is_Symbol")


class PolyForm(SymPyForm):
    """Results are `Poly`s. The symbols of a domain such as ZZ[y] are variables too.

    So are those of minimal polynomials, and last the primitive element of an algebraic domain.
    """

    def __init__(self, polys: Sequence[Any], call: Call) -> None:
        self._converted = {id(poly): over_field_of(call, poly) for poly in polys}
        self._model = _common_zero(list(self._converted.values()), call)
        domain, gens = self._model.domain, self._model.gens
        # The domain holds the numbers that were named.
        extensions = [item for item in extensions_of(call) if not item.is_number]
        symbols = domain.symbols if domain.is_Composite else ()
        self._gens = tuple(dict.fromkeys([*gens, *symbols, *_symbols_of(extensions)]))
        self._parameters = self._gens[len(gens) :]
        self._ground, self._root = Ground(ground_of(domain)), sympy.Dummy("a")
        if minimal := self._ground.minimal_polynomial:
            extensions.insert(0, sympy.Poly(minimal, self._root, domain=sympy.QQ).as_expr())
        super().__init__(self._gens, extensions, call)

    def read(self, value: Any, call: Call) -> Polynomial:
        if id(value) not in self._converted:
            return super().read(value, call)
        value = self._converted[id(value)]
        flat = value.inject() if value.domain.is_Composite else value
        variables = tuple(self.names[generator] for generator in flat.gens)
        if self._ground.minimal_polynomial:
            flat = flat.set_domain(self._ground.domain)
            variables += (self.names[self._root],)
        terms = dense_terms(flat.rep.to_list(), len(flat.gens))
        return adopt(Ground(flat.domain).send(variables, *terms, call))

    def write(self, polynomial: Polynomial) -> Any:
        ground, terms = self._ground.receive(polynomial._handle, tuple(self.names.values()))
        flat = poly_of(terms, ground, self._gens, type(self._model))
        return flat.eject(*self._parameters) if self._parameters else flat

    def write_unit(self, unit: Polynomial) -> Any:
        return self.write(unit).as_expr()


def poly_of(terms: Terms, domain: Any, gens: Sequence[Any], kind: Any) -> Any:
    """`Poly.from_dict` would check the generators and convert the numbers again for each factor."""
    dense = dense_of(terms, len(gens), domain.zero)
    return kind.new(DMP.new(dense, domain, len(gens) - 1), *gens)


def factor_plainly(poly: Any) -> Factors | None:
    """`factor_list` without options, at the least cost; None unless the domain is of numbers."""
    gens, rep = poly.gens, poly.rep
    ring = ring_of(rep.dom, len(gens))
    if ring is None or not all(map(_IS_SYMBOL, gens)):
        return None
    unit, powers = ring.factor(ring.send(*dense_terms(rep.to_list(), len(gens))))
    domain, terms = unit
    return factorization(
        domain.to_sympy(next(iter(terms.values()), domain.zero)),
        [(poly_of(terms, domain, gens, type(poly)), m) for (domain, terms), m in powers],
    )


def over_field_of(call: Call, poly: Any) -> Any:
    """`poly` with a domain that holds its own algebraic numbers and the field of the options."""
    numbers = [item for item in extensions_of(call) if item.is_number]
    if poly.domain.is_EX or any(map(is_algebraic, poly.gens)):
        poly = _with_numbers_in_domain(poly)
    ground = ground_of(poly.domain)
    if ground.is_FiniteField:
        call.set_modulus(ground.characteristic())
    if call.modulus and (numbers or has_numbers(poly)):
        raise InputError("an algebraic number has no meaning modulo a prime")
    if numbers:
        field = sympy.QQ_I if numbers == [sympy.I] else sympy.QQ.algebraic_field(*numbers)
        poly = poly.set_domain(poly.domain.unify(field))
    if call.modulus and not ground.is_FiniteField:
        poly = _reduced(poly, call.modulus)
    return poly


def _symbols_of(minimal_polynomials: Sequence[Any]) -> list[Any]:
    leaves = dict.fromkeys(leaf for item in minimal_polynomials for leaf in leaves_of(item))
    if any(map(is_algebraic, leaves)):
        raise InputError("with a Poly, a minimal polynomial must have rational coefficients")
    return list(leaves)


def _with_numbers_in_domain(poly: Any) -> Any:
    gens = [generator for generator in poly.gens if not is_algebraic(generator)]
    others = sorted(poly.free_symbols_in_domain, key=sympy.default_sort_key)
    try:
        flat = type(poly)(poly.as_expr(), *gens, *others, extension=True)
        return flat.eject(*others) if others else flat
    except sympy.polys.polyerrors.BasePolynomialError as error:
        raise not_over_q(str(error)) from None


def _reduced(poly: Any, modulus: int) -> Any:
    parameters = check_domain(poly.domain).symbols if poly.domain.is_Composite else ()
    denominator, flat = poly.inject().clear_denoms(convert=True)
    if sympy.igcd(denominator, modulus) != 1:
        raise InputError("a denominator vanishes modulo the prime")
    flat = flat.mul_ground(pow(int(denominator), -1, modulus)).set_modulus(modulus)
    return flat.eject(*parameters) if parameters else flat


def _common_zero(polys: Sequence[Any], call: Call) -> Any:
    """Zero in their common ring; unifying the `polys` would copy their terms."""

    def zero(poly: Any) -> Any:
        domain = check_domain(poly.domain)
        if call.modulus:
            # SymPy cannot unify finite fields that have symbols.
            domain = sympy.ZZ.inject(*domain.symbols) if domain.is_Composite else sympy.ZZ
        return type(poly)(0, *poly.gens, domain=domain)

    first, *others = polys
    if all((poly.gens, poly.domain) == (first.gens, first.domain) for poly in others):
        return type(first)(0, *first.gens, domain=check_domain(first.domain))
    common = sum(map(zero, others), zero(first))
    return _reduced(common, call.modulus) if call.modulus else common
