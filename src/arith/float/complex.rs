//! Complex numbers over any of the floats.

use num_complex::{Complex, Complex64};

use super::{Real, Ring};

impl<R: Ring> Ring for Complex<R> {
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        Self { re: self.re.plus(&other.re), im: self.im.plus(&other.im) }
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        Self { re: self.re.minus(&other.re), im: self.im.minus(&other.im) }
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        Self {
            re: self.re.times(&other.re).minus(&self.im.times(&other.im)),
            im: self.re.times(&other.im).plus(&self.im.times(&other.re)),
        }
    }
}

/// The counterparts of [`Real`]'s operations. A real number stays exactly real under all of them.
pub trait ComplexOps<R>: Ring {
    fn from_real(value: R) -> Self;
    fn from_c64(value: Complex64, bits: u32) -> Self;
    /// `self / 2^power` in doubles.
    fn to_c64(&self, power: i64) -> Complex64;
    fn conjugate(&self) -> Self;
    fn scaled(&self, power: i64) -> Self;
    fn split(&self) -> (Complex64, i64);
    fn log2(&self) -> f64;
    fn reciprocal(&self, accuracy: u32) -> Self;
    /// `self / other` as doubles, however large or small the two are.
    fn ratio(&self, other: &Self) -> Complex64;
}

impl<R: Real> ComplexOps<R> for Complex<R> {
    fn from_real(re: R) -> Self {
        Self { im: R::zero(re.bits()), re }
    }

    fn from_c64(value: Complex64, bits: u32) -> Self {
        Self { re: R::from_f64(value.re, bits), im: R::from_f64(value.im, bits) }
    }

    fn to_c64(&self, power: i64) -> Complex64 {
        Complex64::new(self.re.to_f64(power), self.im.to_f64(power))
    }

    #[inline]
    fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.negated() }
    }

    fn scaled(&self, power: i64) -> Self {
        Self { re: self.re.scaled(power), im: self.im.scaled(power) }
    }

    fn split(&self) -> (Complex64, i64) {
        let ((re, re_power), (im, im_power)) = (self.re.split(), self.im.split());
        let power =
            if im == 0.0 || (re != 0.0 && re_power > im_power) { re_power } else { im_power };
        let part = |value: f64, exponent: i64| {
            value * super::bits::power_of_two((exponent - power).min(0))
        };
        (Complex64::new(part(re, re_power), part(im, im_power)), power)
    }

    fn log2(&self) -> f64 {
        let (mantissa, power) = self.split();
        super::bits::rough_log2(mantissa.norm_sqr()) / 2.0 + power as f64
    }

    fn reciprocal(&self, accuracy: u32) -> Self {
        let (mantissa, power) = self.split();
        if accuracy <= 50 {
            return Self::from_c64(mantissa.inv(), self.re.bits()).scaled(-power);
        }
        let Self { re, im } = self.scaled(-power);
        let shrink = re.times(&re).plus(&im.times(&im)).reciprocal(accuracy).scaled(-power);
        Self { re: re.times(&shrink), im: im.negated().times(&shrink) }
    }

    fn ratio(&self, other: &Self) -> Complex64 {
        let ((above, above_power), (below, below_power)) = (self.split(), other.split());
        above / below * super::bits::power_of_two(above_power - below_power)
    }
}
