//! What a job computes, and its text for a host to parse.

use std::sync::Arc;

use crate::text::print::json;
use crate::{Factored, Factorization, Polynomial, Result, SplitFactor, Splitting, Syntax};

#[derive(Clone)]
pub enum Answer {
    Factors(Factorization),
    Splitting(Arc<Splitting>),
    Polynomial(Polynomial),
    Factored(Arc<Factored>),
}

impl Answer {
    /// The forms that `vf_job_result` describes.
    pub fn format(&self, syntax: Syntax) -> Result<String> {
        match self {
            Self::Factors(result) => factor_list(result, syntax),
            Self::Splitting(result) => splitting_list(result, syntax),
            Self::Polynomial(result) => result.format(syntax),
            Self::Factored(result) => entry_lists(result, syntax),
        }
    }
}

fn list(items: impl IntoIterator<Item = Result<String>>, syntax: Syntax) -> Result<String> {
    let items: &mut dyn Iterator<Item = _> = &mut items.into_iter();
    let items = items.collect::<Result<Vec<_>>>()?.join(", ");
    Ok(if syntax == Syntax::Wolfram { format!("{{{items}}}") } else { format!("[{items}]") })
}

fn factor_list(result: &Factorization, syntax: Syntax) -> Result<String> {
    let pairs = result.factors().iter().map(|factor| {
        list([factor.polynomial.format(syntax), Ok(factor.multiplicity.to_string())], syntax)
    });
    list([result.unit_polynomial().format(syntax), list(pairs, syntax)], syntax)
}

fn entry_lists(result: &Factored, syntax: Syntax) -> Result<String> {
    let mut entries = Vec::new();
    for entry in result.entries() {
        let mut pairs = Vec::new();
        for power in &entry.factors {
            pairs.push(list(
                [power.polynomial.format(syntax), Ok(power.multiplicity.to_string())],
                syntax,
            ));
        }
        entries.push(list([entry.unit.format(syntax), list(pairs, syntax)], syntax));
    }
    if entries.len() == 1 { entries.swap_remove(0) } else { list(entries, syntax) }
}

fn splitting_list(result: &Splitting, syntax: Syntax) -> Result<String> {
    let entry = |factor: &SplitFactor| {
        let pair = [factor.format(syntax), Ok(factor.exponent().to_string())];
        let place = result.distance().is_none().then(|| Ok((factor.divides + 1).to_string()));
        let minimal = factor.minimal_polynomial.as_ref().map(|minimal| minimal.format(syntax));
        list(pair.into_iter().chain(place).chain(minimal), syntax)
    };
    let rational = result.rational().factors().iter().map(|f| f.polynomial.format(syntax));
    let parts = [
        result.format_unit(syntax),
        list(result.factors().iter().map(entry), syntax),
        result
            .distance()
            .map_or_else(|| list(rational, syntax), |distance| decimal(distance, syntax)),
    ];
    list(parts, syntax)
}

/// A distance as the host writes a decimal.
fn decimal(value: f64, syntax: Syntax) -> Result<String> {
    json::number(value).parse::<Polynomial>()?.format_decimals(f64::DIGITS + 2, syntax)
}
