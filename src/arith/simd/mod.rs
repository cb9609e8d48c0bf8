//! SIMD kernels on doubles, four at a time. On integers they are exact while every sum stays below
//! `2^53`, so they serve small prime fields, multi-precision products and lattices alike.

pub mod fft;
mod lanes;
pub mod quotient;
mod roots_of_unity;
mod rows;
mod slices;

pub(crate) use lanes::dispatch;
pub use lanes::{Kernel, Lanes, WIDTH, product_error, vectorised, vectorised_fusing};
pub use rows::{PaddedMatrix, add_combination, add_to_panel};
pub use slices::{
    ROUNDER, add_multiple, add_rows, add_to, dot, largest, load, nearest, padded, product_block,
};
