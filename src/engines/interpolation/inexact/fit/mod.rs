//! Products of polynomials with floating-point coefficients, and how one is fitted to an input by
//! least squares.

mod ansatz;
mod float_poly;
mod gauss_newton;
mod monomials;
mod normal_equations;
mod product_map;

pub use ansatz::{Ansatz, SharedFactor};
pub use float_poly::{PrecisePoly, RoughPoly};
pub use gauss_newton::{Descended, Descent, Freedom, LeastSquares};
pub use monomials::{Monomials, upper_envelope};
