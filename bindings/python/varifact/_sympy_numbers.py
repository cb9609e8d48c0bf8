"""SymPy's algebraic numbers, and the ground field that they and the options name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import sympy

from ._abi import integer_text
from ._call import Call
from ._errors import InputError


def is_algebraic(node: Any) -> bool:
    """Whether it is an irrational algebraic number that is no sum or product."""
    if node.is_Rational or node.is_Add or node.is_Mul or not node.is_number:
        return False
    return bool(node.is_algebraic)


def radical_text(number: Any) -> str | None:
    """None unless arithmetic and roots make the number from fractions."""
    if number.is_Rational:
        return f"({integer_text(number.p)}/{integer_text(number.q)})"
    if number is sympy.I:
        return "sqrt(-1)"
    if isinstance(number, sympy.AlgebraicNumber):
        return radical_text(number.as_expr())
    if not (number.is_Add or number.is_Mul or number.is_Pow and number.exp.is_Rational):
        return None
    parts = [radical_text(part) for part in operands_of(number)]
    return None if None in parts else f"({sign_of(number).join(filter(None, parts))})"


def sign_of(node: Any) -> str:
    return "+" if node.is_Add else "*" if node.is_Mul else "^"


def operands_of(node: Any) -> Any:
    """SymPy writes sqrt(-3) as sqrt(3)*I, which would name a larger field. This undoes that."""
    if not node.is_Mul or sympy.I not in node.args:
        return node.args
    for root in node.args:
        if root.is_Pow and root.exp is sympy.S.Half and root.base.is_Integer and root.base > 0:
            others = [part for part in node.args if part not in (root, sympy.I)]
            return [*others, sympy.Pow(-root.base, root.exp, evaluate=False)]
    return node.args


def extensions_of(call: Call) -> list[Any]:
    """Numbers and minimal polynomials."""
    return list(map(_as_extension, call.extensions))


def _as_extension(given: Any) -> Any:
    item = sympy.sympify(given)
    item = item.as_expr() if isinstance(item, sympy.Poly | sympy.AlgebraicNumber) else item
    if not isinstance(item, sympy.Expr):
        raise InputError(f"the extension {item} is no number and no polynomial")
    return item


def text_in_own_names(given: Any) -> str:
    """An extension for an input that is text, in which `I` is then the imaginary unit."""
    item = _as_extension(given)
    generators = generators_of_field([item])
    if any(map(is_algebraic, generators)):
        raise InputError(f"text has no name for {item}; give its minimal polynomial instead")
    return "I" if item is sympy.I else _text(item, {symbol: symbol.name for symbol in generators})


def generators_of_field(extensions: Iterable[Any]) -> list[Any]:
    """The symbols of the minimal polynomials, and the numbers that are no radicals."""
    leaves = (leaf for item in extensions for leaf in leaves_of(item))
    return [leaf for leaf in leaves if radical_text(leaf) is None]


def declare_field(names: Mapping[Any, str], extensions: Iterable[Any], call: Call) -> None:
    """Tells the library of the extensions, and of the numbers among the generators with `names`."""
    call.shown_names = {name: generator for generator, name in names.items()}
    for generator, name in names.items():
        if is_algebraic(generator) and radical_text(generator) is None:
            root = sympy.Dummy()
            call.extend(_text(sympy.minimal_polynomial(generator, root), {root: name}))
    for item in extensions:
        if not item.is_number:
            call.extend(_text(item, names))
        else:
            for radical in filter(None, map(radical_text, leaves_of(item))):
                call.extend(radical)


def adopt_domain(domain: Any, call: Call) -> None:
    """For a `Poly` that goes on as an expression."""
    ground = ground_of(domain)
    if ground.is_FiniteField:
        call.set_modulus(ground.characteristic())
    elif ground.is_AlgebraicField:
        call.extensions.append(ground.ext)
    elif is_gaussian(ground):
        call.extensions.append(sympy.I)


def has_numbers(poly: Any) -> bool:
    """Whether it may have irrational coefficients."""
    ground = ground_of(poly.domain)
    in_domain = ground.is_EX or ground.is_AlgebraicField or is_gaussian(ground)
    return in_domain or any(map(is_algebraic, poly.gens))


def ground_of(domain: Any) -> Any:
    return domain.domain if domain.is_Composite else domain


def is_exact_ground(ground: Any) -> bool:
    """Whether it is a field that the library has, or the integers of Q or Q(i)."""
    is_rational = ground.is_ZZ or ground.is_QQ
    return is_rational or ground.is_FiniteField or ground.is_AlgebraicField or is_gaussian(ground)


def is_gaussian(ground: Any) -> bool:
    return bool(ground.is_GaussianRing or ground.is_GaussianField)


def leaves_of(node: Any) -> Iterator[Any]:
    if node.is_Add or node.is_Mul:
        for part in operands_of(node):
            yield from leaves_of(part)
    elif node.is_Pow and node.exp.is_Integer and node.exp > 0:
        yield from leaves_of(node.base)
    elif node.is_Symbol or is_algebraic(node):
        yield node
    elif not node.is_Rational:
        raise InputError(f"an extension has {node}, which is no symbol and no algebraic number")


def _text(node: Any, names: Mapping[Any, str]) -> str:
    return (
        radical_text(node)
        or names.get(node)
        or f"({sign_of(node).join(_text(part, names) for part in operands_of(node))})"
    )
