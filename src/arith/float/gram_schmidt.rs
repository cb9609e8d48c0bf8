//! A QR decomposition that grows by columns, by the modified Gram–Schmidt method, at any precision.
//!
//! Its triangular factor and its least-squares solutions are backward stable (Björck, 1967). The
//! orthogonal columns are not normalised, which avoids square roots. `n` columns of `m` entries cost
//! `m n^2` complex products.

use num_complex::Complex;

use super::complex::ComplexOps;
use super::precision::step_work;
use super::real::{Real, Ring};
use super::vector::{inner_product, norm_log, normalise, subtract_multiple};
use crate::context::Context;
use crate::context::error::Result;

pub struct GrowingQr<R> {
    columns: Vec<OrthogonalColumn<R>>,
}

pub struct OrthogonalColumn<R> {
    pub entries: Vec<Complex<R>>,
    /// One over the sum of the entries' squares.
    pub weight: Complex<R>,
    /// How much of each earlier column was subtracted.
    shares: Vec<Complex<R>>,
}

/// A vector of norm 1 that a matrix shrinks about the most.
pub struct SingularVector<R> {
    pub entries: Vec<Complex<R>>,
    /// The logarithm of the norm of its image.
    pub value_log: f64,
}

impl<R: Real> GrowingQr<R> {
    pub fn new() -> Self {
        Self { columns: Vec::new() }
    }

    pub fn columns(&self) -> &[OrthogonalColumn<R>] {
        &self.columns
    }

    /// Appends a column that is not zero. A shorter column counts as ending in zeros.
    pub fn push(&mut self, mut entries: Vec<Complex<R>>, ctx: &Context) -> Result<()> {
        let (bits, longest) = (entries[0].re.bits(), self.columns.last().map(|c| c.entries.len()));
        entries.resize(entries.len().max(longest.unwrap_or(0)), Complex::from_real(R::zero(bits)));
        // A dependent column is given the size of its rounding errors, so that it can be divided by.
        let least = inner_product(&entries, &entries).re.scaled(-2 * i64::from(bits));
        let shares = self.reduce(&mut entries, self.columns.len(), ctx)?;
        let weight = inner_product(&entries, &entries).re.plus(&least).reciprocal(bits);
        self.columns.push(OrthogonalColumn { entries, weight: Complex::from_real(weight), shares });
        Ok(())
    }

    /// The combination of the first `count` columns that is nearest to `target`.
    pub fn solve(
        &self,
        mut target: Vec<Complex<R>>,
        count: usize,
        ctx: &Context,
    ) -> Result<Vec<Complex<R>>> {
        Ok(self.back_substituted(self.reduce(&mut target, count, ctx)?))
    }

    /// By inverse iteration from the relation that the last column nearly has with the others.
    pub fn least_singular_vector(&self) -> SingularVector<R> {
        let bits = self.columns[0].weight.re.bits();
        let number = |value| Complex::from_real(R::from_i64(value, bits));
        let mut entries = vec![number(0); self.columns.len() - 1];
        entries.push(number(1));
        entries = self.back_substituted(entries);
        let mut value_log = 0.0;
        for _ in 0..2 {
            normalise(&mut entries);
            for (index, column) in self.columns.iter().enumerate().skip(1) {
                entries[index] = entries[index].minus(&inner_product(&column.shares, &entries));
            }
            entries.iter_mut().zip(&self.columns).for_each(|(c, q)| *c = c.times(&q.weight));
            entries = self.back_substituted(entries);
            value_log = -norm_log(&entries) / 2.0;
        }
        normalise(&mut entries);
        SingularVector { entries, value_log }
    }

    fn reduce(
        &self,
        vector: &mut [Complex<R>],
        count: usize,
        ctx: &Context,
    ) -> Result<Vec<Complex<R>>> {
        let mut shares = Vec::with_capacity(count);
        for OrthogonalColumn { entries, weight, .. } in &self.columns[..count] {
            ctx.tick(8 * entries.len() * step_work(weight.re.bits()))?;
            shares.push(inner_product(entries, vector).times(weight));
            subtract_multiple(vector, &shares[shares.len() - 1], entries);
        }
        Ok(shares)
    }

    fn back_substituted(&self, mut vector: Vec<Complex<R>>) -> Vec<Complex<R>> {
        for index in (1..vector.len()).rev() {
            let (earlier, known) = vector.split_at_mut(index);
            subtract_multiple(earlier, &known[0], &self.columns[index].shares);
        }
        vector
    }
}
