//! The characteristic polynomial of a sparse matrix over a prime field, by Wiedemann's method (1986).
//!
//! The series of `u A^i v` is a fraction whose denominator divides `det(I - x A)`, whatever `u` and
//! `v` are. For random ones it is mostly all of it, and a short rest follows from the traces of the
//! first powers, so the result is proved. It takes `2 n` products with the matrix, and `n` more for
//! each degree of the rest.

use crate::arith::field::batch::Scalars;
use crate::arith::field_poly;
use crate::context::Context;
use crate::context::error::Result;
use crate::matrix::sparse::SparseMatrix;

/// The work of one entry in a product with a vector.
const ENTRY_WORK: f64 = 1.0;

/// The work for a matrix with so many rows and entries, if no rest is left.
pub fn work(size: usize, cells: usize) -> f64 {
    (2 * size) as f64 * (ENTRY_WORK * (cells + 4 * size) as f64 + 200.0)
}

/// `det(x I - matrix)`, the constant term first. `None` if repeated eigenvalues would make it more
/// than `most` work.
pub fn characteristic_polynomial<F: Scalars>(
    matrix: &SparseMatrix<F::Element>,
    most: f64,
    field: F,
    ctx: &Context,
) -> Result<Option<Vec<F::Element>>> {
    let size = matrix.size();
    let series = series(matrix, field, ctx)?;
    let Some(fraction) = field_poly::pade(&series, None, (1, size + 1), field, ctx)? else {
        return Ok(None);
    };
    let order = fraction.numerator_len.max(fraction.denominator.len() - 1);
    let missing = size - order;
    if missing as f64 * work(size, matrix.entries.len()) / 2.0 > most {
        return Ok(None);
    }
    let mut divisor = fraction.denominator;
    divisor.resize(order + 1, F::Element::default());
    divisor.reverse();
    assert!(field_poly::make_monic(&mut divisor, field), "the series has no pole at zero");
    let Some(top) = leading_terms(matrix, missing, field, ctx)? else { return Ok(None) };
    let rest = field_poly::quotient(&top, &divisor, field, ctx)?;
    field_poly::mul(&divisor, &rest, field, ctx).map(Some)
}

/// The first `2 n + 1` terms. A symmetric matrix gives two for each product, with `u = v`.
fn series<F: Scalars>(
    matrix: &SparseMatrix<F::Element>,
    field: F,
    ctx: &Context,
) -> Result<Vec<F::Element>> {
    let (size, is_symmetric) = (matrix.size(), matrix.is_symmetric());
    let random = |_| field.integer(ctx.random_word() >> 14);
    let [left, mut vector] = [(); 2].map(|()| Vec::from_iter((0..size).map(random)));
    let mut series = Vec::with_capacity(2 * size + 2);
    while series.len() <= 2 * size {
        let next = product(matrix, &vector, field, ctx)?;
        if is_symmetric {
            series.extend([&vector, &next].map(|other| field.inner_product(&vector, other)));
        } else {
            series.push(field.inner_product(&left, &vector));
        }
        vector = next;
    }
    series.truncate(2 * size + 1);
    Ok(series)
}

fn product<F: Scalars>(
    matrix: &SparseMatrix<F::Element>,
    vector: &[F::Element],
    field: F,
    ctx: &Context,
) -> Result<Vec<F::Element>> {
    ctx.tick(matrix.entries.len())?;
    let of_row = |row| {
        let partners = matrix.pattern.columns(row).iter().map(|&column| &vector[column as usize]);
        field.sum_of_products(matrix.row(row).iter().zip(partners))
    };
    Ok((0..matrix.size()).map(of_row).collect())
}

/// The polynomial's leading term and the next `count`, by Newton's identities. `None` if they would
/// divide by the characteristic.
fn leading_terms<F: Scalars>(
    matrix: &SparseMatrix<F::Element>,
    count: usize,
    field: F,
    ctx: &Context,
) -> Result<Option<Vec<F::Element>>> {
    let (size, zero) = (matrix.size(), F::Element::default());
    let mut traces = vec![zero; count];
    for diagonal in 0..size {
        let mut vector = vec![zero; size];
        vector[diagonal] = field.integer(1);
        for trace in &mut traces {
            vector = product(matrix, &vector, field, ctx)?;
            *trace = field.plus(trace, &vector[diagonal]);
        }
    }
    let mut terms = vec![field.integer(1)];
    for index in 1..=count {
        let Some(share) = field.reciprocal(&field.integer(index as u64)) else { return Ok(None) };
        let sum = field.reversed_product(&terms, &traces[..index]);
        terms.push(field.negated(&field.times(&sum, &share)));
    }
    terms.resize(size + 1, zero);
    terms.reverse();
    Ok(Some(terms))
}
