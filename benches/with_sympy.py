"""SymPy on the library against plain SymPy, by processor time, with the results compared.

It needs the installed package: `python -m benches.with_sympy [large [TEXT] | tiny]`. The variable
`SYMPY_GROUND_TYPES` chooses between `python` and `flint`.
"""

import sys
import time
import timeit
from collections.abc import Callable
from functools import partial
from math import prod
from random import Random
from statistics import geometric_mean
from typing import Any

import sympy
from sympy import GF, QQ, QQ_I, ZZ, ZZ_I, I, Matrix, Poly, sqrt
from sympy.core.cache import clear_cache
from sympy.polys.matrices import DomainMatrix

import varifact

from .measure import figure, header, milliseconds, require, row

x, y, z, w, s, t = sympy.symbols("x y z w s t")
ROOT_2 = QQ.algebraic_field(sqrt(2))
Work = Callable[[], Any]


def polynomial(rng: Random, gens: Any, degree: int, terms: int, extras: Any = (1,)) -> Any:
    """Each coefficient is an integer times one of `extras`."""
    monomials = [prod(rng.choices([*gens, 1], k=degree)) for _ in range(terms - 2)]
    summands = [rng.randint(-99, 99) * rng.choice(extras) * m for m in monomials]
    return sympy.Add(gens[0] ** degree, rng.randint(1, 99), *summands)


def polys(rng: Random, count: int, domain: Any, gens: Any, *shape: Any) -> list[Any]:
    return [Poly(polynomial(rng, gens, *shape), *gens, domain=domain) for _ in range(count)]


def of_product(method: str, *arguments: Any) -> Callable[[Random], Work]:
    return lambda rng: getattr(prod(polys(rng, *arguments)), method)


def square_free(*arguments: Any) -> Callable[[Random], Work]:
    return lambda rng: prod(p**k for k, p in enumerate(polys(rng, 3, *arguments), 1)).sqf_list


def cofactors(*arguments: Any, sparse: bool = False) -> Callable[[Random], Work]:
    def build(rng: Random) -> Work:
        a, b, c = polys(rng, 3, *arguments)
        if sparse:
            ring = a.domain[a.gens].ring
            a, b, c = (ring.from_dict(p.as_dict(native=True)) for p in (a, b, c))
        return partial((a * b).cofactors, a * c)

    return build


def on_expanded(function: Any, count: int, *shape: Any) -> Callable[[Random], Work]:
    return lambda rng: partial(function, prod(polys(rng, count, None, *shape)).as_expr())


def on_quotient(function: Any, *shape: Any) -> Callable[[Random], Work]:
    def build(rng: Random) -> Work:
        a, b, c = polys(rng, 3, ZZ, *shape)
        return partial(function, (a * b).as_expr() / (a * c).as_expr())

    return build


def matrix(rng: Random, size: int, *shape: Any) -> Any:
    return Matrix(size, size, lambda *_: polynomial(rng, *shape))


def domain_determinant(domain: Any, size: int, *shape: Any) -> Callable[[Random], Work]:
    def build(rng: Random) -> Work:
        rows = [[*map(domain.from_sympy, r)] for r in matrix(rng, size, *shape).tolist()]
        determinant: Work = DomainMatrix(rows, (size, size), domain).det
        return determinant

    return build


XY, XYZ, XYZW, HALF = [x, y], [x, y, z], [x, y, z, w], sympy.S.Half
LARGE: dict[str, Callable[[Random], Work]] = {
    "`factor_list`, ZZ, 1 variable": of_product("factor_list", 4, ZZ, [x], 40, 60),
    "`factor_list`, ZZ": of_product("factor_list", 3, ZZ, XYZW, 7, 34),
    "`factor_list`, QQ": of_product("factor_list", 3, QQ, XYZ, 8, 30, (1, HALF)),
    "`factor_list`, ZZ_I": of_product("factor_list", 2, ZZ_I, XY, 4, 10, (1, I)),
    "`factor_list`, QQ<sqrt(2)>": of_product("factor_list", 2, ROOT_2, XY, 4, 10, (1, sqrt(2))),
    "`factor_list`, GF(32003)": of_product("factor_list", 4, GF(32003), [x], 35, 60),
    "`factor_list`, QQ[s, t]": of_product("factor_list", 3, QQ[s, t], XY, 6, 25, (1, s, t / 2)),
    "`factor_list`, ZZ(s)": of_product("factor_list", 3, ZZ.frac_field(s), XY, 6, 20, (s, 1 / s)),
    "`sqf_list`, ZZ": square_free(ZZ, XYZW, 4, 14),
    "`sqf_list`, QQ_I": square_free(QQ_I, [x], 20, 30, (1, I)),
    "`cofactors`, ZZ": cofactors(ZZ, [*XYZW, s], 9, 60),
    "`cofactors`, GF(32003)": cofactors(GF(32003), XYZ, 4, 14),
    "`cofactors`, QQ<sqrt(2)>": cofactors(ROOT_2, XY, 5, 18, (1, sqrt(2))),
    "`cofactors`, ZZ[s, t]": cofactors(ZZ[s, t], [x], 7, 20, (1, s, t, s * t)),
    "`cofactors`, QQ[s, t]": cofactors(QQ[s, t], [x], 6, 20, (1, s, t / 2, s * t)),
    "`cofactors`, ZZ(s, t)": cofactors(ZZ.frac_field(s, t), [x], 4, 12, (1, s, 1 / t)),
    "sparse `cofactors`, QQ": cofactors(QQ, [*XYZW, s], 10, 90, (1, HALF), sparse=True),
    "sparse `cofactors`, ZZ_I": cofactors(ZZ_I, XYZ, 4, 14, (1, I), sparse=True),
    "`factor`, expanded": on_expanded(sympy.factor, 3, XYZW, 6, 25),
    "`factor`, expanded, irreducible": on_expanded(sympy.factor, 1, [*XYZW, s, t], 12, 3000),
    "`factor`, expanded, with `I`": on_expanded(sympy.factor, 2, XY, 4, 10, (1, I)),
    "`cancel`, expanded": on_quotient(sympy.cancel, XYZW, 8, 50),
    "`simplify`, expanded": on_quotient(sympy.simplify, XYZW, 6, 25),
    "`solve`": on_expanded(lambda f: sympy.solve(f, x), 7, XYZW, 1, 9),
    "`apart`": on_expanded(lambda f: sympy.apart(1 / f, x), 5, XYZ, 1, 9),
    "`Matrix.det`, integers": lambda rng: Matrix(70, 70, lambda *_: rng.randint(-99, 99)).det,
    "`Matrix.det`, polynomials": lambda rng: matrix(rng, 5, XY, 1, 4).det,
    "`Matrix.det`, fractions": lambda rng: matrix(rng, 5, [x], 1, 4, (1, 1 / (x + 1))).det,
    "`DomainMatrix.det`, ZZ[x, y, z]": domain_determinant(ZZ[x, y, z], 11, XYZ, 1, 6),
    "`DomainMatrix.det`, GF(7)[x, y]": domain_determinant(GF(7)[x, y], 14, XY, 1, 6),
}
TINY = [
    Poly(x**2 - 1),
    Poly(x**4 + 4),
    Poly(2 * x**3 + 3 * x**2 - 8 * x + 3),
    Poly(x**2 - y**2),
    Poly(x * y + x + y + 1),
    Poly(x**2 / 2 - y**2 / 8),
    Poly((x + y + z) * (x * y - z + 2)),
    Poly(x**3 - 2 * x + 1, modulus=5),
    Poly(x**2 - 2, domain=ROOT_2),
]


def _timed(work: Work) -> tuple[float, Any]:
    clear_cache()
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def large(only: str = "") -> list[float]:
    header("Call", "SymPy, ms", "Accelerated, ms", "Speed-up")
    gains = []
    for name, build in LARGE.items():
        if only in name:
            work = build(Random(name))
            with varifact.accelerate_sympy():
                ours, found = _timed(work)
            theirs, expected = _timed(work)
            require(found == expected, f"{name} gives the same")
            gains.append(theirs / ours)
            row(name, milliseconds(theirs), milliseconds(ours), figure(gains[-1]))
    return gains


def tiny() -> list[float]:
    header("`factor_list` of", "SymPy, µs", "varifact, µs", "Speed-up")
    gains = []
    for poly in TINY:
        calls = [partial(module.factor_list, poly) for module in (sympy, varifact)]
        runs = [
            [timeit.timeit(c, number=50, timer=time.process_time) for c in calls] for _ in range(15)
        ]
        theirs, ours = (min(column) / 50 * 1e6 for column in zip(*runs, strict=True))
        gains.append(theirs / ours)
        row(
            f"`{poly.as_expr()}` over {poly.domain}",
            figure(theirs),
            figure(ours),
            figure(gains[-1]),
        )
    return gains


if __name__ == "__main__":
    speed_ups = tiny() if sys.argv[1:] == ["tiny"] else large(*sys.argv[2:])
    print(f"\nGeometric mean {figure(geometric_mean(speed_ups))}, least {figure(min(speed_ups))}")
