"""The stand-ins that `accelerate_sympy` puts in front of SymPy's internal functions.

Each has the parameters of its function and gives exactly that function's result, or None to leave
the input to SymPy.
"""

from __future__ import annotations

from contextlib import ExitStack

from sympy import Add
from sympy.matrices import determinant
from sympy.polys import (
    densearith,
    euclidtools,
    factortools,
    polytools,
    polyutils,
    rationaltools,
    sqfreetools,
)
from sympy.polys.matrices import DomainMatrix
from sympy.polys.rings import PolyElement

from . import determinants, expressions, factoring, gcds, quotients
from .patching import Hook, intercept, override


def install(restorers: ExitStack) -> None:
    hooks: list[tuple[object, Hook]] = [
        (factortools, factoring.dup_factor_list),
        (factortools, factoring.dmp_factor_list),
        (sqfreetools, factoring.dup_gf_sqf_list),
        (sqfreetools, factoring.dup_gf_sqf_part),
        (euclidtools, gcds.dup_inner_gcd),
        (euclidtools, gcds.dmp_inner_gcd),
        (PolyElement, gcds._gcd),
        (densearith, quotients.dup_quo),
        (densearith, quotients.dmp_quo),
        (DomainMatrix, determinants.det),
        (determinant, determinants._det_bareiss),
        (polytools, expressions.cancel),
        (rationaltools, expressions.together),
        (polyutils, expressions._parallel_dict_from_expr_if_gens),
        (polyutils, expressions._parallel_dict_from_expr_no_gens),
        (polyutils, expressions.expr_from_dict),
    ]
    for owner, hook in hooks:
        intercept(getattr(owner, hook.__name__), hook, restorers)
    override(Add, expressions.expand, restorers)
