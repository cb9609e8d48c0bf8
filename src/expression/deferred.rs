//! Values that may be too large to expand. Each is a fraction times powers of arithmetic circuits, which
//! wait until they are needed and are then expanded or factored by the black-box method, whichever is
//! cheaper.

use num_traits::{One, Zero};

use super::expander::Expander;
use super::fraction::{Fraction, SharedPoly};
use super::sum::{divide_by_common, sum};
use crate::arith::PowerOf;
use crate::arith::field::PrimeField;
use crate::black_box::{
    self, BlackBoxFactors, BlackBoxFunction, BlackBoxRequest, CandidateProduct, Circuit, Gate,
};
use crate::context::Context;
use crate::context::error::{Error, ErrorKind, Result};
use crate::context::limits;
use crate::matrix::{SparseMatrix, bytes, discriminant, resultant};
use crate::poly::Poly;
use crate::poly::expansion::product;

/// A sum stays a circuit if one of its terms could expand to more terms than this.
pub const MANY_TERMS: f64 = 2e6;
/// A circuit that takes no more work than this is expanded at once.
pub const LITTLE_WORK: f64 = 1e6;

#[derive(Clone)]
pub struct Deferred {
    pub known: Fraction,
    pub circuits: Vec<PowerOf<Circuit, u64>>,
}

impl From<Fraction> for Deferred {
    fn from(known: Fraction) -> Self {
        Self { known, circuits: Vec::new() }
    }
}

impl Deferred {
    pub fn mul(mut self, mut other: Self, ctx: &Context) -> Result<Self> {
        self.known = self.known.mul(other.known, ctx)?;
        self.circuits.append(&mut other.circuits);
        self.circuits.retain(|_| !self.known.is_zero());
        Ok(self)
    }

    /// The exponent is negative only if there are no circuits.
    pub fn pow(mut self, exponent: i64, ctx: &Context) -> Result<Self> {
        self.known = self.known.pow(exponent, ctx)?;
        for power in &mut self.circuits {
            power.exponent = power.exponent.saturating_mul(exponent.unsigned_abs());
            limits::EXPONENT.check(power.exponent)?;
        }
        self.circuits.retain(|power| power.exponent > 0);
        Ok(self)
    }

    /// Divides the values by their visible common factor, and returns that.
    pub fn divide_by_common(values: &mut Vec<Self>, ctx: &Context) -> Result<Fraction> {
        let (mut fractions, circuits): (Vec<_>, Vec<_>) =
            values.drain(..).map(|value| (value.known, value.circuits)).unzip();
        let common = divide_by_common(&mut fractions, ctx)?;
        let parts = fractions.into_iter().zip(circuits);
        values.extend(parts.map(|(known, circuits)| Self { known, circuits }));
        Ok(common)
    }

    fn is_large(&self, expander: Expander<'_>, ctx: &Context) -> Result<bool> {
        let above = self.known.powers.iter().filter(|power| power.exponent > 0);
        let powers =
            Vec::from_iter(above.map(|power| PowerOf::new(&*power.base, power.exponent as u64)));
        expander.is_product_larger(&powers, MANY_TERMS, ctx)
    }
}

/// Appends a value that has no denominator.
pub fn push_product(value: Deferred, circuit: &mut Circuit, ctx: &Context) -> Result<()> {
    let Deferred { known: Fraction { variables, unit, powers }, circuits } = value;
    let mut exponents = Vec::new();
    for PowerOf { base: piece, exponent } in powers {
        ctx.tick(piece.bytes() / 4)?;
        circuit.gates.push(Gate::Leaf(Poly::clone(&piece)));
        exponents.push(exponent as u64);
    }
    for PowerOf { base: mut part, exponent } in circuits {
        circuit.gates.append(&mut part.gates);
        exponents.push(exponent);
    }
    if !unit.is_one() || exponents.is_empty() {
        circuit.gates.push(Gate::Leaf(Poly::constant(variables, unit.numer())));
        exponents.push(1);
    }
    circuit.gates.extend((exponents != [1]).then_some(Gate::Product(exponents)));
    Ok(())
}

/// When a value may be left unexpanded.
#[derive(Clone, Default)]
pub struct DeferralPolicy {
    pub may_defer: bool,
    pub must_prove: bool,
    /// The prime of the ground field, if it has one word.
    pub word_prime: Option<PrimeField>,
}

pub struct Deferrer<'a> {
    pub expander: Expander<'a>,
    pub policy: DeferralPolicy,
    /// Whether the factors of every circuit so far are proved.
    pub is_proved: bool,
    /// Without a ground field, the factors of the leading coefficients in eliminated variables.
    pub leads: Vec<Poly>,
}

impl Deferrer<'_> {
    /// The circuit's value over Z, or over a finite field one that is congruent to that.
    fn expand(&self, circuit: &Circuit, ctx: &Context) -> Result<Fraction> {
        let (expander, variables) = (self.expander, self.expander.names.len());
        let is_finite = expander.ground.is_some_and(|ground| !ground.modulus().is_zero());
        let mut stack = Vec::<Poly>::new();
        for (gate, later) in circuit.gates.iter().zip((0..circuit.gates.len()).rev()) {
            let mut operands = stack.split_off(stack.len() - gate.operands());
            let _held = (operands.len() > 1).then(|| ctx.reserve(bytes(&stack))).transpose()?;
            stack.push(match *gate {
                Gate::Leaf(ref leaf) => leaf.clone(),
                Gate::Sum(_) => operands
                    .iter()
                    .try_fold(Poly::zero(variables), |sum, term| sum.add(term, ctx))?,
                Gate::Product(ref exponents) => {
                    let powers = Vec::from_iter(
                        operands
                            .iter()
                            .zip(exponents)
                            .map(|(base, &exponent)| PowerOf { base, exponent }),
                    );
                    if is_finite {
                        expander.product(&powers, ctx)?.numerator
                    } else {
                        product(variables, &powers, ctx)?
                    }
                }
                Gate::Determinant(ref pattern) => {
                    let matrix = SparseMatrix { pattern: pattern.clone(), entries: operands };
                    let value = self.expand_determinant(matrix, ctx)?;
                    if later == 0 {
                        return Ok(value);
                    }
                    value.multiplied_out(ctx)?
                }
                Gate::Resultant(first, _) => {
                    let second = operands.split_off(first);
                    resultant(operands, second, ctx)?
                }
                Gate::Discriminant(_) => discriminant(operands, ctx)?,
                Gate::Function(..) => {
                    return Err(Error::new(ErrorKind::OutOfReach, "a function cannot be expanded"));
                }
            });
        }
        Fraction::of(stack.swap_remove(0), ctx)
    }

    /// `known` times a circuit, which is expanded if that is little work.
    pub fn settle(&self, known: Fraction, circuit: Circuit, ctx: &Context) -> Result<Deferred> {
        self.settle_within(known, circuit, LITTLE_WORK, ctx)
    }

    /// The same, if that takes at most `budget` work.
    pub fn settle_within(
        &self,
        known: Fraction,
        circuit: Circuit,
        budget: f64,
        ctx: &Context,
    ) -> Result<Deferred> {
        let budget = if self.policy.may_defer { budget } else { f64::INFINITY };
        if !known.is_zero()
            && !circuit.has_function()
            && let Some(value) = ctx.within(budget, || self.expand(&circuit, ctx))?
        {
            return Ok(known.mul(value, ctx)?.into());
        }
        Ok(Deferred {
            circuits: if known.is_zero() { Vec::new() } else { vec![PowerOf::new(circuit, 1)] },
            known,
        })
    }

    pub fn sum(&self, mut terms: Vec<Deferred>, ctx: &Context) -> Result<Deferred> {
        let mut waits = false;
        for term in &terms {
            waits = waits
                || !term.circuits.is_empty()
                || self.policy.may_defer && term.is_large(self.expander, ctx)?;
        }
        if !waits {
            return Ok(sum(
                terms.into_iter().map(|term| term.known).collect(),
                self.expander,
                ctx,
            )?
            .into());
        }
        let (count, mut circuit) = (terms.len(), Circuit::default());
        let common = Deferred::divide_by_common(&mut terms, ctx)?;
        for term in terms {
            push_product(term, &mut circuit, ctx)?;
        }
        circuit.gates.push(Gate::Sum(count));
        self.settle(common, circuit, ctx)
    }

    /// The value of a caller's function, whose arguments are the operands.
    pub fn function(
        &self,
        function: &BlackBoxFunction,
        operands: Vec<Deferred>,
        variables: usize,
        ctx: &Context,
    ) -> Result<Deferred> {
        let (count, mut circuit) = (operands.len(), Circuit::default());
        for operand in operands {
            circuit.gates.push(Gate::Leaf(operand.known.side(1, self.expander, ctx)?.numerator));
        }
        circuit.gates.push(Gate::Function(function.clone(), count));
        self.settle(Fraction::integer(variables, 1.into()), circuit, ctx)
    }

    pub fn resolve(&mut self, value: Deferred, ctx: &Context) -> Result<Fraction> {
        let (Deferred { mut known, circuits }, must_prove) = (value, self.policy.must_prove);
        for PowerOf { base: circuit, exponent } in &circuits {
            if known.is_zero() {
                break;
            }
            let (variables, _held) = (known.variables, ctx.reserve(circuit.bytes())?);
            let expand = |budget: f64| {
                let Some(value) = ctx.within(budget, || self.expand(circuit, ctx))? else {
                    return Ok(None);
                };
                let (above, below) = value.unit.into_raw();
                let power = |power: PowerOf<SharedPoly, i64>| {
                    PowerOf::new(Poly::clone(&power.base), power.exponent as u64)
                };
                let factors = value.powers.into_iter().map(power).collect();
                Ok(Some(CandidateProduct { above, below, factors }))
            };
            let request = BlackBoxRequest {
                circuit,
                variables,
                modulus: self.policy.word_prime,
                must_prove,
                expand: &expand,
            };
            let BlackBoxFactors { product, is_proved } = black_box::factor(&request, ctx)?;
            let mut found = Fraction::integer(variables, 1.into());
            found.scale(&product.above, &product.below, ctx)?;
            for PowerOf { base: factor, exponent: times } in product.factors {
                found = found.mul(Fraction::of(factor, ctx)?.pow(times as i64, ctx)?, ctx)?;
            }
            known = known.mul(found.pow(*exponent as i64, ctx)?, ctx)?;
            self.is_proved &= is_proved;
        }
        Ok(known)
    }
}
