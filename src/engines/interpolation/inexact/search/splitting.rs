//! The order in which ways to split a factor are tried.

use super::super::fit::{Freedom, PrecisePoly, RoughPoly, SharedFactor};
use super::super::problem::InexactGoal;
use super::super::univariate::{Collinear, DensePrecise, split_repeated};
use super::super::variety::split_on_planes;
use super::judge::{Judged, Product, ProductSearch};
use super::target::to_floats;
use crate::arith::PowerOf;
use crate::context::error::Result;

/// However sensitive a factor is, its own noise is taken to be at most this, or the tolerance.
const MOST_NOISE: f64 = 0.05;

impl ProductSearch<'_> {
    /// The best product that is found. Its factors in one variable are not yet split into their roots.
    pub fn best(&self) -> Result<Product> {
        let mut best = self.whole()?;
        if self.target.sides.len() > 1 {
            best = self.with_common_factors(best)?;
        }
        if matches!(self.problem.goal, InexactGoal::Factor | InexactGoal::SquareFree) {
            best = self.split_all(best)?;
            if let Some(exact) = self.exact_product()? {
                let other = self.split_all(exact)?;
                best = if self.score(&other.product) >= self.score(&best.product) {
                    other
                } else {
                    best
                };
            }
        }
        let count: u64 = best.product.factors.iter().flat_map(|factor| &factor.powers).sum();
        if count > 1 { self.converged(best) } else { Ok(best.product) }
    }

    fn exact_product(&self) -> Result<Option<Judged>> {
        let mut parts = Vec::new();
        for PowerOf { base, exponent } in
            self.problem.exact_factors.iter().filter(|f| f.base.len() > 1)
        {
            let poly =
                self.target.balanced(to_floats(base, self.target.bits, self.ctx)?, self.ctx)?;
            parts.push(SharedFactor { poly, powers: vec![*exponent] });
        }
        if parts.iter().map(|part| part.powers[0]).sum::<u64>() < 2 {
            return Ok(None);
        }
        self.judge(self.product_of(parts), Freedom::Factors(&[])).map(Some)
    }

    fn split_all(&self, mut judged: Judged) -> Result<Judged> {
        let mut settled = 0;
        while let Some(factor) = judged.product.factors.get(settled) {
            let is_cancelled = factor.powers.len() > 1 && factor.is_in_every_side();
            if is_cancelled || factor.poly.monomials.total_degree() == 1 {
                settled += 1;
                continue;
            }
            let mut noise = self.problem.tolerance;
            if judged.product.factors.len() > 1 || factor.powers != [1] {
                let magnified = noise * (judged.sensitivities(self.ctx)?[settled] + 1.0).exp2();
                noise = noise.max(magnified.min(MOST_NOISE));
            }
            match self.split_factor(&judged.product, settled, noise)? {
                Some(finer) => judged = finer,
                None => settled += 1,
            }
        }
        self.with_twins_merged(judged)
    }

    /// `noise` is the relative size of the factor's own error.
    fn split_factor(&self, product: &Product, index: usize, noise: f64) -> Result<Option<Judged>> {
        let (poly, bits, ctx) = (&product.factors[index].poly, self.target.bits, self.ctx);
        let mut found = None;
        let mut take = |parts: Vec<PowerOf<PrecisePoly>>| {
            found = self.with_parts(product, index, parts)?;
            Ok(found.is_some())
        };
        if let Some(line) = Collinear::of(&poly.monomials) {
            let sparse = |PowerOf { base, exponent }| PowerOf::new(line.to_sparse(base), exponent);
            let mut take =
                |parts: Vec<PowerOf<DensePrecise>>| take(parts.into_iter().map(sparse).collect());
            let dense = line.to_dense(poly)?;
            if dense.len() > 2 {
                split_repeated(&dense, noise, self.target.is_termwise(), &mut take, ctx)?;
            }
            return Ok(found);
        }
        let precise = |PowerOf { base, exponent }: PowerOf<RoughPoly>| {
            PowerOf::new(base.to_precise(bits), exponent)
        };
        let mut take =
            |parts: Vec<PowerOf<RoughPoly>>| take(parts.into_iter().map(precise).collect());
        let (rough, only_repeated) =
            (poly.to_rough(), self.problem.goal == InexactGoal::SquareFree);
        for rough in rough.without_noise(noise).iter().chain([&rough]) {
            let lowest = rough.monomials.lowest_degrees();
            let is_taken = if lowest.iter().any(|&degree| degree > 0)
                || Collinear::of(&rough.monomials).is_some()
            {
                let variable = |own: usize| {
                    RoughPoly::monomial(
                        &Vec::from_iter((0..lowest.len()).map(|v| u32::from(v == own))),
                        0,
                    )
                };
                let powers = (0..lowest.len())
                    .filter(|&v| lowest[v] > 0)
                    .map(|v| PowerOf::new(variable(v), lowest[v].into()));
                take(powers.chain([PowerOf::new(rough.over_monomial(&lowest), 1)]).collect())?
            } else {
                rough.len() > 1 && split_on_planes(rough, noise, only_repeated, &mut take, ctx)?
            };
            if is_taken {
                break;
            }
        }
        Ok(found)
    }
}
