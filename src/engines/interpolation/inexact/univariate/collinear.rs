//! A polynomial whose exponents lie on a line is one in a single quotient of monomials, with the same
//! coefficients. A form in two variables is the commonest case.

use num_complex::Complex;
use num_integer::Integer;

use super::super::fit::{Monomials, PrecisePoly};
use crate::arith::float::{ComplexOps, Real, Software};
use crate::context::error::Result;
use crate::context::limits;

#[derive(Clone, PartialEq, Eq)]
pub struct Collinear {
    /// The exponents of that quotient, which are coprime.
    direction: Vec<i64>,
    /// The first variable in it, which is in its numerator.
    pivot: usize,
}

impl Collinear {
    /// `None` for a single term, and if a monomial divides them all.
    pub fn of(monomials: &Monomials) -> Option<Self> {
        let (first, second) = (monomials.iter().next()?, monomials.iter().nth(1)?);
        let mut direction =
            Vec::from_iter(first.iter().zip(second).map(|(&a, &b)| i64::from(a) - i64::from(b)));
        let pivot = direction.iter().position(|&step| step != 0)?;
        let divisor =
            direction.iter().fold(0, |common, step| step.gcd(&common)) * direction[pivot].signum();
        direction.iter_mut().for_each(|step| *step /= divisor);
        let line = Self { direction, pivot };
        let degree = line.degree(monomials);
        let is_on_line = |monomial: &[u32]| {
            line.exponents(line.power(monomial), degree).eq(monomial.iter().copied())
        };
        let is_primitive = monomials.lowest_degrees()[pivot] == 0;
        (is_primitive && monomials.iter().all(is_on_line)).then_some(line)
    }

    pub fn degree(&self, monomials: &Monomials) -> usize {
        monomials.iter().map(|monomial| self.power(monomial)).max().unwrap_or(0)
    }

    /// The power of the quotient that a monomial stands for.
    pub fn power(&self, monomial: &[u32]) -> usize {
        monomial[self.pivot] as usize / self.direction[self.pivot] as usize
    }

    fn exponents(&self, power: usize, degree: usize) -> impl Iterator<Item = u32> {
        let steps = move |step: i64| if step > 0 { power } else { degree - power };
        self.direction.iter().map(move |&step| (step.unsigned_abs() * steps(step) as u64) as u32)
    }

    pub fn to_dense(&self, poly: &PrecisePoly) -> Result<Vec<Complex<Software>>> {
        let degree = self.degree(&poly.monomials);
        limits::INEXACT_ROOTS.check(degree as u64)?;
        let mut dense = vec![Complex::from_real(Software::zero(poly.bits())); degree + 1];
        poly.terms().for_each(|(monomial, c)| dense[self.power(monomial)].clone_from(c));
        Ok(dense)
    }

    pub fn to_sparse(&self, dense: Vec<Complex<Software>>) -> PrecisePoly {
        let (mut poly, degree) = (PrecisePoly::new(self.direction.len()), dense.len() - 1);
        for (power, c) in dense.into_iter().enumerate() {
            poly.add_term(&Vec::from_iter(self.exponents(power, degree)), c);
        }
        poly
    }
}
