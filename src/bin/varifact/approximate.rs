//! Carries out `--recover` and `--points`, which find exact values from approximate ones.

use varifact::{BigInt, Polynomial, recover_rational};

use crate::arguments::Settings;
use crate::decode::Findings;
use crate::failure::Failure;

pub fn recover(settings: &Settings, bound: &BigInt) -> Result<String, Failure> {
    answer(settings, "fraction", |decimal, _| {
        let fraction = recover_rational(decimal, bound, &settings.options)?;
        fraction.to_string().parse::<Polynomial>()?.format(settings.syntax)
    })
}

pub fn fit(settings: &Settings, pattern: &Polynomial) -> Result<String, Failure> {
    answer(settings, "polynomial", |points, findings| {
        if findings.is_guessed() {
            let mut names = pattern.variables().to_vec();
            names.retain(|name| points.contains(name));
            settings.input.warn_of_guessed_name(&names.join(" "));
        }
        let bound = settings.max_denominator.as_ref();
        let poly = Polynomial::through_table(pattern, points, bound, &settings.options)?;
        match bound {
            Some(_) => poly.format(settings.syntax),
            None => poly.format_decimals(settings.digits, settings.syntax),
        }
    })
}

/// What `work` makes of the input; with `--json`, as the one field of an object.
fn answer(
    settings: &Settings,
    field: &str,
    work: impl FnOnce(&str, &Findings) -> varifact::Result<String>,
) -> Result<String, Failure> {
    let findings = Findings::default();
    let text = work(&settings.input.read(settings.memory_limit, &findings)?, &findings).map_err(
        |error| Failure::new(error.kind().into(), format!("{}{error}", settings.input.prefix())),
    )?;
    if !settings.json {
        return Ok(text);
    }
    Ok(format!(r#"{{"{field}": "{}"}}"#, text.replace('\\', r"\\").replace('"', r#"\""#)))
}
