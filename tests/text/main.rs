//! Reading and printing, through the public API.

mod affixes;
mod batches;
mod derivatives;
mod expansion;
mod expressions;
mod forms;
mod latex;
mod layouts;
mod main_variable;
mod many_symbols;
mod matrices;
mod matrix_tables;
mod notations;
mod printing;
mod rational;
mod refusals;
mod roots;
mod runs;
mod statements;
mod substitution;
mod verbs;
mod warned;

use varifact::{Error, Polynomial};

#[track_caller]
fn read(text: &str) -> Polynomial {
    text.parse().unwrap_or_else(|error| panic!("{text:.200} was refused: {error}"))
}

#[track_caller]
fn refusal(text: &str) -> Error {
    match text.parse::<Polynomial>() {
        Ok(poly) => panic!("{text:.200} was read as {:.200}", poly.to_string()),
        Err(error) => error,
    }
}

/// Each text expands to the plain form beside it.
#[track_caller]
fn assert_expansions(cases: &[(&str, &str)]) {
    for (text, expanded) in cases {
        assert_eq!(read(text).to_string(), *expanded, "from {text:.200}");
    }
}
