"""Accelerated SymPy gives what plain SymPy does, on random inputs over all domains."""

from functools import partial

import pytest
import sympy
from inputs import DOMAINS, dense, element, rational_function, s, shape, sparse, x, y, z
from judge import agree
from sympy import QQ, ZZ, Dummy, Function, I, Matrix, Poly, S, Symbol, pi, sin, sqrt
from sympy.polys.matrices import DomainMatrix
from sympy.polys.rings import PolyRing

each_domain = pytest.mark.parametrize("domain", DOMAINS.values(), ids=DOMAINS)


def three(rng, domain, has_one_variable=False):
    gens, count, degree = shape(rng, domain, has_one_variable)
    bounds = [3, 9] if domain.is_Composite else [1, 3, 9, 500, 2**70]
    polys = (dense(rng, domain, gens, count, degree, rng.choice(bounds)) for _ in range(99))
    return [
        next(poly for poly in polys if poly.degree() > 0 and poly.length() > 1) for _ in range(3)
    ]


def in_ring(polys, order):
    ring = PolyRing(polys[0].gens, polys[0].domain, order)
    return [ring.from_dict(poly.as_dict(native=True)) for poly in polys]


@each_domain
def test_factors_and_square_free_parts(domain, generators):
    used = []
    for rng in generators:
        # SymPy refuses to factor in several variables modulo a prime.
        a, b, c = three(rng, domain, has_one_variable=bool(domain.characteristic()))
        is_slow = domain.is_Composite or len(a.gens) > 1 and domain not in (ZZ, QQ)
        f = rng.choice(
            [a * b, a**2] if is_slow else [a * b * c, a**2 * b, a**2 * b**3, a**4 - b**4]
        )
        [g] = in_ring([f], rng.choice(["lex", "grevlex"]))
        for work in f.factor_list, f.sqf_list, f.sqf_part, g.factor_list, g.sqf_list, g.sqf_part:
            used.append(agree(work, f"{work.__name__} of {f!r}"))
    assert any(used)


@each_domain
def test_gcds(domain, generators):
    used = []
    for rng in generators:
        a, b, c = three(rng, domain)
        f, g = rng.choice([(a * b, a * c), (a * b, a * c), (a * b, -a), (a, a * b), (b, c)])
        for p, q in (f, g), in_ring([f, g], rng.choice(["lex", "grlex", "grevlex"])):
            for work in p.cofactors, p.cancel, p.lcm:
                used.append(agree(partial(work, q), f"{work.__name__} of {p!r} and {q!r}"))
    assert any(used)


def test_the_heuristic_decides_the_sign_of_a_gcd(generators):
    """With coefficients around the size of its digits, and in powers of the first variable."""
    signs = set()
    for rng in generators:
        for _ in range(60):
            ring = PolyRing([x, y, z][: rng.randint(1, 3)], ZZ, rng.choice(["lex", "lex", "grlex"]))
            a, b, c = (sparse(rng, ring, 3, 2, 10 ** rng.choice([0, 1, 3, 4, 5, 9])) for _ in "abc")
            first, scale = ring.gens[0], rng.choice([1, 1, 6])
            f, g = (scale * p.compose(first, first ** rng.choice([1, 2])) for p in (a * b, a * c))
            f, g = (f, g) if rng.random() < 0.5 else (a * b, a * c)
            agree(partial(f.cofactors, g), f"sparse {f} and {g} in {ring}")
            agree(partial(ring.dmp_inner_gcd, f, g), f"dense {f} and {g}")
            signs.add(f.gcd(g).LC < 0)
    assert signs == {False, True}


@pytest.mark.parametrize("prime", [2, 3, 5])
def test_multiplicities_that_the_characteristic_divides(prime, generators):
    ring = PolyRing([x], sympy.GF(prime))
    for rng in generators:
        f = sympy.prod((sparse(rng, ring, 3, 3, 9) or 1) ** rng.randint(1, 10) for _ in range(4))
        f *= ring.gens[0] ** prime
        assert all(agree(work, f) for work in (f.sqf_list, f.sqf_part, f.factor_list))


@each_domain
def test_determinants_of_domain_matrices(domain, generators):
    for rng in generators:
        size = rng.randint(3, 4 if domain.is_Composite else 9)
        rows = [[element(rng, domain, 3) for _ in range(size)] for _ in range(size)]
        matrix = DomainMatrix([*rows[1:], rng.choice(rows[:2])], (size, size), domain)
        for form in matrix, matrix.to_sparse():
            agree(form.det, matrix)


ENTRIES = {
    "numbers": [0, 1, -2, 3, S.Half, 10**30],
    "polynomials": [0, 0, 1, -1, x, y, x + 1, x - y, x / 2, (x + 2) ** 2, x * (y + 1)],
    "units": [0, 0, 0, 1, 1, 1, -1, x, x + 1],
    "fractions": [0, 0, 0, 1, 2, x, y, 1 / x, 1 / (x + 1), y / (2 - 2 * x), (x + y) / 3],
    "functions": [0, 1, x, sin(x), sympy.cos(x) + 1, Function("f")(x), pi, Dummy("d")],
    "beyond the library": [0, 1, 2, x, I, sqrt(2), sympy.exp(x), 0.5],
}


@pytest.mark.parametrize("kind", ENTRIES)
def test_determinants_of_matrices(kind, generators):
    used = []
    for rng in generators * 2:
        size = rng.randint(4, {"numbers": 9, "units": 5}.get(kind, 4))
        matrix = Matrix(size, size, [rng.choice(ENTRIES[kind]) for _ in range(size**2)])
        used.append(agree(matrix.det, matrix))
        agree(partial(matrix.det, method="domain-ge"), matrix)
    assert any(used) or kind == "beyond the library"


LEAVES = {
    "symbols": [x, y, z, S.One],
    "assumptions": [Symbol("p", positive=True), Symbol("n", integer=True), Dummy("d"), s, S.One],
    "atoms": [x, y, sin(x), sqrt(2), I, S.One],
}


@pytest.mark.parametrize("kind", LEAVES)
def test_expressions(kind, generators):
    used = []
    for rng in generators * 2:
        f = rational_function(rng, LEAVES[kind], 2)
        above, below = (side.expand() for side in f.as_numer_denom())
        for g in f, above, above * x**2 / 6, above / below:
            for work in sympy.factor, sympy.cancel, sympy.together, sympy.sqf, sympy.expand:
                used.append(agree(partial(work, g), f"{work.__name__} of {g}"))
        for work in sympy.gcd, sympy.cofactors, sympy.lcm:
            agree(partial(work, above, below), f"{work.__name__} of {above} and {below}")
    assert any(used)


def test_keywords(generators):
    for rng in generators:
        f = (dense(rng, ZZ, [x, y], 3, 1, 9) * dense(rng, ZZ, [x, y], 3, 1, 9)).as_expr() + 0 * x
        for gens, keywords in [
            ([y], {}),
            ([z, y, x], {}),
            ([], {"gaussian": True}),
            ([], {"extension": sqrt(2)}),
            ([], {"modulus": 5}),
            ([], {"domain": "QQ[y]"}),
            ([], {"wrt": y}),
        ]:
            for work in sympy.factor, sympy.factor_list, sympy.cancel, Poly:
                agree(
                    partial(work, f, *gens, **keywords), f"{work.__name__} of {f} {gens} {keywords}"
                )


def test_what_is_built_on_them(generators):
    for rng in generators:
        a, b, c = (x - y**3 - dense(rng, ZZ, [y], 2, 2, 5).as_expr() for _ in "abc")
        f = (a * b).expand() / (a * c**2).expand() + 1 / b
        for work in [
            partial(sympy.simplify, f),
            partial(sympy.apart, f, x),
            partial(sympy.solve, (a * b * c).expand(), x),
            Matrix([[a, b, 1], [c, 1, 0], [0, y, a]]).inv,
        ]:
            assert agree(work, f"{work} of {f}")


def test_unevaluated_and_unusual_expressions():
    large = ((x + y + z + 1) ** 3).expand()
    zero, noncommuting = Symbol("n", zero=True), Symbol("A", commutative=False)
    for f in [
        sympy.Pow(2, -1, evaluate=False),
        sympy.Mul(2, x + 1, evaluate=False),
        sympy.Add(*large.args, x, evaluate=False),
        (zero**2 - 1) / (zero + 1),
        large * noncommuting,
        large * sin(large),
        x / large**2,
    ]:
        for work in sympy.cancel, sympy.together, sympy.expand, Poly:
            agree(partial(work, f), f"{work.__name__} of {f}")
