//! Follows all roots of a plane's lines along a closed path, by a secant predictor and Aberth's corrector.
//! A step is halved until no root misses its prediction by much of the gap to its neighbour.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::super::univariate::root_radii;
use super::plane::Plane;
use crate::context::error::Result;

/// A step is no shorter than this share of the distance between two lines.
const SHORTEST_STEP: f64 = 1.0 / 4096.0;

/// The roots on each line, in the order in which they continue those on the first.
pub struct Tour {
    pub roots: Vec<Vec<Complex64>>,
    /// How far the noise may have moved each.
    pub radii: Vec<Vec<f64>>,
    /// Which root on the first line each has become after a whole turn.
    pub successors: Vec<usize>,
    /// Whether the roots stayed farther apart than the noise can move them.
    pub is_safe: bool,
}

impl Tour {
    /// Around the plane's circle, from the `start` roots if there are any. The logarithm of the radius swings
    /// by `wobble`, so that the path encloses other branch points. `None` if the roots were lost.
    pub fn around(plane: &Plane<'_>, start: Vec<Complex64>, wobble: f64) -> Result<Option<Self>> {
        let (phase, angle) = (plane.ctx.random_range(0.0..TAU), TAU / plane.nodes.len() as f64);
        let path = |place: f64| {
            let swing = wobble * ((phase + place * angle).sin() - phase.sin());
            plane.nodes[0] * Complex64::new(swing, place * angle).exp()
        };
        let (mut node, mut line) = (plane.nodes[0], plane.line(plane.nodes[0])?);
        let Some(mut current) = plane.roots_on(&line, start)? else { return Ok(None) };
        let mut tour =
            Self { roots: Vec::new(), radii: Vec::new(), successors: Vec::new(), is_safe: true };
        let (mut speeds, mut share) = (vec![Complex64::ZERO; current.len()], 0.125f64);
        let radii_on =
            |node: Complex64, line: &[Complex64], roots: &[Complex64]| -> Result<Vec<f64>> {
                let logs = root_radii(line, roots, plane.noise_on(node, line), false, plane.ctx)?;
                Ok(logs.into_iter().map(f64::exp2).collect())
            };
        let mut failures = 0;
        for passed in 1..=plane.nodes.len() {
            tour.radii.push(radii_on(node, &line, &current)?);
            tour.roots.push(current.clone());
            let mut left = 1.0f64;
            while left > 0.0 {
                let step = share.min(left);
                let next = path(passed as f64 - left + step);
                let predicted =
                    Vec::from_iter(current.iter().zip(&speeds).map(|(r, v)| r + v * step));
                line = plane.line(next)?;
                let Some(moved) = plane.roots_on(&line, predicted.clone())? else {
                    return Ok(None);
                };
                let gaps = gaps(&moved);
                let strain = moved
                    .iter()
                    .zip(&predicted)
                    .zip(&gaps)
                    .map(|((a, b), gap)| (a - b).norm() / gap);
                let strain = strain.fold(0.0, f64::max);
                if strain > 0.2 && step > SHORTEST_STEP {
                    (share, failures) = (step / 2.0, failures + 1);
                    if failures > 30 * plane.nodes.len() {
                        return Ok(None);
                    }
                    continue;
                }
                let is_apart = |(radius, gap): (&f64, &f64)| 8.0 * radius < *gap;
                tour.is_safe = tour.is_safe
                    && strain <= 0.2
                    && radii_on(next, &line, &moved)?.iter().zip(&gaps).all(is_apart);
                speeds = moved.iter().zip(&current).map(|(a, b)| (a - b) / step).collect();
                (node, current, left) = (next, moved, left - step);
                if strain < 0.05 {
                    share = (2.0 * share).min(1.0);
                }
            }
        }
        for root in current {
            let distances = tour.roots[0].iter().map(|start| (start - root).norm_sqr()).enumerate();
            match distances.min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((nearest, _)) if !tour.successors.contains(&nearest) => {
                    tour.successors.push(nearest)
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(tour))
    }
}

/// The distance from each root to the nearest other.
fn gaps(roots: &[Complex64]) -> Vec<f64> {
    let gap = |(index, root): (usize, &Complex64)| {
        let others = roots[..index].iter().chain(&roots[index + 1..]);
        others.map(|other| (root - other).norm_sqr()).fold(f64::MAX, f64::min).sqrt()
    };
    roots.iter().enumerate().map(gap).collect()
}
