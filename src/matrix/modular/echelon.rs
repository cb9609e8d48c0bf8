//! Dense Gaussian elimination over a prime field, one row at a time and in panels.
//!
//! The rows of a full panel are reduced against each other, so a vector is reduced by all of them in
//! one pass with a single modular reduction. `n` rows cost `n^3 / 3` multiplications.

use crate::arith::field::batch::Scalars;
use crate::arith::field::is_zero;
use crate::arith::simd::padded;
use crate::context::error::Result;
use crate::context::{Context, Table};
use crate::matrix::sparse::{SparsityPattern, is_odd};

const PANEL: usize = 32;

/// The square matrix that the kernels work on. Its rows are padded with zeros to whole vectors.
pub struct DenseMatrix<F: Scalars> {
    pub size: usize,
    pub cells: Table<F::Element>,
}

impl<F: Scalars> DenseMatrix<F> {
    pub fn zero(size: usize, ctx: &Context) -> Result<Self> {
        Ok(Self { size, cells: ctx.table(size * padded(size), F::Element::default())? })
    }

    /// From the entry of each cell.
    pub fn of(pattern: &SparsityPattern, entries: &[F::Element], ctx: &Context) -> Result<Self> {
        let mut dense = Self::zero(pattern.size(), ctx)?;
        for row in 0..pattern.size() {
            let (target, entries) = (dense.row_mut(row), &entries[pattern.row(row)]);
            if entries.len() == target.len() {
                target.copy_from_slice(entries);
            } else {
                pattern.columns_of(row).zip(entries).for_each(|(c, &entry)| target[c] = entry);
            }
        }
        Ok(dense)
    }

    pub fn row(&self, row: usize) -> &[F::Element] {
        &self.cells[row * padded(self.size)..][..self.size]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [F::Element] {
        &mut self.cells[row * padded(self.size)..][..self.size]
    }
}

/// Columns are swapped so that row `i` has its pivot, which is 1, in column `i`. Behind the padded
/// columns a vector may carry more, of which the row `i` uses only the first `i + 1`.
pub struct PanelEchelon<F: Scalars> {
    field: F,
    size: usize,
    stride: usize,
    rows: Table<F::Element>,
    pub rank: usize,
    /// The original index of each column.
    order: Vec<usize>,
    /// The product of the pivots, with the sign of the swaps.
    pub determinant: F::Element,
}

impl<F: Scalars> PanelEchelon<F> {
    /// With room for `most` rows of `size` columns.
    pub fn new(size: usize, most: usize, carries: bool, field: F, ctx: &Context) -> Result<Self> {
        let used = padded(size) + if carries { padded(size + 1) } else { 0 };
        // Rows at a distance of a power of two would compete for a few sets of the cache.
        let stride = if used.is_multiple_of(64) && carries { used + 8 } else { used };
        let (rows, order) = (ctx.table(most * stride, F::Element::default())?, (0..size).collect());
        Ok(Self { field, size, stride, rows, rank: 0, order, determinant: field.integer(1) })
    }

    /// The echelon form of a matrix, which may carry the identity. `None` if it is singular.
    pub fn of(
        matrix: &DenseMatrix<F>,
        carries: bool,
        field: F,
        ctx: &Context,
    ) -> Result<Option<Self>> {
        let mut echelon = Self::new(matrix.size, matrix.size, carries, field, ctx)?;
        let mut vector = echelon.zero_vector();
        for row in 0..matrix.size {
            echelon.load(matrix.row(row), &mut vector);
            if carries {
                vector[padded(matrix.size) + row] = field.integer(1);
            }
            if echelon.insert(&mut vector, ctx)?.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(echelon))
    }

    pub fn zero_vector(&self) -> Vec<F::Element> {
        vec![F::Element::default(); self.stride]
    }

    pub fn row(&self, row: usize) -> &[F::Element] {
        &self.rows[row * self.stride..][..self.stride]
    }

    /// Puts the columns in this order, before any row is inserted.
    pub fn reorder(&mut self, order: Vec<usize>) {
        if is_odd(order.clone()) {
            self.determinant = self.field.negated(&self.determinant);
        }
        self.order = order;
    }

    /// What is left of a row beside the pivots, once it is reduced by the rows so far.
    pub fn remainder<'v>(
        &self,
        row: &[F::Element],
        vector: &'v mut [F::Element],
        ctx: &Context,
    ) -> Result<&'v [F::Element]> {
        self.load(row, vector);
        self.reduce(vector, ctx)?;
        Ok(&vector[self.rank..self.size])
    }

    pub fn load(&self, row: &[F::Element], vector: &mut [F::Element]) {
        vector.iter_mut().zip(&self.order).for_each(|(entry, &column)| *entry = row[column]);
        vector[self.size..].fill(F::Element::default());
    }

    /// `-row / matrix`, for the echelon form [`of`](Self::of) a matrix that carries the identity.
    pub fn negated_quotient<'v>(
        &self,
        row: &[F::Element],
        vector: &'v mut [F::Element],
        ctx: &Context,
    ) -> Result<&'v [F::Element]> {
        self.remainder(row, vector, ctx)?;
        Ok(&vector[padded(self.size)..][..self.size])
    }

    /// Where the rows before `row` end.
    fn extent(&self, row: usize) -> usize {
        self.stride.min(padded(self.size) + padded(row))
    }

    fn reduce(&self, vector: &mut [F::Element], ctx: &Context) -> Result<()> {
        let (field, mut weights) = (self.field, [F::Element::default(); PANEL]);
        ctx.tick(self.rank * self.stride / 16)?;
        for first in (0..self.rank).step_by(PANEL) {
            let (end, rows) = (self.rank.min(first + PANEL), &self.rows[first * self.stride..]);
            let is_full = end == first + PANEL;
            for (index, column) in (first..end).enumerate() {
                let mut entry = vector[column];
                if !is_full {
                    let above = rows[column..].iter().step_by(self.stride);
                    let change = field.sum_of_products(weights[..index].iter().zip(above));
                    entry = field.plus(&entry, &change);
                }
                weights[index] = field.negated(&entry);
            }
            let (start, weights) = (if is_full { end } else { first }, &weights[..end - first]);
            if start < self.extent(end) && !weights.iter().all(is_zero) {
                let target = &mut vector[start..self.extent(end)];
                field.add_rows(target, weights, &rows[start..], self.stride);
            }
            vector[first..end].fill(F::Element::default());
        }
        Ok(())
    }

    /// Reduces the vector, and makes it the next row unless it becomes zero. Returns the column that
    /// was swapped with that of the new pivot.
    pub fn insert(&mut self, vector: &mut [F::Element], ctx: &Context) -> Result<Option<usize>> {
        self.reduce(vector, ctx)?;
        let (field, rank, extent) = (self.field, self.rank, self.extent(self.rank + 1));
        let Some(column) = (rank..self.size).find(|&column| !is_zero(&vector[column])) else {
            return Ok(None);
        };
        if column != rank {
            let rows = self.rows.chunks_exact_mut(self.stride).take(rank);
            rows.for_each(|row| row.swap(rank, column));
            vector.swap(rank, column);
            self.order.swap(rank, column);
            self.determinant = field.negated(&self.determinant);
        }
        self.determinant = field.times(&self.determinant, &vector[rank]);
        let inverse = field.reciprocal(&vector[rank]).expect("a pivot is not zero");
        field.scale(&mut vector[rank..extent], &inverse);
        self.rows[rank * self.stride..][..self.stride].copy_from_slice(vector);
        self.rank += 1;
        if self.rank.is_multiple_of(PANEL) && self.rank < extent {
            self.close_panel();
        }
        Ok(Some(column))
    }

    /// Reduces the rows of the last panel against each other. Its own columns are not read again.
    fn close_panel(&mut self) {
        let (field, end, extent) = (self.field, self.rank, self.extent(self.rank));
        for row in (end - PANEL..end - 1).rev() {
            let (current, later) = self.rows[row * self.stride..].split_at_mut(self.stride);
            let (weights, target) = current[..extent].split_at_mut(end);
            weights[row + 1..].iter_mut().for_each(|weight| *weight = field.negated(weight));
            field.add_rows(target, &weights[row + 1..], &later[end..], self.stride);
        }
    }

    /// Sets to zero what the rows carry, given that those before `first` carried nothing when it came.
    pub fn drop_carried(&mut self, first: usize) {
        let rows = &mut self.rows[first / PANEL * PANEL * self.stride..self.rank * self.stride];
        for row in rows.chunks_exact_mut(self.stride) {
            row[padded(self.size)..].fill(F::Element::default());
        }
    }
}
