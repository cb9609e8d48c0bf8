//! The factor that all sides nearly share.
//!
//! In one variable it comes from Sylvester's matrices or from the roots. In several, it is the content
//! of `f + w g + w^2 h + ...` in a new variable `w`, which the search on the variety finds.

use num_complex::Complex;

use super::super::fit::{Freedom, PrecisePoly, RoughPoly, SharedFactor};
use super::super::univariate::{Collinear, DensePrecise, split_common};
use super::super::variety::split_contents;
use super::judge::{Judged, Product, ProductSearch};
use crate::arith::PowerOf;
use crate::arith::float::vector::subtract_multiple;
use crate::arith::float::{ComplexOps, Software};
use crate::context::error::Result;

impl ProductSearch<'_> {
    /// The product must have at most one factor of its own for each side, and has so afterwards.
    pub fn with_common_factors(&self, mut judged: Judged) -> Result<Judged> {
        loop {
            let (own, common): (Vec<_>, Vec<_>) =
                judged.product.factors.iter().cloned().partition(|f| !f.is_in_every_side());
            if own.len() < self.target.sides.len() {
                return Ok(judged);
            }
            let cofactors = Vec::from_iter(own.into_iter().map(|factor| factor.poly));
            let line = Collinear::of(&cofactors[0].monomials);
            let found = match line.filter(|line| {
                cofactors.iter().all(|c| Collinear::of(&c.monomials).as_ref() == Some(line))
            }) {
                Some(line) => self.common_roots(&common, &cofactors, &line)?,
                None => self.common_content(&common, &cofactors)?,
            };
            match found {
                Some(larger) if common_degree(&larger.product) > common_degree(&judged.product) => {
                    judged = larger
                }
                _ => return Ok(judged),
            }
        }
    }

    fn common_roots(
        &self,
        common: &[SharedFactor<Software>],
        cofactors: &[PrecisePoly],
        line: &Collinear,
    ) -> Result<Option<Judged>> {
        let (bits, ctx) = (self.target.bits, self.ctx);
        let dense =
            cofactors.iter().map(|cofactor| line.to_dense(cofactor)).collect::<Result<Vec<_>>>()?;
        let number = |value: f64| Complex::from_c64(value.into(), bits);
        // What divides a random combination of the others divides them all.
        let mut combination = vec![number(0.0); dense[1..].iter().map(Vec::len).max().unwrap_or(0)];
        dense[1..].iter().for_each(|other| {
            subtract_multiple(&mut combination, &number(ctx.random_range(0.5..1.0)), other)
        });
        let mut found = None;
        let mut take = |first: DensePrecise| {
            let degree = dense[0].len() - first.len();
            if dense.iter().any(|side| side.len() <= degree) {
                return Ok(false);
            }
            let mut first = line.to_sparse(first);
            if cofactors.iter().all(PrecisePoly::is_real) {
                first = first.made_real();
            }
            let unknown = |len: usize| line.to_sparse(vec![number(1.0); len]);
            let guesses = [first]
                .into_iter()
                .chain(dense[1..].iter().map(|side| unknown(side.len() - degree)));
            let factors = self.sharing(common, unknown(degree + 1), guesses.collect());
            // The common factor is a quotient of the first side alone, and the other cofactors are quotients by it.
            let mut product = Product { units: vec![number(0.0); dense.len()], factors };
            let fit = self.least_squares(&product)?;
            let others = Vec::from_iter(common.len() + 2..product.factors.len());
            for (count, free) in [(1, &[common.len()][..]), (dense.len(), &others)] {
                product.units[..count].fill(number(1.0));
                let mut unknowns = product.unknowns();
                fit.descend(
                    &mut unknowns,
                    self.descent(&product, &fit, Freedom::Factors(free)),
                    ctx,
                )?;
                product.set_unknowns(&unknowns);
            }
            found = self.if_near(product.factors)?;
            Ok(found.is_some())
        };
        split_common(
            [&dense[0], &combination],
            self.problem.tolerance,
            self.target.is_termwise(),
            &mut take,
            ctx,
        )?;
        Ok(found)
    }

    fn common_content(
        &self,
        common: &[SharedFactor<Software>],
        cofactors: &[PrecisePoly],
    ) -> Result<Option<Judged>> {
        let variables = cofactors[0].variables();
        let mut joined = RoughPoly::new(variables + 1);
        for (cofactor, side) in cofactors.iter().zip(0..) {
            cofactor
                .to_rough()
                .terms()
                .for_each(|(monomial, &c)| joined.add_term(&[monomial, &[side]].concat(), c));
        }
        let (is_real, mut found) = (joined.is_real(), None);
        let mut take = |parts: Vec<PowerOf<RoughPoly>>| {
            let (mut content, mut primitive) =
                (RoughPoly::monomial(&vec![0; variables + 1], 0), None);
            for PowerOf { base, exponent } in parts {
                match base.monomials.degrees()[variables] {
                    0 => content = content.times_power(&base, exponent, self.ctx)?,
                    _ => primitive = Some(base),
                }
            }
            let Some(primitive) = primitive else { return Ok(false) };
            let [content, primitive] =
                [content, primitive].map(|poly| if is_real { poly.made_real() } else { poly });
            let coefficient = |poly: &RoughPoly, side: usize| {
                let mut own = RoughPoly::new(variables);
                let terms = poly.terms().filter(|term| term.0[variables] as usize == side);
                terms.for_each(|(monomial, &c)| own.add_term(&monomial[..variables], c));
                own.to_precise(self.target.bits)
            };
            let guesses =
                Vec::from_iter((0..cofactors.len()).map(|side| coefficient(&primitive, side)));
            if guesses.iter().all(|guess| guess.len() > 0) {
                found = self.if_near(self.sharing(common, coefficient(&content, 0), guesses))?;
            }
            Ok(found.is_some())
        };
        // An earlier common factor has passed some of its error on to the cofactors.
        let tolerance = self.problem.tolerance * if common.is_empty() { 1.0 } else { 4.0 };
        split_contents(&joined.normalised(), variables, tolerance, &mut take, self.ctx)?;
        Ok(found)
    }

    /// The known common factors, a new one, and one cofactor for each side.
    fn sharing(
        &self,
        known: &[SharedFactor<Software>],
        new: PrecisePoly,
        cofactors: Vec<PrecisePoly>,
    ) -> Vec<SharedFactor<Software>> {
        let (count, mut factors) = (cofactors.len(), known.to_vec());
        factors.push(SharedFactor { poly: new, powers: vec![1; count] });
        factors.extend(
            cofactors
                .into_iter()
                .enumerate()
                .map(|(side, poly)| SharedFactor::of_side(poly, side, count)),
        );
        factors
    }

    fn if_near(&self, factors: Vec<SharedFactor<Software>>) -> Result<Option<Judged>> {
        self.accepted(self.judge(self.product_of(factors), Freedom::All)?)
    }
}

fn common_degree(product: &Product) -> u64 {
    let common = product.factors.iter().filter(|factor| factor.is_in_every_side());
    common.map(|factor| factor.poly.monomials.total_degree()).sum()
}
