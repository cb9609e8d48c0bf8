//! Arithmetic modulo a prime at a batch of eight points at once. It runs in SIMD lanes for a
//! [`SmallField`], and on machine words otherwise.

use super::small::SmallField;
use super::traits::Field;
use super::word_prime::PrimeField;
use crate::arith::simd::vectorised_fusing;
use crate::context::Instructions;

/// The number of points in a batch.
pub const WIDTH: usize = 8;

pub type PointBatch<F> = [<F as Field>::Element; WIDTH];

pub trait Scalars: Field<Element: Copy> {
    fn of_word(self, word: u64) -> Self::Element;
    fn word(self, element: Self::Element) -> u64;
    fn of_integers(self, values: &[i64]) -> Vec<Self::Element>;
    #[inline(always)]
    fn dot<const N: usize>(self, pairs: [[Self::Element; 2]; N], _fuses: bool) -> Self::Element {
        self.sum_of_products(pairs.iter().map(|[a, b]| (a, b)))
    }
    /// Runs `work` through [`vectorised_fusing`] if the field has SIMD kernels.
    fn run<T>(instructions: Instructions, work: impl FnOnce(bool) -> T) -> T;
}

impl Scalars for PrimeField {
    fn of_word(self, word: u64) -> u64 {
        word
    }

    fn word(self, element: u64) -> u64 {
        element
    }

    fn of_integers(self, values: &[i64]) -> Vec<u64> {
        values.iter().map(|&value| self.reduce_i64(value)).collect()
    }

    fn run<T>(_: Instructions, work: impl FnOnce(bool) -> T) -> T {
        work(false)
    }
}

impl Scalars for SmallField {
    #[inline]
    fn of_word(self, word: u64) -> f64 {
        self.reduce(f64::from(word as i32))
    }

    #[inline]
    fn word(self, element: f64) -> u64 {
        self.to_word(element)
    }

    fn of_integers(self, values: &[i64]) -> Vec<f64> {
        let prime = self.modulus() as i64;
        let short =
            |&value: &i64| if value.unsigned_abs() >> 50 == 0 { value } else { value % prime };
        let mut elements = Vec::from_iter(values.iter().map(|value| short(value) as f64));
        self.reduce_slice(&mut elements);
        elements
    }

    #[inline(always)]
    fn dot<const N: usize>(self, pairs: [[f64; 2]; N], fuses: bool) -> f64 {
        let mut sum = pairs[0][0] * pairs[0][1];
        for &[a, b] in &pairs[1..] {
            sum = if fuses { a.mul_add(b, sum) } else { a * b + sum };
        }
        if fuses { self.reduce_fused(sum) } else { self.reduce(sum) }
    }

    #[inline]
    fn run<T>(instructions: Instructions, work: impl FnOnce(bool) -> T) -> T {
        vectorised_fusing(instructions, work)
    }
}

/// For each point, the sum of `N` products.
#[inline(always)]
pub fn products<F: Scalars, const N: usize>(
    pairs: [[&PointBatch<F>; 2]; N],
    field: F,
    fuses: bool,
) -> PointBatch<F> {
    let mut sums = PointBatch::<F>::default();
    for (lane, sum) in sums.iter_mut().enumerate() {
        let mut lane_pairs = [[F::Element::default(); 2]; N];
        for (lane_pairs, [a, b]) in lane_pairs.iter_mut().zip(pairs) {
            *lane_pairs = [a[lane], b[lane]];
        }
        *sum = field.dot(lane_pairs, fuses);
    }
    sums
}

/// A quotient at each point, which leaves the inversions to be shared by many batches.
pub struct BatchFraction<F: Field> {
    pub above: PointBatch<F>,
    pub below: PointBatch<F>,
}
