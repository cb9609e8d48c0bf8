//! Dense matrices of doubles, whose rows are padded to whole SIMD vectors.

use super::lanes::{Lanes, WIDTH, dispatch};
use super::slices::{add_panel, add_rows, padded};
use crate::context::Context;
use crate::context::error::Result;

/// A matrix that grows by rows, each padded with zeros to whole vectors.
#[derive(Clone, Debug)]
pub struct PaddedMatrix {
    width: usize,
    count: usize,
    /// The rows end to end. Everything beyond the last row is zero.
    values: Vec<f64>,
}

impl PaddedMatrix {
    /// No rows yet, and room for `capacity` of them.
    pub fn new(width: usize, capacity: usize) -> Self {
        Self { width, count: 0, values: vec![0.0; padded(width) * capacity] }
    }

    pub fn zero(width: usize, count: usize) -> Self {
        Self { count, ..Self::new(width, count) }
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    /// The width with its padding.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        padded(self.width)
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    /// Appends a row of zeros.
    #[inline(always)]
    pub fn push_zero(&mut self) -> &mut [f64] {
        let start = self.count * self.stride();
        self.count += 1;
        if self.values.len() < start + self.stride() {
            self.values.resize((start + self.stride()).max(start + start / 2), 0.0);
        }
        self.row_mut(self.count - 1)
    }

    /// Appends a row that starts with `values`.
    #[inline(always)]
    pub fn push(&mut self, values: &[f64]) {
        self.push_zero()[..values.len()].copy_from_slice(values);
    }

    #[inline(always)]
    pub fn row(&self, index: usize) -> &[f64] {
        &self.values[index * self.stride()..][..self.stride()]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, index: usize) -> &mut [f64] {
        let stride = self.stride();
        &mut self.values[index * stride..][..stride]
    }

    /// All the rows before `index`, and that row.
    #[inline(always)]
    pub fn split_at(&mut self, index: usize) -> (&mut [f64], &mut [f64]) {
        let stride = self.stride();
        let (earlier, rest) = self.values.split_at_mut(index * stride);
        (earlier, &mut rest[..stride])
    }

    /// Row `earlier` and row `later`.
    #[inline(always)]
    pub fn pair(&mut self, earlier: usize, later: usize) -> (&mut [f64], &mut [f64]) {
        let (rows, row) = self.split_at(later);
        (&mut rows[earlier * row.len()..][..row.len()], row)
    }

    /// All the rows, with their padding.
    #[inline(always)]
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    #[inline(always)]
    pub fn values_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }

    pub fn truncate(&mut self, count: usize) {
        self.count = count;
        self.values.truncate(count * self.stride());
    }

    /// The inner products of the columns. Each row is filled from the whole vector that holds its diagonal on.
    pub fn gram(&self, ctx: &Context) -> Result<Self> {
        /// So many entries of the rows stay in the cache while all panels go over them.
        const CACHED: usize = 1 << 15;
        let stride = self.stride().max(WIDTH);
        let mut panels = Vec::from_iter(
            (0..self.width).step_by(WIDTH).map(|start| vec![0.0; WIDTH * (stride - start)]),
        );
        for block in self.values.chunks(stride * (CACHED / stride).max(32)) {
            for (panel, start) in panels.iter_mut().zip((0..).step_by(WIDTH)) {
                let (rows, count) = (&block[start..], block.len() / stride);
                ctx.tick(panel.len() * count / 8)?;
                add_to_panel(ctx.instructions(), panel, 1.0, rows, rows, count, stride);
            }
        }
        let mut products = Self::zero(self.width, stride);
        for (panel, start) in panels.iter().zip((0..).step_by(WIDTH)) {
            for (sums, row) in panel.chunks(stride - start).zip(start..) {
                products.row_mut(row)[start..].copy_from_slice(sums);
            }
        }
        Ok(products)
    }

    /// `target += sum of weights[i] * row (first + i)`.
    #[inline(always)]
    pub fn add_combination<V: Lanes>(&self, target: &mut [f64], weights: &[f64], first: usize) {
        add_rows::<V>(target, weights, &self.values[first * self.stride()..], self.stride());
    }
}

dispatch!(pub fn add_combination(rows: &'a PaddedMatrix, target: &'a mut [f64], weights: &'a [f64], first: usize) -> ()
    = PaddedMatrix::add_combination::<V>);

dispatch!(pub fn add_to_panel(targets: &'a mut [f64], sign: f64, weights: &'a [f64], rows: &'a [f64], count: usize, stride: usize) -> ()
    = add_panel::<V>);
