//! Polynomials from arrays of exponents and coefficients.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::guard::{Failure, Outcome};
use super::options::{or_default, vf_options};
use super::pointers::{array, deliver_handle, optional_array, texts};
use super::poly::vf_poly;
use super::status::{VF_ERROR_ARGUMENT, vf_status};
use crate::PolynomialBuilder;
use crate::arith::IntRef;
use crate::context::limits;

/// The arguments that all constructors share.
struct MonomialArrays<'a> {
    names: Vec<&'a str>,
    terms: usize,
    exponents: &'a [u32],
}

impl MonomialArrays<'_> {
    /// # Safety
    /// `names` holds `variables` strings, and `exponents` holds `terms * variables` values.
    unsafe fn new(
        names: *const *const c_char,
        variables: usize,
        terms: usize,
        exponents: *const u32,
    ) -> Outcome<Self> {
        limits::VARIABLES.check(variables as u64)?;
        // SAFETY: the caller vouches for both; a product that saturates is refused as too long.
        let (names, exponents) = unsafe {
            let exponents = array(exponents, terms.saturating_mul(variables), "exponents")?;
            (texts(names, variables, "names")?, exponents)
        };
        Ok(Self { names: names.collect::<Outcome<_>>()?, terms, exponents })
    }

    /// `push` adds one term, given its index and its exponents.
    fn build(
        &self,
        options: Option<&vf_options>,
        mut push: impl FnMut(&mut PolynomialBuilder, usize, &[u32]) -> Outcome<()>,
    ) -> Outcome<vf_poly> {
        let mut builder = PolynomialBuilder::new(&self.names, &or_default(options))?;
        let variables = self.names.len();
        for term in 0..self.terms {
            push(&mut builder, term, &self.exponents[term * variables..][..variables])?;
        }
        Ok(vf_poly(builder.finish()?))
    }
}

/// The sum over all `t < terms` of `numerators[t] / denominators[t]` times the product over all
/// `v < variables` of `names[v] ^ exponents[t * variables + v]`.
///
/// Terms may come in any order, repeat, or be zero. `denominators` may be NULL for integers. The
/// names must differ, and each must be one that the parser reads as a variable. The result has all
/// of them, sorted: see `vf_poly_variable_name`. Borrows the arrays. The caller frees `*out` with
/// `vf_poly_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_poly_from_int64(
    names: *const *const c_char,
    variables: usize,
    terms: usize,
    exponents: *const u32,
    numerators: *const i64,
    denominators: *const i64,
    options: Option<&vf_options>,
    out: Option<&mut MaybeUninit<*mut vf_poly>>,
) -> vf_status {
    deliver_handle(out, || {
        // SAFETY: the header asks for arrays of these lengths.
        let (numerators, denominators, monomials) = unsafe {
            (
                array(numerators, terms, "numerators")?,
                optional_array(denominators, terms, "denominators")?,
                MonomialArrays::new(names, variables, terms, exponents)?,
            )
        };
        monomials.build(options, |builder, term, exponents| {
            let (above, below) = (numerators[term], denominators.map_or(1, |values| values[term]));
            Ok(builder.push_fraction(
                exponents,
                IntRef::new(above < 0, &[above.unsigned_abs()]),
                IntRef::new(below < 0, &[below.unsigned_abs()]),
            )?)
        })
    })
}

/// Like `vf_poly_from_int64`, with each coefficient a decimal integer or fraction of any size, such
/// as "12" or "-3/4". Borrows the arrays. The caller frees `*out` with `vf_poly_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_poly_from_strings(
    names: *const *const c_char,
    variables: usize,
    terms: usize,
    exponents: *const u32,
    coefficients: *const *const c_char,
    options: Option<&vf_options>,
    out: Option<&mut MaybeUninit<*mut vf_poly>>,
) -> vf_status {
    deliver_handle(out, || {
        // SAFETY: the header asks for arrays of these lengths.
        let (mut coefficients, monomials) = unsafe {
            (
                texts(coefficients, terms, "coefficients")?,
                MonomialArrays::new(names, variables, terms, exponents)?,
            )
        };
        monomials.build(options, |builder, _, exponents| {
            Ok(builder.push_str(exponents, coefficients.next().expect("one for each term")?)?)
        })
    })
}

/// Like `vf_poly_from_int64`, with integers of any size in sign-and-limb form.
///
/// An integer is `|size|` limbs, least significant first, and has the sign of its size; size 0 is
/// zero. `mpz_export(limbs, &count, -1, 8, 0, 0, z)` writes such limbs. `limbs` holds all
/// `limb_count` of them end to end: for each term the numerator's, then the denominator's.
/// `denominator_sizes` may be NULL for integers. Borrows the arrays. The caller frees `*out` with
/// `vf_poly_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vf_poly_from_limbs(
    names: *const *const c_char,
    variables: usize,
    terms: usize,
    exponents: *const u32,
    numerator_sizes: *const i64,
    denominator_sizes: *const i64,
    limbs: *const u64,
    limb_count: usize,
    options: Option<&vf_options>,
    out: Option<&mut MaybeUninit<*mut vf_poly>>,
) -> vf_status {
    deliver_handle(out, || {
        // SAFETY: the header asks for arrays of these lengths.
        let (numerator_sizes, denominator_sizes, mut limbs, monomials) = unsafe {
            (
                array(numerator_sizes, terms, "numerator_sizes")?,
                optional_array(denominator_sizes, terms, "denominator_sizes")?,
                array(limbs, limb_count, "limbs")?,
                MonomialArrays::new(names, variables, terms, exponents)?,
            )
        };
        monomials.build(options, |builder, term, exponents| {
            let numerator = take_integer(&mut limbs, numerator_sizes[term])?;
            let denominator = match denominator_sizes {
                Some(sizes) => take_integer(&mut limbs, sizes[term])?,
                None => IntRef::ONE,
            };
            Ok(builder.push_fraction(exponents, numerator, denominator)?)
        })
    })
}

fn take_integer<'a>(limbs: &mut &'a [u64], size: i64) -> Outcome<IntRef<'a>> {
    let taken = usize::try_from(size.unsigned_abs()).ok().and_then(|len| limbs.split_off(..len));
    let short = || Failure::new(VF_ERROR_ARGUMENT, "the sizes add up to more than `limb_count`");
    Ok(IntRef::new(size < 0, taken.ok_or_else(short)?))
}
