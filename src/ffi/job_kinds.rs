//! Jobs other than factoring a polynomial over Q.

use std::ffi::c_char;

use super::answer::Answer;
use super::approximate::{fit, recover};
use super::expr::{goal_of, vf_goal};
use super::guard::attempt;
use super::job::{TextKind, copy_of, lend, other_kind, vf_job};
use super::options::vf_options;
use super::pointers::{optional_text, required, text};
use super::poly::{VF_SYNTAX_PLAIN, vf_syntax};
use super::splitting::{over_of, vf_over, vf_splitting};
use crate::{Expression, Phase, Polynomial};

/// Like `vf_job_start`, for `vf_expr_parse` and `vf_expr_factor`. In `vf_job_result` a multiplicity
/// may be negative, and several entries come as a list of such results. The caller frees the job
/// with `vf_job_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_job_start_expr(
    utf8: *const c_char,
    goal: vf_goal,
    options: Option<&vf_options>,
) -> Box<vf_job> {
    // SAFETY: the header asks for a terminated string.
    let input = || Ok((copy_of(unsafe { text(utf8, "utf8") }?)?, goal_of(goal)?));
    vf_job::start(input(), options, |(source, goal), options| {
        options.call(Phase::Parsing, |ctx| {
            let expression = Expression::parse_in(&source, options, ctx)?;
            Ok(Answer::Factored(expression.solve_in(goal, options, ctx)?.into()))
        })
    })
}

/// Like `vf_job_result`, with the text of `vf_factored_to_string`, for a job from
/// `vf_job_start_expr`. Borrowed until the job is freed.
#[unsafe(no_mangle)]
pub extern "C" fn vf_job_statement(job: Option<&vf_job>, syntax: vf_syntax) -> *const c_char {
    lend(job, TextKind::Statement, syntax)
}

/// The same with the text of `vf_factored_warnings`. Borrowed until the job is freed.
#[unsafe(no_mangle)]
pub extern "C" fn vf_job_warnings(job: Option<&vf_job>) -> *const c_char {
    lend(job, TextKind::Warnings, VF_SYNTAX_PLAIN)
}

/// 1 if a job has succeeded and its result is proved, as `vf_factored_proved` means it. Otherwise 0:
/// under a tolerance, for NULL, and for a job that has failed or is running, with the cause in `vf_last_error`.
/// Borrows `job`.
#[unsafe(no_mangle)]
pub extern "C" fn vf_job_proved(job: Option<&vf_job>) -> i32 {
    let is_proved = |answer| match answer {
        Answer::Factored(result) => result.entries().iter().all(|entry| entry.proved),
        Answer::Splitting(result) => result.distance().is_none(),
        Answer::Factors(_) | Answer::Polynomial(_) => true,
    };
    attempt(|| required(job, "job")?.finished()).is_ok_and(is_proved).into()
}

/// Like `vf_job_start`, for `vf_expr_factor_over`. `vf_job_result` gives
/// `[unit, [[factor, multiplicity, k], ...], [rational factor, ...]]`, where the factor divides the
/// k-th rational one, counted from 1. With `VF_OVER_ALGEBRAIC`, the minimal polynomial follows k,
/// and its variable is the generator. The caller frees the job with `vf_job_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_job_start_over(
    utf8: *const c_char,
    over: vf_over,
    options: Option<&vf_options>,
) -> Box<vf_job> {
    // SAFETY: the header asks for a terminated string.
    let input = || Ok((copy_of(unsafe { text(utf8, "utf8") }?)?, over_of(over)?));
    vf_job::start(input(), options, |(source, over), options| {
        options.call(Phase::Parsing, |ctx| {
            let expression = Expression::parse_in(&source, options, ctx)?;
            Ok(Answer::Splitting(expression.factor_over_in(over, options, ctx)?.into()))
        })
    })
}

/// Like `vf_job_start_over`, for `vf_expr_split`. A pole's multiplicity is negative. Under a tolerance,
/// `vf_job_result` gives `[unit, [[factor, multiplicity], ...], distance]`. `vf_job_statement` and
/// `vf_job_warnings` work too. The caller frees the job with `vf_job_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_job_start_split(
    utf8: *const c_char,
    goal: vf_goal,
    over: vf_over,
    options: Option<&vf_options>,
) -> Box<vf_job> {
    // SAFETY: the header asks for a terminated string.
    let input = || Ok((copy_of(unsafe { text(utf8, "utf8") }?)?, goal_of(goal)?, over_of(over)?));
    vf_job::start(input(), options, |(source, goal, over), options| {
        options.call(Phase::Parsing, |ctx| {
            let operands = [Expression::parse_in(&source, options, ctx)?];
            Ok(Answer::Splitting(
                Expression::split_in(&operands, goal, over, true, options, ctx)?.into(),
            ))
        })
    })
}

/// Like `vf_job_start`, for `vf_recover_rational`. `vf_job_result` gives the fraction. The caller
/// frees the job with `vf_job_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_job_start_recover(
    decimal: *const c_char,
    max_denominator: *const c_char,
    options: Option<&vf_options>,
) -> Box<vf_job> {
    let input = || {
        // SAFETY: the header asks for terminated strings.
        let (decimal, bound) =
            unsafe { (text(decimal, "decimal")?, text(max_denominator, "max_denominator")?) };
        Ok([copy_of(decimal)?, copy_of(bound)?])
    };
    vf_job::start(input(), options, |[decimal, bound], options| {
        Ok(Answer::Polynomial(Polynomial::constant(&recover(&decimal, &bound, options)?)))
    })
}

/// Like `vf_job_start`, for `vf_poly_through_points` with the pattern as text. `vf_job_result` gives
/// the polynomial, with decimals as exact fractions. The caller frees the job with `vf_job_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_job_start_points(
    pattern: *const c_char,
    points: *const c_char,
    max_denominator: *const c_char,
    options: Option<&vf_options>,
) -> Box<vf_job> {
    let input = || {
        // SAFETY: the header asks for terminated strings.
        let (pattern, points, bound) = unsafe {
            let bound = optional_text(max_denominator, "max_denominator")?;
            (text(pattern, "pattern")?, text(points, "points")?, bound)
        };
        Ok([copy_of(pattern)?, copy_of(points)?, copy_of(bound)?])
    };
    vf_job::start(input(), options, |[pattern, points, bound], options| {
        fit(&Polynomial::parse(&pattern, options)?, &points, &bound, options)
            .map(Answer::Polynomial)
    })
}

/// Like `vf_job_factors`, for a job from `vf_job_start_over` or `vf_job_start_split`. The caller frees the result with
/// `vf_splitting_free`, before or after the job.
#[unsafe(no_mangle)]
pub extern "C" fn vf_job_splitting(job: Option<&vf_job>) -> Option<Box<vf_splitting>> {
    let take = || match required(job, "job")?.finished()? {
        Answer::Splitting(result) => Ok(Box::new(vf_splitting(result))),
        _ => Err(other_kind()),
    };
    attempt(take).ok()
}
