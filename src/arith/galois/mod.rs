//! Every finite field as one type, so that the engines are compiled once for all of them. Its
//! kernels are chosen when a field is made.

mod adjoin;
mod binary;
mod digits;
mod element;
mod field;
mod logarithms;
mod primality;
mod spectral;
mod tower;

pub use adjoin::Adjoined;
pub use element::Packed;
pub use field::Galois;
pub use logarithms::MOST_ELEMENTS as MOST_TABLE_ELEMENTS;
pub use primality::is_prime;
pub use tower::Tower;
