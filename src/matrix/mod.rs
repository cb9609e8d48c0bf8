//! Determinants of sparse and dense matrices over a polynomial ring, and resultants.
//!
//! [`determinant`] permutes a matrix to block triangular form, takes monomials out of each block and
//! deflates it. It then chooses by structure and cost among expansion by minors, sparse fraction-free
//! elimination, and the modular methods. Every result is exact. [`BatchDeterminant`] gives only
//! values modulo a prime, for the black-box method. `docs/method/matrices.md` describes each method.

mod assignment;
mod batch;
mod block_triangular;
mod dispatch;
mod elimination;
mod literal;
mod minors;
mod modular;
mod monomial_scaling;
mod resultant;
mod sparse;
#[cfg(test)]
mod tests;

pub use batch::BatchDeterminant;
pub use block_triangular::BlockTriangularForm;
pub use dispatch::{block_determinant, determinant};
pub use elimination::FactoredDeterminant;
pub use literal::{LiteralEntry, MatrixLiteral};
pub use modular::integers;
pub use monomial_scaling::take_monomial;
pub use resultant::{discriminant, resultant};
pub use sparse::{MatrixPlace, SparseMatrix, SparsityPattern, bytes};
