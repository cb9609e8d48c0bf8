//! The cofactors of an approximate GCD, from the least singular vectors of Sylvester's submatrices (Zeng,
//! 2005).
//!
//! `g u = f v` has a near solution with `u` of degree `k` if `f` and `g` nearly share all but `k` roots
//! of `f`. The matrix grows by two columns for each `k`, so one QR decomposition serves all, and few
//! distinct roots are found soon. Reaching `k` costs `4 n k^2` products at the degree `n`.

use num_complex::Complex;

use crate::arith::PowerOf;
use crate::arith::float::vector::{normalise, scale};
use crate::arith::float::{ComplexOps, GrowingQr, Real, Ring, SingularVector, approximate_roots};
use crate::context::Context;
use crate::context::error::Result;

pub struct SylvesterSearch<R> {
    /// `g` and `f`, each with the norm 1, and what `g` and `-f` were divided by.
    operands: [Vec<Complex<R>>; 2],
    divisors: [Complex<R>; 2],
    qr: GrowingQr<R>,
    /// The operand of each column.
    owners: Vec<usize>,
    /// The degree of the GCD that was tried last.
    degree: usize,
    limit_log: f64,
}

/// `f / u = g / v`, nearly.
pub struct Cofactors<R> {
    pub u: Vec<Complex<R>>,
    pub v: Vec<Complex<R>>,
}

impl<R: Real> SylvesterSearch<R> {
    /// `tolerance` is the relative size of the noise on each.
    pub fn new(f: &[Complex<R>], g: &[Complex<R>], tolerance: f64) -> Self {
        let mut operands = [g.to_vec(), f.to_vec()];
        let mut divisors = operands.each_mut().map(|operand| normalise(operand));
        let minus_one = Complex::from_real(R::from_i64(-1, f[0].re.bits()));
        divisors[1] = divisors[1].times(&minus_one);
        let limit_log = (4.0 * tolerance * (f.len().max(g.len()) as f64).sqrt()).log2();
        let degree = f.len().min(g.len());
        Self { operands, divisors, qr: GrowingQr::new(), owners: Vec::new(), degree, limit_log }
    }

    /// For the multiple roots of `f`, whose degree is at least 2.
    pub fn with_derivative(f: &[Complex<R>], tolerance: f64) -> Self {
        Self::new(f, &derivative(f), tolerance)
    }

    /// The cofactors of the next lower degree of a GCD that the noise may hide, while `u` has at most the
    /// degree `most`.
    pub fn next(&mut self, most: usize, ctx: &Context) -> Result<Option<Cofactors<R>>> {
        let zero = Complex::from_real(R::zero(self.divisors[0].re.bits()));
        while self.degree > 1 && self.operands[1].len() - self.degree <= most {
            self.degree -= 1;
            for owner in [0, 1] {
                let known = self.owners.iter().filter(|&&earlier| earlier == owner).count();
                for shift in known..self.operands[1 - owner].len() - self.degree {
                    self.qr.push(
                        [&vec![zero.clone(); shift][..], &self.operands[owner]].concat(),
                        ctx,
                    )?;
                    self.owners.push(owner);
                }
            }
            let SingularVector { entries, value_log } = self.qr.least_singular_vector();
            if value_log <= self.limit_log {
                let [u, v] = [0, 1].map(|owner| {
                    let own = entries.iter().zip(&self.owners).filter(|entry| *entry.1 == owner);
                    let mut cofactor = Vec::from_iter(own.map(|entry| entry.0.clone()));
                    scale(&mut cofactor, &self.divisors[1 - owner]);
                    cofactor
                });
                return Ok(Some(Cofactors { u, v }));
            }
        }
        Ok(None)
    }
}

impl<R: Real> Cofactors<R> {
    pub fn degree(&self) -> usize {
        self.u.len() - 1
    }

    /// For `g = f'`: the roots of `u`, each with its residue `v / u'` as its multiplicity. `None` unless
    /// those are within `slack` of positive integers that add up to `degree`.
    pub fn multiple_roots(
        &self,
        degree: usize,
        slack: f64,
        ctx: &Context,
    ) -> Result<Option<Vec<PowerOf<Complex<R>>>>> {
        let (mut roots, slope) = (Vec::new(), derivative(&self.u));
        if !approximate_roots(&self.u, &mut roots, ctx)? {
            return Ok(None);
        }
        let residue = |root: &Complex<R>| {
            let value = |poly: &[Complex<R>]| {
                poly.iter().rev().cloned().reduce(|sum, c| sum.times_plus(root, &c))
            };
            value(&self.v)
                .zip(value(&slope))
                .map_or(f64::NAN.into(), |(above, below)| above.ratio(&below))
        };
        let residues = Vec::from_iter(roots.iter().map(residue));
        let mut powers = vec![1.0; roots.len()];
        for _ in roots.len()..degree {
            let shortfalls = residues
                .iter()
                .zip(&mut powers)
                .map(|(residue, power)| (residue.re - *power, power));
            shortfalls
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .into_iter()
                .for_each(|(_, power)| *power += 1.0);
        }
        let fits =
            residues.iter().zip(&powers).all(|(residue, power)| (residue - power).norm() < slack);
        Ok(fits.then(|| {
            roots
                .into_iter()
                .zip(powers)
                .map(|(root, power)| PowerOf::new(root, power as u64))
                .collect()
        }))
    }
}

fn derivative<R: Real>(poly: &[Complex<R>]) -> Vec<Complex<R>> {
    let raised = poly.iter().zip(0..).skip(1);
    raised.map(|(c, power)| c.times(&Complex::from_real(R::from_i64(power, c.re.bits())))).collect()
}
