"""Two threads against one on a table of many inputs, for the command and for its lists."""

import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random

from .generators import dense, product, sparse
from .library import RELEASE
from .measure import Settings, header, milliseconds, require, row, speed_up

COMMAND = RELEASE / "varifact"


def table(count: int, variables: int, degree: int, terms: int, rng: Random) -> list[str]:
    """Expanded products of two factors."""
    return [str(product(sparse(rng, variables, degree, terms) for _ in "fg")) for _ in range(count)]


TABLES: dict[str, Callable[[Random], list[str]]] = {
    "20,000 of up to 9 terms": partial(table, 20_000, 2, 2, 3),
    "3,000 of up to 100 terms": partial(table, 3_000, 4, 5, 10),
    "100 of up to 10,000 terms": partial(table, 100, 6, 12, 100),
    "300 of 6 dense cubics": lambda rng: [
        str(product(dense(rng, 3, 3) for _ in range(6))) for _ in range(300)
    ],
}
LAYOUTS: dict[str, tuple[Callable[[list[str]], str], list[str]]] = {
    "lines": ("\n".join, ["--lines"]),
    "assignments": (lambda entries: "".join(f"c{n} = {e};\n" for n, e in enumerate(entries)), []),
    "one list": (lambda entries: f"[{', '.join(entries)}]", []),
}


def _timed(file: Path, flags: list[str], threads: int) -> tuple[float, bytes]:
    """The output goes to a file, so that no reader competes for the cores."""
    result, start = file.with_suffix(".out"), time.perf_counter()
    with result.open("wb") as out:
        command = [str(COMMAND), *flags, f"--threads={threads}", f"--file={file}"]
        subprocess.run(command, stdout=out, check=True)
    return time.perf_counter() - start, result.read_bytes()


def two_against_one(settings: Settings) -> None:
    header("Polynomials", "As", "1 thread, ms", "2 threads, ms", "Gain")
    for name, entries in settings.inputs(TABLES):
        for layout, (text_of, flags) in LAYOUTS.items():
            with tempfile.TemporaryDirectory() as folder:
                file = Path(folder, "table.txt")
                file.write_text(text_of(entries))
                runs = [
                    [_timed(file, flags, count) for count in (1, 2)] for _ in range(settings.runs)
                ]
            require(len({out for run in runs for _, out in run}) == 1, "the outputs are the same")
            one, two = (
                statistics.median(s for s, _ in column) for column in zip(*runs, strict=True)
            )
            row(name, layout, milliseconds(one), milliseconds(two), speed_up(one, two))
