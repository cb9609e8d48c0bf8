"""The steps between expressions and polynomials, on which SymPy spends most for large sums."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import gcd, lcm
from operator import sub
from typing import Any

import sympy
from sympy.core.mul import _keep_coeff
from sympy.polys.polyutils import _sort_gens

from .._arrays import monomials_of
from .._sympy_expressions import are_plain_terms, sum_of_terms
from .._sympy_grounds import Terms, widened
from .._sympy_terms import expanded_terms
from . import thresholds
from .rational_functions import RationalFunctions, evaluates_as_usual, is_variable


def cancel(f: Any, *gens: Any, _signsimp: bool = True, **args: Any) -> Any:
    if gens or args or not isinstance(f, sympy.Add | sympy.Mul | sympy.Pow):
        return None
    functions = RationalFunctions.of([f], is_variable)
    if functions is None or not functions.generators:
        return None
    return functions.expression(*functions.evaluate(functions.text(f)))


def expand(self: Any, *options: Any, **hints: Any) -> Any:
    return None if options or hints or _terms_of(self) is None else self


def together(expr: Any, deep: bool = False, fraction: bool = True) -> Any:
    """It takes the content and the common monomial out of a sum."""
    if isinstance(expr, sympy.Mul | sympy.Pow) and _has_large_sum(expr):
        return expr.func(*[sympy.together(part, deep, fraction) for part in expr.args])
    if (expanded := _terms_of(expr)) is None:
        return None
    symbols, terms = expanded
    numbers = terms.values()
    content = sympy.Rational(gcd(*(n.p for n in numbers)), lcm(*(n.q for n in numbers)))
    lowest = tuple(map(min, zip(*terms, strict=True)))
    if content is sympy.S.One and not any(lowest):
        return expr
    rest = {tuple(map(sub, monomial, lowest)): n / content for monomial, n in terms.items()}
    monomial = sum_of_terms({lowest: sympy.S.One}, symbols)
    return _keep_coeff(content, monomial * sum_of_terms(rest, symbols))


def _has_large_sum(node: Any) -> bool:
    if node.is_Pow:
        return bool(node.exp.is_Integer) and _terms_of(node.base) is not None
    if node.is_Mul:
        return any(_has_large_sum(part) for part in node.args if not part.is_Mul)
    return _terms_of(node) is not None


def _parallel_dict_from_expr_if_gens(exprs: Any, opt: Any) -> Any:
    parts = _all_terms_of(exprs, opt)
    if parts is None or not all(set(symbols) <= set(opt.gens) for symbols, _ in parts):
        return None
    return [_in_generators(*part, opt.gens) for part in parts], opt.gens


def _parallel_dict_from_expr_no_gens(exprs: Any, opt: Any) -> Any:
    parts = _all_terms_of(exprs, opt)
    if parts is None or opt.domain is not None and not opt.domain.is_Numerical:
        return None
    symbols = {symbol for own, _ in parts for symbol in own}
    if opt.extension is True and any(symbol.is_algebraic for symbol in symbols):
        return None
    gens = _sort_gens(symbols, opt=opt)
    return [_in_generators(*part, gens) for part in parts], gens


def expr_from_dict(rep: Any, *gens: Any) -> Any:
    is_large = len(rep) >= thresholds.SUM and evaluates_as_usual()
    return sum_of_terms(rep, gens) if is_large and are_plain_terms(rep, gens) else None


def _all_terms_of(exprs: Any, opt: Any) -> list[tuple[Sequence[Any], Terms]] | None:
    parts = [_terms_of(expr) for expr in exprs if opt.series is False]
    return [part for part in parts if part is not None] if parts and all(parts) else None


def _in_generators(symbols: Sequence[Any], terms: Terms, gens: Sequence[Any]) -> Terms:
    return dict(zip(widened(terms, symbols, gens), terms.values(), strict=True))


def _terms_of(node: Any) -> tuple[Sequence[Any], Terms] | None:
    """The symbols and the terms of a large sum of monomials with rational coefficients."""
    if type(node) is not sympy.Add or len(node.args) < thresholds.SUM or not evaluates_as_usual():
        return None
    return _read(node)


# One call of `factor` asks four times for the same sum.
@lru_cache(maxsize=4)
def _read(node: Any) -> tuple[Sequence[Any], Terms] | None:
    expanded = expanded_terms(node, is_variable)
    if expanded is None or not expanded[0]:
        return None
    symbols, (exponents, _, _) = expanded
    numbers = (term.as_coeff_Mul()[0] for term in node.args)
    terms = dict(zip(monomials_of(exponents, len(symbols)), numbers, strict=True))
    # A sum that was never evaluated may repeat a monomial.
    return (symbols, terms) if len(terms) == len(node.args) and all(terms.values()) else None
