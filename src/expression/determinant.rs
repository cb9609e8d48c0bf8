//! Determinants of matrices whose entries are rational functions in factored form.
//!
//! Each block of the triangular form is a factor, and so is what a row or a column of it visibly has in
//! common. What is left of a block is expanded by [`matrix::determinant`] if that is cheap or the only
//! way, and otherwise waits as a circuit.

use num_bigint::BigInt;
use num_traits::One;

use super::deferred::{Deferred, Deferrer, LITTLE_WORK, push_product};
use super::fraction::Fraction;
use crate::black_box::{Circuit, Gate};
use crate::context::Context;
use crate::context::error::Result;
use crate::matrix::{
    self, BlockTriangularForm, FactoredDeterminant, LiteralEntry, MatrixLiteral, MatrixPlace,
    SparseMatrix, take_monomial,
};
use crate::poly::Poly;

enum MatrixEntry {
    Integer(i64),
    Value(Box<Deferred>),
}

impl MatrixEntry {
    fn into_value(self, variables: usize) -> Deferred {
        match self {
            Self::Integer(value) => Fraction::integer(variables, value.into()).into(),
            Self::Value(value) => *value,
        }
    }

    fn as_integer(&self) -> Option<i64> {
        if let Self::Integer(value) = self { Some(*value) } else { None }
    }

    fn is_zero(&self) -> bool {
        matches!(self, Self::Value(value) if value.known.is_zero())
    }

    fn has_denominator(&self) -> bool {
        let Self::Value(value) = self else { return false };
        value.known.has_denominator() || !value.known.unit.denom().is_one()
    }

    /// Whether the expansion of the entry is no larger than its factors.
    fn is_plain(&self) -> bool {
        let Self::Value(value) = self else { return true };
        let sums = value.known.powers.iter().filter(|power| power.base.len() > 1);
        value.circuits.is_empty() && sums.map(|power| power.exponent).sum::<i64>() <= 1
    }

    /// The entry must be plain, and have no denominator.
    fn expanded(&self, variables: usize, ctx: &Context) -> Result<Poly> {
        match self {
            Self::Integer(value) => Ok(Poly::from_integer(variables, *value)),
            Self::Value(value) => value.known.multiplied_out(ctx),
        }
    }
}

impl Deferrer<'_> {
    pub fn determinant(
        &self,
        literal: &MatrixLiteral,
        operands: Vec<Deferred>,
        ctx: &Context,
    ) -> Result<Deferred> {
        let (variables, cells) = (self.expander.names.len(), literal.entries.entries.len());
        ctx.tick(64 * cells)?;
        let _held = ctx.reserve(cells * (size_of::<MatrixEntry>() + size_of::<Poly>()))?;
        let number = |value: i32| Deferred::from(Fraction::integer(variables, BigInt::from(value)));
        let matrix = self.entries(literal, operands, ctx)?.without(MatrixEntry::is_zero);
        let Some(form) = BlockTriangularForm::of(matrix, ctx)? else { return Ok(number(0)) };
        let mut product = number(if form.is_negated { -1 } else { 1 });
        for block in form.blocks {
            if !product.known.is_zero() {
                product = product.mul(self.block(block, ctx)?, ctx)?;
            }
        }
        Ok(product)
    }

    fn entries(
        &self,
        literal: &MatrixLiteral,
        mut operands: Vec<Deferred>,
        ctx: &Context,
    ) -> Result<SparseMatrix<MatrixEntry>> {
        let (variables, written) = (self.expander.names.len(), &literal.entries);
        let (shift, sign) =
            (operands.pop_if(|_| literal.is_shifted), 1 - 2 * i64::from(literal.is_negated));
        let (mut operands, mut placed) = (operands.into_iter(), Vec::new());
        for row in 0..written.size() {
            let first = placed.len();
            for (column, entry) in written.pattern.columns_of(row).zip(written.row(row)) {
                let entry = match *entry {
                    LiteralEntry::Integer(value) => MatrixEntry::Integer(sign * value),
                    LiteralEntry::Operand => {
                        let mut value = operands.next().expect("each entry has its operand");
                        value.known.scale(&sign.into(), &One::one(), ctx)?;
                        MatrixEntry::Value(Box::new(value))
                    }
                };
                placed.push((MatrixPlace { row: row as u32, column: column as u32 }, entry));
            }
            if let Some(shift) = &shift {
                let diagonal = MatrixPlace { row: row as u32, column: row as u32 };
                let index = first + placed[first..].partition_point(|entry| entry.0 < diagonal);
                let mut terms = vec![shift.clone()];
                if placed.get(index).is_some_and(|entry| entry.0 == diagonal) {
                    terms.push(placed.remove(index).1.into_value(variables));
                }
                placed
                    .insert(index, (diagonal, MatrixEntry::Value(Box::new(self.sum(terms, ctx)?))));
            }
        }
        Ok(SparseMatrix::new(written.size(), placed))
    }

    fn block(&self, mut block: SparseMatrix<MatrixEntry>, ctx: &Context) -> Result<Deferred> {
        let (variables, size) = (self.expander.names.len(), block.size());
        if size == 1 {
            return Ok(block.entries.swap_remove(0).into_value(variables));
        }
        if matrix::integers::suits(&block.pattern)
            && let Some(numbers) = block.converted(MatrixEntry::as_integer)
        {
            let value = matrix::integers::determinant(&numbers, self.policy.word_prime, ctx)?;
            return Ok(Fraction::integer(variables, value).into());
        }
        let mut outside = Fraction::integer(variables, 1.into());
        let mut columns = Vec::from_iter((0..size).map(|_| Vec::new()));
        let mut entries = block.entries.iter_mut();
        for row in 0..size {
            let mut line = Vec::from_iter(entries.by_ref().take(block.pattern.row(row).len()));
            outside = outside.mul(divide_line(&mut line, variables, ctx)?, ctx)?;
            block.pattern.columns_of(row).zip(line).for_each(|(c, entry)| columns[c].push(entry));
        }
        for mut line in columns {
            outside = outside.mul(divide_line(&mut line, variables, ctx)?, ctx)?;
        }
        let (SparseMatrix { pattern, entries }, mut circuit) = (block, Circuit::default());
        if !entries.iter().all(MatrixEntry::is_plain) {
            for entry in entries {
                push_product(entry.into_value(variables), &mut circuit, ctx)?;
            }
            circuit.gates.push(Gate::Determinant(pattern));
            return self.settle(outside, circuit, ctx);
        }
        let entries = entries.iter().map(|entry| entry.expanded(variables, ctx));
        let mut block = SparseMatrix { pattern, entries: entries.collect::<Result<_>>()? };
        // In one variable, the black-box method would only interpolate the determinant more slowly.
        if !self.policy.may_defer || block.used_variables().len() <= 1 {
            let value = matrix::block_determinant(block, self.policy.word_prime, ctx)?;
            return Ok(outside.mul(as_fraction(value, variables, ctx)?, ctx)?.into());
        }
        outside = outside.mul(Fraction::of(take_monomial(&mut block, ctx)?, ctx)?, ctx)?;
        let budget = first_budget(&block);
        circuit.gates.extend(block.entries.into_iter().map(Gate::Leaf));
        circuit.gates.push(Gate::Determinant(block.pattern));
        self.settle_within(outside, circuit, budget, ctx)
    }

    /// The determinant, as a product of the factors that the method happened to find.
    pub fn expand_determinant(
        &self,
        matrix: SparseMatrix<Poly>,
        ctx: &Context,
    ) -> Result<Fraction> {
        let variables = self.expander.names.len();
        let value = matrix::determinant(matrix, variables, self.policy.word_prime, ctx)?;
        as_fraction(value, variables, ctx)
    }
}

fn as_fraction(found: FactoredDeterminant, variables: usize, ctx: &Context) -> Result<Fraction> {
    let mut value = Fraction::integer(variables, 1.into());
    for (polys, exponent) in [(found.above, 1), (found.below, -1)] {
        for poly in polys {
            value = value.mul(Fraction::of(poly, ctx)?.pow(exponent, ctx)?, ctx)?;
        }
    }
    value.cancel(&|_| true, ctx)?;
    debug_assert!(!value.has_denominator() && value.unit.is_integer());
    Ok(value)
}

/// The work that an expansion gets before the black-box method starts. Elimination and minors mostly
/// win on a sparse block, and in two variables the black-box method needs a whole plane of values too.
fn first_budget(block: &SparseMatrix<Poly>) -> f64 {
    /// This takes some seconds.
    const MOST_WORK: f64 = 3e9;
    if block.used_variables().len() <= 2 {
        MOST_WORK
    } else if block.pattern.is_dense() {
        LITTLE_WORK
    } else {
        (2e3 * block.size().pow(3) as f64).clamp(30.0 * LITTLE_WORK, MOST_WORK)
    }
}

/// Divides a row or a column by what its entries visibly have in common, and returns that.
fn divide_line(line: &mut [&mut MatrixEntry], variables: usize, ctx: &Context) -> Result<Fraction> {
    let has_integer = line.iter().any(|entry| matches!(entry, MatrixEntry::Integer(_)));
    if has_integer && !line.iter().any(|entry| entry.has_denominator()) {
        return Ok(Fraction::integer(variables, 1.into()));
    }
    let take = |entry: &mut &mut MatrixEntry| {
        std::mem::replace(*entry, MatrixEntry::Integer(0)).into_value(variables)
    };
    let mut values = Vec::from_iter(line.iter_mut().map(take));
    let common = Deferred::divide_by_common(&mut values, ctx)?;
    for (entry, value) in line.iter_mut().zip(values) {
        **entry = MatrixEntry::Value(Box::new(value));
    }
    Ok(common)
}
