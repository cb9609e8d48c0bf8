//! Factoring by interpolation through points of the variety, after Zhang, Feng and Tang.
//! `docs/method/algorithm.md` explains the method and where it departs from the paper.
//!
//! The input is factored exactly on one line. That groups the roots there by factor; each group is
//! followed numerically to nearby lines, and a polynomial is fitted through those points. The fit
//! only proposes: a factor is irreducible because its image is, and the product is checked exactly.

mod cost;
mod simplex_grid;

mod ansatz;
mod base_line;
pub mod inexact;
mod known_support;
mod newton_tracking;
mod restriction;
mod sampling;
mod start_points;
#[cfg(test)]
mod tests;
pub mod through_points;

use num_bigint::BigInt;

use crate::arith::{PowerOf, integer_poly};
use crate::context::error::Result;
use crate::context::{Context, Phase};
use crate::engines::univariate;
use crate::poly::Poly;
use crate::poly::line::Line;
use crate::poly::proof::{is_product, quotient_from_top};
use ansatz::Job;
use known_support::Pattern;
use sampling::SamplingRound;

pub use base_line::Outline;
pub use cost::expected_work;
pub use start_points::RootGroup;

/// After this many lines without a new factor, the patterns are taken to be wrong.
const HINT_PATIENCE: u32 = 3;

/// How much of an input to attempt, and how hard to try.
pub struct EffortPolicy<'a> {
    /// Decides a round, given the groups that are still open.
    pub reach: &'a dyn Fn(&[RootGroup]) -> Reach,
    /// Hints at the monomials of the factors.
    pub patterns: &'a [Poly],
    /// How many lines may bring no new factor.
    pub patience: u32,
}

#[derive(Clone, Copy)]
pub struct Reach {
    /// The highest degree to fit on a full grid.
    pub grid_degree: usize,
    /// The most that the round may be expected to cost, once its precision is known.
    pub most_work: f64,
}

/// The input as a product of fitted factors, which are proved irreducible, and perhaps a cofactor.
pub struct Peeled {
    pub factors: Vec<PowerOf<Poly>>,
    pub cofactor: Option<Poly>,
    /// Whether the cofactor's image shows that it is irreducible.
    pub is_complete: bool,
}

/// Splits off the factors that `policy` allows, if there are any. `poly` is primitive, has a
/// positive leading coefficient and uses two or more variables.
pub fn factor(
    poly: &Poly,
    outline: &Outline,
    policy: &EffortPolicy<'_>,
    ctx: &Context,
) -> Result<Option<Peeled>> {
    let mut search = Search { poly, outline, policy, candidates: Vec::new(), ctx };
    // Only a new record counts as progress, so that the loop ends even if candidates are dropped.
    let (mut failures, mut most_found) = (0, 0);
    while failures <= policy.patience {
        let line = outline.random_line(failures == 0 && most_found == 0, failures, ctx);
        match search.on_line(&line, failures)? {
            Step::Done(peeled) => return Ok(peeled),
            Step::Again if search.candidates.len() > most_found => {
                most_found = search.candidates.len()
            }
            Step::Again => failures += 1,
        }
    }
    search.prove(false)
}

struct Search<'a> {
    poly: &'a Poly,
    outline: &'a Outline,
    policy: &'a EffortPolicy<'a>,
    /// Irreducible and distinct, but not yet known to divide the input.
    candidates: Vec<PowerOf<Poly>>,
    ctx: &'a Context,
}

enum Step {
    Done(Option<Peeled>),
    Again,
}

impl Search<'_> {
    fn on_line(&mut self, line: &Line, failures: u32) -> Result<Step> {
        let Self { poly, outline, policy, ctx, .. } = *self;
        let image = crate::poly::line::image(poly, outline.total_degree, line, ctx)?;
        let Some(groups) = self.open_groups(&image, line)? else { return Ok(Step::Again) };
        let Reach { grid_degree, most_work } = (policy.reach)(&groups);
        let jobs = self.jobs(&groups, grid_degree, line, failures);
        let round = SamplingRound {
            poly,
            outline,
            line,
            image: &image,
            jobs: &jobs,
            failures,
            most_work,
            ctx,
        };
        let fitted = if jobs.is_empty() { None } else { round.candidates()? };

        let mut open: Vec<&RootGroup> = groups.iter().collect();
        let mut missed = false;
        for (job, candidate) in jobs.iter().zip(fitted.into_iter().flatten()) {
            missed |= candidate.is_none();
            if let Some(factor) = candidate {
                self.candidates.push(PowerOf::new(factor, job.group.multiplicity));
                open.retain(|&group| !std::ptr::eq(group, job.group));
            }
        }
        if missed {
            return Ok(Step::Again);
        }
        let rest_is_irreducible = matches!(open[..], [RootGroup { multiplicity: 1, .. }]);
        let peeled = self.prove(rest_is_irreducible)?;
        Ok(if peeled.is_some() || self.candidates.is_empty() {
            Step::Done(peeled)
        } else {
            Step::Again
        })
    }

    /// The factors of `image` that no candidate accounts for, or `None` if the line is plainly
    /// unlucky. Candidates that do not divide the image are dropped.
    fn open_groups(&mut self, image: &[BigInt], line: &Line) -> Result<Option<Vec<RootGroup>>> {
        let ctx = self.ctx;
        if image[image.len() - 1].bits() == 0 {
            return Ok(None);
        }
        let (mut rest, mut taken) = (image.to_vec(), Vec::new());
        for PowerOf { base: factor, exponent: multiplicity } in std::mem::take(&mut self.candidates)
        {
            let factor_image = crate::poly::line::image(&factor, factor.total_degree(), line, ctx)?;
            if let Some(quotient) = divide_out(&rest, &factor_image, multiplicity, ctx)? {
                rest = quotient;
                taken.push(factor_image);
                self.candidates.push(PowerOf::new(factor, multiplicity));
            }
        }
        let factors = univariate::factor(&rest, ctx)?;
        for (divided, group) in
            taken.iter().flat_map(|divided| factors.iter().map(move |group| (divided, &group.base)))
        {
            if integer_poly::div_exact(divided, group, ctx)?.is_some() {
                return Ok(None);
            }
        }
        Ok(Some(
            factors
                .into_iter()
                .map(|PowerOf { base: image, exponent: multiplicity }| RootGroup {
                    image,
                    multiplicity,
                })
                .collect(),
        ))
    }

    fn jobs<'a>(
        &self,
        groups: &'a [RootGroup],
        grid_degree: usize,
        line: &Line,
        failures: u32,
    ) -> Vec<Job<'a>> {
        if self.candidates.is_empty() && matches!(groups, [RootGroup { multiplicity: 1, .. }]) {
            return Vec::new();
        }
        let hints = if failures < HINT_PATIENCE { self.policy.patterns } else { &[] };
        let job = |group: &'a RootGroup| {
            let (degree, on_grid) = (group.degree(), group.degree() <= grid_degree);
            let saves_lines = |pattern: &Pattern| {
                (pattern.lines(line, self.outline) as f64)
                    < simplex_grid::grid_size(&self.outline.degrees, degree)
            };
            let patterns = hints.iter().filter_map(|hint| Pattern::for_degree(hint, degree));
            Job {
                group,
                patterns: patterns.filter(|pattern| !on_grid || saves_lines(pattern)).collect(),
                on_grid,
            }
        };
        groups.iter().map(job).filter(|job| job.on_grid || !job.patterns.is_empty()).collect()
    }

    /// Checks the candidates by one exact product, with a cofactor if they are not all.
    fn prove(&self, rest_is_irreducible: bool) -> Result<Option<Peeled>> {
        let Self { poly, ctx, .. } = *self;
        let (factors, is_complete) = (self.candidates.clone(), rest_is_irreducible);
        if factors.is_empty() {
            return Ok(rest_is_irreducible.then(|| Peeled {
                factors,
                cofactor: Some(poly.clone()),
                is_complete,
            }));
        }
        ctx.during(Phase::Proving, || {
            let degree: u64 =
                factors.iter().map(|factor| factor.base.total_degree() * factor.exponent).sum();
            let powers: Vec<_> = factors.iter().map(PowerOf::as_ref).collect();
            let cofactor = if degree < self.outline.total_degree {
                quotient_from_top(poly, &powers, ctx)?.map(Some)
            } else {
                is_product(poly, &powers, ctx)?.then_some(None)
            };
            Ok(cofactor.map(|cofactor| Peeled { factors, cofactor, is_complete }))
        })
    }
}

/// `dividend` over the primitive part of `divisor` to the power `power`, if that is exact and the
/// divisor has not lost its degree.
fn divide_out(
    dividend: &[BigInt],
    divisor: &[BigInt],
    power: u64,
    ctx: &Context,
) -> Result<Option<Vec<BigInt>>> {
    if divisor[divisor.len() - 1].bits() == 0 {
        return Ok(None);
    }
    let divisor = integer_poly::primitive_part(divisor.to_vec(), ctx)?;
    let mut rest = dividend.to_vec();
    for _ in 0..power {
        let Some(quotient) = integer_poly::div_exact(&rest, &divisor, ctx)? else {
            return Ok(None);
        };
        rest = quotient;
    }
    Ok(Some(rest))
}
