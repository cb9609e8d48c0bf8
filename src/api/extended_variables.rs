//! Makes public polynomials of factors whose coefficients hold a generator: the imaginary unit, or that of
//! a number field.

use std::collections::HashSet;

use num_bigint::BigInt;

use super::Polynomial;
use crate::context::Context;
use crate::context::error::Result;
use crate::engines::absolute::Conjugates;
use crate::engines::interpolation::inexact::RoundedPoly;
use crate::poly::fractions::Scaled;
use crate::poly::{NamedPoly, Poly, PolyBuilder, Symbol, Symbols, compare_names};
use crate::text::print::SplitTerms;

/// A factor as a polynomial, its minimal polynomial if it has one, and its terms for printing.
type Parts = (Polynomial, Option<Polynomial>, SplitTerms);

/// The input's variables and one more.
pub struct ExtendedVariables<'a> {
    names: Symbols,
    generator: Symbols,
    place: usize,
    ctx: &'a Context,
}

impl<'a> ExtendedVariables<'a> {
    /// The generator takes a name that stands nowhere in the input, not even inside an atom.
    pub fn new(names: &Symbols, stem: &str, ctx: &'a Context) -> Self {
        let mut taken = HashSet::new();
        Symbols::visit_all([names], &mut |name, _| _ = taken.insert(name));
        let mut candidates =
            (0..).map(|tried| if tried == 0 { stem.into() } else { format!("{stem}{tried}") });
        let name = candidates.find(|name: &String| !taken.contains(name.as_str()));
        let generator = Symbol::variable(name.expect("the candidates have no end"));
        let place = names.partition_point(|name| compare_names(name, &generator.name).is_lt());
        let mut symbols = names.to_symbols();
        symbols.insert(place, generator.clone());
        Self {
            names: Symbols::from_iter(symbols),
            generator: Symbols::from_iter([generator]),
            place,
            ctx,
        }
    }

    /// From each monomial's coefficients of the powers of the generator.
    fn polynomial<'t>(
        &self,
        terms: impl Iterator<Item = (&'t Vec<u32>, Vec<BigInt>)>,
        denominator: BigInt,
    ) -> Result<Polynomial> {
        let mut builder = PolyBuilder::new(self.names.len());
        for (exponents, coefficients) in terms {
            self.ctx
                .tick((100 + exponents.len() + denominator.bits() as usize) * coefficients.len())?;
            let mut exponents = exponents.clone();
            exponents.insert(self.place, 0);
            for coefficient in &coefficients {
                builder.push_bigint(&exponents, coefficient);
                exponents[self.place] += 1;
            }
        }
        Polynomial::reduced(self.names.clone(), builder.finish(self.ctx)?, denominator, self.ctx)
    }

    pub fn generator_name(&self) -> String {
        self.generator[0].clone()
    }

    /// The polynomial, and its terms for printing.
    pub fn rounded(&self, poly: RoundedPoly) -> Result<(Polynomial, SplitTerms)> {
        let Scaled { numerator, denominator } =
            poly.to_exact(self.names.len() - 1, self.place, self.ctx)?;
        let terms = match poly {
            RoundedPoly::Decimals(terms) => SplitTerms::Decimal(terms),
            RoundedPoly::Fractions(terms) => SplitTerms::Fractions(terms),
        };
        Ok((Polynomial::reduced(self.names.clone(), numerator, denominator, self.ctx)?, terms))
    }

    pub fn exact(&self, conjugates: &Conjugates) -> Result<Parts> {
        let coefficients = conjugates.in_power_basis(self.ctx)?;
        let denominator = coefficients[0][0].clone();
        let number = |dense: &[BigInt], denominator: &BigInt| {
            Polynomial::reduced(
                self.generator.clone(),
                Poly::from_dense(1, 0, dense),
                denominator.clone(),
                self.ctx,
            )
        };
        let monomials = || conjugates.terms.iter().map(|(exponents, _)| exponents);
        let printed = |(exponents, dense): (&Vec<u32>, &Vec<BigInt>)| {
            Ok((exponents.clone(), NamedPoly::clone(&number(dense, &denominator)?.stored)))
        };
        let terms = monomials().zip(&coefficients).map(printed).collect::<Result<_>>()?;
        let minimal = number(&conjugates.minimal, &conjugates.minimal[conjugates.count()])?;
        let polynomial = self.polynomial(monomials().zip(coefficients), denominator)?;
        Ok((polynomial, Some(minimal), SplitTerms::Algebraic(terms)))
    }
}
