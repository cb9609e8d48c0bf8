//! What a caller can set for one call.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use num_bigint::BigInt;

use super::Polynomial;
use super::main_variable::MainVariable;
use super::numbers::Over;
use crate::arith::integer::continued_fraction::check_bound;
use crate::context::error::{Error, ErrorKind, Result};
use crate::context::limits;
use crate::context::{Call, CancelToken, Context, Phase, Progress, Settings};
use crate::expression::{FieldChoice, radicals_of};
use crate::factor::method::Method;
use crate::fields::ground::GroundField;
use crate::text::Notation;

/// Distances are doubles, which must have room below the tolerance.
const LEAST_TOLERANCE: f64 = 1e-300;

/// The settings of a call. The default is [`Method::Auto`] on one thread with no limits.
#[derive(Clone)]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) notation: Notation,
    pub(super) field: FieldChoice,
    pub(crate) settings: Settings,
    pub(crate) degree_bound: Option<u32>,
    pub(crate) patterns: Vec<Polynomial>,
    pub(crate) must_prove: bool,
    pub(crate) digits: u32,
    pub(crate) tolerance: Option<f64>,
    pub(crate) max_denominator: Option<BigInt>,
    pub(crate) substitutes: bool,
    pub(crate) main: MainVariable,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            notation: Notation::Auto,
            field: FieldChoice::default(),
            settings: Settings::UNLIMITED,
            degree_bound: None,
            patterns: Vec::new(),
            must_prove: false,
            digits: 15,
            tolerance: None,
            max_denominator: None,
            substitutes: false,
            main: MainVariable::default(),
        }
    }
}

impl Options {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Works modulo this prime; 0, the default, means over Q. A call fails if it is no prime.
    ///
    /// ```
    /// use varifact::{Options, Polynomial};
    ///
    /// let poly: Polynomial = "3*x^2 + 3*y^2".parse()?;
    /// let result = poly.factor(&Options::new().modulus(5))?;
    /// assert_eq!(result.to_string(), "3*(x + 2*y)*(x + 3*y)");
    /// # Ok::<(), varifact::Error>(())
    /// ```
    #[must_use]
    pub fn modulus(mut self, prime: impl Into<BigInt>) -> Self {
        self.field = self.field.with_modulus(prime.into());
        self
    }

    /// The ground field, with the radicals that these polynomials have from earlier results.
    pub(super) fn ground_of(
        &self,
        polys: &[&Polynomial],
        ctx: &Context,
    ) -> Result<Option<Arc<GroundField>>> {
        let polys =
            polys.iter().map(|poly| poly.stored.packed_within(ctx)).collect::<Result<Vec<_>>>()?;
        self.field.ground(radicals_of(&polys, &self.field, ctx)?, self.method, ctx)
    }

    /// Chooses the method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Chooses how the letters and digits of a text are read.
    #[must_use]
    pub fn notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    /// Makes a name that one statement assigns stand for that value in the later statements of
    /// [`Expression::parse_each`](crate::Expression::parse_each). By default it is a variable there,
    /// with a warning.
    #[must_use]
    pub fn substitute(self, substitutes: bool) -> Self {
        Self { substitutes, ..self }
    }

    /// Makes this variable or atom the first one in results. Each factor then leads positively in
    /// that order, or with 1 where factors are monic, and is printed by powers of the variable.
    /// [`Polynomial::variables`] and [`Polynomial::terms`] keep their order. A name that does not
    /// occur changes nothing, and a call fails if it is no name.
    ///
    /// ```
    /// use varifact::{Expression, Options};
    ///
    /// let expression: Expression = "(x^2 - a^2)*((x - a)*(x - d) - b*c)".parse()?;
    /// let result = expression.factor(&Options::new().main_variable("x"))?;
    /// assert_eq!(result.to_string(), "(x - a)*(x + a)*(x^2 - (a + d)*x + a*d - b*c)");
    /// # Ok::<(), varifact::Error>(())
    /// ```
    #[must_use]
    pub fn main_variable(self, name: &str) -> Self {
        Self { main: MainVariable::named(name), ..self }
    }

    /// Allows up to this many threads; 0 means all cores.
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.threads = threads;
        self
    }

    /// Seeds the random choices. They change the running time, never the result.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// Stops each call after this much wall-clock time.
    #[must_use]
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.settings.time_limit = Some(limit);
        self
    }

    /// Stops each call before its polynomials and tables take more than this many bytes.
    #[must_use]
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.settings.memory_limit = Some(bytes);
        self
    }

    /// Lets `token` stop the call.
    #[must_use]
    pub fn cancel_token(mut self, token: &CancelToken) -> Self {
        self.settings.cancel = Some(token.clone());
        self
    }

    /// Calls `callback` on the calling thread, at the start, whenever the phase changes, and about
    /// every 20 ms.
    /// It cancels the call by returning [`ControlFlow::Break`].
    #[must_use]
    pub fn progress(
        mut self,
        callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.settings.progress = Some(Arc::new(callback));
        self
    }

    /// Hints that the factors have at most this total degree. A wrong hint costs only time.
    #[must_use]
    pub fn degree_bound(self, degree: u32) -> Self {
        Self { degree_bound: Some(degree), ..self }
    }

    /// Hints that some factors use only the monomials of `pattern`, whose coefficients are
    /// ignored. Each call adds one pattern. A wrong hint costs only time.
    #[must_use]
    pub fn pattern(mut self, pattern: &Polynomial) -> Self {
        self.patterns.push(pattern.clone());
        self
    }

    /// Insists on an exact proof of the product for an input that is not expanded, whatever that
    /// costs. All other results are proved in any case.
    #[must_use]
    pub fn prove(self, must_prove: bool) -> Self {
        Self { must_prove, ..self }
    }

    /// The significant digits of factors over R or C; 15 by default.
    #[must_use]
    pub fn digits(self, digits: u32) -> Self {
        Self { digits, ..self }
    }

    /// Declares the coefficients inexact. Factors over R or C are then those of a product whose relative
    /// distance from the input is proved to be at most `tolerance`, which lies between 0 and 1. Calls that
    /// give exact results fail with these options.
    ///
    /// ```
    /// use varifact::{Options, Over, Polynomial};
    ///
    /// let poly: Polynomial = "x^2 + 0.66667*x + 0.11111".parse()?;
    /// let result = poly.factor_over(Over::Real, &Options::new().tolerance(1e-3).digits(5))?;
    /// assert_eq!(result.to_string(), "(x + 0.33333)^2");
    /// assert!(result.distance().unwrap() < 1e-5);
    /// # Ok::<(), varifact::Error>(())
    /// ```
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Under a tolerance, asks for exact factors whose coefficients have at most this denominator. If no
    /// such product is found, the result has decimals and a warning.
    #[must_use]
    pub fn max_denominator(self, bound: impl Into<BigInt>) -> Self {
        Self { max_denominator: Some(bound.into()), ..self }
    }

    /// Keeps to the portable kernels even where the processor has AVX2 and FMA.
    #[must_use]
    pub fn portable(mut self, portable: bool) -> Self {
        (self.settings.portable, self.field) = (portable, self.field.unmade());
        self
    }
}

impl Options {
    /// Does `work` as one call.
    pub(crate) fn call<T>(
        &self,
        phase: Phase,
        work: impl FnOnce(&Context) -> Result<T>,
    ) -> Result<T> {
        Call::start(&self.settings, phase)?.run(work)
    }

    /// The tolerance, if there is one and it goes with these numbers.
    pub(crate) fn checked_tolerance(&self, over: Over) -> Result<Option<f64>> {
        self.max_denominator.as_ref().map(check_bound).transpose()?;
        let cause = match self.tolerance {
            None if self.max_denominator.is_none() => return Ok(None),
            None => "a bound on the factors' denominators needs a tolerance",
            Some(tolerance) if !(LEAST_TOLERANCE..1.0).contains(&tolerance) => {
                "the tolerance must be a number below 1, and at least 1e-300"
            }
            Some(_) if over == Over::Algebraic => {
                "a tolerance goes only with real or complex factors"
            }
            Some(tolerance) => return Ok(Some(tolerance)),
        };
        Err(Error::invalid(cause))
    }

    pub(crate) fn refuse_tolerance(&self) -> Result<()> {
        let cause = "under a tolerance, ask for the result over the real or the complex numbers";
        self.tolerance.map_or(Ok(()), |_| Err(Error::invalid(cause)))
    }

    pub(crate) fn checked_digits(&self) -> Result<u32> {
        if self.digits == 0 {
            return Err(Error::new(
                ErrorKind::InvalidArgument,
                "the number of digits must be positive",
            ));
        }
        limits::DIGITS.check(self.digits.into()).map(|()| self.digits)
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Options")
            .field("method", &self.method)
            .field("threads", &self.settings.threads)
            .field("seed", &self.settings.seed)
            .field("time_limit", &self.settings.time_limit)
            .field("memory_limit", &self.settings.memory_limit)
            .field("degree_bound", &self.degree_bound)
            .finish_non_exhaustive()
    }
}
