"""Generators and the keywords `deep`, `domain` and `polys`, for `factor`, `cancel` and `gcd`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import sympy
from sympy.polys.polyerrors import BasePolynomialError, PolificationFailed
from sympy.polys.polyoptions import build_options

from ._call import Call
from ._errors import InputError
from ._factorization import Factors, factorization
from ._sympy_atoms import as_product, generators_of, sides_of, solve_list
from ._sympy_numbers import adopt_domain, ground_of, is_exact_ground
from ._sympy_terms import in_sympy_order, is_independent, not_over_q

# The expression for which each of some dummies stands.
Masks = dict[Any, Any]


class Keywords:
    def __init__(self, gens: Sequence[Any], options: Mapping[str, Any]) -> None:
        self.deep, self.polys = options.get("deep", False), options.get("polys")
        self.gens: Sequence[Any] = ()
        self.domain = options.get("domain")
        if gens or self.domain is not None:
            try:
                checked = build_options(tuple(gens), self._domain_keyword())
            except BasePolynomialError as error:
                raise InputError(str(error)) from None
            self.gens, self.domain = checked.gens, checked.domain
        if self.domain is not None and not is_exact_ground(ground_of(self.domain)):
            raise InputError(
                f"the domain {self.domain} is not one of exact numbers or their symbols"
            )

    def _domain_keyword(self) -> dict[str, Any]:
        return {} if self.domain is None else {"domain": self.domain}

    def solve(self, value: Any, goal: str, call: Call) -> Any:
        """`goal` is "factor" or "cancel"."""
        value = sympy.sympify(value)
        if not isinstance(value, sympy.Expr | sympy.Poly):
            parts = [self.solve(part, goal, call.for_part()) for part in value.args]
            return value.func(*parts) if parts else value
        if self.deep and not value.is_Poly:
            return self._deeply(value, goal, call)
        return self._solve_one(value, goal, call, {})

    def _solve_one(self, value: Any, goal: str, call: Call, masked: Masks) -> Any:
        if goal == "cancel":
            above, below = self._cancelled(value, call, masked)
            return above / below
        gens = self._gens_of(value)
        solved = partial(self._solved, gens=gens, call=call, masked=masked)
        return as_product(_factored_in(value, gens, solved) if gens else solved(value, goal))

    def _cancelled(self, value: Any, call: Call, masked: Masks) -> list[Any]:
        gens = self._gens_of(value)
        sides = sides_of(self._solved(value, "cancel", gens, call, masked))
        return [_collected(side, gens) for side in sides]

    def _solved(
        self, value: Any, goal: str, gens: Sequence[Any], call: Call, masked: Masks
    ) -> Factors:
        if gens:
            call = call.for_part()
            call.gens = gens
        if self.domain is not None:
            adopt_domain(self.domain, call)
        unit, powers = solve_list(value, goal, call)
        return factorization(unit, [(f.xreplace(masked), m) for f, m in powers])

    def _gens_of(self, value: Any) -> Sequence[Any]:
        """None are named if all count alike."""
        if self.gens or self.domain is None or not self.domain.is_Composite:
            return self.gens
        others = [g for g in generators_of(value.as_expr()) if g not in self.domain.symbols]
        return in_sympy_order(list(filter(is_independent, others)))

    def _deeply(self, node: Any, goal: str, call: Call) -> Any:
        """From the leaves up. As in SymPy, a sum that has no factors is not expanded."""
        if not isinstance(node, sympy.Basic) or not node.args:
            return node
        parts = [self._deeply(part, goal, call) for part in node.args]
        node = node if parts == list(node.args) else node.func(*parts)
        if not isinstance(node, sympy.Add | sympy.Mul) or not node.has(sympy.Add):
            return node
        # The library would expand an exponent or a radicand again.
        powers = node.atoms(sympy.Pow, sympy.exp)
        dummies = {p: sympy.Dummy() for p in powers if not p.exp.is_Integer and p.has(sympy.Add)}
        masked = {dummy: power for power, dummy in dummies.items()}
        result = self._solve_one(node.xreplace(dummies), goal, call.for_part(), masked)
        return node if goal == "factor" and result.is_Add and not self._has_field(call) else result

    def _has_field(self, call: Call) -> bool:
        return call.has_field or self.domain is not None and ground_of(self.domain).is_FiniteField

    def cancel_pair(self, p: Any, q: Any, call: Call) -> tuple[Any, Any, Any]:
        """SymPy's `(1, P, Q)`."""
        p, q = sympy.sympify(p), sympy.sympify(q)
        if q.is_zero:
            raise InputError("division by zero")
        operands = self._as_polys([p, q], self.gens) if self.polys or p.is_Poly else None
        if operands and (p.is_Poly or q.is_Poly):
            self.gens, self.domain = operands[0].gens, operands[0].domain
        sides = self._cancelled(p.as_expr() / q.as_expr(), call, {})
        polys = self._as_polys(sides, operands[0].gens) if self.polys and operands else None
        above, below = polys or sides
        return sympy.S.One, above, below

    def gcd(self, a: Any, b: Any, plain_gcd: Callable[[Any, Any], Any]) -> Any:
        operands = self._as_polys([a, b], self.gens)
        if operands is None:
            return plain_gcd(a, b)
        domain = operands[0].domain
        if domain.is_FractionField:
            operands = [poly.clear_denoms(convert=True)[1] for poly in operands]
        result = plain_gcd(*operands)
        if domain.is_FractionField or self.domain is not None and domain.is_Field:
            result = _monic(result)
        are_polys = any(getattr(operand, "is_Poly", False) for operand in (a, b))
        return result if (are_polys if self.polys is None else self.polys) else result.as_expr()

    def _as_polys(self, values: Sequence[Any], gens: Sequence[Any]) -> list[Any] | None:
        """In one ring; None if they are numbers, and so name none."""
        try:
            return list(sympy.parallel_poly_from_expr(values, *gens, **self._domain_keyword())[0])
        except PolificationFailed:
            return None
        except BasePolynomialError as error:
            raise not_over_q(str(error)) from None


def _factored_in(value: Any, gens: Sequence[Any], solved: Callable[[Any, str], Factors]) -> Factors:
    """What is free of `gens` is a coefficient, which is not taken apart."""
    # SymPy does not find exp(x) in exp(2*x).
    signs = [*gens, *(s for g in gens if g.as_base_exp()[1] != 1 for s in g.free_symbols)]

    def is_coefficient(base: Any) -> bool:
        return bool(base.is_Add and not base.has(*signs))

    given, others = [], []
    for part in sympy.Mul.make_args(value):
        base, exponent = (part.base, part.exp) if part.is_Pow else (part, sympy.S.One)
        if is_coefficient(base) and exponent.is_Integer:
            above, below = sides_of(solved(base, "cancel"))
            given.append((above / below, int(exponent)))
        else:
            others.append(part)
    if any(base == 0 and exponent < 0 for base, exponent in given):
        raise InputError("division by zero")
    unit, powers = solved(sympy.Mul(*others) if given else value, "factor")
    content = sympy.Mul(*[base**m for base, m in powers if is_coefficient(base)])
    scale, sides = solved(content, "cancel")
    kept = [(base, m) for base, m in powers if not is_coefficient(base)]
    return factorization(unit * scale, [*given, *sides, *kept])


def _collected(side: Any, gens: Sequence[Any]) -> Any:
    """By the monomials in `gens`, if it is a polynomial in them."""
    poly = side.as_poly(*gens) if gens else None
    return side if poly is None else poly.as_expr()


def _monic(poly: Any) -> Any:
    """SymPy cannot convert to fractions over a finite field, so there it divides term by term."""
    if not poly.domain.is_Composite:
        return poly.to_field().monic()
    field, lead = poly.domain.get_field(), poly.rep.LC()
    terms = {m: field.field.new(c, lead) for m, c in poly.as_dict(native=True).items()}
    return type(poly).from_dict(terms, *poly.gens, domain=field)
