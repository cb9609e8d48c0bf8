//! The paper's two building blocks: exact values from approximate ones.

mod accuracy;

use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use self::accuracy::Accuracy;
use super::{Options, Polynomial, PolynomialBuilder};
use crate::arith::integer::continued_fraction::{check_bound, fraction_near};
use crate::arith::integer::decimal::Decimal;
use crate::context::error::{Error, ErrorKind, Result};
use crate::context::{Context, Phase};
use crate::engines::interpolation::through_points::{self, FittedCoefficient};
use crate::text::approximate::{self, ApproximateNumber, ApproximatePoint};

/// The fraction with a denominator up to `max_denominator` that `decimal` approximates.
///
/// With `L` that bound, the decimal must be within one unit of its last digit of the fraction, or
/// within the paper's `1 / ((2L + 2) L (L - 1))`; and it must be nearer than half the least gap to
/// another such fraction. If there is none, the error is [`ErrorKind::Undetermined`].
///
/// ```
/// use varifact::{Options, recover_rational};
///
/// let fraction = recover_rational("-3.1415929", &1000.into(), &Options::new())?;
/// assert_eq!(fraction.to_string(), "-355/113");
/// assert!(recover_rational("1.41421356237", &1000.into(), &Options::new()).is_err());
/// # Ok::<(), varifact::Error>(())
/// ```
pub fn recover_rational(
    decimal: &str,
    max_denominator: &BigInt,
    options: &Options,
) -> Result<BigRational> {
    options.call(Phase::Arithmetic, |ctx| {
        check_bound(max_denominator)?;
        let value = approximate::real(decimal, ctx)?;
        let last_place = match value {
            ApproximateNumber::Exact(_) => BigRational::zero(),
            ApproximateNumber::Rounded(Decimal { exponent, .. })
            | ApproximateNumber::Cut(Decimal { exponent, .. }) => {
                Decimal { mantissa: BigInt::one(), exponent }.to_rational()
            }
        };
        let bound = max_denominator.max(&2.into()).clone();
        let control = BigRational::new_raw(BigInt::one(), (&bound * 2 + 2) * &bound * (&bound - 1));
        fraction_near(&value.to_rational(), &last_place.max(control), max_denominator, ctx)?
            .ok_or_else(|| no_fraction("the decimal", max_denominator))
    })
}

fn no_fraction(subject: &str, bound: &BigInt) -> Error {
    let message = format!("{subject} singles out no fraction with a denominator up to {bound}");
    Error::new(ErrorKind::Undetermined, message)
}

/// Cuts a text into the points that [`Polynomial::through_points`] takes. A line break or a
/// semicolon ends a point, commas or else spaces part its coordinates, and `#` starts a comment. A
/// nested list on one line works too. For tables, see [`Polynomial::through_table`].
///
/// ```
/// let points = [["1.5", "0"], ["2 - I", "3"]];
/// assert_eq!(varifact::split_points("# x y\n1.5 0\n2 - I, 3\n"), points);
/// assert_eq!(varifact::split_points("[[1.5, 0], [2 - I, 3]]"), points);
/// ```
pub fn split_points(text: &str) -> Vec<Vec<&str>> {
    approximate::listed_points(text).collect()
}

impl Polynomial {
    /// The real polynomial with the monomials of `pattern` that vanishes at `points`, scaled to
    /// leading coefficient 1.
    ///
    /// A point has one coordinate for each of `pattern.variables()`, such as `"-0.7071068"` or
    /// `"1/2 + 1.25*I"`. Integers and fractions are exact. All decimals are taken to be as accurate
    /// as the longest, or to be exact if none has more than three digits. One that ends in `...` is
    /// the start of an exact number, and says nothing about the others.
    ///
    /// With `max_denominator` the coefficients are recovered as fractions. Without it they are
    /// decimals with the digits that the points support, up to [`Options::digits`].
    ///
    /// The error is [`ErrorKind::Undetermined`] if several polynomials pass through the points, or
    /// none does, or a coefficient is no such fraction.
    ///
    /// ```
    /// use varifact::{ErrorKind, Options, Polynomial};
    ///
    /// let pattern: Polynomial = "x^2 + y^2 + 1".parse()?;
    /// let through = |points: &[[&str; 2]]| {
    ///     Polynomial::through_points(&pattern, points, Some(&100.into()), &Options::new())
    /// };
    /// let ellipse = through(&[["1.41421356237", "0"], ["1", "1.73205080757"]])?;
    /// assert_eq!(ellipse.to_string(), "x^2 + 1/3*y^2 - 2");
    ///
    /// let mirrored = through(&[["1", "1.73205080757"], ["-1", "1.73205080757"]]);
    /// assert_eq!(mirrored.unwrap_err().kind(), ErrorKind::Undetermined);
    /// # Ok::<(), varifact::Error>(())
    /// ```
    pub fn through_points<P: AsRef<[S]>, S: AsRef<str>>(
        pattern: &Self,
        points: &[P],
        max_denominator: Option<&BigInt>,
        options: &Options,
    ) -> Result<Self> {
        options.call(Phase::Interpolating, |ctx| {
            let fitting = Fitting::new(pattern, max_denominator, options, ctx)?;
            let read = |(index, point): (usize, &P)| {
                let (given, needed) = (point.as_ref().len(), pattern.variables().len());
                if given != needed {
                    let message = format!(
                        "point {} has {given} coordinates, and the pattern {needed} variables",
                        index + 1
                    );
                    return Err(Error::new(ErrorKind::InvalidArgument, message));
                }
                let coordinate = |text: &S| approximate::complex(text.as_ref(), ctx);
                point.as_ref().iter().map(coordinate).collect()
            };
            fitting.through(&points.iter().enumerate().map(read).collect::<Result<Vec<_>>>()?)
        })
    }

    /// Like [`Self::through_points`], for the points in a text: a list that [`split_points`] can
    /// cut, or a table as a spreadsheet saves it. A header row that names the variables decides the
    /// order of the columns. An error in the text has its position.
    ///
    /// ```
    /// use varifact::{Options, Polynomial};
    ///
    /// let (pattern, table) = ("x + y + 1".parse()?, "y;x\n0,5;0\n0;1/3\n");
    /// let line = Polynomial::through_table(&pattern, table, Some(&9.into()), &Options::new())?;
    /// assert_eq!(line.to_string(), "x + 2/3*y - 1/3");
    /// # Ok::<(), varifact::Error>(())
    /// ```
    pub fn through_table(
        pattern: &Self,
        table: &str,
        max_denominator: Option<&BigInt>,
        options: &Options,
    ) -> Result<Self> {
        options.call(Phase::Interpolating, |ctx| {
            let fitting = Fitting::new(pattern, max_denominator, options, ctx)?;
            let (points, doubt) = approximate::read_points(table, pattern.variables(), ctx)?;
            fitting.through(&points).map_err(|error| {
                doubt.filter(|_| error.kind() == ErrorKind::Undetermined).unwrap_or(error)
            })
        })
    }
}

/// All that a fit needs but the points.
struct Fitting<'a> {
    pattern: &'a Polynomial,
    max_denominator: Option<&'a BigInt>,
    digits: u32,
    options: &'a Options,
    ctx: &'a Context,
}

impl<'a> Fitting<'a> {
    fn new(
        pattern: &'a Polynomial,
        max_denominator: Option<&'a BigInt>,
        options: &'a Options,
        ctx: &'a Context,
    ) -> Result<Self> {
        max_denominator.map(check_bound).transpose()?;
        let digits = options.checked_digits()?;
        if pattern.total_degree() == 0 {
            return Err(Error::new(ErrorKind::InvalidArgument, "the pattern has no variable"));
        }
        Ok(Self { pattern, max_denominator, digits, options, ctx })
    }

    fn through(&self, points: &[ApproximatePoint]) -> Result<Polynomial> {
        if points.is_empty() && self.pattern.term_count() > 1 {
            return Err(Error::new(ErrorKind::Undetermined, "there are no points"));
        }
        let accuracy = Accuracy::of(points);
        let higher = self.max_denominator.and_then(|most| accuracy.if_all_are_exact(points, most));
        match higher.map(|higher| self.at_accuracy(higher, points)) {
            Some(Err(error)) if error.kind() != ErrorKind::Undetermined => Err(error),
            Some(Ok(found)) => Ok(found),
            _ => self.at_accuracy(accuracy, points),
        }
    }

    fn at_accuracy(&self, accuracy: Accuracy, points: &[ApproximatePoint]) -> Result<Polynomial> {
        let Self { pattern, max_denominator, digits, options, ctx } = *self;
        let terms = &pattern.stored.numerator;
        let monomials: Vec<_> = (0..terms.len()).map(|term| terms.exponents(term)).collect();
        let rational =
            |c: &Complex<ApproximateNumber>| Complex::new(c.re.to_rational(), c.im.to_rational());
        let points: Vec<_> =
            points.iter().map(|point| point.iter().map(rational).collect()).collect();
        let wanted_bits = max_denominator.map_or(4 * u64::from(digits), |bound| 2 * bound.bits());
        let mut builder = PolynomialBuilder::new(pattern.variables(), options)?;
        for (exponents, estimate) in monomials.iter().zip(through_points::fit(
            &monomials,
            &points,
            accuracy.digits(),
            wanted_bits,
            ctx,
        )?) {
            let coefficient = match max_denominator {
                Some(bound) => fraction_near(&estimate.value, &estimate.error, bound, ctx)?
                    .ok_or_else(|| no_fraction("a coefficient", bound))?,
                None => to_supported_digits(&estimate, digits),
            };
            builder.push_rational(exponents, &coefficient)?;
        }
        builder.finish()
    }
}

fn to_supported_digits(
    FittedCoefficient { value, error }: &FittedCoefficient,
    most: u32,
) -> BigRational {
    if error.is_zero() {
        return value.clone();
    }
    let units = (value.numer() * error.denom()).abs() / (value.denom() * error.numer());
    if units.is_zero() {
        return BigRational::zero();
    }
    let digits = ((units.bits() - 1) as f64 * std::f64::consts::LOG10_2) as u32;
    Decimal::rounded(value.numer(), value.denom().magnitude(), digits.clamp(1, most)).to_rational()
}
