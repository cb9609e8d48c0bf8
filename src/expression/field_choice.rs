//! The ground field that the options name, and what the text of an extension means.

use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use num_traits::Zero;

use super::draft::Draft;
use super::normal_form::normal_form_with;
use super::relations::{Class, Relations};
use super::statement::Statement;
use crate::context::Context;
use crate::context::error::{Error, Result};
use crate::factor::method::Method;
use crate::fields::ground::{Extension, GroundField, Origin};
use crate::poly::{Atom, NamedPoly, Poly, RationalFunction, Symbol, Symbols};
use crate::text::print::Printer;
use crate::text::{Syntax, is_about_i};

/// Whoever writes one of these in a linear extension means the transcendental number.
const CONSTANTS: [&str; 5] = ["Pi", "pi", "π", "%pi", "E"];

#[derive(Clone, Default)]
pub struct FieldChoice {
    pub modulus: BigInt,
    statements: Vec<Arc<Statement>>,
    /// Checking the field and making its tables is left to the first call, under that call's limits.
    made: Arc<Made>,
}

#[derive(Default)]
struct Made {
    extensions: OnceLock<Vec<Extension>>,
    ground: OnceLock<Arc<GroundField>>,
}

impl FieldChoice {
    /// The same choice, for options that are about to change.
    pub fn unmade(self) -> Self {
        Self { made: Arc::default(), ..self }
    }

    pub fn with_modulus(self, modulus: BigInt) -> Self {
        Self { modulus, ..self.unmade() }
    }

    /// The entries of a list count one after another.
    pub fn with_extension(mut self, extension: Arc<Statement>) -> Self {
        self.statements.push(extension);
        self.unmade()
    }

    pub fn refuse_modulus(&self, has_tolerance: bool) -> Result<()> {
        let cause = match has_tolerance {
            true => "a tolerance does not go with a modulus",
            false => "factors over the real, complex or algebraic numbers do not go with a modulus",
        };
        if self.modulus.is_zero() { Ok(()) } else { Err(Error::invalid(cause)) }
    }

    /// Drops the warnings that the ground field answers.
    pub fn sift(&self, warnings: &mut Vec<String>) {
        let mut of_extensions = self.statements.iter().flat_map(|statement| &statement.warnings);
        if of_extensions.any(|warning| is_about_i(warning)) {
            warnings.retain(|warning| !is_about_i(warning));
        }
    }

    /// The generators that the options name, in their order.
    pub fn extensions(&self, ctx: &Context) -> Result<&[Extension]> {
        if let Some(extensions) = self.made.extensions.get() {
            return Ok(extensions);
        }
        let mut extensions = Vec::new();
        for statement in &self.statements {
            for value in &statement.values {
                add_extension(value, statement.is_lone_name, &mut extensions, ctx)?;
            }
        }
        Ok(self.made.extensions.get_or_init(|| extensions))
    }

    /// The field with the algebraic `roots` of an input adjoined; `None` for Q.
    pub fn ground(
        &self,
        mut roots: Vec<Extension>,
        method: Method,
        ctx: &Context,
    ) -> Result<Option<Arc<GroundField>>> {
        if roots.is_empty() && self.modulus.is_zero() && self.statements.is_empty() {
            return Ok(None);
        } else if method == Method::Interpolation {
            return Err(Error::invalid(if self.modulus.is_zero() {
                "the method of interpolation needs rational coefficients and no extension"
            } else {
                "the method of interpolation samples real points, and does not go with a modulus"
            }));
        }
        let named = self.extensions(ctx)?;
        roots.retain(|root| named.iter().all(|known| known.generator.name != root.generator.name));
        if let Some(ground) = self.made.ground.get().filter(|_| roots.is_empty()) {
            return Ok(Some(ground.clone()));
        }
        let all = [named, &roots].concat();
        let ground = Arc::new(GroundField::new(&self.modulus, &all, &|poly| show(poly, ctx), ctx)?);
        if roots.is_empty() {
            _ = self.made.ground.set(ground.clone());
        }
        Ok(Some(ground))
    }
}

fn show(poly: &NamedPoly, ctx: &Context) -> Result<String> {
    Ok(Printer::new(Syntax::Plain, &[&poly.names], ctx).polynomial(poly)?.into_text())
}

/// What the text of an extension holds, given the `earlier` ones.
struct Reading {
    value: RationalFunction,
    roots: Vec<Extension>,
    /// The variables of the value that are no numbers.
    unknowns: Vec<usize>,
    mentions_i: bool,
}

impl Reading {
    fn of(draft: &Draft, earlier: &[Extension], ctx: &Context) -> Result<Self> {
        let relations = Relations::new(&[&draft.items], earlier, ctx)?;
        let value = normal_form_with(&draft.items, &relations, &mut Vec::new(), ctx)?;
        let is_unknown =
            |&variable: &usize| relations.class_of(&value.symbols, variable) == Class::Free;
        let symbols = Symbols::from_iter(relations.bases.iter().map(|base| base.symbol.clone()));
        Ok(Self {
            unknowns: (0..value.symbols.len()).filter(is_unknown).collect(),
            roots: relations.algebraic_roots(ctx)?,
            mentions_i: symbols.mentions("I"),
            value,
        })
    }

    /// As in `I^2 + 1`, where `I` is the name of the generator.
    fn is_minimal_polynomial_of_i(&self) -> bool {
        let RationalFunction { symbols, numerator, denominator, .. } = &self.value;
        matches!(self.unknowns[..], [variable] if symbols[variable] == "I"
            && numerator.degree(variable) > 1
            && numerator.len() > 1
            && denominator.degree(variable) == 0)
    }
}

/// Appends the imaginary unit and the roots that the text holds, and then the root of the text if
/// that is a minimal polynomial.
fn add_extension(
    draft: &Draft,
    is_lone_name: bool,
    extensions: &mut Vec<Extension>,
    ctx: &Context,
) -> Result<()> {
    let mut reading = Reading::of(draft, extensions, ctx)?;
    let is_i_known = extensions.iter().any(|known| known.generator.name == "I");
    if reading.mentions_i && !is_i_known && !reading.is_minimal_polynomial_of_i() {
        extensions.push(imaginary_unit());
        reading = Reading::of(draft, extensions, ctx)?;
    }
    let Reading { value, roots, unknowns, .. } = reading;
    extensions.extend(roots);
    let [polynomial, _] = value.sides();
    let is_call = |variable| matches!(value.symbols.atom(variable), Some(Atom::Call { .. }));
    let is_variable = |variable: usize| match value.symbols.atom(variable) {
        None => {
            !CONSTANTS.contains(&&*value.symbols[variable]) || value.numerator.degree(variable) > 1
        }
        Some(_) => is_call(variable) && value.numerator.degree(variable) > 1,
    };
    match unknowns[..] {
        [] => Ok(()),
        [variable]
            if is_variable(variable)
                // Whoever writes just `t` means no root of the polynomial `t`, which is zero.
                && !is_lone_name
                && (value.numerator.len() > 1 || value.symbols.atom(variable).is_none())
                && value.denominator.degree(variable) == 0 =>
        {
            let generator = value.symbols.symbol(variable);
            extensions.push(Extension { generator, polynomial, origin: Origin::MinimalPolynomial });
            Ok(())
        }
        [_] => Err(Error::invalid(
            "an extension is a minimal polynomial such as a^2 - 2, or I, or a radical of a number",
        )),
        _ => Err(Error::invalid(format!(
            "the minimal polynomial {} must have exactly one new variable",
            show(&polynomial, ctx)?
        ))),
    }
}

fn imaginary_unit() -> Extension {
    let generator = Symbol { name: "I".into(), atom: Some(Arc::new(Atom::ImaginaryUnit)) };
    let square_plus_one = Poly::from_dense(1, 0, &[1.into(), 0.into(), 1.into()]);
    let polynomial =
        NamedPoly::new(Symbols::from_iter([generator.clone()]), square_plus_one, 1.into());
    Extension { generator, polynomial, origin: Origin::Radical }
}
