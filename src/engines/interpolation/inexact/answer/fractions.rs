//! The paper's last step: exact factors from approximate ones, by continued fractions.
//!
//! The simplest fractions are tried first, and the exact distance decides. If the factors themselves have
//! none, sets of them whose products have are searched for, as those of `x^2 - 2` are.

use num_bigint::BigInt;

use super::super::fit::{Freedom, PrecisePoly, SharedFactor};
use super::super::search::{Product, ProductSearch, to_floats};
use super::finish::{Finish, Rounding};
use super::rounded::{NearProduct, RoundedPoly};
use crate::arith::float::Software;
use crate::context::error::Result;

/// A coefficient is first taken to be so many bits less accurate than the input.
const LOST_BITS: f64 = 12.0;
/// The most sets of factors that are tried, and the most factors in one.
const MOST_SETS: usize = 20_000;
const LARGEST_SET: usize = 6;

impl Finish<'_> {
    pub(super) fn with_fractions(
        &self,
        product: &Product,
        bound: &BigInt,
    ) -> Result<Option<NearProduct>> {
        let (tolerance_log, mut tried) = (self.search.problem.tolerance.log2(), Vec::new());
        for error_log in [
            None,
            Some(tolerance_log + 2.0),
            Some(tolerance_log + LOST_BITS),
            Some(f64::NEG_INFINITY),
        ] {
            let grouped = match error_log {
                Some(error_log) => self.regrouped(product, error_log, bound)?,
                None => product.clone(),
            };
            if !tried.contains(&grouped.factors.len()) {
                tried.push(grouped.factors.len());
                if let Some(exact) = self.simplest(&grouped, bound)? {
                    return Ok(Some(exact));
                }
            }
        }
        Ok(None)
    }

    /// The product with the simplest fractions that is near, unless the best ones give the input itself.
    fn simplest(&self, product: &Product, bound: &BigInt) -> Result<Option<NearProduct>> {
        let ProductSearch { problem, step_log, ctx, .. } = *self.search;
        let (monic, mut earlier, mut found) = (self.monic(product)?, Vec::new(), None);
        let coarsest = (problem.tolerance.log2() + LOST_BITS).min(-3.0);
        let ladder = std::iter::successors(Some(coarsest), |log| Some(log - 2.0))
            .take_while(|&log| log > step_log + 8.0);
        for error_log in [step_log + 8.0].into_iter().chain(ladder) {
            let mut rounded = Vec::new();
            for SharedFactor { poly, powers } in &monic.factors {
                rounded.push(
                    self.is_asked_for(powers)
                        .then(|| RoundedPoly::fractions(poly, error_log, Some(bound), ctx))
                        .transpose()?,
                );
            }
            if !earlier.contains(&rounded) {
                match self.with_exact_factors(product, &rounded)? {
                    Some(near) if near.distance == 0.0 || !earlier.is_empty() => {
                        return Ok(Some(near));
                    }
                    near => found = found.or(near),
                }
                earlier.push(rounded);
            } else if earlier[0] == rounded && found.is_some() {
                break;
            }
        }
        Ok(found)
    }

    /// Fits the units and the factors that have no fractions to those that have.
    fn with_exact_factors(
        &self,
        product: &Product,
        exact: &[Option<RoundedPoly>],
    ) -> Result<Option<NearProduct>> {
        let ProductSearch { problem, target, ctx, .. } = *self.search;
        let mut product = product.clone();
        for (factor, rounded) in product.factors.iter_mut().zip(exact) {
            if let Some(rounded) = rounded {
                let numerator =
                    rounded.to_exact(problem.variables(), problem.variables(), ctx)?.numerator;
                factor.poly =
                    target.balanced(to_floats(&numerator, target.bits, ctx)?, ctx)?.normalised();
            }
        }
        let free = Vec::from_iter((0..exact.len()).filter(|&index| exact[index].is_none()));
        let mut judged = self.search.judge(product, Freedom::Factors(&free))?;
        if !free.is_empty() {
            judged = self.search.judge(judged.product, Freedom::Factors(&free))?;
        }
        if !judged.is_near() {
            return Ok(None);
        }
        let monic = self.monic(&judged.product)?;
        let factor = |index: usize, poly: &PrecisePoly| match &exact[index] {
            Some(rounded) => Ok(rounded.clone()),
            None => RoundedPoly::decimals(poly, problem.first_digits() + 2, ctx),
        };
        let mut found = None::<NearProduct>;
        for error_log in [
            self.search.step_log + 8.0,
            problem.tolerance.log2(),
            problem.tolerance.log2() - 5.0,
            problem.tolerance.log2() - 16.0,
        ] {
            let unit = |poly: &PrecisePoly| RoundedPoly::fractions(poly, error_log, None, ctx);
            match self.proved(&monic, &Rounding { factor: &factor, unit: &unit })? {
                Some(near) if near.distance == 0.0 || found.is_some() => return Ok(Some(near)),
                near => found = found.or(near),
            }
        }
        Ok(found)
    }

    /// Multiplies each least set of factors whose product is within `2^error_log` of one with fractions,
    /// and then the factors that are left.
    fn regrouped(&self, product: &Product, error_log: f64, bound: &BigInt) -> Result<Product> {
        let (mut open, mut done) = (product.factors.clone(), Vec::new());
        let mut sets_left = if error_log.is_finite() { MOST_SETS } else { 0 };
        for size in 1..=LARGEST_SET {
            let mut set = Vec::from_iter(0..size);
            while size < open.len() && sets_left > 0 {
                sets_left -= 1;
                if let Some(joined) = self.rational_product(&open, &set, error_log, bound)? {
                    set.iter().rev().for_each(|&member| _ = open.remove(member));
                    done.push(joined);
                    set = Vec::from_iter(0..size);
                } else if let Some(place) =
                    (0..size).rev().find(|&place| set[place] + size - place < open.len())
                {
                    let first = set[place] + 1;
                    set[place..].iter_mut().zip(first..).for_each(|(member, next)| *member = next);
                } else {
                    break;
                }
            }
        }
        let mut rest = self.multiplied(Product { units: product.units.clone(), factors: open })?;
        rest.factors.append(&mut done);
        Ok(rest)
    }

    fn rational_product(
        &self,
        factors: &[SharedFactor<Software>],
        set: &[usize],
        error_log: f64,
        bound: &BigInt,
    ) -> Result<Option<SharedFactor<Software>>> {
        let ProductSearch { problem, target, ctx, .. } = *self.search;
        let mut joined = factors[set[0]].clone();
        for other in set[1..].iter().map(|&member| &factors[member]) {
            if other.powers != joined.powers {
                return Ok(None);
            }
            joined.poly = joined.poly.times(&other.poly, ctx)?;
        }
        let monic =
            self.monic(&self.search.product_of(vec![joined.clone()]))?.factors.swap_remove(0).poly;
        let exact = RoundedPoly::fractions(&monic, error_log, Some(bound), ctx)?.to_exact(
            problem.variables(),
            problem.variables(),
            ctx,
        )?;
        // Fractions with large denominators are near any number.
        let stands_out = 2.0 * exact.denominator.bits() as f64 + 4.0 < -error_log
            || exact.denominator.bits() == 1;
        let rounded = target.balanced(to_floats(&exact.numerator, target.bits, ctx)?, ctx)?;
        Ok((stands_out && joined.poly.angle_log(&rounded) < error_log + 1.0).then_some(joined))
    }
}
