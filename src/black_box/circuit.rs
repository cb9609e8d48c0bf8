//! A polynomial as an arithmetic circuit, and the bounds on its total degree and coefficient size
//! that follow from the gates without expansion.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use crate::arith::LOG_SUM_SLACK;
use crate::matrix::SparsityPattern;
use crate::poly::Poly;

/// Given a prime and some points end to end, it fills in the value at each, or leaves it `None`.
type Values = dyn Fn(u64, &[u64], &mut [Option<u64>]) -> ControlFlow<()> + Send + Sync;

/// A caller's polynomial.
#[derive(Clone)]
pub struct BlackBoxFunction {
    pub values: Arc<Values>,
    /// A bound on the total degree, if the caller knows one.
    pub degree: Option<u32>,
}

impl fmt::Debug for BlackBoxFunction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Function")
    }
}

/// A gate takes its operands from a stack. A resultant or discriminant takes each polynomial as its
/// coefficients in the eliminated variable, the constant one first; the last is not zero.
#[derive(Clone)]
pub enum Gate {
    Leaf(Poly),
    Sum(usize),
    /// The product of the operands raised to these powers.
    Product(Vec<u64>),
    /// The determinant of the matrix that has the operands in these cells.
    Determinant(SparsityPattern),
    /// The resultant of two polynomials with these numbers of coefficients, at least two each.
    Resultant(usize, usize),
    Discriminant(usize),
    Function(BlackBoxFunction, usize),
}

impl Gate {
    pub fn operands(&self) -> usize {
        match *self {
            Self::Leaf(_) => 0,
            Self::Sum(count) | Self::Discriminant(count) | Self::Function(_, count) => count,
            Self::Product(ref exponents) => exponents.len(),
            Self::Determinant(ref pattern) => pattern.cell_count(),
            Self::Resultant(first, second) => first + second,
        }
    }
}

/// One polynomial over Z, in postfix order.
#[derive(Clone, Default)]
pub struct Circuit {
    pub gates: Vec<Gate>,
}

/// Upper bounds on the total degree and on the bit length of the 1-norm. An unknown bound is
/// infinite.
#[derive(Clone, Copy, Default)]
pub struct CircuitBounds {
    pub degree: f64,
    pub bits: f64,
}

impl CircuitBounds {
    pub fn of(poly: &Poly) -> Self {
        let bits = poly.coefficient_bits() as f64 + libm::log2(poly.len().max(1) as f64);
        Self { degree: poly.total_degree() as f64, bits: bits * LOG_SUM_SLACK }
    }

    fn sum(terms: impl Iterator<Item = Self>) -> Self {
        let (mut most, mut count) = (Self::default(), 0.0);
        for Self { degree, bits } in terms {
            (most, count) =
                (Self { degree: most.degree.max(degree), bits: most.bits.max(bits) }, count + 1.0);
        }
        Self { bits: (most.bits + libm::log2(count)) * LOG_SUM_SLACK, ..most }
    }

    /// The bounds for the product with a positive power of `other`.
    pub fn times(self, other: Self, exponent: f64) -> Self {
        Self {
            degree: self.degree + other.degree * exponent,
            bits: (self.bits + other.bits * exponent) * LOG_SUM_SLACK,
        }
    }
}

impl Circuit {
    pub fn has_function(&self) -> bool {
        self.gates.iter().any(|gate| matches!(gate, Gate::Function(..)))
    }

    pub fn bytes(&self) -> usize {
        let leaf_bytes = |gate: &Gate| if let Gate::Leaf(leaf) = gate { leaf.bytes() } else { 0 };
        size_of_val(&self.gates[..]) + self.gates.iter().map(leaf_bytes).sum::<usize>()
    }

    /// A determinant is at most the product of the sums of its rows, and of its columns.
    pub fn bounds(&self) -> CircuitBounds {
        let (mut stack, one) = (Vec::<CircuitBounds>::new(), CircuitBounds::default());
        for gate in &self.gates {
            let operands = stack.split_off(stack.len() - gate.operands());
            let sum = |part: &[CircuitBounds]| CircuitBounds::sum(part.iter().copied());
            stack.push(match *gate {
                Gate::Leaf(ref leaf) => CircuitBounds::of(leaf),
                Gate::Sum(_) => sum(&operands),
                Gate::Product(ref powers) => operands
                    .iter()
                    .zip(powers)
                    .fold(one, |product, (&base, &e)| product.times(base, e as f64)),
                Gate::Determinant(ref pattern) => {
                    let mut lines = [(); 2].map(|()| vec![Vec::new(); pattern.size()]);
                    for (place, &operand) in pattern.places().zip(&operands) {
                        lines[0][place.row as usize].push(operand);
                        lines[1][place.column as usize].push(operand);
                    }
                    let [rows, columns] = lines
                        .map(|lines| lines.iter().fold(one, |all, line| all.times(sum(line), 1.0)));
                    CircuitBounds {
                        degree: rows.degree.min(columns.degree),
                        bits: rows.bits.min(columns.bits),
                    }
                }
                Gate::Resultant(first, second) => {
                    let (a, b) = operands.split_at(first);
                    one.times(sum(a), second as f64 - 1.0).times(sum(b), first as f64 - 1.0)
                }
                Gate::Discriminant(len) => {
                    let (norm, degree) = (sum(&operands), len as f64 - 1.0);
                    let bits =
                        (norm.bits + 1.0 + libm::log2(degree)) * 2.0 * degree * LOG_SUM_SLACK;
                    CircuitBounds { degree: norm.degree * (2.0 * degree - 2.0), bits }
                }
                Gate::Function(ref function, _) => CircuitBounds {
                    degree: function.degree.map_or(f64::INFINITY, f64::from),
                    bits: f64::INFINITY,
                },
            });
        }
        stack[0]
    }
}
