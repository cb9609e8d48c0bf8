"""Generators and SymPy's keywords, against SymPy's own functions."""

from random import Random

import pytest
import sympy
from sympy import GF, Function, Poly, exp, sin, sqrt

import varifact

x, y, z = sympy.symbols("x y z")
SEEDS = range(40)


def random_polynomial(rng, gens=(x, y, z)):
    terms = [rng.randint(-3, 3) * sympy.prod(rng.choices([*gens, 1], k=2)) for _ in range(2)]
    return sympy.Add(gens[0] ** 3, rng.randint(1, 3), *terms)


def shape(product):
    """The factors with their exponents, up to a rational number."""
    powers = [part.as_base_exp() for part in sympy.Mul.make_args(product)]
    primitive = [(base.as_content_primitive()[1], k) for base, k in powers if not base.is_Rational]
    return {(frozenset([base, -base]), k) for base, k in primitive}


@pytest.mark.parametrize("seed", SEEDS)
def test_generators(seed):
    rng = Random(seed)
    gens = rng.choice([[x], [z, x], [y, z, x], [[x, y]]])
    a, b, c = (random_polynomial(rng) for _ in "abc")
    f = (a * b * (y**2 - 1)).expand()
    ours, theirs = varifact.factor(f, *gens), sympy.factor(f, *gens)
    assert ours.expand() == f and shape(ours) == shape(theirs.func(*map(expanded, theirs.args)))
    g = (a * c * (y + 1)).expand()
    assert varifact.cancel(f / g, *gens) == sympy.cancel(f / g, *gens)
    assert varifact.gcd(f, g, *gens) == sympy.gcd(f, g, *gens)
    assert varifact.cancel((f, g), *gens, polys=False) == sympy.cancel((f, g), *gens, polys=False)


def expanded(power):
    return power.base.expand() ** power.exp if power.is_Pow else power.expand()


@pytest.mark.parametrize("seed", SEEDS)
def test_gcd_over_domains(seed):
    rng = Random(seed)
    domain = rng.choice(["ZZ", "QQ", "GF(7)", "QQ_I", "ZZ[y]", "ZZ(y)", "QQ<sqrt(2)>"])
    a, b, c = (random_polynomial(rng, (x, y)) for _ in "abc")
    f, g, polys = (2 * a * b).expand(), (6 * a * c).expand(), rng.choice([True, False])
    ours, theirs = (gcd(f, g, domain=domain, polys=polys) for gcd in (varifact.gcd, sympy.gcd))
    assert ours == theirs and ours.is_Poly == polys


def test_domains():
    for f, domain in [
        (x**4 + 1, GF(5)),
        (x**2 - 2 * y**2, "QQ<sqrt(2)>"),
        (x**2 + y**2, "QQ_I"),
        (x**2 / 4 - 1, "QQ"),
        (((x**2 - y**2) * (y**2 - 1)).expand(), "ZZ[y]"),
    ]:
        assert varifact.factor(f, domain=domain) == sympy.factor(f, domain=domain)
    assert varifact.cancel((x**2 + 1) / (x + 2), domain=GF(5)) == x - 2


def test_coefficients_stay_as_they_are_given():
    f = (y + 1) ** 50 * (y**2 - 1) * (x**2 - 1)
    assert varifact.factor(f, x) == sympy.factor(f, x)


def test_a_power_as_generator():
    assert varifact.factor(exp(2 * x) - 1, exp(x)) == (exp(x) - 1) * (exp(x) + 1)


def test_polys():
    f, g = 2 * x**2 - 2 * y**2, 4 * x**2 + 4 * x * y
    for pair in (f, g), (Poly(f), Poly(g)), (Poly(f, x), Poly(g, x)):
        assert varifact.cancel(pair, polys=True) == sympy.cancel(pair, polys=True)
        assert varifact.gcd(*pair, polys=False) == sympy.gcd(*pair, polys=False)
    assert varifact.cancel((f, g)) == (f, g)
    assert varifact.cancel(f / g, polys=True) == sympy.cancel(f / g, polys=True)
    assert varifact.gcd(sympy.Integer(4), 6, polys=True) == 2


def test_deep():
    square, h = x**2 + 2 * x + 1, Function("h")
    for f in [
        2**square,
        sin(square) * x + sin(square),
        sympy.log(x**2 - x) * (y**2 - 1),
        sqrt(x * y + x) + 1,
        h(sin(2 * x + 2), y**2 - z**2) ** 2 - 1,
        sympy.Eq(sin(square), x * y + y),
        (x + 1) ** 5 + sin(square),
    ]:
        assert varifact.factor(f, deep=True) == sympy.factor(f, deep=True)
    assert varifact.cancel(sin(square / (x + 1)), deep=True) == sin(x + 1)


@pytest.mark.parametrize(
    ("error", "cause", "call"),
    [
        (TypeError, "generators", lambda: varifact.factor("x^2", x)),
        (TypeError, "deep", lambda: varifact.cancel("x^2", deep=True)),
        (TypeError, "polys", lambda: varifact.gcd("x^2", "x", polys=True)),
        (varifact.InputError, "RR", lambda: varifact.factor(x, domain="RR")),
        (varifact.InputError, "domain", lambda: varifact.factor(x, domain="PP")),
        (varifact.InputError, "duplicated", lambda: varifact.gcd(x, x, x, x)),
        (varifact.InputError, "moduli", lambda: varifact.factor(x, domain=GF(3), modulus=5)),
        (varifact.InputError, "zero", lambda: varifact.cancel((x, 0), polys=True)),
    ],
)
def test_refusals(error, cause, call):
    with pytest.raises(error, match=cause):
        call()
