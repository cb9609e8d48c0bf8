//! The way from drafts to the answer, once the ground field is known: link, evaluate and finish.

use super::arena::Arena;
use super::deferred::DeferralPolicy;
use super::draft::Item;
use super::evaluate::{Evaluated, evaluate};
use super::field_choice::FieldChoice;
use super::finish::{Goal, SolvedProduct, finish};
use super::link::link;
use super::rare_symbols::RareSymbols;
use super::relations::Relations;
use crate::arith::PrimeField;
use crate::context::error::Result;
use crate::context::{Context, Phase};
use crate::factor::FactorPlan;
use crate::factor::method::Method;
use crate::fields::ground::GroundField;
use crate::poly::{Symbol, Symbols};

/// What is asked for.
#[derive(Clone, Copy)]
pub struct SolveTask<'t> {
    pub goal: Goal,
    pub field: &'t FieldChoice,
    pub method: Method,
    pub must_prove: bool,
    /// Gives the plan for factoring over Q in these variables.
    pub plan: &'t dyn Fn(&Symbols) -> Result<FactorPlan>,
}

pub struct Solver<'s, 'd> {
    pub task: SolveTask<'s>,
    pub relations: &'s Relations<'d>,
    pub ground: Option<&'s GroundField>,
    pub ctx: &'s Context,
}

impl<'s, 'd> Solver<'s, 'd> {
    pub fn solve(&self, drafts: &[&'d [Item]]) -> Result<SolvedProduct> {
        self.finish(self.evaluate(&self.link(drafts, None)?, true)?)
    }

    pub fn generators(&self) -> &'s [Symbol] {
        self.ground.map_or(&[], GroundField::generators)
    }

    pub fn link(&self, drafts: &[&'d [Item]], rare: Option<&RareSymbols>) -> Result<Arena> {
        link(drafts, self.relations, self.generators(), rare, self.ctx)
    }

    /// With `may_defer`, what is too large to expand is factored from its values.
    pub fn evaluate<'a>(&self, arena: &'a Arena, may_defer: bool) -> Result<Evaluated<'a>>
    where
        's: 'a,
    {
        let modulus = self.ground.and_then(|ground| u64::try_from(ground.modulus()).ok());
        let policy = DeferralPolicy {
            may_defer: may_defer && self.task.method != Method::Interpolation,
            must_prove: self.task.must_prove,
            word_prime: modulus.filter(|&prime| prime > 0).map(PrimeField::new),
        };
        self.ctx.during(Phase::Parsing, || evaluate(arena, self.ground, policy, self.ctx))
    }

    pub fn finish(&self, evaluated: Evaluated<'_>) -> Result<SolvedProduct> {
        let SolveTask { goal, plan, .. } = self.task;
        match self.ground {
            Some(ground) => evaluated.finish_over(goal, ground, self.ctx),
            None => finish(&plan(&evaluated.arena.names)?, evaluated, goal, self.ctx),
        }
    }
}
