"""Polynomials with radicals, each of which the library holds as a variable named by its text."""

from __future__ import annotations

import re
from ctypes import byref, c_int64

from . import _abi as abi
from ._abi import Handle, lib
from ._arrays import variable_names
from ._call import Call

_RADICAL = re.compile(r"(sqrt\(|[-+*/^() 0-9])+")
_ROOT_SIGN = re.compile(r"(?i)sqrt|√|(\^|\*\*)\s*[({]")


def may_have_radicals(text: str) -> bool:
    return bool(_ROOT_SIGN.search(text))


def is_plain_name(name: str) -> bool:
    return "(" not in name and "^" not in name


def receive_signed_power(factored: Handle, index: int) -> tuple[Handle, int]:
    factor, multiplicity = abi.POLY(), c_int64()
    lib.vf_factored_get(factored, 0, index, factor, byref(multiplicity))
    return factor, multiplicity.value


def expand(expression: Handle, call: Call) -> tuple[Handle, str] | None:
    """Its value and its warnings; None unless it is one polynomial."""
    # A polynomial has no way to say that it is not proved.
    lib.vf_options_set_prove(call.options, True)
    result = call.run(abi.FACTORED, lib.vf_expr_factor, expression, abi.GOALS["cancel"])
    if lib.vf_factored_entries(result) != 1:
        return None
    poly = abi.receive(abi.POLY, lib.vf_factored_unit, result, 0)
    for index in range(lib.vf_factored_len(result, 0)):
        side, multiplicity = receive_signed_power(result, index)
        if multiplicity < 0:
            return None
        poly = call.run(abi.POLY, lib.vf_poly_mul, poly, side)
    return poly, abi.receive_text(lib.vf_factored_warnings, result)


def has_only_radicals(poly: Handle) -> bool:
    """Whether it has atoms, and all of them are radicals."""
    atoms = [name for name in variable_names(poly) if not is_plain_name(name)]
    return bool(atoms) and all(map(_RADICAL.fullmatch, atoms))
