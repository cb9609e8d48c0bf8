//! Factoring within a tolerance: the input becomes polynomials with numeric coefficients, and the near
//! product becomes a [`Splitting`](super::Splitting).

mod answer;
mod numeric;

pub(super) use answer::near_splitting;
pub(super) use numeric::NumericPoly;
