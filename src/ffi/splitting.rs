//! Factors over the reals, the complex numbers and number fields.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::sync::Arc;

use super::expr::{goal_of, vf_expr, vf_goal};
use super::factors::{engine_code, vf_engine, vf_factors};
use super::guard::{Failure, Outcome, attempt, guard};
use super::options::{or_default, vf_options};
use super::pointers::{deliver_handle, deliver_power, deliver_string, element, required};
use super::poly::{syntax_of, vf_poly, vf_syntax};
use super::status::{VF_ERROR_ARGUMENT, vf_status};
use crate::{Expression, Over, SplitFactor, Splitting, Syntax};

/// A unit times powers of factors over more numbers than Q. It never changes.
pub struct vf_splitting(pub Arc<Splitting>);

/// The numbers over which `vf_factor_over` factors.
pub type vf_over = i32;

/// Every factor over R, with decimal coefficients.
pub const VF_OVER_REAL: vf_over = 1;
/// Every factor over C, with decimal coefficients.
pub const VF_OVER_COMPLEX: vf_over = 2;
/// For each rational factor, one factor over C with exact coefficients in a number field. The
/// others are its conjugates.
pub const VF_OVER_ALGEBRAIC: vf_over = 3;

pub fn over_of(over: vf_over) -> Outcome<Over> {
    match over {
        VF_OVER_REAL => Ok(Over::Real),
        VF_OVER_COMPLEX => Ok(Over::Complex),
        VF_OVER_ALGEBRAIC => Ok(Over::Algebraic),
        _ => Err(Failure::new(VF_ERROR_ARGUMENT, format!("{over} is not a vf_over"))),
    }
}

fn inner(splitting: Option<&vf_splitting>) -> Outcome<&Splitting> {
    Ok(&required(splitting, "splitting")?.0)
}

fn factor_at(splitting: Option<&vf_splitting>, index: usize) -> Outcome<&SplitFactor> {
    element(inner(splitting)?.factors(), index)
}

/// The factors over R, C or number fields, each with leading coefficient 1. Their number is proved,
/// and so is each digit and each zero. They come in the order of the rational factors that they
/// divide. Under a tolerance they are those of a product near the input. The caller frees `*out` with `vf_splitting_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_factor_over(
    poly: Option<&vf_poly>,
    over: vf_over,
    options: Option<&vf_options>,
    out: Option<&mut MaybeUninit<*mut vf_splitting>>,
) -> vf_status {
    deliver_handle(out, || {
        let result = required(poly, "poly")?.0.factor_over(over_of(over)?, &or_default(options))?;
        Ok(vf_splitting(result.into()))
    })
}

/// Like `vf_factor_over`, for an expression whose one value is a polynomial. Over R and C its
/// coefficients may hold radicals. The caller frees `*out` with `vf_splitting_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_expr_factor_over(
    expr: Option<&vf_expr>,
    over: vf_over,
    options: Option<&vf_options>,
    out: Option<&mut MaybeUninit<*mut vf_splitting>>,
) -> vf_status {
    deliver_handle(out, || {
        let result = required(expr, "expr")?.0.factor_over(over_of(over)?, &or_default(options))?;
        Ok(vf_splitting(result.into()))
    })
}

/// Like `vf_expr_factor_over`, for a rational function too: see `vf_splitting_exponent`. Under a tolerance,
/// zeros and poles that agree within it cancel. A goal other than `VF_GOAL_FACTOR` needs a tolerance, and a
/// GCD then has the leading coefficient 1. The caller frees `*out` with `vf_splitting_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_expr_split(
    expr: Option<&vf_expr>,
    goal: vf_goal,
    over: vf_over,
    options: Option<&vf_options>,
    out: Option<&mut MaybeUninit<*mut vf_splitting>>,
) -> vf_status {
    deliver_handle(out, || {
        let operands = std::slice::from_ref(&required(expr, "expr")?.0);
        let result =
            Expression::split(operands, goal_of(goal)?, over_of(over)?, &or_default(options))?;
        Ok(vf_splitting(result.into()))
    })
}

/// One factor's multiplicity, which is negative if it divides the denominator. Nothing to free.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_exponent(
    splitting: Option<&vf_splitting>,
    index: usize,
    out: Option<&mut MaybeUninit<i64>>,
) -> vf_status {
    guard(|| {
        let out = required(out, "out")?.write(0);
        *out = factor_at(splitting, index)?.exponent();
        Ok(())
    })
}

/// A proved bound on the norm of the input less the product, over the norm of the input. For a quotient or
/// a GCD it holds for each side. `VF_ERROR_ARGUMENT` unless there was a tolerance. Nothing to free.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_distance(
    splitting: Option<&vf_splitting>,
    out: Option<&mut MaybeUninit<f64>>,
) -> vf_status {
    guard(|| {
        let out = required(out, "out")?.write(0.0);
        let none = || Failure::new(VF_ERROR_ARGUMENT, "without a tolerance there is no distance");
        *out = inner(splitting)?.distance().ok_or_else(none)?;
        Ok(())
    })
}

/// Like `vf_poly_warnings`, for the text of an expression. Under a tolerance, one of them says what is not
/// proved. The caller frees `*out` with `vf_string_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_warnings(
    splitting: Option<&vf_splitting>,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> vf_status {
    deliver_string(out, || Ok(inner(splitting)?.warnings().join("\n")))
}

/// The number of factors; 0 for NULL. Nothing to free.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_len(splitting: Option<&vf_splitting>) -> usize {
    attempt(|| Ok(inner(splitting)?.factors().len())).unwrap_or(0)
}

/// The input's leading coefficient, such as "-3/4"; under a tolerance, that of the product, such as
/// "-0.75". The caller frees `*out` with `vf_string_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_unit(
    splitting: Option<&vf_splitting>,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> vf_status {
    deliver_string(out, || Ok(inner(splitting)?.format_unit(Syntax::Plain)?))
}

/// The same as a polynomial in no variables but radicals or the generator. The caller frees `*out` with `vf_poly_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_unit_poly(
    splitting: Option<&vf_splitting>,
    out: Option<&mut MaybeUninit<*mut vf_poly>>,
) -> vf_status {
    deliver_handle(out, || Ok(vf_poly(inner(splitting)?.unit_polynomial())))
}

/// The variable that stands for the imaginary unit, "I", or for the generator of a number field,
/// "a". If the input has that name, a number is appended. The caller frees `*out` with
/// `vf_string_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_generator(
    splitting: Option<&vf_splitting>,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> vf_status {
    deliver_string(out, || Ok(inner(splitting)?.generator().into()))
}

/// The factorization over Q that this refines; for an input with radicals, that of its least multiple
/// with rational coefficients. The caller frees `*out` with `vf_factors_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_rational(
    splitting: Option<&vf_splitting>,
    out: Option<&mut MaybeUninit<*mut vf_factors>>,
) -> vf_status {
    deliver_handle(out, || Ok(vf_factors(inner(splitting)?.rational().clone())))
}

/// One factor and its multiplicity, which is 0 after a failure. The factor has the input's
/// variables and the generator, and holds decimals as exact fractions. The caller frees `*out` with
/// `vf_poly_free`, before or after `splitting`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_get(
    splitting: Option<&vf_splitting>,
    index: usize,
    out: Option<&mut MaybeUninit<*mut vf_poly>>,
    multiplicity: Option<&mut MaybeUninit<u64>>,
) -> vf_status {
    deliver_power(out, multiplicity, || {
        let factor = factor_at(splitting, index)?;
        Ok((vf_poly(factor.polynomial.clone()), factor.multiplicity))
    })
}

/// Prints one factor, with decimal coefficients and `I`, or with polynomials in the generator. The
/// caller frees `*out` with `vf_string_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_get_string(
    splitting: Option<&vf_splitting>,
    index: usize,
    syntax: vf_syntax,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> vf_status {
    deliver_string(out, || Ok(factor_at(splitting, index)?.format(syntax_of(syntax)?)?))
}

/// The index in `vf_splitting_rational` of the factor that one factor divides. `VF_ERROR_ARGUMENT` under a
/// tolerance, where that has no factors. Nothing to free.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_divides(
    splitting: Option<&vf_splitting>,
    index: usize,
    out: Option<&mut MaybeUninit<usize>>,
) -> vf_status {
    guard(|| {
        let out = required(out, "out")?.write(0);
        if inner(splitting)?.distance().is_some() {
            return Err(Failure::new(
                VF_ERROR_ARGUMENT,
                "under a tolerance there are no rational factors",
            ));
        }
        *out = factor_at(splitting, index)?.divides;
        Ok(())
    })
}

/// The engine that found that rational factor. Nothing to free.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_found_by(
    splitting: Option<&vf_splitting>,
    index: usize,
    out: Option<&mut MaybeUninit<vf_engine>>,
) -> vf_status {
    guard(|| {
        let out = required(out, "out")?.write(0);
        *out = engine_code(factor_at(splitting, index)?.found_by);
        Ok(())
    })
}

/// The generator's monic minimal polynomial for one factor; its degree is the number of conjugates.
/// `VF_ERROR_ARGUMENT` unless the factors are `VF_OVER_ALGEBRAIC`. The caller frees `*out` with
/// `vf_poly_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_minimal_polynomial(
    splitting: Option<&vf_splitting>,
    index: usize,
    out: Option<&mut MaybeUninit<*mut vf_poly>>,
) -> vf_status {
    deliver_handle(out, || {
        let none = || Failure::new(VF_ERROR_ARGUMENT, "a decimal factor has no minimal polynomial");
        factor_at(splitting, index)?.minimal_polynomial.clone().map(vf_poly).ok_or_else(none)
    })
}

/// Prints the whole product. A factor over a number field stands for the product of its conjugates,
/// and is printed as a resultant. The caller frees `*out` with `vf_string_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_to_string(
    splitting: Option<&vf_splitting>,
    syntax: vf_syntax,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> vf_status {
    deliver_string(out, || Ok(inner(splitting)?.format(syntax_of(syntax)?)?))
}

/// The line that `varifact --json --over` prints, with the factors in `syntax`. The caller frees
/// `*out` with `vf_string_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_to_json(
    splitting: Option<&vf_splitting>,
    syntax: vf_syntax,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> vf_status {
    deliver_string(out, || Ok(inner(splitting)?.to_json(syntax_of(syntax)?)?))
}

/// Frees a splitting.
#[unsafe(no_mangle)]
pub extern "C" fn vf_splitting_free(splitting: Option<Box<vf_splitting>>) {
    drop(splitting);
}
