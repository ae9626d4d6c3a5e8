//! Whether the linear forms are mutually orthogonal, without multiplying out the Gram matrix.
//!
//! Let y = Σⱼ lⱼ(v)·lⱼ. Then lᵢ(y) − (lᵢ·lᵢ)·lᵢ(v) = Σⱼ≠ᵢ (lᵢ·lⱼ)·lⱼ(v). The lⱼ are independent, so
//! this vanishes for all v only if every lᵢ·lⱼ does.

use waring_arith::{PrimeField, Ring, Sampler, parallel};
use waring_poly::CoefficientField;
use waring_univariate::Poly;

use crate::chance::{Budget, Doubt, miss};
use crate::error::Error;
use crate::input::{Identity, probe};
use crate::terms::{Extension, Orbit, count_terms, value_bits};

/// The identity is linear in v.
const DEGREE_IN_THE_POINT: u32 = 1;

/// Each of its terms multiplies three linear forms, as a cube does.
const DEGREE_IN_THE_TERMS: u32 = 3;

pub(super) fn test(
    orbits: &[Orbit],
    coefficient_field: Option<&CoefficientField>,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Identity, Error> {
    if count_terms(orbits) < 2 {
        return Ok(Identity::Holds);
    }
    // The identity holds at a root of an orbit, so what must not vanish is its norm.
    let largest = orbits.iter().map(|orbit| orbit.minpoly().degree()).max().unwrap_or(1);
    let conjugates = largest * coefficient_field.map_or(1, CoefficientField::degree);
    let bits = value_bits(orbits, DEGREE_IN_THE_TERMS, coefficient_field) * conjugates;
    let mut doubt = Doubt::new(budget);
    while doubt.remains()? {
        sampler.monitor().report("orthogonality", 0, None)?;
        let field = &sampler.prime_field();
        let v = probe::residues(field, &sampler.point(orbits[0].width()));
        let Some(holds) = holds_modulo(field, orbits, coefficient_field, &v) else { continue };
        if !holds {
            return Ok(Identity::Fails);
        }
        doubt.record(miss(field, DEGREE_IN_THE_POINT.into(), bits.clone(), sampler));
    }
    Ok(Identity::Holds)
}

/// `None` if the prime is unlucky.
fn holds_modulo(
    field: &PrimeField,
    orbits: &[Orbit],
    coefficient_field: Option<&CoefficientField>,
    v: &[u64],
) -> Option<bool> {
    let Some(coefficient_field) = coefficient_field else {
        let orbits = parallel::map(orbits, |orbit| Extension::absolute(field, orbit));
        return Some(holds(field, &orbits.collect::<Option<Vec<_>>>()?, v));
    };
    let k = &coefficient_field.over(field)?;
    let orbits = orbits.iter().map(|orbit| Extension::relative(k, orbit));
    let v: Vec<_> = v.iter().map(|&x| k.constant(x)).collect();
    Some(holds(k, &orbits.collect::<Option<Vec<_>>>()?, &v))
}

fn holds<R: Ring>(base: &R, orbits: &[Extension<R>], v: &[R::Elem]) -> bool {
    /// Orbits that one thread takes at a time.
    const SHARE: usize = 64;
    let mut y = vec![base.zero(); v.len()];
    for part in parallel::map(orbits.chunks(SHARE), |orbits| combination(base, orbits, v)) {
        base.add_scaled(&mut y, &base.one(), &part);
    }
    let holds_for =
        |orbit: &Extension<R>| orbit.at(&y) == orbit.ring.mul(&square(orbit), &orbit.at(v));
    parallel::map(orbits, holds_for).all(|holds| holds)
}

/// Σⱼ lⱼ(v)·lⱼ over the terms of these orbits. Each adds Σₖ Tr(tᵏ·l(v))·rowₖ.
fn combination<R: Ring>(base: &R, orbits: &[Extension<R>], v: &[R::Elem]) -> Vec<R::Elem> {
    let mut sum = vec![base.zero(); v.len()];
    for orbit in orbits {
        let traces = orbit.ring.trace_form();
        for (x, row) in orbit.ring.shifts(orbit.at(v)).zip(orbit.rows.rows()) {
            base.add_scaled(&mut sum, &base.dot(&x, &traces), row);
        }
    }
    sum
}

/// l·l.
fn square<R: Ring>(orbit: &Extension<R>) -> Poly<R::Elem> {
    let base = orbit.ring.base();
    let mut square = vec![base.zero(); 2 * orbit.rows.height()];
    for (k, row) in orbit.rows.rows().enumerate() {
        base.add_scaled(&mut square[k..], &base.one(), &orbit.rows.apply(base, row));
    }
    orbit.ring.reduce(&Poly::new(base, square))
}
