//! The determinant of one matrix at many points modulo a prime, a batch of points at a time.
//!
//! The points of a batch share their pivots, and no step divides. A sparse matrix replays an order of
//! elimination that was found once. A point at which a shared pivot vanishes is done again alone.

mod dense;
mod schedule;

use super::sparse::{SparseMatrix, SparsityPattern};
use crate::arith::field::batch::{BatchFraction, PointBatch, Scalars, WIDTH};
use crate::arith::field::{PrimeField, is_zero};
use crate::context::Context;
use crate::context::error::Result;
use schedule::Schedule;

/// A smaller matrix gains too little from its zeros.
const LEAST_SPARSE_SIZE: usize = 8;
/// The most updates that a schedule stores.
const MOST_UPDATES: usize = 1 << 26;

pub struct BatchDeterminant {
    pattern: SparsityPattern,
    is_symmetric: bool,
    /// Without one, the matrix is treated as dense.
    schedule: Option<Schedule>,
}

impl BatchDeterminant {
    /// Equal entries of `matrix` stand for equal values. `sample` gives the value of each cell at a
    /// random point of the field, which shows the entries that cancel during elimination. No order
    /// of elimination is sought that takes more than `most_updates`.
    pub fn new<T: PartialEq>(
        matrix: &SparseMatrix<T>,
        sample: impl FnOnce(PrimeField) -> Result<Vec<u64>>,
        most_updates: Option<usize>,
        ctx: &Context,
    ) -> Result<Self> {
        let (pattern, is_symmetric) = (matrix.pattern.clone(), matrix.is_symmetric());
        let mut determinant = Self { pattern, is_symmetric, schedule: None };
        if matrix.size() >= LEAST_SPARSE_SIZE
            && 4 * matrix.entries.len() <= 3 * matrix.size().pow(2)
        {
            let field = crate::arith::field::primes::random(62, ctx);
            let most = (determinant.updates() * 3 / 4).min(MOST_UPDATES);
            let most = most_updates.map_or(most, |own| own.min(most));
            determinant.schedule =
                Schedule::find(&matrix.pattern, sample(field)?, most, field, ctx)?;
        }
        Ok(determinant)
    }

    /// How many entries an elimination rewrites, which is its cost for each point.
    pub fn updates(&self) -> usize {
        let size = self.pattern.size();
        let dense = (size * size * (size + 6) / 3) >> u8::from(self.is_symmetric);
        self.schedule.as_ref().map_or(dense, Schedule::updates)
    }

    /// How many batches the scratch space of [`at`](Self::at) grows to.
    pub fn scratch_len(&self) -> usize {
        self.schedule.as_ref().map_or(self.pattern.size().pow(2), Schedule::slots)
    }

    /// The determinants, given the values of each cell. No denominator is zero.
    #[inline]
    pub fn at<F: Scalars>(
        &self,
        entry: impl Fn(usize) -> PointBatch<F>,
        scratch: &mut Vec<PointBatch<F>>,
        field: F,
        ctx: &Context,
    ) -> Result<BatchFraction<F>> {
        let schedule = self.schedule.as_ref();
        F::run(
            ctx.instructions(),
            #[inline(always)]
            |_| self.load(schedule, &entry, scratch),
        );
        let mut fraction = self.eliminate(schedule, scratch, field, ctx)?;
        for lane in 0..WIDTH {
            if is_zero(&fraction.below[lane]) {
                let values = (0..self.pattern.cell_count()).map(|cell| entry(cell)[lane]).collect();
                let alone = self.at_one_point(values, scratch, field, ctx)?;
                (fraction.above[lane], fraction.below[lane]) = (alone.above[0], alone.below[0]);
            }
        }
        Ok(fraction)
    }

    #[cold]
    fn at_one_point<F: Scalars>(
        &self,
        values: Vec<F::Element>,
        scratch: &mut Vec<PointBatch<F>>,
        field: F,
        ctx: &Context,
    ) -> Result<BatchFraction<F>> {
        let mut schedule = None;
        if self.schedule.is_some() {
            schedule = Schedule::find(&self.pattern, values.clone(), usize::MAX, field, ctx)?;
            if schedule.is_none() {
                let below = [field.integer(1); WIDTH];
                return Ok(BatchFraction { above: PointBatch::<F>::default(), below });
            }
        }
        self.load(schedule.as_ref(), |cell| [values[cell]; WIDTH], scratch);
        self.eliminate(schedule.as_ref(), scratch, field, ctx)
    }

    /// Puts the values of the cells where an elimination with this schedule expects them.
    #[inline(always)]
    fn load<B: Copy + Default>(
        &self,
        schedule: Option<&Schedule>,
        entry: impl Fn(usize) -> B,
        scratch: &mut Vec<B>,
    ) {
        let (size, cells) = (self.pattern.size(), self.pattern.cell_count());
        scratch.resize(schedule.map_or(size * size, Schedule::slots), B::default());
        if schedule.is_some() || cells == size * size {
            scratch[cells..].fill(B::default());
            for (cell, slot) in scratch[..cells].iter_mut().enumerate() {
                *slot = entry(cell);
            }
            return;
        }
        scratch.fill(B::default());
        for (row, slots) in scratch.chunks_exact_mut(size).enumerate() {
            for cell in self.pattern.row(row) {
                slots[self.pattern.column(cell)] = entry(cell);
            }
        }
    }

    #[inline(never)]
    fn eliminate<F: Scalars>(
        &self,
        schedule: Option<&Schedule>,
        slots: &mut [PointBatch<F>],
        field: F,
        ctx: &Context,
    ) -> Result<BatchFraction<F>> {
        let (size, is_symmetric) = (self.pattern.size(), self.is_symmetric);
        // As one function, the two kernels would compete for the SIMD registers.
        match schedule {
            Some(schedule) => F::run(
                ctx.instructions(),
                #[inline(always)]
                move |fuses| schedule.replay(slots, (field, fuses), ctx),
            ),
            None => F::run(
                ctx.instructions(),
                #[inline(always)]
                move |fuses| dense::eliminate(slots, size, is_symmetric, (field, fuses), ctx),
            ),
        }
    }
}
