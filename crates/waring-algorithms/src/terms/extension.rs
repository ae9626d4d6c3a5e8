//! Evaluating an orbit over any ring.

use waring_arith::{Integer, Ring, bit_length, parallel};
use waring_linalg::Matrix;
use waring_poly::CoefficientField;
use waring_univariate::{Poly, Quotient};

use super::orbit::Orbit;

/// An orbit over a ring R, as one linear form l over R\[t\] modulo the polynomial of its roots.
pub(crate) struct Extension<R: Ring> {
    pub(crate) ring: Quotient<R>,
    /// Row k holds the coefficients of tᵏ in l.
    pub(crate) rows: Matrix<R::Elem>,
}

impl<R: Ring> Extension<R> {
    /// On all the roots of `minpoly`. `None` if a denominator is not a unit in R.
    pub(crate) fn absolute(base: &R, orbit: &Orbit) -> Option<Self> {
        let ring = Quotient::new(base, &orbit.minpoly().reduce(base)?)?;
        Some(Self { ring, rows: orbit.rows(base)? })
    }

    /// l·x.
    pub(crate) fn at(&self, x: &[R::Elem]) -> Poly<R::Elem> {
        let base = self.ring.base();
        self.ring.reduce(&Poly::new(base, self.rows.apply(base, x)))
    }

    /// The term at x, as a function of the root. `None` if a denominator is not a unit.
    pub(crate) fn term(&self, orbit: &Orbit, degree: u32, x: &[R::Elem]) -> Option<Poly<R::Elem>> {
        let ring = &self.ring;
        let base = ring.base();
        let mut weight = ring.reduce(&orbit.coefficient().reduce(base)?);
        let mut l = self.at(x);
        if let Some(denominator) = orbit.denominator() {
            let inverse = ring.inv(&ring.reduce(&denominator.reduce(base)?))?;
            weight = ring.mul(&weight, &inverse);
            l = ring.mul(&l, &inverse);
        }
        let power = match &l[..] {
            [l] => ring.constant(base.pow(l, degree.into())),
            _ => ring.pow(&l, degree.into()),
        };
        Some(ring.mul(&weight, &power))
    }
}

impl<R: Ring> Extension<Quotient<R>> {
    /// Over the coefficient field K, where the orbit may have a factor.
    pub(crate) fn relative(k: &Quotient<R>, orbit: &Orbit) -> Option<Self> {
        let Some(factor) = orbit.factor() else { return Self::absolute(k, orbit) };
        let mut image = Vec::new();
        for c in factor.iter() {
            image.push(k.reduce(&c.reduce(k.base())?));
        }
        let ring = Quotient::new(k, &Poly::new(k, image))?;
        if ring.degree() != orbit.terms() {
            return None;
        }
        Some(Self { ring, rows: orbit.rows(k)? })
    }
}

/// A bound on the size of the exact value of the orbits at a sampler's point, numerator and
/// denominator together.
pub(crate) fn value_bits(
    orbits: &[Orbit],
    degree: u32,
    coefficient_field: Option<&CoefficientField>,
) -> Integer {
    /// A coordinate of the point, and the carries of a sum over the variables.
    const POINT_BITS: u64 = 64;
    let mut field_degree = 1;
    let mut field_bits = 0;
    if let Some(coefficient_field) = coefficient_field {
        let minpoly = coefficient_field.embedding().field().modulus().primitive();
        field_degree = minpoly.degree() as u64;
        field_bits = minpoly.iter().map(bit_length).sum();
    }
    // A term is the product of d linear forms, a weight and a denominator.
    let factors = u64::from(degree) + 2;
    let of_orbit = |orbit: &Orbit| {
        let factor_bits = Integer::from(orbit.bits() + field_bits + POINT_BITS);
        // In a ring of degree e, an inverse and a trace are each made of determinants of order
        // 2e at most.
        let order = 2 * orbit.minpoly().degree() as u64 * field_degree;
        factor_bits * factors * order * order
    };
    parallel::map(orbits, of_orbit).sum()
}
