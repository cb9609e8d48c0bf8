"""SymPy's expressions to the library's polynomials and back.

The library sees the generators under the names v0, v1, ..., so that no name of the caller's
reaches its parser, and both sides order terms alike.
"""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import sympy

from . import _abi as abi
from ._abi import lib
from ._arrays import send
from ._call import Call
from ._errors import InputError
from ._polynomial import Polynomial, adopt, parse
from ._radicals import expand
from ._sympy_expressions import Generators, expression
from ._sympy_numbers import (
    adopt_domain,
    declare_field,
    extensions_of,
    generators_of_field,
    is_algebraic,
    radical_text,
)
from ._sympy_terms import (
    Terms,
    as_text,
    check_domain,
    expanded_terms,
    general_terms,
    in_sympy_order,
    is_independent,
    is_natural_power,
    not_over_q,
    symbols_of,
)


class _Expression:
    """An expression and its generators."""

    def __init__(self, value: Any) -> None:
        self._expression = _as_expression(value)
        self._terms: Terms | None
        self.generators: Sequence[Any]
        if expanded := expanded_terms(self._expression):
            self.generators, self._terms = expanded
        elif (symbols := symbols_of(self._expression)) is not None:
            self.generators, self._terms = list(dict.fromkeys(symbols)), None
        else:
            self.generators, self._terms = general_terms(self._expression)

    def read(self, names: Mapping[Any, str], call: Call) -> Polynomial:
        if unknown := [generator for generator in self.generators if generator not in names]:
            raise InputError(f"{unknown[0]} is not a generator of the polynomial")
        if self._terms is None:
            return parse(as_text(self._expression, names), call)
        variables = tuple(names[generator] for generator in self.generators)
        return adopt(send(variables, *self._terms, call))


class SymPyForm:
    """Results are expressions."""

    def __init__(self, generators: Iterable[Any], extensions: Sequence[Any], call: Call) -> None:
        unique = dict.fromkeys([*call.gens, *generators, *generators_of_field(extensions)])
        self.names = {generator: f"v{index}" for index, generator in enumerate(unique)}
        for generator, name in self.names.items() if call.main is not None else ():
            if call.main in (generator, str(generator)):
                call.set_main(name)
        self.generators = Generators({name: generator for generator, name in self.names.items()})
        self._prepared: dict[int, _Expression] = {}
        self._modulus = call.modulus
        numbers = {name: radical_text(g) for g, name in self.names.items() if is_algebraic(g)}
        self._radicals = {name: text for name, text in numbers.items() if text}
        declare_field(self.names, extensions, call)

    @staticmethod
    def of(values: Sequence[Any], call: Call) -> SymPyForm:
        """Keeps what it learns of the `values`, which must outlive it, for reading them."""
        prepared = {id(value): _Expression(value) for value in values}
        for value in values:
            if isinstance(value, sympy.Poly):
                adopt_domain(value.domain, call)
        generators = [g for each in prepared.values() for g in each.generators]
        form = SymPyForm(in_sympy_order(list(dict.fromkeys(generators))), extensions_of(call), call)
        form._prepared = prepared
        return form

    @property
    def is_plain(self) -> bool:
        """Whether the generators are independent variables."""
        return all(map(is_independent, self.names))

    def read(self, value: Any, call: Call) -> Polynomial:
        polynomial = (self._prepared.get(id(value)) or _Expression(value)).read(self.names, call)
        return self._with_radicals(polynomial, call) if self._radicals else polynomial

    def write(self, polynomial: Polynomial) -> Any:
        return expression(polynomial, self.generators, self._modulus)

    def write_unit(self, unit: Polynomial) -> Any:
        return self.write(unit)

    def _with_radicals(self, polynomial: Polynomial, call: Call) -> Polynomial:
        """Only from text does the library choose its names for radicals."""
        text = re.sub(r"v\d+", lambda name: self._radicals.get(name[0], name[0]), str(polynomial))
        expanded = expand(call.run(abi.EXPR, lib.vf_expr_parse, text.encode()), call)
        assert expanded is not None, "no denominator was sent"
        return adopt(expanded[0])


def _as_expression(value: Any) -> Any:
    if isinstance(value, sympy.Poly):
        check_domain(value.domain)
        return value.as_expr()
    if not isinstance(value, sympy.Basic | numbers.Rational):
        raise TypeError(f"cannot combine {type(value).__name__} with SymPy values")
    value = sympy.sympify(value)
    if not isinstance(value, sympy.Expr):
        raise not_over_q(f"it is of type {type(value).__name__}")
    if not value.is_commutative:
        raise not_over_q("it is not commutative")
    return value


def as_poly(value: Any, gens: Sequence[Any]) -> Any:
    if not gens:
        return value
    try:
        return sympy.Poly(value, *gens)
    except sympy.polys.polyerrors.BasePolynomialError as error:
        raise not_over_q(str(error)) from None


def powers_of(product: Any) -> list[tuple[Any, int]]:
    """The bases and exponents of a product, so that it need not be multiplied out."""
    powers, pending = [], [(_as_expression(product), 1)]
    while pending:
        node, exponent = pending.pop()
        if node.is_Mul:
            pending += [(factor, exponent) for factor in reversed(node.args)]
        elif is_natural_power(node):
            pending.append((node.base, exponent * node.exp.p))
        elif node.is_Pow and not node.base.is_number:
            raise not_over_q(f"it has the power {node}")
        else:
            powers.append((node, exponent))
    return powers


def fresh_symbol(stem: str, generators: Iterable[Any]) -> Any:
    """`stem`, with a number appended if the generators have a symbol of that name."""
    taken = {symbol.name for generator in generators for symbol in generator.atoms(sympy.Symbol)}
    names = [stem, *(f"{stem}{number}" for number in range(1, len(taken) + 1))]
    return sympy.Symbol(next(name for name in names if name not in taken))
