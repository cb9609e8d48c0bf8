"""Matrices and the caller's functions, which are factored without being expanded."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from . import _abi as abi
from ._abi import lib
from ._arrays import c_names
from ._call import Call, FieldOptions, unsigned
from ._errors import InputError
from ._factorization import Factors, in_form, solve_one
from ._forms import Form, NativeForm, SymPy, is_sympy

if TYPE_CHECKING:
    from typing_extensions import Unpack

Values = Callable[[int, list[tuple[int, ...]]], Iterable[int | None] | None]


def factor_determinant(matrix: Any, /, **options: Unpack[FieldOptions]) -> Factors:
    """Like `factor_list`, for the determinant of a SymPy matrix or of a list of rows.

    The entries may be rational functions, so a multiplicity may be negative.
    """
    return _factor_matrix(matrix, None, Call(options, FieldOptions))


def factor_charpoly(
    matrix: Any, variable: str | SymPy = "x", /, **options: Unpack[FieldOptions]
) -> Factors:
    """Like `factor_determinant`, for the characteristic polynomial `det(variable*I - matrix)`."""
    return _factor_matrix(matrix, variable, Call(options, FieldOptions))


def _factor_matrix(matrix: Any, variable: str | SymPy | None, call: Call) -> Factors:
    rows = matrix.tolist() if hasattr(matrix, "tolist") else list(matrix)
    if any(isinstance(row, str) for row in rows):
        raise TypeError("a row is a sequence of entries, not text")
    if not rows or any(len(row) != len(rows) for row in rows):
        raise InputError("the matrix must be square, with a row or more")
    entries = [entry for row in rows for entry in row]
    if is_sympy(variable) or any(map(is_sympy, entries)):
        from ._sympy_atoms import factor_matrix

        return factor_matrix(rows, variable, call)
    form = NativeForm(call)
    # Large matrices repeat their entries, and each reading is a call into the library.
    known: dict[tuple[type, Any], abi.Handle] = {}
    for entry in entries:
        if (type(entry), entry) not in known:
            known[type(entry), entry] = form.read_expression(entry, call)
    handles = [known[type(entry), entry] for entry in entries]
    pointers = (abi.EXPR * len(handles))(*handles)
    if variable is None:
        expression = abi.receive(abi.EXPR, lib.vf_expr_determinant, pointers, len(rows))
    else:
        name = abi.c_string(str(variable))
        expression = abi.receive(abi.EXPR, lib.vf_expr_charpoly, pointers, len(rows), name)
    return in_form(solve_one(expression, "factor", call), form)


def factor_function(
    function: Values,
    variables: Sequence[str] | Sequence[SymPy],
    /,
    degree: int | None = None,
    **options: Unpack[FieldOptions],
) -> Factors:
    """Like `factor_list`, for a polynomial over Q that is known only by its values modulo primes.

    `function(prime, points)` gives an integer for each point, or None to decline that point. If it
    returns None itself, the call ends with `CancelledError`; if it raises, the call raises the
    same. `degree` bounds the total degree, which is otherwise discovered.
    """
    call = Call(options, FieldOptions)
    call.calls_back = True
    form, names = _form_and_names(variables, call)
    raised: list[BaseException] = []
    callback = _callback(function, len(names), raised)
    arguments = c_names(tuple(names)), len(names)
    bound = unsigned("degree", degree or 0, lib.vf_expr_from_function.argtypes[2])
    expression = abi.receive(abi.EXPR, lib.vf_expr_from_function, *arguments, bound, callback, None)
    expression.keep(callback)
    try:
        return in_form(solve_one(expression, "factor", call), form)
    except Exception:
        if raised:
            raise raised.pop() from None
        raise


def _form_and_names(variables: Sequence[Any], call: Call) -> tuple[Form, Sequence[str]]:
    if isinstance(variables, str):
        raise TypeError("variables is a list of names or symbols, not one text")
    if not any(map(is_sympy, variables)):
        return NativeForm(call), variables
    from ._sympy_forms import SymPyForm

    form = SymPyForm.of(variables, call)
    if not all(variable in form.names for variable in variables):
        raise InputError("each variable must be a symbol")
    return form, [form.names[variable] for variable in variables]


def _callback(function: Values, width: int, raised: list[BaseException]) -> Any:
    """No exception may pass through the library, so one waits in `raised`."""

    def fill(_data: object, prime: int, residues: Any, count: int, out: Any) -> int:
        try:
            flat = residues[: count * width]
            points = [tuple(flat[i * width : (i + 1) * width]) for i in range(count)]
            if (answer := function(prime, points)) is None:
                return 1
            if len(values := list(answer)) != count:
                raise InputError(f"the function gave {len(values)} values for {count} points")
            for index, value in enumerate(values):
                if value is not None:
                    out[index] = operator.index(value) % prime
        except BaseException as error:
            raised.append(error)
            return 1
        return 0

    return abi.VALUES(fill)
