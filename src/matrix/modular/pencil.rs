//! The determinant of `A + x B` over a prime field, as a characteristic polynomial.
//!
//! Rows without `x` are eliminated first. A sparse matrix beside a diagonal `B` goes to Wiedemann's
//! method, and any other to Krylov's in its deterministic form: each vector's iterates span an invariant
//! subspace, and the polynomial is the product of the relations that end these chains. That takes about
//! `n^3` multiplications, and twice as many unless `B` is diagonal.

use super::echelon::{DenseMatrix, PanelEchelon};
use super::newton::from_newton_basis;
use super::wiedemann;
use crate::arith::field::batch::Scalars;
use crate::arith::field::{add_multiple, is_zero};
use crate::arith::field_poly;
use crate::arith::simd::padded;
use crate::context::Context;
use crate::context::error::Result;
use crate::matrix::sparse::{MatrixPlace, SparseMatrix, is_odd};

/// How many values of `x` are tried in search of an invertible matrix.
const SHIFTS: usize = 3;

/// The work of one multiplication in a dense kernel.
pub const KERNEL_WORK: f64 = 0.1;

/// The work of Krylov's method, where the rows and the copies of a small matrix cost the most.
pub fn dense_work(size: usize) -> f64 {
    2.0 * (KERNEL_WORK * size.pow(3) as f64 + (4 * size * (size + 50)) as f64)
}

/// The least work for a pencil with this many cells and this slope.
pub fn work<T>(cells: usize, slope: &SparseMatrix<T>) -> f64 {
    let (size, dense) = (slope.size(), dense_work(slope.size()));
    if slope.pattern.is_diagonal() { dense.min(wiedemann::work(size, cells)) } else { dense }
}

/// The coefficients, the constant one first. No entry of `slope` is zero. `None` if the pencil seems
/// to be singular.
pub fn determinant<F: Scalars>(
    mut constant: SparseMatrix<F::Element>,
    slope: &SparseMatrix<F::Element>,
    field: F,
    ctx: &Context,
) -> Result<Option<Vec<F::Element>>> {
    let size = slope.size();
    if !slope.pattern.is_diagonal() {
        return without_constant_rows(&constant, slope, field, ctx);
    }
    let mut lead = field.integer(1);
    for (row, diagonal) in slope.entries.iter().enumerate() {
        let inverse = field.reciprocal(diagonal).expect("it is not zero");
        field.scale(&mut constant.entries[constant.pattern.row(row)], &field.negated(&inverse));
        lead = field.times(&lead, diagonal);
    }
    if wiedemann::work(size, constant.entries.len()) < dense_work(size)
        && let Some(mut poly) =
            wiedemann::characteristic_polynomial(&constant, dense_work(size), field, ctx)?
    {
        field.scale(&mut poly, &lead);
        return Ok(Some(poly));
    }
    let dense = DenseMatrix::of(&constant.pattern, &constant.entries, ctx)?;
    characteristic_polynomial(dense, lead, field, ctx).map(Some)
}

/// The rows without `x` leave a smaller pencil, their Schur complement. Their pivots avoid the columns
/// with `x` where they can, so that the slope stays sparse.
fn without_constant_rows<F: Scalars>(
    constant: &SparseMatrix<F::Element>,
    slope: &SparseMatrix<F::Element>,
    field: F,
    ctx: &Context,
) -> Result<Option<Vec<F::Element>>> {
    let size = slope.size();
    let (plain, sloped): (Vec<_>, Vec<_>) = (0..size).partition(|&row| slope.row(row).is_empty());
    let mut is_sloped = vec![false; size];
    slope.pattern.places().for_each(|MatrixPlace { column, .. }| is_sloped[column as usize] = true);
    let columns = |kind| (0..size).filter(|&column| is_sloped[column] == kind).collect::<Vec<_>>();
    let mut echelon = PanelEchelon::new(size, plain.len(), false, field, ctx)?;
    echelon.reorder([columns(false), columns(true)].concat());
    let mut vector = echelon.zero_vector();
    for &row in &plain {
        echelon.load(&constant.dense_row(row), &mut vector);
        if echelon.insert(&mut vector, ctx)?.is_none() {
            return Ok(Some(Vec::new()));
        }
    }
    let mut reduced = |matrix: &SparseMatrix<F::Element>| {
        let mut rest = DenseMatrix::<F>::zero(sloped.len(), ctx)?;
        for (index, &row) in sloped.iter().enumerate() {
            let left = echelon.remainder(&matrix.dense_row(row), &mut vector, ctx)?;
            rest.row_mut(index).copy_from_slice(left);
        }
        Ok(rest)
    };
    let (constant, slope) = (reduced(constant)?, reduced(slope)?);
    let mut found = dense_determinant(constant, &slope, field, ctx)?;
    let (is_negated, scale) = (is_odd([plain, sloped].concat()), echelon.determinant);
    let scale = if is_negated { field.negated(&scale) } else { scale };
    found.iter_mut().for_each(|poly| field.scale(poly, &scale));
    Ok(found)
}

fn dense_determinant<F: Scalars>(
    mut constant: DenseMatrix<F>,
    slope: &DenseMatrix<F>,
    field: F,
    ctx: &Context,
) -> Result<Option<Vec<F::Element>>> {
    let size = slope.size;
    if let Some(poly) = with_invertible(slope, &constant, field, ctx)? {
        return Ok(Some(poly));
    }
    let mut shift = F::Element::default();
    for _ in 0..SHIFTS {
        let step = field.integer(ctx.random_word());
        add_multiple(&mut constant.cells, &step, &slope.cells, field);
        shift = field.plus(&shift, &step);
        // The reversed polynomial is the determinant in powers of `x - shift`.
        if let Some(mut poly) = with_invertible(&constant, slope, field, ctx)? {
            poly.reverse();
            from_newton_basis(&mut poly, &vec![shift; size + 1], field, ctx)?;
            return Ok(Some(poly));
        }
    }
    Ok(None)
}

/// The determinant of `x * lead + rest`, unless `lead` is singular.
fn with_invertible<F: Scalars>(
    lead: &DenseMatrix<F>,
    rest: &DenseMatrix<F>,
    field: F,
    ctx: &Context,
) -> Result<Option<Vec<F::Element>>> {
    if (0..lead.size).any(|row| lead.row(row).iter().all(is_zero)) {
        return Ok(None);
    }
    let Some(echelon) = PanelEchelon::of(lead, true, field, ctx)? else { return Ok(None) };
    let (mut quotient, mut vector) = (DenseMatrix::zero(lead.size, ctx)?, echelon.zero_vector());
    for row in 0..lead.size {
        let solved = echelon.negated_quotient(rest.row(row), &mut vector, ctx)?;
        quotient.row_mut(row).copy_from_slice(solved);
    }
    characteristic_polynomial(quotient, echelon.determinant, field, ctx).map(Some)
}

/// `lead * det(x I - matrix)`. Each row of the echelon form carries the polynomial in the matrix that
/// makes it from the first vector of its chain, modulo the earlier chains.
fn characteristic_polynomial<F: Scalars>(
    mut matrix: DenseMatrix<F>,
    lead: F::Element,
    field: F,
    ctx: &Context,
) -> Result<Vec<F::Element>> {
    let (size, width, zero) = (matrix.size, padded(matrix.size), F::Element::default());
    let mut echelon = PanelEchelon::new(size, size, true, field, ctx)?;
    let (mut product, mut vector) = (vec![lead], echelon.zero_vector());
    while echelon.rank < size {
        let first = echelon.rank;
        vector.fill(zero);
        (vector[first], vector[width]) = (field.integer(1), field.integer(1));
        while let Some(swapped) = echelon.insert(&mut vector, ctx)? {
            let last = echelon.rank - 1;
            if swapped != last {
                // The same swap of rows and columns leaves the polynomial as it is.
                (0..size).for_each(|row| matrix.row_mut(row).swap(last, swapped));
                (0..size).for_each(|c| matrix.cells.swap(last * width + c, swapped * width + c));
            }
            ctx.tick((size - last) * width / 16)?;
            let row = echelon.row(last);
            vector.fill(zero);
            field.add_rows(
                &mut vector[..width],
                &row[last..size],
                &matrix.cells[last * width..],
                width,
            );
            vector[width + 1..=width + size].copy_from_slice(&row[width..width + size]);
        }
        let relation = &mut vector[width..=width + echelon.rank - first];
        assert!(field_poly::make_monic(relation, field), "each iterate raises the degree");
        product = field_poly::mul(&product, relation, field, ctx)?;
        echelon.drop_carried(first);
    }
    Ok(product)
}
