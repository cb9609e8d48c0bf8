//! A polynomial in two variables, and its roots in the first on a circle of values of the second.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::super::fit::{Ansatz, Monomials, RoughPoly};
use super::super::univariate::from_roots;
use super::assembly::{Assembly, Branch};
use crate::arith::float::approximate_roots;
use crate::arith::float::vector::{norm_log, normalise};
use crate::context::error::Result;
use crate::context::{Context, Table};

/// So many nodes show any factor of a polynomial of this degree, even one with two terms.
pub fn node_count(degree: usize) -> usize {
    2 * degree + 4
}

pub struct Plane<'a> {
    /// It has the norm 1, and no monomial divides it.
    pub poly: RoughPoly,
    /// The variable along the lines and the one that moves them, with the degree in each.
    pub variables: [usize; 2],
    pub degrees: [usize; 2],
    /// The coefficients, with the power of the second variable changing fastest.
    table: Table<Complex64>,
    /// The relative size of the noise.
    pub tolerance: f64,
    pub nodes: Vec<Complex64>,
    pub ctx: &'a Context,
}

/// The roots on each line, where they were found.
pub type RootsByLine = Vec<Option<Vec<Complex64>>>;

/// The roots of one component on each line, where they are known.
pub struct ComponentRoots {
    pub degree: usize,
    pub power: u64,
    pub roots: RootsByLine,
}

impl<'a> Plane<'a> {
    pub fn new(
        poly: RoughPoly,
        variables: [usize; 2],
        radius: f64,
        tolerance: f64,
        ctx: &'a Context,
    ) -> Result<Self> {
        let all_degrees = poly.monomials.degrees();
        let degrees = variables.map(|variable| all_degrees[variable] as usize);
        let mut table = ctx.table((degrees[0] + 1) * (degrees[1] + 1), Complex64::ZERO)?;
        for (exponents, &c) in poly.terms() {
            let [row, column] = variables.map(|variable| exponents[variable] as usize);
            table[row * (degrees[1] + 1) + column] = c;
        }
        let (count, first) = (node_count(degrees[1]), ctx.random_range(0.0..TAU));
        let node = |index| Complex64::from_polar(radius, first + TAU * index as f64 / count as f64);
        let nodes = (0..count).map(node).collect();
        Ok(Self { poly, variables, degrees, table, tolerance, nodes, ctx })
    }

    /// For each power of the first variable, the coefficients of the powers of the second.
    pub fn rows(&self) -> impl Iterator<Item = &[Complex64]> {
        self.table.chunks(self.degrees[1] + 1)
    }

    /// The polynomial on one line, the constant term first.
    pub fn line(&self, node: Complex64) -> Result<Vec<Complex64>> {
        self.ctx.tick(4 * self.table.len())?;
        let mut line = vec![Complex64::ZERO; self.degrees[0] + 1];
        for power in (0..=self.degrees[1]).rev() {
            line.iter_mut().zip(self.rows()).for_each(|(c, row)| *c = *c * node + row[power]);
        }
        Ok(line)
    }

    /// The relative size of the noise on a line.
    pub fn noise_on(&self, node: Complex64, line: &[Complex64]) -> f64 {
        let growth = node.norm().max(1.0).powi(self.degrees[1] as i32);
        self.tolerance * growth / norm_log(line).exp2()
    }

    /// The roots on one line, from guesses if there are any.
    pub fn roots_on(
        &self,
        line: &[Complex64],
        mut guesses: Vec<Complex64>,
    ) -> Result<Option<Vec<Complex64>>> {
        let is_found = approximate_roots(line, &mut guesses, self.ctx)?;
        Ok(Some(guesses).filter(|roots| is_found && roots.iter().all(|root| root.is_finite())))
    }

    /// The roots on every line, or on every other one if the lines are `thinned`.
    pub fn all_roots(&self, thinned: bool) -> Result<RootsByLine> {
        let (mut all, mut guesses) = (vec![None; self.nodes.len()], Vec::new());
        for (roots, &node) in all.iter_mut().zip(&self.nodes).step_by(1 + usize::from(thinned)) {
            *roots = self.roots_on(&self.line(node)?, guesses)?;
            guesses = roots.clone().unwrap_or_default();
        }
        Ok(all)
    }

    /// The product whose factors pass through the groups, if it is near.
    pub fn through(&self, groups: &[ComponentRoots]) -> Result<Option<Ansatz<f64>>> {
        let mut branches = Vec::new();
        for ComponentRoots { degree, power, roots } in groups {
            let image = |roots: &Option<Vec<_>>| {
                roots.as_ref().map(|roots| from_roots(roots, self.ctx)).transpose()
            };
            branches.push(self.branch(
                *degree,
                *power,
                roots.iter().map(image).collect::<Result<_>>()?,
            ));
        }
        self.assembly().on_circle(branches)
    }

    /// The split into a factor in the second variable alone and the rest, if there is one near.
    pub fn content(&self) -> Result<Option<Ansatz<f64>>> {
        let lines = self.nodes.iter().map(|&node| self.line(node).map(Some));
        self.assembly().content(self.branch(self.degrees[0], 1, lines.collect::<Result<_>>()?))
    }

    fn branch(&self, degree: usize, power: u64, mut images: RootsByLine) -> Branch {
        let mut monomials = Monomials::new(self.poly.variables());
        let mut exponents = vec![0; self.poly.variables()];
        for exponent in 0..=degree as u32 {
            exponents[self.variables[0]] = exponent;
            monomials.insert(&exponents);
        }
        images.iter_mut().flatten().for_each(|image| _ = normalise(image));
        Branch { monomials, power, images }
    }

    fn assembly(&self) -> Assembly<'_> {
        let Self { poly: target, nodes, tolerance, ctx, .. } = self;
        Assembly { target, variable: self.variables[1], nodes, tolerance: *tolerance, ctx }
    }
}
