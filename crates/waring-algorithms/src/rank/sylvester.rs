//! Sylvester's algorithm for binary forms.
//!
//! f is a combination of the powers (x + ty)ᵈ over the roots of a square-free g exactly when g lies
//! in its [apolar ideal](super::apolar). So the rank is r₁ if the first generator is square-free,
//! and r₂ if not.

use waring_arith::{Field, Rational, Rationals, Ring, Sampler};
use waring_linalg::Matrix;
use waring_univariate::{Factor, Poly, Polynomials};

use super::apolar;
use crate::error::Error;
use crate::minimisation::Rows;
use crate::spelling;
use crate::subject::Subject;
use crate::terms::{Conjugates, Orbit};

/// A shortest decomposition of an input with two essential variables, whose pivots are given, and
/// whether it is the only one.
pub(super) fn decompose(
    subject: &Subject,
    rows: &Rows,
    pivots: [usize; 2],
    sampler: &mut Sampler,
) -> Result<(Vec<Orbit>, bool), Error> {
    let d = subject.degree;
    let a = apolar::moments(subject, pivots, sampler.monitor())?;
    let Some(coefficient_field) = subject.coefficient_field else {
        let a: Vec<Rational> = a.iter().map(|a| a.first().cloned().unwrap_or_default()).collect();
        let found = shortest(&Rationals, &a, &rows.echelon, sampler)?;
        return Ok((spelling::from_rational(found.terms, d, sampler)?, found.unique));
    };
    let k = coefficient_field.embedding().field();
    let found = shortest(k, &a, &rows.over_coefficient_field(), sampler)?;
    Ok((spelling::from_relative(&found.terms, d, coefficient_field, sampler)?, found.unique))
}

struct Shortest<E> {
    terms: Vec<Conjugates<E>>,
    unique: bool,
}

/// From the moments a, in the variables E·x.
fn shortest<F: Factor>(
    field: &F,
    a: &[F::Elem],
    e: &Matrix<F::Elem>,
    sampler: &mut Sampler,
) -> Result<Shortest<F::Elem>, Error> {
    /// Members tried, over the square of the degree. The discriminant rules out fewer.
    const MEMBERS: usize = 8;
    sampler.monitor().enter("apolar ideal")?;
    let [low, high] = apolar::generators(field, a, sampler.monitor())?;
    let by_size = (0..).flat_map(|size| (0..=size).map(move |s| (s, size - s)));
    let members =
        by_size.take(MEMBERS * a.len().pow(2)).map(|(s, c)| member(field, &low, &high, s, c));

    sampler.monitor().enter("factoring")?;
    for (attempt, g) in [low.clone()].into_iter().chain(members).enumerate() {
        if let Candidate::SquareFree(terms) = terms_on_roots(field, a, &g, sampler)? {
            let terms = terms.into_iter().map(|term| term.composed(field, e)).collect();
            return Ok(Shortest { terms, unique: attempt == 0 && low.len() < high.len() });
        }
    }
    Err(Error::Unlucky)
}

/// high − c·h^(r₂ − r₁)·low, where h is the linear form number s. If h does not divide `high`, this
/// is square-free for all but a few c.
fn member<F: Field>(field: &F, low: &[F::Elem], high: &[F::Elem], s: i64, c: i64) -> Vec<F::Elem> {
    let px = Polynomials(field);
    let h = if s == 0 { px.one() } else { px.linear(&field.int(s - 1)) };
    let gap = (high.len() - low.len()) as u64;
    let multiple = px.mul(&px.pow(&h, gap), &Poly::new(field, low.to_vec()));
    let member = px.sub(&Poly::new(field, high.to_vec()), &px.times(&multiple, &field.int(c)));
    member.padded(field, high.len())
}

enum Candidate<E> {
    SquareFree(Vec<Conjugates<E>>),
    RepeatedRoot,
}

/// The terms on the roots of a member g of the apolar ideal.
fn terms_on_roots<F: Factor>(
    field: &F,
    a: &[F::Elem],
    g: &[F::Elem],
    sampler: &mut Sampler,
) -> Result<Candidate<F::Elem>, Error> {
    let px = Polynomials(field);
    let finite = Poly::new(field, g.to_vec());
    let roots_at_infinity = g.len() - finite.len();
    let Some(monic) = px.monic(&finite) else { return Ok(Candidate::RepeatedRoot) };
    if roots_at_infinity > 1 {
        return Ok(Candidate::RepeatedRoot);
    }
    let factors = match field.factor(&monic, sampler) {
        Err(waring_univariate::Error::NotSquareFree) => return Ok(Candidate::RepeatedRoot),
        factors => factors?,
    };
    // The weights are N/g′. Only the quotient matters, so the fractions of `monic` are avoided.
    let numerator = px.numerator(&finite, a);
    let derivative = px.derivative(&finite);
    let mut terms = Vec::new();
    for minpoly in factors {
        let numerator = px.rem(&numerator, &minpoly);
        let derivative = px.rem(&derivative, &minpoly);
        terms.push(conjugates(field, minpoly, numerator, derivative));
    }
    if roots_at_infinity == 1 {
        // yᵈ shows only in the last moment.
        let weight = field.dot(&monic, &a[a.len() - monic.len()..]);
        terms.push(Conjugates::single(field, weight, vec![field.zero(), field.one()]));
    }
    Ok(Candidate::SquareFree(terms))
}

/// coefficient/denominator·(x + ty)ᵈ over the roots of `minpoly`.
fn conjugates<F: Field>(
    field: &F,
    minpoly: Poly<F::Elem>,
    coefficient: Poly<F::Elem>,
    denominator: Poly<F::Elem>,
) -> Conjugates<F::Elem> {
    if let ([minus_root, _], [above], [below]) = (&minpoly[..], &coefficient[..], &denominator[..])
    {
        let l = vec![field.one(), field.neg(minus_root)];
        return Conjugates::single(field, field.div(above, below), l);
    }
    let px = Polynomials(field);
    let t = px.linear(&field.zero());
    let l = vec![denominator.clone(), px.rem(&px.mul(&denominator, &t), &minpoly)];
    Conjugates { minpoly, coefficient, form: l, denominator }
}
