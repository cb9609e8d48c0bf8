"""Factoring modulo primes beside FLINT, and over extension fields beside Singular."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from random import Random
from typing import Any

import flint
from flint import fmpq_mpoly as Poly

from . import compare, library, singular
from . import generators as make
from .library import Json
from .measure import TIMED_OUT, Settings, require

Support = Callable[[Random], Sequence[tuple[int, ...]]]


@dataclass
class Field:
    """Its polynomials have the generator a as their first variable. A prime of 0 is none."""

    prime: int
    minimal: str = "a"

    def modulus(self, poly: Poly) -> Poly:
        return Poly(self.minimal, poly.context())

    def reduce(self, poly: Poly) -> Poly:
        poly %= self.modulus(poly)
        if not self.prime:
            return poly
        return poly.context().from_dict({m: int(c.p) % self.prime for m, c in poly.terms()})

    def product(self, factors: Sequence[Poly]) -> Poly:
        return reduce(lambda a, b: self.reduce(a * b), factors)

    def random(self, rng: Random, support: Sequence[tuple[int, ...]]) -> Poly:
        context = make.ring(len(support[0]), "a")
        powers = range(int(Poly(self.minimal, context).total_degree()))
        low, high = (0, self.prime) if self.prime else (-9, 10)
        terms = {(k, *monomial): rng.randrange(low, high) for monomial in support for k in powers}
        return context.from_dict({**terms, (0, *support[0]): 1})

    def options(self) -> library.Options:
        extensions = [] if self.minimal == "a" else [self.minimal]
        return library.Options().over(self.prime, *extensions)

    def check(self, poly: Poly, answer: Json, shape: compare.Shape) -> None:
        powers = [Poly(answer["unit"], poly.context())]
        for entry in answer["factors"]:
            factor = Poly(entry["factor"], poly.context())
            require(any(factor.degrees()[1:]), "each factor has a variable")
            require(self.reduce(factor) == factor, "its coefficients are reduced")
            powers += [factor] * entry["multiplicity"]
        require(self.product(powers) == self.reduce(poly), "the factors multiply to the input")
        found = sorted(entry["multiplicity"] for entry in answer["factors"])
        require(shape in (None, found), f"the multiplicities {found} are {shape}")


Case = Callable[[Random], tuple[Field, Poly]]


def dense(variables: int, degree: int) -> Support:
    return lambda _: make.monomials(variables, degree)


def sparse(variables: int, degree: int, terms: int) -> Support:
    return lambda rng: make.sparse(rng, variables, degree, terms).monoms()


def factors(field: Field, count: int, support: Support) -> Case:
    return lambda rng: (
        field,
        field.product([field.random(rng, support(rng)) for _ in range(count)]),
    )


def ascending(field: Field, variables: int, most: int) -> Case:
    """python-flint cannot sort factors that differ only in long coefficients."""
    supports = [make.monomials(variables, degree) for degree in range(1, most + 1)]
    return lambda rng: (field, field.product([field.random(rng, own) for own in supports]))


def norm(field: Field, support: Support) -> Case:
    """With rational coefficients."""

    def build(rng: Random) -> tuple[Field, Poly]:
        factor = field.random(rng, support(rng))
        return field, make.norm(factor, field.modulus(factor))

    return build


M61, P255 = 2**61 - 1, 2**255 - 19
PRIME_FIELDS = {
    "degree 4,000, 1 variable, mod 2": factors(Field(2), 1, dense(1, 4000)),
    "degree 1,500, 1 variable, mod 17": factors(Field(17), 1, dense(1, 1500)),
    "degree 600, 1 variable, 61 bits": factors(Field(M61), 1, dense(1, 600)),
    "degree 150, 1 variable, 255 bits": factors(Field(P255), 1, dense(1, 150)),
    "degree 20, 1 variable, 2,203 bits": factors(Field(2**2203 - 1), 1, dense(1, 20)),
    "2 of degree 50, 2 variables, mod 2": factors(Field(2), 2, dense(2, 50)),
    "2 of degree 50, 2 variables, mod 7": factors(Field(7), 2, dense(2, 50)),
    "2 of degree 50, 2 variables, mod 32003": factors(Field(32003), 2, dense(2, 50)),
    "10 cubics, 3 variables, mod 3": factors(Field(3), 10, dense(3, 3)),
    "12 quadrics, 4 variables, 31 bits": factors(Field(2**31 - 1), 12, dense(4, 2)),
    "degrees 1 to 6, 4 variables, 61 bits": ascending(Field(M61), 4, 6),
    "degrees 1 to 4, 4 variables, 255 bits": ascending(Field(P255), 4, 4),
    "3 sparse, 6 variables, mod 2": factors(Field(2), 3, sparse(6, 14, 40)),
    "3 sparse, 8 variables, mod 32003": factors(Field(32003), 3, sparse(8, 16, 25)),
}
GF256, GF27 = Field(2, "a^8 + a^4 + a^3 + a + 1"), Field(3, "a^3 + 2*a + 1")
GAUSSIAN, CUBIC = Field(0, "a^2 + 1"), Field(0, "a^3 - 2")
EXTENSIONS = {
    "degree 250, 1 variable, GF(2^8)": factors(GF256, 1, dense(1, 250)),
    "2 of degree 20, 2 variables, GF(4)": factors(Field(2, "a^2 + a + 1"), 2, dense(2, 20)),
    "5 cubics, 3 variables, GF(27)": factors(GF27, 5, dense(3, 3)),
    "3 sparse, 4 variables, GF(32003^2)": factors(Field(32003, "a^2 + 1"), 3, sparse(4, 10, 12)),
    "3 of degree 20, 1 variable, Q(i)": factors(GAUSSIAN, 3, dense(1, 20)),
    "2 of degree 10, 2 variables, Q(i)": factors(GAUSSIAN, 2, dense(2, 10)),
    "4 quadrics, 3 variables, cubic field": factors(CUBIC, 4, dense(3, 2)),
    "2 sparse, 5 variables, cubic field": factors(CUBIC, 2, sparse(5, 8, 12)),
    "norm of a quadric, field of degree 5": norm(Field(0, "a^5 - a - 1"), dense(3, 2)),
}


def time_varifact(settings: Settings, field: Field, poly: Poly, shape: compare.Shape) -> float:
    handle, results = library.load(poly), list[library.Handle]()

    def run() -> float:
        results[:] = [library.factor(handle, field.options())]
        return results[0].seconds

    seconds = settings.median(run)
    field.check(poly, results[0].to_json(), shape)
    return seconds


def for_flint(poly: Poly, prime: int) -> Any:
    """In the fastest of its types."""
    terms = {monomial[1:]: int(c.p) for monomial, c in poly.terms()}
    names, is_word = poly.context().names()[1:], prime < 2**64
    if len(names) > 1:
        kind: Any = flint.nmod_mpoly_ctx if is_word else flint.fmpz_mod_mpoly_ctx
        return kind.get(names, modulus=prime).from_dict(terms)
    listed: Any = [terms.get((power,), 0) for power in range(int(poly.total_degree()) + 1)]
    return flint.nmod_poly(listed, prime) if is_word else flint.fmpz_mod_poly_ctx(prime)(listed)


def time_flint(settings: Settings, field: Field, poly: Poly) -> tuple[list[int], float]:
    own, shape = for_flint(poly, field.prime), list[int]()

    def run() -> float:
        start = time.perf_counter()
        shape[:] = sorted(int(power) for _, power in own.factor()[1])
        return time.perf_counter() - start

    return shape, settings.median(run)


def measure(
    settings: Settings, name: str, field: Field, poly: Poly, peer: tuple[list[int], float] | str
) -> compare.Timing:
    shape, theirs = (None, peer) if isinstance(peer, str) else peer
    ours = settings.apart(name, partial(time_varifact, settings, field, poly, shape))
    return name, len(poly), ours, theirs


def beside_flint(settings: Settings) -> None:
    def timing(name: str, field: Field, poly: Poly) -> compare.Timing:
        peer = settings.apart(f"FLINT on {name}", partial(time_flint, settings, field, poly))
        return measure(settings, name, field, poly, peer)

    compare.table(timing(name, *case) for name, case in settings.inputs(PRIME_FIELDS))


def beside_singular(settings: Settings) -> None:
    def timing(name: str, field: Field, poly: Poly) -> compare.Timing:
        minimal, timeout = field.modulus(poly), settings.singular_timeout
        found = singular.factor_over([poly], field.prime, minimal, timeout)
        return measure(settings, name, field, poly, found[0] if found else TIMED_OUT)

    compare.table((timing(name, *case) for name, case in settings.inputs(EXTENSIONS)), "Singular")
