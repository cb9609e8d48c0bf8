//! Numbers, and polynomials in one variable over them. Each folder uses only those before it in
//! `docs/method/architecture.md`.

pub mod algebraic;
pub mod crt;
pub mod field;
pub mod field_poly;
pub mod float;
pub mod galois;
pub mod integer;
pub mod integer_poly;
pub mod lattice;
mod power;
pub mod series;
pub mod simd;
pub mod sorting;

pub use field::PrimeField;
pub use integer::{IntRef, IntVec};
pub use power::PowerOf;

/// A bound on bits that is a sum of logarithms stays one, despite rounding, when multiplied by this.
pub const LOG_SUM_SLACK: f64 = 1.000_001;
/// `2^64` over the golden ratio, for Fibonacci hashing.
pub const SCATTER: u64 = 0x9e37_79b9_7f4a_7c15;
