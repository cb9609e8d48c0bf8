"""Products planted under noise must come back, with a distance that FLINT confirms exactly."""

from random import Random

import pytest
from flint import fmpq
from noisy import (
    ONE,
    Case,
    I,
    X,
    check,
    degree,
    dense,
    monomials,
    number,
    on_monomials,
    perturbed,
    product,
    rounded,
    sparse,
    spoilt,
)
from shapes import SEEDS


def planted(rng, powers, most_noise=4, **fields):
    poly, tolerance = spoilt(rng, product(powers), most_noise)
    flags = ["--over", "complex"] if poly.degrees()[-1] or rng.random() < 0.2 else []
    flags += rng.choice([[], [], ["--main", "b"], ["--digits", "4"], ["--threads", "2"]])
    flags += ["--seed", str(rng.randrange(1000))]
    return Case([poly], tolerance, [power for _, power in powers], flags, **fields)


def simple(factors):
    return [(factor, 1) for factor in factors]


def curves(rng):
    return planted(
        rng, simple(dense(rng, X[:2], rng.randint(1, 7)) for _ in range(rng.randint(1, 4)))
    )


def small_and_noisy(rng):
    factors = [dense(rng, X[:2], rng.randint(1, 3)) for _ in range(2)]
    poly, noise = product(simple(factors)), rng.choice((1e-2, 1e-3))
    return Case([perturbed(rng, poly, noise)], 1.5 * noise, [1, 1])


def surfaces(rng):
    variables = X[: rng.randint(3, 5)]
    most = 2 if len(variables) > 3 else 4
    return planted(
        rng, simple(dense(rng, variables, rng.randint(1, most)) for _ in range(rng.randint(2, 3)))
    )


def many_factors(rng):
    variables = X[: rng.randint(2, 3)]
    return planted(
        rng, simple(dense(rng, variables, rng.randint(1, 2)) for _ in range(rng.randint(5, 10))), 10
    )


def near_a_finer_product(rng):
    """One factor is a product too, but only under more noise than the tolerance allows."""
    first, second, other = (dense(rng, X[:2], rng.randint(1, 3)) for _ in range(3))
    digits = rng.randint(6, 12)
    poly = perturbed(rng, first * second, 10.0**-digits) * other
    digits += rng.randint(1, 3)
    return Case([rounded(poly, digits + 1)], 10.0**-digits, [1, 1])


def complex_coefficients(rng):
    variables = X[: rng.randint(1, 3)]
    return planted(rng, simple(dense(rng, variables, rng.randint(1, 4), True) for _ in range(2)))


def conjugates(rng):
    factor = dense(rng, X[: rng.randint(2, 3)], rng.randint(1, 3), True)
    case = planted(rng, simple([factor, factor.compose(*X, -I), dense(rng, X[:2], 2)]))
    case.planted = [1] * (3 if "complex" in case.flags else 2)
    return case


def repeated(rng):
    variables = X[: rng.randint(2, 3)]
    return planted(
        rng,
        [
            (dense(rng, variables, rng.randint(1, 2)), rng.randint(1, 3))
            for _ in range(rng.randint(1, 3))
        ],
        8,
    )


def sparse_factors(rng):
    variables = X[: rng.randint(2, 8)]
    factors = [
        sparse(rng, variables, rng.randint(2, 7), rng.choice((2, 4, 9)))
        for _ in range(rng.randint(2, 3))
    ]
    is_primitive = all(
        len(factor) > 2 and sum(d > 0 for d in factor.degrees()) > 1 for factor in factors
    )
    case = planted(rng, simple(factors), 6)
    if is_primitive and "complex" not in case.flags:
        case.most_terms = sum(map(len, factors))
    return case


def noise_on_absent_terms(rng):
    factors = [
        on_monomials(rng, [ONE, X[0] * X[1], *rng.sample(monomials(X[:2], 3), 2)]) for _ in range(2)
    ]
    poly, noise = product(simple(factors)), 10.0 ** -rng.randint(3, 4)
    return Case([perturbed(rng, poly, noise, monomials(X[:2], degree(poly)))], 3 * noise, [1, 1])


def contents(rng):
    factors = [
        dense(rng, rng.sample(X[:4], rng.randint(1, 2)), rng.randint(1, 2))
        for _ in range(rng.randint(2, 4))
    ]
    return planted(
        rng, [(factor, rng.choice((1, 1, 2))) for factor in [*factors, rng.choice(X[:4])]], 6
    )


def forms(rng):
    variables = X[: rng.randint(2, 4)]

    def form(size):
        return on_monomials(rng, [m for m in monomials(variables, size) if degree(m) == size])

    return planted(rng, simple(form(rng.randint(1, 3)) for _ in range(rng.randint(2, 3))))


def other_units(rng):
    scaled = [x * fmpq(10) ** rng.randint(-6, 6) for x in X]
    factors = [
        dense(rng, X[: rng.randint(2, 3)], rng.randint(1, 3)) for _ in range(rng.randint(2, 3))
    ]
    digits = rng.randint(6, 16)
    poly = rounded(product(simple(factors)).compose(*scaled, I), digits)
    return Case([poly], 10.0 ** (1 - digits), [1] * len(factors), most_terms=sum(map(len, factors)))


def multiple_roots(rng):
    count = rng.randint(1, 5)
    roots = [
        fmpq(place, 2) + number(rng) / 10
        for place in rng.sample([-4, -3, -2, -1, 1, 2, 3, 4], count)
    ]
    most, digits = rng.choice([(3, 8), (8, 12), (20, 16), (20, 40)])
    powers = [(X[0] - root, rng.randint(1, most)) for root in roots]
    if rng.random() < 0.3:
        powers.append((X[0] ** 2 + number(rng) * X[0] + 1, rng.randint(1, 3)))
    return Case([rounded(product(powers), digits)], 10.0 ** (1 - digits), [m for _, m in powers])


def roots_of_all_sizes(rng):
    powers = [
        (X[0] + number(rng) * fmpq(10) ** size, rng.randint(1, 3))
        for size in rng.sample(range(-8, 9), 4)
    ]
    digits = rng.randint(8, 16)
    return Case([rounded(product(powers), digits)], 10.0 ** (1 - digits), [m for _, m in powers])


def few_multiple_roots(rng):
    powers = [(dense(rng, X[:1], rng.randint(10, 60)), 1), (X[0] - number(rng), rng.randint(2, 4))]
    case = planted(rng, powers, 9)
    case.flags.append("--square-free")
    case.planted = [m for factor, m in powers for _ in range(degree(factor))]
    return case


def fractions(rng):
    variables = X[: rng.randint(1, 3)]

    def factor():
        poly = sum(
            fmpq(rng.randint(-20, 20), rng.randint(1, 12)) * m for m in monomials(variables, 1)
        )
        return poly + X[0] ** 2 if rng.random() < 0.5 or degree(poly) == 0 else poly

    poly = product((factor(), rng.choice((1, 1, 2))) for _ in range(rng.randint(1, 3)))
    exact = [(factor / factor.leading_coefficient(), power) for factor, power in poly.factor()[1]]
    bound = max(int(c.q) for factor, _ in exact for c in factor.coeffs())
    flags = ["--max-denominator", str(bound * rng.choice((1, 3)))]
    noisy = rounded(poly * number(rng), 16)
    return Case(
        [noisy], 1e-14, [int(m) for _, m in exact], flags, exact=[factor for factor, _ in exact]
    )


def with_common_factor(rng, count, flags):
    variables, is_complex = X[: rng.choice((1, 1, 2, 3))], rng.random() < 0.2
    most = 8 if len(variables) == 1 else 3

    def factor(least):
        return dense(rng, variables, rng.randint(least, most), is_complex)

    common, digits = factor(0), rng.choice([*range(5, 17), 30])
    cofactors = [factor(0) for _ in range(count)]
    sides = [rounded(product(simple([common, own])), digits) for own in cofactors]
    flags = [*flags, "--over", "complex" if is_complex else "real"]
    shown = [1 for own in cofactors if degree(own) > 0 and "--gcd" not in flags]
    if count == 2 and "--gcd" not in flags and degree(sides[1]) == 0:
        sides = sides[:1]
    return Case(sides, 10.0 ** (1 - digits), shown, flags, common_degree=degree(common))


def quotients(rng):
    return with_common_factor(rng, 2, rng.choice([[], ["--cancel"]]))


def common_divisors(rng):
    return with_common_factor(rng, rng.randint(2, 4), ["--gcd"])


SHAPES = [
    curves,
    small_and_noisy,
    surfaces,
    many_factors,
    near_a_finer_product,
    complex_coefficients,
    conjugates,
    repeated,
    sparse_factors,
    noise_on_absent_terms,
    contents,
    forms,
    other_units,
    multiple_roots,
    roots_of_all_sizes,
    few_multiple_roots,
    fractions,
    quotients,
    common_divisors,
]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", SEEDS)
def test_the_planted_product_comes_back(shape, seed):
    assert check(shape(Random(seed))) is None


def test_a_tolerance_below_the_noise_leaves_the_input_whole():
    rng = Random(1)
    poly = perturbed(rng, product(simple([dense(rng, X[:2], 3), dense(rng, X[:2], 4)])), 1e-6)
    assert check(Case([poly], 1e-9, [1, 1])) == "multiplicities [1] for [1, 1]"
