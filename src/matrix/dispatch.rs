//! Chooses the method for each block of a determinant.
//!
//! The cost of the modular methods is known in advance. That of minors and of elimination shows only
//! as they run, so they take turns with a budget that grows fourfold, up to a share of the known cost.

use super::block_triangular::BlockTriangularForm;
use super::elimination::{FactoredDeterminant, PrimitiveElimination};
use super::minors::MinorExpansion;
use super::modular::ModularPlan;
use super::monomial_scaling::{MonomialScaling, deflate};
use super::sparse::{SparseMatrix, bytes};
use crate::arith::field::PrimeField;
use crate::context::Context;
use crate::context::error::{Error, Result};
use crate::poly::Poly;

/// Up to this size, the few products of an expansion by minors cost less than any preparation.
const TINY_SIZE: usize = 3;
/// The share of the modular methods' cost that the others get first.
const RIVAL_SHARE: f64 = 0.25;
/// The first budget of a race, and the one after which the race is left to elimination.
const BUDGETS: [f64; 2] = [2e5, 1e13];

/// The determinant over Z, or one that is congruent to it if there is a `modulus`.
pub fn determinant(
    matrix: SparseMatrix<Poly>,
    variables: usize,
    modulus: Option<PrimeField>,
    ctx: &Context,
) -> Result<FactoredDeterminant> {
    let Some(form) = BlockTriangularForm::of(matrix.without(Poly::is_zero), ctx)? else {
        return Ok(Poly::zero(variables).into());
    };
    let mut product = FactoredDeterminant::default();
    product.above.extend(form.is_negated.then(|| Poly::one(variables).negated()));
    for block in form.blocks {
        let FactoredDeterminant { above, below } = block_determinant(block, modulus, ctx)?;
        product.above.extend(above);
        product.below.extend(below);
    }
    Ok(product)
}

/// The same for a block of a triangular form.
pub fn block_determinant(
    mut block: SparseMatrix<Poly>,
    modulus: Option<PrimeField>,
    ctx: &Context,
) -> Result<FactoredDeterminant> {
    let _held = ctx.reserve(bytes(&block.entries))?;
    if block.size() <= TINY_SIZE {
        let minors = MinorExpansion::of(&block.pattern, ctx)?.expect("it has few minors");
        return minors.run(&block, ctx).map(FactoredDeterminant::from);
    }
    let MonomialScaling { monomial, strides } = deflate(&mut block, ctx)?;
    let mut found = of_deflated(&block, modulus, ctx)?;
    if strides.iter().any(|&stride| stride > 1) {
        for poly in found.above.iter_mut().chain(&mut found.below) {
            *poly = poly.inflated(&strides, ctx)?;
        }
    }
    found.above.push(monomial);
    Ok(found)
}

fn of_deflated(
    block: &SparseMatrix<Poly>,
    modulus: Option<PrimeField>,
    ctx: &Context,
) -> Result<FactoredDeterminant> {
    let used = block.used_variables();
    let minors = MinorExpansion::of(&block.pattern, ctx)?;
    // Elimination multiplies minors with each other, which in a dense matrix with many variables gives
    // far more terms than the determinant has.
    let is_generic = block.pattern.is_dense() && block.size() <= 2 * used.len();
    let may_eliminate = !minors.as_ref().is_some_and(|minors| is_generic || minors.is_narrow());
    let mut rivals = Rivals { block, minors, may_eliminate, elimination: None };
    let Some(plan) = ModularPlan::new(block, &used, modulus, ctx.allowance(), ctx)? else {
        return rivals.race(f64::INFINITY, ctx)?.ok_or_else(Error::out_of_work);
    };
    let found =
        if plan.is_unrivalled() { None } else { rivals.race(RIVAL_SHARE * plan.work(), ctx)? };
    found.map_or_else(|| plan.run(ctx).map(FactoredDeterminant::from), Ok)
}

/// The methods that compute with the polynomials themselves.
struct Rivals<'m> {
    block: &'m SparseMatrix<Poly>,
    minors: Option<MinorExpansion>,
    may_eliminate: bool,
    elimination: Option<PrimitiveElimination>,
}

impl Rivals<'_> {
    /// `None` if neither ends within about `total` work.
    fn race(&mut self, total: f64, ctx: &Context) -> Result<Option<FactoredDeterminant>> {
        let (mut budget, mut left) = (BUDGETS[0], total);
        while self.may_eliminate && self.minors.is_some() && budget < BUDGETS[1] {
            budget = budget.min(left / 2.0);
            if let Some(value) = ctx.within(budget, || self.eliminate(ctx))? {
                return Ok(Some(value));
            } else if let Some(value) = ctx.within(budget, || self.expand(ctx))? {
                return Ok(Some(value));
            } else if 2.0 * budget >= left.min(2.0 * ctx.allowance()) {
                return Ok(None);
            }
            (left, budget) = (left - 2.0 * budget, 4.0 * budget);
        }
        ctx.within(left, || if self.may_eliminate { self.eliminate(ctx) } else { self.expand(ctx) })
    }

    fn expand(&self, ctx: &Context) -> Result<FactoredDeterminant> {
        let minors = self.minors.as_ref().expect("only a possible expansion takes part");
        minors.run(self.block, ctx).map(FactoredDeterminant::from)
    }

    fn eliminate(&mut self, ctx: &Context) -> Result<FactoredDeterminant> {
        match &mut self.elimination {
            Some(started) => started.run(ctx),
            none => none.insert(PrimitiveElimination::new(self.block.clone(), ctx)?).run(ctx),
        }
    }
}
