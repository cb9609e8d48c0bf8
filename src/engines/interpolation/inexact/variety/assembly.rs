//! From the images of some factors on a circle to a product in one more variable.
//!
//! Each factor is interpolated. What the input has beyond their degrees is a factor in the new variable
//! alone. A term is kept if it stands out of the error or if the input's monomials ask for it, so sparse
//! factors stay sparse and small coefficients survive. The Gauss–Newton method then judges the product.

use num_complex::Complex64;

use super::super::fit::{Ansatz, Descent, Freedom, LeastSquares, Monomials, RoughPoly};
use super::circle_fit::{CircleFit, Images, RESOLUTION};
use super::degrees::DegreeShares;
use crate::arith::PowerOf;
use crate::arith::float::Real;
use crate::arith::float::vector::{norm_log, normalise};
use crate::context::Context;
use crate::context::error::Result;

/// The noise on a section of an input is taken to be at most this many times its expected size.
pub const NOISE_MARGIN: f64 = 5.0;
/// On an arc short of the circle, the error must drop by so many bits at the right degree.
const ARC_DROP: f64 = 7.0;
/// A factor whose error is this many times the least is no polynomial in the variable.
const MISFIT: f64 = 30.0;
/// So many vertices of a cofactor's Newton polytope test whether a monomial suits the input.
const VERTICES: usize = 12;

/// The images of one factor.
#[derive(Clone)]
pub struct Branch {
    pub monomials: Monomials,
    pub power: u64,
    /// At each node where it is known, the coefficients scaled to the norm 1.
    pub images: Vec<Option<Vec<Complex64>>>,
}

pub struct Assembly<'a> {
    pub target: &'a RoughPoly,
    pub variable: usize,
    pub nodes: &'a [Complex64],
    /// The relative size of the noise on the target.
    pub tolerance: f64,
    pub ctx: &'a Context,
}

impl Assembly<'_> {
    /// For nodes around the whole circle. Branches that belong together are multiplied.
    pub fn on_circle(&self, mut branches: Vec<Branch>) -> Result<Option<Ansatz<f64>>> {
        loop {
            let mut images = self.images(&branches)?;
            let Some(mut shares) = self.shares(&branches, &mut images, usize::MAX) else { break };
            let likely = shares.by_drops()?;
            let fits = self.fits(shares.images, &likely)?;
            if let Some(product) = self.product(&branches, &fits)? {
                return Ok(Some(product));
            }
            let full = shares.by_errors(0.0)?;
            if full != likely
                && let Some(product) = self.product(&branches, &self.fits(&mut images, &full)?)?
            {
                return Ok(Some(product));
            }
            let least = fits.iter().map(|fit| fit.error).fold(f64::MAX, f64::min);
            let bound = (MISFIT * least).max(self.tolerance);
            let mut misfits = fits.iter().map(|fit| fit.error > bound);
            let joined = Vec::from_iter(branches.extract_if(.., |_| misfits.next() == Some(true)));
            if joined.len() < 2 {
                break;
            }
            branches.push(self.multiplied(&joined)?);
        }
        Ok(None)
    }

    /// For nodes on a part of the circle, which suffice for low degrees and little noise.
    pub fn on_arc(&self, branches: &[Branch]) -> Result<Option<Ansatz<f64>>> {
        let mut images = self.images(branches)?;
        let Some(mut shares) = self.shares(branches, &mut images, (self.nodes.len() - 3) / 2)
        else {
            return Ok(None);
        };
        let degrees = shares.by_drops()?;
        let fits = self.fits(&mut images, &degrees)?;
        let is_clear = fits.iter().all(|fit| fit.error < RESOLUTION && fit.drop > ARC_DROP);
        if is_clear { self.product(branches, &fits) } else { Ok(None) }
    }

    /// For one branch that is all of the target: its primitive part and its content.
    pub fn content(&self, whole: Branch) -> Result<Option<Ansatz<f64>>> {
        let (most, mut images) =
            (self.degree() - 1, Images::new(self.nodes, &whole.images, self.ctx)?);
        if images.error(most, self.ctx)? > (2.0 * NOISE_MARGIN * self.tolerance).max(RESOLUTION) {
            return Ok(None);
        }
        let likely = images.likely_degree(most, self.tolerance, self.ctx)?;
        for degree in [likely].into_iter().chain((likely < most).then_some(most)) {
            if let Some(product) =
                self.product(std::slice::from_ref(&whole), &[images.fit(degree, self.ctx)?])?
            {
                return Ok(Some(product));
            }
        }
        Ok(None)
    }

    fn degree(&self) -> usize {
        self.target.monomials.degrees()[self.variable] as usize
    }

    fn images<'b>(&self, branches: &'b [Branch]) -> Result<Vec<Images<'b>>> {
        branches.iter().map(|branch| Images::new(self.nodes, &branch.images, self.ctx)).collect()
    }

    /// No degree is to be above `most`. `None` if a branch has too few images.
    fn shares<'s, 'b>(
        &'s self,
        branches: &[Branch],
        images: &'s mut [Images<'b>],
        most: usize,
    ) -> Option<DegreeShares<'s, 'b>> {
        let (total, powers) =
            (self.degree(), Vec::from_iter(branches.iter().map(|b| b.power as usize)));
        let limit = |(own, power): (&Images<'_>, &usize)| {
            Some(own.most_degree()?.min(most).min(total / power))
        };
        let limits = images.iter().zip(&powers).map(limit).collect::<Option<_>>()?;
        Some(DegreeShares { images, powers, limits, total, noise: self.tolerance, ctx: self.ctx })
    }

    fn fits(&self, images: &mut [Images<'_>], degrees: &[usize]) -> Result<Vec<CircleFit>> {
        images.iter_mut().zip(degrees).map(|(own, &degree)| own.fit(degree, self.ctx)).collect()
    }

    fn multiplied(&self, branches: &[Branch]) -> Result<Branch> {
        let one = || RoughPoly::monomial(&vec![0; self.target.variables()], 0);
        let mut joined = Branch { monomials: one().monomials, power: 1, images: Vec::new() };
        'nodes: for node in 0..self.nodes.len() {
            joined.images.push(None);
            let mut product = one();
            for Branch { monomials, power, images } in branches {
                let Some(coefficients) = images[node].clone() else { continue 'nodes };
                let image = RoughPoly { monomials: monomials.clone(), coefficients };
                product = product.times_power(&image, *power, self.ctx)?;
            }
            normalise(&mut product.coefficients);
            (joined.monomials, joined.images[node]) =
                (product.monomials, Some(product.coefficients));
        }
        Ok(joined)
    }

    /// The refined product, if it is near the target and more than one simple factor.
    fn product(&self, branches: &[Branch], fits: &[CircleFit]) -> Result<Option<Ansatz<f64>>> {
        let spare_degree = self.degree() - fitted_degree(branches, fits);
        if spare_degree == 0 && matches!(branches, [Branch { power: 1, .. }]) {
            return Ok(None);
        }
        let mut candidates = Vec::new();
        for (branch, fit) in branches.iter().zip(fits) {
            let poly = self.interpolated(&branch.monomials, &fit.coefficients);
            if !norm_log(&poly.coefficients).is_finite() {
                return Ok(None);
            }
            candidates.push(Candidate::new(poly, branch.power, fit.error));
        }
        let is_nearly_real =
            |c: &Candidate| c.poly.angle_log(&c.poly.conjugate()).exp2() < 0.01 + c.error;
        if self.target.is_real() && candidates.iter().all(is_nearly_real) {
            let real = |c: &Candidate| Candidate::new(c.poly.clone().made_real(), c.power, c.error);
            if let Some(product) =
                self.completed(candidates.iter().map(real).collect(), spare_degree)?
            {
                return Ok(Some(product));
            }
        }
        self.completed(candidates, spare_degree)
    }

    fn completed(
        &self,
        mut candidates: Vec<Candidate>,
        spare_degree: usize,
    ) -> Result<Option<Ansatz<f64>>> {
        if spare_degree > 0 {
            let one = RoughPoly::monomial(&vec![0; self.target.variables()], 0).monomials;
            let guess = self.interpolated(&one, &vec![vec![Complex64::ONE]; spare_degree + 1]);
            let error = candidates.iter().map(|candidate| candidate.error).fold(0.0, f64::max);
            candidates.push(Candidate::new(guess, 1, error));
            let cores = candidates.iter().map(|c| PowerOf::new(c.core.clone(), c.power));
            let mut product = Ansatz::of_powers(cores.collect(), 0);
            let last = [product.factors.len() - 1];
            self.refine(
                &mut product,
                Descent { freedom: Freedom::Factors(&last), rounds: 1, ..Descent::ROUGH },
            )?;
            let content = product.factors.swap_remove(last[0]).poly;
            *candidates.last_mut().expect("it was appended") = Candidate::new(content, 1, error);
        }
        let mut tried = 0;
        for is_generous in [false, true] {
            let mut product = Ansatz::of_powers(self.supported(&candidates, is_generous), 0);
            let count = product.unknowns().len();
            let is_split = product.factors.iter().map(|factor| factor.powers[0]).sum::<u64>() > 1;
            if is_split && std::mem::replace(&mut tried, count) != count {
                let distance = self.refine(&mut product, Descent::ROUGH)?;
                if distance <= NOISE_MARGIN * self.tolerance {
                    return Ok(Some(product));
                } else if distance > 0.1 {
                    break;
                }
            }
        }
        Ok(None)
    }

    fn interpolated(&self, monomials: &Monomials, by_power: &[Vec<Complex64>]) -> RoughPoly {
        let mut poly = RoughPoly::new(monomials.variables());
        for (term, monomial) in monomials.iter().enumerate() {
            let mut exponents = monomial.to_vec();
            for row in by_power {
                poly.add_term(&exponents, row[term]);
                exponents[self.variable] += 1;
            }
        }
        poly
    }

    /// Each factor with its core, and with the terms whose products with the cofactor's vertices are
    /// all in the target. To be generous is to keep whatever is not far below the error.
    fn supported(&self, candidates: &[Candidate], is_generous: bool) -> Vec<PowerOf<RoughPoly>> {
        // For each direction, the key of each factor's vertex and that of the product's.
        let mut vertices = Vec::new();
        for index in 0..VERTICES {
            let weight = |_| self.ctx.random_range(-1.0..1.0) + [9.0, -9.0, 0.0][index.min(2)];
            let direction = Vec::from_iter((0..self.target.variables()).map(weight));
            let own =
                Vec::from_iter(candidates.iter().map(|c| vertex(&c.core.monomials, &direction)));
            let raised = own.iter().zip(candidates).map(|(key, c)| key.wrapping_mul(c.power));
            vertices.push((raised.fold(0, u64::wrapping_add), own));
        }
        let mut parts = Vec::new();
        for (index, Candidate { poly, core, power, error }) in candidates.iter().enumerate() {
            let is_kept = |term: usize| {
                let key = poly.monomials.key(term);
                let suits = |(whole, own): &(u64, Vec<u64>)| {
                    self.target
                        .monomials
                        .find(whole.wrapping_sub(own[index]).wrapping_add(key))
                        .is_some()
                };
                core.monomials.find(key).is_some()
                    || is_generous && poly.coefficients[term].norm() > error / 30.0
                    || vertices.iter().all(suits)
            };
            parts.push(PowerOf::new(poly.filtered(&is_kept), *power));
        }
        self.cut_to_total_degree(&mut parts);
        parts
    }

    /// Drops the smallest leading forms until the product's degree is at most the target's.
    fn cut_to_total_degree(&self, parts: &mut [PowerOf<RoughPoly>]) {
        let degree = |part: &PowerOf<RoughPoly>| part.base.monomials.total_degree();
        let lower = |part: &PowerOf<RoughPoly>| {
            let (monomials, top) = (&part.base.monomials, degree(part));
            part.base.filtered(&|term| Monomials::degree_of(monomials.get(term)) < top)
        };
        let most = self.target.monomials.total_degree();
        while parts.iter().map(|part| part.exponent * degree(part)).sum::<u64>() > most {
            let kept = |part: &PowerOf<RoughPoly>| {
                norm_log(&lower(part).coefficients) - norm_log(&part.base.coefficients)
            };
            match parts.iter_mut().max_by(|a, b| kept(a).total_cmp(&kept(b))) {
                Some(part) if kept(part).is_finite() => part.base = lower(part),
                _ => break,
            }
        }
    }

    /// Returns the relative distance.
    fn refine(&self, product: &mut Ansatz<f64>, descent: Descent<'_>) -> Result<f64> {
        let (weight, ctx) = ((-norm_log(&self.target.coefficients)).exp2(), self.ctx);
        let fit =
            LeastSquares::new(product, std::slice::from_ref(self.target), &|_, _| weight, ctx)?;
        let mut unknowns = product.unknowns();
        if matches!(descent.freedom, Freedom::All) {
            fit.fit_units(&mut unknowns, ctx)?;
        }
        let distance = fit.descend(&mut unknowns, descent, ctx)?.residual_log.exp2();
        product.set_unknowns(&unknowns);
        Ok(distance)
    }
}

/// An interpolated factor, whose terms are not chosen yet.
struct Candidate {
    /// It has the norm 1.
    poly: RoughPoly,
    /// The terms that stand out of the error.
    core: RoughPoly,
    power: u64,
    error: f64,
}

impl Candidate {
    fn new(poly: RoughPoly, power: u64, error: f64) -> Self {
        let poly = poly.normalised();
        let largest = poly.coefficients.iter().map(|c| c.norm()).fold(0.0, f64::max);
        let least = largest * 0.3 * error.min(1.0).sqrt();
        let core =
            poly.filtered(&|term| poly.coefficients[term].norm() >= least || largest.is_zero());
        Self { poly, core, power, error }
    }
}

fn fitted_degree(branches: &[Branch], fits: &[CircleFit]) -> usize {
    branches.iter().zip(fits).map(|(b, fit)| b.power as usize * (fit.coefficients.len() - 1)).sum()
}

/// The key of the monomial that is farthest in a direction.
fn vertex(monomials: &Monomials, direction: &[f64]) -> u64 {
    let height = |monomial: &[u32]| {
        monomial.iter().zip(direction).map(|(&e, d)| f64::from(e) * d).sum::<f64>()
    };
    let highest = monomials.iter().map(height).enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
    highest.map_or(0, |(index, _)| monomials.key(index))
}
