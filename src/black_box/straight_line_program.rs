//! Compiles a circuit into a straight-line program on registers. Common subexpressions among
//! monomials, powers and leaves are computed once, and powers by repeated squaring.

use std::collections::HashMap;

use super::circuit::{BlackBoxFunction, Circuit, Gate};
use crate::arith::field::PrimeField;
use crate::arith::{IntRef, IntVec, PowerOf};
use crate::context::error::Result;
use crate::context::{Context, Reservation};
use crate::matrix::{BatchDeterminant, SparseMatrix};
use crate::poly::Poly;

/// The variables are the first registers, and 1 is the next. Each step fills one more.
pub enum Instruction {
    Times(usize, usize),
    /// A linear combination of these registers, with the next
    /// [`StraightLineProgram::coefficients`].
    Combination(Vec<usize>),
    /// A point at which the divisor vanishes is declined.
    Quotient(usize, usize),
    /// The determinant of the matrix whose cells are in these registers.
    Determinant(Vec<usize>, Box<BatchDeterminant>),
    Resultant(Vec<usize>, usize),
    Discriminant(Vec<usize>),
    Function(Vec<usize>, BlackBoxFunction),
}

pub struct StraightLineProgram {
    pub variables: usize,
    pub steps: Vec<Instruction>,
    pub coefficients: IntVec,
    pub result: usize,
    /// The variables that occur in the circuit.
    pub used: Vec<usize>,
    /// The cost of one evaluation in the units of `Context::tick`: first of the vectorized steps,
    /// then of the others.
    pub work: [usize; 2],
    held: Reservation,
}

struct Compiler {
    program: StraightLineProgram,
    /// The registers of products by their two operands, and of leaves by their terms.
    known: HashMap<Vec<u64>, usize>,
}

impl StraightLineProgram {
    /// Compiles the circuit divided by the powers in `divisors`. Points have `variables`
    /// coordinates, at least one.
    pub fn of(
        circuit: &Circuit,
        divisors: &[PowerOf<Poly>],
        variables: usize,
        ctx: &Context,
    ) -> Result<Self> {
        let (steps, coefficients, used, held) =
            (Vec::new(), IntVec::default(), Vec::new(), ctx.reserve(0)?);
        let program = Self {
            variables,
            steps,
            coefficients,
            result: 0,
            used,
            work: [4 * variables, 0],
            held,
        };
        let (mut compiler, mut stack) = (Compiler { program, known: HashMap::new() }, Vec::new());
        let mut is_used = vec![false; variables];
        for gate in &circuit.gates {
            let operands = stack.split_off(stack.len() - gate.operands());
            stack.push(compiler.gate(gate, operands, ctx)?);
            if let Gate::Leaf(leaf) = gate {
                leaf.used_variables().into_iter().for_each(|variable| is_used[variable] = true);
            }
        }
        let (mut result, mut product) = (stack[0], variables);
        for PowerOf { base: divisor, exponent: times } in divisors {
            let register = compiler.leaf(divisor, ctx)?;
            product = compiler.times_power(product, register, *times);
        }
        if !divisors.is_empty() {
            result = compiler.push(Instruction::Quotient(result, product), [12, 0]);
        }
        Ok(Self {
            result,
            used: (0..variables).filter(|&v| is_used[v]).collect(),
            ..compiler.program
        })
    }

    pub fn registers(&self) -> usize {
        self.variables + 1 + self.steps.len()
    }

    /// The registers at a random point. A step that is no sum or product counts as one more
    /// variable.
    fn sample(&self, field: PrimeField, ctx: &Context) -> Result<Vec<u64>> {
        ctx.tick(8 * (self.steps.len() + self.coefficients.limb_count()))?;
        let mut values = Vec::from_iter((0..self.variables).map(|_| field.random_unit(ctx)));
        values.push(1);
        let mut weights = self.coefficients.iter().map(|weight| field.reduce(weight));
        for step in &self.steps {
            values.push(match step {
                Instruction::Times(a, b) => field.mul(values[*a], values[*b]),
                Instruction::Combination(terms) => {
                    field.dot(terms.iter().map(|&term| values[term]).zip(&mut weights))
                }
                _ => field.random_unit(ctx),
            });
        }
        Ok(values)
    }
}

impl Compiler {
    fn push(&mut self, step: Instruction, [lanes, words]: [usize; 2]) -> usize {
        self.program.steps.push(step);
        self.program.work = [self.program.work[0] + lanes, self.program.work[1] + words];
        self.program.registers() - 1
    }

    fn times(&mut self, a: usize, b: usize) -> usize {
        let (one, key) = (self.program.variables, [a.min(b) as u64, a.max(b) as u64]);
        if a == one || b == one {
            return a + b - one;
        } else if let Some(&known) = self.known.get(&key[..]) {
            return known;
        }
        let register = self.push(Instruction::Times(a, b), [3, 0]);
        self.known.insert(key.to_vec(), register);
        register
    }

    /// `product` times a power of `base`.
    fn times_power(&mut self, product: usize, base: usize, exponent: u64) -> usize {
        let mut power = self.program.variables;
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.times(power, power);
            if exponent >> bit & 1 == 1 {
                power = self.times(power, base);
            }
        }
        self.times(product, power)
    }

    fn leaf(&mut self, leaf: &Poly, ctx: &Context) -> Result<usize> {
        let (one, mut exponents) = (self.program.variables, vec![0; leaf.variables()]);
        let (mut monomials, mut key) = (Vec::new(), vec![u64::MAX]);
        for (monomial, c) in leaf.terms() {
            ctx.tick(40 * exponents.len())?;
            leaf.layout().unpack(monomial, &mut exponents);
            let powers = exponents.iter().enumerate().filter(|power| *power.1 > 0);
            let register =
                powers.fold(one, |product, (v, &e)| self.times_power(product, v, e.into()));
            monomials.push(register);
            key.extend_from_slice(&[register as u64, c.negative.into(), c.limbs.len() as u64]);
            key.extend_from_slice(c.limbs);
            self.program
                .held
                .grow_to(160 * self.program.steps.len() + 6 * self.program.coefficients.bytes())?;
        }
        if leaf.len() == 1 && leaf.coefficient(0) == IntRef::ONE {
            return Ok(monomials[0]);
        } else if let Some(&known) = self.known.get(&key[..]) {
            return Ok(known);
        }
        self.program.coefficients.append(leaf.coefficients());
        let register = self.push(Instruction::Combination(monomials), [2 * leaf.len(), 0]);
        self.known.insert(key, register);
        Ok(register)
    }

    fn gate(&mut self, gate: &Gate, operands: Vec<usize>, ctx: &Context) -> Result<usize> {
        let (one, count) = (self.program.variables, operands.len());
        ctx.tick(64 + count)?;
        let (step, work) = match *gate {
            Gate::Leaf(ref leaf) => return self.leaf(leaf, ctx),
            Gate::Product(ref exponents) => {
                return Ok(operands
                    .iter()
                    .zip(exponents)
                    .fold(one, |product, (&base, &e)| self.times_power(product, base, e)));
            }
            Gate::Sum(_) => {
                (0..count).for_each(|_| self.program.coefficients.push(IntRef::ONE));
                (Instruction::Combination(operands), [2 * count, 0])
            }
            Gate::Determinant(ref pattern) => {
                let matrix = SparseMatrix { pattern: pattern.clone(), entries: operands };
                let sample = |field| {
                    let values = self.program.sample(field, ctx)?;
                    Ok(matrix.entries.iter().map(|&register| values[register]).collect())
                };
                let determinant = BatchDeterminant::new(&matrix, sample, None, ctx)?;
                let work = 3 * determinant.updates() + 12;
                (Instruction::Determinant(matrix.entries, Box::new(determinant)), [work, 0])
            }
            Gate::Resultant(first, second) => (
                Instruction::Resultant(operands, first),
                [0, 300 + 5 * first * second + 40 * count],
            ),
            Gate::Discriminant(_) => {
                (Instruction::Discriminant(operands), [0, 300 + 5 * count * count + 80 * count])
            }
            Gate::Function(ref function, _) => {
                (Instruction::Function(operands, function.clone()), [0, 1000])
            }
        };
        Ok(self.push(step, work))
    }
}
