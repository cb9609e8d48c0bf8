//! Prints factors over R, C and the algebraic numbers, whose coefficients are decimals, fractions or
//! polynomials in a generator.

use num_bigint::{BigInt, Sign};
use num_complex::Complex;
use num_rational::BigRational;

use super::Printer;
use super::formula::{Formula, Precedence};
use super::polynomials::SumWriter;
use crate::arith::integer::decimal::Decimal;
use crate::context::error::Result;
use crate::poly::{NamedPoly, Symbols, VariablePower};

/// A decimal is written out in full if that takes no more zeros than this.
const MOST_PADDING: i64 = 5;

/// The exponents and the coefficient of each term of a factor, in descending order.
#[derive(Clone, Debug)]
pub enum SplitTerms {
    Decimal(Vec<(Vec<u32>, Complex<Decimal>)>),
    Fractions(Vec<(Vec<u32>, Complex<BigRational>)>),
    /// Each coefficient is a polynomial in the generator.
    Algebraic(Vec<(Vec<u32>, NamedPoly)>),
}

/// A number, apart from the sign that it lends to its term.
struct Coefficient {
    is_negative: bool,
    magnitude: Formula,
}

impl Printer<'_> {
    /// `whole` is the same factor with the generator as one more variable.
    pub fn split_factor(
        &self,
        terms: &SplitTerms,
        symbols: &Symbols,
        whole: &NamedPoly,
    ) -> Result<Formula> {
        match terms {
            SplitTerms::Decimal(terms) => {
                self.sum_of(terms, symbols, &|c| Ok(self.complex_decimal(c)))
            }
            SplitTerms::Fractions(terms) => {
                let divides_last = self.grammar().divides_last();
                let divisor =
                    if divides_last { whole.denominator.clone() } else { BigInt::from(1) };
                let sum =
                    self.sum_of(terms, symbols, &|c| Ok(self.complex_fraction(c, &divisor)))?;
                Ok(if divisor.bits() > 1 {
                    self.grammar().quotient(sum, &Formula::natural(divisor))
                } else {
                    sum
                })
            }
            SplitTerms::Algebraic(_) if self.grammar().divides_last() => self.polynomial(whole),
            SplitTerms::Algebraic(terms) => self.sum_of(terms, symbols, &|c| self.algebraic(c)),
        }
    }

    /// A unit whose one term has decimals or fractions, as a sign and the factor that is left unless it is 1.
    pub fn split_unit(
        &self,
        terms: &SplitTerms,
        symbols: &Symbols,
        whole: &NamedPoly,
    ) -> Result<(BigRational, Option<Formula>)> {
        let Coefficient { is_negative, magnitude } = match terms {
            SplitTerms::Decimal(terms) if !terms.is_empty() => self.complex_decimal(&terms[0].1),
            _ if whole.numerator.is_constant() => return Ok((whole.split_number().number, None)),
            _ => Coefficient {
                is_negative: false,
                magnitude: self.split_factor(terms, symbols, whole)?,
            },
        };
        let sign = BigRational::from_integer(if is_negative { -1 } else { 1 }.into());
        Ok((sign, Some(magnitude).filter(|magnitude| !magnitude.is_one())))
    }

    /// The product of the conjugates of a factor, in a form that the host can evaluate.
    pub fn norm(&self, factor: Formula, minimal: &NamedPoly) -> Result<Formula> {
        Ok(self.grammar().norm(factor, self.polynomial(minimal)?, self.variable(&minimal.names[0])))
    }

    /// A printed factor as an operand of its product. One that shows an operator is grouped, as a
    /// polynomial over Q is, even if that operator lies inside its only atom.
    pub fn split_operand(&self, factor: Formula) -> Formula {
        if factor.text().contains(['^', '*']) { factor.grouped() } else { factor }
    }

    fn sum_of<C>(
        &self,
        terms: &[(Vec<u32>, C)],
        symbols: &Symbols,
        coefficient_of: &dyn Fn(&C) -> Result<Coefficient>,
    ) -> Result<Formula> {
        let mut writer = SumWriter::new(self, symbols, &[], terms.len(), self.grammar());
        for (exponents, value) in terms {
            let powers = exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0);
            let powers = powers.map(|(variable, &exponent)| VariablePower { variable, exponent });
            let Coefficient { is_negative, mut magnitude } = coefficient_of(value)?;
            writer.add(is_negative, &mut magnitude, &Vec::from_iter(powers))?;
        }
        writer.finish()
    }

    fn algebraic(&self, value: &NamedPoly) -> Result<Coefficient> {
        let is_negative = value.numerator.len() == 1 && value.numerator.coefficient(0).negative;
        let sign = BigRational::from_integer(if is_negative { -1 } else { 1 }.into());
        Ok(Coefficient { is_negative, magnitude: self.multiple(value, &sign)? })
    }

    fn complex_decimal(&self, Complex { re, im }: &Complex<Decimal>) -> Coefficient {
        self.complex([re, im].map(|part| (!part.is_zero()).then(|| self.decimal(part))))
    }

    /// The number times `multiple`.
    fn complex_fraction(
        &self,
        Complex { re, im }: &Complex<BigRational>,
        multiple: &BigInt,
    ) -> Coefficient {
        let fraction = |value: BigRational| Coefficient {
            is_negative: value.numer().sign() == Sign::Minus,
            magnitude: self.grammar().fraction(value.numer().magnitude(), value.denom()),
        };
        self.complex(
            [re, im].map(|part| (part.numer().bits() > 0).then(|| fraction(part * multiple))),
        )
    }

    /// From the real and the imaginary part, where they are not zero.
    fn complex(&self, [real, imaginary]: [Option<Coefficient>; 2]) -> Coefficient {
        let grammar = self.grammar();
        let Some(mut imaginary) = imaginary else {
            return real
                .unwrap_or(Coefficient { is_negative: false, magnitude: Formula::natural(0) });
        };
        if imaginary.magnitude.is_one() {
            imaginary.magnitude.clear();
        }
        grammar.multiply(&mut imaginary.magnitude, &self.imaginary_unit());
        let Some(real) = real else { return imaginary };
        let mut sum = Formula::default();
        for part in [real, imaginary] {
            grammar.add(&mut sum, part.is_negative, &part.magnitude);
        }
        Coefficient { is_negative: false, magnitude: sum }
    }

    /// Writes a decimal without trailing zeros after its point.
    fn decimal(&self, value: &Decimal) -> Coefficient {
        let all_digits = value.mantissa.magnitude().to_string();
        let digits = all_digits.trim_end_matches('0');
        let (len, before_point) = (digits.len() as i64, all_digits.len() as i64 + value.exponent);
        let zeros = |count: i64| "0".repeat(count as usize);
        let with_point = |place: usize| match digits.split_at(place) {
            (whole, "") => whole.to_string(),
            (whole, fraction) => format!("{whole}.{fraction}"),
        };
        let in_full = |text: String| Formula::new(text, Precedence::Word);
        let magnitude = if value.is_zero() {
            Formula::natural(0)
        } else if (1..=len).contains(&before_point) {
            in_full(with_point(before_point as usize))
        } else if (-MOST_PADDING..=0).contains(&before_point) {
            in_full(format!("0.{}{digits}", zeros(-before_point)))
        } else if (len..=len + MOST_PADDING).contains(&before_point) {
            in_full(format!("{digits}{}", zeros(before_point - len)))
        } else {
            self.grammar().scientific(with_point(1), before_point - 1)
        };
        Coefficient { is_negative: value.mantissa.sign() == Sign::Minus, magnitude }
    }
}
