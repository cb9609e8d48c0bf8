//! Every method against Leibniz's formula or against the others, on random matrices.

use num_bigint::BigInt;

use super::elimination::PrimitiveElimination;
use super::minors::MinorExpansion;
use super::modular::ModularPlan;
use super::*;
use crate::arith::field::PrimeField;
use crate::context::Context;
use crate::poly::Poly;
use crate::testing::{context, random_sparse};

const VARIABLES: usize = 2;

/// Each place is filled with the chance `1 / rarity`, or always if `is_kept` says so.
fn random_matrix(
    size: usize,
    rarity: u32,
    is_kept: impl Fn(u32, u32) -> bool,
    entry: impl Fn() -> Poly,
    ctx: &Context,
) -> SparseMatrix<Poly> {
    let all = 0..size as u32;
    let places =
        all.clone().flat_map(|row| all.clone().map(move |column| MatrixPlace { row, column }));
    let places = places.filter(|p| is_kept(p.row, p.column) || ctx.random_range(0..rarity) == 0);
    SparseMatrix::new(size, places.map(|place| (place, entry()))).without(Poly::is_zero)
}

/// Laplace's expansion along the first of the rows from `row` on, without the `taken` columns.
fn laplace(matrix: &SparseMatrix<Poly>, row: usize, taken: u32, ctx: &Context) -> Poly {
    if row == matrix.size() {
        return Poly::one(VARIABLES);
    }
    let mut sum = Poly::zero(VARIABLES);
    for (column, entry) in matrix.pattern.columns_of(row).zip(matrix.row(row)) {
        if taken >> column & 1 == 0 {
            let term = laplace(matrix, row + 1, taken | 1 << column, ctx).mul(entry, ctx).unwrap();
            let is_odd = (taken >> column).count_ones() % 2 == 1;
            sum = sum.add(&if is_odd { term.negated() } else { term }, ctx).unwrap();
        }
    }
    sum
}

fn value(determinant: &FactoredDeterminant, ctx: &Context) -> Poly {
    let [above, below] = [&determinant.above, &determinant.below].map(|side| {
        side.iter().fold(Poly::one(VARIABLES), |product, poly| product.mul(poly, ctx).unwrap())
    });
    above.div_exact(&below, ctx).unwrap().expect("a determinant is a polynomial")
}

fn blocks(matrix: SparseMatrix<Poly>, ctx: &Context) -> Vec<SparseMatrix<Poly>> {
    BlockTriangularForm::of(matrix, ctx).unwrap().map_or(Vec::new(), |form| form.blocks)
}

fn eliminated(block: &SparseMatrix<Poly>, ctx: &Context) -> Poly {
    value(&PrimitiveElimination::new(block.clone(), ctx).unwrap().run(ctx).unwrap(), ctx)
}

fn modular(block: &SparseMatrix<Poly>, modulus: Option<PrimeField>, ctx: &Context) -> Poly {
    let plan = ModularPlan::new(block, &block.used_variables(), modulus, f64::INFINITY, ctx);
    plan.unwrap().unwrap().run(ctx).unwrap()
}

#[test]
fn every_method_agrees_with_laplace() {
    let ctx = context(1);
    for round in 0..600 {
        let (size, stride) = (1 + round % 6, [ctx.random_range(1..4), 1]);
        let entry = || {
            let terms = ctx.random_range(1..3);
            let entry = random_sparse(VARIABLES, terms, 2, [2, 5, 100][round % 7 % 3], &ctx);
            entry.inflated(&stride, &ctx).unwrap()
        };
        let matrix = random_matrix(size, ctx.random_range(1..4), |_, _| false, entry, &ctx);
        let found = determinant(matrix.clone(), VARIABLES, None, &ctx).unwrap();
        assert_eq!(value(&found, &ctx), laplace(&matrix, 0, 0, &ctx));
        for block in blocks(matrix, &ctx) {
            let expected = laplace(&block, 0, 0, &ctx);
            let minors = MinorExpansion::of(&block.pattern, &ctx).unwrap().unwrap();
            assert_eq!(minors.run(&block, &ctx).unwrap(), expected);
            assert_eq!(eliminated(&block, &ctx), expected);
            assert_eq!(modular(&block, None, &ctx), expected);
        }
    }
}

/// These sizes cross the panels, and the entries give singular pencils and repeated eigenvalues.
#[test]
fn modular_methods_agree_with_elimination_in_every_field() {
    let ctx = context(2);
    for (round, size) in [9, 12, 24, 31, 32, 33, 36, 40].repeat(3).into_iter().enumerate() {
        let entry = || {
            let slope = ctx.random_range(0..[1, 2, 2][round % 3]) * ctx.random_range(0..3) / 2;
            let dense = [ctx.random_range(-1..2).into(), slope.into()];
            Poly::from_dense(VARIABLES, 0, &dense)
        };
        let rarity = if round % 3 == 2 { 12 } else { 1 };
        for block in
            blocks(random_matrix(size, rarity, |r, c| r.abs_diff(c) < 2, entry, &ctx), &ctx)
        {
            let expected = eliminated(&block, &ctx);
            assert_eq!(modular(&block, None, &ctx), expected);
            for field in [2, 3, 43, 1_000_003, u64::MAX - 58].map(PrimeField::new) {
                let gap = modular(&block, Some(field), &ctx).sub(&expected, &ctx).unwrap();
                assert!(gap.coefficients().iter().all(|c| field.reduce(c) == 0));
            }
        }
    }
}

#[test]
fn an_elimination_that_is_stopped_again_and_again_ends_with_the_same_value() {
    let ctx = context(3);
    let entry = || random_sparse(VARIABLES, 2, 2, 4, &ctx);
    let matrix = random_matrix(14, 8, |row, column| row.abs_diff(column) < 2, entry, &ctx);
    let mut elimination = PrimitiveElimination::new(matrix.clone(), &ctx).unwrap();
    let mut stops = 0;
    let found = loop {
        match ctx.within(1e4 * 1.1f64.powi(stops), || elimination.run(&ctx)).unwrap() {
            Some(found) => break found,
            None => stops += 1,
        }
    };
    assert!(stops > 3);
    assert_eq!(value(&found, &ctx), eliminated(&matrix, &ctx));
}

#[test]
fn a_shuffled_band_of_any_length_has_few_minors() {
    let ctx = context(4);
    let is_in_band = |row: u32, column: u32| (row * 77 % 200).abs_diff(column * 13 % 200) < 2;
    let matrix = random_matrix(200, u32::MAX, is_in_band, || Poly::one(VARIABLES), &ctx);
    let minors = MinorExpansion::of(&matrix.pattern, &ctx).unwrap().unwrap();
    assert!(minors.is_narrow());
    assert_eq!(minors.run(&matrix, &ctx).unwrap(), modular(&matrix, None, &ctx));
}

/// Twin vertices repeat an eigenvalue, which the traces have to find; and many send it to Krylov's method.
#[test]
fn sparse_characteristic_polynomials_agree_with_dense_determinants_at_a_point() {
    let ctx = context(5);
    for (size, twins) in [(120, 0), (120, 1), (130, 3), (120, 39), (128, 0)] {
        let is_bipartite = size == 128;
        let mut numbers = vec![vec![0; size]; size];
        for (row, entries) in numbers.iter_mut().enumerate() {
            entries[(row + 1) % size] = 1;
            let column = ctx.random_range(0..size);
            entries[if is_bipartite { column & !1 | !row & 1 } else { column }] = -2;
        }
        for twin in 0..twins {
            numbers[3 * twin + 2] = numbers[3 * twin].clone();
            numbers[3 * twin + 1][3 * twin + 3] = 1;
        }
        let matrix_at = |diagonal: &Poly| {
            let entry = |row: usize, column: usize| {
                let number = Poly::constant(VARIABLES, &numbers[row][column].into());
                let place = MatrixPlace { row: row as u32, column: column as u32 };
                (place, if row == column { number.add(diagonal, &ctx).unwrap() } else { number })
            };
            let entries = (0..size * size).map(|cell| entry(cell / size, cell % size));
            SparseMatrix::new(size, entries).without(Poly::is_zero)
        };
        let pencil = matrix_at(&Poly::variable(VARIABLES, 0));
        let numeric = matrix_at(&Poly::from_integer(VARIABLES, 1001));
        let expected = integers::determinant(&numeric.short_integers().unwrap(), None, &ctx);
        let expected = expected.unwrap();
        for modulus in [None, Some(2), Some(3), Some(1_000_003), Some(u64::MAX - 58)] {
            let modulus = modulus.map(PrimeField::new);
            let found =
                value(&determinant(pencil.clone(), VARIABLES, modulus, &ctx).unwrap(), &ctx);
            let dense = found.to_dense(0, &ctx).unwrap();
            let at_point = dense.iter().rev().fold(BigInt::ZERO, |sum, c| sum * 1001 + c);
            match modulus {
                Some(field) => assert_eq!(field.reduce_bigint(&(at_point - &expected)), 0),
                None => assert_eq!(at_point, expected),
            }
        }
    }
}
