//! A polynomial from exponents and coefficients, without text.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::{Options, Polynomial};
use crate::arith::{IntRef, IntVec, sorting};
use crate::context::error::{Error, Result};
use crate::context::limits;
use crate::context::{Call, Context, Phase, Reservation};
use crate::expression::read_atom;
use crate::poly::fractions::{Scaled, over_common_denominator};
use crate::poly::{PolyBuilder, Symbol, Symbols, compare_names};
use crate::text;

/// Entering the call costs as much as a term, so work is reported in portions of this size.
const WORK_PER_TICK: usize = 1 << 10;

/// Collects the terms of a [`Polynomial`]. They may come in any order, repeat, or be zero.
///
/// ```
/// use varifact::{Options, PolynomialBuilder};
///
/// let mut builder = PolynomialBuilder::new(&["y", "x"], &Options::new())?;
/// builder.push(&[2, 0], -1)?;
/// builder.push_str(&[0, 2], "1/4")?;
/// builder.push_limbs(&[0, 0], false, &[0, 1])?;
/// assert_eq!(builder.finish()?, "x^2/4 - y^2 + 2^64".parse()?);
/// # Ok::<(), varifact::Error>(())
/// ```
pub struct PolynomialBuilder {
    /// Sorted; `names[i]` is the caller's variable `columns[i]`.
    names: Symbols,
    columns: Vec<usize>,
    row: Vec<u32>,
    numerators: PolyBuilder,
    terms: usize,
    /// Stops after the last term that has one other than 1.
    denominators: IntVec,
    unreported_work: usize,
    held: Reservation,
    call: Call,
}

impl PolynomialBuilder {
    /// The names must differ, and each must be one that the parser reads as a variable, or that of
    /// an atom in a result. The limits
    /// of `options` cover everything from here to [`finish`](Self::finish).
    pub fn new(variables: &[impl AsRef<str>], options: &Options) -> Result<Self> {
        let call = Call::start(&options.settings, Phase::Arithmetic)?;
        limits::VARIABLES.check(variables.len() as u64)?;
        let name = |column: usize| variables[column].as_ref();
        let mut columns: Vec<usize> = (0..variables.len()).collect();
        let symbols = call.run(|ctx| symbols_of(variables, ctx))?;
        sorting::sort_by(&mut columns, |&a, &b| compare_names(name(a), name(b)));
        if let Some(pair) = columns.windows(2).find(|pair| name(pair[0]) == name(pair[1])) {
            return Err(Error::invalid(format!(
                "the variable `{}` is listed twice",
                name(pair[0])
            )));
        }
        Ok(Self {
            names: columns.iter().map(|&column| symbols[column].clone()).collect(),
            row: vec![0; columns.len()],
            numerators: PolyBuilder::new(columns.len()),
            columns,
            terms: 0,
            denominators: IntVec::default(),
            unreported_work: WORK_PER_TICK,
            held: call.run(|ctx| ctx.reserve(0))?,
            call,
        })
    }

    /// Adds a term with an integer coefficient. The exponents follow the order of the names given
    /// to [`new`](Self::new).
    pub fn push(&mut self, exponents: &[u32], coefficient: impl Into<BigInt>) -> Result<()> {
        self.push_rational(exponents, &coefficient.into().into())
    }

    /// Adds a term with a rational coefficient.
    pub fn push_rational(&mut self, exponents: &[u32], coefficient: &BigRational) -> Result<()> {
        let parts: IntVec = [coefficient.numer(), coefficient.denom()].into_iter().collect();
        self.push_fraction(exponents, parts.get(0), parts.get(1))
    }

    /// Adds a term whose coefficient is a decimal integer or fraction, such as `12` or `-3/4`.
    pub fn push_str(&mut self, exponents: &[u32], coefficient: &str) -> Result<()> {
        let (above, below) = coefficient.split_once('/').unwrap_or((coefficient, "1"));
        let read = |digits| self.call.run(|ctx| text::parse_integer(digits, ctx));
        self.push_rational(exponents, &BigRational::new_raw(read(above)?, read(below)?))
    }

    /// Adds a term whose coefficient is a sign and 64-bit limbs, least significant first.
    pub fn push_limbs(&mut self, exponents: &[u32], negative: bool, limbs: &[u64]) -> Result<()> {
        self.push_fraction(exponents, IntRef::new(negative, limbs), IntRef::ONE)
    }

    /// The fraction need not be in lowest terms. A term that is refused is not added.
    pub(crate) fn push_fraction(
        &mut self,
        exponents: &[u32],
        numerator: IntRef<'_>,
        denominator: IntRef<'_>,
    ) -> Result<()> {
        let (given, variables) = (exponents.len(), self.columns.len());
        if given != variables {
            return Err(Error::invalid(format!(
                "a term has {given} exponents for {variables} variables"
            )));
        }
        if denominator.is_zero() {
            return Err(Error::invalid("a coefficient has the denominator 0"));
        }
        limits::EXPONENT.check(exponents.iter().copied().max().unwrap_or(0).into())?;
        let words = variables + numerator.limbs.len() + denominator.limbs.len();
        self.tick(16 + words)?;
        let bytes = self.numerators.bytes() + self.denominators.bytes();
        self.held.grow_to(bytes + words * size_of::<u64>())?;
        self.row.iter_mut().zip(&self.columns).for_each(|(e, &column)| *e = exponents[column]);
        self.numerators.push(&self.row, numerator);
        if !matches!(denominator, IntRef { negative: false, limbs: [1] }) {
            self.pad_denominators();
            self.denominators.push(denominator);
        }
        self.terms += 1;
        Ok(())
    }

    /// Counts work towards the next look at the limits.
    #[inline]
    pub(crate) fn tick(&mut self, work: usize) -> Result<()> {
        self.unreported_work += work;
        if self.unreported_work >= WORK_PER_TICK {
            self.call.run(|ctx| ctx.tick(self.unreported_work))?;
            self.unreported_work = 0;
        }
        Ok(())
    }

    fn pad_denominators(&mut self) {
        (self.denominators.len()..self.terms).for_each(|_| self.denominators.push(IntRef::ONE));
    }

    /// The sum of the terms. It has all the variables, sorted, whether used or not.
    pub fn finish(self) -> Result<Polynomial> {
        self.finish_then(|poly, _| Ok(poly))
    }

    /// Does `work` on the sum, under the same limits.
    pub(crate) fn finish_then<T>(
        mut self,
        work: impl FnOnce(Polynomial, &Context) -> Result<T>,
    ) -> Result<T> {
        if self.denominators.len() > 0 {
            self.pad_denominators();
        }
        let Self { names, mut numerators, denominators, held, call, .. } = self;
        call.run(|ctx| {
            let mut common = BigInt::one();
            if denominators.len() > 0 {
                let coefficients = numerators.coefficients_mut();
                Scaled { numerator: *coefficients, denominator: common } =
                    over_common_denominator(coefficients, &denominators, ctx)?;
            }
            let poly = Polynomial::reduced(names, numerators.finish(ctx)?, common, ctx)?;
            drop((denominators, held));
            work(poly, ctx)
        })
    }
}

impl fmt::Debug for PolynomialBuilder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("PolynomialBuilder")
            .field("variables", &self.names)
            .field("terms", &self.terms)
            .finish_non_exhaustive()
    }
}

/// The variables and the atoms that have these names.
pub(super) fn symbols_of(names: &[impl AsRef<str>], ctx: &Context) -> Result<Vec<Symbol>> {
    let symbol = |name: &str| match text::check_name(name) {
        Ok(()) => Ok(Symbol::variable(name)),
        Err(error) => read_atom(name, ctx)?.ok_or(error),
    };
    names.iter().map(|name| symbol(name.as_ref())).collect()
}
