//! The roots of a polynomial with inexact coefficients, and how far the noise may have moved them.

use num_complex::{Complex, Complex64};

use crate::arith::float::vector::{norm_log, normalise, subtract_multiple};
use crate::arith::float::{
    ComplexOps, ComplexWithSlope, Real, Ring, Software, approximate_roots, step_work,
};
use crate::context::Context;
use crate::context::error::Result;

/// The roots into which noise splits a multiple one are at most so many bits farther apart than the sum
/// of their radii: that is `log2(pi)`, and a margin.
const CLUSTER_BITS: f64 = 2.5;

/// Doubles give the guesses, where they have the range. `None` if the iteration broke down.
pub fn precise_roots(
    poly: &[Complex<Software>],
    ctx: &Context,
) -> Result<Option<Vec<Complex<Software>>>> {
    let (bits, power) = (poly[0].re.bits(), norm_log(poly) as i64);
    let (rough, mut guesses) = (Vec::from_iter(poly.iter().map(|c| c.to_c64(power))), Vec::new());
    let has_range = [rough[0], rough[rough.len() - 1]].iter().all(|end| end.norm() > 1e-140);
    if has_range && approximate_roots(&rough, &mut guesses, ctx)? {
        // On the real axis the iteration would stay there, and equal guesses would break it.
        let nudged = |(guess, index): (&Complex64, u32)| {
            guess * (1.0 + Complex64::from_polar(1e-13, index.into()))
        };
        let mut roots =
            Vec::from_iter(guesses.iter().zip(1..).map(|g| Complex::from_c64(nudged(g), bits)));
        if approximate_roots(poly, &mut roots, ctx)? {
            return Ok(Some(roots));
        }
    }
    let mut roots = Vec::new();
    Ok(approximate_roots(poly, &mut roots, ctx)?.then_some(roots))
}

/// For each root of a real polynomial, the index of the one that is nearest to its conjugate.
pub fn mirrors(roots: &[Complex<Software>], ctx: &Context) -> Result<Vec<usize>> {
    let mirror = |root: &Complex<Software>| {
        ctx.tick(60 * roots.len())?;
        let gaps = roots.iter().map(|other| other.minus(&root.conjugate()).log2()).enumerate();
        Ok(gaps.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |nearest| nearest.0))
    };
    roots.iter().map(mirror).collect()
}

/// A polynomial of norm 1 with these roots, of which there is at least one. They are taken in random
/// order, since neighbours would make large coefficients that cancel later.
pub fn from_roots<R: Real>(roots: &[Complex<R>], ctx: &Context) -> Result<Vec<Complex<R>>> {
    let number = |value| Complex::from_real(R::from_i64(value, roots[0].re.bits()));
    let (mut poly, mut left) = (vec![number(1)], Vec::from_iter(roots));
    while !left.is_empty() {
        let root = left.swap_remove(ctx.random_range(0..left.len()));
        ctx.tick(4 * poly.len() * step_work(root.re.bits()))?;
        let lower = poly.clone();
        poly.insert(0, number(0));
        subtract_multiple(&mut poly, root, &lower);
        if poly.len() % 16 == 0 || left.is_empty() {
            normalise(&mut poly);
        }
    }
    Ok(poly)
}

/// For a point, the logarithm of how much noise of this relative size can change the value there, on the
/// scale of [`ComplexWithSlope::at`]. The noise is measured against the norm, or against each term.
pub fn value_noise_log(
    norm_log: f64,
    largest_term_log: f64,
    tolerance: f64,
    is_termwise: bool,
) -> f64 {
    tolerance.log2() + if is_termwise { largest_term_log + 4.0 } else { norm_log + 1.0 }
}

/// The logarithm of how far such noise moves each root, to first order.
pub fn root_radii<R: Real>(
    poly: &[Complex<R>],
    roots: &[Complex<R>],
    tolerance: f64,
    is_termwise: bool,
    ctx: &Context,
) -> Result<Vec<f64>> {
    let (with_slope, norm, mut radii) = (ComplexWithSlope::new(poly), norm_log(poly), Vec::new());
    for root in roots {
        ctx.tick(8 * poly.len() * step_work(root.re.bits()))?;
        let (_, slope, size) = with_slope.at(root);
        radii.push(value_noise_log(norm, size, tolerance, is_termwise) - slope.log2());
    }
    Ok(radii)
}

/// Two roots that may be the same, by their indices.
pub struct NearPair {
    pub members: [usize; 2],
    pub gap_log: f64,
}

/// The pairs of roots that may be parts of a multiple one.
pub fn near_pairs<R: Real>(
    poly: &[Complex<R>],
    roots: &[Complex<R>],
    tolerance: f64,
    is_termwise: bool,
    ctx: &Context,
) -> Result<Vec<NearPair>> {
    let (radii, mut pairs) = (root_radii(poly, roots, tolerance, is_termwise, ctx)?, Vec::new());
    for second in 0..roots.len() {
        ctx.tick(second * (10 + step_work(poly[0].re.bits())))?;
        for first in 0..second {
            let gap_log = roots[first].minus(&roots[second]).log2();
            if gap_log < radii[first].min(radii[second]) + 1.0 + CLUSTER_BITS {
                pairs.push(NearPair { members: [first, second], gap_log });
            }
        }
    }
    Ok(pairs)
}
