//! Products, exact quotients and GCDs of polynomials whose variables may differ.

use std::borrow::Cow;

use super::{Options, Polynomial};
use crate::arith::integer;
use crate::context::error::Result;
use crate::context::{Context, Phase};
use crate::fields::ground::division_by_zero;
use crate::poly::{ContentSplit, NamedPoly, Poly, Symbols};

impl Polynomial {
    /// The product over the ground field, in the variables of both.
    pub fn mul(&self, other: &Self, options: &Options) -> Result<Self> {
        options.call(Phase::Arithmetic, |ctx| {
            if let Some(ground) = options.ground_of(&[self, other], ctx)? {
                return ground.mul(&self.stored, &other.stored, ctx).map(Self::new);
            }
            let Operands { names, a, b } = Operands::new(self, other, ctx)?;
            let denominator =
                integer::mul(&self.stored.denominator, &other.stored.denominator, ctx)?;
            Self::reduced(names, a.mul(&b, ctx)?, denominator, ctx)
        })
    }

    /// The quotient over the ground field, in the variables of both, or `None` if it is no polynomial. Dividing by
    /// zero is an error.
    ///
    /// ```
    /// use varifact::{Options, Polynomial};
    ///
    /// let (poly, options): (Polynomial, _) = ("x^2 - y^2".parse()?, Options::new());
    /// let quotient = poly.div_exact(&"2*x + 2*y".parse()?, &options)?;
    /// assert_eq!(quotient, Some("(x - y)/2".parse()?));
    /// assert_eq!(poly.div_exact(&"x + 1".parse()?, &options)?, None);
    /// # Ok::<(), varifact::Error>(())
    /// ```
    pub fn div_exact(&self, divisor: &Self, options: &Options) -> Result<Option<Self>> {
        options.call(Phase::Arithmetic, |ctx| self.div_exact_in(divisor, options, ctx))
    }

    pub(super) fn div_exact_in(
        &self,
        divisor: &Self,
        options: &Options,
        ctx: &Context,
    ) -> Result<Option<Self>> {
        if let Some(ground) = options.ground_of(&[self, divisor], ctx)? {
            return Ok(ground.quotient(&self.stored, &divisor.stored, ctx)?.map(Self::new));
        }
        let Operands { names, a, b } = Operands::new(self, divisor, ctx)?;
        if b.is_zero() {
            return Err(division_by_zero());
        }
        // By Gauss's lemma, a primitive polynomial that divides over Q divides over Z.
        let ContentSplit { content, primitive } = b.split_content(ctx)?;
        let Some(quotient) = a.div_exact(&primitive, ctx)? else { return Ok(None) };
        let numerator = quotient.scaled(&divisor.stored.denominator, ctx)?;
        let denominator = integer::mul(&content, &self.stored.denominator, ctx)?;
        Self::reduced(names, numerator, denominator, ctx).map(Some)
    }

    /// The greatest common divisor, in the variables of both. Its leading coefficient is positive,
    /// and the operands divided by it have integer coefficients with no common divisor. That of two
    /// zeros is zero. Over a field other than Q it is monic.
    ///
    /// ```
    /// use varifact::{Options, Polynomial};
    ///
    /// let poly: Polynomial = "4*x^2 - 4*y^2".parse()?;
    /// let gcd = poly.gcd(&"6*z*(x + y)".parse()?, &Options::new())?;
    /// assert_eq!(gcd, "2*x + 2*y".parse()?);
    /// # Ok::<(), varifact::Error>(())
    /// ```
    pub fn gcd(&self, other: &Self, options: &Options) -> Result<Self> {
        options.call(Phase::Arithmetic, |ctx| self.gcd_in(other, options, ctx))
    }

    /// The [`gcd`](Self::gcd), and then `self` and `other` divided by it. Two zeros give three.
    ///
    /// ```
    /// use varifact::{Options, Polynomial};
    ///
    /// let poly: Polynomial = "4*x^2 - 4".parse()?;
    /// let found = poly.cofactors(&"6*x + 6".parse()?, &Options::new())?;
    /// assert_eq!(found.map(|poly| poly.to_string()), ["2*x + 2", "2*x - 2", "3"]);
    /// # Ok::<(), varifact::Error>(())
    /// ```
    pub fn cofactors(&self, other: &Self, options: &Options) -> Result<[Self; 3]> {
        options.call(Phase::Arithmetic, |ctx| {
            let gcd = self.gcd_in(other, options, ctx)?;
            let over_gcd = |multiple: &Self| match gcd.term_count() {
                0 => Ok(gcd.clone()),
                _ => Ok(multiple.div_exact_in(&gcd, options, ctx)?.expect("a GCD divides")),
            };
            let (ours, theirs) = (over_gcd(self)?, over_gcd(other)?);
            Ok([gcd, ours, theirs])
        })
    }

    fn gcd_in(&self, other: &Self, options: &Options, ctx: &Context) -> Result<Self> {
        options.refuse_tolerance()?;
        let main = options.checked_main(ctx)?;
        let normalised = |gcd, ground| {
            let mut gcd = Self::new(gcd);
            main.normalise(&mut gcd, ground, ctx).map(|_| gcd)
        };
        let ground = options.ground_of(&[self, other], ctx)?;
        if let Some(ground) = ground.as_deref() {
            return normalised(ground.gcd(&[&self.stored, &other.stored], ctx)?, Some(ground));
        }
        let Operands { names, a, b } = Operands::new(self, other, ctx)?;
        let numerator = crate::gcd::gcd(&a, &b, ctx)?;
        let (ours, theirs) = (&self.stored.denominator, &other.stored.denominator);
        let denominator = integer::mul(&(ours / integer::gcd(ours, theirs, ctx)?), theirs, ctx)?;
        normalised(NamedPoly::new(names, numerator, denominator), None)
    }
}

/// The numerators of two polynomials, in the variables of both.
struct Operands<'a> {
    names: Symbols,
    a: Cow<'a, Poly>,
    b: Cow<'a, Poly>,
}

impl<'a> Operands<'a> {
    fn new(a: &'a Polynomial, b: &'a Polynomial, ctx: &Context) -> Result<Self> {
        let names = NamedPoly::all_names(&[&a.stored, &b.stored], &[])?;
        Ok(Self {
            a: a.stored.numerator_in(&names, ctx)?,
            b: b.stored.numerator_in(&names, ctx)?,
            names,
        })
    }
}
