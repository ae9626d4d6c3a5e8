//! Whether a black box depends on nothing but some linear forms.

use waring_arith::{Integer, PrimeField, Rational, Ring, Sampler};
use waring_linalg::{Matrix, ScaledMatrix};
use waring_poly::BlackBox;

use super::identity::Identity;
use super::probe;
use crate::chance::{Budget, Doubt, miss};
use crate::error::Error;

/// Tests f(x) = f(y) for random points with E·x = E·y, an identity of degree d.
pub(crate) fn factors_through(
    f: &dyn BlackBox,
    echelon: &Matrix<Rational>,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Identity, Error> {
    /// A coordinate of a point, and the carries of a sum over the variables.
    const POINT_BITS: u64 = 64;
    let n = f.variables();
    let d = f.degree();
    if echelon.height() == n {
        return Ok(Identity::Holds);
    }
    let scaled = ScaledMatrix::from(echelon);
    let pivots = leading_columns(echelon);
    // Over Q, each coordinate of y is an entry of E times a point.
    let bits_from_y = Integer::from(scaled.bits() + POINT_BITS) * d;
    let mut doubt = Doubt::new(budget);
    while doubt.remains()? {
        let field = &sampler.prime_field();
        let x = sampler.point(n);
        let Some(e) = scaled.reduce(field) else { continue };
        let y = with_same_image(field, &e, &pivots, &x, sampler);
        let at_x = probe::value(f, field, &x, sampler.monitor())?;
        let at_y = probe::value(f, field, &y, sampler.monitor())?;
        let Some((at_x, at_y)) = at_x.zip(at_y) else { continue };
        if at_x.residue != at_y.residue {
            return Ok(Identity::Fails);
        }
        let bits_of_a_side = bits_from_y.clone() + at_x.bits;
        doubt.record(miss(field, d.into(), bits_of_a_side * 2, sampler));
    }
    Ok(Identity::Holds)
}

/// A random y with E·y = E·x.
fn with_same_image(
    field: &PrimeField,
    e: &Matrix<u64>,
    pivots: &[usize],
    x: &[u64],
    sampler: &mut Sampler,
) -> Vec<u64> {
    let mut y = probe::residues(field, &sampler.point(x.len()));
    let wanted = e.apply(field, &probe::residues(field, x));
    let reached = e.apply(field, &y);
    for (i, &j) in pivots.iter().enumerate() {
        field.add_to(&mut y[j], &field.sub(&wanted[i], &reached[i]));
    }
    y
}

pub(crate) fn leading_columns(echelon: &Matrix<Rational>) -> Vec<usize> {
    echelon.rows().filter_map(|row| row.iter().position(|x| !x.is_zero())).collect()
}
