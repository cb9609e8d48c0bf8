"""Takes the caller's polynomials in, and gives results back in the same form."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Protocol

from . import _abi as abi
from ._abi import Handle, lib
from ._call import SYMPY_KEYWORDS, Call
from ._polynomial import Polynomial, build, constant_value, is_rational, read

Native = Polynomial | str | int | Fraction


class SymPy(Protocol):
    """An expression or a `Poly`. SymPy is optional and has no type annotations."""

    @property
    def free_symbols(self) -> Any: ...


class Form(Protocol):
    """The ring of some inputs, as the caller writes its elements."""

    def read(self, value: Any, call: Call) -> Polynomial: ...

    def write(self, polynomial: Polynomial) -> Any: ...

    def write_unit(self, unit: Polynomial) -> Any: ...


class NativeForm:
    def __init__(self, call: Call) -> None:
        for extension in call.extensions:
            call.extend(_extension_text(extension))
        if call.main is not None:
            call.set_main(str(call.main))

    def read(self, value: Any, call: Call) -> Polynomial:
        if isinstance(value, Polynomial):
            return value
        if isinstance(value, str):
            return read(value, call)
        if isinstance(value, numbers.Rational):
            return build((), {(): value}, call)
        kind = type(value).__name__
        raise TypeError(f"expected text, a Polynomial, or a SymPy expression or Poly, not {kind}")

    def read_expression(self, value: Any, call: Call) -> Handle:
        if isinstance(value, str):
            return call.read(abi.EXPR, lib.vf_expr_parse, value)
        return abi.receive(abi.EXPR, lib.vf_expr_from_poly, self.read(value, call)._handle)

    def write(self, polynomial: Polynomial) -> Polynomial:
        return polynomial

    def write_unit(self, unit: Polynomial) -> Fraction | Polynomial:
        return constant_value(unit) if is_rational(unit) else unit


def _extension_text(extension: Any) -> str:
    if not is_sympy(extension):
        return str(extension)
    from ._sympy_numbers import text_in_own_names

    return text_in_own_names(extension)


def is_sympy(value: object) -> bool:
    """Does not import SymPy: whoever has one of its values has done so."""
    return isinstance(value, getattr(sys.modules.get("sympy"), "Basic", ()))


def refuse_sympy_keywords(gens: Sequence[Any], options: Any) -> None:
    if gens:
        raise TypeError("only SymPy input takes generators")
    if given := SYMPY_KEYWORDS.intersection(options):
        raise TypeError(f"only SymPy input takes {min(given)!r}")


def add_patterns(form: Form, call: Call) -> None:
    if isinstance(call.patterns, str):
        raise TypeError("patterns is a list of polynomials, not one")
    for pattern in call.patterns:
        lib.vf_options_add_pattern(call.options, form.read(pattern, call)._handle)
