//! Shares a polynomial's degree in the new variable among its factors.
//!
//! Under noise, the error of a fit goes on falling past the true degree, since a multiple of the factor
//! can follow the noise. So no factor's error is read alone: the degrees must add up.

use super::circle_fit::Images;
use crate::context::Context;
use crate::context::error::Result;

/// The error of a factor's images is mostly below so many times the noise of the polynomial.
const TYPICAL_ERROR: f64 = 8.0;

pub struct DegreeShares<'s, 'a> {
    pub images: &'s mut [Images<'a>],
    /// The multiplicity of each factor, and the highest degree that it may have.
    pub powers: Vec<usize>,
    pub limits: Vec<usize>,
    pub total: usize,
    pub noise: f64,
    pub ctx: &'s Context,
}

impl DegreeShares<'_, '_> {
    /// Where each error drops. What is left over belongs to a factor in the new variable alone.
    pub fn by_drops(&mut self) -> Result<Vec<usize>> {
        let mut degrees = Vec::new();
        for (images, &limit) in self.images.iter_mut().zip(&self.limits) {
            degrees.push(images.likely_degree(limit, TYPICAL_ERROR * self.noise, self.ctx)?);
        }
        // A factor's highest terms may be hardly above the noise.
        for index in 0..degrees.len() {
            let room = self.spare(&degrees).unwrap_or(0) / self.powers[index];
            if room > 0 {
                let limit = self.limits[index].min(degrees[index] + room);
                degrees[index] =
                    self.images[index].likely_degree(limit, self.noise / 3.0, self.ctx)?;
            }
        }
        if self.spare(&degrees).is_some() {
            Ok(degrees)
        } else {
            self.by_errors(TYPICAL_ERROR / 2.0)
        }
    }

    /// Raises the degree of the worst fit, until nothing is left or every error is below so many times
    /// the noise.
    pub fn by_errors(&mut self, enough: f64) -> Result<Vec<usize>> {
        let (mut degrees, mut left) = (vec![0; self.images.len()], self.total);
        loop {
            let mut worst = (enough * self.noise, None);
            for (index, images) in self.images.iter_mut().enumerate() {
                let error = images.error(degrees[index], self.ctx)?;
                if error > worst.0
                    && degrees[index] < self.limits[index]
                    && self.powers[index] <= left
                {
                    worst = (error, Some(index));
                }
            }
            let Some(index) = worst.1 else { return Ok(degrees) };
            (degrees[index], left) = (degrees[index] + 1, left - self.powers[index]);
        }
    }

    /// `None` if the degrees are too high together.
    fn spare(&self, degrees: &[usize]) -> Option<usize> {
        self.total.checked_sub(
            degrees.iter().zip(&self.powers).map(|(degree, power)| degree * power).sum(),
        )
    }
}
