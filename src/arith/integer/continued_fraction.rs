//! The rational number behind an approximation, by continued fractions (section 3 of the paper).

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::euclid::convergent;
use crate::context::error::{Error, Result};
use crate::context::{Context, limits};

/// Checks a caller's bound on denominators.
pub fn check_bound(max_denominator: &BigInt) -> Result<()> {
    if !max_denominator.is_positive() {
        return Err(Error::invalid("the bound on the denominator must be positive"));
    }
    limits::DIGITS.check(max_denominator.bits() * 3 / 10)
}

/// The fraction with a denominator up to `bound` that `value` stands for, given that it may be off
/// by `error`. It must also be plainly the nearest: any other lies at least `1 / (q * bound)` from
/// a fraction with denominator `q`.
pub fn fraction_near(
    value: &BigRational,
    error: &BigRational,
    bound: &BigInt,
    ctx: &Context,
) -> Result<Option<BigRational>> {
    let (above, below) = (value.numer(), value.denom());
    let c = convergent(above, below, bound, u64::MAX, ctx)?;
    let gap = (above * &c.denominator - below * &c.numerator).abs();
    let is_near =
        &gap * bound * 2 < *below && gap * error.denom() <= error.numer() * below * &c.denominator;
    Ok(is_near.then(|| BigRational::new_raw(c.numerator, c.denominator)))
}

/// The first convergent of `above / below` that is within `2^error_log` of it, or else the last whose
/// denominator is within the bound. `below` is positive.
pub fn simplest_fraction(
    above: BigInt,
    below: BigInt,
    error_log: i64,
    bound: Option<&BigInt>,
    ctx: &Context,
) -> Result<BigRational> {
    let (mut large, mut small, unit_bits) = (above.abs(), below.clone(), below.bits() as i64);
    let [mut numerators, mut denominators] = [[0, 1], [1, 0]].map(|pair| pair.map(BigInt::from));
    while !small.is_zero() {
        ctx.tick(100 + below.bits() as usize)?;
        let (quotient, remainder) = large.div_rem(&small);
        let next = |[older, old]: &[BigInt; 2]| [old.clone(), &quotient * old + older];
        if bound.is_some_and(|bound| next(&denominators)[1] > *bound) {
            break;
        }
        (numerators, denominators) = (next(&numerators), next(&denominators));
        // The convergent's error is the remainder over `below` and over its own denominator.
        if remainder.bits() as i64 - unit_bits - denominators[1].bits() as i64 + 1 < error_log {
            break;
        }
        (large, small) = (small, remainder);
    }
    let ([_, numerator], [_, denominator]) = (numerators, denominators);
    Ok(BigRational::new_raw(if above.is_negative() { -numerator } else { numerator }, denominator))
}

/// How approximations are read as fractions.
#[derive(Clone, Debug)]
pub struct RationalRecovery {
    /// The approximations are integers over `2^fraction_bits`.
    pub fraction_bits: u32,
    /// A partial quotient of more than this many bits is taken for the error: the paper's `K`.
    pub quotient_bits: u64,
    /// The largest common denominator: the paper's `L`.
    pub denominator_bound: BigInt,
}

impl RationalRecovery {
    /// The numerators of `values` over their least common denominator. Each denominator found is
    /// multiplied into the later values, so most of them turn out integers at the first step.
    pub fn numerators(&self, values: &[BigInt], ctx: &Context) -> Result<Option<Vec<BigInt>>> {
        let one = BigInt::from(1) << self.fraction_bits;
        let (half, mut common) = (&one >> 1u8, BigInt::from(1));
        let mut numerators: Vec<BigInt> = Vec::with_capacity(values.len());
        for value in values {
            ctx.tick(100 + value.bits() as usize * common.bits() as usize / 4096)?;
            let value = value * &common;
            let nearest = (&value + &half) >> self.fraction_bits;
            let error = &value - (&nearest << self.fraction_bits);
            if error.bits() + self.quotient_bits <= u64::from(self.fraction_bits) {
                numerators.push(nearest);
                continue;
            }
            let bound = &self.denominator_bound / &common;
            let fraction = convergent(&value, &one, &bound, self.quotient_bits, ctx)?;
            if !fraction.stands_out {
                return Ok(None);
            }
            numerators.iter_mut().for_each(|earlier| *earlier *= &fraction.denominator);
            numerators.push(fraction.numerator);
            common *= fraction.denominator;
        }
        Ok(Some(numerators))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::context;

    fn recover(values: &[f64], denominator_bound: i64) -> Option<Vec<BigInt>> {
        let fixed: Vec<BigInt> =
            values.iter().map(|v| ((v * 2f64.powi(50)) as i64).into()).collect();
        let denominator_bound = denominator_bound.into();
        let recovery = RationalRecovery { fraction_bits: 50, quotient_bits: 12, denominator_bound };
        recovery.numerators(&fixed, &context(0)).unwrap()
    }

    #[test]
    fn fractions_come_back_from_either_side() {
        let values = [1.0, -2.0 / 3.0 + 1e-11, 5.0 / 7.0 - 1e-11, -1e-12, 2.99999999999];
        assert_eq!(recover(&values, 21), Some([21, -14, 15, 0, 63].map(BigInt::from).to_vec()));
        assert_eq!(recover(&values, 20), None);
    }

    #[test]
    fn an_irrational_number_is_refused() {
        assert_eq!(recover(&[2f64.sqrt()], 100_000), None);
    }
}
