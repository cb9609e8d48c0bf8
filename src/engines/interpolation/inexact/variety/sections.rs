//! Chooses the planes on which a polynomial is split, the method on each, and lifts what they give.
//!
//! A polynomial that stays whole on a plane through its first variable has at most a factor without that
//! variable, which shows as a content on another such plane.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::super::fit::{Ansatz, RoughPoly};
use super::plane::{ComponentRoots, Plane};
use super::ruppert::RuppertMatrix;
use super::{continuation, monodromy, multiplicities};
use crate::arith::float::vector::norm_log;
use crate::arith::{PowerOf, sorting};
use crate::context::error::Result;
use crate::context::{Context, Phase, limits};

/// So many planes or circles are tried while the outcome is in doubt.
const ATTEMPTS: usize = 4;
/// Doubles leave about this much noise of their own.
const LEAST_TOLERANCE: f64 = 2e-15;
/// The roots are grouped alike for all products that are nearer than this.
pub const UNRESOLVED: f64 = 1e-6;
/// Up to this work Ruppert's matrix comes before monodromy. Past the second it is tried only last, and
/// past the third not at all.
const RUPPERT_WORK: [f64; 3] = [1e8, 2e9, 1e11];

/// Is offered a product, and says whether it takes it.
pub type Proposals<'a> = &'a mut dyn FnMut(Vec<PowerOf<RoughPoly>>) -> Result<bool>;

enum Verdict {
    Split,
    /// The plane's polynomial may have a content in the second variable, but no other factor.
    Whole,
    /// It has no content either.
    Primitive,
    Doubtful,
}

/// Offers products until one is taken, and says whether one was. The polynomial has the norm 1, uses
/// two variables or more, and no monomial divides it.
pub fn split_on_planes(
    poly: &RoughPoly,
    tolerance: f64,
    only_repeated: bool,
    take: Proposals<'_>,
    ctx: &Context,
) -> Result<bool> {
    let used = used_variables(poly)?;
    let (degrees, mut is_doubtful) = (poly.monomials.degrees(), false);
    for attempt in (0..ATTEMPTS).filter(|_| degrees[used[0]] > 1) {
        let variables = match used[..] {
            [first, second] if attempt % 2 == 1 => [second, first],
            _ => [used[0], used[1 + attempt % (used.len() - 1)]],
        };
        // Away from the unit circle the fit loses a few bits, but it meets other branch points. Those of a
        // symmetric polynomial lie on the circle itself.
        let reach = ctx.random_range(if attempt < 2 { -0.6..-0.3 } else { -2.0..2.0 });
        let radius = f64::exp(reach / (f64::from(degrees[variables[1]]) + 2.0));
        let section = Section::new(poly, variables, radius, tolerance, ctx)?;
        let verdict = section.split(attempt, only_repeated, take)?;
        is_doubtful |= matches!(verdict, Verdict::Doubtful);
        match verdict {
            Verdict::Split => return Ok(true),
            Verdict::Primitive if used.len() == 2 => return Ok(false),
            Verdict::Whole | Verdict::Primitive if variables[0] == used[0] => break,
            _ => {}
        }
    }
    if split_contents(poly, used[0], tolerance, take, ctx)? {
        return Ok(true);
    }
    // The groups may be those of a finer product just outside the tolerance. The taker joins its factors.
    Ok(is_doubtful
        && !only_repeated
        && tolerance < UNRESOLVED
        && split_on_planes(poly, UNRESOLVED, false, take, ctx)?)
}

/// The same, for the factors that lack one of the variables.
pub fn split_contents(
    poly: &RoughPoly,
    variable: usize,
    tolerance: f64,
    take: Proposals<'_>,
    ctx: &Context,
) -> Result<bool> {
    for other in used_variables(poly)?.into_iter().filter(|&other| other != variable) {
        let section = Section::new(poly, [variable, other], 1.0, tolerance, ctx)?;
        if section.offer(section.plane.content()?, take)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// By ascending degree.
fn used_variables(poly: &RoughPoly) -> Result<Vec<usize>> {
    let degrees = poly.monomials.degrees();
    limits::INEXACT_DEGREE.check(degrees.iter().copied().max().unwrap_or(0).into())?;
    let mut used = Vec::from_iter((0..degrees.len()).filter(|&variable| degrees[variable] > 0));
    sorting::sort_by_key(&mut used, |&variable| degrees[variable]);
    Ok(used)
}

struct Section<'a> {
    whole: &'a RoughPoly,
    /// The value of each variable outside the plane.
    point: Vec<Complex64>,
    plane: Plane<'a>,
    tolerance: f64,
}

impl<'a> Section<'a> {
    fn new(
        whole: &'a RoughPoly,
        variables: [usize; 2],
        radius: f64,
        tolerance: f64,
        ctx: &'a Context,
    ) -> Result<Self> {
        let tolerance = tolerance.max(LEAST_TOLERANCE);
        let point = Vec::from_iter(
            (0..whole.variables()).map(|_| Complex64::cis(ctx.random_range(0.0..TAU))),
        );
        let (poly, noise) = substituted(whole, &point, &variables, tolerance, ctx)?;
        Ok(Self {
            whole,
            point,
            plane: Plane::new(poly, variables, radius, noise, ctx)?,
            tolerance,
        })
    }

    fn split(&self, attempt: usize, only_repeated: bool, take: Proposals<'_>) -> Result<Verdict> {
        let repeated = multiplicities::groups(&self.plane)?;
        if let Some(groups) = &repeated
            && self.offer(self.plane.through(groups)?, take)?
        {
            return Ok(Verdict::Split);
        } else if only_repeated {
            return Ok(if repeated.is_some() { Verdict::Doubtful } else { Verdict::Whole });
        }
        let matrix = RuppertMatrix::new(&self.plane);
        let mut order = [true, false];
        if matrix.work() > RUPPERT_WORK[0] {
            order.reverse();
        }
        for by_ruppert in order {
            let verdict = match by_ruppert {
                true if matrix.work() > RUPPERT_WORK[1 + usize::from(attempt + 1 == ATTEMPTS)] => {
                    continue;
                }
                true => self.by_ruppert(&matrix, take)?,
                false => self.by_monodromy(take)?,
            };
            if !matches!(verdict, Verdict::Doubtful) {
                return Ok(verdict);
            }
        }
        Ok(Verdict::Doubtful)
    }

    fn by_ruppert(&self, matrix: &RuppertMatrix<'_>, take: Proposals<'_>) -> Result<Verdict> {
        let space = matrix.null_space()?;
        if space.dimensions.is_empty() {
            return Ok(Verdict::Primitive);
        }
        // With little noise, half the lines mostly show the likeliest factors.
        let likeliest = (self.plane.degrees[1] >= 12 && self.plane.tolerance < 1e-4).then_some(1);
        for count in likeliest.into_iter().chain([usize::MAX]) {
            let roots = self.plane.all_roots(count == 1)?;
            for &dimension in space.dimensions.iter().take(count) {
                if self.offer_groups(&matrix.groups(&space, dimension, &roots)?, take)? {
                    return Ok(Verdict::Split);
                }
            }
        }
        Ok(Verdict::Doubtful)
    }

    fn by_monodromy(&self, take: Proposals<'_>) -> Result<Verdict> {
        Ok(match monodromy::components(&self.plane)? {
            Some(found) if found.groups.len() == 1 && found.is_certain => Verdict::Whole,
            Some(found) if self.offer_groups(&found.groups, take)? => Verdict::Split,
            _ => Verdict::Doubtful,
        })
    }

    fn offer_groups(&self, groups: &[ComponentRoots], take: Proposals<'_>) -> Result<bool> {
        let degree: usize = groups.iter().map(|group| group.degree).sum();
        match groups {
            _ if degree != self.plane.degrees[0] => Ok(false),
            [_] => self.offer(self.plane.content()?, take),
            _ => self.offer(self.plane.through(groups)?, take),
        }
    }

    /// Lifts a product on the plane to all variables, and offers it.
    fn offer(&self, on_plane: Option<Ansatz<f64>>, take: Proposals<'_>) -> Result<bool> {
        let (Some(mut product), ctx) = (on_plane, self.plane.ctx) else { return Ok(false) };
        let mut free = self.plane.variables.to_vec();
        for variable in used_variables(self.whole)? {
            if !free.contains(&variable) {
                free.push(variable);
                let (target, noise) =
                    substituted(self.whole, &self.point, &free, self.tolerance, ctx)?;
                let lift = || {
                    continuation::lift(
                        &target,
                        variable,
                        self.point[variable],
                        &product,
                        noise,
                        ctx,
                    )
                };
                let Some(lifted) = ctx.during(Phase::Lifting, lift)? else { return Ok(false) };
                product = lifted;
            }
        }
        take(product.into_powers())
    }
}

/// The polynomial with all but the `free` variables fixed, scaled to the norm 1, and its relative noise.
fn substituted(
    poly: &RoughPoly,
    point: &[Complex64],
    free: &[usize],
    tolerance: f64,
    ctx: &Context,
) -> Result<(RoughPoly, f64)> {
    let (mut image, mut kept) = (RoughPoly::new(point.len()), vec![0; point.len()]);
    let mut is_free = vec![false; point.len()];
    free.iter().for_each(|&variable| is_free[variable] = true);
    for (exponents, &(mut c)) in poly.terms() {
        ctx.tick(8 * exponents.len())?;
        for (variable, &exponent) in exponents.iter().enumerate() {
            if is_free[variable] {
                kept[variable] = exponent;
            } else if exponent > 0 {
                c *= point[variable].powu(exponent);
            }
        }
        image.add_term(&kept, c);
    }
    let noise = tolerance * (-norm_log(&image.coefficients)).exp2().max(1.0);
    Ok((image.normalised(), noise))
}
