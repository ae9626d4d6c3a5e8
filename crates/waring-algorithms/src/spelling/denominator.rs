//! Whether an orbit keeps its denominator.

use waring_arith::{Fractions, PrimeField, Rational, Rationals, Residues, Ring, Sampler, parallel};
use waring_univariate::{Poly, Polynomials, Quotient};

use crate::error::Error;
use crate::modular::lift;
use crate::terms::{Orbit, divide_columns, fraction_bits};

/// Up to this degree, an orbit never has a denominator.
pub(super) const ALWAYS_PLAIN: usize = 4;

/// Bits that are too few to be worth a denominator.
const SLACK: u64 = 64;

/// The most bits that the numbers of an orbit may have once its denominator is dropped.
pub(super) fn plain_limit(orbit: &Orbit) -> u64 {
    if orbit.minpoly().degree() <= ALWAYS_PLAIN { u64::MAX } else { 2 * orbit.bits() + SLACK }
}

/// Drops the denominator q′, unless that would more than double the size of the numbers. One that
/// stays becomes the derivative of the primitive multiple of q.
pub(super) fn simplest(orbit: Orbit, degree: u32, sampler: &mut Sampler) -> Result<Orbit, Error> {
    if orbit.minpoly().degree() == 1 {
        let weight = orbit.coefficient().first().ok_or(Error::Unlucky)?;
        let l = orbit.form().iter().map(|x| x.first().cloned().unwrap_or_default()).collect();
        return Ok(Orbit::normalised(weight, l, degree));
    }
    if orbit.denominator().is_none() {
        return Ok(orbit);
    }
    let simplest = match without_denominator(&orbit, plain_limit(&orbit), sampler)? {
        Division::Small(plain) => plain,
        Division::TooLarge => with_integer_denominator(&orbit).ok_or(Error::Unlucky)?,
    };
    Ok(match orbit.factor() {
        Some(factor) => simplest.with_factor(factor.clone()),
        None => simplest,
    })
}

/// What came of dividing by q′.
pub(super) enum Division<T> {
    Small(T),
    TooLarge,
}

/// The orbit with its denominator divided out, if the numbers then have at most `limit` bits.
pub(super) fn without_denominator(
    orbit: &Orbit,
    limit: u64,
    sampler: &mut Sampler,
) -> Result<Division<Orbit>, Error> {
    let q = orbit.minpoly();
    let denominator = orbit.denominator().ok_or(Error::Unlucky)?;
    // The weight goes first, on its own: it is one number, and mostly too large if any is.
    let weight_as_entry = std::slice::from_ref(orbit.coefficient());
    let alone = Orbit::new(q, Polynomials(&Rationals).one(), weight_as_entry);
    let Division::Small(weight) =
        divide_entries(&alone.ok_or(Error::Unlucky)?, denominator, limit, sampler)?
    else {
        return Ok(Division::TooLarge);
    };
    let Division::Small(rows) = divide_entries(orbit, denominator, limit, sampler)? else {
        return Ok(Division::TooLarge);
    };
    let weight = Poly::new(&Rationals, weight.to_rationals());
    Ok(Division::Small(Orbit::from_fractions(q.clone(), weight, rows)))
}

/// The entries of the linear form divided by a denominator, if they have at most `limit` bits.
fn divide_entries(
    orbit: &Orbit,
    denominator: &Poly<Rational>,
    limit: u64,
    sampler: &mut Sampler,
) -> Result<Division<Fractions>, Error> {
    let length = orbit.minpoly().degree() * orbit.width();
    let enough_bits = limit.saturating_mul(2).saturating_add(SLACK);
    let images = |fields: &[PrimeField], _: &[usize]| {
        Ok(parallel::map(fields, |field| Some(vec![divided_image(orbit, denominator, field)?]))
            .collect())
    };
    let read = |_, residues: &Residues| match residues.reconstruct(0..length) {
        Some(entries) if fraction_bits(&entries) <= limit => Some(Division::Small(entries)),
        None if residues.bits() <= enough_bits => None,
        _ => Some(Division::TooLarge),
    };
    lift(1, sampler, images, read)?.pop().ok_or(Error::Unlucky)
}

fn divided_image(
    orbit: &Orbit,
    denominator: &Poly<Rational>,
    field: &PrimeField,
) -> Option<Vec<u64>> {
    let ring = Quotient::new(field, &orbit.minpoly().reduce(field)?)?;
    Some(
        divide_columns(&ring, &orbit.rows(field)?, &denominator.reduce(field)?)?.entries().to_vec(),
    )
}

/// Multiplies above and below by the leading coefficient of the primitive multiple of q.
fn with_integer_denominator(orbit: &Orbit) -> Option<Orbit> {
    let qx = Polynomials(&Rationals);
    let q = orbit.minpoly();
    let lead = Rational::from(q.primitive().last()?);
    let entries: Vec<_> = orbit.form().iter().map(|x| qx.times(x, &lead)).collect();
    let scaled = Orbit::new(q, qx.times(orbit.coefficient(), &lead), &entries)?;
    Some(scaled.with_denominator(qx.times(&qx.derivative(q), &lead)))
}
