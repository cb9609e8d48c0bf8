"""Pickles, and their use by Dask."""

import copy
import pickle
from fractions import Fraction

import pytest
import sympy

import varifact
from varifact import Polynomial

x, y = sympy.symbols("x y")


def stored_values():
    """What `format1.pickle` holds."""
    return [
        Polynomial("0"),
        Polynomial("-2^70*α^3*x[1] + x[1]/3 + 0*unused"),
        (Fraction(1, 2), [(Polynomial("x + y"), 2)]),
    ]


@pytest.mark.parametrize("protocol", range(2, pickle.HIGHEST_PROTOCOL + 1))
def test_round_trip(protocol):
    results = [
        varifact.factor_over(p, over)
        for p in ("x^4 - 2*y^4", x**4 - 2 * y**4)
        for over in ("real", "complex", "algebraic")
    ]
    values = [*stored_values(), Polynomial("7^6000*x"), varifact.factor_list("x^2"), *results]
    assert pickle.loads(pickle.dumps(values, protocol)) == values == copy.deepcopy(values)


def test_format_1_stays_readable(root):
    """That file must never be written again."""
    stored = (root / "bindings/python/tests/format1.pickle").read_bytes()
    *values, split, error = pickle.loads(stored)
    assert values == stored_values()
    assert values[1].variables == ("unused", "x[1]", "α")
    assert (split.factor, split.multiplicity) == (Polynomial("x - a*y"), 3)
    assert (split.divides, str(split)) == (Polynomial("x^2 - 2*y^2"), "x - a*y")
    assert (split.generator, split.minimal_polynomial) == ("a", Polynomial("a^2 - 2"))
    assert (type(error), str(error), error.line, error.column) == (varifact.ParseError, "no", 2, 3)


def test_the_format_is_as_documented():
    def little(width, *numbers):
        return b"".join(number.to_bytes(width, "little", signed=True) for number in numbers)

    arrays = little(4, 2, 0, 0, 1), little(8, -2, 1), little(8, 1, 1), little(8, 5, 1, 1, 1, 3)
    assert Polynomial("-(2^64 + 5)*x^2 + y/3").__getstate__() == (1, ("x", "y"), *arrays)
    assert Polynomial("7").__getstate__() == (1, (), b"", little(8, 1), b"", little(8, 7))
    assert varifact.factor_list("x").__getstate__() == (1, True)


def test_other_states_are_refused():
    state = Polynomial("x/2 + y").__getstate__()
    with pytest.raises(pickle.UnpicklingError, match="format 2"):
        Polynomial("0").__setstate__((2, *state[1:]))
    for cut in range(2, len(state)):
        with pytest.raises(varifact.InputError):
            Polynomial("0").__setstate__((*state[:cut], state[cut][:-8], *state[cut + 1 :]))


@pytest.mark.parametrize("name", [name for name in varifact.__all__ if name.endswith("Error")])
def test_exceptions(name):
    loaded = pickle.loads(pickle.dumps(getattr(varifact, name)("cause")))
    assert (type(loaded), str(loaded)) == (getattr(varifact, name), "cause")


def test_dask_example(root, python, tmp_path):
    batch = tmp_path / "batch.txt"
    batch.write_text("(x + y)^2/2\nx + * y\n6\n")
    ended = python(root / "examples/dask_batch.py", batch)
    first, second, third = ended.stdout.splitlines()
    assert (ended.returncode, first, third) == (1, "1: 1/2*(x + y)^2", "3: 6")
    assert second.startswith("2: ParseError: line 1, column 5")
