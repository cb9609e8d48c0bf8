//! Cholesky's decomposition of a real or complex Gram matrix in doubles, on SIMD lanes, and the least
//! singular vectors by inverse iteration on it.
//!
//! It costs `n^3 / 6` products, a small share of a singular value decomposition. The price is that a
//! Gram matrix hides singular values below about `1e-7` of the largest.

use num_complex::Complex64;

use super::gram_schmidt::SingularVector;
use super::vector::{inner_product, normalise, subtract_multiple};
use crate::arith::simd::{
    Lanes, PaddedMatrix, WIDTH, add_multiple, add_to_panel, dispatch, dot, padded,
};
use crate::context::error::Result;
use crate::context::{Context, Instructions, Reservation};

/// This share of the largest diagonal entry is added to the diagonal, to outweigh the rounding errors.
const SHIFT: f64 = 2e-14;

/// The matrix is `U^H U` for an upper triangular `U`.
pub struct Cholesky {
    /// The real parts of `U` above its diagonal, and unless it is real the imaginary parts.
    parts: Vec<PaddedMatrix>,
    /// The reciprocals of its diagonal.
    inverses: Vec<f64>,
    instructions: Instructions,
    _held: Reservation,
}

impl Cholesky {
    /// `fill` is given a row's index, and writes the row's entries from the diagonal on.
    pub fn new(
        size: usize,
        is_real: bool,
        fill: &mut dyn FnMut(usize, &mut [Complex64]) -> Result<()>,
        ctx: &Context,
    ) -> Result<Self> {
        let count = if is_real { 1 } else { 2 };
        let _held = ctx.reserve(8 * count * size * size)?;
        let mut parts = Vec::from_iter((0..count).map(|_| PaddedMatrix::zero(size, padded(size))));
        let (mut entries, mut largest) = (vec![Complex64::ZERO; size], f64::MIN_POSITIVE);
        for row in 0..size {
            fill(row, &mut entries[row..])?;
            largest = largest.max(entries[row].re);
            for (index, part) in parts.iter_mut().enumerate() {
                let cells = part.row_mut(row)[row..].iter_mut().zip(&entries[row..]);
                cells
                    .for_each(|(cell, entry)| *cell = if index == 0 { entry.re } else { entry.im });
            }
        }
        let (shift, mut inverses) = (SHIFT * largest, Vec::with_capacity(size));
        for row in 0..size {
            ctx.tick(count * count * row * (size - row) / 8 + size)?;
            reduce_row(ctx.instructions(), &mut parts, row);
            let pivot = parts[0].row(row)[row] + shift;
            inverses.push(pivot.max(shift).sqrt().recip());
            // A pivot that rounding has eaten would blow its row's errors up.
            let scale = if pivot > shift / 4.0 { inverses[row] } else { 0.0 };
            for part in &mut parts {
                let (done, rest) = part.row_mut(row).split_at_mut(row + 1);
                done[row / WIDTH * WIDTH..].fill(0.0);
                rest.iter_mut().for_each(|entry| *entry *= scale);
            }
        }
        Ok(Self { parts, inverses, instructions: ctx.instructions(), _held })
    }

    pub fn is_real(&self) -> bool {
        self.parts.len() == 1
    }

    /// Divides a vector by the matrix. For a real matrix the vector must be real.
    pub fn solve(&self, vector: &mut [Complex64]) {
        let mut split = PaddedMatrix::zero(vector.len(), 2);
        let (re, im) = split.pair(0, 1);
        vector.iter().enumerate().for_each(|(i, entry)| (re[i], im[i]) = (entry.re, entry.im));
        substitute(self.instructions, self, re, im);
        vector.iter_mut().enumerate().for_each(|(i, entry)| *entry = Complex64::new(re[i], im[i]));
    }

    /// Of the matrix whose Gram matrix this is, among the vectors orthogonal to those `found`.
    pub fn least_singular_vector(
        &self,
        found: &[SingularVector<f64>],
        rounds: usize,
        ctx: &Context,
    ) -> Result<SingularVector<f64>> {
        let part = |is_used: bool| if is_used { ctx.random_range(-1.0..1.0) } else { 0.0 };
        let random = |_| Complex64::new(part(true), part(!self.is_real()));
        let (mut entries, mut growth) = (Vec::from_iter(self.inverses.iter().map(random)), 1.0);
        for round in 0..=rounds {
            ctx.tick(entries.len() * (entries.len() + 8 * found.len()))?;
            if round > 0 {
                self.solve(&mut entries);
            }
            for known in found.iter().chain(found) {
                let share = inner_product(&known.entries, &entries);
                subtract_multiple(&mut entries, &share, &known.entries);
            }
            growth = normalise(&mut entries).re;
        }
        Ok(SingularVector { entries, value_log: -growth.log2() / 2.0 })
    }
}

/// Subtracts from a row what the earlier rows of `U` account for. The rows before its panel of four are
/// subtracted from the whole panel at once, which reads them only once.
fn reduce_row(instructions: Instructions, parts: &mut [PaddedMatrix], row: usize) {
    let (start, stride) = (row / WIDTH * WIDTH, parts[0].stride());
    let mut sums = vec![0.0; if row == start { WIDTH * (stride - start) } else { stride - start }];
    for target in 0..parts.len() {
        sums.fill(0.0);
        for (source, rows) in parts.iter().enumerate() {
            let (weights, sign) =
                (&parts[target ^ source], if target == 1 && source == 0 { 1.0 } else { -1.0 });
            if row == start {
                add_to_panel(
                    instructions,
                    &mut sums,
                    sign,
                    &weights.values()[start..],
                    &rows.values()[start..],
                    start,
                    stride,
                );
            }
            for earlier in start..row {
                add_scaled(
                    instructions,
                    &mut sums,
                    sign * weights.row(earlier)[row],
                    &rows.row(earlier)[start..],
                );
            }
        }
        for (sums, own) in sums.chunks(stride - start).zip(row..) {
            add_scaled(instructions, &mut parts[target].row_mut(own)[start..], 1.0, sums);
        }
    }
}

dispatch!(fn add_scaled(target: &'a mut [f64], factor: f64, source: &'a [f64]) -> () = add_multiple::<V>);

#[inline(always)]
fn substitute_with<V: Lanes>(matrix: &Cholesky, re: &mut [f64], im: &mut [f64]) {
    let (real, imaginary) = (&matrix.parts[0], matrix.parts.get(1));
    for (row, inverse) in matrix.inverses.iter().enumerate() {
        let (start, known) = (row / WIDTH * WIDTH, Complex64::new(re[row], im[row]) * inverse);
        add_multiple::<V>(&mut re[start..], -known.re, &real.row(row)[start..]);
        if let Some(imaginary) = imaginary {
            add_multiple::<V>(&mut re[start..], -known.im, &imaginary.row(row)[start..]);
            add_multiple::<V>(&mut im[start..], -known.im, &real.row(row)[start..]);
            add_multiple::<V>(&mut im[start..], known.re, &imaginary.row(row)[start..]);
        }
        (re[row], im[row]) = (known.re, known.im);
    }
    for (row, inverse) in matrix.inverses.iter().enumerate().rev() {
        let start = row / WIDTH * WIDTH;
        let mut sum = Complex64::new(dot::<V>(&real.row(row)[start..], &re[start..]), 0.0);
        if let Some(imaginary) = imaginary {
            sum.re -= dot::<V>(&imaginary.row(row)[start..], &im[start..]);
            sum.im = dot::<V>(&imaginary.row(row)[start..], &re[start..])
                + dot::<V>(&real.row(row)[start..], &im[start..]);
        }
        (re[row], im[row]) = ((re[row] - sum.re) * inverse, (im[row] - sum.im) * inverse);
    }
}

dispatch!(fn substitute(matrix: &'a Cholesky, re: &'a mut [f64], im: &'a mut [f64]) -> ()
    = substitute_with::<V>);

#[cfg(test)]
mod tests {
    use super::super::gram_schmidt::GrowingQr;
    use super::*;
    use crate::testing::context;

    #[test]
    fn both_decompositions_find_a_planted_relation() {
        let ctx = context(1);
        for (size, is_real) in [(2, true), (7, false), (33, true), (70, false)] {
            let part = |is_used: bool| if is_used { ctx.random_range(-1.0..1.0) } else { 0.0 };
            let random =
                |len| Vec::from_iter((0..len).map(|_| Complex64::new(part(true), part(!is_real))));
            let mut columns = Vec::from_iter((0..size).map(|_| random(2 * size)));
            let mut relation = random(size);
            relation[size - 1] = Complex64::ONE;
            let (last, others) = columns.split_last_mut().unwrap();
            // This keeps the least singular value well above what the shift hides.
            last.iter_mut().for_each(|entry| *entry *= 3e-4);
            others.iter().zip(&relation).for_each(|(other, c)| subtract_multiple(last, c, other));
            normalise(&mut relation);
            let mut fill = |row: usize, entries: &mut [Complex64]| {
                let products =
                    columns[row..].iter().map(|other| inner_product(&columns[row], other));
                entries.iter_mut().zip(products).for_each(|(entry, product)| *entry = product);
                Ok(())
            };
            let gram = Cholesky::new(size, is_real, &mut fill, &ctx).unwrap();
            let mut qr = GrowingQr::new();
            columns.iter().for_each(|column| qr.push(column.clone(), &ctx).unwrap());
            let found =
                [gram.least_singular_vector(&[], 3, &ctx).unwrap(), qr.least_singular_vector()];
            for vector in &found {
                assert!(inner_product(&vector.entries, &relation).norm() > 1.0 - 1e-6);
                assert!((-17.0..-9.0).contains(&vector.value_log));
            }
            assert!((found[0].value_log - found[1].value_log).abs() < 0.1);
            assert!(gram.least_singular_vector(&found[..1], 3, &ctx).unwrap().value_log > -6.0);
        }
    }
}
