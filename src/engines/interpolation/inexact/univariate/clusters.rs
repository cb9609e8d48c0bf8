//! Finds multiple roots as clusters of simple ones, by single linkage.
//!
//! This suits what Sylvester's matrices do not: a few multiple roots among many, and roots of very
//! different sizes. A cluster's mean is far more accurate than its members.

use num_complex::Complex;

use super::roots::{NearPair, mirrors, value_noise_log};
use crate::arith::float::vector::norm_log;
use crate::arith::float::{ComplexOps, ComplexWithSlope, Real, Ring, Software};
use crate::arith::{PowerOf, sorting};
use crate::context::Context;
use crate::context::error::Result;

type Number = Complex<Software>;

pub struct Clusters<'a> {
    roots: &'a [Number],
    /// Every cluster that forms as the gaps grow and that may be one root, the largest first.
    pub candidates: Vec<Vec<usize>>,
    /// For a real polynomial, the index of each root's conjugate.
    mirrors: Option<Vec<usize>>,
}

impl<'a> Clusters<'a> {
    pub fn new(
        poly: &[Number],
        roots: &'a [Number],
        mut pairs: Vec<NearPair>,
        tolerance: f64,
        is_termwise: bool,
        ctx: &Context,
    ) -> Result<Self> {
        sorting::sort_by(&mut pairs, |a, b| a.gap_log.total_cmp(&b.gap_log));
        let (with_slope, norm) = (ComplexWithSlope::new(poly), norm_log(poly));
        let (mut owners, mut candidates) = (Vec::from_iter(0..roots.len()), Vec::new());
        for NearPair { members, .. } in pairs {
            let [kept, joined] = members.map(|root| owners[root]);
            if kept != joined {
                ctx.tick(200 * roots.len())?;
                owners.iter_mut().filter(|owner| **owner == joined).for_each(|owner| *owner = kept);
                let cluster = Vec::from_iter((0..roots.len()).filter(|&root| owners[root] == kept));
                let (value, _, size) = with_slope.at(&mean(roots, &cluster));
                if value.log2() < value_noise_log(norm, size, tolerance, is_termwise) + 1.0 {
                    candidates.push(cluster);
                }
            }
        }
        sorting::sort_by_key(&mut candidates, |cluster| usize::MAX - cluster.len());
        let is_real = poly.iter().all(|c| c.im.is_zero());
        Ok(Self { roots, candidates, mirrors: is_real.then(|| mirrors(roots, ctx)).transpose()? })
    }

    /// The roots with these clusters and their conjugates merged. One that overlaps an earlier one is not.
    pub fn merged(&self, chosen: &[Vec<usize>]) -> Vec<PowerOf<Number>> {
        let (mut is_simple, mut merged) = (vec![true; self.roots.len()], Vec::new());
        for cluster in chosen {
            if cluster.iter().any(|&root| !is_simple[root]) {
                continue;
            }
            let mut parts = vec![cluster.clone()];
            if let Some(mirrors) = &self.mirrors {
                let image = Vec::from_iter(cluster.iter().map(|&root| mirrors[root]));
                parts.extend(image.iter().all(|root| !cluster.contains(root)).then_some(image));
            }
            for mut part in parts {
                part.retain(|&root| std::mem::take(&mut is_simple[root]));
                merged.extend(
                    (!part.is_empty())
                        .then(|| PowerOf::new(mean(self.roots, &part), part.len() as u64)),
                );
            }
        }
        let simple = self.roots.iter().zip(is_simple).filter(|root| root.1);
        merged.extend(simple.map(|root| PowerOf::new(root.0.clone(), 1)));
        merged
    }
}

fn mean(roots: &[Number], cluster: &[usize]) -> Number {
    let bits = roots[0].re.bits();
    let sum =
        cluster[1..].iter().fold(roots[cluster[0]].clone(), |sum, &root| sum.plus(&roots[root]));
    sum.times(&Complex::from_real(Software::from_i64(cluster.len() as i64, bits).reciprocal(bits)))
}
