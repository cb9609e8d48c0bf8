//! Groups the roots by monodromy and the trace test (Sommese, Verschelde and Wampler; Sasaki).
//!
//! All roots are followed once around the circle. Those that change places lie on one component. Over
//! a whole component, a power sum of the roots times a power of the leading coefficient is a polynomial
//! of known degree, so its higher Fourier coefficients cancel; small sets of cycles are searched for
//! that. The cost is a few hundred steps of `d^2` operations each, for `d` roots. It needs little noise,
//! because noise joins two components where they cross.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::super::fit::upper_envelope;
use super::plane::{ComponentRoots, Plane};
use super::tour::Tour;
use crate::context::error::Result;

/// While there are more cycles than this, up to so many other loops are tried to join them.
const FEW_CYCLES: usize = 18;
const DETOURS: usize = 4;
/// The highest power sum that is tested.
const MOST_POWER: usize = 3;
/// The bound on the noise is often far too high, so the sets that cancel best are taken out first.
const NOISE_CAPS: [f64; 3] = [1e-6, 1e-3, f64::INFINITY];
/// The most subsets of cycles that are tried.
const MOST_SUBSETS: f64 = 3e6;

pub struct Components {
    pub groups: Vec<ComponentRoots>,
    /// Whether the noise can have joined no two groups, and every subset was tried.
    pub is_certain: bool,
}

/// `None` if the roots were lost.
pub fn components(plane: &Plane<'_>) -> Result<Option<Components>> {
    let Some(Tour { roots, radii, successors, is_safe }) = Tour::around(plane, Vec::new(), 0.0)?
    else {
        return Ok(None);
    };
    let mut orbits = Vec::from_iter((0..successors.len()).map(|root| vec![root]));
    join(&mut orbits, &successors);
    for _ in 0..DETOURS {
        if is_safe && orbits.len() > FEW_CYCLES {
            let detour =
                Tour::around(plane, roots[0].clone(), 2.0 / (plane.degrees[1] + 2) as f64)?;
            detour
                .iter()
                .filter(|tour| tour.is_safe)
                .for_each(|tour| join(&mut orbits, &tour.successors));
        }
    }
    let mut cycles = traces(plane, &roots, &radii, orbits)?;
    let (mut members, mut size) = (Vec::new(), 1);
    for most in NOISE_CAPS {
        let subsets = |count: usize, size: usize| {
            (0..size).map(|k| (count - k) as f64 / (k + 1) as f64).product::<f64>()
        };
        size = 1;
        while 2 * size <= cycles.len() && subsets(cycles.len(), size) < MOST_SUBSETS {
            let mut chosen = Vec::new();
            if extend(&cycles, &mut chosen, size, most, plane)? {
                members.push(Vec::from_iter(
                    chosen.iter().rev().flat_map(|&c| cycles.remove(c).members),
                ));
            } else {
                size += 1;
            }
        }
        if cycles.iter().map(|cycle| cycle.noise).sum::<f64>() <= most {
            break;
        }
    }
    let is_certain = is_safe && 2 * size > cycles.len();
    members.push(cycles.into_iter().flat_map(|cycle| cycle.members).collect());
    let group = |members: Vec<usize>| ComponentRoots {
        degree: members.len(),
        power: 1,
        roots: roots.iter().map(|all| Some(members.iter().map(|&m| all[m]).collect())).collect(),
    };
    Ok(Some(Components { groups: members.into_iter().map(group).collect(), is_certain }))
}

/// Joins the set of each root with that of its successor.
fn join(orbits: &mut Vec<Vec<usize>>, successors: &[usize]) {
    for (root, successor) in successors.iter().enumerate() {
        let places =
            [root, *successor].map(|own| orbits.iter().position(|orbit| orbit.contains(&own)));
        if let [Some(a), Some(b)] = places
            && a != b
        {
            let mut later = orbits.swap_remove(a.max(b));
            orbits[a.min(b)].append(&mut later);
        }
    }
}

struct Cycle {
    members: Vec<usize>,
    /// The Fourier coefficients that must cancel.
    spectrum: Vec<Complex64>,
    /// A bound on the norm of their errors.
    noise: f64,
}

fn traces(
    plane: &Plane<'_>,
    roots: &[Vec<Complex64>],
    radii: &[Vec<f64>],
    cycles: Vec<Vec<usize>>,
) -> Result<Vec<Cycle>> {
    let (count, [degree, _]) = (plane.nodes.len(), plane.degrees);
    let top = |row: &[Complex64]| {
        row.iter().rposition(|c| c.norm_sqr() > 0.0).map_or(f64::NEG_INFINITY, |top| top as f64)
    };
    let heights = upper_envelope(&Vec::from_iter(plane.rows().map(top)));
    // Each root times the leading coefficient has at most this order at infinity.
    let order = heights[degree].max(heights[degree - 1]) + 1e-9;
    let mut leads = Vec::new();
    for &node in &plane.nodes {
        leads.push(plane.line(node)?[degree]);
    }
    let turns = Vec::from_iter((0..count).map(|k| Complex64::cis(-TAU * k as f64 / count as f64)));
    let mut found = Vec::from_iter(cycles.into_iter().map(|members| Cycle {
        members,
        spectrum: Vec::new(),
        noise: 0.0,
    }));
    for power in 1..=MOST_POWER {
        let first = (order * power as f64) as usize + 1;
        let sizes = roots
            .iter()
            .zip(&leads)
            .flat_map(|(all, lead)| all.iter().map(move |r| (r * lead).norm()));
        let unit = (count * degree) as f64 / sizes.sum::<f64>();
        for cycle in found.iter_mut().filter(|_| first < count) {
            plane.ctx.tick(count * (count + 20 * cycle.members.len()))?;
            let (mut sums, mut squares) = (Vec::new(), 0.0);
            for ((all, radii), lead) in roots.iter().zip(radii).zip(&leads) {
                let (mut sum, mut error) = (Complex64::ZERO, 0.0);
                for &member in &cycle.members {
                    let scaled = all[member] * lead * unit;
                    let lower = scaled.powu(power as u32 - 1);
                    // The leading coefficient has its noise too.
                    let moved = radii[member] * lead.norm() + plane.tolerance * all[member].norm();
                    (sum, error) =
                        (sum + lower * scaled, error + power as f64 * lower.norm() * moved * unit);
                }
                sums.push(sum);
                squares += error * error;
            }
            cycle.noise += (squares / count as f64).sqrt();
            for frequency in (first..count).rev() {
                let terms = sums
                    .iter()
                    .enumerate()
                    .map(|(line, sum)| sum * turns[line * frequency % count]);
                cycle.spectrum.push(terms.sum::<Complex64>() / count as f64);
            }
        }
    }
    Ok(found)
}

/// Extends `chosen` to an ascending list of `size` cycles whose traces cancel to within their noise and
/// within `most`, if there is one.
fn extend(
    cycles: &[Cycle],
    chosen: &mut Vec<usize>,
    size: usize,
    most: f64,
    plane: &Plane<'_>,
) -> Result<bool> {
    if chosen.len() == size {
        plane.ctx.tick(8 * size)?;
        let mut room = chosen.iter().map(|&c| cycles[c].noise).sum::<f64>().min(most).powi(2);
        return Ok((0..cycles[0].spectrum.len()).all(|place| {
            room -= chosen.iter().map(|&c| cycles[c].spectrum[place]).sum::<Complex64>().norm_sqr();
            room >= 0.0
        }));
    }
    for next in chosen.last().map_or(0, |last| last + 1)..cycles.len() {
        chosen.push(next);
        if extend(cycles, chosen, size, most, plane)? {
            return Ok(true);
        }
        chosen.pop();
    }
    Ok(false)
}
