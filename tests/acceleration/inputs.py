"""Random polynomials over SymPy's domains."""

from sympy import GF, QQ, QQ_I, ZZ, ZZ_I, CRootOf, Poly, Rational, sqrt, symbols

x, y, z, s, t = symbols("x y z s t")
SQRT2 = QQ.algebraic_field(sqrt(2))
NUMBERS = {
    "ZZ": ZZ,
    "QQ": QQ,
    "ZZ_I": ZZ_I,
    "QQ_I": QQ_I,
    "GF(2)": GF(2),
    "GF(7)": GF(7),
    "GF(5) from 0": GF(5, symmetric=False),
    "GF(2^89-1)": GF(2**89 - 1),
    "sqrt(2)": SQRT2,
    "sqrt(-3)/2": QQ.algebraic_field(sqrt(-3) / 2 + Rational(1, 3)),
    "cubic": QQ.algebraic_field(CRootOf(x**3 - x - 1, 0)),
}
SYMBOLS = {
    "ZZ[s]": ZZ[s],
    "ZZ[s,t] by degree": ZZ.poly_ring(s, t, order="grlex"),
    "QQ[s]": QQ[s],
    "QQ[s,t]": QQ[s, t],
    "ZZ_I[s]": ZZ_I[s],
    "QQ_I[s]": QQ_I[s],
    "GF(7)[s]": GF(7)[s],
    "sqrt(2)[s]": SQRT2[s],
    "ZZ(s)": ZZ.frac_field(s),
    "QQ(s,t)": QQ.frac_field(s, t),
    "ZZ_I(s)": ZZ_I.frac_field(s),
    "QQ_I(s)": QQ_I.frac_field(s),
    "GF(7)(s)": GF(7).frac_field(s),
    "sqrt(2)(s)": SQRT2.frac_field(s),
}
DOMAINS = NUMBERS | SYMBOLS


def element(rng, domain, bound):
    """It may be zero."""
    if domain.is_FractionField:
        ring = domain.field.ring
        below = sparse(rng, ring, rng.choice([1, 1, 1, 2]), 1, 3) or ring.one
        return domain.field.new(sparse(rng, ring, rng.randint(1, 2), 1, bound), below)
    if domain.is_PolynomialRing:
        return sparse(rng, domain.ring, rng.randint(1, 2), 2, bound)
    if domain.is_AlgebraicField:
        return domain([element(rng, QQ, bound) for _ in range(rng.randint(1, 2))])
    if domain.is_GaussianRing or domain.is_GaussianField:
        return domain(
            element(rng, domain.dom, bound), element(rng, domain.dom, rng.choice([0, bound]))
        )
    number = rng.randint(-bound, bound)
    return domain(number, rng.choice([1, 1, 2, 3])) if domain.is_QQ else domain(number)


def terms(rng, domain, width, count, degree, bound):
    monomials = [tuple(rng.randint(0, degree) for _ in range(width)) for _ in range(count)]
    return {monomial: element(rng, domain, bound) for monomial in monomials}


def sparse(rng, ring, count, degree, bound):
    return ring.from_dict(terms(rng, ring.domain, ring.ngens, count, degree, bound))


def dense(rng, domain, gens, count, degree, bound):
    return Poly.from_dict(terms(rng, domain, len(gens), count, degree, bound), *gens, domain=domain)


def shape(rng, domain, has_one_variable):
    """Generators, terms and a degree that plain SymPy manages in a fraction of a second."""
    is_rational = domain.is_ZZ or domain.is_QQ
    width = 1 if has_one_variable else rng.choice([1, 2, 2, 3] if is_rational else [1, 1, 2])
    if domain.is_FractionField:
        return [x, y][:width], 2, 3 - width
    if width == 1:
        return [x], 4, 2 if domain.is_Composite else rng.choice([3, 6] if is_rational else [2, 3])
    return (
        [x, y, z][:width],
        4 if is_rational else 2 if domain.is_Composite else 3,
        2 if is_rational else 1,
    )


def rational_function(rng, leaves, depth):
    if depth == 0:
        return sum(
            Rational(rng.randint(-3, 3), rng.choice([1, 1, 2])) * a for a in rng.sample(leaves, 2)
        )
    a, b = (rational_function(rng, leaves, d) for d in (depth - 1, rng.randrange(depth)))
    return rng.choice([a + b, a - b, a * b, a**2 - b**2, a / b, a + 1 / b, (a * b).expand() / b])
