//! Orbits of a form whose coefficients lie in K = Q(θ), of degree m.

use waring_arith::{PrimeField, Rational, Ring, Sampler};
use waring_linalg::Matrix;
use waring_poly::CoefficientField;
use waring_univariate::{Poly, Polynomials, Quotient};

use super::canonical::Speller;
use crate::error::Error;
use crate::terms::{Conjugates, Image, Orbit, cofactor};

/// The orbits of f, from those of Tr f(Σ θʲyⱼ).
pub(crate) fn descend(
    orbits: &[Orbit],
    degree: u32,
    coefficient_field: &CoefficientField,
    sampler: &mut Sampler,
) -> Result<Vec<Orbit>, Error> {
    let irreducible: Vec<_> = orbits.iter().map(|orbit| orbit.minpoly().clone()).collect();
    let speller =
        Speller { degree, coefficient_field: Some(coefficient_field), irreducible: &irreducible };
    speller.orbits_of(orbits, sampler, |orbit, field| {
        descended(Image::of(orbit, degree, field)?, coefficient_field.degree())
    })
}

/// A linear form l of f gives one of the trace with the entries θʲ·lₐ. So every m-th entry is one
/// of l, and θʲ is a quotient of two. `None` if the prime is unlucky.
fn descended(mut image: Image, m: usize) -> Option<Image> {
    let rows: Vec<usize> = (0..image.ring.degree()).collect();
    let columns: Vec<usize> = (0..image.width()).step_by(m).collect();
    let pivot = *columns.iter().find(|&&j| !image.entry(j).is_empty())?;
    let inverse = image.ring.inv(&image.entry(pivot))?;
    image.basis = (0..m).map(|j| image.ring.mul(&image.entry(pivot + j), &inverse)).collect();
    image.rows = image.rows.select(&rows, &columns);
    Some(image)
}

/// The orbits of terms that are given over K, each set on the roots of an irreducible polynomial.
pub(crate) fn from_relative(
    sets: &[Conjugates<Poly<Rational>>],
    degree: u32,
    coefficient_field: &CoefficientField,
    sampler: &mut Sampler,
) -> Result<Vec<Orbit>, Error> {
    let shift = sampler.signed(u32::MAX);
    let irreducible = std::slice::from_ref(coefficient_field.embedding().field().modulus());
    let speller = Speller { degree, coefficient_field: Some(coefficient_field), irreducible };
    speller.orbits_of(sets, sampler, |set, field| {
        Tower::new(coefficient_field.over(field)?, &set.minpoly, shift)?.image(set, degree)
    })
}

/// An element of K\[t\] modulo p.
type Element = Poly<Poly<u64>>;

/// K\[t\]/(g) modulo p, as a simple extension of F_p with the generator s = t + shift·θ. `None`
/// always means that the prime or the shift is unlucky.
struct Tower {
    ring: Quotient<Quotient<PrimeField>>,
    /// The traces to K of 1, t, t², ….
    traces: Vec<Poly<u64>>,
    /// 1, s, s², …: a basis over F_p.
    powers: Vec<Element>,
    /// The minimal polynomial of s.
    minpoly: Poly<u64>,
}

impl Tower {
    fn new(k: Quotient<PrimeField>, g: &Poly<Poly<Rational>>, shift: i64) -> Option<Self> {
        let ring = Quotient::new(&k, &reduce(&k, g)?)?;
        let size = k.degree() * ring.degree();
        let theta = ring.constant(k.generator());
        let s = ring.add(&ring.generator(), &ring.mul(&theta, &ring.int(shift)));
        let powers = std::iter::successors(Some(ring.one()), |x| Some(ring.mul(x, &s)));
        let mut powers: Vec<_> = powers.take(2 * size).collect();

        let traces = ring.trace_form();
        let sums: Vec<u64> = powers.iter().map(|x| k.trace(&k.dot(x, &traces))).collect();
        let minpoly = Polynomials(k.base()).minimal_recurrence(&sums);
        if minpoly.degree() != size {
            return None;
        }
        powers.truncate(size);
        Some(Self { ring, traces, powers, minpoly })
    }

    /// Tr(x), Tr(sx), Tr(s²x), ….
    fn moments(&self, x: &Element) -> Vec<u64> {
        let k = self.ring.base();
        let moment = |power| k.trace(&k.dot(&self.ring.mul(power, x), &self.traces));
        self.powers.iter().map(moment).collect()
    }

    /// The terms, as polynomials in s.
    fn image(&self, set: &Conjugates<Poly<Rational>>, degree: u32) -> Option<Image> {
        let k = self.ring.base();
        let field = k.base();
        let q = &self.minpoly;
        let inverse = self.ring.inv(&reduce(k, &set.denominator)?)?;
        let mut columns = Vec::new();
        for x in set.form.iter().chain([&set.coefficient]) {
            columns.push(self.moments(&self.ring.mul(&reduce(k, x)?, &inverse)));
        }
        let moments = Matrix::from_rows(q.degree(), columns).transpose();
        let mut image = Image::from_moments(field, q, q, &moments, degree)?;

        let simple = &image.ring;
        let theta_moments = self.moments(&self.ring.constant(k.generator()));
        let numerator = Poly::new(field, cofactor(field, q, q).apply(field, &theta_moments));
        let theta = simple.mul(&numerator, &simple.inv(&Polynomials(field).derivative(q))?);
        image.basis = (0..k.degree() as u64).map(|j| simple.pow(&theta, j)).collect();
        Some(image)
    }
}

fn reduce(k: &Quotient<PrimeField>, x: &Poly<Poly<Rational>>) -> Option<Element> {
    let coefficients = x.iter().map(|c| c.reduce(k.base())).collect::<Option<_>>()?;
    Some(Poly::new(k, coefficients))
}
