//! Poses the problem to the engine, and gives its answer names and an order.

use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::One;

use super::super::extended_variables::ExtendedVariables;
use super::super::splitting::Nearness;
use super::super::{Options, Over, SplitFactor, Splitting};
use super::numeric::NumericPoly;
use crate::arith::{PowerOf, sorting};
use crate::context::Context;
use crate::context::error::{Error, Result};
use crate::engines::interpolation::inexact::{
    InexactGoal, InexactProblem, NearFactor, NearProduct, RoundedPoly, nearest_product,
};
use crate::expression::Goal;
use crate::factor::method::Engine;
use crate::factor::{FactorPlan, factor};
use crate::poly::fractions::Scaled;
use crate::poly::{Poly, Symbols};

/// `sides` are a polynomial, a numerator and a denominator, or the operands of a GCD.
pub fn near_splitting(
    mut sides: Vec<NumericPoly>,
    goal: Goal,
    over: Over,
    tolerance: f64,
    options: &Options,
    ctx: &Context,
) -> Result<Splitting> {
    let names = Symbols::sorted(sides.iter().flat_map(|side| side.names.to_symbols()).collect());
    let order = options.main.order(&names).unwrap_or_else(|| (0..names.len()).collect());
    sides.retain(|side| !side.value.numerator.is_zero());
    let mut problem = InexactProblem {
        goal: match goal {
            Goal::Factor => InexactGoal::Factor,
            Goal::SquareFree => InexactGoal::SquareFree,
            Goal::Gcd if sides.len() > 1 => InexactGoal::Gcd,
            Goal::Cancel | Goal::Gcd => InexactGoal::Cancel,
        },
        input_error: sides.iter().map(|side| side.error).fold(0.0, f64::max),
        sides: sides
            .into_iter()
            .map(|side| in_order(side, &names, &order, ctx))
            .collect::<Result<_>>()?,
        exact_factors: Vec::new(),
        tolerance,
        is_over_reals: over == Over::Real,
        digits: options.digits,
        max_denominator: options.max_denominator.clone(),
    };
    let is_real = problem.sides.iter().all(|side| side.numerator.degree(names.len()) == 0);
    if over == Over::Real && !is_real {
        return Err(Error::invalid(
            "the coefficients are not real; ask for factors over the complex numbers",
        ));
    }
    if let ([only], true, Goal::Factor | Goal::SquareFree) = (&problem.sides[..], is_real, goal) {
        problem.exact_factors = exact_factors(&only.numerator, ctx)?;
    }
    let mut near = match problem.sides.is_empty() {
        true => NearProduct {
            unit: RoundedPoly::Fractions(Vec::new()),
            factors: Vec::new(),
            distance: 0.0,
            has_fractions: true,
        },
        false => nearest_product(&problem, ctx)?,
    };
    if goal == Goal::Gcd && problem.sides.len() == 1 {
        // A lone operand is its own GCD, and its unit is the cofactor.
        let one = RoundedPoly::Fractions(vec![(vec![0; names.len()], Complex::one())]);
        near.factors
            .push(NearFactor { poly: std::mem::replace(&mut near.unit, one), powers: vec![0] });
    } else if near.has_fractions && goal == Goal::Factor {
        near.factors = irreducible(near.factors, names.len(), ctx)?;
    }
    sorting::sort_by(&mut near.factors, |a, b| match goal {
        Goal::Factor => a.poly.compare(&b.poly),
        Goal::Gcd => b.powers.cmp(&a.powers),
        _ => a.powers.iter().max().cmp(&b.powers.iter().max()),
    });
    named(near, goal, over, (&names, &order), options, ctx)
}

/// The polynomial in all the variables, of which the main one comes first.
fn in_order(side: NumericPoly, names: &Symbols, order: &[usize], ctx: &Context) -> Result<Scaled> {
    let mut ranks = vec![0; order.len()];
    order.iter().enumerate().for_each(|(rank, &variable)| ranks[variable] = rank);
    let places =
        side.names.iter().filter_map(|name| names.position(name)).map(|variable| ranks[variable]);
    let places = Vec::from_iter(places.chain([names.len()]));
    let mut rename = |old: &[u32], new: &mut [u32]| {
        new.fill(0);
        places.iter().zip(old).for_each(|(&place, &exponent)| new[place] = exponent);
    };
    Ok(Scaled::new(
        side.value.numerator.map_exponents(names.len() + 1, &mut rename, ctx)?,
        side.value.denominator,
    ))
}

fn exact_factors(poly: &Poly, ctx: &Context) -> Result<Vec<PowerOf<Poly>>> {
    let found = factor(poly, &FactorPlan::default(), ctx)?.factors;
    Ok(found.into_iter().map(|found| PowerOf::new(found.poly, found.multiplicity)).collect())
}

/// Factors with fractions may have been found only as their product.
fn irreducible(
    factors: Vec<NearFactor>,
    variables: usize,
    ctx: &Context,
) -> Result<Vec<NearFactor>> {
    let mut split = Vec::<NearFactor>::new();
    for NearFactor { poly, powers } in factors {
        let exact = poly.to_exact(variables, variables, ctx)?.numerator;
        if !matches!(poly, RoundedPoly::Fractions(_)) || exact.degree(variables) > 0 {
            split.push(NearFactor { poly, powers });
            continue;
        }
        for PowerOf { base, exponent } in exact_factors(&exact, ctx)? {
            let share = |term| {
                BigRational::new(
                    base.coefficient(term).to_bigint(),
                    base.coefficient(0).to_bigint(),
                )
            };
            let term = |term| {
                (
                    base.exponents(term)[..variables].to_vec(),
                    Complex::new(share(term), BigInt::ZERO.into()),
                )
            };
            let poly = RoundedPoly::Fractions((0..base.len()).map(term).collect());
            let raised = powers.iter().map(|power| power * exponent);
            match split.iter_mut().find(|known| known.poly == poly) {
                Some(known) => {
                    known.powers.iter_mut().zip(raised).for_each(|(own, more)| *own += more)
                }
                None => split.push(NearFactor { poly, powers: raised.collect() }),
            }
        }
    }
    Ok(split)
}

fn named(
    near: NearProduct,
    goal: Goal,
    over: Over,
    (names, order): (&Symbols, &[usize]),
    options: &Options,
    ctx: &Context,
) -> Result<Splitting> {
    let ring = ExtendedVariables::new(names, "I", ctx);
    let main = options.main.order(names).map_or_else(Default::default, |_| options.main.clone());
    let factor = |mut poly: RoundedPoly, multiplicity: u64, is_pole: bool| {
        poly.for_each_monomial(&mut |exponents| {
            exponents[..order.first().map_or(0, |main| main + 1)]
                .rotate_left(usize::from(!order.is_empty()))
        });
        let (polynomial, terms) = ring.rounded(poly)?;
        Ok(SplitFactor {
            polynomial: main.collected(polynomial),
            multiplicity,
            is_pole,
            found_by: Engine::Interpolation,
            divides: 0,
            minimal_polynomial: None,
            terms,
            names: names.clone(),
            input_names: names.clone(),
        })
    };
    let (mut factors, mut hidden) = (Vec::new(), Vec::new());
    for NearFactor { poly, powers } in near.factors {
        match powers[..] {
            _ if goal == Goal::Gcd && powers.contains(&0) => hidden.push(factor(poly, 1, false)?),
            [above, below] if goal != Goal::Gcd => {
                if above.min(below) > 0 {
                    hidden.push(factor(poly.clone(), above.min(below), false)?);
                }
                if above != below {
                    factors.push(factor(poly, above.abs_diff(below), above < below)?);
                }
            }
            _ => factors.push(factor(poly, powers[0], false)?),
        }
    }
    sorting::sort_by_key(&mut factors, |factor| factor.is_pole);
    let nearness = Nearness {
        distance: near.distance,
        unit: factor(near.unit, 1, false)?,
        goal,
        hidden,
        lacks_fractions: options.max_denominator.is_some() && !near.has_fractions,
    };
    Ok(Splitting::near(over, factors, nearness, ring.generator_name()))
}
