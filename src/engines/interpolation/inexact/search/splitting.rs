//! The order in which ways to split a factor are tried.

use super::super::fit::{Freedom, PrecisePoly, RoughPoly, SharedFactor};
use super::super::problem::InexactGoal;
use super::super::univariate::{Collinear, DensePrecise, split_repeated};
use super::super::variety::split_on_planes;
use super::conjugates::symmetrised;
use super::judge::{Judged, Product, Search};
use super::target::to_floats;
use crate::arith::float::Software;
use crate::arith::PowerOf;
use crate::context::error::Result;

/// However sensitive a factor is, its own noise is taken to be at most this, or the tolerance.
const MOST_NOISE: f64 = 0.05;
/// A proposal that is at most so many bits too far may be right about some of its factors.
const NEAR_MISS_BITS: f64 = 4.0;
/// Below this logarithm of a distance, doubles cannot tell a proposal from a true product.
const UNRESOLVED_LOG: f64 = -36.0;
/// Of a proposal with more parts than this, only single parts are tried, and no pairs.
const MOST_PAIRED: usize = 8;

type Parts = Vec<SharedFactor<Software>>;

impl Search<'_> {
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
                best = if self.score(&other) >= self.score(&best) { other } else { best };
            }
        }
        if best.factors.iter().map(|factor| factor.powers.iter().sum::<u64>()).sum::<u64>()
            > self.target.sides.len() as u64
        {
            let converged = self.judge(best.clone(), Freedom::All, true)?;
            best = if converged.is_near() { converged.product } else { best };
        }
        Ok(best)
    }

    fn exact_product(&self) -> Result<Option<Product>> {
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
        Ok(Some(self.judge(self.product_of(parts), Freedom::Factors(&[]), false)?.product))
    }

    fn split_all(&self, mut product: Product) -> Result<Product> {
        let is_whole = product.factors.len() == 1 && product.factors[0].powers == [1];
        let (mut settled, mut sensitivities) = (0, if is_whole { vec![-1.0] } else { Vec::new() });
        while let Some(factor) = product.factors.get(settled) {
            let is_cancelled = factor.powers.len() > 1 && factor.is_in_every_side();
            if is_cancelled || factor.poly.monomials.total_degree() == 1 {
                settled += 1;
                continue;
            } else if sensitivities.is_empty() {
                sensitivities =
                    self.least_squares(&product)?.sensitivities(&product.unknowns(), self.ctx)?;
            }
            let tolerance = self.problem.tolerance;
            let noise =
                (tolerance * (sensitivities[settled] + 1.0).exp2()).min(MOST_NOISE).max(tolerance);
            match self.split_factor(&product, settled, noise)? {
                Some(finer) => (product, sensitivities) = (finer, Vec::new()),
                None => settled += 1,
            }
        }
        self.with_twins_merged(product)
    }

    /// `noise` is the relative size of the factor's own error.
    fn split_factor(&self, product: &Product, index: usize, noise: f64) -> Result<Option<Product>> {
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
            _ = dense.len() > 2
                && split_repeated(&dense, noise, self.target.is_termwise(), &mut take, ctx)?;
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

    /// The product with one factor replaced by its parts, or by one or two of them and their cofactor.
    fn with_parts(
        &self,
        product: &Product,
        index: usize,
        parts: Vec<PowerOf<PrecisePoly>>,
    ) -> Result<Option<Product>> {
        let SharedFactor { poly: whole, powers } = &product.factors[index];
        let shared = |PowerOf { base, exponent }| SharedFactor {
            poly: base,
            powers: powers.iter().map(|p| p * exponent).collect(),
        };
        let mut parts = Vec::from_iter(parts.into_iter().map(shared));
        if whole.is_real() {
            let most_angle_log = if self.problem.is_over_reals { f64::INFINITY } else { -3.0 };
            parts = symmetrised(parts, self.problem.is_over_reals, most_angle_log, self.ctx)?;
        }
        let Some(judged) = self.replaced(product, index, parts.clone())? else { return Ok(None) };
        let is_near_miss = judged.excess_log < NEAR_MISS_BITS
            || judged.excess_log + self.problem.tolerance.log2() < UNRESOLVED_LOG;
        if judged.is_near()
            || !is_near_miss
            || parts.len() < 3
            || Collinear::of(&whole.monomials).is_some()
        {
            return self.if_better(judged, product);
        }
        let pairs =
            (0..parts.len()).flat_map(|second| (0..second).map(move |first| vec![first, second]));
        let pairs = pairs.filter(|_| (4..=MOST_PAIRED).contains(&parts.len()));
        for chosen in (0..parts.len()).map(|only| vec![only]).chain(pairs) {
            let one = PrecisePoly::monomial(&vec![0; whole.variables()], self.target.bits);
            let (mut halves, side) =
                ([one.clone(), one], powers.iter().position(|&p| p > 0).unwrap_or(0));
            for (place, part) in parts.iter().enumerate() {
                let half = &mut halves[usize::from(chosen.contains(&place))];
                *half = half.clone().times_power(
                    &part.poly,
                    part.powers[side] / powers[side],
                    self.ctx,
                )?;
            }
            let halves =
                halves.into_iter().map(|poly| SharedFactor { poly, powers: powers.clone() });
            if let Some(judged) = self.replaced(product, index, halves.collect())?
                && let Some(better) = self.if_better(judged, product)?
            {
                return Ok(Some(better));
            }
        }
        Ok(None)
    }

    /// `None` if it could not be better anyway.
    fn replaced(&self, product: &Product, index: usize, parts: Parts) -> Result<Option<Judged>> {
        let mut factors = product.factors.clone();
        factors.splice(index..=index, parts);
        let proposal = self.product_of(factors);
        (self.score(&proposal) > self.score(product))
            .then(|| self.judge(proposal, Freedom::All, false))
            .transpose()
    }

    fn if_better(&self, judged: Judged, known: &Product) -> Result<Option<Product>> {
        let product =
            judged.is_near().then(|| self.pruned(judged)).transpose()?.map(|pruned| pruned.product);
        Ok(product.filter(|product| {
            self.has_degrees_in_bounds(product) && self.score(product) > self.score(known)
        }))
    }

    /// Factors that were found apart may be one, with a higher multiplicity or on both sides of a quotient.
    fn with_twins_merged(&self, mut product: Product) -> Result<Product> {
        let most_angle_log = (self.problem.tolerance.log2() / 2.0 + 2.0).min(-2.0);
        for second in
            (1..product.factors.len()).rev().filter(|_| self.problem.goal == InexactGoal::Factor)
        {
            for first in 0..second {
                let Some([a, b]) =
                    product.factors.get(second).map(|b| [&product.factors[first], b])
                else {
                    break;
                };
                self.ctx.tick(400 * a.poly.len())?;
                let is_open = |factor: &SharedFactor<_>| {
                    factor.powers.len() == 1 || !factor.is_in_every_side()
                };
                if is_open(a) && is_open(b) && a.poly.angle_log(&b.poly) < most_angle_log {
                    let mut factors = product.factors.clone();
                    let twin = factors.remove(second);
                    factors[first]
                        .powers
                        .iter_mut()
                        .zip(twin.powers)
                        .for_each(|(power, more)| *power += more);
                    let judged = self.judge(self.product_of(factors), Freedom::All, false)?;
                    if let Some(better) = self.if_better(judged, &product)? {
                        product = better;
                        break;
                    }
                }
            }
        }
        Ok(product)
    }
}
