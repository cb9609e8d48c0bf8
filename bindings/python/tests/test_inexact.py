"""Factoring within a tolerance, with the host's own floats."""

import pickle
from fractions import Fraction

import numpy
import pytest
import sympy
from sympy import Float, I, Poly, Rational, sin
from sympy.abc import x, y

import varifact
from varifact import Polynomial, factor_over, factor_within


def distance(near, given):
    """Exact, from the Floats that the user gets."""

    def exact(value):
        return value.xreplace({f: Rational(f) for f in value.atoms(Float)})

    def norm(value):
        return sympy.sqrt(sum(abs(c) ** 2 for c in Poly(value, x, y).coeffs()))

    product = exact(near.unit) * sympy.Mul(*(exact(f) ** m for f, m in near.factors))
    return norm(sympy.expand(product - exact(given))) / norm(exact(given))


@pytest.mark.parametrize(("digits", "tolerance"), [(8, 1e-6), (15, 1e-13), (60, 1e-55)])
def test_the_distance_holds_for_the_floats_that_come_back(digits, tolerance):
    given = sympy.expand((x + sympy.pi * y - 1) ** 2 * (x * y + sympy.E)).evalf(digits)
    for form in given, Poly(given):
        near = factor_within(form, tolerance)
        assert [power for _, power in near.factors] == [2, 1]
        assert distance(near, given) <= near.distance <= tolerance
        assert "not proved" in near.note


def test_complex_coefficients_and_atoms():
    given = sympy.expand((x + 0.3 * I * y + 1) * (x - y + 2.5 - I))
    near = factor_within(given, 1e-12, "complex")
    assert len(near.factors) == 2 and distance(near, given) <= near.distance
    near = factor_within(sin(0.1 * x) ** 2 - 0.25, 1e-9, max_denominator=9)
    assert near.factors == [(sin(0.1 * x) - Rational(1, 2), 1), (sin(0.1 * x) + Rational(1, 2), 1)]


def test_text_and_terms():
    near = factor_within("x^2 + 0.619047619*x*y + 0.0952380952*y^2", 1e-8, max_denominator=99)
    assert str(near) == "(x + 2/7*y)*(x + 1/3*y)" and near.unit == Polynomial("1")
    assert pickle.loads(pickle.dumps(near)) == near
    coefficients = numpy.poly([0.1, 0.1, 0.1, 2j])
    terms = {(4 - place,): c for place, c in enumerate(coefficients)}
    near = factor_within(terms, 1e-14, "complex", variables=["s"], max_denominator=10)
    assert str(near) == "(s - 1/10)^3*(s - 2*I)"
    near = factor_within({(1,): numpy.float32(0.5), (0,): Fraction(1, 4)}, 0.01, variables=["t"])
    assert str(near) == "0.5*(t + 0.5)" and near.distance == 0


def test_quotients_and_common_divisors():
    above, below = x**2 - 0.11111, x**2 + 0.66667 * x + 0.11111
    third = Rational(1, 3)
    for goal in "factor", "cancel", "square_free":
        near = factor_within(above / below, 1e-4, goal=goal, max_denominator=9)
        assert near.factors == [(x - third, 1), (x + third, -1)]
    near = factor_within([above, below], 1e-4, goal="gcd", max_denominator=9)
    assert near.factors == [(x + third, 1)]
    near = factor_within(["x^2 - 1.0001", Polynomial("x + 1")], 1e-3, goal="gcd", max_denominator=2)
    assert str(near) == "x + 1"


def test_exact_zeros_and_poles():
    for form in x / (2 * x**2 - 4), "x/(2*x^2 - 4)":
        unit, factors = factor_over(form, "real", digits=3)
        assert unit == Fraction(1, 2)
        assert [(str(f), f.multiplicity) for f in factors] == [
            ("x", 1),
            ("x - 1.41", -1),
            ("x + 1.41", -1),
        ]


@pytest.mark.parametrize("tolerance", [0, 1, -1e-3, float("nan")])
def test_a_tolerance_out_of_range_is_refused(tolerance):
    with pytest.raises(varifact.InputError, match="tolerance"):
        factor_within("x", tolerance)


def test_other_refusals_and_limits():
    with pytest.raises(varifact.InputError, match="not real"):
        factor_within(x + 0.5 * I, 0.1)
    with pytest.raises(varifact.InputError, match="not finite"):
        factor_within({(1,): float("inf")}, 0.1, variables=["x"])
    with pytest.raises(varifact.TimeLimitError):
        factor_within("x^4000 + x + 1", 1e-9, time_limit=0.01)
