//! The nearest product of a given shape, by the Gauss–Newton method on all factors at once (Wu and
//! Zeng, 2017).
//!
//! With the multiplicities fixed and one coefficient of each factor held, the Jacobian has full rank.
//! The residual is computed at the precision of the coefficients. A step needs only doubles, as in
//! iterative refinement, unless the problem is too ill-conditioned for them.

use std::cell::RefCell;

use num_complex::{Complex, Complex64};

use super::ansatz::Ansatz;
use super::float_poly::FloatPoly;
use super::normal_equations::{Jacobian, Preconditioner};
use super::product_map::ProductMap;
use crate::arith::float::vector::{inner_product, largest_entry, norm_log, scale};
use crate::arith::float::{ComplexOps, GrowingQr, Real, Ring};
use crate::context::Context;
use crate::context::error::Result;

/// How often a step that does not lower the residual is halved.
const HALVINGS: i64 = 6;
/// Weights are cut off at this size in doubles, so that their squares have room.
const LARGEST_WEIGHT: f64 = 1e120;

pub struct LeastSquares<R> {
    pub map: ProductMap,
    /// For each row of the map: the input's coefficient, and the weight of its error.
    pub targets: Vec<Complex<R>>,
    pub weights: Vec<R>,
    /// It is kept from step to step, and from one descent to the next.
    preconditioner: RefCell<Option<Preconditioner>>,
}

/// Where a descent has ended.
pub struct Descended<R> {
    /// The targets less the products.
    pub errors: Vec<Complex<R>>,
    /// The logarithm of their weighted norm.
    pub residual_log: f64,
}

/// Which unknowns may change.
#[derive(Clone, Copy)]
pub enum Freedom<'a> {
    All,
    /// Every coefficient of the factors with these indices, and no unit.
    Factors(&'a [usize]),
}

#[derive(Clone, Copy)]
pub struct Descent<'a> {
    pub freedom: Freedom<'a>,
    pub rounds: u32,
    /// It ends when no factor changes by more than two to this power, relative to its norm.
    pub step_log: f64,
    /// It also ends when a step gains fewer bits of the residual than this.
    pub least_gain: f64,
    /// Whether the steps too are computed at full precision, by a QR decomposition.
    pub is_ill_conditioned: bool,
}

impl Descent<'_> {
    /// Enough to tell in doubles whether a product is near.
    pub const ROUGH: Self = Self {
        freedom: Freedom::All,
        rounds: 25,
        step_log: -30.0,
        least_gain: 0.03,
        is_ill_conditioned: false,
    };
}

impl<R: Real> LeastSquares<R> {
    /// `weight` is given a side and a monomial.
    pub fn new(
        ansatz: &Ansatz<R>,
        sides: &[FloatPoly<R>],
        weight: &dyn Fn(usize, &[u32]) -> R,
        ctx: &Context,
    ) -> Result<Self> {
        let map =
            ProductMap::new(ansatz, &Vec::from_iter(sides.iter().map(|s| &s.monomials)), ctx)?;
        let (mut targets, mut weights) = (Vec::new(), Vec::new());
        for (side, (poly, rows)) in sides.iter().zip(&map.rows).enumerate() {
            ctx.tick(rows.len() * (40 + rows.variables()))?;
            weights.extend(rows.iter().map(|monomial| weight(side, monomial)));
            targets.extend_from_slice(&poly.coefficients);
            targets.resize(weights.len(), Complex::from_real(R::zero(poly.bits())));
        }
        Ok(Self { map, targets, weights, preconditioner: RefCell::new(None) })
    }

    /// Must be called when the unknowns are to be far from the last ones.
    pub fn forget_decomposition(&self) {
        self.preconditioner.take();
    }

    fn errors(&self, unknowns: &[Complex<R>], ctx: &Context) -> Result<Vec<Complex<R>>> {
        let products = self.map.value(unknowns, None, ctx)?;
        Ok(self.targets.iter().zip(&products).map(|(target, own)| target.minus(own)).collect())
    }

    fn weighted(&self, mut rows: Vec<Complex<R>>) -> Vec<Complex<R>> {
        for (row, weight) in rows.iter_mut().zip(&self.weights) {
            *row = Complex::new(row.re.times(weight), row.im.times(weight));
        }
        rows
    }

    /// Gives each side the unit that suits its factors best.
    pub fn fit_units(&self, unknowns: &mut [Complex<R>], ctx: &Context) -> Result<()> {
        let (bits, sides) = (unknowns[0].re.bits(), self.map.rows.len());
        unknowns[..sides].fill(Complex::from_real(R::from_i64(1, bits)));
        let products = self.weighted(self.map.value(unknowns, None, ctx)?);
        let (targets, mut start) = (self.weighted(self.targets.clone()), 0);
        for (unit, rows) in unknowns.iter_mut().zip(&self.map.rows) {
            let product = &products[start..][..rows.len()];
            let inverse = inner_product(product, product).re.reciprocal(bits);
            *unit = inner_product(product, &targets[start..]).times(&Complex::from_real(inverse));
            start += rows.len();
        }
        Ok(())
    }

    /// Improves the unknowns.
    pub fn descend(
        &self,
        unknowns: &mut Vec<Complex<R>>,
        descent: Descent<'_>,
        ctx: &Context,
    ) -> Result<Descended<R>> {
        let is_free = self.free_unknowns(unknowns, descent.freedom);
        let mut errors = self.errors(unknowns, ctx)?;
        let mut residual = self.weighted(errors.clone());
        let (mut size, mut earlier_change) = (norm_log(&residual), f64::INFINITY);
        for _ in 0..descent.rounds {
            if !size.is_finite() {
                break;
            }
            let step = match descent.is_ill_conditioned {
                true => self.precise_step(unknowns, &is_free, residual.clone(), ctx)?,
                false => self.rough_step(unknowns, &is_free, &residual, ctx)?,
            };
            let (change, before) = (self.changes(unknowns, &step).fold(f64::MIN, f64::max), size);
            let is_last = change <= descent.step_log;
            let mut has_moved = false;
            for halvings in 0..if is_last { 1 } else { HALVINGS } {
                let moved = unknowns.iter().zip(&step).map(|(a, b)| a.plus(&b.scaled(-halvings)));
                let trial = Vec::from_iter(moved);
                let trial_errors = self.errors(&trial, ctx)?;
                let left = self.weighted(trial_errors.clone());
                let reached = norm_log(&left);
                // Near the minimum, a gain is below the rounding errors of the norm.
                if reached <= size + 1e-10 {
                    (*unknowns, errors, residual) = (trial, trial_errors, left);
                    (size, has_moved) = (reached, true);
                    break;
                }
            }
            let has_stalled = before - size < 1e-9 && change > earlier_change - 0.1;
            if is_last || !has_moved || has_stalled || before - size < descent.least_gain {
                break;
            }
            earlier_change = change;
        }
        Ok(Descended { errors, residual_log: size })
    }

    /// For each factor, the logarithm of its relative change under random weighted errors of norm 1.
    pub fn sensitivities(&self, unknowns: &[Complex<R>], ctx: &Context) -> Result<Vec<f64>> {
        let bits = unknowns[0].re.bits();
        let size = (3.0 / self.weights.len() as f64).sqrt();
        let random = |_| Complex::from_real(R::from_f64(ctx.random_range(-size..size), bits));
        let errors = Vec::from_iter(self.weights.iter().map(random));
        let is_free = self.free_unknowns(unknowns, Freedom::All);
        let step = self.rough_step(unknowns, &is_free, &errors, ctx)?;
        Ok(self.changes(unknowns, &step).skip(self.map.rows.len()).collect())
    }

    /// The logarithm of the relative size of a step, for each unit and each factor.
    fn changes(&self, unknowns: &[Complex<R>], step: &[Complex<R>]) -> impl Iterator<Item = f64> {
        let blocks =
            (0..self.map.rows.len()).map(|unit| unit..unit + 1).chain(self.map.blocks.clone());
        blocks.map(|block| norm_log(&step[block.clone()]) - norm_log(&unknowns[block]))
    }

    fn free_unknowns(&self, unknowns: &[Complex<R>], freedom: Freedom<'_>) -> Vec<bool> {
        let mut is_free = vec![matches!(freedom, Freedom::All); unknowns.len()];
        for (index, block) in self.map.blocks.iter().enumerate() {
            match freedom {
                Freedom::All => {
                    is_free[block.start + largest_entry(&unknowns[block.clone()])] = false
                }
                Freedom::Factors(free) => is_free[block.clone()].fill(free.contains(&index)),
            }
        }
        is_free
    }

    fn rough_step(
        &self,
        unknowns: &[Complex<R>],
        is_free: &[bool],
        residual: &[Complex<R>],
        ctx: &Context,
    ) -> Result<Vec<Complex<R>>> {
        let (bits, power) = (unknowns[0].re.bits(), norm_log(residual) as i64);
        let rough = |vector: &[Complex<R>], power| -> Vec<Complex64> {
            vector.iter().map(|c| c.to_c64(power)).collect()
        };
        let weights = Vec::from_iter(self.weights.iter().map(|w| w.to_f64(0).min(LARGEST_WEIGHT)));
        let jacobian = Jacobian::new(&self.map, rough(unknowns, 0), &weights, is_free, ctx)?;
        let step =
            jacobian.solve(rough(residual, power), &mut self.preconditioner.borrow_mut(), ctx)?;
        Ok(step.into_iter().map(|c| Complex::from_c64(c, bits).scaled(power)).collect())
    }

    fn precise_step(
        &self,
        unknowns: &[Complex<R>],
        is_free: &[bool],
        residual: Vec<Complex<R>>,
        ctx: &Context,
    ) -> Result<Vec<Complex<R>>> {
        let number = |value| Complex::from_real(R::from_i64(value, unknowns[0].re.bits()));
        let (mut partials, mut step, mut qr) = (Vec::new(), unknowns.to_vec(), GrowingQr::new());
        self.map.value(unknowns, Some(&mut partials), ctx)?;
        scale(&mut step, &number(0));
        let free = Vec::from_iter((0..unknowns.len()).filter(|&unknown| is_free[unknown]));
        for &unknown in &free {
            step[unknown] = number(1);
            qr.push(self.weighted(self.map.derivative(unknowns, &partials, &step, ctx)?), ctx)?;
            step[unknown] = number(0);
        }
        let solution = qr.solve(residual, free.len(), ctx)?;
        free.into_iter().zip(solution).for_each(|(unknown, change)| step[unknown] = change);
        Ok(step)
    }
}
