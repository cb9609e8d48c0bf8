"""Factors, GCDs, square-free parts and quotients modulo a prime against FLINT's."""

import math
from random import Random

import pytest
from flint import fmpq_mpoly, fmpz_mod_mpoly_ctx, nmod_mpoly_ctx
from shapes import RING, SEEDS, SHAPES, answers, monic, powers_of, small

# python-flint cannot sort factors with longer coefficients.
PRIMES = [2, 3, 5, 17, 32003, 2**31 - 1]
LONG_PRIMES = [2**64 - 59, 2**127 - 1]
BATCH = 25
MOST_TERMS = 400


class Field:
    def __init__(self, prime):
        kind = nmod_mpoly_ctx if prime < 2**64 else fmpz_mod_mpoly_ctx
        self.prime, self.ring = prime, kind.get(RING.names(), modulus=prime, ordering="lex")

    def reduce(self, poly):
        return self.ring.from_dict({m: int(c.p) % self.prime for m, c in poly.terms()})

    def read(self, text):
        poly = fmpq_mpoly(text, RING)
        assert all(c.q == 1 and 0 <= c < self.prime for c in poly.coeffs()), text
        return self.reduce(poly)

    def inseparable(self, rng, variables):
        stride = self.prime if self.prime < 20 else 1
        return small(rng, variables).compose(*(v ** rng.choice((1, stride)) for v in RING.gens()))

    def product(self, rng, variables, count):
        """Not zero."""
        poly = self.ring.constant(rng.randrange(1, self.prime))
        for _ in range(count):
            product = poly * self.reduce(rng.choice([*SHAPES, self.inseparable])(rng, variables))
            poly = product if 0 < len(product) <= MOST_TERMS else poly
        return poly


def assert_factors_are_flints(inputs, field):
    for poly, factors in zip(inputs, answers(inputs, "--modulus", field.prime), strict=True):
        found = sorted((str(f), power) for f, power in powers_of(factors, field.read))
        assert found == monic(poly.factor()[1]), str(poly)


def some_variables(rng):
    return rng.sample(RING.gens(), rng.randint(1, 5))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("prime", PRIMES)
def test_factors_and_square_free_parts(prime, seed):
    rng, field = Random(f"{prime} {seed}"), Field(prime)
    inputs = [field.product(rng, some_variables(rng), rng.randint(1, 4)) for _ in range(BATCH)]
    factored = answers(inputs, "--modulus", prime)
    parted = answers(inputs, "--modulus", prime, "--square-free")
    for poly, factors, parts in zip(inputs, factored, parted, strict=True):
        unit, expected = poly.factor()
        found = powers_of(factors, field.read)
        assert sorted((str(f), power) for f, power in found) == monic(expected), str(poly)
        assert factors["unit"] == parts["unit"] == str(unit)
        assert powers_of(parts, field.read) == [
            (math.prod(f for f, own in found if own == power), power)
            for power in sorted({power for _, power in found})
        ]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("prime", PRIMES)
def test_one_variable_up_to_giant_steps(prime, seed):
    rng, field = Random(f"{prime} {seed}"), Field(prime)
    x, most = field.ring.gens()[0], 400 if prime < 20 else 150
    inputs = [
        x**degree + sum(rng.randrange(prime) * x**power for power in range(degree))
        for degree in rng.choices(range(2, most), k=2 * BATCH)
    ]
    assert_factors_are_flints(inputs, field)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("prime", [2, 3, 5, 7, 13, 31])
def test_planes_of_a_degree_past_the_prime(prime, seed):
    rng, field = Random(f"{prime} {seed}"), Field(prime)
    x, y = field.ring.gens()[:2]

    def curve():
        across, along, share = rng.randint(1, 12), rng.randint(1, 12), rng.choice((0.1, 0.4, 1))
        cells = [(i, j) for i in range(across + 1) for j in range(along + 1)]
        kept = (cell for cell in cells if rng.random() < share)
        return x ** (across + 1) + sum(rng.randrange(prime) * x**i * y**j for i, j in kept) * y + 1

    def factor():
        # The second often splits only over an extension, and the third has a lead in y.
        return rng.choice(
            (curve(), curve() ** 2 + (y * curve()) ** 2, curve() + x**13 * y * (y + 1))
        )

    inputs = [math.prod(factor() for _ in range(rng.randint(1, 3))) for _ in range(BATCH)]

    assert_factors_are_flints(inputs, field)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("prime", PRIMES + LONG_PRIMES)
def test_lowest_terms(prime, seed):
    rng, field, pairs = Random(f"{prime} {seed}"), Field(prime), []
    for _ in range(BATCH):
        variables = some_variables(rng)
        a, b, common = (field.product(rng, variables, rng.randint(0, 2)) for _ in range(3))
        pairs.append((a * common, b * common))
    found = answers((f"({a})/({b})" for a, b in pairs), "--modulus", prime, "--cancel")
    for (a, b), answer in zip(pairs, found, strict=True):
        sides = {power: side for side, power in powers_of(answer, field.read)}
        above, below = (sides.get(power, a**0) for power in (1, -1))
        assert field.read(answer["unit"]) * above * b == a * below
        assert below == b / a.gcd(b) / b.leading_coefficient()


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("prime", LONG_PRIMES)
def test_long_primes(prime, seed):
    """The factors are irreducible by construction: linear in a variable, with coprime parts."""
    rng, field, cases = Random(f"{prime} {seed}"), Field(prime), []
    for _ in range(BATCH):
        variables, powers = rng.sample(RING.gens(), rng.randint(2, 4)), []
        for _ in range(rng.randint(1, 3)):
            x, *others = rng.sample(variables, len(variables))
            lead, rest = (field.product(rng, others, 1) for _ in range(2))
            factor = (lead * field.reduce(x) + rest) / lead.gcd(rest)
            powers.append((factor, rng.randint(1, 2) if len(factor) < 8 else 1))
        cases.append(powers)
    inputs = [math.prod(f**power for f, power in powers) for powers in cases]
    for powers, answer in zip(cases, answers(inputs, "--modulus", prime), strict=True):
        assert monic(powers_of(answer, field.read)) == monic(powers)
