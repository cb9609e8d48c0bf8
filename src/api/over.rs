//! Results over the real, complex and algebraic numbers: zeros and poles, and everything that a
//! tolerance applies to.

use std::slice::from_ref;
use std::sync::Arc;

use super::expression::{NO_POLYNOMIAL, entry, warnings_of, with_modulus_of};
use super::factored::Entry;
use super::inexact::{NumericPoly, near_splitting};
use super::norms::Norms;
use super::{Expression, Options, Over, Polynomial, Splitting};
use crate::context::error::{Error, Result};
use crate::context::{Context, Phase};
use crate::expression::{Draft, Goal};
use crate::fields::ground::GroundField;

/// Radicals are approximated to so many bits beyond the tolerance and the digits.
const RADICAL_BITS: f64 = 100.0;

/// A value in lowest terms.
struct Sides {
    above: Polynomial,
    below: Option<Polynomial>,
    ground: Option<Arc<GroundField>>,
}

impl Polynomial {
    /// The factors over R, C or number fields. Their number is proved, and so is each digit and
    /// each zero: every real and imaginary part is rounded to [`Options::digits`] significant digits.
    /// Under a [tolerance](Options::tolerance), they are those of a product near the polynomial.
    ///
    /// ```
    /// use varifact::{Options, Over, Polynomial};
    ///
    /// let poly: Polynomial = "x^4 - 2*y^4".parse()?;
    /// let real = poly.factor_over(Over::Real, &Options::new().digits(4))?;
    /// assert_eq!(real.to_string(), "(x - 1.189*y)*(x + 1.189*y)*(x^2 + 1.414*y^2)");
    ///
    /// let exact = poly.factor_over(Over::Algebraic, &Options::new())?;
    /// assert_eq!(exact.to_string(), "resultant(a^4 - 2, x - a*y, a)");
    /// # Ok::<(), varifact::Error>(())
    /// ```
    pub fn factor_over(&self, over: Over, options: &Options) -> Result<Splitting> {
        options.call(Phase::Arithmetic, |ctx| self.factor_over_in(over, options, ctx))
    }

    pub(crate) fn factor_over_in(
        &self,
        over: Over,
        options: &Options,
        ctx: &Context,
    ) -> Result<Splitting> {
        match options.tolerance {
            Some(_) => Expression::from(self.clone()).factor_over_in(over, options, ctx),
            None => self.exactly_over(over, options, ctx),
        }
    }
}

impl Expression {
    /// Like [`Polynomial::factor_over`], for a value that is a polynomial. Over R and C its
    /// coefficients may hold radicals. A value without radicals is first factored over Q as by
    /// [`factor`](Self::factor), always with a proof.
    ///
    /// ```
    /// use varifact::{Expression, Options, Over};
    ///
    /// let expression: Expression = "x^2 - sqrt(2)*y^2".parse()?;
    /// let result = expression.factor_over(Over::Real, &Options::new().digits(4))?;
    /// assert_eq!(result.to_string(), "(x - 1.189*y)*(x + 1.189*y)");
    /// # Ok::<(), varifact::Error>(())
    /// ```
    pub fn factor_over(&self, over: Over, options: &Options) -> Result<Splitting> {
        options.call(Phase::Arithmetic, |ctx| self.factor_over_in(over, options, ctx))
    }

    /// The same for a rational function, whose poles are [marked](crate::SplitFactor::is_pole). Under a
    /// [tolerance](Options::tolerance), zeros and poles that agree within it cancel.
    ///
    /// ```
    /// use varifact::{Expression, Options, Over};
    ///
    /// let transfer: Expression = "(s + 0.3333)/(s^2 + 2.333333*s + 0.666667)".parse()?;
    /// let options = Options::new().tolerance(1e-3).max_denominator(9);
    /// assert_eq!(transfer.zeros_and_poles(Over::Real, &options)?.to_string(), "1/(s + 2)");
    /// # Ok::<(), varifact::Error>(())
    /// ```
    pub fn zeros_and_poles(&self, over: Over, options: &Options) -> Result<Splitting> {
        Self::split(from_ref(self), Goal::Factor, over, options)
    }

    /// Like [`cancel`](Self::cancel), within the [tolerance](Options::tolerance) that the options must have.
    pub fn cancel_over(&self, over: Over, options: &Options) -> Result<Splitting> {
        Self::split(from_ref(self), Goal::Cancel, over, options)
    }

    /// Like [`square_free`](Self::square_free), within the tolerance that the options must have.
    pub fn square_free_over(&self, over: Over, options: &Options) -> Result<Splitting> {
        Self::split(from_ref(self), Goal::SquareFree, over, options)
    }

    /// Like [`gcd`](Self::gcd), within the tolerance that the options must have. The result has the leading
    /// coefficient 1, and a multiple of it is within the tolerance of each operand.
    pub fn gcd_over(expressions: &[Self], over: Over, options: &Options) -> Result<Splitting> {
        Self::split(expressions, Goal::Gcd, over, options)
    }

    pub(crate) fn split(
        expressions: &[Self],
        goal: Goal,
        over: Over,
        options: &Options,
    ) -> Result<Splitting> {
        options.call(Phase::Arithmetic, |ctx| {
            Self::split_in(expressions, goal, over, true, options, ctx)
        })
    }

    pub(crate) fn factor_over_in(
        &self,
        over: Over,
        options: &Options,
        ctx: &Context,
    ) -> Result<Splitting> {
        Self::split_in(from_ref(self), Goal::Factor, over, false, options, ctx)
    }

    /// Only a GCD has several expressions.
    pub(crate) fn split_in(
        expressions: &[Self],
        goal: Goal,
        over: Over,
        allows_poles: bool,
        options: &Options,
        ctx: &Context,
    ) -> Result<Splitting> {
        with_modulus_of(expressions, options)?.field.refuse_modulus(options.tolerance.is_some())?;
        options.checked_digits()?;
        let values = match goal {
            Goal::Gcd => Self::operands(expressions)?,
            _ => vec![expressions[0].only_value()?],
        };
        let mut result = match options.checked_tolerance(over)? {
            Some(tolerance) => {
                let bits = RADICAL_BITS + (4.0 * f64::from(options.digits)).max(-tolerance.log2());
                let mut sides = Vec::new();
                for value in values {
                    let Sides { above, below, ground } =
                        Sides::of(value, allows_poles && goal != Goal::Gcd, options, ctx)?;
                    for side in [above].iter().chain(&below) {
                        sides.push(NumericPoly::new(
                            side.stored.packed_within(ctx)?,
                            ground.as_deref(),
                            bits as u64,
                            ctx,
                        )?);
                    }
                }
                near_splitting(sides, goal, over, tolerance, options, ctx)?
            }
            None if goal == Goal::Factor => {
                exact_splitting(values[0], over, allows_poles, options, ctx)?
            }
            None => {
                return Err(Error::invalid(
                    "over these numbers, only factoring goes without a tolerance",
                ));
            }
        };
        result.warnings.splice(..0, warnings_of(expressions, options));
        Ok(result)
    }
}

impl Sides {
    fn of(value: &Draft, allows_poles: bool, options: &Options, ctx: &Context) -> Result<Self> {
        let (mut entry, ground) = entry(&[value], Goal::Cancel, &options.clone().prove(true), ctx)?;
        let below =
            entry.factors.pop_if(|power| power.multiplicity < 0).map(|power| power.polynomial);
        let above = entry.polynomial(ctx)?.filter(|_| allows_poles || below.is_none());
        Ok(Self { above: above.ok_or_else(|| Error::invalid(NO_POLYNOMIAL))?, below, ground })
    }
}

fn exact_splitting(
    value: &Draft,
    over: Over,
    allows_poles: bool,
    options: &Options,
    ctx: &Context,
) -> Result<Splitting> {
    // Roots and generators obey relations, which only the expanded product shows.
    if value.has_roots() || !options.field.extensions(ctx)?.is_empty() {
        let Sides { above, below, ground } = Sides::of(value, allows_poles, options, ctx)?;
        let split = |side: Polynomial| {
            side.stored.packed_within(ctx)?;
            side.split(over, ground.as_deref(), options, ctx)
        };
        return split(above)?.over_poles(below.map(split).transpose()?, options, ctx);
    }
    let mut zeros = entry(&[value], Goal::Factor, &options.clone().prove(true), ctx)?.0;
    let mut poles = Vec::from_iter(zeros.factors.extract_if(.., |power| power.multiplicity < 0));
    if !allows_poles && !poles.is_empty() {
        return Err(Error::invalid(NO_POLYNOMIAL));
    }
    poles.iter_mut().for_each(|power| power.multiplicity = -power.multiplicity);
    let poles = (!poles.is_empty())
        .then(|| Entry::proved(Polynomial::constant(&num_traits::One::one()), poles));
    let names = zeros.unit.stored.names.clone();
    let split = |side: Entry| {
        let norms = Norms::of_factors(side.into_factorization(), names.clone(), options, ctx)?;
        norms.split(over, names.clone(), None, options, ctx)
    };
    split(zeros)?.over_poles(poles.map(split).transpose()?, options, ctx)
}
