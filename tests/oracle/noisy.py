"""Seeded products with noise, and FLINT's exact check of the command's answer to them.

A complex number is a polynomial in the last variable, `I`.
"""

import itertools
import json
import math
import re
import subprocess
from dataclasses import dataclass, field
from decimal import Context
from fractions import Fraction

from flint import fmpq, fmpq_mpoly_ctx
from shapes import COMMAND

RING = fmpq_mpoly_ctx.get([*"abcdefgh", "I"], "lex")
*X, I = RING.gens()  # noqa: E741
ONE = RING.constant(1)


@dataclass
class Case:
    """`planted` has the multiplicities of a product that lies within the tolerance."""

    sides: list
    tolerance: float
    planted: list
    flags: list = field(default_factory=list)
    most_terms: float = math.inf
    exact: list | None = None
    common_degree: int = 0


def number(rng, is_complex=False):
    def part():
        return fmpq(rng.choice((-1, 1)) * rng.randrange(2**58, 2**60), 2**60)

    return part() + I * part() if is_complex else ONE * part()


def monomials(variables, degree):
    choices = itertools.combinations_with_replacement([ONE, *variables], degree)
    return [math.prod(choice, start=ONE) for choice in choices]


def on_monomials(rng, terms, is_complex=False):
    return sum(number(rng, is_complex) * term for term in terms)


def dense(rng, variables, degree, is_complex=False):
    return on_monomials(rng, monomials(variables, degree), is_complex)


def sparse(rng, variables, terms, degree, is_complex=False):
    chosen = {}
    for _ in range(terms):
        term = math.prod(rng.choices(variables, k=rng.randint(1, degree)))
        chosen[str(term)] = term
    return on_monomials(rng, [ONE, *chosen.values()], is_complex)


def product(powers):
    result = ONE
    for factor, power in powers:
        for _ in range(power):
            result = result * factor % (I * I + 1)
    return result


def squares(poly):
    return sum((c * c for c in poly.coeffs()), fmpq(0))


def norm_ratio(above, below):
    ratio = squares(above) / squares(below)
    context = Context(prec=20)
    return float(context.sqrt(context.divide(int(ratio.p), int(ratio.q))))


def degree(poly):
    return max((sum(monomial[:-1]) for monomial in poly.monoms()), default=0)


def rounded(poly, digits):
    context = Context(prec=digits)

    def decimal(c):
        return fmpq(*context.divide(int(c.p), int(c.q)).as_integer_ratio())

    return RING.from_dict({monomial: decimal(c) for monomial, c in poly.terms()})


def perturbed(rng, poly, noise, terms=None):
    """The noise has this relative norm, and lies on `terms` or else on those of the polynomial."""
    terms = terms or [RING.term(1, monomial) for monomial in poly.monoms()]
    error = on_monomials(rng, terms)
    scale = fmpq(*(noise / norm_ratio(error, poly)).as_integer_ratio())
    return rounded(poly + scale * error, 6 - int(math.log10(noise)))


def spoilt(rng, poly, most_noise=4):
    """The polynomial with noise or with rounded coefficients, and a tolerance that covers that."""
    digits = rng.choice([*range(most_noise, 17), 15, 16, 25, 60])
    if rng.random() < 0.5:
        return rounded(poly, digits + 1), 10.0**-digits
    return perturbed(rng, poly, 10.0**-digits), rng.choice((1.5, 3, 30)) * 10.0**-digits


def value(text):
    """The value of printed text, as a numerator and a denominator."""

    def exact(match):
        return f"N({Fraction(match[0]).numerator}, {Fraction(match[0]).denominator})"

    source = re.sub(r"(?<![\w^.])\d+\.?\d*(?:e[-+]?\d+)?", exact, text).replace("^", "**")
    names = {name: Quotient(gen) for name, gen in zip(RING.names(), RING.gens(), strict=True)}
    result = eval(source, {"N": lambda p, q: Quotient(ONE * fmpq(p, q)), **names})
    return result.above, result.below


class Quotient:
    def __init__(self, above, below=ONE):
        self.above, self.below = above % (I * I + 1), below % (I * I + 1)
        if self.below.is_constant():
            self.above, self.below = self.above / self.below, ONE

    def __add__(self, other):
        above = self.above * other.below + other.above * self.below
        return Quotient(above, self.below * other.below)

    def __neg__(self):
        return Quotient(-self.above, self.below)

    def __sub__(self, other):
        return self + -other

    def __mul__(self, other):
        return Quotient(self.above * other.above, self.below * other.below)

    def __truediv__(self, other):
        return self * Quotient(other.below, other.above)

    def __pow__(self, power):
        return Quotient(product([(self.above, power)]), product([(self.below, power)]))


def polynomial(text):
    above, below = value(text)
    assert below == ONE, text
    return above


def run(case, *flags):
    texts = [f"({side})" for side in case.sides]
    source = (";\n" if "--gcd" in case.flags else "/").join(texts)
    command = [
        COMMAND,
        "--tolerance",
        repr(case.tolerance),
        "--timeout",
        "120",
        *case.flags,
        *flags,
    ]
    if any(side.degrees()[-1] > 0 for side in case.sides):
        command += ["--extension", "I"]
    done = subprocess.run(command, input=source, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert "is not proved" in done.stderr
    return done.stdout


def best_multiple(poly, target):
    """The multiple of `poly` that is nearest to `target`."""

    def inner(a, b):
        return (squares(a + b) - squares(a) - squares(b)) / 2

    turned = poly * I % (I * I + 1)
    return (poly * inner(poly, target) + turned * inner(turned, target)) / squares(poly)


def check(case):
    """Raises unless the printed product is as near as it says. Returns what it falls short of."""
    answer = json.loads(run(case, "--json"))
    powers = [(polynomial(own["factor"]), own["multiplicity"]) for own in answer["factors"]]
    cancelled = [(polynomial(c["factor"]), c["multiplicity"]) for c in answer.get("cancelled", [])]
    above = polynomial(answer["unit"]) * product((f, m) for f, m in powers if m > 0) % (I * I + 1)
    below = product((f, -m) for f, m in powers if m < 0)
    printed = value(run(case))
    assert (printed[0] * below - printed[1] * above) % (I * I + 1) == 0
    if "--gcd" in case.flags:
        common, near = (
            above,
            [product([(above, 1), (polynomial(c["factor"]), 1)]) for c in answer["cofactors"]],
        )
    elif len(case.sides) == 2:
        common = product(cancelled)
        near = [product([(side, 1), (common, 1)]) for side in (above, below)]
        near = [best_multiple(*pair) for pair in zip(near, case.sides, strict=True)]
        # The two sides may be scaled alike, but not each by itself.
        ratio = product([(near[0], 1), (below, 1)]), product([(near[1], 1), (above, 1)])
        assert norm_ratio(ratio[0] - ratio[1], ratio[0]) <= 4 * case.tolerance
    else:
        common, near = ONE, [above]
    for side, own in zip(case.sides, near, strict=True):
        assert norm_ratio(own - side, side) <= answer["distance"] <= case.tolerance
        assert degree(own) <= degree(side)
    assert all(degree(factor) > 0 for factor, _ in powers)
    assert "complex" in case.flags or all(factor.degrees()[-1] == 0 for factor, _ in powers)
    return shortfall(case, powers, common)


def shortfall(case, powers, common):
    found = sorted(abs(power) for _, power in powers)
    if degree(common) != case.common_degree:
        return None if degree(common) > case.common_degree else f"common degree {degree(common)}"
    if "--square-free" in case.flags:
        found = [abs(power) for factor, power in powers for _ in range(degree(factor))]
    scores = [[sum(m**k for m in own) for k in (1, 2)] for own in (found, case.planted)]
    if scores[0] < scores[1]:
        return f"multiplicities {found} for {sorted(case.planted)}"
    if scores[0] == scores[1] and sum(len(factor) for factor, _ in powers) > case.most_terms:
        return "terms that were not planted"
    if case.exact and sorted(str(factor) for factor, _ in powers) != sorted(map(str, case.exact)):
        return "other fractions"
    return None
