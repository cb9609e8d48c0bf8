//! What is asked of the search.

use num_bigint::BigInt;

use crate::arith::PowerOf;
use crate::poly::Poly;
use crate::poly::fractions::Scaled;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InexactGoal {
    /// As many factors as possible, after the common ones of a quotient have cancelled.
    Factor,
    /// One factor for each multiplicity, after the same.
    SquareFree,
    /// Only that cancellation.
    Cancel,
    /// The common factor of all sides.
    Gcd,
}

pub struct InexactProblem {
    pub goal: InexactGoal,
    /// One polynomial, a numerator and a denominator, or the operands of a GCD. None is zero. The last
    /// variable is the imaginary unit, in which each has at most the degree 1.
    pub sides: Vec<Scaled>,
    /// A bound on the relative distance from the sides to the true inputs, which is zero unless those
    /// hold radicals.
    pub input_error: f64,
    /// Exact factors of a single side, in the same variables, from which a second search starts.
    pub exact_factors: Vec<PowerOf<Poly>>,
    pub tolerance: f64,
    pub is_over_reals: bool,
    /// The least number of significant digits to print.
    pub digits: u32,
    pub max_denominator: Option<BigInt>,
}

impl InexactProblem {
    /// The variables without the imaginary unit.
    pub fn variables(&self) -> usize {
        self.sides[0].numerator.variables() - 1
    }

    /// With so many digits, rounding mostly uses up only a small share of the tolerance.
    pub fn first_digits(&self) -> u32 {
        self.digits.max((2.0 - self.tolerance.log10()).ceil() as u32)
    }
}
