//! The shape of a product and its present coefficients.
//!
//! Several inputs, the *sides*, may share factors: those of a quotient or the operands of a GCD.

use num_complex::Complex;

use super::float_poly::FloatPoly;
use crate::arith::PowerOf;
use crate::arith::float::vector::normalise;
use crate::arith::float::{ComplexOps, Real, Ring};

#[derive(Clone, Debug)]
pub struct SharedFactor<R> {
    pub poly: FloatPoly<R>,
    /// Its exponent in each side.
    pub powers: Vec<u64>,
}

impl<R> SharedFactor<R> {
    /// A simple factor of just one of the sides.
    pub fn of_side(poly: FloatPoly<R>, side: usize, sides: usize) -> Self {
        Self { poly, powers: (0..sides).map(|own| u64::from(own == side)).collect() }
    }

    pub fn is_in_every_side(&self) -> bool {
        self.powers.iter().all(|&power| power > 0)
    }
}

#[derive(Clone, Debug)]
pub struct Ansatz<R> {
    /// The number in front of each side.
    pub units: Vec<Complex<R>>,
    pub factors: Vec<SharedFactor<R>>,
}

impl<R: Real> Ansatz<R> {
    /// With the units 1, and each factor scaled to the norm 1.
    pub fn new(sides: usize, mut factors: Vec<SharedFactor<R>>, bits: u32) -> Self {
        factors.iter_mut().for_each(|factor| _ = normalise(&mut factor.poly.coefficients));
        let units = vec![Complex::from_real(R::from_i64(1, bits)); sides];
        let mut ansatz = Self { units, factors };
        ansatz.absorb_constants();
        ansatz
    }

    /// The same for a single side.
    pub fn of_powers(parts: Vec<PowerOf<FloatPoly<R>>>, bits: u32) -> Self {
        let shared =
            |PowerOf { base, exponent }| SharedFactor { poly: base, powers: vec![exponent] };
        Self::new(1, parts.into_iter().map(shared).collect(), bits)
    }

    pub fn into_powers(self) -> Vec<PowerOf<FloatPoly<R>>> {
        self.factors.into_iter().map(|factor| PowerOf::new(factor.poly, factor.powers[0])).collect()
    }

    /// Moves the factors that are constants into the units.
    fn absorb_constants(&mut self) {
        for constant in Vec::from_iter(self.factors.extract_if(.., |f| f.poly.is_constant())) {
            self.multiply_units(&constant.poly.coefficients[0], &constant.powers);
        }
    }

    /// Multiplies each unit by its power of a constant.
    pub fn multiply_units(&mut self, constant: &Complex<R>, powers: &[u64]) {
        for (unit, &power) in self.units.iter_mut().zip(powers).filter(|side| *side.1 > 0) {
            *unit = unit.times(&constant.power(power as u32));
        }
    }

    pub fn total_degree(&self, side: usize) -> u64 {
        self.factors.iter().map(|f| f.powers[side] * f.poly.monomials.total_degree()).sum()
    }

    /// The units, and then the coefficients of each factor.
    pub fn unknowns(&self) -> Vec<Complex<R>> {
        let coefficients = self.factors.iter().flat_map(|factor| &factor.poly.coefficients);
        self.units.iter().chain(coefficients).cloned().collect()
    }

    pub fn set_unknowns(&mut self, unknowns: &[Complex<R>]) {
        let coefficients = self.factors.iter_mut().flat_map(|factor| &mut factor.poly.coefficients);
        self.units.iter_mut().chain(coefficients).zip(unknowns).for_each(|(a, b)| a.clone_from(b));
    }
}
