//! Builds a ground field as a tower of simple extensions from a modulus, minimal polynomials and
//! radicals. Each defining polynomial is factored over the field so far, so every step of the tower
//! is irreducible.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::arith::PowerOf;
use crate::arith::galois::{Tower, is_prime};
use crate::context::Context;
use crate::context::error::{Error, Result};
use crate::context::limits;
use crate::factor::factor_over;
use crate::fields::finite::FiniteGroundField;
use crate::fields::number_field::NumberField;
use crate::poly::coefficient_field::CoefficientField;
use crate::poly::fractions::Scaled;
use crate::poly::{NamedPoly, Poly, Symbol, Symbols};

/// A root of a generator is adjoined only if the field then has at most this degree. Otherwise it
/// stays an atom.
const MOST_DEGREE_BY_ROOTS: usize = 256;

/// One more generator of a field.
#[derive(Clone)]
pub struct Extension {
    pub generator: Symbol,
    /// The defining polynomial, in this generator and earlier ones.
    pub polynomial: NamedPoly,
    pub origin: Origin,
}

/// Which root of its polynomial a generator is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// Any root, so the polynomial must be irreducible.
    MinimalPolynomial,
    /// The principal root of a binomial whose other variables are radicals.
    Radical,
    /// Some root of a binomial. If that is reducible, nothing says which factor has the root, and
    /// it is not adjoined.
    RootOfGenerator,
}

pub struct GroundField {
    pub(super) field: Box<dyn CoefficientField>,
    /// The characteristic: 0 for a number field.
    modulus: BigInt,
    pub(super) generators: Vec<Symbol>,
    /// The minimal polynomials of the first generators, which are radicals.
    pub(super) radicals: Vec<NamedPoly>,
}

/// Polynomials in the same variables, among which are the generators.
pub(super) struct CodedPolys {
    pub names: Symbols,
    pub places: Vec<usize>,
    pub polys: Vec<Scaled>,
}

impl CodedPolys {
    pub fn new(
        polys: &[&NamedPoly],
        field: &dyn CoefficientField,
        generators: &[Symbol],
        ctx: &Context,
    ) -> Result<Self> {
        let names = NamedPoly::all_names(polys, generators)?;
        let places = Vec::from_iter(
            generators.iter().filter_map(|generator| names.position(&generator.name)),
        );
        let mut coded = Vec::with_capacity(polys.len());
        for poly in polys {
            coded.push(field.encode(
                &*poly.numerator_in(&names, ctx)?,
                &poly.denominator,
                &places,
                ctx,
            )?);
        }
        Ok(Self { names, places, polys: coded })
    }

    pub fn named(
        &self,
        poly: &Scaled,
        field: &dyn CoefficientField,
        ctx: &Context,
    ) -> Result<NamedPoly> {
        let Scaled { numerator, denominator } = field.decode(poly, &self.places, ctx)?;
        Ok(NamedPoly {
            names: self.names.clone(),
            numerator,
            denominator,
            generators: self.places.clone(),
        })
    }
}

/// The polynomial of an extension in codes, with its factors over the field so far.
struct FactoredExtension {
    coded: CodedPolys,
    variable: usize,
    factors: Vec<PowerOf<Poly>>,
}

/// Prints a polynomial for a message.
type Show<'a> = &'a dyn Fn(&NamedPoly) -> Result<String>;

impl GroundField {
    /// A `modulus` of 0 is none. Radicals come first, whatever their place in the list: nothing
    /// says which of its roots a minimal polynomial stands for, so only it can depend on them.
    pub fn new(
        modulus: &BigInt,
        extensions: &[Extension],
        show: Show<'_>,
        ctx: &Context,
    ) -> Result<Self> {
        let (mut numbers, mut generators, mut radicals) =
            (NumberField::default(), Vec::<Symbol>::new(), Vec::new());
        let is_new =
            |generators: &[Symbol], name: &str| generators.iter().all(|known| known.name != name);
        for Extension { generator, polynomial, origin } in extensions {
            if *origin != Origin::Radical || !is_new(&generators, &generator.name) {
                continue;
            } else if !modulus.is_zero() {
                let cause = " has no meaning modulo a prime; give a minimal polynomial instead";
                return Err(Error::invalid(generator.name.clone() + cause));
            }
            let Some(FactoredExtension { coded, variable, factors }) =
                factored(polynomial, generator, &numbers, &generators, ctx)?
            else {
                return Err(Error::invalid(format!("division by zero in {}", generator.name)));
            };
            let factors = factors.into_iter().map(|factor| factor.base).collect();
            let minimal =
                numbers.next_radical(&coded.polys[0].numerator, factors, variable, ctx)?;
            radicals.push(coded.named(&numbers.monic(&minimal, ctx)?, &numbers, ctx)?);
            numbers.adjoin(&minimal, variable, ctx)?;
            limits::FIELD_DEGREE.check(numbers.dimension() as u64)?;
            generators.push(generator.clone());
        }
        let mut field: Box<dyn CoefficientField> = match modulus.to_biguint() {
            Some(zero) if zero.is_zero() => Box::new(numbers),
            Some(prime) if is_prime(&prime, ctx)? => {
                Box::new(FiniteGroundField::new(Tower::new(&prime, ctx)?))
            }
            _ => return Err(Error::invalid("the modulus is not a prime")),
        };
        for Extension { generator, polynomial, origin } in extensions {
            let variable = polynomial.names.position(&generator.name);
            let degree = variable.map_or(0, |variable| polynomial.numerator.degree(variable));
            let is_optional = *origin == Origin::RootOfGenerator;
            if *origin == Origin::Radical
                || is_optional && !is_new(&generators, &generator.name)
                || is_optional && field.dimension() * degree as usize > MOST_DEGREE_BY_ROOTS
            {
                continue;
            }
            let found = factored(polynomial, generator, &*field, &generators, ctx)?;
            if is_optional
                && !found
                    .as_ref()
                    .is_some_and(|found| matches!(found.factors[..], [PowerOf { exponent: 1, .. }]))
            {
                continue;
            }
            let Some(FactoredExtension { coded, variable, factors }) = found else {
                let text = show(polynomial)?;
                return Err(Error::invalid(format!(
                    "the minimal polynomial {text} must have exactly one new variable"
                )));
            };
            if !matches!(factors[..], [PowerOf { exponent: 1, .. }]) {
                // The same one for every seed.
                let monics = factors
                    .iter()
                    .map(|factor| field.monic(&factor.base, ctx))
                    .collect::<Result<Vec<_>>>()?;
                let least =
                    monics.iter().min_by_key(|monic| (monic.numerator.degree(variable), *monic));
                let factor = coded.named(least.unwrap_or(&coded.polys[0]), &*field, ctx)?;
                let [minimal, factor] = [polynomial, &factor].map(show);
                return Err(Error::invalid(format!(
                    "the minimal polynomial {} is reducible: it has the factor {}",
                    minimal?, factor?
                )));
            }
            limits::FIELD_DEGREE
                .check(field.dimension() as u64 * u64::from(factors[0].base.degree(variable)))?;
            field.adjoin(&factors[0].base, variable, ctx)?;
            generators.push(generator.clone());
        }
        Ok(Self { field, modulus: modulus.clone(), generators, radicals })
    }

    pub fn modulus(&self) -> &BigInt {
        &self.modulus
    }

    pub fn generators(&self) -> &[Symbol] {
        &self.generators
    }

    /// The degree over the prime field or Q.
    pub fn dimension(&self) -> usize {
        self.field.dimension()
    }
}

/// Factors a defining polynomial over the field so far. `None` unless `generator` is its only
/// variable over that field.
fn factored(
    polynomial: &NamedPoly,
    generator: &Symbol,
    field: &dyn CoefficientField,
    generators: &[Symbol],
    ctx: &Context,
) -> Result<Option<FactoredExtension>> {
    let coded = CodedPolys::new(&[polynomial], field, generators, ctx)?;
    let poly = &coded.polys[0].numerator;
    let variable = match poly.used_variables()[..] {
        [variable] if coded.names[variable] == generator.name => variable,
        _ => return Ok(None),
    };
    limits::FIELD_DEGREE.check(poly.degree(variable).into())?;
    let found = factor_over(poly, field, true, ctx)?.into_iter();
    let factors = found.map(|found| PowerOf::new(found.poly, found.multiplicity)).collect();
    Ok(Some(FactoredExtension { coded, variable, factors }))
}
