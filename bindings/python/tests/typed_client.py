"""For `mypy --strict`, which also fails if one of the errors that are ignored here goes away."""

from fractions import Fraction
from typing import Any

from typing_extensions import assert_type

import varifact
from varifact import Polynomial

options: varifact.Options = {"threads": 2, "time_limit": 1.5}
unit, factors = varifact.factor_list("x^2 - 1", **options)
assert_type(unit, Fraction | Any)
assert_type(factors, list[tuple[Polynomial, int]])
assert_type(varifact.gcd(factors[0][0], "x"), Polynomial)
assert_type(varifact.factor_over("x", "real", digits=5)[1][0].divides, Polynomial)
assert_type(varifact.recover_rational(0.5, 10), Fraction)
assert_type(varifact.factor_list("x", modulus=5, extension="a^2 + 2").proved, bool)
assert_type(varifact.factor("x", syntax="latex", modulus=5), str)
with varifact.accelerate_sympy() as acceleration:
    assert_type(acceleration.active, bool)

varifact.factor_many(["x"], thread=2)  # type: ignore[call-arg]
varifact.factor_over("x", "real", modulus=5)  # type: ignore[call-overload]
varifact.factor_list("x", method="guess")  # type: ignore[call-overload]
varifact.factor_list("x", thread=2)  # type: ignore[call-overload]
varifact.factor_list(1.5)  # type: ignore[call-overload]
