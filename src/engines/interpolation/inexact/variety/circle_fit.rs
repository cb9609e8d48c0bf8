//! Interpolates a factor in one variable from its images, each known only up to a constant.
//!
//! The constants are the null vector of the condition that the scaled images lie on a polynomial of a
//! given degree. This is the paper's fit, with the images' terms eliminated, so that its size is the
//! number of nodes however long the factor is. The degree is the one at which the error drops.

use num_complex::Complex64;

use crate::arith::float::vector::inner_product;
use crate::arith::float::{Cholesky, GrowingQr, SingularVector};
use crate::context::Context;
use crate::context::error::Result;

/// A Gram matrix shows no smaller error than this.
pub const RESOLUTION: f64 = 1e-6;
/// An error that falls by so many bits from one degree to the next has found a term.
const CLEAR_DROP: f64 = 3.0;
/// About so many degrees are tried at a time; a wider range is narrowed first.
const PROBES: usize = 32;

pub struct CircleFit {
    /// For each power of the variable, the coefficient of each term of the images.
    pub coefficients: Vec<Vec<Complex64>>,
    /// The relative error, and by how many bits it is below that of the next lower degree.
    pub error: f64,
    pub drop: f64,
}

pub struct Images<'a> {
    nodes: Vec<Complex64>,
    /// Each has the norm 1.
    images: Vec<&'a [Complex64]>,
    /// Their inner products, from the diagonal on.
    products: Vec<Vec<Complex64>>,
    /// The powers of the variable at the nodes, as far as they were needed.
    powers: GrowingQr<f64>,
    /// The constants for each degree that was tried.
    known: Vec<Option<SingularVector<f64>>>,
}

impl<'a> Images<'a> {
    /// The nodes without an image are left out.
    pub fn new(
        nodes: &[Complex64],
        images: &'a [Option<Vec<Complex64>>],
        ctx: &Context,
    ) -> Result<Self> {
        let present =
            nodes.iter().zip(images).filter_map(|(&node, image)| Some((node, image.as_deref()?)));
        let (nodes, images): (Vec<_>, Vec<_>) = present.unzip();
        let mut products = Vec::new();
        for (index, own) in images.iter().enumerate() {
            ctx.tick(4 * own.len() * images.len())?;
            products.push(images[index..].iter().map(|other| inner_product(own, other)).collect());
        }
        Ok(Self { nodes, images, products, powers: GrowingQr::new(), known: Vec::new() })
    }

    /// The highest degree at which there are more conditions than constants, if there is one.
    pub fn most_degree(&self) -> Option<usize> {
        let (count, terms) = (self.nodes.len(), self.images.first()?.len());
        count.checked_sub(1 + (count + 2).div_ceil(terms))
    }

    /// The relative error of the best fit of this degree.
    pub fn error(&mut self, degree: usize, ctx: &Context) -> Result<f64> {
        self.known.resize_with(self.known.len().max(degree + 1), || None);
        let constants = match self.known[degree].take() {
            Some(constants) => constants,
            None => self.constants(degree, ctx)?,
        };
        Ok(self.known[degree].insert(constants).value_log.exp2())
    }

    /// The last degree up to `most` at which the error drops clearly, or else that of the largest drop. No
    /// error below `noise` is sought.
    pub fn likely_degree(&mut self, most: usize, noise: f64, ctx: &Context) -> Result<usize> {
        let (mut first, mut last, mut before) = (0, most, 1.0);
        loop {
            let stride = (last - first) / PROBES + 1;
            let (mut chosen, mut chosen_drop, mut earlier) = (first, f64::MIN, before);
            for start in (first..=last).step_by(stride) {
                let reached = self.error(last.min(start + stride - 1), ctx)?;
                let drop = f64::log2(earlier / reached);
                if drop > chosen_drop.min(CLEAR_DROP)
                    || reached <= noise.max(RESOLUTION) && drop > 1.0
                {
                    (chosen, chosen_drop, before) = (start, drop, earlier);
                }
                if reached <= noise.max(RESOLUTION) {
                    break;
                }
                earlier = reached;
            }
            if stride == 1 {
                return Ok(chosen);
            }
            (first, last) = (chosen, last.min(chosen + stride - 1));
        }
    }

    pub fn fit(&mut self, degree: usize, ctx: &Context) -> Result<CircleFit> {
        let error = self.error(degree, ctx)?;
        let lower = degree.checked_sub(1).map_or(Ok(1.0), |lower| self.error(lower, ctx))?;
        let constants = &self.known[degree].as_ref().expect("its error is known").entries;
        let coefficients = self.coefficients(degree, constants, ctx)?;
        Ok(CircleFit { coefficients, error, drop: (lower / error).log2() })
    }

    fn constants(&mut self, degree: usize, ctx: &Context) -> Result<SingularVector<f64>> {
        for power in self.powers.columns().len()..=degree {
            self.powers
                .push(self.nodes.iter().map(|node| node.powu(power as u32)).collect(), ctx)?;
        }
        let mut fill = |row: usize, entries: &mut [Complex64]| {
            // This is a row of the projection onto what no polynomial of the degree gives.
            entries.fill(Complex64::ZERO);
            entries[0] = Complex64::ONE;
            for column in &self.powers.columns()[..=degree] {
                let share = column.entries[row] * column.weight.re;
                entries
                    .iter_mut()
                    .zip(&column.entries[row..])
                    .for_each(|(c, q)| *c -= share * q.conj());
            }
            entries.iter_mut().zip(&self.products[row]).for_each(|(c, product)| *c *= product);
            ctx.tick(4 * entries.len() * (degree + 1))
        };
        Cholesky::new(self.nodes.len(), false, &mut fill, ctx)?.least_singular_vector(&[], 2, ctx)
    }

    fn coefficients(
        &self,
        degree: usize,
        constants: &[Complex64],
        ctx: &Context,
    ) -> Result<Vec<Vec<Complex64>>> {
        let mut by_power = vec![Vec::new(); degree + 1];
        for term in 0..self.images[0].len() {
            let values = self.images.iter().zip(constants).map(|(image, c)| image[term] * c);
            let solved = self.powers.solve(values.collect(), degree + 1, ctx)?;
            by_power.iter_mut().zip(solved).for_each(|(row, c)| row.push(c));
        }
        Ok(by_power)
    }
}
