//! The numbers beyond Q over which a polynomial can be factored.

/// The numbers over which [`Polynomial::factor_over`](crate::Polynomial::factor_over) factors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Over {
    /// Every factor over R, with decimal coefficients.
    Real,
    /// Every factor over C, with decimal coefficients.
    Complex,
    /// For each rational factor, one factor over C with exact coefficients in a number field. The
    /// others are its conjugates.
    Algebraic,
}
