//! Values of a form. Throughout, `None` means that the ring is unsuitable: a divisor is not a unit
//! in it, or a part that seemed rational shows that it is not.

use waring_arith::{Integer, Rational, Rationals, Ring};
use waring_univariate::{Poly, Polynomials};

use super::definition::{Form, point_over};
use crate::error::Error;
use crate::limits;
use crate::taylor::TaylorWeights;

/// The polynomial itself, before it is homogenised.
type Affine<'a, E> = &'a dyn Fn(&[E]) -> Option<E>;

impl Form {
    /// The value of the polynomial itself at n coordinates, as a polynomial in θ. `None` if there
    /// are not n, or on a division by zero.
    pub fn affine_value(&self, x: &[Rational]) -> Option<Poly<Rational>> {
        if x.len() != self.polynomial.variables() {
            return None;
        }
        if self.coefficient_field.is_some() {
            return self.parts[0].algebraic_value(&Rationals, &self.polynomial, x);
        }
        Some(Polynomials(&Rationals).constant(self.rational_value(&Rationals, x)?))
    }

    /// The value of the black box at an integer point.
    pub(crate) fn exact_value(&self, point: &[Integer]) -> Result<Rational, Error> {
        if point.len() != self.coordinates() {
            return Err(Error::Malformed("the point has the wrong number of coordinates"));
        }
        if let Some(terms) = self.homogeneous_terms() {
            return Ok(terms.exact_value(point));
        }
        let mut last_variable = point.iter().rev().take(self.field_degree());
        if self.homogenised && last_variable.all(Integer::is_zero) {
            limits::INTERPOLATION_DEGREE.check(self.degree + 1)?;
        }
        let point: Vec<_> = point.iter().map(Rational::from).collect();
        self.value_in(&Rationals, &point).ok_or(Error::DivisionByZero)
    }

    /// The value of the black box in any ring.
    pub(crate) fn value_in<R: Ring>(&self, ring: &R, y: &[R::Elem]) -> Option<R::Elem> {
        let Some(coefficient_field) = &self.coefficient_field else {
            return self.homogeneous_value(ring, y, &|x| self.rational_value(ring, x));
        };
        let k = &coefficient_field.over(ring)?;
        let f = |x: &[_]| self.parts[0].value_over(k, &self.polynomial, x);
        Some(k.trace(&self.homogeneous_value(k, &point_over(k, y), &f)?))
    }

    fn rational_value<R: Ring>(&self, ring: &R, x: &[R::Elem]) -> Option<R::Elem> {
        let mut sum = ring.zero();
        for part in &self.parts {
            ring.add_to(&mut sum, &part.rational_value(ring, &self.polynomial, x)?);
        }
        Some(sum)
    }

    /// The value of f, homogenised if it has to be. At z = 0 that is extrapolated from
    /// z = 1, …, d + 1.
    pub(super) fn homogeneous_value<R: Ring>(
        &self,
        ring: &R,
        point: &[R::Elem],
        f: Affine<R::Elem>,
    ) -> Option<R::Elem> {
        if !self.homogenised {
            return f(point);
        }
        let (z, x) = point.split_last()?;
        if !ring.is_zero(z) {
            return self.scaled_value(ring, x, z, f);
        }
        let weights = TaylorWeights::new(self.degree + 1).ok()?.value;
        let mut sum = ring.zero();
        for (weight, z) in weights.iter().zip(1..) {
            let value = self.scaled_value(ring, x, &ring.int(z), f)?;
            ring.add_to(&mut sum, &ring.mul(&ring.rational(weight)?, &value));
        }
        Some(sum)
    }

    /// zᵈ·f(x/z), for a unit z.
    fn scaled_value<R: Ring>(
        &self,
        ring: &R,
        x: &[R::Elem],
        z: &R::Elem,
        f: Affine<R::Elem>,
    ) -> Option<R::Elem> {
        let mut x = x.to_vec();
        ring.scale(&mut x, &ring.inv(z)?);
        Some(ring.mul(&f(&x)?, &ring.pow(z, self.degree.into())))
    }
}
