"""Factors, common factors and multiple roots of polynomials with inexact coefficients."""

from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence
from ctypes import byref, c_double
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

from . import _abi as abi
from ._abi import Handle, lib
from ._call import Call, Options
from ._errors import AmbiguityWarning, InputError
from ._forms import NativeForm, is_sympy
from ._polynomial import PICKLE_FORMAT, Polynomial, adopt, warn, without_format
from ._splitting import signed_powers

if TYPE_CHECKING:
    from typing_extensions import Unpack

Goal = Literal["factor", "cancel", "square_free", "gcd"]
_STORED_FIELDS = ("unit", "factors", "distance", "generator", "note", "_text")


@dataclass(frozen=True)
class NearProduct:
    """The result of `factor_within`. Its `str` is the whole product."""

    unit: Any
    factors: list[tuple[Any, int]]
    """With leading coefficient 1, and a negative multiplicity for a pole."""
    distance: float
    """A proved bound on the norm of the input less the product, over the norm of the input."""
    generator: Any
    """What stands in the unit and the factors for the imaginary unit."""
    note: str
    """What is not proved, and whether fractions were asked for in vain."""
    _text: str

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<NearProduct {self} within {self.distance:g}>"

    def __getstate__(self) -> tuple[Any, ...]:
        return PICKLE_FORMAT, *(getattr(self, name) for name in _STORED_FIELDS)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        vars(self).update(zip(_STORED_FIELDS, without_format(state), strict=True))


def factor_within(
    p: Any,
    tolerance: float,
    over: Literal["real", "complex"] = "real",
    /,
    *,
    goal: Goal = "factor",
    max_denominator: int | None = None,
    digits: int = 15,
    variables: Sequence[str] = (),
    **options: Unpack[Options],
) -> NearProduct:
    """The product with the most factors that is found within `tolerance` of `p`.

    `p` is text, a `Polynomial`, a SymPy expression or `Poly` with `Float`s, or a mapping from the
    exponents of `variables` to real or complex numbers. It may have a denominator. For the goal
    "gcd" it is a list of those. `max_denominator` asks for exact factors.
    """
    codes = abi.constant(goal, abi.GOALS, "goal"), abi.constant(over, abi.FIELDS, "over")
    call = Call(options)
    call.set_unsigned("digits", lib.vf_options_set_digits, digits)
    lib.vf_options_set_tolerance_text(call.options, repr(float(tolerance)).encode())
    if max_denominator is not None:
        bound = abi.integer_text(operator.index(max_denominator))
        lib.vf_options_set_max_denominator(call.options, bound.encode())
    operands = list(p) if isinstance(p, list | tuple) else [p]
    if any(map(is_sympy, operands)):
        from ._sympy_atoms import read_exactly

        expression, form = read_exactly(operands, call)
    else:
        expression, form = _read_natively(operands, variables, call), None
    splitting = call.run(abi.SPLITTING, lib.vf_expr_split, expression, *codes)
    near = _native_result(splitting)
    if form is None:
        return near
    from ._sympy_expressions import near_expression

    is_exact = max_denominator is not None and len(near.note.splitlines()) == 1

    def write(polynomial: Polynomial) -> Any:
        return near_expression(
            polynomial, form.generators, near.generator, None if is_exact else digits
        )

    import sympy

    unit, factors = write(near.unit), [(write(factor), power) for factor, power in near.factors]
    text = str(sympy.Mul(unit, *(factor**power for factor, power in factors)))
    return NearProduct(unit, factors, near.distance, sympy.I, near.note, text)


def _read_natively(operands: list[Any], variables: Sequence[str], call: Call) -> Handle:
    form = NativeForm(call)
    values = [_terms_text(p, variables) if isinstance(p, Mapping) else p for p in operands]
    if len(values) == 1:
        return form.read_expression(values[0], call)
    texts = (p if isinstance(p, str) else str(form.read(p, call)) for p in values)
    return form.read_expression(f"[{','.join(texts)}]", call)


def _terms_text(terms: Mapping[Sequence[int], Any], variables: Sequence[str]) -> str:
    """Each float goes as the fraction that it stands for."""

    def part(name: str) -> Polynomial:
        try:
            exact = {tuple(m): Fraction(*_ratio(getattr(c, name))) for m, c in terms.items()}
        except (ValueError, OverflowError):
            raise InputError("a coefficient is not finite") from None
        return Polynomial.from_terms(variables, exact)

    real, imaginary = part("real"), part("imag")
    return f"{real} + sqrt(-1)*({imaginary})" if imaginary.terms() else str(real)


def _ratio(number: Any) -> tuple[int, int]:
    if hasattr(number, "denominator"):
        return int(number.numerator), int(number.denominator)
    above, below = number.as_integer_ratio()
    return above, below


def _native_result(splitting: Handle) -> NearProduct:
    distance = c_double()
    lib.vf_splitting_distance(splitting, byref(distance))
    lines = abi.receive_text(lib.vf_splitting_warnings, splitting).splitlines()
    first_note = next(index for index, line in enumerate(lines) if "not proved" in line)
    warn(lines[:first_note], AmbiguityWarning)
    return NearProduct(
        adopt(abi.receive(abi.POLY, lib.vf_splitting_unit_poly, splitting)),
        signed_powers(splitting),
        distance.value,
        abi.receive_text(lib.vf_splitting_generator, splitting),
        "\n".join(lines[first_note:]),
        abi.receive_text(lib.vf_splitting_to_string, splitting, abi.SYNTAXES["plain"]),
    )
