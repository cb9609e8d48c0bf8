//! Factors over the reals, the complex numbers and number fields.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::extended_variables::ExtendedVariables;
use super::norms::Norms;
use super::{Factor, Factorization, Options, Over, Polynomial};
use crate::arith::PowerOf;
use crate::context::error::Result;
use crate::context::{Context, Phase};
use crate::engines::absolute::{self, Choice};
use crate::engines::interpolation::inexact::RoundedPoly;
use crate::expression::Goal;
use crate::factor::method::Engine;
use crate::fields::ground::GroundField;
use crate::poly::{NamedPoly, Symbols};
use crate::text::print::{SplitTerms, json};

/// One factor of a [`Splitting`], with leading coefficient 1.
#[derive(Clone, Debug)]
pub struct SplitFactor {
    /// In the input's variables and [`Splitting::generator`]. Decimals are held as exact fractions.
    pub polynomial: Polynomial,
    /// The power to which it divides the input.
    pub multiplicity: u64,
    /// Whether it divides the denominator instead. Only [`Expression`](crate::Expression)'s methods for
    /// rational functions give such a factor.
    pub is_pole: bool,
    /// The engine that found the rational factor.
    pub found_by: Engine,
    /// The index in [`Splitting::rational`] of the factor that it divides; 0 under a tolerance.
    pub divides: usize,
    /// For [`Over::Algebraic`], the generator's monic minimal polynomial. Its degree is the number
    /// of conjugates.
    pub minimal_polynomial: Option<Polynomial>,
    pub(super) terms: SplitTerms,
    /// The variables of `terms`.
    pub(super) names: Symbols,
    /// Those, and the generators of the ground field.
    pub(super) input_names: Symbols,
}

/// A unit times powers of factors over more numbers than Q.
#[derive(Clone, Debug)]
pub struct Splitting {
    pub(super) over: Over,
    /// Without factors.
    unit: Factorization,
    factors: Vec<SplitFactor>,
    rational: Factorization,
    generator: String,
    pub(super) nearness: Option<Box<Nearness>>,
    pub(super) warnings: Vec<String>,
}

/// What a result under a tolerance has besides.
#[derive(Clone, Debug)]
pub(super) struct Nearness {
    pub distance: f64,
    /// The unit as it is printed.
    pub unit: SplitFactor,
    pub goal: Goal,
    /// The factors that have cancelled, or the cofactors of a GCD.
    pub hidden: Vec<SplitFactor>,
    /// Whether fractions were asked for in vain.
    pub lacks_fractions: bool,
}

impl Splitting {
    pub(super) fn near(
        over: Over,
        factors: Vec<SplitFactor>,
        nearness: Nearness,
        generator: String,
    ) -> Self {
        let better = match nearness.goal {
            Goal::Factor => "product with more factors or higher multiplicities",
            Goal::SquareFree => "product with higher multiplicities",
            Goal::Cancel | Goal::Gcd => "common factor of a higher degree",
        };
        let mut warnings = vec![format!(
            "the distance is proved to be at most {}; that no {better} lies within the tolerance is not proved",
            json::number(nearness.distance)
        )];
        if nearness.lacks_fractions {
            warnings.push(
                "no product with such denominators was found, so the factors have decimals".into(),
            );
        }
        let unit = Factorization::with_unit(nearness.unit.polynomial.clone(), Vec::new());
        let rational =
            Factorization::with_unit(Polynomial::constant(&BigInt::from(1).into()), Vec::new());
        Self {
            over,
            unit,
            factors,
            rational,
            generator,
            nearness: Some(Box::new(nearness)),
            warnings,
        }
    }

    /// The quotient by the splitting of a denominator, if there is one.
    pub(super) fn over_poles(
        mut self,
        poles: Option<Self>,
        options: &Options,
        ctx: &Context,
    ) -> Result<Self> {
        let Some(mut poles) = poles else { return Ok(self) };
        let unit = self.unit_polynomial().div_exact_in(&poles.unit_polynomial(), options, ctx)?;
        self.unit = Factorization::with_unit(unit.expect("a number divides another"), Vec::new());
        for mut pole in poles.factors {
            (pole.is_pole, pole.divides) = (true, pole.divides + self.rational.factors.len());
            self.factors.push(pole);
        }
        self.rational.factors.append(&mut poles.rational.factors);
        Ok(self)
    }

    /// Under a [tolerance](Options::tolerance): a proved bound on the norm of the input less the product,
    /// over the norm of the input. For a quotient or a GCD it holds for each side.
    pub fn distance(&self) -> Option<f64> {
        self.nearness.as_ref().map(|nearness| nearness.distance)
    }

    /// Those of the expression, and under a tolerance what is not proved.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The input's leading coefficient; 1 if that holds radicals or the imaginary unit.
    pub fn unit(&self) -> &BigRational {
        self.unit.unit()
    }

    /// The input's leading coefficient, as a polynomial in its radicals.
    pub fn unit_polynomial(&self) -> Polynomial {
        self.unit.unit_polynomial()
    }

    /// In the order of the rational factors, and within one by their coefficients. Under a tolerance,
    /// by degree and then by coefficients. The poles come last.
    pub fn factors(&self) -> &[SplitFactor] {
        &self.factors
    }

    /// The factorization over Q that this refines. If the input holds radicals, it is that of the
    /// input's least multiple with rational coefficients, with the unit 1. For a quotient, the
    /// factors of the denominator follow. Under a tolerance it has no factors.
    pub fn rational(&self) -> &Factorization {
        &self.rational
    }

    /// The variable that stands for the imaginary unit, `I`, or for the generator of a number
    /// field, `a`. If the input has that name, a number is appended.
    pub fn generator(&self) -> &str {
        &self.generator
    }
}

impl Polynomial {
    pub(super) fn exactly_over(
        &self,
        over: Over,
        options: &Options,
        ctx: &Context,
    ) -> Result<Splitting> {
        options.field.refuse_modulus(false)?;
        options.checked_tolerance(over)?;
        self.split(over, options.ground_of(&[self], ctx)?.as_deref(), options, ctx)
    }

    pub(super) fn split(
        &self,
        over: Over,
        ground: Option<&GroundField>,
        options: &Options,
        ctx: &Context,
    ) -> Result<Splitting> {
        options.checked_digits()?;
        options.checked_main(ctx)?;
        let norms = match ground {
            Some(ground) => self.norms(ground, over == Over::Algebraic, options, ctx)?,
            None => Norms::of_rational(self, options, ctx)?,
        };
        let input_names =
            NamedPoly::all_names(&[&self.stored], ground.map_or(&[], GroundField::generators))?;
        norms.split(over, input_names, ground, options, ctx)
    }
}

impl Norms {
    /// Splits each rational factor. `input_names` has the generators of the ground field too.
    pub(super) fn split(
        self,
        over: Over,
        input_names: Symbols,
        ground: Option<&GroundField>,
        options: &Options,
        ctx: &Context,
    ) -> Result<Splitting> {
        let (Self { unit, names, rational, mut divisors }, digits) = (self, options.digits);
        // The engine makes factors monic in the order of its variables, so the main one goes first.
        let order = options.main.order(&names);
        if let Some(order) = &order {
            for PowerOf { base, .. } in divisors.iter_mut().flatten() {
                let with_radicals = order.iter().copied().chain(names.len()..base.variables());
                *base = base.select_variables(&Vec::from_iter(with_radicals), ctx)?;
            }
        }
        // A name that the input lacks may be that of the generator.
        let main = if order.is_some() { options.main.clone() } else { Default::default() };
        let restore = |exponents: &mut [u32]| {
            if let Some(order) = &order {
                exponents[..=order[0]].rotate_left(1);
            }
        };
        let ring =
            ExtendedVariables::new(&names, if over == Over::Algebraic { "a" } else { "I" }, ctx);
        let (mut factors, mut held, mut bytes) = (Vec::new(), ctx.reserve(0)?, 0);
        for (divides, &Factor { ref polynomial, multiplicity, found_by }) in
            rational.factors.iter().enumerate()
        {
            let parts = ctx.during(Phase::Splitting, || {
                let poly = &polynomial.stored.numerator;
                let mut conjugates = match &order {
                    Some(order) => absolute::split(&poly.select_variables(order, ctx)?, ctx)?,
                    None => absolute::split(poly, ctx)?,
                };
                if over == Over::Algebraic {
                    conjugates.terms.iter_mut().for_each(|(exponents, _)| restore(exponents));
                    return Ok(vec![(ring.exact(&conjugates)?, multiplicity)]);
                }
                let radicals =
                    |scale| ground.map_or(Ok(None), |ground| ground.principal_values(scale, ctx));
                let choice = divisors
                    .get(divides)
                    .map_or(Choice::All(multiplicity), |own| Choice::Dividing(own, &radicals));
                let found = conjugates.to_decimals(digits, over == Over::Real, choice, ctx)?;
                found
                    .into_iter()
                    .map(|PowerOf { base: mut terms, exponent }| {
                        terms.iter_mut().for_each(|(exponents, _)| restore(exponents));
                        let (polynomial, terms) = ring.rounded(RoundedPoly::Decimals(terms))?;
                        Ok(((polynomial, None, terms), exponent))
                    })
                    .collect()
            })?;
            for ((polynomial, minimal_polynomial, terms), multiplicity) in parts {
                ctx.tick(polynomial.term_count())?;
                bytes += 2 * polynomial.stored.numerator.bytes();
                held.grow_to(bytes)?;
                factors.push(SplitFactor {
                    polynomial: main.collected(polynomial),
                    multiplicity,
                    is_pole: false,
                    found_by,
                    divides,
                    minimal_polynomial,
                    terms,
                    names: names.clone(),
                    input_names: input_names.clone(),
                });
            }
        }
        let unit = Factorization::with_unit(unit, Vec::new());
        let (generator, warnings) = (ring.generator_name(), Vec::new());
        Ok(Splitting { over, unit, factors, rational, generator, nearness: None, warnings })
    }
}
