//! The input in floats, and the norms in which a product must be near it.
//!
//! The norm of the coefficients is the one that is proved. If the units of the variables make the
//! coefficients differ by many orders of magnitude, the search works in balanced units, and the product
//! must be near there too. In one variable with roots of very different sizes, no single unit serves, so
//! each error is measured against the Newton polygon of the coefficients.

use num_complex::Complex;

use super::super::fit::{Monomials, PrecisePoly, upper_envelope};
use super::super::problem::InexactProblem;
use super::super::univariate::Collinear;
use super::balance;
use crate::arith::float::vector::{exp2, norm_log, normalise};
use crate::arith::float::{ComplexOps, Real, Ring, Software};
use crate::context::Context;
use crate::context::error::Result;
use crate::poly::Poly;

/// The Newton polygon counts once it shows roots whose sizes differ by so many bits, a factor of 10^5.
const ROOT_SPREAD_BITS: f64 = 16.6;
/// In the second norm, the distance may be so many bits above the tolerance.
const SLACK_BITS: f64 = 2.0;

pub struct BalancedInput {
    /// In balanced units, with the norm 1, and without the monomials that divide them.
    pub sides: Vec<PrecisePoly>,
    pub monomials: Vec<Vec<u32>>,
    /// What each side was divided by.
    pub divisors: Vec<Complex<Software>>,
    /// The logarithm of each variable's unit, unless the input is balanced as it is.
    scale_logs: Option<Vec<f64>>,
    norms: Vec<SideNorms>,
    pub bits: u32,
}

struct SideNorms {
    /// The logarithm of the side's norm in the input's units.
    plain_log: f64,
    /// The line of the exponents, and the logarithm of the Newton polygon along it.
    polygon: Option<(Collinear, Vec<f64>)>,
}

impl BalancedInput {
    pub fn new(problem: &InexactProblem, bits: u32, ctx: &Context) -> Result<Self> {
        let (mut sides, mut monomials) = (Vec::new(), Vec::new());
        for side in &problem.sides {
            let floats = to_floats(&side.numerator, bits, ctx)?;
            monomials.push(floats.monomials.lowest_degrees());
            sides.push(floats.over_monomial(&monomials[monomials.len() - 1]));
        }
        let scale_logs = balance::scale_logs(&sides, problem.tolerance, ctx)?;
        let mut target = Self {
            sides: Vec::new(),
            monomials,
            divisors: Vec::new(),
            scale_logs,
            norms: Vec::new(),
            bits,
        };
        for (side, exact) in sides.into_iter().zip(&problem.sides) {
            let plain_log = norm_log(&side.coefficients);
            let mut side = target.balanced(side, ctx)?;
            let divisor = normalise(&mut side.coefficients);
            let share = Software::from_bigint(&exact.denominator, 0, bits).reciprocal(bits);
            let plain_log = plain_log - norm_log(std::slice::from_ref(&divisor));
            target.norms.push(SideNorms { plain_log, polygon: wide_polygon(&side)? });
            target.divisors.push(divisor.times(&Complex::from_real(share)));
            target.sides.push(side);
        }
        Ok(target)
    }

    /// Whether each coefficient is measured against its neighbours rather than against the norm.
    pub fn is_termwise(&self) -> bool {
        self.norms.iter().any(|norms| norms.polygon.is_some())
    }

    /// The logarithm of a monomial's weight in each norm, of which the second may not apply.
    pub fn weight_logs(&self, side: usize, monomial: &[u32]) -> [f64; 2] {
        let SideNorms { plain_log, polygon } = &self.norms[side];
        let plain =
            -plain_log - self.scale_logs.as_ref().map_or(0.0, |logs| growth(monomial, logs));
        let second = match polygon {
            Some((line, logs)) => {
                -logs[line.power(monomial).min(logs.len() - 1)] - (logs.len() as f64).log2() / 2.0
            }
            None if self.scale_logs.is_some() => 0.0,
            None => f64::NEG_INFINITY,
        };
        [plain, second - SLACK_BITS]
    }

    /// The weight in the sum of the squares of both norms.
    pub fn weight(&self, side: usize, monomial: &[u32]) -> Software {
        let [a, b] = self.weight_logs(side, monomial);
        exp2(a.max(b) + (1.0 + (-2.0 * (a - b).abs()).exp2()).log2() / 2.0, self.bits)
    }

    /// The logarithm of the largest distance, over all sides and both norms.
    pub fn distance_log(&self, rows: &[Monomials], mut errors: &[Complex<Software>]) -> f64 {
        let mut largest = f64::NEG_INFINITY;
        for (side, monomials) in rows.iter().enumerate() {
            let mut logs = [Vec::new(), Vec::new()];
            for (monomial, error) in
                monomials.iter().zip(errors.split_off(..monomials.len()).unwrap_or_default())
            {
                let size = norm_log(std::slice::from_ref(error));
                logs.iter_mut()
                    .zip(self.weight_logs(side, monomial))
                    .for_each(|(own, weight)| own.push(size + weight));
            }
            for own in logs {
                let top = own.iter().copied().fold(f64::MIN, f64::max);
                let squares: f64 = own.iter().map(|log| (2.0 * (log - top)).exp2()).sum();
                largest = if squares.is_nan() {
                    f64::INFINITY
                } else {
                    largest.max(top + squares.log2() / 2.0)
                };
            }
        }
        largest
    }

    /// From the input's units to the balanced ones.
    pub fn balanced(&self, poly: PrecisePoly, ctx: &Context) -> Result<PrecisePoly> {
        self.rescaled(poly, false, ctx)
    }

    pub fn unbalanced(&self, poly: PrecisePoly, ctx: &Context) -> Result<PrecisePoly> {
        self.rescaled(poly, true, ctx)
    }

    fn rescaled(
        &self,
        mut poly: PrecisePoly,
        is_inverse: bool,
        ctx: &Context,
    ) -> Result<PrecisePoly> {
        for (variable, &log) in self.scale_logs.iter().flatten().enumerate() {
            let unit: Software = exp2(log, self.bits);
            let unit = if is_inverse { unit.reciprocal(self.bits) } else { unit };
            for (monomial, c) in
                poly.monomials.iter().zip(&mut poly.coefficients).filter(|t| t.0[variable] > 0)
            {
                ctx.tick(200)?;
                *c = c.times(&Complex::from_real(unit.power(monomial[variable])));
            }
        }
        Ok(poly)
    }
}

/// From a polynomial whose last variable is the imaginary unit.
pub fn to_floats(exact: &Poly, bits: u32, ctx: &Context) -> Result<PrecisePoly> {
    let (mut floats, mut exponents) =
        (PrecisePoly::new(exact.variables() - 1), vec![0; exact.variables()]);
    let _held = ctx.reserve(exact.len() * (4 * exact.variables() + 160 + bits as usize / 4))?;
    for (monomial, c) in exact.terms() {
        ctx.tick(40 + exponents.len())?;
        exact.layout().unpack(monomial, &mut exponents);
        let (value, zero) = (Software::from_scaled(c, 0, bits), Software::zero(bits));
        let (turns, free) = exponents.split_last().expect("there is the imaginary unit");
        floats.add_term(
            free,
            if *turns == 0 { Complex::new(value, zero) } else { Complex::new(zero, value) },
        );
    }
    Ok(floats)
}

fn growth(monomial: &[u32], scale_logs: &[f64]) -> f64 {
    monomial.iter().zip(scale_logs).map(|(&exponent, log)| f64::from(exponent) * log).sum()
}

fn wide_polygon(side: &PrecisePoly) -> Result<Option<(Collinear, Vec<f64>)>> {
    let Some(line) = Collinear::of(&side.monomials) else { return Ok(None) };
    let logs = upper_envelope(&Vec::from_iter(line.to_dense(side)?.iter().map(ComplexOps::log2)));
    let spread = (logs[1] - logs[0]) - (logs[logs.len() - 1] - logs[logs.len() - 2]);
    Ok((spread > ROOT_SPREAD_BITS).then_some((line, logs)))
}
