//! Double-double arithmetic after Dekker: about 106 bits as the unevaluated sum of two doubles.

use num_bigint::BigInt;

use super::bits::{decompose, leading_limbs, power_of_two, shifted, split};
use super::{Batch, Pack, Real, Ring};
use crate::arith::IntRef;
use crate::arith::simd::{self, Kernel, Lanes};
use crate::context::Instructions;

/// The precision of the type that runs on the processor's own floating-point units.
pub const HARDWARE_BITS: u32 = 106;
/// The largest binary exponent that that type holds with room to work in.
pub const HARDWARE_RANGE: f64 = 850.0;

/// `low` is at most half a unit in the last place of `high`.
#[derive(Clone, Copy, Debug)]
pub struct DoubleDouble {
    high: f64,
    low: f64,
}

impl DoubleDouble {
    #[inline(always)]
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }
}

impl Ring for DoubleDouble {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let Self { high, low } = Self::sum(self.high, other.high);
        Self::sum(high, low + (self.low + other.low))
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        let high = self.high * other.high;
        let cross = self.high * other.low + self.low * other.high;
        Self::sum(high, simd::product_error(self.high, other.high, high) + cross)
    }
}

impl Real for DoubleDouble {
    #[inline(always)]
    fn from_scaled(value: IntRef<'_>, power: i64, _: u32) -> Self {
        if value.is_zero() {
            return Self { high: 0.0, low: 0.0 };
        }
        let [second, first] = leading_limbs(value.limbs);
        let unit = power_of_two(value.bits() as i64 + power - 53).to_bits();
        let unit = f64::from_bits(unit | u64::from(value.negative) << 63);
        // Reading the rest as signed rounds `high` to nearest.
        let rest = (first << 53 | second >> 11) as i64;
        let high = (first >> 11) as i64 - (rest >> 63);
        Self { high: high as f64 * unit, low: rest as f64 * power_of_two(-64) * unit }
    }

    fn from_i64(value: i64, _: u32) -> Self {
        let high = value as f64;
        Self { high, low: value.wrapping_sub(high as i64) as f64 }
    }

    fn from_f64(value: f64, _: u32) -> Self {
        Self { high: if value.is_normal() { value } else { 0.0 }, low: 0.0 }
    }

    #[inline]
    fn negated(&self) -> Self {
        Self { high: -self.high, low: -self.low }
    }

    #[inline]
    fn scaled(&self, power: i64) -> Self {
        let factor = power_of_two(power);
        Self { high: self.high * factor, low: self.low * factor }
    }

    #[inline]
    fn split(&self) -> (f64, i64) {
        split(self.high)
    }

    fn to_fixed(&self, power: i64) -> BigInt {
        let part = |(mantissa, exponent): (i64, i64)| shifted(mantissa.into(), exponent + power);
        part(decompose(self.high)) + part(decompose(self.low))
    }

    fn bits(&self) -> u32 {
        HARDWARE_BITS
    }

    fn run_batch<B: Batch<Self>>(batch: B, instructions: Instructions) -> B::Output {
        instructions.run(OnLanes(batch))
    }
}

struct OnLanes<B>(B);

impl<B: Batch<DoubleDouble>> Kernel for OnLanes<B> {
    type Output = B::Output;

    #[inline(always)]
    fn run<V: Lanes>(self) -> B::Output {
        self.0.run::<Compensated<V>>()
    }
}

/// Four double computations, each with the running sum of its rounding errors. Nothing is
/// renormalised on the way, so Horner's rule waits only on the plain product and sum.
#[derive(Clone, Copy)]
struct Compensated<V> {
    value: V,
    error: V,
}

impl<V: Lanes> Ring for Compensated<V> {
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        let value = self.value.add(other.value);
        let from_other = value.sub(self.value);
        let lost = self.value.sub(value.sub(from_other)).add(other.value.sub(from_other));
        Self { value, error: self.error.add(other.error.add(lost)) }
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        let value = self.value.sub(other.value);
        let from_other = value.sub(self.value);
        let lost = self.value.sub(value.sub(from_other)).sub(other.value.add(from_other));
        Self { value, error: self.error.add(lost.sub(other.error)) }
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        let value = self.value.mul(other.value);
        let lost = self.value.mul_add(other.error, self.value.product_error(other.value, value));
        Self { value, error: self.error.mul_add(other.value, lost) }
    }
}

impl<V: Lanes> Pack<DoubleDouble> for Compensated<V> {
    const WIDTH: usize = simd::WIDTH;

    #[inline(always)]
    fn gather(values: &[DoubleDouble]) -> Self {
        let [a, b, c, d] = [0, 1, 2, 3].map(|lane| values[lane.min(values.len() - 1)]);
        Self {
            value: V::new([a.high, b.high, c.high, d.high]),
            error: V::new([a.low, b.low, c.low, d.low]),
        }
    }

    #[inline(always)]
    fn splat(value: &DoubleDouble) -> Self {
        Self { value: V::splat(value.high), error: V::splat(value.low) }
    }

    #[inline(always)]
    fn lane(&self, index: usize) -> DoubleDouble {
        DoubleDouble::sum(self.value.values()[index], self.error.values()[index])
    }
}
