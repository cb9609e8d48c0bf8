"""Takes SymPy expressions apart, without recursion and without SymPy's slow expansion."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import sympy
from sympy.polys.polyutils import dict_from_expr

from ._abi import integer_text
from ._arrays import Monomial, exponent_too_large, from_little_endian, to_exponents
from ._errors import InputError
from ._sympy_numbers import ground_of, is_algebraic, is_exact_ground

# The exponents, term by term, the numerators and the denominators.
Terms = tuple["array[int]", list[int], list[int]]


def is_natural_power(node: Any) -> bool:
    return bool(node.is_Pow and node.exp.is_Integer and node.exp.p > 0)


def is_determinant(node: Any) -> bool:
    """Of a matrix with known entries."""
    return isinstance(node, sympy.Determinant) and isinstance(node.arg, sympy.MatrixBase)


def is_independent(generator: Any) -> bool:
    return not is_determinant(generator) and not is_algebraic(generator)


def _is_symbol(node: Any) -> bool:
    """Or something else that SymPy need not look into."""
    return node.is_Symbol or isinstance(node, sympy.Indexed) or not is_independent(node)


def symbols_of(expression: Any) -> list[Any] | None:
    """None unless sums, products and natural powers of symbols and rationals are all there is."""
    symbols, seen, pending = [], set(), [expression]
    while pending:
        node = pending.pop()
        if node.is_Rational or id(node) in seen:
            continue
        seen.add(id(node))
        if node.is_Mul or node.is_Add or is_natural_power(node):
            pending.extend(node.args)
        elif _is_symbol(node):
            symbols.append(node)
        else:
            return None
    return symbols


class _PackedPowers:
    """Powers as integers with 64 bits for each symbol's exponent, so that a sum is a product."""

    def __init__(self, is_symbol: Callable[[Any], bool]) -> None:
        self._is_symbol = is_symbol
        self.places: dict[Any, int] = {}
        # SymPy shares equal powers, and their identity is far quicker to look up than their value.
        self.by_id: dict[int, int] = {}

    def learn(self, factor: Any) -> int | None:
        base, exponent = (factor.base, factor.exp.p) if is_natural_power(factor) else (factor, 1)
        if not self._is_symbol(base):
            return None
        if exponent >> 32:
            raise exponent_too_large()
        packed = exponent << 64 * self.places.setdefault(base, len(self.places))
        self.by_id[id(factor)] = packed
        return packed

    def unpack(self, monomials: list[int]) -> array[int]:
        width = 8 * len(self.places)
        halves = from_little_endian("I", b"".join([m.to_bytes(width, "little") for m in monomials]))
        if any(halves[1::2]):
            raise exponent_too_large()
        return halves[::2]


def expanded_terms(
    expression: Any, is_symbol: Callable[[Any], bool] = _is_symbol
) -> tuple[Sequence[Any], Terms] | None:
    """The symbols and the terms, if the expression is a sum of monomials in symbols."""
    powers, monomials, numerators, denominators = _PackedPowers(is_symbol), [], [], []
    known, one = powers.by_id.get, sympy.S.One
    for term in sympy.Add.make_args(expression):
        number, factors = one, term.args if term.is_Mul else (term,)
        if factors[0].is_Rational:
            number, factors = factors[0], factors[1:]
        monomial = 0
        for factor in factors:
            packed = known(id(factor)) or powers.learn(factor)
            if packed is None:
                return None
            monomial += packed
        monomials.append(monomial)
        numerators.append(number.p)
        denominators.append(number.q)
    return list(powers.places), (powers.unpack(monomials), numerators, denominators)


def as_text(expression: Any, names: Mapping[Any, str]) -> str:
    """For the library to expand. `symbols_of` must have accepted the expression."""
    pieces, pending = [], [expression]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            pieces.append(node)
        elif node.is_Rational:
            pieces.append(f"({integer_text(node.p)}/{integer_text(node.q)})")
        elif is_natural_power(node):
            pending += [f"^{integer_text(node.exp.p)})", node.base, "("]
        elif node.is_Add or node.is_Mul:
            pending += [")", *separated(node.args, "+" if node.is_Add else "*"), "("]
        else:
            pieces.append(names[node])
    return "".join(pieces)


def separated(operands: Sequence[Any], operator: str) -> Iterator[Any]:
    yield operands[0]
    for operand in operands[1:]:
        yield operator
        yield operand


def general_terms(expression: Any) -> tuple[Sequence[Any], Terms]:
    """With the generators that SymPy chooses, such as `exp(x)` for `exp(2*x)`."""
    # SymPy would put I into the coefficients.
    unit = sympy.Dummy()
    expanded = expression.expand().xreplace({sympy.I: unit})
    terms: dict[Monomial, Any] = {(): expanded}
    generators: Sequence[Any] = ()
    if not expanded.is_Number:
        terms, generators = dict_from_expr(expanded, expand=False)
        generators = [generator.xreplace({unit: sympy.I}) for generator in generators]
    for number in terms.values():
        if not number.is_Rational:
            raise not_over_q(f"it has the coefficient {number}")
    for generator in generators:
        _check_generator(generator)
    numbers = terms.values()
    return generators, (to_exponents(terms), [n.p for n in numbers], [n.q for n in numbers])


def _check_generator(generator: Any) -> None:
    if is_algebraic(generator):
        return
    exponent = generator.as_base_exp()[1]
    if generator.is_number and generator.is_finite is False:
        raise not_over_q(f"it has the coefficient {generator}")
    if exponent.as_coeff_Mul()[0].is_negative or exponent.is_Number and exponent != 1:
        raise not_over_q(f"it has the power {generator}")


def in_sympy_order(generators: Sequence[Any]) -> Sequence[Any]:
    """The order in which `Poly` would have them, which decides the signs of factors."""
    variables = list(filter(is_independent, generators))
    if len(variables) > 1:
        variables = dict_from_expr(sympy.Add(*variables, evaluate=False), expand=False)[1]
    order = {generator: place for place, generator in enumerate(variables)}
    return sorted(generators, key=lambda g: order.get(g, len(order)))


def check_domain(domain: Any) -> Any:
    """Passes the exact fields, their integers, and the polynomials over them."""
    if domain.is_FractionField or not is_exact_ground(ground_of(domain)):
        raise not_over_q(f"its domain is {domain}")
    return domain


def not_over_q(cause: str) -> InputError:
    return InputError(f"not a polynomial over Q: {cause}")
