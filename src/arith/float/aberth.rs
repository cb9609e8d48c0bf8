//! All complex roots of a polynomial, by Aberth's iteration.
//! A round costs the square of the degree.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, Schur};
use num_bigint::BigInt;
use num_complex::{Complex, Complex64};

use super::bits::power_of_two;
use super::horner::{AtPoint, ComplexWithSlope, WithSlope};
use super::{ComplexOps, Real, Ring, step_work, to_floats};
use crate::arith::integer::height;
use crate::arith::integer_poly;
use crate::context::Context;
use crate::context::error::Result;

/// Past this degree the cubic eigenvalue solve costs more than the rounds that it saves.
const COMPANION_DEGREE: usize = 40;
/// From eigenvalues a root gains a double's worth of bits a round at least, or never will.
const POLISHING_ROUNDS: u32 = 8;
/// The rounding errors of an evaluation, in bits above the last place of its largest term.
const NOISE_BITS: f64 = 4.0;

/// Where an attempt at too low a precision stopped, for the next to go on from: each guess is a
/// point times a power of two.
#[derive(Default)]
pub struct Guesses(Vec<(Complex<BigInt>, i64)>);

impl Guesses {
    fn save<R: Real>(guesses: &[Complex<R>]) -> Self {
        let fixed = |guess: &Complex<R>| {
            let power = guess.split().1 - i64::from(guess.re.bits());
            (Complex::new(guess.re.to_fixed(-power), guess.im.to_fixed(-power)), power)
        };
        Self(guesses.iter().map(fixed).collect())
    }

    fn load<R: Real>(&self, bits: u32) -> Vec<Complex<R>> {
        let float = |(Complex { re, im }, power): &(Complex<BigInt>, i64)| {
            Complex::new(R::from_bigint(re, *power, bits), R::from_bigint(im, *power, bits))
        };
        self.0.iter().map(float).collect()
    }
}

/// The reason why an iteration ended.
#[derive(PartialEq)]
enum End {
    /// Every guess has become a root of its own.
    Settled,
    /// The guesses are as good as the precision or the rounds allow.
    Blurred,
    /// A number overflowed, or two guesses met.
    Broken,
}

/// For a square-free polynomial: the real roots, exactly real, and one of each conjugate pair. `None` if `bits` cannot tell the
/// roots apart.
pub fn roots<R: Real>(
    poly: &[BigInt],
    bits: u32,
    earlier: &mut Guesses,
    ctx: &Context,
) -> Result<Option<Vec<Complex<R>>>> {
    let size = height(poly);
    let floats = to_floats::<R>(poly, size as i64, bits);
    if let [constant, slope] = &floats[..] {
        let root = constant.negated().times(&slope.reciprocal(bits));
        return Ok(Some(vec![Complex::from_real(root)]));
    }
    let (mut guesses, with_slope) = (std::mem::take(earlier).load(bits), WithSlope::new(&floats));
    let at = |points| with_slope.at(points, ctx);
    if guesses.is_empty() {
        if let Some(mut guesses) = from_eigenvalues(&floats, integer_poly::stride(poly), bits)
            && refine(&at, &mut guesses, POLISHING_ROUNDS + bits.ilog2(), ctx)? == End::Settled
        {
            return Ok(up_to_conjugation(&guesses));
        }
        guesses = on_circles(&Vec::from_iter(floats.iter().map(Real::log2)), bits);
    }
    // Towards a cluster the iteration gains only about a bit a round.
    let end = refine(&at, &mut guesses, poly.len() as u32 + bits, ctx)?;
    if end == End::Blurred {
        *earlier = Guesses::save(&guesses);
    }
    Ok((end == End::Settled).then(|| up_to_conjugation(&guesses)).flatten())
}

/// Moves the guesses to the roots, or to within the rounding errors of multiple ones. If there are
/// none, it makes them. False if a number overflowed or two guesses met.
pub fn approximate_roots<R: Real>(
    poly: &[Complex<R>],
    guesses: &mut Vec<Complex<R>>,
    ctx: &Context,
) -> Result<bool> {
    let (bits, with_slope) = (poly[0].re.bits(), ComplexWithSlope::new(poly));
    if let [constant, slope] = poly {
        let root = constant.times(&slope.reciprocal(bits));
        *guesses = vec![Complex::new(root.re.negated(), root.im.negated())];
        return Ok(with_slope.logs[1].is_finite());
    } else if guesses.is_empty() {
        *guesses = on_circles(&with_slope.logs, bits);
    }
    let at = |points: Vec<Complex<R>>| {
        ctx.tick(8 * points.len() * poly.len() * step_work(bits))?;
        Ok(points.iter().map(|point| with_slope.at(point)).collect())
    };
    Ok(refine(&at, guesses, poly.len() as u32 + bits, ctx)? != End::Broken)
}

/// From the eigenvalues of the companion matrix, for a polynomial in this power of its variable.
/// The variable is scaled so that the largest root is near 1.
fn from_eigenvalues<R: Real>(poly: &[R], stride: usize, bits: u32) -> Option<Vec<Complex<R>>> {
    let (degree, at) = ((poly.len() - 1) / stride, |power: usize| &poly[power * stride]);
    if degree > COMPANION_DEGREE {
        return None;
    }
    let (leading, leading_power) = at(degree).split();
    let present = (0..degree).filter(|&i| !at(i).is_zero());
    let scale = present.map(|i| (at(i).split().1 - leading_power) / (degree - i) as i64).max()?;
    let companion = DMatrix::from_fn(degree, degree, |row, column| match row {
        0 => -at(degree - 1 - column).to_f64(leading_power + scale * (column as i64 + 1)) / leading,
        _ => f64::from(row == column + 1),
    });
    if !companion.iter().all(|entry| entry.is_finite()) {
        return None;
    }
    let values = Schur::try_new(companion, f64::EPSILON, 40 * degree)?.complex_eigenvalues();
    let (whole, rest) = (scale.div_euclid(stride as i64), scale.rem_euclid(stride as i64));
    let root = |value: Complex64, turn: usize| {
        // A real eigenvalue stays exactly real, which makes it cheaper to refine.
        if stride == 1 {
            return value;
        }
        let size = ((value.norm().log2() + rest as f64) / stride as f64).exp2();
        Complex64::from_polar(size, (value.arg() + TAU * turn as f64) / stride as f64)
    };
    let roots = values.iter().flat_map(|&value| (0..stride).map(move |turn| root(value, turn)));
    Some(roots.map(|root| Complex::from_c64(root, bits).scaled(whole)).collect())
}

/// Bini's starting points: each edge of the Newton polygon tells the size of some roots.
fn on_circles<R: Real>(logs: &[f64], bits: u32) -> Vec<Complex<R>> {
    let (degree, mut guesses) = (logs.len() - 1, Vec::new());
    while guesses.len() < degree {
        let from = guesses.len();
        let slope = |to: usize| (logs[to] - logs[from]) / (to - from) as f64;
        let to =
            (from + 1..=degree).max_by(|&a, &b| slope(a).total_cmp(&slope(b))).unwrap_or(degree);
        let radius_log = if slope(to).is_finite() { -slope(to) } else { 0.0 };
        guesses.extend((from..to).map(|index| {
            // The offset breaks the symmetry about the real axis, which the iteration would keep.
            let angle = TAU * index as f64 / (to - from) as f64 + 0.7 + from as f64;
            let point = Complex64::from_polar(radius_log.fract().exp2(), angle);
            Complex::from_c64(point, bits).scaled(radius_log.trunc() as i64)
        }));
    }
    guesses
}

/// Gives a polynomial's values and slopes at some points.
type Evaluator<'a, R> = &'a dyn Fn(Vec<Complex<R>>) -> Result<Vec<AtPoint<R>>>;

fn refine<R: Real>(
    at: Evaluator<'_, R>,
    guesses: &mut [Complex<R>],
    rounds: u32,
    ctx: &Context,
) -> Result<End> {
    let (bits, mut end) = (guesses[0].re.bits(), End::Settled);
    let mut rough: Vec<Complex64> = guesses.iter().map(in_doubles).collect();
    let mut moving: Vec<usize> = (0..guesses.len()).collect();
    for _ in 0..rounds {
        let points: Vec<_> = moving.iter().map(|&i| guesses[i].clone()).collect();
        let mut unsettled = Vec::new();
        for (&i, (value, slope, size)) in moving.iter().zip(at(points)?) {
            ctx.tick((guesses.len() + 20) * (10 + step_work(bits)))?;
            let newton = value.times(&slope.reciprocal(bits / 2 - 3));
            let (pull, nearest) = pull_on(i, &newton, guesses, &rough);
            if !pull.is_finite() || !slope.log2().is_finite() {
                return Ok(End::Broken);
            }
            // The error left is below the square of the step, measured against the nearest root.
            let goal = nearest - f64::from(bits / 2 - 3);
            let noise = size + NOISE_BITS - f64::from(bits);
            // A value lost in the noise says nothing, and one that is small by chance even less.
            if value.log2() < noise && noise - slope.log2() > goal {
                end = End::Blurred;
                continue;
            }
            // Far from a root, Newton's step and what is added to it would cancel.
            let step = match pull.norm_sqr() < 1.0 {
                true => newton.plus(&newton.times(&Complex::from_c64(pull / (1.0 - pull), bits))),
                false => newton.times(&Complex::from_c64((1.0 - pull).finv(), bits)),
            };
            guesses[i] = guesses[i].minus(&step);
            rough[i] = in_doubles(&guesses[i]);
            if newton.log2() > goal {
                unsettled.push(i);
            }
        }
        moving = unsettled;
        if moving.is_empty() {
            return Ok(end);
        }
    }
    Ok(End::Blurred)
}

/// NaN outside the range in which squares are safe.
fn in_doubles<R: Real>(point: &Complex<R>) -> Complex64 {
    let (mantissa, power) = point.split();
    mantissa * if power.abs() < 300 { power_of_two(power) } else { f64::NAN }
}

/// The sum of `step / gap` over the gaps to the other guesses, and the logarithm of the least gap.
/// Doubles serve for all that are not close.
fn pull_on<R: Real>(
    index: usize,
    step: &Complex<R>,
    guesses: &[Complex<R>],
    rough: &[Complex64],
) -> (Complex64, f64) {
    let (mut near_pull, mut nearest) = (Complex64::ZERO, f64::INFINITY);
    let (mut far_sum, mut far_square) = (Complex64::ZERO, f64::INFINITY);
    let close = rough[index].norm_sqr() * power_of_two(-50);
    for other in (0..guesses.len()).filter(|&other| other != index) {
        let gap = rough[index] - rough[other];
        if gap.norm_sqr() > close {
            (far_sum, far_square) = (far_sum + gap.inv(), far_square.min(gap.norm_sqr()));
        } else {
            let gap = guesses[index].minus(&guesses[other]);
            (near_pull, nearest) = (near_pull + step.ratio(&gap), nearest.min(gap.log2()));
        }
    }
    let (mantissa, power) = step.split();
    (
        near_pull + mantissa * far_sum * power_of_two(power.min(600)),
        nearest.min(far_square.log2() / 2.0),
    )
}

/// A root is real if its mirror image is nearer to it than to any other root.
fn up_to_conjugation<R: Real>(all: &[Complex<R>]) -> Option<Vec<Complex<R>>> {
    let (mut kept, mut counted) = (Vec::new(), 0);
    for (i, root) in all.iter().enumerate() {
        let (mirror, own_gap) = (root.conjugate(), root.im.log2() + 1.0);
        let mut others = all.iter().enumerate().filter(|&(j, _)| j != i);
        if root.im.is_zero() || others.all(|(_, other)| mirror.minus(other).log2() > own_gap) {
            kept.push(Complex::from_real(root.re.clone()));
            counted += 1;
        } else if root.im.split().0 > 0.0 {
            kept.push(root.clone());
            counted += 2;
        }
    }
    (counted == all.len()).then_some(kept)
}

#[cfg(test)]
mod tests {
    use super::super::double_double::DoubleDouble;
    use super::super::{PrecisionTask, evaluate, log2_term_size, with_precision};
    use super::*;
    use crate::testing::context;

    /// How many real roots and how many pairs are found; each must leave a tiny Newton step.
    struct Count(Vec<BigInt>);

    impl PrecisionTask for Count {
        type Output = Option<(usize, usize)>;

        fn run<R: Real>(self, bits: u32) -> Self::Output {
            let ctx = context(0);
            let found = roots::<R>(&self.0, bits, &mut Guesses::default(), &ctx).unwrap()?;
            let floats = to_floats::<R>(&self.0, 0, bits);
            let logs: Vec<f64> = floats.iter().map(Real::log2).collect();
            for (value, root) in evaluate(&floats, &found, &ctx).unwrap().iter().zip(&found) {
                let size = log2_term_size(&logs, root.log2());
                assert!(value.log2() < size + 16.0 - f64::from(bits));
            }
            let real = found.iter().filter(|root| root.im.is_zero()).count();
            Some((real, found.len() - real))
        }
    }

    #[test]
    fn real_roots_and_pairs_are_told_apart() {
        let small = |poly: &[i64]| Count(poly.iter().map(|&c| c.into()).collect());
        assert_eq!(with_precision(106, small(&[-2, 0, 0, 1])), Some((1, 1)));
        assert_eq!(with_precision(106, small(&[1, 0, -10, 0, 1])), Some((4, 0)));
        let mut high = vec![0; 61];
        (high[0], high[60]) = (-2, 1);
        assert_eq!(with_precision(150, small(&high)), Some((2, 29)));
    }

    #[test]
    fn a_high_degree_needs_no_more_bits() {
        // The powers of a root of the first, and of stray guesses for the second, overflow a double.
        let mut outlier = vec![BigInt::ZERO; 1201];
        (outlier[0], outlier[1199], outlier[1200]) = (1.into(), (-3).into(), 1.into());
        for (poly, count) in [(outlier, 601), (vec![1.into(); 701], 350)] {
            let found = roots::<DoubleDouble>(&poly, 106, &mut Guesses::default(), &context(0));
            assert_eq!(found.unwrap().map(|found| found.len()), Some(count));
        }
    }

    #[test]
    fn a_cluster_needs_and_gets_more_bits() {
        // 10^60 (x - 1)^2 + sign has two roots within 10^-30 of 1.
        let big = BigInt::from(10).pow(60);
        let cluster = |sign: i32| Count(vec![&big + sign, -2 * &big, big.clone()]);
        assert_eq!(with_precision(106, cluster(1)), None);
        assert_eq!(with_precision(600, cluster(1)), Some((0, 1)));
        assert_eq!(with_precision(600, cluster(-1)), Some((2, 0)));
    }
}
