//! The determinant of a dense matrix of short integers, which never become polynomials.
//!
//! Dixon's lifting finds most of it, and one elimination for each of a few primes the rest.

use num_bigint::BigInt;

use super::echelon::{DenseMatrix, PanelEchelon};
use super::{dixon, hadamard};
use crate::arith::crt::{self, CrtImage};
use crate::arith::field::batch::Scalars;
use crate::arith::field::{PrimeField, SmallField};
use crate::context::Context;
use crate::context::error::Result;
use crate::matrix::sparse::{SparseMatrix, SparsityPattern};

/// From this size on, no other method competes on a dense matrix in one variable or none.
pub const LEAST_DENSE_SIZE: usize = 17;

/// Whether [`determinant`] is the way for a block of short integers.
pub fn suits(pattern: &SparsityPattern) -> bool {
    pattern.size() >= LEAST_DENSE_SIZE && pattern.is_dense()
}

/// The determinant, or a number that is congruent to it if there is a `modulus`.
pub fn determinant(
    matrix: &SparseMatrix<i64>,
    modulus: Option<PrimeField>,
    ctx: &Context,
) -> Result<BigInt> {
    let residue = |field: PrimeField, ctx: &Context| {
        if (3..SmallField::BOUND).contains(&field.modulus()) {
            image(matrix, SmallField::new(field.modulus(), ctx), ctx)
        } else {
            image(matrix, field, ctx)
        }
    };
    if let Some(field) = modulus {
        return Ok(residue(field, ctx)?.into());
    }
    let bits = hadamard::bits_of_integers(matrix);
    let divisor = dixon::divisor(matrix, bits, ctx)?;
    let (fields, work) =
        (hadamard::primes_for(bits, &divisor, true, ctx)?, matrix.size().pow(3) / 30);
    let images = ctx.parallel_if_worth(fields, work, |field, ctx| {
        let share = field.inverse(field.reduce_bigint(&divisor));
        Ok(CrtImage { field, residues: vec![field.mul(residue(field, ctx)?, share)] })
    })?;
    Ok(crt::combine(&images, ctx)?.get(0).to_bigint() * divisor)
}

fn image<F: Scalars>(matrix: &SparseMatrix<i64>, field: F, ctx: &Context) -> Result<u64> {
    let dense = DenseMatrix::of(&matrix.pattern, &field.of_integers(&matrix.entries), ctx)?;
    let echelon = PanelEchelon::of(&dense, false, field, ctx)?;
    Ok(echelon.map_or(0, |found| field.word(found.determinant)))
}
