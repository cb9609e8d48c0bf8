"""SymPy's rational functions to the library's expressions and back.

Whatever is no sum, product or power goes as a variable v0, v1, ... Powers go as they are, with
`exp(t)` as a power of the variable for `E`, so the library decides which of them share an atom.
"""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import sympy

from . import _abi as abi
from ._abi import Handle, integer_text, lib
from ._arrays import send
from ._call import Call
from ._errors import InputError
from ._factorization import Factors, in_form, solve_one
from ._sympy_forms import SymPyForm
from ._sympy_numbers import (
    adopt_domain,
    extensions_of,
    operands_of,
    sign_of,
)
from ._sympy_terms import expanded_terms, in_sympy_order, is_determinant, is_independent, separated


def as_product(result: Factors) -> Any:
    unit, powers = result
    product = sympy.Mul(*[base**multiplicity for base, multiplicity in powers])
    # SymPy would multiply a number into a lone sum.
    if product.is_Add and unit.is_Rational and abs(unit) != 1:
        return sympy.Mul(unit, product, evaluate=False)
    return unit * product


def sides_of(cancelled: Factors) -> tuple[Any, Any]:
    """The numerator and the denominator, each with its share of the unit."""
    unit, powers = cancelled
    sides = {multiplicity: side for side, multiplicity in powers}
    above, below = (unit.p, unit.q) if unit.is_Rational else (unit, 1)
    return above * sides.get(1, sympy.S.One), below * sides.get(-1, sympy.S.One)


def solve_list(value: Any, goal: str, call: Call) -> Factors:
    value = _as_expression(value, call)
    if not value.is_commutative and not isinstance(value, sympy.Determinant):
        raise InputError("the expression is not commutative")
    handle, form = _read(value, call)
    return in_form(solve_one(handle, goal, call), form)


def factor_matrix(rows: Sequence[Sequence[Any]], variable: Any, call: Call) -> Factors:
    """The determinant, or with a `variable` the characteristic polynomial."""
    rows = [[_as_expression(entry, call) for entry in row] for row in rows]
    parts = [entry for row in rows for entry in row]
    if variable is not None:
        variable = sympy.Symbol(variable) if isinstance(variable, str) else variable
        if not variable.is_Symbol:
            raise InputError(f"{variable} is no symbol")
        parts.append(variable)
    form = SymPyForm(in_sympy_order(generators_of(*parts)), extensions_of(call), call)
    matrix = matrix_text((as_text(entry, form.names) for entry in row) for row in rows)
    text = f"det({matrix})" if variable is None else f"charpoly({matrix}, {form.names[variable]})"
    handle = call.run(abi.EXPR, lib.vf_expr_parse, text.encode())
    return in_form(solve_one(handle, "factor", call), form)


def matrix_text(rows: Iterable[Iterable[str]]) -> str:
    return f"[[{'],['.join(map(','.join, rows))}]]"


def _as_expression(value: Any, call: Call) -> Any:
    if not isinstance(value, sympy.Basic | numbers.Real):
        raise TypeError(f"cannot combine {type(value).__name__} with SymPy values")
    if not isinstance(value, sympy.Poly):
        return sympy.sympify(value)
    adopt_domain(value.domain, call)
    return value.as_expr()


def _read(value: Any, call: Call) -> tuple[Handle, SymPyForm]:
    expanded = expanded_terms(value)
    if expanded and not all(map(is_independent, expanded[0])):
        expanded = None
    generators = expanded[0] if expanded else generators_of(value)
    form = SymPyForm(in_sympy_order(generators), extensions_of(call), call)
    if not expanded:
        return call.run(abi.EXPR, lib.vf_expr_parse, as_text(value, form.names).encode()), form
    poly = send(tuple(form.names[g] for g in generators), *expanded[1], call)
    return abi.receive(abi.EXPR, lib.vf_expr_from_poly, poly), form


def read_exactly(values: Sequence[Any], call: Call) -> tuple[Handle, SymPyForm]:
    """One value, or a list of several. Each `Float` goes as the fraction that it stands for."""
    values = [_as_expression(value, call) for value in values]
    form = SymPyForm(in_sympy_order(generators_of(*values)), extensions_of(call), call)
    texts = ",".join(as_text(value, form.names, exact_floats=True) for value in values)
    text = texts if len(values) == 1 else f"[{texts}]"
    return call.run(abi.EXPR, lib.vf_expr_parse, text.encode()), form


def _operands(node: Any) -> Any:
    """Those that the library is to see; None for a number or a generator."""
    if node.is_Add or node.is_Mul:
        return operands_of(node)
    if node.is_Pow or isinstance(node, sympy.exp):
        return node.base, node.exp
    if isinstance(node, sympy.AlgebraicNumber):
        return [node.as_expr()]
    if is_determinant(node):
        return list(node.arg) or None
    return None


def generators_of(*values: Any) -> list[Any]:
    # `seen` holds the nodes too, since the identity of one that `_operands` has made could recur.
    generators, seen, pending = dict[Any, None](), dict[int, Any](), list(values)
    while pending:
        node = pending.pop()
        if node.is_Rational or node.is_Float or node is sympy.I or id(node) in seen:
            continue
        seen[id(node)] = node
        if operands := _operands(node):
            pending.extend(operands)
        elif node is sympy.nan or node.is_number and node.is_finite is False:
            raise InputError(f"the expression holds {node}")
        else:
            generators[node] = None
    return list(generators)


def as_text(value: Any, names: Mapping[Any, str], exact_floats: bool = False) -> str:
    pieces, pending = [], [value]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            pieces.append(node)
        elif node.is_Integer and node is value:
            # A bare integer is what the library reads fastest in a matrix.
            pieces.append(integer_text(node.p))
        elif node.is_Rational:
            pieces.append(f"({integer_text(node.p)}/{integer_text(node.q)})")
        elif node.is_Float:
            pending.append(sympy.Rational(node) if exact_floats else f"({node})")
        elif node is sympy.I:
            pieces.append("sqrt(-1)")
        elif not (operands := _operands(node)):
            pieces.append(names[node])
        elif isinstance(node, sympy.Determinant):
            rows = [part for row in node.arg.tolist() for part in ("],[", *separated(row, ","))]
            pending += ["]])", *reversed(rows[1:]), "det([["]
        else:
            pending += [")", *separated(operands[::-1], sign_of(node)), "("]
    return "".join(pieces)
