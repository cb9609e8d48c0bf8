//! Groups the roots on each line by their multiplicities. The pattern that most lines show is taken to be
//! that of the polynomial, and the other lines are left out.

use num_complex::Complex64;

use super::super::univariate::{SylvesterSearch, near_pairs};
use super::plane::{ComponentRoots, Plane};
use crate::arith::{PowerOf, sorting};
use crate::context::error::Result;

/// So many lines vote on whether there are multiple roots at all.
const VOTERS: usize = 5;

/// A residue farther than this from an integer is no multiplicity.
const RESIDUE_SLACK: f64 = 0.4;

type MultipleRoots = Vec<PowerOf<Complex64>>;

/// `None` if the polynomial seems to have no repeated factor in the first variable.
pub fn groups(plane: &Plane<'_>) -> Result<Option<Vec<ComponentRoots>>> {
    let mut votes = Vec::new();
    for &node in plane.nodes.iter().step_by(plane.nodes.len() / VOTERS).take(VOTERS) {
        let line = plane.line(node)?;
        let noise = plane.noise_on(node, &line);
        if let Some(roots) = plane.roots_on(&line, Vec::new())?
            && near_pairs(&line, &roots, noise, false, plane.ctx)?.is_empty()
        {
            return Ok(None);
        }
        votes.extend(on_line(plane, node, None)?.as_deref().map(pattern));
    }
    let count = |own: &&Vec<u64>| votes.iter().filter(|other| other == own).count();
    let Some(common) = votes.iter().max_by_key(count).filter(|own| count(own) > 1) else {
        return Ok(None);
    };
    let group =
        |run: &[u64]| ComponentRoots { degree: run.len(), power: run[0], roots: Vec::new() };
    let mut groups = Vec::from_iter(common.chunk_by(|a, b| a == b).map(group));
    for &node in &plane.nodes {
        let found = on_line(plane, node, Some(common.len()))?;
        let found = found.filter(|roots| pattern(roots) == *common);
        for ComponentRoots { power, roots, .. } in &mut groups {
            let own = |all: &MultipleRoots| {
                all.iter().filter(|r| r.exponent == *power).map(|r| r.base).collect()
            };
            roots.push(found.as_ref().map(own));
        }
    }
    Ok(Some(groups))
}

/// The fewest distinct roots that the noise allows, or just `count` of them.
fn on_line(
    plane: &Plane<'_>,
    node: Complex64,
    count: Option<usize>,
) -> Result<Option<MultipleRoots>> {
    let line = plane.line(node)?;
    let mut search = SylvesterSearch::with_derivative(&line, plane.noise_on(node, &line));
    while let Some(cofactors) = search.next(count.unwrap_or(usize::MAX), plane.ctx)? {
        if count.is_none_or(|count| cofactors.degree() == count)
            && let Some(roots) =
                cofactors.multiple_roots(line.len() - 1, RESIDUE_SLACK, plane.ctx)?
        {
            return Ok(Some(roots));
        }
    }
    Ok(None)
}

fn pattern(roots: &[PowerOf<Complex64>]) -> Vec<u64> {
    let mut pattern = Vec::from_iter(roots.iter().map(|root| root.exponent));
    sorting::sort(&mut pattern);
    pattern
}
