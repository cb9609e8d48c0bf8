"""Factoring over C in one variable, beside FLINT's enclosures of the complex roots."""

import time
from collections.abc import Callable
from functools import partial
from random import Random

from flint import fmpz_poly

from . import compare, library, splitting
from . import generators as make
from .measure import Settings

X = fmpz_poly([0, 1])

CASES: dict[str, Callable[[Random], fmpz_poly]] = {
    "x^720 - 1": lambda _: X**720 - 1,
    "x^719 - 1": lambda _: X**719 - 1,
    "x^300 - x - 1": lambda _: X**300 - X - 1,
    "dense, degree 200": lambda rng: fmpz_poly([make.coefficient(rng, 99) for _ in range(201)]),
    "Chebyshev, degree 64": lambda _: fmpz_poly.chebyshev_t(64),
    "Swinnerton-Dyer, degree 32": lambda _: fmpz_poly.swinnerton_dyer(5),
}


def _time_varifact(settings: Settings, poly: fmpz_poly) -> float:
    handle = library.load(make.in_one_variable(poly, make.ring(1)))
    call = partial(library.factor_over, handle, "complex", library.Options(settings.method))
    splitting.check_roots(poly, call().to_json())
    return settings.median(lambda: call().seconds)


def _time_flint(poly: fmpz_poly) -> float:
    start = time.perf_counter()
    poly.complex_roots()
    return time.perf_counter() - start


def beside_flint(settings: Settings) -> None:
    def timing(name: str, poly: fmpz_poly) -> compare.Timing:
        theirs = settings.median(partial(_time_flint, poly))
        ours = settings.apart(name, partial(_time_varifact, settings, poly))
        return name, sum(c != 0 for c in poly.coeffs()), ours, theirs

    compare.table(timing(name, poly) for name, poly in settings.inputs(CASES))
