"""Rational functions with atoms: stand-ins for SymPy's `factor` and `cancel`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, NamedTuple, overload

from . import _abi as abi
from ._abi import lib
from ._call import Call, FieldOptions, SymPyOptions
from ._factorization import solve
from ._forms import NativeForm, add_patterns, is_sympy, refuse_sympy_keywords

if TYPE_CHECKING:
    from typing_extensions import Unpack

Syntax = Literal["plain", "maple", "wolfram", "python", "latex"]


@overload
def factor(f: str, /, *, syntax: Syntax = ..., **options: Unpack[FieldOptions]) -> str: ...
@overload
def factor(f: Any, /, *gens: Any, **options: Unpack[SymPyOptions]) -> Any: ...
def factor(f: Any, /, *gens: Any, syntax: Syntax = "plain", **options: Any) -> Any:
    """`f` in lowest terms, as a product of powers of irreducible factors.

    A SymPy expression gives what `sympy.factor` does, up to signs, also with `gens`, `deep` and
    `domain`. Equations, matrices, lists and tuples are done part by part. Text gives text, in
    `syntax`.
    """
    return _Task("factor", syntax, gens, options).solve(f, Call(options, SymPyOptions))


@overload
def cancel(f: str, /, *, syntax: Syntax = ..., **options: Unpack[FieldOptions]) -> str: ...
@overload
def cancel(f: Any, /, *gens: Any, **options: Unpack[SymPyOptions]) -> Any: ...
def cancel(f: Any, /, *gens: Any, syntax: Syntax = "plain", **options: Any) -> Any:
    """Like `factor`, with the numerator and the denominator expanded, as by `sympy.cancel`.

    With `polys`, a pair is a numerator and a denominator, and gives SymPy's `(1, P, Q)`.
    """
    call = Call(options, SymPyOptions)
    if "polys" in options and isinstance(f, tuple) and len(f) == 2 and any(map(is_sympy, f)):
        from ._sympy_keywords import Keywords

        return Keywords(gens, options).cancel_pair(*f, call)
    return _Task("cancel", syntax, gens, options).solve(f, call)


class _Task(NamedTuple):
    goal: str
    syntax: Syntax
    gens: tuple[Any, ...]
    options: Any

    def solve(self, f: Any, call: Call) -> Any:
        if isinstance(f, str):
            refuse_sympy_keywords(self.gens, self.options)
            return _solve_text(f, self.goal, self.syntax, call)
        if isinstance(f, list | tuple):
            return type(f)(self.solve(part, call.for_part()) for part in f)
        if hasattr(f, "applyfunc") and getattr(f, "is_Matrix", False):
            return f.applyfunc(lambda entry: self.solve(entry, call.for_part()))
        if not is_sympy(f) and not hasattr(f, "denominator"):
            raise TypeError(f"expected text or a SymPy expression, not {type(f).__name__}")
        from ._sympy_keywords import Keywords

        return Keywords(self.gens, self.options).solve(f, self.goal, call)


def _solve_text(text: str, goal: str, syntax: Syntax, call: Call) -> str:
    code = abi.constant(syntax, abi.SYNTAXES, "syntax")
    form = NativeForm(call)
    add_patterns(form, call)
    result = solve(form.read_expression(text, call), goal, call)
    return abi.receive_text(lib.vf_factored_to_string, result, code)
