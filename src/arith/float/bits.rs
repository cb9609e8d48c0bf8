//! Conversions between doubles, and mantissas of limbs with their exponents.

use num_bigint::BigInt;

/// Zero below the range of a double, and infinite above it.
#[inline(always)]
pub fn power_of_two(power: i64) -> f64 {
    f64::from_bits(((power + 1023).clamp(0, 2047) as u64) << 52)
}

/// Reads the exponent and the fraction as one number, which is linear between powers of two.
#[inline]
pub fn rough_log2(value: f64) -> f64 {
    if value.is_normal() {
        value.to_bits() as i64 as f64 * power_of_two(-52) - 1022.957
    } else {
        value.log2()
    }
}

/// An integer and a power of two whose product is `value`; zero for what is not a normal number.
pub fn decompose(value: f64) -> (i64, i64) {
    if !value.is_normal() {
        return (0, 0);
    }
    let mantissa = (value.to_bits() & ((1 << 52) - 1) | 1 << 52) as i64;
    (if value < 0.0 { -mantissa } else { mantissa }, (value.to_bits() >> 52 & 2047) as i64 - 1075)
}

/// A number from 1 to 2 in size and a power of two whose product is `value`; NaN after an overflow.
#[inline]
pub fn split(value: f64) -> (f64, i64) {
    match decompose(value) {
        (0, _) => (value * 0.0, 0),
        (mantissa, power) => (mantissa as f64 * power_of_two(-52), power + 52),
    }
}

/// The leading `64 * N` bits of a non-zero integer, with the top one set.
#[inline(always)]
pub fn leading_limbs<const N: usize>(limbs: &[u64]) -> [u64; N] {
    // Masks instead of branches, since the lengths of neighbouring coefficients vary at random.
    let from_top = |depth: usize| {
        limbs[limbs.len().saturating_sub(depth)] & u64::from(depth <= limbs.len()).wrapping_neg()
    };
    let shift = from_top(1).leading_zeros();
    let mut leading = [0; N];
    for (place, limb) in leading.iter_mut().enumerate() {
        *limb = funnel_left(from_top(N - place), from_top(N - place + 1), shift);
    }
    leading
}

/// The high word of `(high, low) << shift`, for `shift < 64`.
#[inline(always)]
pub fn funnel_left(high: u64, low: u64, shift: u32) -> u64 {
    high.wrapping_shl(shift) | (low >> 1).wrapping_shr(!shift)
}

pub fn shifted(value: BigInt, power: i64) -> BigInt {
    if power >= 0 { value << power } else { value >> -power }
}
