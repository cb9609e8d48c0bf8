//! Evaluates a polynomial at complex points by Horner's rule, and a real one at many at once. The
//! constant term comes first.

use num_bigint::BigInt;
use num_complex::Complex;

use super::{Batch, ComplexOps, HARDWARE_BITS, HARDWARE_RANGE, Pack, Real, Ring, step_work};
use crate::context::Context;
use crate::context::error::Result;

/// The coefficients of `poly / 2^power` as floats.
pub fn to_floats<R: Real>(poly: &[BigInt], power: i64, bits: u32) -> Vec<R> {
    let flat: crate::arith::IntVec = poly.iter().collect();
    flat.iter().map(|c| R::from_scaled(c, -power, bits)).collect()
}

/// Never empty: the derivative of a constant is `[0]`.
pub fn derivative<R: Real>(poly: &[R]) -> Vec<R> {
    let raised = poly.iter().zip(0..).skip(usize::from(poly.len() > 1));
    raised.map(|(c, power)| c.times(&R::from_i64(power, c.bits()))).collect()
}

/// The logarithm of the largest term of a polynomial at a point, from the logarithms of both.
pub fn log2_term_size(coefficient_logs: &[f64], point_log: f64) -> f64 {
    coefficient_logs.iter().rev().fold(f64::NEG_INFINITY, |size, &log| {
        let raised = size + point_log;
        if raised > log { raised } else { log }
    })
}

/// The values of a non-empty `poly`. Real points cost a quarter of complex ones.
pub fn evaluate<R: Real>(
    poly: &[R],
    points: &[Complex<R>],
    ctx: &Context,
) -> Result<Vec<Complex<R>>> {
    R::run_batch(Horner { poly, points, ctx }, ctx.instructions())
}

/// The value, the slope and the logarithm of the largest term.
pub type AtPoint<R> = (Complex<R>, Complex<R>, f64);

/// A polynomial and its derivative, for Newton's method at any degree.
pub struct WithSlope<'a, R> {
    poly: &'a [R],
    derivative: Vec<R>,
    logs: Vec<f64>,
}

impl<'a, R: Real> WithSlope<'a, R> {
    pub fn new(poly: &'a [R]) -> Self {
        Self { poly, derivative: derivative(poly), logs: poly.iter().map(Real::log2).collect() }
    }

    /// If a point's highest power might overflow, all three results are divided by that power.
    pub fn at(&self, mut points: Vec<Complex<R>>, ctx: &Context) -> Result<Vec<AtPoint<R>>> {
        let (values, slopes) =
            (evaluate(self.poly, &points, ctx)?, evaluate(&self.derivative, &points, ctx)?);
        let (degree, bits) = ((self.poly.len() - 1) as f64, self.poly[0].bits());
        let (mut found, mut far) = (Vec::with_capacity(points.len()), Vec::new());
        for (index, (value, slope)) in values.into_iter().zip(slopes).enumerate() {
            // The degree multiplies the error of this logarithm, so a rough one will not do.
            let (mantissa, power) = points[index].split();
            let point_log = mantissa.norm_sqr().log2() / 2.0 + power as f64;
            let mut size = log2_term_size(&self.logs, point_log);
            if bits == HARDWARE_BITS && size > HARDWARE_RANGE {
                size -= degree * point_log;
                points[far.len()] = points[index].reciprocal(bits - 6);
                far.push(index);
            }
            found.push((value, slope, size));
        }
        if !far.is_empty() {
            let inverses = &points[..far.len()];
            let reversed =
                |poly: &[R]| evaluate(&Vec::from_iter(poly.iter().rev().cloned()), inverses, ctx);
            let (values, slopes) = (reversed(self.poly)?, reversed(&self.derivative)?);
            for (place, &index) in far.iter().enumerate() {
                (found[index].0, found[index].1) =
                    (values[place].clone(), slopes[place].times(&inverses[place]));
            }
        }
        Ok(found)
    }
}

/// The same for complex coefficients, one point at a time.
pub struct ComplexWithSlope<'a, R> {
    poly: &'a [Complex<R>],
    pub logs: Vec<f64>,
}

impl<'a, R: Real> ComplexWithSlope<'a, R> {
    /// The polynomial is not constant.
    pub fn new(poly: &'a [Complex<R>]) -> Self {
        Self { poly, logs: poly.iter().map(ComplexOps::log2).collect() }
    }

    /// Outside the unit circle, all three results are divided by the point's highest power.
    pub fn at(&self, point: &Complex<R>) -> AtPoint<R> {
        let (degree, bits) = (self.poly.len() - 1, point.re.bits());
        let (mantissa, power) = point.split();
        let point_log = mantissa.norm_sqr().log2() / 2.0 + power as f64;
        let is_far = point_log > 0.0;
        let base = if is_far { point.reciprocal(bits) } else { point.clone() };
        let coefficient = |step: usize| &self.poly[if is_far { step } else { degree - step }];
        let (mut value, mut slope) = (coefficient(0).clone(), Complex::from_real(R::zero(bits)));
        for step in 1..=degree {
            slope = slope.times_plus(&base, &value);
            value = value.times_plus(&base, coefficient(step));
        }
        let size = log2_term_size(&self.logs, point_log);
        if !is_far {
            return (value, slope, size);
        }
        let raised = value.times(&Complex::from_real(R::from_i64(degree as i64, bits)));
        let slope = raised.minus(&slope.times(&base)).times(&base);
        (value, slope, size - degree as f64 * point_log)
    }
}

struct Horner<'a, R> {
    poly: &'a [R],
    points: &'a [Complex<R>],
    ctx: &'a Context,
}

impl<R: Real> Batch<R> for Horner<'_, R> {
    type Output = Result<Vec<Complex<R>>>;

    #[inline(always)]
    fn run<P: Pack<R>>(self) -> Self::Output {
        let Self { poly, points, ctx } = self;
        let (leading, lower) = (&poly[poly.len() - 1], &poly[..poly.len() - 1]);
        let work = 4 * poly.len() * step_work(leading.bits());
        let mut values = vec![Complex::from_real(leading.clone()); points.len()];
        let (mut members, mut re, mut im) = (Vec::new(), Vec::new(), Vec::new());
        for real in [true, false] {
            let mut alike =
                (0..points.len()).filter(|&i| points[i].im.is_zero() == real).peekable();
            while alike.peek().is_some() {
                ctx.tick(work)?;
                members.clear();
                members.extend(alike.by_ref().take(P::WIDTH));
                re.clear();
                re.extend(members.iter().map(|&i| points[i].re.clone()));
                let mut value =
                    Complex { re: P::splat(leading), im: P::splat(&values[members[0]].im) };
                if real {
                    let point = P::gather(&re);
                    for c in lower.iter().rev() {
                        value.re = value.re.step(&point, c);
                    }
                } else {
                    im.clear();
                    im.extend(members.iter().map(|&i| points[i].im.clone()));
                    let (x, y) = (P::gather(&re), P::gather(&im));
                    let minus_y = P::splat(&R::zero(leading.bits())).minus(&y);
                    for c in lower.iter().rev() {
                        let Complex { re, im } = &value;
                        value = Complex {
                            re: im.times_plus(&minus_y, &re.step(&x, c)),
                            im: im.times_plus(&x, &re.times(&y)),
                        };
                    }
                }
                for (lane, &i) in members.iter().enumerate() {
                    values[i] = Complex { re: value.re.lane(lane), im: value.im.lane(lane) };
                }
            }
        }
        Ok(values)
    }
}
