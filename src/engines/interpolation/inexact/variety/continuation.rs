//! Frees one more variable of a product, by following all factors as that variable goes around the unit
//! circle.
//!
//! Unlike single roots, whole factors in two or more variables do not collide on the way, so the steps
//! are long and the noise is not magnified. Each is predicted by extrapolation and corrected by the
//! Gauss–Newton method. As in Zippel's method, only the monomials found so far are carried along.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::super::fit::{Ansatz, Descent, LeastSquares, RoughPoly, SharedFactor};
use super::assembly::{Assembly, Branch, NOISE_MARGIN};
use super::circle_fit::RESOLUTION;
use super::plane::node_count;
use crate::arith::float::vector::{inner_product, norm_log, normalise, scale, subtract_multiple};
use crate::context::Context;
use crate::context::error::Result;

/// A factor that turns farther from its prediction than this cosine may have become another.
const LEAST_COSINE: f64 = 0.95;
/// A step is no shorter than this share of the distance between two nodes.
const SHORTEST_STEP: f64 = 1.0 / 64.0;
/// The prediction goes through so many points.
const HISTORY: usize = 3;

/// `product` is near `target` where the variable is `start`. `tolerance` is relative to the target.
pub fn lift(
    target: &RoughPoly,
    variable: usize,
    start: Complex64,
    product: &Ansatz<f64>,
    tolerance: f64,
    ctx: &Context,
) -> Result<Option<Ansatz<f64>>> {
    let count = node_count(target.monomials.degrees()[variable] as usize);
    let mut path = Path::new(target, variable, start, product, tolerance, ctx)?;
    let branch = |factor: &SharedFactor<f64>| Branch {
        monomials: factor.poly.monomials.clone(),
        power: factor.powers[0],
        images: Vec::new(),
    };
    let (mut nodes, mut branches) =
        (Vec::new(), Vec::from_iter(product.factors.iter().map(branch)));
    let mut next_try = 5;
    for index in 0..count {
        if index > 0 && !path.advance(TAU / count as f64)? {
            return Ok(None);
        }
        let (node, unknowns) = path.history.last().expect("there is a start");
        nodes.push(*node);
        for (branch, block) in branches.iter_mut().zip(&path.fit.map.blocks) {
            branch.images.push(Some(unknowns[block.clone()].to_vec()).filter(|_| !path.is_faint));
        }
        if nodes.len() == next_try && 3 * next_try < 2 * count && tolerance < RESOLUTION {
            next_try += 2 * next_try.div_ceil(5);
            let assembly = Assembly { target, variable, nodes: &nodes, tolerance, ctx };
            if let Some(lifted) = assembly.on_arc(&branches)? {
                return Ok(Some(lifted));
            }
        }
    }
    Assembly { target, variable, nodes: &nodes, tolerance, ctx }.on_circle(branches)
}

struct Path<'a> {
    target: &'a RoughPoly,
    variable: usize,
    /// For each term of the target, its row in the fit.
    rows: Vec<usize>,
    fit: LeastSquares<f64>,
    /// The last points with their unknowns, in which each factor has the norm 1.
    history: Vec<(Complex64, Vec<Complex64>)>,
    /// The next step, as a share of the distance between two nodes.
    share: f64,
    /// Whether the target nearly vanishes at the last point, so that the noise drowns the factors.
    is_faint: bool,
    tolerance: f64,
    ctx: &'a Context,
}

impl<'a> Path<'a> {
    fn new(
        target: &'a RoughPoly,
        variable: usize,
        start: Complex64,
        product: &Ansatz<f64>,
        tolerance: f64,
        ctx: &'a Context,
    ) -> Result<Self> {
        let (mut slice, mut rows) = (RoughPoly::new(target.variables()), Vec::new());
        for monomial in target.monomials.iter() {
            let mut exponents = monomial.to_vec();
            exponents[variable] = 0;
            rows.push(slice.monomials.insert(&exponents));
        }
        slice.coefficients.resize(slice.monomials.len(), Complex64::ZERO);
        let weight = (-norm_log(&target.coefficients)).exp2();
        let fit = LeastSquares::new(product, &[slice], &|_, _| weight, ctx)?;
        let (history, share, is_faint) = (Vec::new(), 1.0, false);
        let mut path =
            Self { target, variable, rows, fit, history, share, is_faint, tolerance, ctx };
        path.remember(start, product.unknowns());
        Ok(path)
    }

    /// Goes on by this angle. False if the factors are lost.
    fn advance(&mut self, angle: f64) -> Result<bool> {
        let mut left = 1.0;
        while left > 0.0 {
            let share = self.share.min(left);
            let node = self.history[self.history.len() - 1].0 * Complex64::cis(share * angle);
            if self.step_to(node)? {
                (left, self.share) = (left - share, (2.0 * self.share).min(1.0));
            } else if share > SHORTEST_STEP {
                self.share = share / 4.0;
            } else {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn step_to(&mut self, node: Complex64) -> Result<bool> {
        self.ctx.tick(20 * self.rows.len())?;
        self.fit.targets.fill(Complex64::ZERO);
        for ((exponents, c), &row) in self.target.terms().zip(&self.rows) {
            self.fit.targets[row] += c * node.powu(exponents[self.variable]);
        }
        let size = norm_log(&self.fit.targets).exp2() * self.fit.weights[0];
        let predicted = self.prediction(node);
        let mut unknowns = predicted.clone();
        self.fit.forget_decomposition();
        self.fit.fit_units(&mut unknowns, self.ctx)?;
        let descent = Descent {
            rounds: 10,
            step_log: self.tolerance.log2().min(-10.0) / 2.0 - 4.0,
            ..Descent::ROUGH
        };
        let distance = self.fit.descend(&mut unknowns, descent, self.ctx)?.residual_log.exp2();
        let stays = |block: &std::ops::Range<usize>| {
            let (a, b) = (&predicted[block.clone()], &unknowns[block.clone()]);
            inner_product(a, b).norm() > LEAST_COSINE * (norm_log(a) + norm_log(b)).exp2()
        };
        let is_followed = distance <= NOISE_MARGIN * self.tolerance * size.max(1.0)
            && self.fit.map.blocks.iter().all(stays);
        self.is_faint = size < (30.0 * self.tolerance).min(0.1);
        if is_followed {
            self.remember(node, unknowns);
        }
        Ok(is_followed)
    }

    fn remember(&mut self, node: Complex64, mut unknowns: Vec<Complex64>) {
        self.fit.map.blocks.iter().for_each(|block| _ = normalise(&mut unknowns[block.clone()]));
        if self.history.len() == HISTORY {
            self.history.remove(0);
        }
        self.history.push((node, unknowns));
    }

    /// By Lagrange's formula, with each factor scaled to have the inner product 1 with its latest value.
    fn prediction(&self, node: Complex64) -> Vec<Complex64> {
        let latest = &self.history[self.history.len() - 1].1;
        let mut sum = vec![Complex64::ZERO; latest.len()];
        for (own, unknowns) in &self.history {
            let others = self.history.iter().filter(|other| other.0 != *own);
            let weight: Complex64 =
                others.map(|other| (node - other.0) / (own - other.0)).product();
            for block in &self.fit.map.blocks {
                let mut factor = unknowns[block.clone()].to_vec();
                let overlap = inner_product(&latest[block.clone()], &factor);
                scale(&mut factor, &overlap.inv());
                subtract_multiple(&mut sum[block.clone()], &-weight, &factor);
            }
        }
        sum
    }
}
