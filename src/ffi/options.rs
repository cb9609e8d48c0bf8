//! Options and cancel tokens.

use std::borrow::Cow;
use std::ffi::{c_char, c_void};
use std::sync::Arc;
use std::time::Duration;

use super::guard::{Failure, Outcome, guard};
use super::pointers::{Callback, ProgressFunction, required, text};
use crate::Over;
use crate::arith::integer::continued_fraction::check_bound;
use crate::context::{float_state, unlimited};
use crate::text::parse_integer;
use std::cell::Cell;

use super::status::{VF_ERROR_ARGUMENT, vf_status};
use crate::api::{Expression, Options};
use crate::context::{CancelToken, Phase, Progress, ProgressCallback};
use crate::factor::method::Method;
use crate::text::Notation;

/// The settings of a call. Limits apply to each call separately.
pub struct vf_options(Options);

/// A flag that stops the calls whose options hold it.
pub struct vf_cancel(CancelToken);

/// How multivariate factors are looked for. The result does not depend on it.
pub type vf_method = i32;

/// Whichever engine is expected to be faster, piece by piece.
pub const VF_METHOD_AUTO: vf_method = 0;
/// Only from numerical points on the variety; `VF_ERROR_OUT_OF_REACH` where that fails.
pub const VF_METHOD_INTERPOLATION: vf_method = 1;
/// Without floating-point sampling of the variety.
pub const VF_METHOD_SYMBOLIC: vf_method = 2;

/// How the letters and digits of a text are read.
pub type vf_notation = i32;

/// `xy` and `x2` are names. A text with a LaTeX command, `^{` or `_{` is read as LaTeX.
pub const VF_NOTATION_AUTO: vf_notation = 0;
/// Each letter starts a variable: `2xy` is `2*x*y`.
pub const VF_NOTATION_LETTERS: vf_notation = 1;
/// Singular's short form: `3x2y` is `3*x^2*y`.
pub const VF_NOTATION_SINGULAR: vf_notation = 2;
/// LaTeX, in which each letter is a variable.
pub const VF_NOTATION_LATEX: vf_notation = 3;

/// What a running call is busy with: a `VF_PHASE_` value, to which later releases may add.
pub type vf_phase = i32;

/// Reading and expanding text.
pub const VF_PHASE_PARSING: vf_phase = 0;
/// Products, divisions, contents, GCDs and square-free parts.
pub const VF_PHASE_ARITHMETIC: vf_phase = 1;
/// Factoring in one variable.
pub const VF_PHASE_UNIVARIATE: vf_phase = 2;
/// Sampling the variety and fitting factors.
pub const VF_PHASE_INTERPOLATING: vf_phase = 3;
/// Lifting factors from an image in fewer variables.
pub const VF_PHASE_LIFTING: vf_phase = 4;
/// Proving the result.
pub const VF_PHASE_PROVING: vf_phase = 5;
/// Splitting a rational factor over R, C or a number field.
pub const VF_PHASE_SPLITTING: vf_phase = 6;

/// Returns 0 to go on, and anything else to cancel the call. It must return: no `longjmp` and no
/// exception may leave it. It must not change or free a handle that the call was given.
pub type vf_progress_callback = Option<
    unsafe extern "C" fn(user_data: *mut c_void, phase: vf_phase, elapsed_seconds: f64) -> i32,
>;

pub fn or_default(options: Option<&vf_options>) -> Cow<'_, Options> {
    options.map_or_else(Cow::default, |options| Cow::Borrowed(&options.0))
}

fn set(options: Option<&mut vf_options>, change: impl FnOnce(&mut Options)) -> vf_status {
    guard(|| required(options, "options").map(|options| change(&mut options.0)))
}

pub fn set_checked<T>(
    options: Option<&mut vf_options>,
    value: Outcome<T>,
    change: impl FnOnce(&mut Options, T),
) -> vf_status {
    match value {
        Ok(value) => set(options, |options| change(options, value)),
        Err(failure) => guard(|| Err(failure)),
    }
}

/// The default options: `VF_METHOD_AUTO`, one thread, no limits. Never NULL. The caller frees them
/// with `vf_options_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_new() -> Box<vf_options> {
    Box::new(vf_options(Options::new()))
}

/// Frees options.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_free(options: Option<Box<vf_options>>) {
    drop(options);
}

/// Chooses the method. Borrows `options`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_set_method(
    options: Option<&mut vf_options>,
    method: vf_method,
) -> vf_status {
    let method = match method {
        VF_METHOD_AUTO => Ok(Method::Auto),
        VF_METHOD_INTERPOLATION => Ok(Method::Interpolation),
        VF_METHOD_SYMBOLIC => Ok(Method::Symbolic),
        _ => Err(Failure::new(VF_ERROR_ARGUMENT, format!("{method} is not a vf_method"))),
    };
    set_checked(options, method, |options, method| options.method = method)
}

/// Chooses how text is read, as `--input` does. Borrows `options`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_set_notation(
    options: Option<&mut vf_options>,
    notation: vf_notation,
) -> vf_status {
    let notation = match notation {
        VF_NOTATION_AUTO => Ok(Notation::Auto),
        VF_NOTATION_LETTERS => Ok(Notation::Letters),
        VF_NOTATION_SINGULAR => Ok(Notation::Singular),
        VF_NOTATION_LATEX => Ok(Notation::Latex),
        _ => Err(Failure::new(VF_ERROR_ARGUMENT, format!("{notation} is not a vf_notation"))),
    };
    set_checked(options, notation, |options, notation| options.notation = notation)
}

/// Works modulo this prime, given in decimal digits; "0" means over Q, as by default. The first call
/// that uses the options fails with `VF_ERROR_ARGUMENT` if it is no prime. Borrows both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_options_set_modulus(
    options: Option<&mut vf_options>,
    decimal_prime: *const c_char,
) -> vf_status {
    guard(|| {
        // SAFETY: the header asks for a terminated string.
        let digits = unsafe { text(decimal_prime, "decimal_prime") }?;
        let options = &mut required(options, "options")?.0;
        *options = options.clone().modulus(unlimited(|ctx| parse_integer(digits, ctx))?);
        Ok(())
    })
}

/// Extends the ground field by a root of a minimal polynomial in one new variable, such as
/// "a^2 + a + 1", which may use the earlier ones; or, without a modulus, by "I" or by the radicals
/// in a number such as "sqrt(2)". The first call that uses the options fails with
/// `VF_ERROR_ARGUMENT` if the polynomial is reducible. Borrows both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_options_add_extension(
    options: Option<&mut vf_options>,
    utf8: *const c_char,
) -> vf_status {
    guard(|| {
        // SAFETY: the header asks for a terminated string.
        let extension = unsafe { text(utf8, "utf8") }?.parse::<Expression>()?;
        let options = &mut required(options, "options")?.0;
        *options = options.clone().extension(&extension);
        Ok(())
    })
}

/// Insists on an exact proof of the product for an input that is not expanded, whatever that costs.
/// Borrows `options`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_set_prove(options: Option<&mut vf_options>, prove: bool) -> vf_status {
    set(options, |options| options.must_prove = prove)
}

/// Makes this variable or atom the first one in results, as `--main` does; NULL removes it. Each
/// factor then leads positively in that order, or with 1 where factors are monic, and is printed by
/// powers of the variable. The variables and terms of a `vf_poly` keep their order. A name that does
/// not occur changes nothing, and one that is invalid gives `VF_ERROR_ARGUMENT`. Borrows both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_options_set_main_variable(
    options: Option<&mut vf_options>,
    name: *const c_char,
) -> vf_status {
    guard(|| {
        let mut chosen = Options::new();
        if !name.is_null() {
            // SAFETY: the header asks for a terminated string.
            chosen = chosen.main_variable(unsafe { text(name, "name") }?);
        }
        required(options, "options")?.0.main = unlimited(|ctx| chosen.checked_main(ctx).cloned())?;
        Ok(())
    })
}

/// Declares the coefficients inexact; 0, the default, makes them exact again. Results over R or C are then
/// those of a product whose relative distance from the input is proved to be at most `tolerance`, and calls
/// that give exact results fail. `VF_ERROR_ARGUMENT` unless it is 0, or from 1e-300 to below 1. Borrows
/// `options`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_set_tolerance(
    options: Option<&mut vf_options>,
    tolerance: f64,
) -> vf_status {
    guard(|| {
        // Comparing the bits takes no subnormal number for zero, whatever the host's floating-point state.
        required(options, "options")?.0.tolerance =
            if tolerance.to_bits() << 1 == 0 { None } else { checked_tolerance(tolerance)? };
        Ok(())
    })
}

/// The same from a decimal such as "1e-8", for a host that cannot pass a double. Borrows both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_options_set_tolerance_text(
    options: Option<&mut vf_options>,
    decimal: *const c_char,
) -> vf_status {
    guard(|| {
        // SAFETY: the header asks for a terminated string.
        let given = unsafe { text(decimal, "decimal") }?.trim().parse();
        // Only `vf_options_set_tolerance` takes 0, since a decimal may have underflowed to it.
        required(options, "options")?.0.tolerance = checked_tolerance(given.unwrap_or(f64::NAN))?;
        Ok(())
    })
}

fn checked_tolerance(tolerance: f64) -> crate::Result<Option<f64>> {
    Options::new().tolerance(tolerance).checked_tolerance(Over::Real)
}

/// Under a tolerance, asks for exact factors whose coefficients have at most this denominator, a positive
/// decimal integer; NULL removes the bound. If no such product is found, the result has decimals and a
/// warning. Borrows both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_options_set_max_denominator(
    options: Option<&mut vf_options>,
    decimal: *const c_char,
) -> vf_status {
    guard(|| {
        let mut bound = None;
        if !decimal.is_null() {
            // SAFETY: the header asks for a terminated string.
            let digits = unsafe { text(decimal, "decimal") }?;
            check_bound(bound.insert(unlimited(|ctx| parse_integer(digits, ctx))?))?;
        }
        required(options, "options")?.0.max_denominator = bound;
        Ok(())
    })
}

/// Allows up to this many threads; 0 means all cores. Borrows `options`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_set_threads(
    options: Option<&mut vf_options>,
    threads: u32,
) -> vf_status {
    set(options, |options| options.settings.threads = threads as usize)
}

/// Seeds the random choices. They change the running time, never the result. Borrows `options`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_set_seed(options: Option<&mut vf_options>, seed: u64) -> vf_status {
    set(options, |options| options.settings.seed = seed)
}

/// Stops each call after this much wall-clock time; 0 and infinity mean no limit. Borrows
/// `options`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_set_time_limit(
    options: Option<&mut vf_options>,
    seconds: f64,
) -> vf_status {
    let limit = float_state::of_library(|| {
        let refusal = || Failure::new(VF_ERROR_ARGUMENT, format!("{seconds} is not a time limit"));
        let limit = Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0);
        (seconds >= 0.0).then_some(limit).ok_or_else(refusal)
    });
    set_checked(options, limit, |options, limit| options.settings.time_limit = limit)
}

/// `vf_options_set_time_limit` in milliseconds, for a host that cannot pass a `double`. Borrows
/// `options`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_set_time_limit_ms(
    options: Option<&mut vf_options>,
    milliseconds: u64,
) -> vf_status {
    let limit = (milliseconds > 0).then(|| Duration::from_millis(milliseconds));
    set(options, |options| options.settings.time_limit = limit)
}

/// Stops each call before its polynomials and tables take more than this many bytes; 0 means no
/// limit. Borrows `options`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_set_memory_limit(
    options: Option<&mut vf_options>,
    bytes: u64,
) -> vf_status {
    set(options, |options| {
        options.settings.memory_limit = bytes.try_into().ok().filter(|&bytes| bytes > 0)
    })
}

/// Lets `cancel` stop the calls; NULL removes it. Borrows both: the options share the flag, so the
/// two may be freed in either order.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_set_cancel(
    options: Option<&mut vf_options>,
    cancel: Option<&vf_cancel>,
) -> vf_status {
    set(options, |options| options.settings.cancel = cancel.map(|cancel| cancel.0.clone()))
}

/// Has `callback` called on the calling thread, at the start of each call, whenever the phase
/// changes, and about every 20 ms; NULL removes it. Borrows `options`. `user_data` stays the
/// caller's, and must be valid whenever the options are used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_options_set_progress(
    options: Option<&mut vf_options>,
    callback: vf_progress_callback,
    user_data: *mut c_void,
) -> vf_status {
    // SAFETY: the header asks that both are valid whenever the options are used.
    let callback = callback.map(|function| unsafe { Callback::new(function, user_data) });
    set(options, |options| options.settings.progress = callback.map(reporter))
}

thread_local! {
static SHARE: Cell<Option<f64>> = const { Cell::new(None) };
}

/// Inside a progress callback: the share of the current step that is done, from 0 to 1. It is -1
/// where that is not known, and outside a callback. Nothing to free.
#[unsafe(no_mangle)]
pub extern "C" fn vf_progress_share() -> f64 {
    SHARE.get().unwrap_or(-1.0)
}

fn reporter(callback: Callback<ProgressFunction>) -> ProgressCallback {
    Arc::new(move |Progress { phase, elapsed, share }| {
        let phase = match phase {
            Phase::Parsing => VF_PHASE_PARSING,
            Phase::Arithmetic => VF_PHASE_ARITHMETIC,
            Phase::Univariate => VF_PHASE_UNIVARIATE,
            Phase::Interpolating => VF_PHASE_INTERPOLATING,
            Phase::Lifting => VF_PHASE_LIFTING,
            Phase::Proving => VF_PHASE_PROVING,
            Phase::Splitting => VF_PHASE_SPLITTING,
        };
        let outer = SHARE.replace(share);
        let flow = callback.call(phase, float_state::of_library(|| elapsed.as_secs_f64()));
        SHARE.set(outer);
        flow
    })
}

/// Hints that the factors have at most this total degree; 0 removes the hint. A wrong hint costs
/// only time. Borrows `options`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_set_degree_bound(
    options: Option<&mut vf_options>,
    degree: u32,
) -> vf_status {
    set(options, |options| options.degree_bound = (degree > 0).then_some(degree))
}

/// The significant digits of decimal coefficients, at least 1; 15 by default. Borrows `options`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_set_digits(
    options: Option<&mut vf_options>,
    digits: u32,
) -> vf_status {
    let digits = Options::new().digits(digits).checked_digits().map_err(Failure::from);
    set_checked(options, digits, |options, digits| options.digits = digits)
}

/// Keeps to the portable kernels even where the processor has AVX2 and FMA. Borrows `options`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_options_set_portable(
    options: Option<&mut vf_options>,
    portable: bool,
) -> vf_status {
    set(options, |options| options.settings.portable = portable)
}

/// A flag that is not raised. Never NULL. The caller frees it with `vf_cancel_free`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_cancel_new() -> Box<vf_cancel> {
    Box::new(vf_cancel(CancelToken::new()))
}

/// Frees a flag.
#[unsafe(no_mangle)]
pub extern "C" fn vf_cancel_free(cancel: Option<Box<vf_cancel>>) {
    drop(cancel);
}

/// Raises the flag: running and later calls end with `VF_ERROR_CANCELLED`. One atomic store, so
/// safe from any thread and from a signal handler. Borrows `cancel`; NULL does nothing.
#[unsafe(no_mangle)]
pub extern "C" fn vf_cancel_request(cancel: Option<&vf_cancel>) {
    if let Some(cancel) = cancel {
        cancel.0.cancel();
    }
}

/// Lowers the flag, from any thread. Borrows `cancel`; NULL does nothing.
#[unsafe(no_mangle)]
pub extern "C" fn vf_cancel_reset(cancel: Option<&vf_cancel>) {
    if let Some(cancel) = cancel {
        cancel.0.reset();
    }
}
