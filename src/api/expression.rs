//! Rational functions, atoms and determinants, as a CAS's own `factor` takes them.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use num_traits::Zero;

use super::builder::symbols_of;
use super::factored::{Entry, Factored};
use super::factoring::plan;
use super::{Options, Polynomial, PolynomialBuilder};
use crate::black_box::BlackBoxFunction;
use crate::context::error::{Error, Position, Result};
use crate::context::{Context, Phase, unlimited};
use crate::expression::{self, Definitions, Draft, Goal, Solution, SolveTask, Statement};
use crate::fields::ground::GroundField;
use crate::text::{self, Cut, Cutter, Mark, Separator};

pub(super) const NO_POLYNOMIAL: &str = "this is no polynomial: a denominator remains";

/// Sums, products, quotients and powers of polynomials and atoms, determinants, resultants and
/// discriminants, none of them expanded yet. It may have a name, or be an equation or a list. It
/// never changes, and clones share it.
///
/// ```
/// use varifact::{Expression, Options};
///
/// let expression: Expression = "F = (sin(a)^2 - 1)/(2*y) + 0".parse()?;
/// let result = expression.factor(&Options::new())?;
/// assert_eq!(result.to_string(), "F = (sin(a) - 1)*(sin(a) + 1)/(2*y)");
/// # Ok::<(), varifact::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Expression {
    pub(super) statement: Arc<Statement>,
}

impl Expression {
    /// Reads one statement. Only exponents and the arguments of atoms are expanded.
    pub fn parse(text: &str, options: &Options) -> Result<Self> {
        options.call(Phase::Parsing, |ctx| Self::parse_in(text, options, ctx))
    }

    pub(crate) fn parse_in(text: &str, options: &Options, ctx: &Context) -> Result<Self> {
        let statement =
            Statement::read(text, text::START, options.notation, &Definitions::default(), ctx)?;
        Ok(Self::new(statement, options))
    }

    fn new(mut statement: Statement, options: &Options) -> Self {
        options.field.sift(&mut statement.warnings);
        Self { statement: Arc::new(statement) }
    }

    /// Like [`Polynomial::parse_each`]. [`Options::substitute`] says what a name means after a
    /// statement has assigned it.
    pub fn parse_each(
        text: &str,
        separator: Separator,
        options: &Options,
    ) -> impl Iterator<Item = (Position, Result<Self>)> {
        let mut cutter = Cutter::new(separator);
        let mut definitions = Definitions::new(options.substitutes);
        std::iter::from_fn(move || {
            let cut = cutter.next_statement(text, true)?;
            let read = Self::parse_cut(text, &cut, &definitions, options);
            Self::note(&read, text, &cut, &mut definitions, options);
            Some((cut.start, read))
        })
    }

    pub(super) fn parse_cut(
        text: &str,
        Cut { start, range, layout }: &Cut,
        definitions: &Definitions,
        options: &Options,
    ) -> Result<Self> {
        if let Some(layout) = layout.as_ref().filter(|layout| layout.is_certain()) {
            return Err(layout.error());
        }
        options.call(Phase::Parsing, |ctx| {
            let mut read =
                Statement::read(&text[range.clone()], *start, options.notation, definitions, ctx)?;
            read.warnings.extend(layout.as_ref().map(|layout| layout.warning()));
            Ok(Self::new(read, options))
        })
    }

    /// Adds to `definitions` what a statement assigns, or has failed to assign.
    pub(super) fn note(
        read: &Result<Self>,
        text: &str,
        Cut { start, range, .. }: &Cut,
        definitions: &mut Definitions,
        options: &Options,
    ) {
        match read {
            Ok(expression) => definitions.note(&expression.statement, start.line),
            Err(_) => definitions.note_failure(&text[range.clone()], start.line, options.notation),
        }
    }

    /// A polynomial with rational coefficients that the caller can evaluate modulo primes.
    ///
    /// `values` gets a prime below `2^64` and some points end to end, each with a residue for every
    /// one of `variables`. It fills in the residue of the value at each point, or leaves `None` to
    /// decline that point; [`ControlFlow::Break`] cancels the call. It runs on the calling thread.
    /// `degree` bounds the total degree, which is otherwise discovered.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use varifact::{Expression, Options};
    ///
    /// let squares = Expression::function(&["x", "y"], None, |prime, points, values| {
    ///     for (value, point) in values.iter_mut().zip(points.chunks(2)) {
    ///         let [x, y, p] = [point[0], point[1], prime].map(u128::from);
    ///         *value = Some(((x * x % p + p - y * y % p) % p) as u64);
    ///     }
    ///     ControlFlow::Continue(())
    /// })?;
    /// let result = squares.factor(&Options::new())?;
    /// assert_eq!(result.to_string(), "(x - y)*(x + y)");
    /// assert!(!result.entries()[0].proved);
    /// # Ok::<(), varifact::Error>(())
    /// ```
    pub fn function(
        variables: &[impl AsRef<str>],
        degree: Option<u32>,
        values: impl Fn(u64, &[u64], &mut [Option<u64>]) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Result<Self> {
        let names = Vec::from_iter(variables.iter().map(AsRef::as_ref));
        // The builder holds the rules for a list of names.
        PolynomialBuilder::new(&names, &Options::new())?;
        let symbols = unlimited(|ctx| symbols_of(&names, ctx))?;
        Ok(Self::of(
            Draft::function(BlackBoxFunction { values: Arc::new(values), degree }, symbols),
            Vec::new(),
        ))
    }

    pub(super) fn of(value: Draft, warnings: Vec<String>) -> Self {
        Self {
            statement: Arc::new(Statement {
                marks: vec![Mark::Value],
                values: vec![value],
                warnings,
                modulus: None,
                is_lone_name: false,
                names: Vec::new(),
            }),
        }
    }

    pub(super) fn only_value(&self) -> Result<&Draft> {
        match &self.statement.values[..] {
            [value] => Ok(value),
            _ => Err(Error::invalid("one value is needed here, not an equation or a list")),
        }
    }

    /// Where the text was probably meant otherwise than it was read, and how to get that reading.
    pub fn warnings(&self) -> &[String] {
        &self.statement.warnings
    }

    /// Each value in lowest terms, and factored into irreducible polynomials in its variables and
    /// atoms. A product is factored piece by piece. The entries of a list are spread over the threads,
    /// unless there is a memory limit.
    pub fn factor(&self, options: &Options) -> Result<Factored> {
        self.solve(Goal::Factor, options)
    }

    /// Each value in lowest terms, with its numerator and its denominator expanded.
    pub fn cancel(&self, options: &Options) -> Result<Factored> {
        self.solve(Goal::Cancel, options)
    }

    /// Each value in lowest terms, with one square-free factor for each multiplicity.
    pub fn square_free(&self, options: &Options) -> Result<Factored> {
        self.solve(Goal::SquareFree, options)
    }

    /// The greatest common divisor of all values of the expressions, which must be polynomials. It
    /// is expanded, and scaled as by [`Polynomial::gcd`].
    pub fn gcd(expressions: &[Self], options: &Options) -> Result<Factored> {
        options.call(Phase::Arithmetic, |ctx| Self::gcd_in(expressions, options, ctx))
    }

    /// The one value as a polynomial in its variables and atoms, if it is one.
    pub fn expand(&self, options: &Options) -> Result<Polynomial> {
        options.call(Phase::Arithmetic, |ctx| {
            Ok(options.checked_main(ctx)?.collected(self.expand_in(options, ctx)?))
        })
    }

    fn expand_in(&self, options: &Options, ctx: &Context) -> Result<Polynomial> {
        let options = &*with_modulus_of(std::slice::from_ref(self), options)?;
        let Solution { product, .. } =
            solve(&[self.only_value()?], Goal::Cancel, &options.clone().prove(true), ctx)?;
        let polynomial = Entry::new(product).polynomial(ctx)?;
        polynomial.ok_or_else(|| Error::invalid(NO_POLYNOMIAL))
    }

    pub(crate) fn solve(&self, goal: Goal, options: &Options) -> Result<Factored> {
        options.call(Phase::Arithmetic, |ctx| self.solve_in(goal, options, ctx))
    }

    pub(crate) fn solve_in(
        &self,
        goal: Goal,
        options: &Options,
        ctx: &Context,
    ) -> Result<Factored> {
        if goal == Goal::Gcd {
            return Self::gcd_in(std::slice::from_ref(self), options, ctx);
        }
        let options = &*with_modulus_of(std::slice::from_ref(self), options)?;
        options.refuse_tolerance()?;
        let values = &self.statement.values;
        let entries = vec![OnceLock::new(); values.len()];
        ctx.for_each_entry(values.len(), &|index, ctx| {
            entry(&[&values[index]], goal, options, ctx)
                .map(|found| _ = entries[index].set(found.0))
        })?;
        Ok(Factored::new(
            entries.into_iter().filter_map(OnceLock::into_inner).collect(),
            self.statement.marks.clone(),
            goal,
            warnings_of(std::slice::from_ref(self), options),
        ))
    }

    /// The values whose GCD is wanted.
    pub(super) fn operands(expressions: &[Self]) -> Result<Vec<&Draft>> {
        let values = Vec::from_iter(expressions.iter().flat_map(|own| &own.statement.values));
        if values.is_empty() { Err(Error::invalid("a GCD needs an operand")) } else { Ok(values) }
    }

    fn gcd_in(expressions: &[Self], options: &Options, ctx: &Context) -> Result<Factored> {
        let options = &*with_modulus_of(expressions, options)?;
        options.refuse_tolerance()?;
        let entries = vec![entry(&Self::operands(expressions)?, Goal::Gcd, options, ctx)?.0];
        Ok(Factored::new(entries, vec![Mark::Value], Goal::Gcd, warnings_of(expressions, options)))
    }
}

impl Options {
    /// Extends the ground field by a root of a minimal polynomial in one new variable, which may
    /// use the earlier ones; or, without a modulus, by `I` or by the radicals in a number. A call
    /// fails if the polynomial is reducible.
    ///
    /// ```
    /// use varifact::{Options, Polynomial};
    ///
    /// let options = Options::new().extension(&"a^2 - 2".parse()?);
    /// let result = "x^2 - 2*y^2".parse::<Polynomial>()?.factor(&options)?;
    /// assert_eq!(result.to_string(), "(x - a*y)*(x + a*y)");
    /// # Ok::<(), varifact::Error>(())
    /// ```
    #[must_use]
    pub fn extension(mut self, extension: &Expression) -> Self {
        self.field = self.field.with_extension(extension.statement.clone());
        self
    }
}

/// The answer for one value, or for the operands of a GCD, in the order of the main variable.
pub(super) fn entry(
    values: &[&Draft],
    goal: Goal,
    options: &Options,
    ctx: &Context,
) -> Result<(Entry, Option<Arc<GroundField>>)> {
    let main = options.checked_main(ctx)?;
    let Solution { product, ground } = solve(values, goal, options, ctx)?;
    let mut entry = Entry::new(product);
    main.arrange(&mut entry, goal, ground.as_deref(), ctx)?;
    Ok((entry, ground))
}

fn solve(values: &[&Draft], goal: Goal, options: &Options, ctx: &Context) -> Result<Solution> {
    let Options { ref field, method, must_prove, .. } = *options;
    let task =
        SolveTask { goal, field, method, must_prove, plan: &|names| plan(options, names, ctx) };
    expression::solve(values, task, ctx)
}

/// The options with the modulus that the texts ask for, which must agree with any other.
pub(super) fn with_modulus_of<'o>(
    expressions: &[Expression],
    options: &'o Options,
) -> Result<Cow<'o, Options>> {
    let mut options = Cow::Borrowed(options);
    for modulus in expressions.iter().filter_map(|expression| expression.statement.modulus.as_ref())
    {
        if options.field.modulus.is_zero() {
            options = Cow::Owned(options.into_owned().modulus(modulus.clone()));
        } else if options.field.modulus != *modulus {
            let given = &options.field.modulus;
            return Err(Error::invalid(format!(
                "the text has the modulus {modulus}, beside the modulus {given}"
            )));
        }
    }
    Ok(options)
}

pub(super) fn warnings_of(expressions: &[Expression], options: &Options) -> Vec<String> {
    let mut warnings = Vec::new();
    expressions.iter().for_each(|expression| warnings.extend_from_slice(expression.warnings()));
    options.field.sift(&mut warnings);
    warnings
}

impl From<Polynomial> for Expression {
    fn from(poly: Polynomial) -> Self {
        Self::of(Draft::polynomial(&poly.stored), poly.warnings().to_vec())
    }
}

impl FromStr for Expression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, &Options::new())
    }
}
