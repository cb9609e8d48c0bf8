//! Factors over the reals, the complex numbers and number fields as text.

use std::fmt;

use num_bigint::BigInt;
use num_complex::Complex;

use super::splitting::Nearness;
use super::{Options, Over, Polynomial, SplitFactor, Splitting};
use crate::arith::integer::decimal::Decimal;
use crate::context::error::Result;
use crate::context::{Context, unlimited};
use crate::expression::Goal;
use crate::poly::{NamedPoly, NumberSplit};
use crate::text::Syntax;
use crate::text::print::{Formula, Printer, SplitTerms, json};

impl Polynomial {
    /// Like [`format`](Self::format), with the coefficients rounded to `digits` significant digits.
    ///
    /// ```
    /// use varifact::{Polynomial, Syntax};
    ///
    /// let poly: Polynomial = "x^2/4 - 200/3".parse()?;
    /// assert_eq!(poly.format_decimals(4, Syntax::Plain)?, "0.25*x^2 - 66.67");
    /// # Ok::<(), varifact::Error>(())
    /// ```
    pub fn format_decimals(&self, digits: u32, syntax: Syntax) -> Result<String> {
        let digits = Options::new().digits(digits).checked_digits()?;
        let NamedPoly { names, numerator, denominator, .. } =
            &**unlimited(|ctx| self.stored.packed_within(ctx))?;
        let rounded = |value: BigInt| Decimal::rounded(&value, denominator.magnitude(), digits);
        unlimited(|ctx| {
            let terms = (0..numerator.len()).map(|term| {
                let value = rounded(numerator.coefficient(term).to_bigint());
                (numerator.exponents(term), Complex::new(value, rounded(BigInt::ZERO)))
            });
            let (terms, printer) =
                (SplitTerms::Decimal(terms.collect()), Printer::new(syntax, &[names], ctx));
            Ok(printer.split_factor(&terms, names, &self.stored)?.into_text())
        })
    }
}

impl SplitFactor {
    /// With decimal coefficients and `I`, or with polynomials in the generator. Beside a variable
    /// named `I`, plain and Maple syntax write the imaginary unit as `sqrt(-1)`.
    pub fn format(&self, syntax: Syntax) -> Result<String> {
        unlimited(|ctx| {
            let printer = Printer::new(syntax, &[&self.input_names], ctx);
            Ok(self.formula(&printer.collecting(self.polynomial.main.name()))?.into_text())
        })
    }

    /// The multiplicity, which is negative for a pole.
    pub(crate) fn exponent(&self) -> i64 {
        if self.is_pole { -(self.multiplicity as i64) } else { self.multiplicity as i64 }
    }

    fn formula(&self, printer: &Printer<'_>) -> Result<Formula> {
        printer.split_factor(&self.terms, &self.names, &self.polynomial.stored)
    }

    /// The product of its conjugates, to its multiplicity.
    fn power(&self, printer: &Printer<'_>) -> Result<Formula> {
        let factor = self.formula(printer)?;
        let base =
            match self.minimal_polynomial.as_ref().filter(|minimal| minimal.total_degree() > 1) {
                Some(minimal) => printer.norm(factor, &minimal.stored)?,
                None => printer.split_operand(factor),
            };
        Ok(printer.power(base, self.multiplicity))
    }
}

impl Splitting {
    /// The unit and the powers of the factors as one product. A factor over a number field stands
    /// for the product of its conjugates, which is its resultant with the minimal polynomial.
    pub fn format(&self, syntax: Syntax) -> Result<String> {
        unlimited(|ctx| {
            let printer = self.printer(syntax, ctx);
            let (number, unit) = match &self.nearness {
                Some(nearness) => {
                    let SplitFactor { terms, names, polynomial, .. } = &nearness.unit;
                    printer.split_unit(terms, names, &polynomial.stored)?
                }
                None => {
                    let NumberSplit { number, algebraic } =
                        self.unit_polynomial().stored.split_number();
                    (number, algebraic.map(|unit| printer.polynomial(&unit)).transpose()?)
                }
            };
            let mut sides = [Vec::from_iter(unit), Vec::new()];
            if let ([only], Some(Goal::Gcd)) =
                (self.factors(), self.nearness.as_ref().map(|own| own.goal))
            {
                return Ok(only.formula(&printer)?.into_text());
            }
            for factor in self.factors() {
                sides[usize::from(factor.is_pole)].push(factor.power(&printer)?);
            }
            let [above, below] = sides;
            Ok(printer.quotient(&number, above, below)?.into_text())
        })
    }

    /// The unit by itself, which under a tolerance has decimals as the factors do.
    pub(crate) fn format_unit(&self, syntax: Syntax) -> Result<String> {
        match &self.nearness {
            Some(nearness) => nearness.unit.format(syntax),
            None => self.unit_polynomial().format(syntax),
        }
    }

    fn printer<'c>(&self, syntax: Syntax, ctx: &'c Context) -> Printer<'c> {
        let unit = self.unit_polynomial();
        let first =
            self.factors().first().or(self.nearness.as_ref().map(|nearness| &nearness.unit));
        let names = first.map_or(&unit.stored.names, |factor| &factor.input_names);
        let main = self.factors().first().and_then(|factor| factor.polynomial.main.name());
        Printer::new(syntax, &[names], ctx).collecting(main)
    }

    /// As [`Factorization::to_json`](crate::Factorization::to_json). Each factor also has
    /// `divides`, the rational factor as text; over a number field, `minimal_polynomial` and
    /// `generator` too. Over C, `imaginary_unit` at the top level tells how that is written. A pole has
    /// a negative multiplicity. Under a tolerance there is no `divides`, but `distance`, `proved` and
    /// `warnings`; and `cancelled` for a quotient, or `cofactors` for a GCD.
    pub fn to_json(&self, syntax: Syntax) -> Result<String> {
        unlimited(|ctx| {
            self.json(syntax, &self.printer(syntax, ctx), &self.printer(Syntax::Plain, ctx))
        })
    }

    /// The unit is always printed by `plain`.
    fn json(&self, syntax: Syntax, printer: &Printer<'_>, plain: &Printer<'_>) -> Result<String> {
        let rational =
            self.rational().factors().iter().map(|f| printer.polynomial(&*f.polynomial.stored));
        let rational: Vec<Formula> = rational.collect::<Result<_>>()?;
        let object = |factor: &SplitFactor| {
            let minimal =
                factor.minimal_polynomial.as_ref().map(|m| m.format(syntax)).transpose()?;
            let mut more =
                Vec::from_iter(rational.get(factor.divides).map(|own| ("divides", own.text())));
            if let Some(minimal) = &minimal {
                more.extend([
                    ("minimal_polynomial", minimal.as_str()),
                    ("generator", self.generator()),
                ]);
            }
            Ok(json::factor(
                factor.formula(printer)?.text(),
                &factor.exponent(),
                factor.found_by,
                &more,
            ))
        };
        let factors: Vec<String> = self.factors().iter().map(object).collect::<Result<_>>()?;
        let imaginary_unit = printer.imaginary_unit();
        let more =
            (self.over == Over::Complex).then_some(("imaginary_unit", imaginary_unit.text()));
        if let Some(nearness) = &self.nearness {
            let Nearness { distance, ref unit, goal, ref hidden, .. } = **nearness;
            let hidden: Vec<String> = hidden.iter().map(object).collect::<Result<_>>()?;
            let name = if goal == Goal::Gcd { "cofactors" } else { "cancelled" };
            let (unit, hidden) =
                (unit.formula(plain)?, (!hidden.is_empty()).then_some((name, &hidden[..])));
            return Ok(json::near_product(
                unit.text(),
                &factors,
                more.as_slice(),
                hidden,
                distance,
                self.warnings(),
            ));
        }
        let unit = plain.polynomial(&*self.unit_polynomial().stored)?;
        Ok(json::factorization(unit.text(), &factors, more.as_slice()))
    }
}

/// The product in [`Syntax::Plain`].
impl fmt::Display for Splitting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.format(Syntax::Plain).map_err(|_| fmt::Error)?)
    }
}
