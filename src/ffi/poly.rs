//! Polynomials: text and arithmetic.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::guard::{Failure, Outcome, guard};
use super::options::{or_default, set_checked, vf_options};
use super::pointers::{deliver_handle, deliver_handles, deliver_string, required, text};
use super::status::{VF_ERROR_ARGUMENT, VF_ERROR_NOT_DIVISIBLE, vf_status};
use crate::{Polynomial, Syntax};

/// An expanded polynomial over Q in named variables. It never changes.
pub struct vf_poly(pub Polynomial);

/// The language in which a result is printed.
pub type vf_syntax = i32;

/// Integers, names and `+ - * / ^`.
pub const VF_SYNTAX_PLAIN: vf_syntax = 0;
/// Maple.
pub const VF_SYNTAX_MAPLE: vf_syntax = 1;
/// The Wolfram Language.
pub const VF_SYNTAX_WOLFRAM: vf_syntax = 2;
/// Python, as SymPy reads it.
pub const VF_SYNTAX_PYTHON: vf_syntax = 3;
/// LaTeX.
pub const VF_SYNTAX_LATEX: vf_syntax = 4;

pub fn syntax_of(syntax: vf_syntax) -> Outcome<Syntax> {
    match syntax {
        VF_SYNTAX_PLAIN => Ok(Syntax::Plain),
        VF_SYNTAX_MAPLE => Ok(Syntax::Maple),
        VF_SYNTAX_WOLFRAM => Ok(Syntax::Wolfram),
        VF_SYNTAX_PYTHON => Ok(Syntax::Python),
        VF_SYNTAX_LATEX => Ok(Syntax::Latex),
        _ => Err(Failure::new(VF_ERROR_ARGUMENT, format!("{syntax} is not a vf_syntax"))),
    }
}

/// Reads and expands a polynomial. Borrows `utf8`. The caller frees `*out` with `vf_poly_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_poly_parse(
    utf8: *const c_char,
    out: Option<&mut MaybeUninit<*mut vf_poly>>,
) -> vf_status {
    // SAFETY: the header asks the same of both functions.
    unsafe { vf_poly_parse_with(utf8, None, out) }
}

/// `vf_poly_parse` under the limits of `options`. The caller frees `*out` with `vf_poly_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_poly_parse_with(
    utf8: *const c_char,
    options: Option<&vf_options>,
    out: Option<&mut MaybeUninit<*mut vf_poly>>,
) -> vf_status {
    deliver_handle(out, || {
        // SAFETY: the header asks for a terminated string.
        let source = unsafe { text(utf8, "utf8") }?;
        Ok(vf_poly(Polynomial::parse(source, &or_default(options))?))
    })
}

/// Where the text of `poly` was probably meant otherwise than it was read, as the `xy` of
/// "x^2 + 2xy + y^2": one line for each warning, or "". The caller frees `*out` with
/// `vf_string_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_poly_warnings(
    poly: Option<&vf_poly>,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> vf_status {
    deliver_string(out, || Ok(required(poly, "poly")?.0.warnings().join("\n")))
}

/// Prints a polynomial. The caller frees `*out` with `vf_string_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_poly_to_string(
    poly: Option<&vf_poly>,
    syntax: vf_syntax,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> vf_status {
    deliver_string(out, || Ok(required(poly, "poly")?.0.format(syntax_of(syntax)?)?))
}

/// Frees a polynomial.
#[unsafe(no_mangle)]
pub extern "C" fn vf_poly_free(poly: Option<Box<vf_poly>>) {
    drop(poly);
}

/// Whether `a` and `b` have the same value; variables that no term uses make no difference.
/// Nothing to free.
#[unsafe(no_mangle)]
pub extern "C" fn vf_poly_equal(
    a: Option<&vf_poly>,
    b: Option<&vf_poly>,
    out: Option<&mut MaybeUninit<bool>>,
) -> vf_status {
    guard(|| {
        let out = required(out, "out")?.write(false);
        *out = required(a, "a")?.0 == required(b, "b")?.0;
        Ok(())
    })
}

/// The product, in the variables of both. The caller frees `*out` with `vf_poly_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_poly_mul(
    a: Option<&vf_poly>,
    b: Option<&vf_poly>,
    options: Option<&vf_options>,
    out: Option<&mut MaybeUninit<*mut vf_poly>>,
) -> vf_status {
    deliver_handle(out, || {
        Ok(vf_poly(required(a, "a")?.0.mul(&required(b, "b")?.0, &or_default(options))?))
    })
}

/// The quotient `a / b` over Q, in the variables of both; `VF_ERROR_NOT_DIVISIBLE` if it is no
/// polynomial. The caller frees `*out` with `vf_poly_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_poly_div_exact(
    a: Option<&vf_poly>,
    b: Option<&vf_poly>,
    options: Option<&vf_options>,
    out: Option<&mut MaybeUninit<*mut vf_poly>>,
) -> vf_status {
    deliver_handle(out, || {
        let quotient = required(a, "a")?.0.div_exact(&required(b, "b")?.0, &or_default(options))?;
        let inexact = || Failure::new(VF_ERROR_NOT_DIVISIBLE, "the division leaves a remainder");
        quotient.map(vf_poly).ok_or_else(inexact)
    })
}

/// The greatest common divisor, in the variables of both. Its leading coefficient is positive, and
/// `a` and `b` divided by it have integer coefficients with no common divisor. That of two zeros is
/// zero. The caller frees `*out` with `vf_poly_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_poly_gcd(
    a: Option<&vf_poly>,
    b: Option<&vf_poly>,
    options: Option<&vf_options>,
    out: Option<&mut MaybeUninit<*mut vf_poly>>,
) -> vf_status {
    deliver_handle(out, || {
        Ok(vf_poly(required(a, "a")?.0.gcd(&required(b, "b")?.0, &or_default(options))?))
    })
}

/// The GCD as `vf_poly_gcd` gives it, and `a` and `b` divided by it. Two zeros give three. The three
/// out-pointers must differ. The caller frees each result with `vf_poly_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_poly_cofactors(
    a: Option<&vf_poly>,
    b: Option<&vf_poly>,
    options: Option<&vf_options>,
    gcd: Option<&mut MaybeUninit<*mut vf_poly>>,
    a_cofactor: Option<&mut MaybeUninit<*mut vf_poly>>,
    b_cofactor: Option<&mut MaybeUninit<*mut vf_poly>>,
) -> vf_status {
    deliver_handles([gcd, a_cofactor, b_cofactor], ["gcd", "a_cofactor", "b_cofactor"], || {
        let (a, b) = (required(a, "a")?, required(b, "b")?);
        Ok(a.0.cofactors(&b.0, &or_default(options))?.map(vf_poly))
    })
}

/// Hints that some factors use only the monomials of `pattern`, whose coefficients are ignored.
/// A wrong hint costs only time. Borrows both: `pattern` may be freed at once.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_add_pattern(
    options: Option<&mut vf_options>,
    pattern: Option<&vf_poly>,
) -> vf_status {
    set_checked(options, required(pattern, "pattern"), |options, pattern| {
        options.patterns.push(pattern.0.clone());
    })
}
