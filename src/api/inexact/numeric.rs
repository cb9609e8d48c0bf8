//! Replaces the radicals in a polynomial by their values. The imaginary unit stays exact, and any other
//! radical is approximated with a proved error.

use num_bigint::{BigInt, BigUint};

use crate::arith::float::Ring;
use crate::arith::float::ball::{exact, product_work};
use crate::context::Context;
use crate::context::error::{Error, Result};
use crate::fields::ground::GroundField;
use crate::poly::fractions::Scaled;
use crate::poly::{Atom, NamedPoly, Poly, PolyBuilder, Symbols};

pub struct NumericPoly {
    pub names: Symbols,
    /// In those variables and then the imaginary unit.
    pub value: Scaled,
    /// A bound on its relative distance from the true polynomial.
    pub error: f64,
}

impl NumericPoly {
    /// `poly` is a result over `ground`. The error is below `2^-bits`.
    pub fn new(
        poly: &NamedPoly,
        ground: Option<&GroundField>,
        bits: u64,
        ctx: &Context,
    ) -> Result<Self> {
        let generators = ground.map_or(&[][..], GroundField::generators);
        let places = Vec::from_iter(generators.iter().map(|own| poly.names.position(&own.name)));
        let free = Vec::from_iter((0..poly.names.len()).filter(|&v| !places.contains(&Some(v))));
        let used = Vec::from_iter(
            places.iter().flatten().copied().filter(|&v| poly.numerator.degree(v) > 0),
        );
        let is_imaginary_unit = |variable: usize| {
            poly.names.atom(variable).is_some_and(|atom| {
                matches!(atom, Atom::ImaginaryUnit) || atom.is_root_of_minus_one()
            })
        };
        let (names, denominator) = (poly.names.select(&free), poly.denominator.clone());
        let numerator = match (&used[..], ground) {
            (&[only], _) if is_imaginary_unit(only) && poly.numerator.degree(only) == 1 => {
                poly.numerator.select_variables(&[&free[..], &[only]].concat(), ctx)?
            }
            ([], _) | (_, None) => {
                let places = Vec::from_iter(0..free.len());
                poly.numerator.select_variables(&free, ctx)?.embed(free.len() + 1, &places, ctx)?
            }
            (_, Some(ground)) if !ground.has_only_radicals() => {
                return Err(Error::invalid(
                    "a minimal polynomial does not say which of its roots is meant; use radicals",
                ));
            }
            (_, Some(ground)) => {
                let mut scale = bits + 64;
                loop {
                    if let Some(numerator) =
                        approximated(&poly.numerator, &free, &places, ground, [scale, bits], ctx)?
                    {
                        let error = libm::exp2(-(bits.min(1070) as f64));
                        return Ok(Self {
                            names,
                            value: Scaled::new(numerator, denominator << scale),
                            error,
                        });
                    }
                    scale *= 2;
                }
            }
        };
        Ok(Self { names, value: Scaled::new(numerator, denominator), error: 0.0 })
    }
}

/// The polynomial times `2^scale`, unless its error might be above `2^-bits` of its norm.
fn approximated(
    poly: &Poly,
    free: &[usize],
    places: &[Option<usize>],
    ground: &GroundField,
    [scale, bits]: [u64; 2],
    ctx: &Context,
) -> Result<Option<Poly>> {
    let Some(values) = ground.principal_values(scale, ctx)? else { return Ok(None) };
    let (mut builder, mut radius) = (PolyBuilder::new(free.len() + 1), BigUint::ZERO);
    for term in 0..poly.len() {
        ctx.tick(4 * places.len() * product_work(scale))?;
        let (exponents, mut value) =
            (poly.exponents(term), exact(&poly.coefficient(term).to_bigint(), scale));
        for (radical, exponent) in
            values.iter().zip(places.iter().map(|place| place.map_or(0, |v| exponents[v])))
        {
            if exponent > 0 {
                value = value.times(&radical.power(exponent));
            }
        }
        for (part, turns) in [value.re, value.im].into_iter().zip(0..) {
            let is_lost = part.lower().is_none();
            radius += part.radius << u8::from(is_lost);
            let monomial = Vec::from_iter(free.iter().map(|&v| exponents[v]).chain([turns]));
            builder.push_bigint(&monomial, &if is_lost { BigInt::ZERO } else { part.middle });
        }
    }
    let numerator = builder.finish(ctx)?;
    Ok((radius.bits() + bits + 2 <= numerator.coefficient_bits()).then_some(numerator))
}
