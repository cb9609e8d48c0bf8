//! Determinants from their images modulo primes, joined by the Chinese remainder theorem.
//!
//! The primes' product passes twice Hadamard's bound, and each degree is bounded by an assignment, so
//! the result is proved. A matrix of numbers takes one elimination for each prime, and a pencil one
//! characteristic polynomial. Any other is evaluated on a grid and interpolated.

mod dixon;
mod echelon;
mod grid;
mod hadamard;
pub mod integers;
mod newton;
mod pencil;
mod wiedemann;

use num_bigint::BigInt;

use super::sparse::SparseMatrix;
use crate::arith::crt::{self, CrtImage};
use crate::arith::field::{PrimeField, SmallField};
use crate::context::Context;
use crate::context::error::Result;
use crate::poly::Poly;
use grid::EvaluationGrid;

/// What a prime that fits a SIMD lane adds at least.
const SMALL_PRIME_BITS: f64 = 21.0;
/// So many times slower than in a [`SmallField`] is the work modulo a prime of a whole word.
const WORD_COST: f64 = 10.0;
/// Past this, the modular methods would take days.
const MOST_WORK: f64 = 1e14;

pub struct ModularPlan<'m> {
    matrix: &'m SparseMatrix<Poly>,
    grid: EvaluationGrid<'m>,
    /// The prime of the ground field, if one image modulo it is the answer.
    modulus: Option<PrimeField>,
    /// A bound on the binary logarithm of every coefficient's absolute value.
    bits: f64,
}

impl<'m> ModularPlan<'m> {
    /// For a block in the `used` variables. `None` if it takes more than `most` work.
    pub fn new(
        matrix: &'m SparseMatrix<Poly>,
        used: &[usize],
        modulus: Option<PrimeField>,
        most: f64,
        ctx: &Context,
    ) -> Result<Option<Self>> {
        let most = most.min(MOST_WORK);
        let Some(grid) = EvaluationGrid::new(matrix, used, most, ctx)? else { return Ok(None) };
        let modulus = modulus.filter(|field| grid.may_suit(field.modulus()));
        let plan = Self { matrix, grid, modulus, bits: hadamard::bits(matrix, ctx)? };
        Ok((plan.work() <= most).then_some(plan))
    }

    pub fn work(&self) -> f64 {
        let limbs = self.matrix.entries.iter().map(|entry| entry.coefficients().limb_count());
        let image = self.grid.work() + 4.0 * limbs.sum::<usize>() as f64;
        let primes = match self.modulus {
            Some(field) if field.modulus() < SmallField::BOUND => 1.0,
            Some(_) => WORD_COST,
            None => (self.bits / SMALL_PRIME_BITS).ceil() + 1.0,
        };
        primes * (image + self.grid.len() as f64 * (20.0 + primes.min(1000.0)))
    }

    /// Whether the matrix is large and fills in, and its entries are numbers or dense in one variable.
    pub fn is_unrivalled(&self) -> bool {
        self.matrix.size() >= integers::LEAST_DENSE_SIZE && self.grid.is_one_filled_line()
    }

    pub fn run(&self, ctx: &Context) -> Result<Poly> {
        if let Some(field) = self.modulus
            && let Some(residues) = self.image(field, ctx)?
        {
            let values = crt::combine(&[CrtImage { field, residues }], ctx)?;
            return self.grid.polynomial(&values, ctx);
        }
        let divisor = match self.matrix.short_integers() {
            Some(numbers) => dixon::divisor(&numbers, self.bits, ctx)?,
            None => BigInt::from(1),
        };
        let may_be_small = self.grid.may_suit_all(SmallField::BOUND / 2);
        let fields = hadamard::primes_for(self.bits, &divisor, may_be_small, ctx)?;
        let _held = ctx.reserve(fields.len().saturating_mul(16 * self.grid.len()))?;
        let images = ctx.parallel_if_worth(fields, self.grid.work() as usize, |field, ctx| {
            let mut residues = self.image(field, ctx)?.expect("the field has enough points");
            residues[0] = field.mul(residues[0], field.inverse(field.reduce_bigint(&divisor)));
            Ok(CrtImage { field, residues })
        })?;
        let quotient = self.grid.polynomial(&crt::combine(&images, ctx)?, ctx)?;
        if divisor.bits() > 1 { quotient.scaled(&divisor, ctx) } else { Ok(quotient) }
    }

    fn image(&self, field: PrimeField, ctx: &Context) -> Result<Option<Vec<u64>>> {
        if (3..SmallField::BOUND).contains(&field.modulus()) {
            self.grid.image(SmallField::new(field.modulus(), ctx), field, ctx)
        } else {
            self.grid.image(field, field, ctx)
        }
    }
}
