//! The fields of a quadric.
//!
//! A quadric decomposes over the field of its coefficients, but also in many other ways. Terms
//! that are not real, or not rational, therefore show nothing unless the coefficients are not
//! either.

use waring_arith::{Rational, Rationals, Ring, Sampler};
use waring_univariate::{Balls, ComplexRoots, Embedding, Poly, Polynomials};

use super::check::{Stop, require};
use crate::error::Error;
use crate::input::Subject;
use crate::question::Fields;

/// Points at which a quadric may take a real value before it is believed to be real.
const POINTS: usize = 4;

/// Their coordinates are small, to keep the values small.
const COORDINATES: u32 = 1 << 16;

/// The precision beyond a number's own size at which it is first looked at.
const GUARD_BITS: u32 = 64;

/// The fields of a quadric's terms are the smallest that it decomposes over.
pub(super) fn check_quadric(
    subject: &Subject,
    of_terms: Fields,
    sampler: &mut Sampler,
) -> Result<(), Stop> {
    let is_smallest = match subject.coefficient_field {
        None => of_terms.rational,
        Some(k) => of_terms.real || takes_a_complex_value(subject, k.embedding(), sampler)?,
    };
    require(is_smallest, "a quadric's terms must lie in the field of its coefficients")
}

/// Whether some value of the input at an integer point is proved not to be real.
fn takes_a_complex_value(
    subject: &Subject,
    embedding: &Embedding,
    sampler: &mut Sampler,
) -> Result<bool, Error> {
    let Some(form) = subject.f.explicit() else { return Ok(false) };
    let n = form.polynomial().variables();
    for point in 0..POINTS {
        sampler.monitor().report("real values", point, Some(POINTS))?;
        let x: Vec<Rational> = (0..n).map(|_| sampler.signed(COORDINATES).into()).collect();
        if let Some(value) = form.affine_value(&x)
            && !is_real(embedding, &value)?
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether x(θ) is real. A disc can only show that it is not. Otherwise x(θ) is found among the
/// roots of its minimal polynomial, whose discs tell either way.
fn is_real(embedding: &Embedding, x: &Poly<Rational>) -> Result<bool, Error> {
    let size = u32::try_from(Polynomials(&Rationals).bits(x)).unwrap_or(u32::MAX);
    let mut precision = size.saturating_add(GUARD_BITS);
    let z = embedding.value(x, precision)?;
    let (_, im) = z.centre();
    if *im.as_abs() > *z.radius() {
        return Ok(false);
    }
    let roots = ComplexRoots::isolate(&minimal_polynomial(embedding, x).primitive())?;
    loop {
        let balls = Balls::new(precision);
        let z = embedding.value(x, precision)?;
        let meeting: Vec<_> =
            roots.balls().iter().filter(|root| balls.sub(root, &z).lower() <= 0).collect();
        if let [root] = meeting[..] {
            let (_, im) = root.centre();
            return Ok(im.is_zero());
        }
        precision = precision.saturating_mul(2);
    }
}

fn minimal_polynomial(embedding: &Embedding, x: &Poly<Rational>) -> Poly<Rational> {
    let k = embedding.field();
    let qx = Polynomials(&Rationals);
    let traces = k.trace_form();
    let powers = std::iter::successors(Some(k.one()), |power| Some(k.mul(power, x)));
    let sums: Vec<_> = powers.take(k.degree() + 1).map(|x| Rationals.dot(&x, &traces)).collect();
    qx.square_free_part(&qx.with_power_sums(&sums))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tiny_imaginary_part_is_told_from_none() {
        // θ = e^(iπ/4), so θ − θ³ = √2 and θ² = i.
        let near = [Rational::from(1), Rational::from(1)];
        let embedding =
            Embedding::new(&Poly::from_ints(&Rationals, &[1, 0, 0, 0, 1]), near).unwrap();
        let k = embedding.field();
        let tiny = k.pow(&Poly::from_ints(&Rationals, &[-1, 1, 0, -1]), 300);
        let imaginary = k.mul(&tiny, &Poly::from_ints(&Rationals, &[0, 0, 1]));
        assert!(is_real(&embedding, &k.add(&k.one(), &tiny)).unwrap());
        assert!(!is_real(&embedding, &k.add(&k.one(), &imaginary)).unwrap());
    }
}
