//! Multiple roots and common roots of polynomials in one variable, which are dense with the constant
//! term first. A polynomial whose monomials lie on a line counts as one.

mod clusters;
mod collinear;
mod roots;
mod structure;
mod sylvester;

pub use collinear::Collinear;
pub use roots::{from_roots, mirrors, near_pairs, precise_roots, root_radii};
pub use structure::{DensePrecise, split_common, split_repeated};
pub use sylvester::SylvesterSearch;
