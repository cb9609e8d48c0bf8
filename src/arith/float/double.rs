//! Plain doubles as a [`Real`], so that a method can first be run at the processor's full speed.

use num_bigint::BigInt;

use super::bits::{decompose, power_of_two, shifted, split};
use super::double_double::DoubleDouble;
use super::real::{Real, Ring};
use crate::arith::IntRef;

impl Ring for f64 {
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

impl Real for f64 {
    fn from_scaled(value: IntRef<'_>, power: i64, bits: u32) -> Self {
        DoubleDouble::from_scaled(value, power, bits).to_f64(0)
    }

    #[inline]
    fn from_i64(value: i64, _: u32) -> Self {
        value as f64
    }

    #[inline]
    fn from_f64(value: f64, _: u32) -> Self {
        if value.is_normal() { value } else { 0.0 }
    }

    #[inline]
    fn negated(&self) -> Self {
        -self
    }

    #[inline]
    fn scaled(&self, power: i64) -> Self {
        self * power_of_two(power)
    }

    #[inline]
    fn split(&self) -> (f64, i64) {
        split(*self)
    }

    fn to_fixed(&self, power: i64) -> BigInt {
        let (mantissa, exponent) = decompose(*self);
        shifted(mantissa.into(), exponent + power)
    }

    #[inline]
    fn bits(&self) -> u32 {
        Self::MANTISSA_DIGITS
    }

    #[inline]
    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    /// A call on a reference to a double finds this method first, so it is the exact logarithm.
    fn log2(&self) -> f64 {
        f64::log2(self.abs())
    }

    #[inline]
    fn reciprocal(&self, _: u32) -> Self {
        if *self == 0.0 { 0.0 } else { self.recip() }
    }
}
