//! From a refined product in floats to the digits that are printed, with their exact distance.

mod distance;
mod finish;
mod fractions;
mod rounded;

pub use finish::Finish;
pub use rounded::{NearFactor, NearProduct, RoundedPoly};
