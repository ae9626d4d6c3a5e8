//! Whether terms are real, and the signs of their weights.

use waring_arith::{Monitor, Rationals, parallel};
use waring_poly::CoefficientField;
use waring_univariate::{Polynomials, cauchy_index, is_real_rooted};

use crate::error::Error;
use crate::question::Signature;
use crate::terms::{Orbit, Roots, count_terms};

pub(crate) fn are_real(
    orbits: &[Orbit],
    coefficient_field: Option<&CoefficientField>,
    monitor: &Monitor,
) -> Result<bool, Error> {
    // Small orbits first, since one that is not real settles it.
    let mut by_degree: Vec<&Orbit> = orbits.iter().collect();
    by_degree.sort_by_key(|orbit| orbit.minpoly().degree());
    for orbit in by_degree {
        monitor.report("real roots", 0, None)?;
        let is_real = match orbit.factor() {
            None => is_real_rooted(&orbit.minpoly().primitive()),
            Some(_) => Roots::of(orbit, coefficient_field, monitor)?.are_real(),
        };
        if !is_real {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The signature of real terms.
pub(super) fn signature(
    orbits: &[Orbit],
    coefficient_field: Option<&CoefficientField>,
    monitor: &Monitor,
) -> Result<Signature, Error> {
    let sums = parallel::map(orbits, |orbit| sum_of_signs(orbit, coefficient_field, monitor));
    let excess = sums.sum::<Result<i64, _>>()?;
    let rank = count_terms(orbits);
    let positive = (rank as i64 + excess) as usize / 2;
    Ok(Signature { positive, negative: rank - positive })
}

/// The number of positive weights less the number of negative ones.
fn sum_of_signs(
    orbit: &Orbit,
    coefficient_field: Option<&CoefficientField>,
    monitor: &Monitor,
) -> Result<i64, Error> {
    /// An accuracy at which a disc cannot hold 0.
    const SIGN_BITS: u32 = 2;
    if orbit.factor().is_some() {
        let terms = Roots::of(orbit, coefficient_field, monitor)?.terms(SIGN_BITS)?;
        let weights = terms.iter().map(|term| term.weight.centre());
        return Ok(weights.map(|(re, _)| if *re > 0 { 1 } else { -1 }).sum());
    }
    // The weight c/D has the sign of p/q′, for p = c·D·q′. If D is a positive multiple of q′, then
    // p = c will do.
    let qx = Polynomials(&Rationals);
    let q = orbit.minpoly();
    let c = orbit.coefficient();
    let derivative = qx.derivative(q);
    let p = match orbit.denominator() {
        Some(denominator) if denominator.primitive() == derivative.primitive() => c.clone(),
        Some(denominator) => qx.product([c, denominator, &derivative]),
        None => qx.product([c, &derivative]),
    };
    Ok(cauchy_index(&p.primitive(), &q.primitive()))
}
