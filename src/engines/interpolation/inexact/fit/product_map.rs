//! The map from the unknowns of an [`Ansatz`] to the coefficients of its products, with its derivative.
//!
//! Each side is multiplied out one factor at a time, through tables of indices that are made once. The
//! derivative and its adjoint run along the same tables, as in forward and reverse automatic
//! differentiation, so each costs about two products and no cofactor is ever formed.

use std::cmp::Reverse;
use std::ops::Range;

use num_complex::{Complex, Complex64};

use super::ansatz::Ansatz;
use super::monomials::Monomials;
use crate::arith::float::{ComplexOps, Real, Ring, step_work};
use crate::arith::sorting;
use crate::context::error::Result;
use crate::context::{Context, Reservation, limits};

pub struct ProductMap {
    sides: Vec<Vec<Multiplication>>,
    /// The monomials of each side's product, after those of its target.
    pub rows: Vec<Monomials>,
    /// Where each factor's coefficients lie among the unknowns.
    pub blocks: Vec<Range<usize>>,
    _held: Reservation,
}

struct Multiplication {
    factor: Range<usize>,
    /// For each term so far and each term of the factor, the place of their product.
    places: Vec<u32>,
    len: usize,
}

/// For each side, the product before each multiplication.
pub type PartialProducts<R> = Vec<Vec<Vec<Complex<R>>>>;

impl ProductMap {
    pub fn new<R: Real>(ansatz: &Ansatz<R>, targets: &[&Monomials], ctx: &Context) -> Result<Self> {
        let factors = ansatz.factors.iter().map(|f| (&f.poly.monomials, &f.powers[..]));
        Self::of_supports(&Vec::from_iter(factors), targets, ctx)
    }

    fn of_supports(
        factors: &[(&Monomials, &[u64])],
        targets: &[&Monomials],
        ctx: &Context,
    ) -> Result<Self> {
        let (mut blocks, mut end) = (Vec::new(), targets.len());
        for (monomials, _) in factors {
            blocks.push(end..end + monomials.len());
            end += monomials.len();
        }
        let mut one = Monomials::new(targets[0].variables());
        one.insert(&vec![0; one.variables()]);
        let (mut sides, mut rows, mut bytes, mut held) =
            (Vec::new(), Vec::new(), 0, ctx.reserve(0)?);
        for (side, &target) in targets.iter().enumerate() {
            let mut chain = vec![(&one, side..side + 1)];
            for ((monomials, powers), block) in factors.iter().zip(&blocks) {
                chain.extend((0..powers[side]).map(|_| (*monomials, block.clone())));
            }
            sorting::sort_by_key(&mut chain[1..], |link| Reverse(link.0.len()));
            let (mut steps, mut so_far, count) = (Vec::new(), one.clone(), chain.len());
            for (monomials, factor) in chain {
                let is_last = steps.len() + 1 == count;
                let mut next =
                    if is_last { target.clone() } else { Monomials::new(one.variables()) };
                bytes += so_far.len() * (4 * monomials.len() + 32);
                limits::FACTORING_BYTES.check(bytes as u64)?;
                held.grow_to(bytes)?;
                let mut places = Vec::with_capacity(so_far.len() * monomials.len());
                for row in 0..so_far.len() {
                    ctx.tick(8 * monomials.len())?;
                    next.insert_products(&so_far, row, monomials, &mut places);
                    held.grow_to(bytes + next.bytes())?;
                }
                steps.push(Multiplication { factor, places, len: next.len() });
                so_far = next;
            }
            sides.push(steps);
            rows.push(so_far);
        }
        Ok(Self { sides, rows, blocks, _held: held })
    }

    pub fn row_count(&self) -> usize {
        self.rows.iter().map(Monomials::len).sum()
    }

    /// The coefficients of all sides, end to end. `partials` gets the products on the way.
    pub fn value<R: Real>(
        &self,
        unknowns: &[Complex<R>],
        mut partials: Option<&mut PartialProducts<R>>,
        ctx: &Context,
    ) -> Result<Vec<Complex<R>>> {
        let number = |value| Complex::from_real(R::from_i64(value, unknowns[0].re.bits()));
        let mut rows = Vec::new();
        for steps in &self.sides {
            let (mut product, mut kept) = (vec![number(1)], Vec::new());
            for step in steps {
                let mut next = vec![number(0); step.len];
                step.add_product(&product, &unknowns[step.factor.clone()], &mut next, ctx)?;
                let before = std::mem::replace(&mut product, next);
                kept.extend(partials.is_some().then_some(before));
            }
            partials.iter_mut().for_each(|partials| partials.push(std::mem::take(&mut kept)));
            rows.append(&mut product);
        }
        Ok(rows)
    }

    /// The derivative in the direction `change`. Zeros in it cost next to nothing.
    pub fn derivative<R: Real>(
        &self,
        unknowns: &[Complex<R>],
        partials: &PartialProducts<R>,
        change: &[Complex<R>],
        ctx: &Context,
    ) -> Result<Vec<Complex<R>>> {
        let (zero, mut rows) = (Complex::from_real(R::zero(unknowns[0].re.bits())), Vec::new());
        for (steps, partials) in self.sides.iter().zip(partials) {
            let mut slope = Vec::new();
            for (step, before) in steps.iter().zip(partials) {
                let change = &change[step.factor.clone()];
                if slope.is_empty() && change.iter().all(is_zero) {
                    continue;
                }
                let mut next = vec![zero.clone(); step.len];
                step.add_product(&slope, &unknowns[step.factor.clone()], &mut next, ctx)?;
                for (term, c) in change.iter().enumerate().filter(|term| !is_zero(term.1)) {
                    ctx.tick(4 * before.len() * step_work(c.re.bits()))?;
                    for (own, &place) in
                        before.iter().zip(step.places[term..].iter().step_by(change.len()))
                    {
                        next[place as usize] = own.times_plus(c, &next[place as usize]);
                    }
                }
                slope = next;
            }
            slope.resize(steps[steps.len() - 1].len, zero.clone());
            rows.append(&mut slope);
        }
        Ok(rows)
    }

    /// The conjugate transpose of the derivative, times a vector of rows.
    pub fn adjoint(
        &self,
        unknowns: &[Complex64],
        partials: &PartialProducts<f64>,
        mut rows: &[Complex64],
        ctx: &Context,
    ) -> Result<Vec<Complex64>> {
        let mut gradient = vec![Complex64::ZERO; unknowns.len()];
        for ((steps, partials), monomials) in self.sides.iter().zip(partials).zip(&self.rows) {
            let mut pulled =
                rows.split_off(..monomials.len()).expect("each side has rows").to_vec();
            for (step, before) in steps.iter().zip(partials).rev() {
                let (factor, sums) =
                    (&unknowns[step.factor.clone()], &mut gradient[step.factor.clone()]);
                let mut earlier = Vec::with_capacity(before.len());
                for (own, places) in before.iter().zip(step.places.chunks(factor.len())) {
                    ctx.tick(8 * places.len())?;
                    let mut total = Complex64::ZERO;
                    for ((&place, c), sum) in places.iter().zip(factor).zip(&mut *sums) {
                        total += c.conj() * pulled[place as usize];
                        *sum += own.conj() * pulled[place as usize];
                    }
                    earlier.push(total);
                }
                pulled = earlier;
            }
        }
        Ok(gradient)
    }
}

impl Multiplication {
    fn add_product<R: Real>(
        &self,
        so_far: &[Complex<R>],
        factor: &[Complex<R>],
        sums: &mut [Complex<R>],
        ctx: &Context,
    ) -> Result<()> {
        let is_real = factor.iter().all(|c| c.im.is_zero());
        let rows = so_far.iter().zip(self.places.chunks(factor.len()));
        for (own, places) in rows.filter(|row| !is_zero(row.0)) {
            ctx.tick(4 * places.len() * step_work(own.re.bits()))?;
            let terms = factor.iter().zip(places.iter().map(|&place| place as usize));
            if is_real && own.im.is_zero() {
                terms.for_each(|(c, place)| {
                    sums[place].re = own.re.times_plus(&c.re, &sums[place].re)
                });
            } else {
                terms.for_each(|(c, place)| sums[place] = own.times_plus(c, &sums[place]));
            }
        }
        Ok(())
    }
}

#[inline]
fn is_zero<R: Real>(value: &Complex<R>) -> bool {
    value.re.is_zero() && value.im.is_zero()
}
