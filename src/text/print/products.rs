//! Prints a unit times powers of factors, as a quotient if some factors belong to a denominator.

use num_rational::BigRational;
use num_traits::{One, Signed};

use super::Printer;
use super::formula::Formula;
use crate::arith::IntRef;
use crate::context::error::Result;
use crate::poly::{Terms, VariablePower};

/// A polynomial in a product. The multiplicity is negative in the denominator.
pub struct PrintedFactor<'f> {
    pub polynomial: &'f dyn Terms,
    pub multiplicity: i64,
}

impl Printer<'_> {
    /// `unit` times the factors, as one quotient if some multiplicity is negative.
    pub fn factorization(
        &self,
        unit: &BigRational,
        factors: &[PrintedFactor<'_>],
    ) -> Result<Formula> {
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for PrintedFactor { polynomial, multiplicity } in factors {
            let side = if *multiplicity < 0 { &mut below } else { &mut above };
            side.push(self.factor_power(*polynomial, multiplicity.unsigned_abs())?);
        }
        self.quotient(unit, above, below)
    }

    /// `unit` times some printed factors, over others if there are any.
    pub fn quotient(
        &self,
        unit: &BigRational,
        above: Vec<Formula>,
        below: Vec<Formula>,
    ) -> Result<Formula> {
        if below.is_empty() {
            return self.product(unit, above);
        }
        let numerator = self.product(&unit.numer().abs().into(), above)?;
        let denominator = self.product(&unit.denom().clone().into(), below)?;
        let grammar = self.grammar();
        Ok(grammar.signed(unit.is_negative(), grammar.quotient(numerator, &denominator)))
    }

    /// `unit` times factors that are already printed.
    pub fn product(&self, unit: &BigRational, factors: Vec<Formula>) -> Result<Formula> {
        let (grammar, magnitude) = (self.grammar(), unit.numer().magnitude());
        let divides_last = grammar.divides_last() && !unit.is_integer();
        let mut product = match divides_last {
            true => Formula::natural(magnitude),
            false => grammar.fraction(magnitude, unit.denom()),
        };
        if product.is_one() && !factors.is_empty() {
            product.clear();
        }
        let _held = self.ctx.reserve(2 * factors.iter().map(|f| f.text().len()).sum::<usize>())?;
        for factor in factors {
            if product.text().is_empty() {
                product = factor;
            } else {
                grammar.multiply(&mut product, &factor);
            }
        }
        product = grammar.signed(unit.is_negative(), product);
        Ok(if divides_last {
            grammar.quotient(product, &Formula::natural(unit.denom()))
        } else {
            product
        })
    }

    pub fn power(&self, base: Formula, multiplicity: u64) -> Formula {
        self.grammar().power(base, &Formula::natural(multiplicity))
    }

    /// A factor stays recognisable as one in its product. Only a lone symbol merges with its
    /// exponent, and a monomial over a field with generators with its neighbours.
    fn factor_power(&self, poly: &dyn Terms, multiplicity: u64) -> Result<Formula> {
        let (symbols, grammar) = (poly.symbols(), self.grammar());
        match self.as_monomial(poly)?.as_deref() {
            Some(&[VariablePower { variable, exponent: 1 }]) => {
                self.symbol_power(symbols, variable, multiplicity, grammar)
            }
            Some(_) if multiplicity == 1 && !poly.generators().is_empty() => self.polynomial(poly),
            _ => Ok(self.power(self.polynomial(poly)?.grouped(), multiplicity)),
        }
    }

    /// The powers of a polynomial that is one term with the coefficient 1.
    fn as_monomial(&self, poly: &dyn Terms) -> Result<Option<Vec<VariablePower>>> {
        let mut monomial = None;
        if poly.term_count() == 1 && poly.denominator().is_one() {
            let mut keep = |powers: &[VariablePower], coefficient: IntRef<'_>| {
                monomial = (coefficient == IntRef::ONE).then(|| powers.to_vec());
                Ok(())
            };
            poly.for_each_term(&mut keep, self.ctx)?;
        }
        Ok(monomial)
    }
}
