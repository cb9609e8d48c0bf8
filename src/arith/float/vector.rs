//! Vectors of complex floats of any precision.

use num_complex::Complex;

use super::complex::ComplexOps;
use super::real::{Real, Ring};

/// The sum of `conj(a[i]) * b[i]` over the entries that both have, of which there is at least one.
pub fn inner_product<R: Real>(a: &[Complex<R>], b: &[Complex<R>]) -> Complex<R> {
    let zero = Complex::from_real(R::zero(a[0].re.bits()));
    a.iter().zip(b).fold(zero, |sum, (x, y)| x.conjugate().times_plus(y, &sum))
}

/// `target -= factor * source`, on the entries that both have.
pub fn subtract_multiple<R: Real>(
    target: &mut [Complex<R>],
    factor: &Complex<R>,
    source: &[Complex<R>],
) {
    target.iter_mut().zip(source).for_each(|(own, other)| *own = own.minus(&factor.times(other)));
}

pub fn scale<R: Real>(vector: &mut [Complex<R>], factor: &Complex<R>) {
    vector.iter_mut().for_each(|entry| *entry = entry.times(factor));
}

/// The binary logarithm of the Euclidean norm, to the precision of a double. It is infinite if an
/// entry has overflowed, and minus infinity for zero.
pub fn norm_log<R: Real>(vector: &[Complex<R>]) -> f64 {
    let parts = || vector.iter().flat_map(|c| [&c.re, &c.im]).filter(|part| !part.is_zero());
    let Some(top) = parts().map(|part| part.split().1).max() else { return f64::NEG_INFINITY };
    let squares: f64 = parts().map(|part| part.to_f64(top).powi(2)).sum();
    if squares.is_nan() { f64::INFINITY } else { squares.log2() / 2.0 + top as f64 }
}

/// `2^log`, to the precision of a double.
pub fn exp2<R: Real>(log: f64, bits: u32) -> R {
    R::from_f64(log.fract().exp2(), bits).scaled(log.trunc() as i64)
}

/// Scales a vector that is not zero to about the norm 1, and returns what it was divided by.
pub fn normalise<R: Real>(vector: &mut [Complex<R>]) -> Complex<R> {
    let bits = vector[0].re.bits();
    let norm: R = exp2(norm_log(vector), bits);
    scale(vector, &Complex::from_real(norm.reciprocal(bits)));
    Complex::from_real(norm)
}

/// The index of an entry of about the largest absolute value.
pub fn largest_entry<R: Real>(vector: &[Complex<R>]) -> usize {
    let sizes = vector.iter().map(ComplexOps::log2).enumerate();
    sizes.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |largest| largest.0)
}
