"""Checks and times varifact beside FLINT and Singular, and prints Markdown tables."""

import argparse
import sys
from collections.abc import Callable
from functools import partial

from . import (
    absolute,
    batches,
    cases,
    chart,
    compare,
    fields,
    fractions,
    gcds,
    inexact,
    matrices,
    probes,
    roots,
    threads,
    unexpanded,
)
from .library import METHODS
from .measure import Settings

SUITES: dict[str, Callable[[Settings], None]] = {
    **{name: partial(compare.beside_flint, suite) for name, suite in cases.BESIDE_FLINT.items()},
    "scale": compare.scale,
    "threads": threads.two_against_one,
    "batches": batches.two_against_one,
    "gcd": gcds.beside_flint,
    "fractions": fractions.beside_flint,
    "prime-fields": fields.beside_flint,
    "extensions": fields.beside_singular,
    "unexpanded": unexpanded.beside_flint,
    "unexpanded-large": unexpanded.large,
    "matrices": matrices.beside_flint,
    "crossover": compare.crossover,
    "parsing": probes.parsing,
    "stages": probes.stages,
    "stop": probes.stop,
    "absolute": absolute.beside_singular,
    "roots": roots.beside_flint,
    "inexact": inexact.survival,
    "chart": lambda _: chart.draw(),
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="benches/run", description=__doc__)
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help=f"{', '.join(SUITES)}; all by default")
    add("--seed", type=int, default=1, help="chooses the inputs")
    add("--runs", type=int, default=5, help="the most runs behind a median")
    add("--timeout", type=float, default=60, help="seconds for one program on one case")
    add("--singular-timeout", type=float, default=10, help="the same for Singular")
    add("--method", choices=METHODS, default="auto")
    add("--only", default="", metavar="TEXT", help="only the cases whose names hold this")
    arguments = vars(parser.parse_args())
    names = arguments.pop("suites") or list(SUITES)
    if unknown := set(names) - set(SUITES):
        parser.error(f"no such suite: {', '.join(sorted(unknown))}")
    settings = Settings(**arguments)
    for name in names:
        print(f"\n### {name}\n", flush=True)
        SUITES[name](settings)
    for fault in settings.faults:
        print(f"FAILED: {fault}", file=sys.stderr)
    return 1 if settings.faults else 0


if __name__ == "__main__":
    sys.exit(main())
