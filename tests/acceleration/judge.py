"""Compares accelerated SymPy with plain SymPy, down to the types and the order of all parts."""

from contextlib import contextmanager
from unittest import mock

import sympy
from sympy.core.cache import clear_cache
from sympy.polys.fields import FracElement
from sympy.polys.matrices import DomainMatrix
from sympy.polys.polyclasses import ANP
from sympy.polys.rings import PolyElement

import varifact
from varifact._hooks import thresholds
from varifact._session import Session


def anatomy(value):
    """Equal for two values only if they are built alike."""
    if isinstance(value, sympy.Poly):
        parts = [type(value.rep), value.gens, value.domain, anatomy(value.rep.to_list())]
    elif isinstance(value, sympy.Basic):
        parts = [*map(anatomy, value.args)] or value
    elif isinstance(value, PolyElement):
        parts = [value.ring, {monomial: anatomy(n) for monomial, n in value.items()}]
    elif isinstance(value, FracElement):
        parts = [anatomy(value.numer), anatomy(value.denom)]
    elif isinstance(value, ANP):
        parts = [anatomy(value.to_list()), value.mod_to_list()]
    elif isinstance(value, list | tuple):
        parts = [*map(anatomy, value)]
    elif isinstance(value, sympy.MatrixBase | DomainMatrix):
        parts = anatomy(value.flat())
    elif isinstance(value, dict):
        parts = anatomy(list(value.items()))
    elif hasattr(value, "x"):
        parts = [anatomy(value.x), anatomy(value.y)]
    else:
        parts = value
    return type(value), parts


def outcome(work):
    clear_cache()
    try:
        return work()
    except (
        sympy.polys.polyerrors.BasePolynomialError,
        ArithmeticError,
        NotImplementedError,
        TypeError,
    ) as error:
        return type(error)


@contextmanager
def at_any_size():
    """Sends even the smallest inputs to the library."""
    sizes = {name: min(size, 1) for name, size in vars(thresholds).items() if name.isupper()}
    with mock.patch.multiple(thresholds, **{**sizes, "DETERMINANT": 3}):
        yield


@contextmanager
def counting_calls():
    """Gives a list with an item for each step that the library does."""
    calls, run = [], Session.run
    with mock.patch.object(Session, "run", lambda *all: calls.append(all[2]) or run(*all)):
        yield calls


def agree(work, subject):
    """Says whether the library took part."""
    expected = outcome(work)
    with varifact.accelerate_sympy(), at_any_size(), counting_calls() as calls:
        found = outcome(work)
    assert anatomy(found) == anatomy(expected), f"{subject}:\n{found}\nis not\n{expected}"
    return bool(calls)
