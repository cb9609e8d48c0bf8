//! Floating-point numbers from doubles up behind one trait, with roots of polynomials and least
//! squares on them.
//!
//! None of them rounds correctly. What is computed with them is only ever a proposal, except in
//! [`ball`], which bounds the errors of those that are made of integers.

mod aberth;
pub mod ball;
mod bigfloat;
mod bits;
mod cholesky;
mod complex;
mod double;
mod double_double;
mod fixed_width;
mod gram_schmidt;
mod horner;
mod null_space;
mod precision;
mod real;
mod software;
pub mod vector;

pub use aberth::{Guesses, approximate_roots, roots};
pub use bits::shifted;
pub use cholesky::Cholesky;
pub use complex::ComplexOps;
pub use double_double::{DoubleDouble, HARDWARE_BITS, HARDWARE_RANGE};
pub use gram_schmidt::{GrowingQr, SingularVector};
pub use horner::{ComplexWithSlope, derivative, evaluate, log2_term_size, to_floats};
pub use null_space::null_vector;
pub use precision::{PrecisionTask, available_bits, float_bytes, step_work, with_precision};
pub use real::{Batch, Pack, Real, Ring};
pub use software::Software;
