//! The fixed limits on the size of a polynomial. `docs/limits.md` lists them for users.

use crate::context::error::{Error, ErrorKind, Result};

/// A ceiling, with the name by which a refusal calls it.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub name: &'static str,
    pub most: u64,
}

/// Leaves the guard bit of a 32-bit exponent field free.
pub const EXPONENT: Limit = Limit { name: "exponent", most: (1 << 31) - 1 };
pub const VARIABLES: Limit = Limit { name: "number of variables", most: 65_535 };
/// Applies where an algorithm holds one coefficient for every power of a variable.
pub const DENSE_DEGREE: Limit = Limit { name: "dense degree", most: 1_000_000 };
/// For the steps of a distinct-degree factorization, and for a dense image in two variables. Past
/// it the work would take hours, and a system that overcommits might not refuse the memory.
pub const FACTORING_BYTES: Limit =
    Limit { name: "size of the tables for factoring in bytes", most: 1 << 35 };
/// Offsets into a text are kept in 32 bits.
pub const TEXT_BYTES: Limit = Limit { name: "length of the text in bytes", most: (1 << 32) - 1 };
pub const NESTING: Limit = Limit { name: "nesting depth", most: 100_000 };
pub const ROOT_NESTING: Limit = Limit { name: "nesting depth of roots", most: 100 };
/// An atom's text holds that of every atom inside it.
pub const ATOM_BYTES: Limit = Limit { name: "length of all atoms in bytes", most: 1 << 26 };
/// Ten million digits. Applies to the numbers that text spells or expands to.
pub const INTEGER_BITS: Limit = Limit { name: "size of a number in bits", most: 1 << 25 };
pub const EXPANDED_BYTES: Limit = Limit { name: "expanded size in bytes", most: 1 << 30 };
/// Word multiplications for one product or power in a text: some minutes.
pub const EXPANSION_WORK: Limit = Limit { name: "work of the expansion in steps", most: 1 << 38 };
/// The degree over the prime field or Q. It also limits the index of a radical.
pub const FIELD_DEGREE: Limit = Limit { name: "degree of the ground field", most: 4096 };
/// The work grows with its cube.
pub const UNEXPANDED_DEGREE: Limit =
    Limit { name: "degree of an unexpanded polynomial", most: 10_000 };
/// Ends the search for the coefficients of a function whose values are those of no polynomial.
pub const FUNCTION_BITS: Limit =
    Limit { name: "size of a function's coefficients in bits", most: 1 << 16 };
/// A dense matrix of so many rows takes hours and gigabytes for each prime.
pub const MATRIX_ROWS: Limit = Limit { name: "number of rows of a matrix", most: 10_000 };
/// Under a tolerance: the work grows with the square of the first, and at least the cube of the second.
pub const INEXACT_ROOTS: Limit =
    Limit { name: "degree in one variable under a tolerance", most: 5000 };
pub const INEXACT_DEGREE: Limit =
    Limit { name: "degree in each of several variables under a tolerance", most: 500 };
pub const DIGITS: Limit = Limit { name: "number of digits", most: 100_000 };

impl Limit {
    #[inline]
    pub fn check(self, value: u64) -> Result<()> {
        if value <= self.most { Ok(()) } else { Err(self.exceeded()) }
    }

    pub fn exceeded(self) -> Error {
        let Self { name, most } = self;
        Error::new(ErrorKind::SizeLimit, format!("the {name} is past the limit of {most}"))
    }
}
