//! The factors over the complex numbers of a polynomial that is irreducible over Q.
//! `docs/method/absolute.md` explains the method and its proofs.
//!
//! They are the conjugates of one factor over a number field. The trace test bounds their number
//! from above, and a factor whose norm is the polynomial bounds it from below.

mod collinear_support;
mod conjugate_choice;
mod conjugates;
mod decimals;
mod etale_algebra;
mod hensel;
mod irreducibility_tests;
mod modular_factor;
mod modular_method;
mod norm;
mod power_basis;
mod primitive_element;
mod root_isolation;
mod sparse_factor;
mod sparse_norm;
mod sparse_section;
mod taylor;
mod trace_test;

use crate::context::Context;
use crate::context::error::Result;
use crate::poly::Poly;

pub use conjugate_choice::Choice;
pub use conjugates::Conjugates;

/// Splits a primitive polynomial that is irreducible over Q.
pub fn split(poly: &Poly, ctx: &Context) -> Result<Conjugates> {
    let (degrees, degree) = (poly.degrees(), poly.total_degree());
    let most = irreducibility_tests::most_conjugates(poly, ctx)?;
    if most == 1 {
        return Ok(unsplit(poly));
    }
    if let Some(found) = collinear_support::split(poly, most as u32, ctx)? {
        return Ok(found);
    }
    let mut kept: Vec<usize> =
        (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect();
    let homogenising =
        poly.term_degrees().all(|term_degree| term_degree == degree).then(|| kept.pop()).flatten();
    let reduced = poly.select_variables(&kept, ctx)?;
    let Some(mut found) = split_multivariate(&reduced, most, ctx)? else {
        return Ok(unsplit(poly));
    };
    let factor_degree = (degree / found.count() as u64) as u32;
    for (exponents, _) in &mut found.terms {
        let mut full = vec![0; degrees.len()];
        kept.iter().zip(&*exponents).for_each(|(&variable, &exponent)| full[variable] = exponent);
        homogenising
            .inspect(|&variable| full[variable] = factor_degree - exponents.iter().sum::<u32>());
        *exponents = full;
    }
    Ok(found)
}

/// `None` if `poly` is absolutely irreducible.
fn split_multivariate(poly: &Poly, most: u64, ctx: &Context) -> Result<Option<Conjugates>> {
    if irreducibility_tests::is_plainly_irreducible(poly, most, ctx)? {
        Ok(None)
    } else {
        modular_method::split(poly, most, ctx)
    }
}

fn unsplit(poly: &Poly) -> Conjugates {
    let terms = (0..poly.len())
        .map(|term| (poly.exponents(term), vec![poly.coefficient(term).to_bigint()]));
    Conjugates {
        minimal: vec![0.into(), 1.into()],
        terms: terms.collect(),
        measure_bits: poly.coefficient_bits(),
    }
}
