//! The Hessian of an opaque box modulo p, for one call an entry.
//!
//! If p divides no denominator of f, the second difference of f at x along pu and pv is p²·uᵀH(x)v
//! modulo p³, by Taylor's formula.

use waring_arith::{Integer, Monitor, PrimeField, Rational, Ring, Sampler};
use waring_linalg::Matrix;
use waring_poly::{BlackBox, INTERPOLATING};

use super::identity::Identity;
use super::probe;
use crate::chance::{Budget, Doubt, miss_in_field};
use crate::error::Error;

/// uᵀH(x)v for all rows u and v of `directions`. `None` if the prime is unlucky.
pub(crate) fn second_differences(
    f: &dyn BlackBox,
    field: &PrimeField,
    x: &[u64],
    directions: &Matrix<u64>,
    monitor: &Monitor,
) -> Result<Option<Matrix<u64>>, Error> {
    let k = directions.height();
    let p = Integer::from(field.prime());
    let moved = |x: &[Integer], v: &[u64]| -> Vec<Integer> {
        x.iter().zip(v).map(|(x, &v)| Integer::from(&p * v) + x).collect()
    };
    let x: Vec<Integer> = x.iter().map(|&x| x.into()).collect();
    let steps: Vec<_> = directions.rows().map(|v| moved(&x, v)).collect();
    let at_steps = f.values(&steps, monitor)?;
    let at_x = f.values(&[x], monitor)?.swap_remove(0);
    let square = Rational::from(p.clone().square());

    let mut hessian = Matrix::zero(field, k, k);
    for (i, step) in steps.iter().enumerate() {
        monitor.report(INTERPOLATING, i, Some(k))?;
        let corners: Vec<_> = directions.rows().take(i + 1).map(|v| moved(step, v)).collect();
        for (j, at_corner) in f.values(&corners, monitor)?.into_iter().enumerate() {
            let difference = at_corner - &at_steps[i] - &at_steps[j] + &at_x;
            let Some(entry) = field.rational(&(difference / &square)) else { return Ok(None) };
            hessian[(i, j)] = entry;
            hessian[(j, i)] = entry;
        }
    }
    Ok(Some(hessian))
}

/// Tests that p divides no denominator of f. If it does, some pᵉ·f is a form over F_p that is not 0,
/// and wherever that does not vanish, p divides the denominator of the value.
pub(crate) fn is_integral(
    f: &dyn BlackBox,
    field: &PrimeField,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Identity, Error> {
    let mut doubt = Doubt::new(budget);
    while doubt.remains()? {
        if probe::value(f, field, &sampler.point(f.variables()), sampler.monitor())?.is_none() {
            return Ok(Identity::Fails);
        }
        doubt.record(miss_in_field(field, f.degree() as usize, sampler));
    }
    Ok(Identity::Holds)
}
