"""A unit and powers of factors, and how they come from the library."""

from __future__ import annotations

from ctypes import byref, c_bool
from typing import Any, TypeVar

from . import _abi as abi
from ._abi import Handle, lib
from ._call import Call
from ._errors import AmbiguityWarning, UnprovedWarning
from ._forms import Form
from ._polynomial import PICKLE_FORMAT, Polynomial, adopt, receive_power, warn, without_format
from ._radicals import receive_signed_power

U = TypeVar("U")
P = TypeVar("P")


class Factorization(tuple[U, list[tuple[P, int]]]):
    """The tuple `(unit, [(factor, multiplicity), ...])`, which also says whether it is `proved`."""

    proved: bool = True
    """False if the input was never expanded, and the product is only checked at random points."""

    def __getstate__(self) -> tuple[Any, ...]:
        return PICKLE_FORMAT, self.proved

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        (self.proved,) = without_format(state)


Factors = Factorization[Any, Any]
LibraryFactors = Factorization[Polynomial, Polynomial]


def factorization(unit: U, powers: list[tuple[P, int]], proved: bool = True) -> Factorization[U, P]:
    result: Factorization[U, P] = Factorization((unit, powers))
    result.proved = proved
    return result


def in_form(result: LibraryFactors, form: Form) -> Factors:
    unit, powers = result
    written = [(form.write(factor), multiplicity) for factor, multiplicity in powers]
    return factorization(form.write_unit(unit), written, result.proved)


def unpack(factors: Handle) -> LibraryFactors:
    unit = adopt(abi.receive(abi.POLY, lib.vf_factors_unit_poly, factors))
    indices = range(lib.vf_factors_len(factors))
    return factorization(unit, [receive_power(lib.vf_factors_get, factors, i) for i in indices])


def solve(expression: Handle, goal: str, call: Call) -> Handle:
    """Also issues the result's warnings."""
    factored = call.run(abi.FACTORED, lib.vf_expr_factor, expression, abi.GOALS[goal])
    lines = abi.receive_text(lib.vf_factored_warnings, factored).splitlines()
    doubts = len(lines) if _is_proved(factored) else len(lines) - 1
    warn(lines[:doubts], AmbiguityWarning)
    warn(lines[doubts:], UnprovedWarning)
    return factored


def solve_one(expression: Handle, goal: str, call: Call) -> LibraryFactors:
    """For an expression with one value."""
    factored = solve(expression, goal, call)
    unit = adopt(abi.receive(abi.POLY, lib.vf_factored_unit, factored, 0))
    powers = [receive_signed_power(factored, i) for i in range(lib.vf_factored_len(factored, 0))]
    return factorization(unit, [(adopt(f), m) for f, m in powers], _is_proved(factored))


def _is_proved(factored: Handle) -> bool:
    proved = c_bool()
    lib.vf_factored_proved(factored, byref(proved))
    return proved.value
