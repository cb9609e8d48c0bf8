//! Refines a product at full precision, drops the terms that are noise, and says whether it is near.

use num_complex::Complex;
use once_cell::unsync::OnceCell;

use super::super::fit::{
    Ansatz, Descended, Descent, Freedom, LeastSquares, PrecisePoly, SharedFactor,
};
use super::super::problem::InexactProblem;
use super::super::univariate::Collinear;
use super::target::BalancedInput;
use crate::arith::float::vector::norm_log;
use crate::arith::float::{ComplexOps, Real, Ring, Software};
use crate::context::Context;
use crate::context::error::Result;

/// Up to so many products, a step is taken at full precision: in one variable, and in several.
const PRECISE_STEP_WORK: [usize; 2] = [1 << 21, 1 << 13];
/// Terms that are at most so many bits above the expected error of their factor are tried as zeros, the boldest guess first.
const PRUNING_BITS: [f64; 3] = [3.0, 0.0, -2.5];
/// A dropped term may raise the square of the distance by this many times its fair share.
const SIGNIFICANCE: f64 = 4.0;

pub type Product = Ansatz<Software>;

pub struct ProductSearch<'a> {
    pub problem: &'a InexactProblem,
    pub target: &'a BalancedInput,
    /// The logarithm of the relative accuracy to which the factors are refined.
    pub step_log: f64,
    pub ctx: &'a Context,
}

/// A refined product.
pub struct Judged {
    pub product: Product,
    fit: LeastSquares<Software>,
    /// The logarithm of the norm that was minimised.
    residual_log: f64,
    /// The logarithm of the distance over the tolerance.
    pub excess_log: f64,
    sensitivities: OnceCell<Vec<f64>>,
}

impl Judged {
    /// For each factor, the logarithm of its relative error over that of the product.
    pub fn sensitivities(&self, ctx: &Context) -> Result<&[f64]> {
        let found = self
            .sensitivities
            .get_or_try_init(|| self.fit.sensitivities(&self.product.unknowns(), ctx))?;
        Ok(found)
    }

    /// A little is left for the rounding of the coefficients.
    pub fn is_near(&self) -> bool {
        self.excess_log < -1e-4
    }
}

impl ProductSearch<'_> {
    /// Each side as its only factor.
    pub fn whole(&self) -> Result<Judged> {
        let count = self.target.sides.len();
        let factor =
            |(side, poly): (usize, &PrecisePoly)| SharedFactor::of_side(poly.clone(), side, count);
        let factors = self.target.sides.iter().enumerate().map(factor).collect();
        self.judge(self.product_of(factors), Freedom::Factors(&[]))
    }

    pub fn product_of(&self, factors: Vec<SharedFactor<Software>>) -> Product {
        Ansatz::new(self.target.sides.len(), factors, self.target.bits)
    }

    pub fn least_squares(&self, product: &Product) -> Result<LeastSquares<Software>> {
        LeastSquares::new(
            product,
            &self.target.sides,
            &|side, m| self.target.weight(side, m),
            self.ctx,
        )
    }

    pub fn descent<'f>(
        &self,
        product: &Product,
        fit: &LeastSquares<Software>,
        freedom: Freedom<'f>,
    ) -> Descent<'f> {
        let unknowns: usize = product.factors.iter().map(|factor| factor.poly.len()).sum();
        let is_univariate =
            self.target.sides.iter().all(|side| Collinear::of(&side.monomials).is_some());
        let most_work = PRECISE_STEP_WORK[usize::from(!is_univariate)];
        Descent {
            freedom,
            rounds: 30 + self.target.bits / 16,
            step_log: self.step_log,
            is_ill_conditioned: fit.map.row_count().saturating_mul(unknowns * unknowns)
                <= most_work,
            ..Descent::ROUGH
        }
    }

    /// Refines a product until its distance has settled.
    pub fn judge(&self, product: Product, freedom: Freedom<'_>) -> Result<Judged> {
        let (fit, mut unknowns) = (self.least_squares(&product)?, product.unknowns());
        let mut descent = self.descent(&product, &fit, freedom);
        if matches!(freedom, Freedom::Factors([])) {
            descent.rounds = 0;
        }
        fit.fit_units(&mut unknowns, self.ctx)?;
        self.descended(product, fit, unknowns, descent)
    }

    /// Refines it further, until its digits have settled too.
    pub fn converged(&self, Judged { product, fit, .. }: Judged) -> Result<Product> {
        let descent =
            Descent { least_gain: f64::NEG_INFINITY, ..self.descent(&product, &fit, Freedom::All) };
        let further = self.descended(product.clone(), fit, product.unknowns(), descent)?;
        Ok(if further.is_near() { further.product } else { product })
    }

    fn descended(
        &self,
        mut product: Product,
        fit: LeastSquares<Software>,
        mut unknowns: Vec<Complex<Software>>,
        descent: Descent<'_>,
    ) -> Result<Judged> {
        let Descended { errors, residual_log } = fit.descend(&mut unknowns, descent, self.ctx)?;
        let distance_log = self.target.distance_log(&fit.map.rows, &errors);
        product.set_unknowns(&unknowns);
        Ok(Judged {
            product,
            fit,
            residual_log,
            sensitivities: OnceCell::new(),
            excess_log: distance_log - self.problem.tolerance.log2(),
        })
    }

    /// The product with its noise dropped, if it is near and of no higher degree than the input.
    pub fn accepted(&self, judged: Judged) -> Result<Option<Judged>> {
        let pruned = judged.is_near().then(|| self.pruned(judged)).transpose()?;
        Ok(pruned.filter(|pruned| self.has_degrees_in_bounds(&pruned.product)))
    }

    /// Drops small terms if the product stays near, and the distance grows no more than it would if they
    /// fitted only noise. That is the F-test of regression.
    fn pruned(&self, judged: Judged) -> Result<Judged> {
        let (unknowns, floor_log) = (judged.product.unknowns().len(), self.step_log + 8.0);
        let redundancy =
            (judged.fit.map.row_count() + judged.product.factors.len()).saturating_sub(unknowns);
        let (mut tried, sensitivities) = (0, judged.sensitivities(self.ctx)?.to_vec());
        for bits in PRUNING_BITS {
            let prune =
                |(SharedFactor { poly, powers }, sensitivity): (&SharedFactor<Software>, &f64)| {
                    let least_log =
                        (judged.residual_log + sensitivity + bits).max(floor_log).min(-4.0);
                    let least = least_log + norm_log(&poly.coefficients);
                    SharedFactor {
                        poly: poly.filtered(&|term| poly.coefficients[term].log2() > least),
                        powers: powers.clone(),
                    }
                };
            let factors =
                Vec::from_iter(judged.product.factors.iter().zip(&sensitivities).map(prune));
            let kept = factors.iter().map(|factor| factor.poly.len()).sum::<usize>()
                + self.target.sides.len();
            if kept == unknowns
                || factors.iter().any(|factor| factor.poly.len() == 0)
                || kept == std::mem::replace(&mut tried, kept)
            {
                continue;
            }
            let sparser = self.judge(self.product_of(factors), Freedom::All)?;
            let growth =
                1.0 + SIGNIFICANCE * (unknowns - kept + 1) as f64 / redundancy.max(1) as f64;
            if sparser.is_near()
                && sparser.residual_log
                    <= (judged.residual_log + growth.log2() / 2.0).max(floor_log)
            {
                return Ok(sparser);
            }
        }
        Ok(judged)
    }

    /// Whether no side of the product has a higher degree than the input, in all or in one variable.
    fn has_degrees_in_bounds(&self, product: &Product) -> bool {
        self.target.sides.iter().enumerate().all(|(side, poly)| {
            let mut left = Vec::from_iter(poly.monomials.degrees().into_iter().map(i64::from));
            for SharedFactor { poly, powers } in &product.factors {
                let degrees = poly.monomials.degrees().into_iter();
                left.iter_mut()
                    .zip(degrees)
                    .for_each(|(left, own)| *left -= powers[side] as i64 * i64::from(own));
            }
            left.iter().all(|&left| left >= 0)
                && product.total_degree(side) <= poly.monomials.total_degree()
        })
    }

    /// The number of factors with their multiplicities, and the sum of the squares of those. A factor in
    /// one variable counts for what its roots will give at least.
    pub fn score(&self, product: &Product) -> [u64; 2] {
        let mut score = [0; 2];
        for SharedFactor { poly, powers } in &product.factors {
            let count = Collinear::of(&poly.monomials).map_or(1, |line| {
                match line.to_dense(poly).as_deref() {
                    Ok([c, b, a]) if self.problem.is_over_reals => {
                        let discriminant = b.re.times(&b.re).minus(&a.re.times(&c.re).scaled(2));
                        1 + usize::from(discriminant.split().0 >= 0.0)
                    }
                    _ => line
                        .degree(&poly.monomials)
                        .div_ceil(1 + usize::from(self.problem.is_over_reals)),
                }
            });
            let power: u64 = powers.iter().sum();
            score = [score[0] + power * count as u64, score[1] + power * power * count as u64];
        }
        score
    }
}
