//! One look at a polynomial: in a finite field, on the line through the origin and one point.

use waring_arith::Ring;
use waring_univariate::{Poly, Polynomials};

use super::definition::Form;
use super::graded::{Graded, Leading, Work};
use super::part::Part;
use crate::error::Error;
use crate::limits;
use crate::polynomial::Polynomial;

/// What a trial saw.
pub(super) enum Trial {
    /// A divisor was not a unit.
    Unlucky,
    /// A part that was taken for rational had an irrational value.
    Irrational,
    /// The value was 0.
    Zero,
    /// There are terms of this degree, and perhaps some below it.
    Terms { degree: u32, lower_terms: bool },
}

/// Which numbers a polynomial may hold. It is a type, so that only the rings which need a tower of extensions get one.
pub(super) trait Numbers {
    /// The value of a part as a polynomial in θ, unless a divisor is not a unit.
    fn value<R: Ring>(
        part: &Part,
        ring: &R,
        f: &Polynomial,
        x: &[R::Elem],
    ) -> Option<Poly<R::Elem>>;
}

pub(super) struct Algebraic;

/// Only fractions, so that the one part is the whole.
pub(super) struct Modular;

impl Numbers for Algebraic {
    fn value<R: Ring>(
        part: &Part,
        ring: &R,
        f: &Polynomial,
        x: &[R::Elem],
    ) -> Option<Poly<R::Elem>> {
        part.algebraic_value(ring, f, x)
    }
}

impl Numbers for Modular {
    fn value<R: Ring>(_: &Part, ring: &R, f: &Polynomial, x: &[R::Elem]) -> Option<Poly<R::Elem>> {
        Some(Polynomials(ring).constant(f.value_modulo(ring, x)?))
    }
}

pub(super) fn trial<N: Numbers, F: Ring>(
    form: &Form,
    field: &F,
    point: &[F::Elem],
) -> Result<Trial, Error> {
    let f = &form.polynomial;
    let mut value = Poly::default();
    for part in &form.parts {
        let Some(summand) = N::value(part, field, f, point) else {
            return Ok(Trial::Unlucky);
        };
        if summand.degree() > 0 && form.coefficient_field.is_none() {
            return Ok(Trial::Irrational);
        }
        Polynomials(field).add_to(&mut value, &summand);
    }
    if value.is_empty() {
        return Ok(Trial::Zero);
    }
    if f.size.lowest == f.size.degree {
        return Ok(Trial::Terms { degree: f.size.degree as u32, lower_terms: false });
    }
    find_top_part::<N, F>(form, field, point, &value)
}

/// Finds the leading term of f(t·a), where f(a) has a value that is not 0. The number of terms
/// that are kept doubles until one survives.
fn find_top_part<N: Numbers, F: Ring>(
    form: &Form,
    field: &F,
    point: &[F::Elem],
    value: &Poly<F::Elem>,
) -> Result<Trial, Error> {
    let work = Work::default();
    let mut ring = Graded { field, depth: 1, work: &work };
    loop {
        let on_line = value_on_line::<N, F>(form, &ring, point);
        work.check()?;
        let Some(on_line) = on_line else { return Ok(Trial::Unlucky) };
        if let Some(degree) = known_degree(&on_line) {
            let top_part = on_line
                .map(field, |c| c.coefficient(degree).cloned().unwrap_or_else(|| field.zero()));
            return Ok(Trial::Terms { degree: degree as u32, lower_terms: top_part != *value });
        }
        limits::CANCELLATION.check(ring.depth)?;
        ring.depth *= 2;
    }
}

/// The leading terms of f(t·a) for each power of θ, unless a divisor is not a unit.
fn value_on_line<N: Numbers, F: Ring>(
    form: &Form,
    ring: &Graded<F>,
    point: &[F::Elem],
) -> Option<Poly<Leading<F::Elem>>> {
    let line: Vec<_> = point.iter().map(|x| ring.monomial(1, x.clone())).collect();
    let mut sum = Poly::default();
    for part in &form.parts {
        Polynomials(ring).add_to(&mut sum, &N::value(part, ring, &form.polynomial, &line)?);
    }
    Some(sum)
}

/// The highest degree in t, if every coefficient of that power is known.
fn known_degree<E>(coefficients: &[Leading<E>]) -> Option<u64> {
    let degree = coefficients.iter().filter_map(Leading::degree).max()?;
    if coefficients.iter().all(|c| c.is_known_at(degree)) { Some(degree) } else { None }
}
