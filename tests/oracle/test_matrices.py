"""Determinants and characteristic polynomials against FLINT, at sizes that reach every method.

The printed factors are read back by FLINT. Their product must have the value of FLINT's numeric
determinant at random points, and each must be irreducible for FLINT.
"""

import math
from random import Random

import pytest
from flint import fmpq, fmpq_mat, fmpq_mpoly
from shapes import RING, SEEDS, answers, powers_of
from test_modular import Field

X = RING.gens()
ZERO = 0 * X[0]
PRIMES = [2, 3, 101, 32003, 2**31 - 1]
# A longer factor takes FLINT too long to factor again.
MOST_CHECKED_TERMS = 300


def filled(size, entry, has_entry=lambda row, column: True):
    return [
        [ZERO + entry() if has_entry(row, column) else ZERO for column in range(size)]
        for row in range(size)
    ]


def sparsely(rng, size, entry, per_row):
    return filled(size, entry, lambda i, j: i == j or rng.random() * size < per_row)


def short(rng, variables, terms=2, degree=2):
    def term():
        return rng.randint(-4, 4) * rng.choice(variables) ** rng.randint(0, degree)

    return lambda: sum(term() for _ in range(rng.randint(1, terms)))


def integers(rng):
    bound = 10 ** rng.choice((0, 2, 2, 5, 9, 19, 40))
    return filled(rng.randint(1, 70), lambda: rng.randint(-bound, bound))


def sparse_integers(rng):
    return sparsely(rng, rng.randint(8, 120), lambda: rng.randint(-9, 9), rng.randint(1, 6))


def fractions(rng):
    return filled(rng.randint(2, 14), lambda: fmpq(rng.randint(-9, 9), rng.choice((1, 7, 11))))


def pencil(rng):
    """Its leading matrix is often singular."""
    share = rng.choice((0.02, 0.1, 1))

    def entry():
        return rng.randint(-5, 5) + rng.randint(-2, 2) * (rng.random() < share) * X[1]

    return filled(rng.randint(4, 45), entry)


def one_variable(rng):
    return filled(rng.randint(4, 14), short(rng, X[1:2], 6, rng.choice((2, 8, 30))))


def sparse_in_one_variable(rng):
    return sparsely(rng, rng.randint(20, 60), short(rng, X[1:2]), 4)


def few_variables(rng):
    return filled(rng.randint(4, 11), short(rng, X[1 : rng.randint(3, 4)], 3))


def sparse_in_many_variables(rng):
    return sparsely(rng, rng.randint(8, 18), short(rng, X[1:], 1), 2)


def band(rng):
    size, width = rng.choice([(150, 1), (40, 2), (30, 3)])
    entry = short(rng, X[1 : 2 if size > 100 else 3], 2, 1)
    return filled(rng.randint(5, size), entry, lambda i, j: abs(i - j) <= width)


def graded(rng):
    """Its rows and columns hide monomials, and the rest is in powers of the variables."""
    size, stride = rng.randint(4, 10), rng.randint(2, 4)
    rows = sparsely(rng, size, short(rng, [x**stride for x in X[1:3]]), 4)
    left, right = ([rng.choice(X[1:4]) ** rng.randint(0, 5) for _ in rows] for _ in range(2))
    return [
        [a * e * b for e, b in zip(row, right, strict=True)]
        for a, row in zip(left, rows, strict=True)
    ]


def product(rng):
    """Its factors show early in an elimination."""
    size = rng.randint(6, 14)
    a, b = (sparsely(rng, size, short(rng, X[1:5], 1, 1), 1) for _ in range(2))
    return [
        [sum(x * y for x, y in zip(row, column, strict=True)) for column in zip(*b, strict=True)]
        for row in a
    ]


def symmetric_graph(rng):
    """It has repeated eigenvalues."""
    rows = sparsely(rng, rng.randint(10, 60), lambda: 1, rng.choice((0.3, 1, 50)))
    return [
        [a + b for a, b in zip(row, column, strict=True)]
        for row, column in zip(rows, zip(*rows, strict=True), strict=True)
    ]


def large_graph(rng):
    """It is sparse and connected, and may be symmetric, bipartite or rich in twin vertices."""
    size, stride = 2 * rng.randint(40, 70), rng.randint(1, 2)
    edges = {(i, (i + 1) % size): 1 for i in range(size)}
    for i in range(rng.choice((0, 0, 3, 30)), size):
        edges[i, (i + 1 + stride * rng.randrange(size)) % size] = rng.choice((1, 1, -3))
    for twin in range(1, rng.choice((0, 4, 8, 40)), 2):
        edges = {edge: weight for edge, weight in edges.items() if twin not in edge}
        edges |= {(twin, 0): 1, (0, twin): 1, (twin - 1, twin + 1): 1}
    if rng.random() < 0.5:
        edges |= {(j, i): edges.get((min(i, j), max(i, j)), 1) for i, j in edges}
    return [[ZERO + edges.get((i, j), 0) for j in range(size)] for i in range(size)]


NUMERIC = [integers, sparse_integers, fractions, symmetric_graph]
SYMBOLIC = [pencil, one_variable, sparse_in_one_variable, few_variables, band, graded, product]
SHAPES = [*NUMERIC, *SYMBOLIC, sparse_in_many_variables]


def disguised(rng, rows):
    """The matrix may become singular, and its rows and columns are often permuted."""
    size = len(rows)
    if size > 2 and rng.random() < 0.15:
        rows[0] = [a - 2 * b for a, b in zip(rows[1], rows[2], strict=True)]
    if rng.random() < 0.5:
        return rows
    columns = rng.sample(range(size), size)
    return [[row[j] for j in columns] for row in rng.sample(rows, size)]


def written(rows, opener="[", between="], [", closer="]"):
    return opener + between.join(", ".join(map(str, row)) for row in rows) + closer


def determinant_case(rng, rows):
    lists, gp = written(rows, "[[", closer="]]"), written(rows, between="; ")
    spellings = [
        f"det({lists})",
        f"matdet({gp})",
        f"Matrix({lists}).det()",
        f"Det[{written(rows, '{{', '}, {', '}}')}]",
        f"determinant(matrix({written(rows)}))",
    ]
    return rng.choice(spellings), rows


def characteristic_case(rng, rows):
    """The variable is `a`. Wolfram Language and Maxima subtract it from the matrix."""
    lists, gp, size = written(rows, "[[", closer="]]"), written(rows, between="; "), len(rows)
    spellings = [
        (f"charpoly({lists}, a)", 1),
        (f"charpoly({gp}, a)", 1),
        (f"CharacteristicPolynomial(Matrix({lists}), a)", 1),
        (f"Matrix({lists}).charpoly(a)", 1),
        (f"det(a*eye({size}) - {gp})", 1),
        (f"det({lists} - eye({size})*a)", -1),
        (f"CharacteristicPolynomial[{written(rows, '{{', '}, {', '}}')}, a]", -1),
        (f"charpoly(matrix({written(rows)}), a)", -1),
    ]
    text, sign = rng.choice(spellings)
    return text, [
        [sign * (X[0] * (i == j) - e) for j, e in enumerate(row)] for i, row in enumerate(rows)
    ]


def cases(rng):
    found = [determinant_case(rng, disguised(rng, shape(rng))) for shape in SHAPES]
    matrices = [disguised(rng, shape(rng)) for shape in [*NUMERIC, graded]]
    matrices.append(filled(rng.randint(8, 20), short(rng, X[1:2], 2, 1)))
    matrices.append(large_graph(rng))
    return zip(*found, *(characteristic_case(rng, rows) for rows in matrices), strict=True)


def numeric_determinant(rows, point):
    return fmpq_mat([[entry(*point) if entry else 0 for entry in row] for row in rows]).det()


def assert_irreducible(powers, text):
    for factor, _ in powers:
        if len(factor) <= MOST_CHECKED_TERMS:
            assert [power for _, power in factor.factor()[1]] == [1], text
    assert len({str(factor) for factor, _ in powers}) == len(powers), text


@pytest.mark.parametrize("seed", SEEDS)
def test_over_the_rationals(seed):
    rng = Random(seed)
    texts, matrices = cases(rng)
    found = answers(texts, "--seed", seed, *rng.choice([[], ["--prove"], ["--threads", 2]]))
    for text, rows, answer in zip(texts, matrices, found, strict=True):
        powers = powers_of(answer, lambda text: fmpq_mpoly(text, RING))
        point = [fmpq(rng.randint(-(10**6), 10**6)) for _ in X]
        unit = fmpq_mpoly(answer["unit"], RING)(*point)
        value = math.prod((factor(*point) ** power for factor, power in powers), start=unit)
        assert value == numeric_determinant(rows, point), text
        assert_irreducible(powers, text)
        used = {v for row in rows for e in row for v, d in enumerate(e.degrees()) if d > 0}
        assert answer["proved"] or len(used) > 1, text


@pytest.mark.parametrize("seed", SEEDS)
def test_modulo_a_prime(seed):
    """The answer over the rationals, which the other test judges, is reduced by FLINT."""
    rng = Random(seed)
    texts, _ = cases(rng)
    field = Field(PRIMES[seed % len(PRIMES)])
    found = answers(texts, "--modulus", field.prime, "--seed", seed)
    for text, exact, answer in zip(texts, answers(texts), found, strict=True):
        unit = fmpq(exact["unit"])
        expected = field.ring.constant(
            int(unit.p) * pow(int(unit.q), -1, field.prime) % field.prime
        )
        for factor, power in powers_of(exact, lambda text: fmpq_mpoly(text, RING)):
            expected *= field.reduce(factor) ** power
        powers = powers_of(answer, field.read)
        value = math.prod((f**power for f, power in powers), start=field.read(answer["unit"]))
        assert value == expected, text
        assert_irreducible(powers, text)
