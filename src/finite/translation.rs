//! A plane over a prime field, moved by one along a variable. An anchor has no zero coordinate, so
//! this is how the engine reaches the line where that variable is zero.

use crate::arith::series::Grid;
use crate::arith::{IntRef, PrimeField};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Poly, PolyBuilder};

/// With `y - 1` for `y`; or with `y + 1`, which undoes that. There is no variable but `x` and `y`.
pub fn translated(
    poly: &Poly,
    [x, y]: [usize; 2],
    undo: bool,
    field: PrimeField,
    ctx: &Context,
) -> Result<Poly> {
    let [width, height] = [x, y].map(|variable| poly.degree(variable) as usize + 1);
    let (mut grid, mut exponents) = (Grid::new(height, width, ctx)?, vec![0; poly.variables()]);
    for (monomial, code) in poly.terms() {
        poly.layout().unpack(monomial, &mut exponents);
        grid[exponents[y] as usize][exponents[x] as usize] = field.reduce(code);
    }
    grid.shift(0..height, !undo, field, ctx)?;
    let mut builder = PolyBuilder::new(poly.variables());
    for power in (0..width).rev() {
        for (order, code) in grid.column(power).enumerate().rev().filter(|cell| cell.1 != 0) {
            (exponents[x], exponents[y]) = (power as u32, order as u32);
            builder.push(&exponents, IntRef::new(false, &[code]));
        }
    }
    builder.finish(ctx)
}
