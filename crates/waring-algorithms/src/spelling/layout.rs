//! The numbers of one orbit, laid out in the vector that is lifted.
//!
//! With q the minimal polynomial of t, each entry is lifted both as it is and times q′(t). The
//! product is mostly about as large as q, while the entry can be deg q times larger, or tiny.

use std::ops::Range;

use waring_arith::{Fractions, Rational, Rationals, Residues, Ring};
use waring_linalg::Matrix;
use waring_univariate::{Poly, Polynomials, Quotient};

use super::denominator::plain_limit;
use super::dual_basis::DualBasis;
use super::shape::{self, Shape};
use crate::terms::{Image, Orbit, cofactor, divide_columns, fraction_bits};

/// Where each part of an orbit stands in the vector.
pub(super) struct Layout<'a> {
    shape: Shape,
    /// q, without its leading 1.
    minpoly: Range<usize>,
    times_derivative: Term,
    plain: Term,
    /// Present if only some roots of q belong to the orbit.
    factor: Option<Factor<'a>>,
    length: usize,
}

/// Where one spelling of the term stands.
struct Term {
    /// The coefficients of 1, t, t², … in the linear form, row after row.
    rows: Range<usize>,
    weight: Range<usize>,
}

/// Where Tr(tᵏθʲ) stands, for k up to the number of terms. These give the power sums of the roots
/// that belong to the orbit.
struct Factor<'a> {
    traces: Range<usize>,
    dual: &'a DualBasis<'a>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(shape: Shape, dual: Option<&'a DualBasis<'a>>) -> Self {
        let e = shape.degree;
        let mut length = 0;
        let mut next = |count: usize| {
            length += count;
            length - count..length
        };
        let minpoly = next(e);
        let times_derivative = Term { rows: next(e * shape.width), weight: next(e) };
        let plain = Term { rows: next(e * shape.width), weight: next(e) };
        let factor = match dual {
            Some(dual) if shape.terms < e => {
                Some(Factor { traces: next((shape.terms + 1) * dual.k.degree()), dual })
            }
            _ => None,
        };
        Self { shape, minpoly, times_derivative, plain, factor, length }
    }

    /// The vector modulo the image's prime. `None` if that is unlucky.
    pub(super) fn pack(&self, image: &Image) -> Option<Vec<u64>> {
        let image = image.divided(&image.entry(self.shape.pivot))?;
        let field = image.field();
        let t = image.powers(shape::sum(&image, &self.shape.generator))?;
        let q = &t.minpoly;
        if q.degree() != self.shape.degree {
            return None;
        }
        let times_derivative = cofactor(field, q, q).mul(field, &image.moments(&t));
        let derivative = Polynomials(field).derivative(q);
        let plain = divide_columns(&Quotient::new(field, q)?, &times_derivative, &derivative)?;

        let mut vector = vec![0; self.length];
        vector[self.minpoly.clone()].copy_from_slice(&q[..q.degree()]);
        self.times_derivative.pack(&times_derivative, &mut vector);
        self.plain.pack(&plain, &mut vector);
        if let Some(factor) = &self.factor {
            let rows = vector[factor.traces.clone()].chunks_mut(image.basis.len());
            for (row, functional) in rows.zip(t.traces.rows()) {
                for (trace, theta_power) in row.iter_mut().zip(&image.basis) {
                    *trace = field.dot(functional, theta_power);
                }
            }
        }
        Some(vector)
    }

    /// The orbit, once the primes show it. It has the denominator q′, unless the spelling without
    /// one is already known to be the canonical one.
    pub(super) fn read(&self, residues: &Residues) -> Option<Orbit> {
        let mut q = residues.reconstruct(self.minpoly.clone())?.to_rationals();
        q.push(1.into());
        let q = Poly::new(&Rationals, q);

        let over_derivative = self.times_derivative.read(&q, residues, u64::MAX);
        let over_derivative = over_derivative
            .map(|orbit| orbit.with_denominator(Polynomials(&Rationals).derivative(&q)));
        // Numbers that do not show yet have about half the bits of the modulus, at least.
        let limit = over_derivative.as_ref().map_or(residues.bits(), plain_limit);
        let orbit = self.plain.read(&q, residues, limit).or(over_derivative)?;
        match &self.factor {
            None => Some(orbit),
            Some(factor) => Some(orbit.with_factor(factor.read(residues)?)),
        }
    }
}

impl Term {
    /// From a matrix with a column for each entry, and a last one for the weight.
    fn pack(&self, numbers: &Matrix<u64>, vector: &mut [u64]) {
        let n = numbers.width() - 1;
        for (slots, row) in vector[self.rows.clone()].chunks_mut(n).zip(numbers.rows()) {
            slots.copy_from_slice(&row[..n]);
        }
        vector[self.weight.clone()].copy_from_slice(&numbers.column(n));
    }

    /// The term, once the primes show it with numbers of at most `limit` bits.
    fn read(&self, q: &Poly<Rational>, residues: &Residues, limit: u64) -> Option<Orbit> {
        let is_small = |x: &Fractions| fraction_bits(x) <= limit;
        let weight = residues.reconstruct(self.weight.clone()).filter(is_small)?;
        let rows = residues.reconstruct(self.rows.clone()).filter(is_small)?;
        Some(Orbit::from_fractions(q.clone(), Poly::new(&Rationals, weight.to_rationals()), rows))
    }
}

impl Factor<'_> {
    fn read(&self, residues: &Residues) -> Option<Poly<Poly<Rational>>> {
        let k = self.dual.k;
        let traces = residues.reconstruct(self.traces.clone())?.to_rationals();
        let sums: Vec<_> = traces.chunks(k.degree()).map(|row| self.dual.element(row)).collect();
        Some(Polynomials(k).with_power_sums(&sums))
    }
}
