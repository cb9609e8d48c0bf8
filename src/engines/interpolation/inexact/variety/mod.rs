//! Proposes factors of a polynomial in several variables from points of its variety, in doubles.
//!
//! All variables but two are fixed on the unit circle. In that plane, the roots on a circle of parallel
//! lines are grouped by component, and each factor is interpolated through its roots. The other
//! variables are then freed one at a time. The lines span the whole circle, since nearby ones would
//! magnify the noise.

mod assembly;
mod circle_fit;
mod continuation;
mod degrees;
mod monodromy;
mod multiplicities;
mod plane;
mod ruppert;
mod sections;
mod tour;

pub use sections::{UNRESOLVED, split_contents, split_on_planes};
