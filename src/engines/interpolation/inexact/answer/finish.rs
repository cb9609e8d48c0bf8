//! Brings a product into the form that the goal asks for, and rounds it until its distance is proved.

use num_complex::Complex;

use super::super::fit::{Freedom, PrecisePoly, SharedFactor};
use super::super::problem::InexactGoal;
use super::super::search::{Product, ProductSearch, symmetrised};
use super::super::univariate::{Collinear, mirrors, precise_roots};
use super::distance::relative_distance;
use super::rounded::{NearFactor, NearProduct, RoundedPoly};
use crate::arith::PowerOf;
use crate::arith::float::vector::scale;
use crate::arith::float::{ComplexOps, Real, Ring, Software};
use crate::context::error::Result;

pub struct Finish<'a> {
    pub search: &'a ProductSearch<'a>,
}

/// How the coefficients of a product are rounded.
pub(super) struct Rounding<'a> {
    /// It is given the index of a factor.
    pub factor: &'a dyn Fn(usize, &PrecisePoly) -> Result<RoundedPoly>,
    pub unit: &'a dyn Fn(&PrecisePoly) -> Result<RoundedPoly>,
}

impl Finish<'_> {
    /// For factors, those in one variable are split into their roots. For any other goal, the factors
    /// with equal exponents are multiplied. `None` if the roots were not found.
    pub fn grouped(&self, mut product: Product) -> Result<Option<Product>> {
        let ProductSearch { problem, target, step_log, ctx } = *self.search;
        if !problem.is_over_reals
            && target.sides.iter().all(PrecisePoly::is_real)
            && product.factors.iter().any(|f| !f.poly.is_real())
        {
            let factors = symmetrised(product.factors, false, (step_log / 2.0).max(-40.0), ctx)?;
            product =
                self.search.judge(self.search.product_of(factors), Freedom::Factors(&[]))?.product;
        }
        if problem.goal != InexactGoal::Factor {
            return self.multiplied(product).map(Some);
        }
        for SharedFactor { poly, powers } in std::mem::take(&mut product.factors) {
            let line = Collinear::of(&poly.monomials).filter(|_| self.is_asked_for(&powers));
            let Some(line) = line.filter(|line| line.degree(&poly.monomials) > 1) else {
                product.factors.push(SharedFactor { poly, powers });
                continue;
            };
            let dense = line.to_dense(&poly)?;
            let Some(parts) = self.root_factors(&dense)? else { return Ok(None) };
            product.multiply_units(&dense[dense.len() - 1], &powers);
            let shared = |part| SharedFactor { poly: line.to_sparse(part), powers: powers.clone() };
            product.factors.extend(parts.into_iter().map(shared));
        }
        Ok(Some(product))
    }

    /// Whether the answer shows a factor with these exponents.
    pub(super) fn is_asked_for(&self, powers: &[u64]) -> bool {
        match powers {
            _ if self.search.problem.goal == InexactGoal::Gcd => !powers.contains(&0),
            [above, below] => above != below,
            _ => true,
        }
    }

    /// The product with one factor for each list of exponents.
    pub(super) fn multiplied(&self, mut product: Product) -> Result<Product> {
        for factor in std::mem::take(&mut product.factors) {
            match product.factors.iter_mut().find(|known| known.powers == factor.powers) {
                Some(known) => known.poly = known.poly.times(&factor.poly, self.search.ctx)?,
                None => product.factors.push(factor),
            }
        }
        Ok(product)
    }

    /// The monic linear factors in random order, and over the reals the quadratic ones.
    fn root_factors(
        &self,
        dense: &[Complex<Software>],
    ) -> Result<Option<Vec<Vec<Complex<Software>>>>> {
        let ProductSearch { problem, target, step_log, ctx } = *self.search;
        let Some(mut roots) = precise_roots(dense, ctx)? else { return Ok(None) };
        let (zero, one) = (Software::zero(target.bits), Complex::from_c64(1.0.into(), target.bits));
        let mirrors =
            dense.iter().all(|c| c.im.is_zero()).then(|| mirrors(&roots, ctx)).transpose()?;
        let mut parts = Vec::new();
        for (index, root) in roots.iter_mut().enumerate() {
            let (least, mirror) =
                (root.log2() + step_log + 8.0, mirrors.as_ref().map(|all| all[index]));
            let cleaned =
                |part: &Software| if part.log2() < least { zero.clone() } else { part.negated() };
            let constant = Complex::new(
                cleaned(&root.re),
                if mirror == Some(index) { zero.clone() } else { cleaned(&root.im) },
            );
            match mirror {
                Some(mirror) if mirror < index => {}
                Some(mirror) if mirror > index && problem.is_over_reals => {
                    let ends = [constant.times(&constant.conjugate()).re, constant.re.scaled(1)];
                    parts.push(
                        ends.into_iter().map(Complex::from_real).chain([one.clone()]).collect(),
                    );
                }
                Some(mirror) if mirror > index => parts
                    .extend([vec![constant.conjugate(), one.clone()], vec![constant, one.clone()]]),
                _ => parts.push(vec![constant, one.clone()]),
            }
        }
        (1..parts.len()).for_each(|last| parts.swap(last, ctx.random_range(0..=last)));
        Ok(Some(parts)
            .filter(|parts| parts.iter().map(|part| part.len() - 1).sum::<usize>() == roots.len()))
    }

    /// With fractions if they are asked for and near, and else with as many digits as the tolerance needs.
    /// `None` if the precision does not suffice.
    pub fn rounded(&self, product: &Product) -> Result<Option<NearProduct>> {
        let ProductSearch { problem, target, ctx, .. } = *self.search;
        if let Some(bound) = &problem.max_denominator
            && let Some(exact) = self.with_fractions(product, bound)?
        {
            return Ok(Some(exact));
        }
        let (monic, first) = (self.monic(product)?, problem.first_digits());
        let more_digits = std::iter::successors(Some(0), |more| Some(2 * more + 2));
        for digits in
            more_digits.map(|more| first + more).take_while(|&digits| digits < target.bits * 3 / 10)
        {
            let unit = |poly: &PrecisePoly| RoundedPoly::decimals(poly, digits, ctx);
            if let Some(near) =
                self.proved(&monic, &Rounding { factor: &|_, poly| unit(poly), unit: &unit })?
            {
                return Ok(Some(near));
            }
        }
        Ok(None)
    }

    /// The same product in the input's units, with leading coefficients 1.
    pub(super) fn monic(&self, product: &Product) -> Result<Product> {
        let ProductSearch { target, ctx, .. } = *self.search;
        let units =
            Vec::from_iter(product.units.iter().zip(&target.divisors).map(|(a, b)| a.times(b)));
        let mut monic = Product { units, factors: Vec::new() };
        for SharedFactor { poly, powers } in &product.factors {
            let present = poly.filtered(&|term| poly.coefficients[term].log2().is_finite());
            let mut poly = target.unbalanced(present, ctx)?;
            let leading = (0..poly.len()).max_by_key(|&term| poly.monomials.get(term)).unwrap_or(0);
            monic.multiply_units(&poly.coefficients[leading], powers);
            let inverse = poly.coefficients[leading].reciprocal(target.bits);
            scale(&mut poly.coefficients, &inverse);
            poly.coefficients[leading] = Complex::from_c64(1.0.into(), target.bits);
            monic.factors.push(SharedFactor { poly, powers: powers.clone() });
        }
        Ok(monic)
    }

    /// The rounded product with the input's monomials, if every side is within the tolerance.
    pub(super) fn proved(
        &self,
        monic: &Product,
        rounding: &Rounding<'_>,
    ) -> Result<Option<NearProduct>> {
        let ProductSearch { problem, target, ctx, .. } = *self.search;
        let (variables, sides) = (problem.variables(), monic.units.len());
        let one = PrecisePoly::monomial(&vec![0; variables], target.bits);
        let number = |value: &Complex<Software>| PrecisePoly {
            coefficients: vec![value.clone()],
            ..one.clone()
        };
        let mut factors = Vec::new();
        for (index, SharedFactor { poly, powers }) in monic.factors.iter().enumerate() {
            if problem.goal != InexactGoal::Gcd || self.is_asked_for(powers) {
                factors.push(NearFactor {
                    poly: (rounding.factor)(index, poly)?,
                    powers: powers.clone(),
                });
            }
        }
        // The unit that is printed, and one that a quotient has on both sides.
        let mut units = [one.clone(), one.clone()];
        match &monic.units[..] {
            _ if problem.goal == InexactGoal::Gcd => {
                for (side, unit) in monic.units.iter().enumerate() {
                    let SharedFactor { poly, powers } =
                        SharedFactor::of_side(number(unit), side, sides);
                    let own =
                        monic.factors.iter().find(|factor| sides > 1 && factor.powers == powers);
                    let cofactor = poly.times(own.map_or(&one, |own| &own.poly), ctx)?;
                    factors.push(NearFactor {
                        poly: RoundedPoly::decimals(&cofactor, problem.first_digits() + 2, ctx)?,
                        powers,
                    });
                }
            }
            [above, below] => {
                units = [number(&above.times(&below.reciprocal(target.bits))), number(below)]
            }
            own => units[0] = number(&own[0]),
        }
        let (unit, common) =
            ((rounding.unit)(&units[0])?, RoundedPoly::decimals(&units[1], target.bits / 4, ctx)?);
        self.attach_monomials(&mut factors, &(rounding.unit)(&one)?);
        let mut exact = Vec::new();
        for poly in factors.iter().map(|factor| &factor.poly).chain([&unit, &common]) {
            exact.push(poly.to_exact(variables, variables, ctx)?);
        }
        let mut distance = 0f64;
        for (side, input) in problem.sides.iter().enumerate() {
            let exponents = factors
                .iter()
                .map(|factor| factor.powers[side])
                .chain([u64::from(side == 0), u64::from(sides == 2)]);
            let powers = exact
                .iter()
                .zip(exponents)
                .filter(|power| power.1 > 0)
                .map(|(base, exponent)| PowerOf { base, exponent });
            distance = distance.max(relative_distance(input, &Vec::from_iter(powers), ctx)?);
        }
        // The distance was rounded up by more than this share of itself.
        if problem.input_error > 1e-14 * distance {
            distance = (distance + 3.0 * problem.input_error).next_up();
        }
        let has_fractions = matches!(unit, RoundedPoly::Fractions(_));
        Ok((distance <= problem.tolerance).then_some(NearProduct {
            unit,
            factors,
            distance,
            has_fractions,
        }))
    }

    /// Puts back the monomials that divide the sides.
    fn attach_monomials(&self, factors: &mut Vec<NearFactor>, one: &RoundedPoly) {
        let ProductSearch { problem, target, .. } = *self.search;
        let sides = target.sides.len();
        for variable in 0..problem.variables() {
            let powers =
                Vec::from_iter(target.monomials.iter().map(|lowest| u64::from(lowest[variable])));
            let common = powers.iter().copied().min().unwrap_or(0);
            let in_side = |side| {
                (
                    powers[side] - common,
                    Vec::from_iter((0..sides).map(|own| u64::from(own == side))),
                )
            };
            // Each is an exponent of the variable, and the exponents of the factor that it goes into.
            let shares = match problem.goal {
                InexactGoal::Factor | InexactGoal::SquareFree => {
                    vec![(u64::from(powers.iter().any(|&p| p > 0)), powers.clone())]
                }
                InexactGoal::Cancel | InexactGoal::Gcd => {
                    [(common, vec![1; sides])].into_iter().chain((0..sides).map(in_side)).collect()
                }
            };
            for (exponent, powers) in shares.into_iter().filter(|share| share.0 > 0) {
                let known = factors
                    .iter()
                    .position(|factor| factor.powers == powers)
                    .filter(|_| problem.goal != InexactGoal::Factor);
                if known.is_none() {
                    factors.push(NearFactor { poly: one.clone(), powers });
                }
                let index = known.unwrap_or(factors.len() - 1);
                factors[index].poly.for_each_monomial(&mut |own| own[variable] += exponent as u32);
            }
        }
    }
}
