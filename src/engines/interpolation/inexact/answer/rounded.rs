//! Polynomials whose coefficients are decimals or fractions, as they are printed.

use std::cmp::{Ordering, Reverse};

use num_bigint::{BigInt, BigUint};
use num_complex::Complex;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::super::fit::{Monomials, PrecisePoly};
use crate::arith::float::{ComplexOps, Real, Software};
use crate::arith::integer::continued_fraction::simplest_fraction;
use crate::arith::integer::decimal::{Decimal, power_of_ten};
use crate::arith::sorting;
use crate::context::Context;
use crate::context::error::Result;
use crate::poly::PolyBuilder;
use crate::poly::fractions::Scaled;

/// A product within the tolerance of each side.
pub struct NearProduct {
    /// The first side's unit over the second's, if there is one. For a GCD it is 1.
    pub unit: RoundedPoly,
    /// Each has the leading coefficient 1, but for the cofactors of a GCD.
    pub factors: Vec<NearFactor>,
    /// An upper bound on the relative distance of each side.
    pub distance: f64,
    /// Whether the factors that are asked for have fractions as their coefficients.
    pub has_fractions: bool,
}

pub struct NearFactor {
    pub poly: RoundedPoly,
    /// Its exponent in each side.
    pub powers: Vec<u64>,
}

/// The terms are in descending order, and none is zero.
#[derive(Clone, Debug, PartialEq)]
pub enum RoundedPoly {
    Decimals(Vec<(Vec<u32>, Complex<Decimal>)>),
    Fractions(Vec<(Vec<u32>, Complex<BigRational>)>),
}

impl RoundedPoly {
    /// Each part has so many significant digits, unless the other part's last digit is larger than it.
    pub(super) fn decimals(poly: &PrecisePoly, digits: u32, ctx: &Context) -> Result<Self> {
        let least_log = -f64::from(digits + 1) * std::f64::consts::LOG2_10;
        let round = |part: &Software, whole_log: f64| {
            let (above, below) = as_ratio(part);
            let is_lost = part.log2() < whole_log + least_log;
            Decimal::rounded(&if is_lost { BigInt::ZERO } else { above }, &below, digits)
        };
        let mut terms = Vec::new();
        for (exponents, c) in descending(poly) {
            ctx.tick(2000 + digits as usize * 20)?;
            let value = Complex::new(round(&c.re, c.log2()), round(&c.im, c.log2()));
            terms.extend(
                (!value.re.is_zero() || !value.im.is_zero()).then(|| (exponents.to_vec(), value)),
            );
        }
        Ok(Self::Decimals(terms))
    }

    /// The simplest fractions within `2^error_log` of each coefficient's size, or else the last
    /// convergents whose denominators are within the bound.
    pub(super) fn fractions(
        poly: &PrecisePoly,
        error_log: f64,
        bound: Option<&BigInt>,
        ctx: &Context,
    ) -> Result<Self> {
        let mut terms = Vec::new();
        for (exponents, c) in descending(poly) {
            let simplest = |part: &Software| {
                let (above, below) = as_ratio(part);
                simplest_fraction(above, below.into(), (c.log2() + error_log) as i64, bound, ctx)
            };
            let value = Complex::new(simplest(&c.re)?, simplest(&c.im)?);
            terms.extend(
                (!value.re.is_zero() || !value.im.is_zero()).then(|| (exponents.to_vec(), value)),
            );
        }
        Ok(Self::Fractions(terms))
    }

    pub fn for_each_monomial(&mut self, change: &mut dyn FnMut(&mut [u32])) {
        match self {
            Self::Decimals(terms) => terms.iter_mut().for_each(|term| change(&mut term.0)),
            Self::Fractions(terms) => terms.iter_mut().for_each(|term| change(&mut term.0)),
        }
    }

    /// By total degree, and then term by term: by monomial, real part and imaginary part.
    pub fn compare(&self, other: &Self) -> Ordering {
        fn by_terms<C: Ord>(
            a: &[(Vec<u32>, Complex<C>)],
            b: &[(Vec<u32>, Complex<C>)],
        ) -> Ordering {
            let degree = |terms: &[(Vec<u32>, _)]| {
                terms.iter().map(|term| Monomials::degree_of(&term.0)).max()
            };
            let [ours, theirs] = [a, b]
                .map(|terms| terms.iter().map(|(monomial, c)| (Reverse(monomial), &c.re, &c.im)));
            degree(a).cmp(&degree(b)).then_with(|| ours.cmp(theirs))
        }
        match (self, other) {
            (Self::Decimals(a), Self::Decimals(b)) => by_terms(a, b),
            (Self::Fractions(a), Self::Fractions(b)) => by_terms(a, b),
            _ => matches!(self, Self::Decimals(_)).cmp(&matches!(other, Self::Decimals(_))),
        }
    }

    /// The same value over a common denominator, with the imaginary unit as one more variable at `place`.
    pub fn to_exact(&self, variables: usize, place: usize, ctx: &Context) -> Result<Scaled> {
        let mut builder = PolyBuilder::new(variables + 1);
        let mut push = |exponents: &[u32], parts: [BigInt; 2]| {
            for (part, turns) in parts.iter().zip(0..) {
                builder.push_bigint(
                    &[&exponents[..place], &[turns], &exponents[place..]].concat(),
                    part,
                );
            }
            ctx.tick(200 + variables + parts[0].bits() as usize)
        };
        let denominator = match self {
            Self::Decimals(terms) => {
                let unit =
                    terms.iter().map(|(_, c)| c.re.exponent.min(c.im.exponent)).fold(0, i64::min);
                for (exponents, c) in terms {
                    push(exponents, [c.re.in_units(unit), c.im.in_units(unit)])?;
                }
                power_of_ten(unit.unsigned_abs()).into()
            }
            Self::Fractions(terms) => {
                let denominators = terms.iter().flat_map(|(_, c)| [c.re.denom(), c.im.denom()]);
                let common = denominators.fold(BigInt::one(), |common, own| common.lcm(own));
                for (exponents, c) in terms {
                    push(
                        exponents,
                        [&c.re, &c.im].map(|part| part.numer() * (&common / part.denom())),
                    )?;
                }
                common
            }
        };
        Ok(Scaled::new(builder.finish(ctx)?, denominator))
    }
}

fn descending(poly: &PrecisePoly) -> Vec<(&[u32], &Complex<Software>)> {
    let mut terms = Vec::from_iter(poly.terms());
    sorting::sort_by(&mut terms, |a, b| b.0.cmp(a.0));
    terms
}

fn as_ratio(value: &Software) -> (BigInt, BigUint) {
    let power = (i64::from(value.bits()) - value.split().1).max(0);
    (value.to_fixed(power), BigUint::one() << power)
}
