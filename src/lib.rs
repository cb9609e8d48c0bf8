//! Exact factorization of multivariate polynomials over the rationals, finite fields and number
//! fields.
//!
//! ```
//! use varifact::{Options, Polynomial};
//!
//! let poly: Polynomial = "x^2/2 - y^2/2".parse()?;
//! let result = poly.factor(&Options::new())?;
//! assert_eq!(result.to_string(), "1/2*(x - y)*(x + y)");
//! # Ok::<(), varifact::Error>(())
//! ```
//!
//! Start at [`Polynomial`], or at [`Expression`] for rational functions, atoms and determinants.
//! [`Options`] has the limits, cancellation and threads, and [`PolynomialBuilder`] takes terms
//! without text. The C ABI is declared in `include/varifact.h`.

#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

mod api;
mod arith;
mod black_box;
mod context;
mod engines;
mod expression;
mod factor;
mod ffi;
mod fields;
mod gcd;
mod matrix;
mod poly;
#[cfg(test)]
mod testing;
mod text;

pub use api::{
    BatchStatement, Entry, Expression, Factor, Factored, Factorization, Options, Over, Polynomial,
    PolynomialBuilder, Power, SplitFactor, Splitting, Term, recover_rational, split_points,
};
pub use context::error::{Error, ErrorKind, Position, Result};
pub use context::{CancelToken, Phase, Progress};
pub use factor::method::{Engine, Method};
pub use text::{Notation, Separator, Syntax};
#[doc(no_inline)]
pub use {num_bigint::BigInt, num_rational::BigRational};

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct ManualExamples;
