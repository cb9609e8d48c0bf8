//! The entry to factoring: options become a plan, and factors over Z become public ones.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Factor, Factorization, Options, Polynomial};
use crate::arith::{IntRef, PowerOf};
use crate::context::error::Result;
use crate::context::{Context, Phase};
use crate::expression::Goal;
use crate::factor::method::Engine;
use crate::factor::{self, FactorPlan, FoundFactor, IntegerFactors};
use crate::fields::ground::{Depth, GroundField, MonicProduct};
use crate::gcd::square_free::decompose;
use crate::poly::{ContentSplit, NamedPoly, Poly, PolyBuilder, Symbols};
use crate::text;

impl Polynomial {
    /// The proved factorization into irreducible polynomials over the ground field, which is Q unless
    /// the options say otherwise. Every factor has all the variables of `self`, used or not, and the
    /// generators. Zero and constants give a unit and no factors.
    pub fn factor(&self, options: &Options) -> Result<Factorization> {
        options.call(Phase::Arithmetic, |ctx| self.factor_in(options, ctx))
    }

    /// Parses and does `work` as one call, so under one time limit.
    pub(crate) fn parse_then<T>(
        source: &str,
        options: &Options,
        work: impl FnOnce(Self, &Context) -> Result<T>,
    ) -> Result<T> {
        options.call(Phase::Parsing, |ctx| {
            let poly = Self::parse_in(source, text::START, options, ctx)?;
            ctx.during(Phase::Arithmetic, || work(poly, ctx))
        })
    }

    pub(crate) fn factor_in(&self, options: &Options, ctx: &Context) -> Result<Factorization> {
        options.refuse_tolerance()?;
        let main = options.checked_main(ctx)?;
        if let Some(ground) = options.ground_of(&[self], ctx)? {
            let result = self.decomposed(&ground, Depth::Factors, ctx)?;
            return main.arranged(result, Goal::Factor, Some(&ground), ctx);
        }
        self.factor_over_q(options, ctx)
    }

    pub(super) fn factor_over_q(&self, options: &Options, ctx: &Context) -> Result<Factorization> {
        let plan = plan(options, &self.stored.names, ctx)?;
        let IntegerFactors { content, factors: found } =
            factor::factor(&self.stored.numerator, &plan, ctx)?;
        options.main.arranged(self.factorization(content, found), Goal::Factor, None, ctx)
    }

    /// The square-free decomposition: like [`factor`](Self::factor), but with one square-free
    /// factor for each multiplicity, in ascending order.
    ///
    /// ```
    /// use varifact::{Options, Polynomial};
    ///
    /// let poly: Polynomial = "3*(x + 2)*(x^2 - y^2)^2".parse()?;
    /// assert_eq!(poly.square_free(&Options::new())?.to_string(), "3*(x + 2)*(x^2 - y^2)^2");
    /// # Ok::<(), varifact::Error>(())
    /// ```
    pub fn square_free(&self, options: &Options) -> Result<Factorization> {
        options.call(Phase::Arithmetic, |ctx| {
            options.refuse_tolerance()?;
            let main = options.checked_main(ctx)?;
            if let Some(ground) = options.ground_of(&[self], ctx)? {
                let result = self.decomposed(&ground, Depth::SquareFree, ctx)?;
                return main.arranged(result, Goal::SquareFree, Some(&ground), ctx);
            }
            let ContentSplit { content, primitive } = self.stored.numerator.split_content(ctx)?;
            let parts =
                if primitive.is_constant() { Vec::new() } else { decompose(&primitive, ctx)? };
            let found = |PowerOf { base: poly, exponent: multiplicity }| FoundFactor {
                poly,
                multiplicity,
                engine: Engine::Symbolic,
            };
            let result = self.factorization(content, parts.into_iter().map(found).collect());
            main.arranged(result, Goal::SquareFree, None, ctx)
        })
    }

    pub(super) fn decomposed(
        &self,
        ground: &GroundField,
        depth: Depth,
        ctx: &Context,
    ) -> Result<Factorization> {
        let MonicProduct { unit, powers } =
            ground.decompose(&[PowerOf::new(NamedPoly::clone(&self.stored), 1)], depth, ctx)?;
        let public = |PowerOf { base: factor, exponent }: PowerOf<NamedPoly, i64>| Factor {
            polynomial: Self::new(factor),
            multiplicity: exponent as u64,
            found_by: Engine::Symbolic,
        };
        Ok(Factorization::with_unit(Self::new(unit), powers.into_iter().map(public).collect()))
    }

    /// From the content and the factors of the numerator.
    fn factorization(&self, content: BigInt, found: Vec<FoundFactor>) -> Factorization {
        let NamedPoly { names, denominator, .. } = &*self.stored;
        let public = |FoundFactor { poly, multiplicity, engine }| {
            let named = NamedPoly::new(names.clone(), poly, 1.into());
            Factor { polynomial: Self::new(named), multiplicity, found_by: engine }
        };
        Factorization {
            unit: BigRational::new_raw(content, denominator.clone()),
            algebraic_unit: None,
            factors: found.into_iter().map(public).collect(),
        }
    }
}

pub(super) fn plan(options: &Options, names: &Symbols, ctx: &Context) -> Result<FactorPlan> {
    let patterns = options
        .patterns
        .iter()
        .map(|pattern| monomials_in(pattern.stored.packed_within(ctx)?, names, ctx));
    let mut patterns = patterns.collect::<Result<Vec<_>>>()?;
    patterns.retain(|pattern| !pattern.is_constant());
    Ok(FactorPlan { method: options.method, degree_bound: options.degree_bound, patterns })
}

/// The sum of those monomials of `pattern` that can be written in the variables `names`.
fn monomials_in(pattern: &NamedPoly, names: &Symbols, ctx: &Context) -> Result<Poly> {
    let places: Vec<Option<usize>> = pattern.places_in(names).collect();
    let (mut builder, mut held) = (PolyBuilder::new(names.len()), ctx.reserve(0)?);
    'terms: for term in 0..pattern.numerator.len() {
        ctx.tick(16 + places.len() + names.len())?;
        let mut exponents = vec![0; names.len()];
        for (exponent, place) in pattern.numerator.exponents(term).into_iter().zip(&places) {
            match place {
                Some(place) => exponents[*place] = exponent,
                None if exponent > 0 => continue 'terms,
                None => {}
            }
        }
        builder.push(&exponents, IntRef::ONE);
        held.grow_to(builder.bytes())?;
    }
    builder.finish(ctx)
}
