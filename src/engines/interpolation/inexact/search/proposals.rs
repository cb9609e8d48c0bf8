//! Takes a proposal for one factor if the whole product gains by it, and else tries what lies near it.

use num_complex::Complex;

use super::super::fit::{Freedom, PrecisePoly, SharedFactor};
use super::super::problem::InexactGoal;
use super::super::univariate::Collinear;
use super::super::variety::UNRESOLVED;
use super::conjugates::symmetrised;
use super::judge::{Judged, Product, ProductSearch};
use crate::arith::PowerOf;
use crate::arith::float::{ComplexOps, Ring, Software};
use crate::context::error::Result;

/// A proposal that is at most so many bits too far may be partly right.
const NEAR_MISS_BITS: f64 = 4.0;
/// Of a proposal with more parts than this, only single parts are tried, and no pairs.
const MOST_PAIRED: usize = 8;
/// So many random starts are tried for the copies of a repeated factor.
const PARTINGS: usize = 3;

type Parts = Vec<SharedFactor<Software>>;

impl ProductSearch<'_> {
    /// The product with one factor replaced by its parts, or by coarser ones.
    pub(super) fn with_parts(
        &self,
        product: &Product,
        index: usize,
        parts: Vec<PowerOf<PrecisePoly>>,
    ) -> Result<Option<Judged>> {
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
        let distance_log = judged.excess_log + self.problem.tolerance.log2();
        let is_near_miss =
            distance_log - self.problem.tolerance.max(UNRESOLVED).log2() < NEAR_MISS_BITS;
        if judged.is_near() || !is_near_miss || Collinear::of(&whole.monomials).is_some() {
            return self.if_better(judged, product);
        }
        let side = powers.iter().position(|&power| power > 0).unwrap_or(0);
        let exponents = Vec::from_iter(parts.iter().map(|part| part.powers[side] / powers[side]));
        let may_part =
            self.problem.goal == InexactGoal::Factor && exponents.iter().any(|&own| own > 1);
        let partings = (0..PARTINGS)
            .filter(|_| may_part)
            .map(|_| Ok(self.parted(&parts, &exponents, distance_log)));
        let pairs =
            (0..parts.len()).flat_map(|second| (0..second).map(move |first| vec![first, second]));
        let pairs = pairs.filter(|_| (4..=MOST_PAIRED).contains(&parts.len()));
        let subsets =
            (0..parts.len()).filter(|_| parts.len() > 2).map(|only| vec![only]).chain(pairs);
        for polys in partings.chain(subsets.map(|chosen| self.halves(&parts, &exponents, &chosen)))
        {
            let simple =
                polys?.into_iter().map(|poly| SharedFactor { poly, powers: powers.clone() });
            if let Some(judged) = self.replaced(product, index, simple.collect())?
                && let Some(better) = self.if_better(judged, product)?
            {
                return Ok(Some(better));
            }
        }
        Ok(None)
    }

    /// The copies of each repeated part, moved apart at random: a square is `d^2` away from factors that are
    /// `d` apart.
    fn parted(&self, parts: &Parts, exponents: &[u64], distance_log: f64) -> Vec<PrecisePoly> {
        let mut polys = Vec::new();
        for (part, &exponent) in parts.iter().zip(exponents) {
            let size = if exponent > 1 { (distance_log / 2.0).exp2() } else { 0.0 };
            for _ in 0..exponent {
                let mut copy = part.poly.clone().normalised();
                let random = |size: f64| size * self.ctx.random_range(-1.0..1.0);
                let imaginary_size = if self.problem.is_over_reals { 0.0 } else { size };
                for c in &mut copy.coefficients {
                    *c = c.plus(&Complex::from_c64(
                        Complex::new(random(size), random(imaginary_size)),
                        self.target.bits,
                    ));
                }
                polys.push(copy);
            }
        }
        polys
    }

    /// The product of the chosen parts, and that of the others.
    fn halves(
        &self,
        parts: &Parts,
        exponents: &[u64],
        chosen: &[usize],
    ) -> Result<Vec<PrecisePoly>> {
        let mut halves =
            vec![PrecisePoly::monomial(&vec![0; self.problem.variables()], self.target.bits); 2];
        for (place, (part, &exponent)) in parts.iter().zip(exponents).enumerate() {
            let half = &mut halves[usize::from(chosen.contains(&place))];
            *half = half.clone().times_power(&part.poly, exponent, self.ctx)?;
        }
        Ok(halves)
    }

    /// `None` if it could not be better anyway.
    fn replaced(&self, product: &Product, index: usize, parts: Parts) -> Result<Option<Judged>> {
        let mut factors = product.factors.clone();
        factors.splice(index..=index, parts);
        let proposal = self.product_of(factors);
        (self.score(&proposal) > self.score(product))
            .then(|| self.judge(proposal, Freedom::All))
            .transpose()
    }

    fn if_better(&self, judged: Judged, known: &Product) -> Result<Option<Judged>> {
        Ok(self
            .accepted(judged)?
            .filter(|accepted| self.score(&accepted.product) > self.score(known)))
    }

    /// Factors that were found apart may be one, with a higher multiplicity or on both sides of a quotient.
    pub(super) fn with_twins_merged(&self, mut judged: Judged) -> Result<Judged> {
        let most_angle_log = (self.problem.tolerance.log2() / 2.0 + 2.0).min(-2.0);
        let is_open =
            |factor: &SharedFactor<_>| factor.powers.len() == 1 || !factor.is_in_every_side();
        for second in (1..judged.product.factors.len())
            .rev()
            .filter(|_| self.problem.goal == InexactGoal::Factor)
        {
            for first in 0..second {
                let known = &judged.product;
                let Some(b) = known.factors.get(second) else { break };
                let a = &known.factors[first];
                self.ctx.tick(400 * a.poly.len())?;
                if is_open(a) && is_open(b) && a.poly.angle_log(&b.poly) < most_angle_log {
                    let mut factors = known.factors.clone();
                    let twin = factors.remove(second);
                    factors[first]
                        .powers
                        .iter_mut()
                        .zip(twin.powers)
                        .for_each(|(power, more)| *power += more);
                    if let Some(better) =
                        self.if_better(self.judge(self.product_of(factors), Freedom::All)?, known)?
                    {
                        judged = better;
                        break;
                    }
                }
            }
        }
        Ok(judged)
    }
}
