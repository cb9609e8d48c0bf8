//! The integers of a number field that its generators make up, and their images modulo a prime.

mod ideal;
mod integers;
mod place;
mod sizes;

pub use ideal::{Dual, Ideal};
pub use integers::{Integers, Number, is_rational};
pub use place::Place;
pub use sizes::Sizes;
