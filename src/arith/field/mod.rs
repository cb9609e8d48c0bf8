//! Fields: the one notion that all arithmetic in one variable is written against, and the prime
//! fields of each size.

pub mod bits;
mod echelon;
mod long;
mod planes;
pub mod power_sums;
pub mod primes;
mod reducer;
pub mod small;
mod traits;
mod two;
mod word;

pub use echelon::Echelon;
pub use long::LongRing;
pub use planes::{Barrett, Reduce};
pub use reducer::Reducer;
pub use small::SmallField;
pub use traits::{
    Coded, Factor, Field, FiniteField, ModularKernel, Uncover, add_multiple, invert_all, is_zero,
    partners, powers, schoolbook, trim,
};
pub use word::PrimeField;
