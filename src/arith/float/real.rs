//! The trait that the floats of every precision implement, so that each numerical method is written
//! once.

use num_bigint::BigInt;

use super::bits::{decompose, power_of_two, rough_log2};
use crate::arith::{IntRef, IntVec};
use crate::context::Instructions;

pub trait Ring: Clone {
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;

    /// A product plus a number, which is one step of Horner's rule.
    #[inline(always)]
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        self.times(factor).plus(addend)
    }

    /// The exponent must be positive.
    fn power(&self, exponent: u32) -> Self {
        (0..exponent.ilog2()).rev().fold(self.clone(), |power, bit| {
            let square = power.times(&power);
            if exponent >> bit & 1 == 1 { square.times(self) } else { square }
        })
    }
}

/// The constructors take the precision in bits; types of a fixed size ignore it.
pub trait Real: Ring + Send + Sync {
    /// The float nearest to `value * 2^power`, up to rounding.
    fn from_scaled(value: IntRef<'_>, power: i64, bits: u32) -> Self;
    fn negated(&self) -> Self;
    /// Multiplies by `2^power`.
    fn scaled(&self, power: i64) -> Self;
    /// A double of moderate size and the power of two that it is to be multiplied by.
    fn split(&self) -> (f64, i64);
    /// About `self * 2^power`; anything if `self` has overflowed.
    fn to_fixed(&self, power: i64) -> BigInt;
    fn bits(&self) -> u32;

    /// Runs `batch` on as many of these numbers at a time as the processor allows.
    fn run_batch<B: Batch<Self>>(batch: B, _instructions: Instructions) -> B::Output {
        batch.run::<Self>()
    }

    fn zero(bits: u32) -> Self {
        Self::from_i64(0, bits)
    }

    fn from_i64(value: i64, bits: u32) -> Self {
        Self::from_scaled(IntRef::new(value < 0, &[value.unsigned_abs()]), 0, bits)
    }

    fn from_bigint(value: &BigInt, power: i64, bits: u32) -> Self {
        Self::from_scaled([value].into_iter().collect::<IntVec>().get(0), power, bits)
    }

    /// Zero for what is not a normal number.
    fn from_f64(value: f64, bits: u32) -> Self {
        let (mantissa, power) = decompose(value);
        Self::from_i64(mantissa, bits).scaled(power)
    }

    fn is_zero(&self) -> bool {
        self.split().0 == 0.0
    }

    /// Of the absolute value, to within 0.05: minus infinity for zero, and infinite or NaN after an overflow.
    fn log2(&self) -> f64 {
        let (mantissa, power) = self.split();
        rough_log2(mantissa.abs()) + power as f64
    }

    /// `self / 2^power` as a double.
    fn to_f64(&self, power: i64) -> f64 {
        let (mantissa, exponent) = self.split();
        if mantissa == 0.0 { mantissa } else { mantissa * power_of_two(exponent - power) }
    }

    /// Good to `accuracy` bits at least, by Newton's iteration. Zero for zero.
    fn reciprocal(&self, accuracy: u32) -> Self {
        let (mantissa, power) = self.split();
        let mut inverse = Self::from_f64(mantissa.recip(), self.bits()).scaled(-power);
        let (two, mut reached) = (Self::from_i64(2, self.bits()), 50);
        while reached < accuracy {
            inverse = inverse.times(&two.minus(&self.times(&inverse)));
            reached *= 2;
        }
        inverse
    }
}

/// One or more numbers of type `R`, computed on side by side. A product is accurate only if one of
/// its operands came straight from [`gather`](Pack::gather) or [`splat`](Pack::splat).
pub trait Pack<R>: Ring {
    const WIDTH: usize;
    /// Packs at least one and at most `WIDTH` values into lanes.
    fn gather(values: &[R]) -> Self;
    fn splat(value: &R) -> Self;
    fn lane(&self, index: usize) -> R;

    /// `self * factor + addend` in every lane.
    #[inline(always)]
    fn step(&self, factor: &Self, addend: &R) -> Self {
        self.times_plus(factor, &Self::splat(addend))
    }
}

/// A computation on packs of any width. Mark `run` and all that it calls `#[inline(always)]`.
pub trait Batch<R> {
    type Output;
    fn run<P: Pack<R>>(self) -> Self::Output;
}

impl<R: Real> Pack<R> for R {
    const WIDTH: usize = 1;

    fn gather(values: &[R]) -> Self {
        values[0].clone()
    }

    #[inline(always)]
    fn splat(value: &R) -> Self {
        value.clone()
    }

    #[inline(always)]
    fn step(&self, factor: &Self, addend: &R) -> Self {
        self.times_plus(factor, addend)
    }

    fn lane(&self, _: usize) -> R {
        self.clone()
    }
}
