//! What can be read off a decomposition: its fields, its signs, and whether it is orthogonal.

mod orthogonality;
mod signs;
mod sum_of_squares;

use waring_arith::{Integer, Rational, Rationals, Ring, Sampler};
use waring_poly::CoefficientField;
use waring_univariate::Polynomials;

pub(crate) use self::signs::are_real;
use crate::chance::Budget;
use crate::error::Error;
use crate::input::Identity;
use crate::question::{Fields, Properties};
use crate::terms::Orbit;

pub(crate) struct Facts {
    pub(crate) fields: Fields,
    pub(crate) properties: Properties,
}

/// The facts about independent terms, each of which determines its root t. Only
/// `orthogonal` rests on chance.
pub(crate) fn find(
    orbits: &[Orbit],
    degree: u32,
    coefficient_field: Option<&CoefficientField>,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Facts, Error> {
    let rational = orbits.iter().all(|orbit| orbit.minpoly().degree() == 1);
    let real = signs::are_real(orbits, coefficient_field, sampler.monitor())?;
    let fields = Fields { complex: true, real, rational };

    let mut signature = None;
    if real && degree.is_multiple_of(2) {
        signature = Some(signs::signature(orbits, coefficient_field, sampler.monitor())?);
    }
    let over_r = real && signature.is_none_or(|signature| signature.negative == 0);
    let over_q = if rational && over_r { has_unit_weights(orbits, degree) } else { Some(false) };
    let unit_weights = Fields { complex: Some(true), real: Some(over_r), rational: over_q };

    let test = orthogonality::test(orbits, coefficient_field, budget, sampler)?;
    let orthogonal = matches!(test, Identity::Holds);
    Ok(Facts { fields, properties: Properties { signature, unit_weights, orthogonal } })
}

/// Whether rational terms, whose signs are no obstacle, are equivalent over Q to pure powers.
fn has_unit_weights(orbits: &[Orbit], degree: u32) -> Option<bool> {
    let weights: Vec<Rational> = orbits.iter().map(rational_weight).collect();
    if degree == 2 {
        return sum_of_squares::is_equivalent(&weights);
    }
    Some(weights.iter().all(|w| is_power(w.numer(), degree) && is_power(w.denom(), degree)))
}

/// c/D, for a linear `minpoly`.
fn rational_weight(orbit: &Orbit) -> Rational {
    let root = Rationals.neg(&orbit.minpoly()[0]);
    let at_root = |p| Polynomials(&Rationals).evaluate(p, &root);
    at_root(orbit.coefficient()) / orbit.denominator().map_or(1.into(), |d| at_root(d))
}

fn is_power(x: &Integer, d: u32) -> bool {
    let (_, remainder) = x.clone().abs().root_rem(Integer::new(), d.max(1));
    remainder.is_zero()
}
