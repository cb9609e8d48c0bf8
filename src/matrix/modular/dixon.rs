//! A large divisor of an integer determinant, from one linear system (Abbott, Bronstein and Mulders,
//! 1999).
//!
//! By Cramer's rule, the denominator of any combination of the unknowns divides the determinant, and for
//! a random one it is nearly all of it. Dixon's p-adic lifting finds that number with one elimination
//! and `O(n^2)` work for each digit. It takes enough digits to make the fraction unique, so the divisor
//! is proved.

use num_bigint::BigInt;

use super::echelon::{DenseMatrix, PanelEchelon};
use crate::arith::field::{SmallField, primes};
use crate::arith::integer;
use crate::arith::simd::{PaddedMatrix, add_combination, padded};
use crate::context::Context;
use crate::context::error::Result;
use crate::matrix::sparse::SparseMatrix;

/// A smaller matrix needs too few primes for this to pay.
const LEAST_SIZE: usize = 24;
/// The right side and the weights of the unknowns have at most this absolute value.
const RANDOM_BOUND: i32 = 1 << 8;
/// While the absolute values in a column sum to less than this, the residuals are exact in doubles.
const MOST_COLUMN_SUM: f64 = (1u64 << 28) as f64;

/// It is 1 where the method does not apply. `bits` is Hadamard's bound on the rows.
pub fn divisor(matrix: &SparseMatrix<i64>, bits: f64, ctx: &Context) -> Result<BigInt> {
    let size = matrix.size();
    if size < LEAST_SIZE {
        return Ok(1.into());
    }
    let _held = ctx.reserve(size * padded(size) * size_of::<f64>())?;
    let (mut exact, mut sums) = (PaddedMatrix::zero(size, size), vec![0.0; size]);
    for (place, &entry) in matrix.pattern.places().zip(&matrix.entries) {
        let value = entry as f64;
        exact.row_mut(place.row as usize)[place.column as usize] = value;
        sums[place.column as usize] += value.abs();
    }
    if sums.iter().any(|&sum| sum >= MOST_COLUMN_SUM) {
        return Ok(1.into());
    }
    let prime = primes::below(SmallField::BOUND).next().expect("there are primes").modulus();
    let (field, mut reduced) = (SmallField::new(prime, ctx), DenseMatrix::zero(size, ctx)?);
    reduced.cells.copy_from_slice(exact.values());
    field.reduce_slice(&mut reduced.cells);
    let Some(echelon) = PanelEchelon::of(&reduced, true, field, ctx)? else { return Ok(1.into()) };
    let random = |_| f64::from(ctx.random_range(-RANDOM_BOUND..=RANDOM_BOUND));
    let [mut residual, weights] = [(); 2].map(|()| Vec::from_iter((0..size).map(random)));
    residual.resize(padded(size), 0.0);
    // The numerator is at most the bound times the sizes of the right side and of the weights.
    let (bits, random_bits) = (bits.ceil() as u64, (RANDOM_BOUND as usize * size).ilog2() + 1);
    let needed = 2 * (bits + u64::from(random_bits)) + 1;
    let (mut sum, mut power) = (BigInt::ZERO, BigInt::from(1));
    let (mut vector, mut residues) = (echelon.zero_vector(), residual.clone());
    while power.bits() <= needed {
        ctx.tick(size * size / 16 + power.bits() as usize / 16)?;
        residues.copy_from_slice(&residual);
        field.reduce_slice(&mut residues);
        let digits = echelon.negated_quotient(&residues, &mut vector, ctx)?;
        add_combination(ctx.instructions(), &exact, &mut residual, digits, 0);
        residual.iter_mut().for_each(|value| *value = field.div_rem(*value).0);
        sum += &power * digits.iter().zip(&weights).map(|(a, b)| a * b).sum::<f64>() as i64;
        power *= prime;
    }
    let (residue, bound) = (integer::div_floor(&sum, &power, ctx)?.1, BigInt::from(1) << bits);
    Ok(integer::convergent(&residue, &power, &bound, u64::MAX, ctx)?.denominator)
}
