//! Factoring within a tolerance: the product with the most factors that is found near an input.
//! `docs/method/inexact.md` explains the method.
//!
//! This is the paper's sampling and fitting without the two steps that need exact coefficients. The
//! roots are grouped numerically, and the factors are refined by least squares instead of rounded.
//! Floating point proposes the product; its distance is computed exactly from the digits that are
//! printed. That no better product exists is not proved.
//!
//! | Folder | Holds |
//! |---|---|
//! | [`fit`] | Polynomials in floats, and the Gauss–Newton method on a product |
//! | [`univariate`] | Multiple and common roots in one variable |
//! | [`variety`] | Proposals in several variables, from points of the variety |
//! | [`search`] | Which proposals are taken, under which norm |
//! | [`answer`] | Decimals or fractions, and the exact distance |

mod answer;
mod fit;
mod problem;
mod search;
mod univariate;
mod variety;

use std::f64::consts::LOG2_10;

use crate::arith::float::{HARDWARE_BITS, available_bits};
use crate::context::error::{Error, ErrorKind, Result};
use crate::context::{Context, Phase};
use answer::Finish;
use search::{BalancedInput, ProductSearch};

pub use answer::{NearFactor, NearProduct, RoundedPoly};
pub use problem::{InexactGoal, InexactProblem};

/// The arithmetic has so many bits beyond the digits that are printed, and the factors converge to a
/// quarter of them.
const GUARD_BITS: u32 = 80;
/// How often the precision is doubled if the rounded product is too far.
const DOUBLINGS: u32 = 2;

pub fn nearest_product(problem: &InexactProblem, ctx: &Context) -> Result<NearProduct> {
    let printed_bits = (f64::from(problem.first_digits()) * LOG2_10) as u32;
    let degree = problem.sides.iter().map(|side| side.numerator.total_degree()).max().unwrap_or(0);
    // A product of many roots loses a few bits to cancellation.
    let least =
        (printed_bits + GUARD_BITS + 2 * degree.min(1 << 16).isqrt() as u32).max(HARDWARE_BITS + 1);
    for doublings in 0..=DOUBLINGS + 1 {
        let target =
            BalancedInput::new(problem, available_bits(least << doublings.min(DOUBLINGS)), ctx)?;
        let step_log = -f64::from((printed_bits + GUARD_BITS / 4) << doublings.min(DOUBLINGS));
        let search = ProductSearch { problem, target: &target, step_log, ctx };
        let finish = Finish { search: &search };
        // The input itself is the last resort.
        let product = match doublings <= DOUBLINGS {
            true => finish.grouped(ctx.during(Phase::Interpolating, || search.best())?)?,
            false => Some(search.whole()?.product),
        };
        if let Some(product) = product
            && let Some(answer) = ctx.during(Phase::Proving, || finish.rounded(&product))?
        {
            return Ok(answer);
        }
    }
    Err(Error::new(ErrorKind::Internal, "the input is not near itself"))
}
