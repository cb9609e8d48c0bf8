//! Writes a factorization, whose parts are already printed, as one line of JSON.

use std::fmt::Display;

use crate::factor::method::Engine;

/// The object for one factor, which is already printed.
pub fn factor(
    text: &str,
    multiplicity: &dyn Display,
    found_by: Engine,
    more: &[(&str, &str)],
) -> String {
    let engine = match found_by {
        Engine::Interpolation => "interpolation",
        Engine::Symbolic => "symbolic",
    };
    let (text, more) = (string(text), fields(more));
    format!(r#"{{"factor": {text}, "multiplicity": {multiplicity}, "found_by": "{engine}"{more}}}"#)
}

/// The object for a printed unit and the objects of the factors.
pub fn factorization(unit: &str, factors: &[String], more: &[(&str, &str)]) -> String {
    object(unit, factors, &fields(more))
}

/// The object for one value of an expression, which also has `proved` and `warnings`.
pub fn entry(
    unit: &str,
    factors: &[String],
    more: &[(&str, &str)],
    proved: bool,
    warnings: &[String],
) -> String {
    object(unit, factors, &(fields(more) + &doubts(proved, warnings)))
}

/// The object for a product under a tolerance. `hidden` names a list of further factors.
pub fn near_product(
    unit: &str,
    factors: &[String],
    more: &[(&str, &str)],
    hidden: Option<(&str, &[String])>,
    distance: f64,
    warnings: &[String],
) -> String {
    let hidden = hidden.map(|(name, factors)| format!(r#", "{name}": [{}]"#, factors.join(", ")));
    let distance = format!(r#", "distance": {}"#, number(distance));
    object(
        unit,
        factors,
        &[fields(more), hidden.unwrap_or_default(), distance, doubts(false, warnings)].concat(),
    )
}

/// The shortest text that reads back as the same double.
pub fn number(value: f64) -> String {
    if value == 0.0 { "0".into() } else { format!("{value:e}") }
}

fn doubts(proved: bool, warnings: &[String]) -> String {
    let quoted = Vec::from_iter(warnings.iter().map(|warning| string(warning)));
    format!(r#", "proved": {proved}, "warnings": [{}]"#, quoted.join(", "))
}

fn object(unit: &str, factors: &[String], more: &str) -> String {
    format!(r#"{{"unit": {}, "factors": [{}]{more}}}"#, string(unit), factors.join(", "))
}

/// Further fields, whose values are strings.
fn fields(more: &[(&str, &str)]) -> String {
    more.iter().map(|(name, value)| format!(r#", "{name}": {}"#, string(value))).collect()
}

/// No printer writes a control character, so only these two need escapes.
fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
