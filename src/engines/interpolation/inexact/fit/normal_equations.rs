//! The linear least-squares problem of one Gauss–Newton step, in doubles.
//!
//! It is solved by conjugate gradients on the normal equations (Hestenes and Stiefel), which need only
//! products with the Jacobian. The Gram matrix of as many factors as are affordable is decomposed as a
//! preconditioner. If that is all of them, one or two iterations suffice, and the decomposition serves
//! the later steps too. A factor of thousands of terms gets only its diagonal.

use num_complex::Complex64;

use super::product_map::{PartialProducts, ProductMap};
use crate::arith::float::Cholesky;
use crate::arith::float::vector::{inner_product, subtract_multiple};
use crate::arith::simd::PaddedMatrix;
use crate::arith::sorting;
use crate::context::Context;
use crate::context::error::Result;

/// The most products for a Gram matrix, and the most entries of the columns that it is made from.
const MOST_PRODUCTS: usize = 1 << 33;
const MOST_ENTRIES: usize = 1 << 25;
/// So many columns are made at a time, so that they fill whole cache lines of the rows.
const GROUP: usize = 8;
/// The iteration ends when the square of the preconditioned gradient has shrunk by this much.
const SHRINKAGE: f64 = 1e-16;
/// A decomposition that needs more iterations than this is made afresh for the next step.
const STALE_ITERATIONS: usize = 8;

/// The weighted derivative of a product at one point.
pub struct Jacobian<'a> {
    map: &'a ProductMap,
    unknowns: Vec<Complex64>,
    partials: PartialProducts<f64>,
    weights: &'a [f64],
    is_free: &'a [bool],
}

pub struct Preconditioner {
    /// The unknowns of the Gram matrix, whose columns are scaled to the norm 1.
    members: Vec<usize>,
    gram: Cholesky,
    /// For each unknown, one over the norm of its column, or zero if it is not free.
    scales: Vec<f64>,
    is_free: Vec<bool>,
    /// Whether every free unknown is a member.
    is_complete: bool,
}

impl<'a> Jacobian<'a> {
    pub fn new(
        map: &'a ProductMap,
        unknowns: Vec<Complex64>,
        weights: &'a [f64],
        is_free: &'a [bool],
        ctx: &Context,
    ) -> Result<Self> {
        let mut partials = Vec::new();
        map.value(&unknowns, Some(&mut partials), ctx)?;
        Ok(Self { map, unknowns, partials, weights, is_free })
    }

    /// The change of the unknowns whose image is nearest to `residual`.
    pub fn solve(
        &self,
        mut residual: Vec<Complex64>,
        kept: &mut Option<Preconditioner>,
        ctx: &Context,
    ) -> Result<Vec<Complex64>> {
        let is_real = self.unknowns.iter().chain(&residual).all(|c| c.im == 0.0);
        let suits = |known: &Preconditioner| {
            known.is_free == self.is_free && (is_real || !known.gram.is_real())
        };
        let preconditioner = match kept.take().filter(suits) {
            Some(known) => known,
            None => self.preconditioner(is_real, ctx)?,
        };
        let mut step = vec![Complex64::ZERO; self.unknowns.len()];
        let (mut direction, mut size, mut goal, mut iterations) = (step.clone(), 1.0, 0.0, 0);
        while iterations < if preconditioner.is_complete { 25 } else { 600 } {
            let weighted = Vec::from_iter(residual.iter().zip(self.weights).map(|(c, w)| c * w));
            let gradient = self.map.adjoint(&self.unknowns, &self.partials, &weighted, ctx)?;
            let scaled = preconditioner.apply(&gradient);
            let earlier = std::mem::replace(&mut size, inner_product(&gradient, &scaled).re);
            if !size.is_finite() || size <= goal {
                break;
            } else if iterations == 0 {
                // What the residual has beside the range of the Jacobian limits the accuracy.
                goal = (SHRINKAGE * size).max(1e-28 * inner_product(&residual, &residual).re);
            }
            direction.iter_mut().zip(scaled).for_each(|(d, s)| *d = s + *d * (size / earlier));
            let image = self.times(&direction, ctx)?;
            let length = size / inner_product(&image, &image).re;
            if !length.is_finite() {
                break;
            }
            subtract_multiple(&mut step, &(-length).into(), &direction);
            subtract_multiple(&mut residual, &length.into(), &image);
            iterations += 1;
        }
        *kept = Some(preconditioner).filter(|p| !p.is_complete || iterations <= STALE_ITERATIONS);
        Ok(step)
    }

    fn times(&self, change: &[Complex64], ctx: &Context) -> Result<Vec<Complex64>> {
        let mut image = self.map.derivative(&self.unknowns, &self.partials, change, ctx)?;
        image.iter_mut().zip(self.weights).for_each(|(c, weight)| *c *= weight);
        Ok(image)
    }

    /// A column of the Jacobian, and one over its norm.
    fn column(&self, unknown: usize, ctx: &Context) -> Result<(Vec<Complex64>, f64)> {
        let mut change = vec![Complex64::ZERO; self.unknowns.len()];
        change[unknown] = Complex64::ONE;
        let column = self.times(&change, ctx)?;
        let scale = column.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt().recip();
        Ok((column, if scale.is_finite() { scale } else { 0.0 }))
    }

    fn preconditioner(&self, is_real: bool, ctx: &Context) -> Result<Preconditioner> {
        let (rows, mut blocks) = (self.weights.len(), self.map.blocks.clone());
        let (mut members, mut scales) = (Vec::new(), vec![0.0; self.unknowns.len()]);
        blocks.extend((0..self.map.rows.len()).map(|unit| unit..unit + 1));
        sorting::sort_by_key(&mut blocks, ExactSizeIterator::len);
        let mut is_complete = true;
        for block in blocks {
            let free = Vec::from_iter(block.filter(|&unknown| self.is_free[unknown]));
            let count = members.len() + free.len();
            if count * rows <= MOST_ENTRIES && count * count * rows <= MOST_PRODUCTS {
                members.extend(free);
            } else if let Some(&first) = free.first() {
                // The columns of one factor are shifts of each other.
                let scale = self.column(first, ctx)?.1;
                free.into_iter().for_each(|unknown| scales[unknown] = scale);
                is_complete = false;
            }
        }
        // The real and the imaginary part of a complex column are neighbours in a real matrix.
        let parts = if is_real { 1 } else { 2 };
        let _held = ctx.reserve(8 * parts * members.len() * (rows + parts * members.len()))?;
        let mut matrix = PaddedMatrix::zero(parts * members.len(), rows);
        for (group, unknowns) in members.chunks(GROUP).enumerate() {
            let columns =
                unknowns.iter().map(|&own| self.column(own, ctx)).collect::<Result<Vec<_>>>()?;
            unknowns.iter().zip(&columns).for_each(|(&own, column)| scales[own] = column.1);
            for row in 0..rows {
                let cells = matrix.row_mut(row)[parts * GROUP * group..].chunks_mut(parts);
                for (cell, (column, scale)) in cells.zip(&columns) {
                    cell[parts - 1] = column[row].im * scale;
                    cell[0] = column[row].re * scale;
                }
            }
        }
        let products = matrix.gram(ctx)?;
        let mut fill = |index: usize, entries: &mut [Complex64]| {
            let [re, im] = [0, parts - 1]
                .map(|part| products.row(parts * index + part)[parts * index..].chunks(parts));
            for ((entry, re), im) in entries.iter_mut().zip(re).zip(im) {
                *entry = if is_real {
                    re[0].into()
                } else {
                    Complex64::new(re[0] + im[1], re[1] - im[0])
                };
            }
            Ok(())
        };
        let gram = Cholesky::new(members.len(), is_real, &mut fill, ctx)?;
        Ok(Preconditioner { members, gram, scales, is_free: self.is_free.to_vec(), is_complete })
    }
}

impl Preconditioner {
    fn apply(&self, gradient: &[Complex64]) -> Vec<Complex64> {
        let mut scaled = Vec::from_iter(gradient.iter().zip(&self.scales).map(|(c, s)| c * s));
        let mut part = Vec::from_iter(self.members.iter().map(|&unknown| scaled[unknown]));
        self.gram.solve(&mut part);
        self.members.iter().zip(part).for_each(|(&unknown, c)| scaled[unknown] = c);
        scaled.iter_mut().zip(&self.scales).for_each(|(c, scale)| *c *= scale);
        scaled
    }
}
