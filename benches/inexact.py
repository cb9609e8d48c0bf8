"""How much noise each shape survives under a tolerance, and the time on rounded coefficients."""

import json
import re
import subprocess
import time
from collections.abc import Callable, Sequence
from decimal import Context
from fractions import Fraction
from math import prod
from random import Random

from flint import fmpq
from flint import fmpq_mpoly as Poly

from . import generators as make
from .library import RELEASE
from .measure import Settings, header, milliseconds, require, row

Powers = list[tuple[Poly, int]]
Shape = Callable[[Random], Powers]

TRIALS = 3
NOISE_EXPONENTS = (14, 12, 10, 8, 6, 5, 4, 3, 2, 1)
# Rounding to a double leaves a relative error of at most 1.2e-16.
DOUBLE_TOLERANCE = 1e-15


def with_real_coefficients(rng: Random, shape: Poly) -> Poly:
    """The same monomials, with coefficients of sizes from 1/4 to 1."""
    terms = {
        m: fmpq(rng.choice((-1, 1)) * rng.randrange(2**54, 2**56), 2**56) for m in shape.monoms()
    }
    return shape.context().from_dict(terms)


def dense(variables: int, degrees: Sequence[int], powers: Sequence[int] = ()) -> Shape:
    return lambda rng: [
        (with_real_coefficients(rng, make.dense(rng, variables, degree)), power)
        for degree, power in zip(degrees, powers or [1] * len(degrees), strict=True)
    ]


def sparse(variables: int, degree: int, terms: int, count: int) -> Shape:
    return lambda rng: [
        (with_real_coefficients(rng, make.sparse(rng, variables, degree, terms) + 1000), 1)
        for _ in range(count)
    ]


def multiple_roots(powers: Sequence[int]) -> Shape:
    """The roots are about 1, -1, 2, -2 and so on."""
    x = make.ring(1).gen(0)
    return lambda rng: [
        (x - (-1) ** i * (i // 2 + 1) + fmpq(rng.randint(-999, 999), 9973), power)
        for i, power in enumerate(powers)
    ]


SHAPES = {
    "degrees 2 and 3, 2 variables": dense(2, [2, 3]),
    "degrees 7 and 9, 2 variables": dense(2, [7, 9]),
    "twice degree 18, 2 variables": dense(2, [18, 18]),
    "5 quartics, 2 variables": dense(2, [4] * 5),
    "12 lines, 2 variables": dense(2, [1] * 12),
    "a quintic and the square of one, 2 variables": dense(2, [5, 5], [1, 2]),
    "2 quintics, 3 variables": dense(3, [5, 5]),
    "6 quadrics, 3 variables": dense(3, [2] * 6),
    "3 sparse factors of degree 6, 8 variables": sparse(8, 6, 10, 3),
    "2 sparse factors of degree 40, 4 variables": sparse(4, 40, 8, 2),
    "roots of multiplicities 2, 3 and 5": multiple_roots([2, 3, 5]),
    "roots of multiplicities 10, 20, 30 and 40": multiple_roots([10, 20, 30, 40]),
    "1: 15 quadrics, 4 variables": dense(4, [2] * 15),
    "2: 11 planes and 10 quadrics, 4 variables": dense(4, [1] * 11 + [2] * 10),
    "3: 32 planes, 4 variables": dense(4, [1] * 32),
    "4: 15 cubics, 3 variables": dense(3, [3] * 15),
    "5: 16 quadrics and 9 cubics, 3 variables": dense(3, [2] * 16 + [3] * 9),
}


def as_doubles(rng: Random, poly: Poly, noise: float) -> str:
    """Each coefficient is off by a share of up to `noise`."""
    term = poly.context().term
    return " + ".join(
        f"({int(c.p) / int(c.q) * (1 + noise * rng.uniform(-1, 1))!r})*{term(1, monomial)}"
        for monomial, c in poly.terms()
    )


def exactly(text: str, like: Poly) -> Poly:
    decimal = r"(?<![\w^.])\d+\.?\d*(?:e[-+]?\d+)?"
    return Poly(re.sub(decimal, lambda match: f"({Fraction(match[0])})", text), like.context())


def norm(poly: Poly) -> float:
    squares = sum((c * c for c in poly.coeffs()), fmpq(0))
    return float(Context().divide(int(squares.p), int(squares.q)).sqrt())


def recovers(settings: Settings, powers: Powers, rng: Random, noise: float) -> float | None:
    """The command's time if it finds the planted factors, or more."""
    planted = prod(
        (factor**power for factor, power in powers[1:]), start=powers[0][0] ** powers[0][1]
    )
    text, tolerance = as_doubles(rng, planted, noise), max(1.5 * noise, DOUBLE_TOLERANCE)
    command = [str(RELEASE / "varifact"), "--json", "--tolerance", repr(tolerance)]
    start = time.perf_counter()
    done = subprocess.run(
        [*command, "--timeout", str(settings.timeout)],
        input=text,
        capture_output=True,
        text=True,
        check=False,
    )
    seconds = time.perf_counter() - start
    if done.returncode == 3:
        return None
    answer = json.loads(done.stdout)
    found = [(exactly(own["factor"], planted), own["multiplicity"]) for own in answer["factors"]]
    if any(sum(m**k for _, m in found) < sum(m**k for _, m in powers) for k in (1, 2)):
        return None
    # FLINT's parser takes minutes on the largest inputs, and the tests check the distance too.
    if len(planted) < 5000:
        given = exactly(text, planted)
        near = prod((factor**m for factor, m in found), start=exactly(answer["unit"], planted))
        require(norm(near - given) <= answer["distance"] * norm(given), "the distance holds")
    return seconds


def survival(settings: Settings) -> None:
    header("Shape", "Doubles, ms", f"{TRIALS} of {TRIALS} up to", "Next level")
    for name, shape in SHAPES.items():
        if settings.only not in name:
            continue

        def trials(noise: float, name: str = name, shape: Shape = shape) -> list[float]:
            rngs = [Random(f"{settings.seed} {name} {trial}") for trial in range(TRIALS)]
            times = [recovers(settings, shape(rng), rng, noise) for rng in rngs]
            return sorted(seconds for seconds in times if seconds is not None)

        times = trials(0)
        if len(times) < TRIALS:
            row(
                name,
                milliseconds(times[0]) if times else "",
                "fails",
                f"doubles: {len(times)} of {TRIALS}",
            )
            continue
        survived, beyond = "doubles", ""
        for exponent in NOISE_EXPONENTS:
            if (count := len(trials(10.0**-exponent))) < TRIALS:
                beyond = f"1e-{exponent}: {count} of {TRIALS}"
                break
            survived = f"1e-{exponent}"
        row(name, milliseconds(times[TRIALS // 2]), survived, beyond)
