"""Many small calls over one ground field, which share its options and its tables."""

from __future__ import annotations

from typing import Any

from . import _abi as abi
from ._abi import Handle, lib
from ._call import BRIEF, Call
from ._errors import TimeLimitError


class Session:
    """Any number of threads may use it, since its options never change."""

    def __init__(self, modulus: int, extension: str | None) -> None:
        """Raises `InputError` if these name no field."""
        self._modulus, self._extension = modulus, extension
        call = self._new_call()
        # The first computation checks the field and makes its tables, however long that takes.
        one = call.run(abi.POLY, lib.vf_poly_parse_with, b"1")
        call.run(abi.POLY, lib.vf_poly_gcd, one, one)
        lib.vf_options_set_time_limit(call.options, BRIEF)
        self._brief = call.options

    def run(self, kind: Any, function: Any, *arguments: Any) -> Handle:
        try:
            return abi.receive(kind, function, *arguments, self._brief)
        except TimeLimitError:
            pass
        call = self._new_call()
        call.may_be_brief = False
        return call.run(kind, function, *arguments)

    def _new_call(self) -> Call:
        call = Call({})
        lib.vf_options_set_prove(call.options, True)
        if self._modulus:
            call.set_modulus(self._modulus)
        if self._extension:
            call.extend(self._extension)
        return call
