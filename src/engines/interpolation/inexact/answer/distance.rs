//! The distance from a product to an input, in exact arithmetic. The last variable of every polynomial is
//! the imaginary unit.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use crate::arith::integer::decimal::power_of_ten;
use crate::arith::{PowerOf, integer};
use crate::context::Context;
use crate::context::error::Result;
use crate::poly::fractions::Scaled;
use crate::poly::{Poly, PolyBuilder};

/// An upper bound on the norm of the difference over that of the input. It is zero only if they are
/// equal, and otherwise has three significant digits.
pub fn relative_distance(
    input: &Scaled,
    powers: &[PowerOf<&Scaled>],
    ctx: &Context,
) -> Result<f64> {
    let (numerators, mut denominator) =
        (powers.iter().map(|p| PowerOf::new(&p.base.numerator, p.exponent)), BigInt::one());
    for PowerOf { base, exponent } in powers {
        denominator =
            integer::mul(&denominator, &integer::pow(&base.denominator, *exponent, ctx)?, ctx)?;
    }
    let product = gaussian_product(input.numerator.variables(), &Vec::from_iter(numerators), ctx)?;
    let gap = input
        .numerator
        .scaled(&denominator, ctx)?
        .sub(&product.scaled(&input.denominator, ctx)?, ctx)?;
    let whole = squares(&input.numerator, ctx)?
        * integer::mul(&denominator, &denominator, ctx)?.magnitude();
    Ok(root_rounded_up(squares(&gap, ctx)?, whole))
}

fn gaussian_product(variables: usize, powers: &[PowerOf<&Poly>], ctx: &Context) -> Result<Poly> {
    let (real, complex): (Vec<_>, Vec<_>) =
        powers.iter().partition(|power| power.base.degree(variables - 1) == 0);
    let mut product = Poly::product(variables, &real, ctx)?;
    for PowerOf { base, exponent } in complex {
        for _ in 0..exponent {
            let (raw, mut reduced) = (product.mul(base, ctx)?, PolyBuilder::new(variables));
            let _held = ctx.reserve(2 * raw.bytes())?;
            for term in 0..raw.len() {
                ctx.tick(40 + variables)?;
                let (mut exponents, c) = (raw.exponents(term), raw.coefficient(term));
                let is_squared = exponents[variables - 1] == 2;
                exponents[variables - 1] %= 2;
                reduced.push(&exponents, if is_squared { -c } else { c });
            }
            product = reduced.finish(ctx)?;
        }
    }
    Ok(product)
}

fn squares(poly: &Poly, ctx: &Context) -> Result<BigUint> {
    let mut sum = BigInt::ZERO;
    for c in poly.coefficients().iter().map(|c| c.to_bigint()) {
        sum += integer::mul(&c, &c, ctx)?;
    }
    Ok(sum.into_parts().1)
}

fn root_rounded_up(mut above: BigUint, mut below: BigUint) -> f64 {
    if above.is_zero() {
        return 0.0;
    }
    // The margin covers the conversion of the three digits to a double.
    above += &above << 40u8;
    below <<= 40u8;
    let bits = above.bits() as f64 - below.bits() as f64;
    let mut exponent = (bits * std::f64::consts::LOG10_2 / 2.0).floor() as i64 - 4;
    *(if exponent < 0 { &mut above } else { &mut below }) *=
        power_of_ten(2 * exponent.unsigned_abs());
    let mut digits = (above / below).sqrt() + 1u8;
    while digits > BigUint::from(1000u16) {
        (digits, exponent) = ((digits + 9u8) / 10u8, exponent + 1);
    }
    format!("{digits}e{exponent}").parse::<f64>().map_or(f64::INFINITY, |value| value.max(1e-307))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{context, poly};

    #[test]
    fn the_distance_is_rounded_up_in_its_third_digit() {
        let ctx = context(0);
        let scaled = |terms: &[(i64, [u32; 2])], below: i64| Scaled::new(poly(terms), below.into());
        let (plus, minus) =
            (scaled(&[(1, [1, 0]), (1, [0, 1])], 1), scaled(&[(2, [1, 0]), (-2, [0, 1])], 2));
        let powers = [PowerOf::new(&plus, 1), PowerOf::new(&minus, 1)];
        let distance = |input: Scaled| relative_distance(&input, &powers, &ctx).unwrap();
        assert_eq!(distance(scaled(&[(1, [2, 0]), (1, [0, 0])], 1)), 0.0);
        // The exact value is 1 / sqrt(1000^2 + 1001^2), or 0.00070675.
        assert_eq!(distance(scaled(&[(1000, [2, 0]), (1001, [0, 0])], 1000)), 7.07e-4);
        assert_eq!(distance(scaled(&[(1, [2, 0])], 1)), 1.01);
    }
}
