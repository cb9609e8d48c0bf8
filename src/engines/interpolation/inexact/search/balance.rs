//! The units of the variables in which the coefficients are most alike.
//!
//! They minimise the norm for a fixed geometric mean of the coefficients, which is a convex problem. At
//! the minimum, the exponents have the same mean whether or not they are weighted by the squares of
//! their coefficients. So tiny terms inside the Newton polytope have little say. Tiny terms outside it
//! are either small because of the units, and then become as large as the others, or they are noise.

use std::f64::consts::LN_2;

use num_complex::Complex64;

use super::super::fit::PrecisePoly;
use crate::arith::float::{Cholesky, ComplexOps};
use crate::context::Context;
use crate::context::error::Result;

/// Units count once they change the ratio of two coefficients by so many bits, which is a factor of 10^4.
const IMBALANCE_BITS: f64 = 13.3;
const MOST_ROUNDS: usize = 200;
/// Newton's method ends when it expects to lower the norm by fewer bits than this.
const LEAST_GAIN: f64 = 0.02;
/// Where one term outweighs all others the Hessian vanishes, so the unweighted one is mixed in.
const DAMPING: f64 = 1e-3;
/// In more variables than this, only the diagonal of the Hessian is used.
const MOST_COUPLED: usize = 200;

/// Units explain the small terms if they bring the mean coefficient within so many bits of the typical large
/// one, or within this share of the bits that lay between them.
const FLAT_BITS: f64 = 1.5;
const FLAT_SHARE: f64 = 0.3;

struct LogTerm {
    size_log: f64,
    /// The variables that it has, with their exponents.
    powers: Vec<(usize, f64)>,
}

impl LogTerm {
    fn growth(&self, scale_logs: &[f64]) -> f64 {
        self.powers.iter().map(|&(variable, exponent)| exponent * scale_logs[variable]).sum()
    }
}

/// The binary logarithm of the number by which each variable is to be multiplied. `None` if the units do
/// not count.
pub fn scale_logs(
    sides: &[PrecisePoly],
    tolerance: f64,
    ctx: &Context,
) -> Result<Option<Vec<f64>>> {
    let logs = minimum(&Vec::from_iter(sides), ctx)?;
    let unevenness = |side: &PrecisePoly, logs: &[f64]| {
        let terms = terms_of(side);
        let count = terms.len() as f64;
        shares(&terms, logs).1
            - count.log2() / 2.0
            - terms.iter().map(|term| term.size_log).sum::<f64>() / count
    };
    let is_flat = |side| {
        unevenness(side, &logs)
            <= FLAT_BITS.max(FLAT_SHARE * unevenness(side, &vec![0.0; logs.len()]))
    };
    let cleaned = Vec::from_iter(
        sides.iter().map(|side| (!is_flat(side)).then(|| side.without_noise(tolerance)).flatten()),
    );
    let has_noise = cleaned.iter().any(Option::is_some);
    let cleaned =
        Vec::from_iter(cleaned.iter().zip(sides).map(|(own, side)| own.as_ref().unwrap_or(side)));
    let logs = if has_noise { minimum(&cleaned, ctx)? } else { logs };
    let spread = |side: &&PrecisePoly| {
        let growths = Vec::from_iter(terms_of(side).iter().map(|term| term.growth(&logs)));
        growths.iter().copied().fold(f64::MIN, f64::max)
            - growths.iter().copied().fold(f64::MAX, f64::min)
    };
    Ok(cleaned.iter().any(|side| spread(side) > IMBALANCE_BITS).then_some(logs))
}

fn terms_of(side: &PrecisePoly) -> Vec<LogTerm> {
    let term = |(exponents, c): (&[u32], &_)| LogTerm {
        size_log: ComplexOps::log2(c),
        powers: exponents
            .iter()
            .enumerate()
            .filter(|e| *e.1 > 0)
            .map(|(v, &e)| (v, e.into()))
            .collect(),
    };
    side.terms().map(term).collect()
}

fn minimum(sides: &[&PrecisePoly], ctx: &Context) -> Result<Vec<f64>> {
    let mut logs = vec![0.0; sides[0].variables()];
    let sides = Vec::from_iter(sides.iter().map(|side| terms_of(side)));
    let work = sides.iter().flatten().map(|term| 30 + term.powers.len().pow(2)).sum::<usize>();
    let cost = |logs: &[f64]| sides.iter().map(|terms| shares(terms, logs).1).sum::<f64>();
    let mut known = cost(&logs);
    for _ in 0..MOST_ROUNDS {
        let (step, slope) = newton_step(&sides, &logs, ctx)?;
        let mut length = 1.0;
        loop {
            ctx.tick(work)?;
            if length * slope < LEAST_GAIN || !slope.is_finite() {
                return Ok(logs);
            }
            let trial =
                Vec::from_iter(logs.iter().zip(&step).map(|(log, step)| log - length * step));
            let reached = cost(&trial);
            if reached < known - 0.1 * length * slope {
                (logs, known) = (trial, reached);
                break;
            }
            length /= 2.0;
        }
    }
    Ok(logs)
}

/// Each term's share of the square of the norm, and the logarithm of the norm less the mean growth.
fn shares(terms: &[LogTerm], logs: &[f64]) -> (Vec<f64>, f64) {
    let mut shares = Vec::from_iter(terms.iter().map(|term| term.growth(logs)));
    let mean = shares.iter().sum::<f64>() / terms.len() as f64;
    shares.iter_mut().zip(terms).for_each(|(share, term)| *share += term.size_log);
    let top = shares.iter().copied().fold(f64::MIN, f64::max);
    shares.iter_mut().for_each(|share| *share = (2.0 * (*share - top)).exp2());
    let total: f64 = shares.iter().sum();
    shares.iter_mut().for_each(|share| *share /= total);
    (shares, top + total.log2() / 2.0 - mean)
}

/// The step to subtract, and its inner product with the gradient.
fn newton_step(sides: &[Vec<LogTerm>], logs: &[f64], ctx: &Context) -> Result<(Vec<f64>, f64)> {
    let count = logs.len();
    let (width, mut gradient) = (if count <= MOST_COUPLED { count } else { 1 }, vec![0.0; count]);
    let mut hessian = vec![0.0; count * width];
    let mut add_square = |vector: &[(usize, f64)], weight: f64| {
        for (index, &(row, a)) in vector.iter().enumerate() {
            for &(column, b) in vector[index..].iter().take(width) {
                hessian[row * width + column - row] += weight * a * b;
            }
        }
    };
    for terms in sides {
        let even = vec![(terms.len() as f64).recip(); terms.len()];
        for (shares, sign, weight) in
            [(shares(terms, logs).0, 1.0, 2.0 * LN_2), (even, -1.0, DAMPING)]
        {
            let mut mean = Vec::from_iter((0..count).map(|variable| (variable, 0.0)));
            for (term, share) in terms.iter().zip(shares) {
                add_square(&term.powers, weight * share);
                term.powers
                    .iter()
                    .for_each(|&(variable, exponent)| mean[variable].1 += share * exponent);
            }
            add_square(&mean, -weight);
            gradient.iter_mut().zip(mean).for_each(|(own, (_, mean))| *own += sign * mean);
        }
    }
    let mut step = Vec::from_iter(gradient.iter().map(Complex64::from));
    if width == count {
        let mut fill = |row: usize, entries: &mut [Complex64]| {
            entries
                .iter_mut()
                .zip(&hessian[row * width..])
                .for_each(|(entry, own)| *entry = own.into());
            entries[0] += DAMPING * DAMPING;
            Ok(())
        };
        Cholesky::new(count, true, &mut fill, ctx)?.solve(&mut step);
    } else {
        step.iter_mut().zip(hessian).for_each(|(entry, own)| *entry /= own + DAMPING * DAMPING);
    }
    let slope = step.iter().zip(gradient).map(|(step, own)| step.re * own).sum();
    Ok((step.into_iter().map(|entry| entry.re).collect(), slope))
}
