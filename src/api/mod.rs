//! The public Rust types.

mod approximate;
mod arithmetic;
mod arrangement;
mod batch;
mod builder;
mod expression;
mod extended_variables;
mod factored;
mod factoring;
mod factorization;
mod inexact;
mod main_variable;
mod matrices;
mod norms;
mod numbers;
mod options;
mod over;
mod polynomial;
mod splitting;
mod splitting_text;
mod text;

pub use approximate::{recover_rational, split_points};
pub use batch::BatchStatement;
pub use builder::PolynomialBuilder;
pub use expression::Expression;
pub use factored::{Entry, Factored, Power};
pub use factorization::{Factor, Factorization};
pub use numbers::Over;
pub use polynomial::{Polynomial, Term};
pub use splitting::{SplitFactor, Splitting};

pub use options::Options;
