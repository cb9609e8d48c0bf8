//! Proposes the square-free decomposition of a polynomial in one variable, and the GCD of two, with the
//! most repeated or common roots first. Everything is at full precision.

use num_complex::Complex;

use super::clusters::Clusters;
use super::roots::{from_roots, near_pairs, precise_roots, root_radii};
use super::sylvester::{Cofactors, SylvesterSearch};
use crate::arith::float::{ComplexOps, Real, Ring, Software};
use crate::arith::{PowerOf, sorting};
use crate::context::Context;
use crate::context::error::Result;

pub type DensePrecise = Vec<Complex<Software>>;

/// Each method makes at most so many proposals, since each costs a fit.
const MOST_PROPOSALS: usize = 12;
/// A residue that is this far from an integer is still worth a fit.
const RESIDUE_SLACK: f64 = 0.9;
/// The most products that Sylvester's matrices may take.
const SYLVESTER_WORK: usize = 1 << 24;

/// Offers products with a repeated factor until one is taken, and says whether one was.
pub fn split_repeated(
    poly: &DensePrecise,
    tolerance: f64,
    is_termwise: bool,
    take: &mut dyn FnMut(Vec<PowerOf<DensePrecise>>) -> Result<bool>,
    ctx: &Context,
) -> Result<bool> {
    let degree = poly.len() - 1;
    let roots = precise_roots(poly, ctx)?;
    let pairs = roots
        .as_ref()
        .map(|roots| near_pairs(poly, roots, tolerance, is_termwise, ctx))
        .transpose()?;
    if pairs.as_ref().is_some_and(Vec::is_empty) {
        return Ok(false);
    }
    let clusters = roots
        .as_ref()
        .zip(pairs)
        .map(|(roots, pairs)| Clusters::new(poly, roots, pairs, tolerance, is_termwise, ctx))
        .transpose()?;
    let mut offer = |roots: Vec<PowerOf<Complex<Software>>>| take(by_multiplicity(roots, ctx)?);
    let mut merged =
        clusters.as_ref().map(|all| all.merged(&all.candidates)).filter(|m| m.len() < degree);
    let (mut search, mut proposals) = (SylvesterSearch::with_derivative(poly, tolerance), 0);
    while proposals < MOST_PROPOSALS
        && let Some(cofactors) = search.next(most_cofactor_degree(degree), ctx)?
    {
        if let Some(roots) = merged.take_if(|roots| roots.len() < cofactors.degree())
            && offer(roots)?
        {
            return Ok(true);
        } else if let Some(roots) = cofactors.multiple_roots(degree, RESIDUE_SLACK, ctx)? {
            proposals += 1;
            if offer(roots)? {
                return Ok(true);
            }
        }
    }
    let single =
        clusters.iter().flat_map(|all| all.candidates.chunks(1).map(|one| all.merged(one)));
    for roots in merged.into_iter().chain(single).take(2 * MOST_PROPOSALS) {
        if offer(roots)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Offers the first operand over a common factor until that is taken, and says whether it was.
pub fn split_common(
    operands: [&DensePrecise; 2],
    tolerance: f64,
    is_termwise: bool,
    take: &mut dyn FnMut(DensePrecise) -> Result<bool>,
    ctx: &Context,
) -> Result<bool> {
    let degree = operands[0].len().max(operands[1].len()) - 1;
    let matching = RootMatching::of(operands, tolerance, is_termwise, ctx)?;
    let mut matched = matching.as_ref().map_or(0, |matching| matching.pairs.len());
    if matching.is_some() && matched == 0 {
        return Ok(false);
    }
    let mut search = SylvesterSearch::new(operands[0], operands[1], tolerance);
    let mut next = search.next(most_cofactor_degree(degree), ctx)?;
    for _ in 0..4 * MOST_PROPOSALS {
        let common = next.as_ref().map_or(0, |found| operands[0].len() - found.u.len());
        let cofactor = match &matching {
            Some(matching) if matched > common => {
                matched -= 1;
                matching.cofactor(matched + 1, ctx)?
            }
            _ => {
                match std::mem::replace(&mut next, search.next(most_cofactor_degree(degree), ctx)?)
                {
                    Some(Cofactors { u, .. }) => u,
                    None => break,
                }
            }
        };
        if take(cofactor)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn most_cofactor_degree(degree: usize) -> usize {
    (SYLVESTER_WORK / (4 * degree)).isqrt()
}

fn by_multiplicity(
    mut roots: Vec<PowerOf<Complex<Software>>>,
    ctx: &Context,
) -> Result<Vec<PowerOf<DensePrecise>>> {
    sorting::sort_by_key(&mut roots, |root| root.exponent);
    let mut parts = Vec::new();
    for alike in roots.chunk_by(|a, b| a.exponent == b.exponent) {
        let own = Vec::from_iter(alike.iter().map(|root| root.base.clone()));
        parts.push(PowerOf::new(from_roots(&own, ctx)?, alike[0].exponent));
    }
    Ok(parts)
}

/// The roots of two polynomials, and disjoint pairs of them that the noise may have parted.
struct RootMatching {
    /// Those of the first.
    roots: DensePrecise,
    /// The surest first.
    pairs: Vec<[usize; 2]>,
}

impl RootMatching {
    fn of(
        operands: [&DensePrecise; 2],
        tolerance: f64,
        is_termwise: bool,
        ctx: &Context,
    ) -> Result<Option<Self>> {
        let (Some(first), Some(second)) =
            (precise_roots(operands[0], ctx)?, precise_roots(operands[1], ctx)?)
        else {
            return Ok(None);
        };
        let first_radii = root_radii(operands[0], &first, tolerance, is_termwise, ctx)?;
        let second_radii = root_radii(operands[1], &second, tolerance, is_termwise, ctx)?;
        // Beside a multiple root, the first-order radius is too small by the multiplicity.
        let margin = 2.0 + (first.len().max(second.len()) as f64).log2();
        let mut near = Vec::new();
        for (i, (own, radius)) in first.iter().zip(first_radii).enumerate() {
            ctx.tick(40 * second.len())?;
            for (j, (other, other_radius)) in second.iter().zip(&second_radii).enumerate() {
                let gap = own.minus(other).log2();
                if gap < radius.max(*other_radius) + margin {
                    near.push((gap - own.log2(), [i, j]));
                }
            }
        }
        sorting::sort_by(&mut near, |a, b| a.0.total_cmp(&b.0));
        let mut pairs = Vec::<[usize; 2]>::new();
        for (_, [i, j]) in near {
            if pairs.iter().all(|pair| pair[0] != i && pair[1] != j) {
                pairs.push([i, j]);
            }
        }
        Ok(Some(Self { roots: first, pairs }))
    }

    /// The first polynomial without the roots of the first `count` pairs.
    fn cofactor(&self, count: usize, ctx: &Context) -> Result<DensePrecise> {
        let is_left = |index: &usize| self.pairs[..count].iter().all(|pair| pair[0] != *index);
        let left = Vec::from_iter(
            (0..self.roots.len()).filter(is_left).map(|index| self.roots[index].clone()),
        );
        if left.is_empty() {
            Ok(vec![Complex::from_c64(1.0.into(), self.roots[0].re.bits())])
        } else {
            from_roots(&left, ctx)
        }
    }
}
