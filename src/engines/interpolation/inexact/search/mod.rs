//! Splits the factors of a product one at a time, as long as the whole stays near the input.
//!
//! A proposal for one factor is only a starting point. It is taken if, after all factors are refined
//! together, the product is within the tolerance and has more factors or higher multiplicities.

mod balance;
mod common_factor;
mod conjugates;
mod judge;
mod proposals;
mod splitting;
mod target;

pub use conjugates::symmetrised;
pub use judge::{Product, ProductSearch};
pub use target::{BalancedInput, to_floats};
