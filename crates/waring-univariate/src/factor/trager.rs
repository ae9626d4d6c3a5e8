//! Trager's factoring over a number field, through the norm.

use waring_arith::{Rational, Rationals, Ring, Sampler};

use super::integer::factor_over_q;
use crate::{Error, NumberField, Poly, Polynomials};

/// The factors of f are its gcds with the rational factors of its norm, once a shift of the
/// variable by a multiple of θ has made that norm square-free.
pub(super) fn factor(
    field: &NumberField,
    f: &Poly<Poly<Rational>>,
    sampler: &mut Sampler,
) -> Result<Vec<Poly<Poly<Rational>>>, Error> {
    let (px, degree) = (Polynomials(field), field.degree() * f.degree());
    // Each pair of roots of the norm collides for one shift at most.
    for k in 0..=(degree * degree) as i64 {
        let shift = field.mul(&field.int(k), &field.generator());
        let shifted = px.compose(f, &px.linear(&shift));
        let sums: Vec<_> =
            px.power_sums(&shifted, degree + 1).iter().map(|sum| field.trace(sum)).collect();
        let norm = Polynomials(&Rationals).with_power_sums(&sums);
        let factors = match factor_over_q(&norm, sampler) {
            // If the first shifts fail, the fault may lie with f itself.
            Err(Error::NotSquareFree) if k == 2 && !px.is_square_free(f) => break,
            Err(Error::NotSquareFree) => continue,
            factors => factors?,
        };
        let back = px.linear(&field.neg(&shift));
        let lift = |g: &Poly<Rational>| g.map(field, |c| field.constant(c.clone()));
        return Ok(factors
            .iter()
            .map(|g| px.compose(&px.gcd(&shifted, &lift(g)), &back))
            .collect());
    }
    Err(Error::NotSquareFree)
}
