//! Sparse polynomials with complex floating-point coefficients, whose terms are in no order.

use num_complex::Complex;

use super::monomials::Monomials;
use crate::arith::float::vector::{largest_entry, norm_log, normalise, scale};
use crate::arith::float::{ComplexOps, Real, Ring, Software, step_work};
use crate::arith::sorting;
use crate::context::Context;
use crate::context::error::Result;

/// Terms that are this many times smaller than all others may be noise outside the Newton polytope.
const NOISE_GAP: f64 = 20.0;

/// It has at least one term.
#[derive(Clone, Debug)]
pub struct FloatPoly<R> {
    pub monomials: Monomials,
    pub coefficients: Vec<Complex<R>>,
}

/// The search on the variety works in doubles.
pub type RoughPoly = FloatPoly<f64>;
/// What it finds is refined far beyond the tolerance.
pub type PrecisePoly = FloatPoly<Software>;

impl<R: Real> FloatPoly<R> {
    /// A polynomial that is yet to get its terms.
    pub fn new(variables: usize) -> Self {
        Self { monomials: Monomials::new(variables), coefficients: Vec::new() }
    }

    /// The monomial with the coefficient 1.
    pub fn monomial(exponents: &[u32], bits: u32) -> Self {
        let mut poly = Self::new(exponents.len());
        poly.add_term(exponents, Complex::from_real(R::from_i64(1, bits)));
        poly
    }

    pub fn add_term(&mut self, exponents: &[u32], coefficient: Complex<R>) {
        let place = self.monomials.insert(exponents);
        self.add_at(place, coefficient);
    }

    fn add_at(&mut self, place: usize, coefficient: Complex<R>) {
        match self.coefficients.get_mut(place) {
            Some(known) => *known = known.plus(&coefficient),
            None => self.coefficients.push(coefficient),
        }
    }

    pub fn variables(&self) -> usize {
        self.monomials.variables()
    }

    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn bits(&self) -> u32 {
        self.coefficients[0].re.bits()
    }

    pub fn terms(&self) -> impl Iterator<Item = (&[u32], &Complex<R>)> {
        self.monomials.iter().zip(&self.coefficients)
    }

    pub fn is_constant(&self) -> bool {
        self.len() == 1 && self.monomials.total_degree() == 0
    }

    pub fn is_real(&self) -> bool {
        self.coefficients.iter().all(|c| c.im.is_zero())
    }

    /// The terms whose indices pass the test.
    pub fn filtered(&self, is_kept: &dyn Fn(usize) -> bool) -> Self {
        let mut kept = Self::new(self.variables());
        for (_, (exponents, c)) in self.terms().enumerate().filter(|term| is_kept(term.0)) {
            kept.add_term(exponents, c.clone());
        }
        kept
    }

    /// Without its smallest terms, if they stand apart and their relative norm is within the noise.
    pub fn without_noise(&self, noise: f64) -> Option<Self> {
        let norm = norm_log(&self.coefficients);
        let sizes = Vec::from_iter(self.coefficients.iter().map(|c| (c.log2() - norm).exp2()));
        let (mut ascending, mut squares, mut least) = (sizes.clone(), 0.0, None);
        sorting::sort_by(&mut ascending, f64::total_cmp);
        for pair in ascending.windows(2) {
            squares += (pair[0] / noise).powi(2);
            if squares <= 1.0 && pair[1] > NOISE_GAP * pair[0] {
                least = Some(pair[1]);
            }
        }
        least.map(|least| self.filtered(&|term| sizes[term] >= least).normalised())
    }

    /// The quotient by a monomial that divides it.
    pub fn over_monomial(&self, divisor: &[u32]) -> Self {
        let mut quotient = Self::new(self.variables());
        for (exponents, c) in self.terms() {
            let lowered = Vec::from_iter(exponents.iter().zip(divisor).map(|(a, b)| a - b));
            quotient.add_term(&lowered, c.clone());
        }
        quotient
    }

    /// The order of the product's terms depends only on the monomials of the operands.
    pub fn times(&self, other: &Self, ctx: &Context) -> Result<Self> {
        let (mut product, mut places) = (Self::new(self.variables()), Vec::new());
        let mut held = ctx.reserve(0)?;
        for (row, own) in self.coefficients.iter().enumerate() {
            ctx.tick(other.len() * (8 + 4 * step_work(self.bits())))?;
            product.monomials.insert_products(&self.monomials, row, &other.monomials, &mut places);
            for (place, partner) in places.drain(..).zip(&other.coefficients) {
                product.add_at(place as usize, own.times(partner));
            }
            held.grow_to(product.bytes())?;
        }
        Ok(product)
    }

    /// This polynomial times a power of another.
    pub fn times_power(self, other: &Self, exponent: u64, ctx: &Context) -> Result<Self> {
        (0..exponent).try_fold(self, |product, _| product.times(other, ctx))
    }

    pub fn bytes(&self) -> usize {
        self.monomials.bytes() + self.len() * (size_of::<Complex<R>>() + self.bits() as usize / 4)
    }

    pub fn conjugate(&self) -> Self {
        let coefficients = self.coefficients.iter().map(ComplexOps::conjugate).collect();
        Self { monomials: self.monomials.clone(), coefficients }
    }

    /// The real part of the multiple whose largest coefficient is 1.
    pub fn made_real(mut self) -> Self {
        let (bits, largest) = (self.bits(), largest_entry(&self.coefficients));
        let inverse = self.coefficients[largest].reciprocal(bits);
        scale(&mut self.coefficients, &inverse);
        self.coefficients.iter_mut().for_each(|c| c.im = R::zero(bits));
        self
    }

    pub fn normalised(mut self) -> Self {
        normalise(&mut self.coefficients);
        self
    }

    /// The logarithm of the relative distance to the nearest multiple of `other`.
    pub fn angle_log(&self, other: &Self) -> f64 {
        let zero = Complex::from_real(R::zero(self.bits()));
        let (mut shared, mut squares) = (zero.clone(), zero);
        for (index, c) in other.coefficients.iter().enumerate() {
            squares = c.conjugate().times_plus(c, &squares);
            if let Some(own) = self.monomials.find(other.monomials.key(index)) {
                shared = c.conjugate().times_plus(&self.coefficients[own], &shared);
            }
        }
        let (share, mut gap) =
            (shared.times(&squares.reciprocal(self.bits())), self.coefficients.clone());
        for (index, c) in other.coefficients.iter().enumerate() {
            match self.monomials.find(other.monomials.key(index)) {
                Some(own) => gap[own] = gap[own].minus(&share.times(c)),
                None => gap.push(share.times(c)),
            }
        }
        norm_log(&gap) - norm_log(&self.coefficients)
    }
}

impl PrecisePoly {
    /// A multiple in doubles that has about the norm 1.
    pub fn to_rough(&self) -> RoughPoly {
        let power = norm_log(&self.coefficients) as i64;
        let coefficients = self.coefficients.iter().map(|c| c.to_c64(power)).collect();
        FloatPoly { monomials: self.monomials.clone(), coefficients }.normalised()
    }
}

impl RoughPoly {
    pub fn to_precise(&self, bits: u32) -> PrecisePoly {
        let coefficients = self.coefficients.iter().map(|&c| Complex::from_c64(c, bits)).collect();
        FloatPoly { monomials: self.monomials.clone(), coefficients }
    }
}
