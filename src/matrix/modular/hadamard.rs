//! Hadamard's bound, in the form for polynomial entries of Goldstein and Graham (1974).
//!
//! With each entry replaced by the sum of its coefficients' absolute values, the product of the
//! Euclidean norms of the rows bounds every coefficient of the determinant.

use num_bigint::BigInt;

use crate::arith::LOG_SUM_SLACK;
use crate::arith::field::{PrimeField, SmallField, primes};
use crate::context::Context;
use crate::context::error::Result;
use crate::matrix::sparse::SparseMatrix;
use crate::poly::Poly;

/// The primes that fit a SIMD lane have several times this many bits in all.
const MOST_SMALL_BITS: f64 = 1e6;

/// The bound's binary logarithm, rounded up. No entry is zero.
pub fn bits(matrix: &SparseMatrix<Poly>, ctx: &Context) -> Result<f64> {
    let mut total = 0.0;
    for row in (0..matrix.size()).map(|row| matrix.row(row)) {
        ctx.tick(8 * row.iter().map(Poly::len).sum::<usize>())?;
        // The norms are in units of `2^(64 * top)`, so that no square overflows.
        let lengths = row.iter().flat_map(|entry| entry.coefficients().iter());
        let top = lengths.map(|c| c.limbs.len() - 1).max().unwrap_or(0);
        let squares: f64 = row.iter().map(|entry| norm(entry, top).powi(2)).sum();
        total += 64.0 * top as f64 + libm::log2(squares) / 2.0;
    }
    Ok(rounded_up(total))
}

pub fn bits_of_integers(matrix: &SparseMatrix<i64>) -> f64 {
    let squares = |row| matrix.row(row).iter().map(|&entry| (entry as f64).powi(2)).sum::<f64>();
    rounded_up((0..matrix.size()).map(|row| libm::log2(squares(row)) / 2.0).sum())
}

fn rounded_up(bits: f64) -> f64 {
    (bits + 1e-3) * LOG_SUM_SLACK
}

/// The sum of the absolute values in units of `2^(64 * top)`, rounded up.
fn norm(entry: &Poly, top: usize) -> f64 {
    let absolute = |limbs: &[u64]| match (limbs.get(top), top) {
        (Some(&word), 0) => word as f64,
        (high, _) => {
            let low = limbs.get(top - 1).map_or(0.0, |&word| word as f64);
            high.map_or(0.0, |&word| word as f64) + (low + 1.0) / u64::MAX as f64
        }
    };
    entry.coefficients().iter().map(|c| absolute(c.limbs)).sum()
}

/// Enough primes for the quotient of a number of so many bits by its divisor, which none divides.
pub fn primes_for(
    bits: f64,
    divisor: &BigInt,
    may_be_small: bool,
    ctx: &Context,
) -> Result<Vec<PrimeField>> {
    // One more bit is for the sign.
    let mut missing = bits + 1.0 - (divisor.bits() - 1) as f64;
    let (is_small, mut fields) = (may_be_small && missing < MOST_SMALL_BITS, Vec::new());
    for field in primes::below(if is_small { SmallField::BOUND } else { 1 << 62 }) {
        ctx.tick(2000 + divisor.bits() as usize / 16)?;
        if field.reduce_bigint(divisor) != 0 {
            missing -= libm::log2(field.modulus() as f64) / LOG_SUM_SLACK;
            fields.push(field);
            if missing < 0.0 {
                break;
            }
        }
    }
    Ok(fields)
}
