//! Hessians of a form. Throughout, `None` means that a divisor or a coordinate is not a unit.

use waring_arith::{Integer, Rational, Rationals, Ring, parallel};
use waring_linalg::{Matrix, ScaledMatrix};
use waring_univariate::{Poly, Polynomials, Quotient};

use super::definition::{Form, point_over};
use crate::circuit::{Jet, Wanted};
use crate::error::Error;
use crate::taylor::TaylorWeights;

/// Rows that one thread rescales at a time.
const BAND: usize = 64;

impl Form {
    /// The Hessian of the black box, at an integer point with no zero coordinate.
    pub(crate) fn exact_hessian(&self, point: &[u64]) -> Result<ScaledMatrix, Error> {
        if let Some(terms) = self.homogeneous_terms() {
            let point: Vec<Integer> = point.iter().map(|&x| x.into()).collect();
            return Ok(terms.exact_hessian(&point));
        }
        let point: Vec<Rational> = point.iter().map(|&x| x.into()).collect();
        let hessian = self.hessian_in(&Rationals, &point).ok_or(Error::DivisionByZero)?;
        Ok(ScaledMatrix::from(&hessian))
    }

    /// The same at any rational point, for d ≥ 2.
    ///
    /// Differentiation divides by the coordinates. So s is put for those that are 0, and the
    /// Hessian, which has degree d − 2 in s, is extrapolated from s = 1, …, d − 1.
    pub(crate) fn hessian_at_fractions(
        &self,
        point: &[Rational],
    ) -> Result<Matrix<Rational>, Error> {
        if point.iter().any(Rational::is_zero) {
            let mut sum = Matrix::zero(&Rationals, point.len(), point.len());
            for (weight, s) in TaylorWeights::new(self.degree - 1)?.value.iter().zip(1..) {
                let moved = |x: &Rational| if x.is_zero() { Rationals.int(s) } else { x.clone() };
                let hessian =
                    self.hessian_at_fractions(&point.iter().map(moved).collect::<Vec<_>>())?;
                Rationals.add_scaled(sum.entries_mut(), weight, hessian.entries());
            }
            return Ok(sum);
        }
        match self.homogeneous_terms() {
            Some(terms) if point.iter().all(Rational::is_integer) => {
                let point: Vec<Integer> = point.iter().map(|x| x.numer().clone()).collect();
                Ok(terms.exact_hessian(&point).to_rationals())
            }
            _ => self.hessian_in(&Rationals, point).ok_or(Error::DivisionByZero),
        }
    }

    /// The Hessian of the black box in any ring.
    pub(crate) fn hessian_in<R: Ring>(&self, ring: &R, y: &[R::Elem]) -> Option<Matrix<R::Elem>> {
        let Some(coefficient_field) = &self.coefficient_field else {
            return self.homogeneous_hessian(ring, y, |jet, x| self.add_rational_parts(jet, x));
        };
        let k = &coefficient_field.over(ring)?;
        let add_whole = |jet: &mut _, x: &[_]| self.parts[0].add_over(jet, &self.polynomial, x);
        Some(traced(k, &self.homogeneous_hessian(k, &point_over(k, y), add_whole)?))
    }

    fn add_rational_parts<R: Ring>(&self, jet: &mut Jet<R>, x: &[R::Elem]) -> Option<()> {
        for part in &self.parts {
            part.add_rational(jet, &self.polynomial, x)?;
        }
        Some(())
    }

    /// The Hessian of f, or of zᵈ·f(x/z) if f is homogenised. `add_f` adds the jet of f at a point.
    pub(super) fn homogeneous_hessian<R: Ring>(
        &self,
        ring: &R,
        point: &[R::Elem],
        add_f: impl Fn(&mut Jet<R>, &[R::Elem]) -> Option<()>,
    ) -> Option<Matrix<R::Elem>> {
        let n = self.polynomial.variables();
        let inverses: Vec<_> = point.iter().map(|x| ring.inv(x)).collect::<Option<_>>()?;
        let mut x = point[..n].to_vec();
        let mut h;
        if self.homogenised {
            ring.scale(&mut x, &inverses[n]);
            let mut jet = Jet::new(ring, n, Wanted::Everything);
            add_f(&mut jet, &x)?;
            h = bordered(jet, self.degree);
            ring.scale(h.entries_mut(), &ring.pow(&point[n], self.degree.into()));
        } else {
            let mut jet = Jet::new(ring, n, Wanted::Hessian);
            add_f(&mut jet, &x)?;
            h = jet.take_hessian();
        }
        // The jet holds xᵢxⱼ∂ᵢ∂ⱼf.
        scale_rows_and_columns(ring, &mut h, &inverses);
        Some(h)
    }
}

/// The matrix of the xᵢxⱼ∂ᵢ∂ⱼ of the homogenisation at z = 1, with its row and column for z.
///
/// By Euler's identity, a row of that matrix adds up to (d − 1)·xᵢ∂ᵢf, and the xᵢ∂ᵢf to d·f. In
/// each sum only the entry for z is unknown.
fn bordered<R: Ring>(mut jet: Jet<R>, degree: u32) -> Matrix<R::Elem> {
    let h = jet.take_hessian();
    let ring = jet.ring();
    let n = h.height();
    let d = i64::from(degree);
    let ones = vec![ring.one(); n];
    let entry_for_z = |multiple: i64, whole: &R::Elem, others: &[R::Elem]| {
        ring.sub(&ring.mul(whole, &ring.int(multiple)), &ring.dot(others, &ones))
    };
    let mut rows = Vec::new();
    let mut last_row = Vec::new();
    for (row, slope) in h.rows().zip(&jet.gradient) {
        let entry = entry_for_z(d - 1, slope, row);
        rows.push([row, std::slice::from_ref(&entry)].concat());
        last_row.push(entry);
    }
    let slope_in_z = entry_for_z(d, &jet.value, &jet.gradient);
    last_row.push(entry_for_z(d - 1, &slope_in_z, &last_row));
    rows.push(last_row);
    Matrix::from_rows(n + 1, rows)
}

/// Multiplies the entry in row i and column j by the factors i and j.
fn scale_rows_and_columns<R: Ring>(ring: &R, h: &mut Matrix<R::Elem>, factors: &[R::Elem]) {
    let n = factors.len();
    if n == 0 {
        return;
    }
    let bands = h.entries_mut().chunks_mut(BAND * n).zip(factors.chunks(BAND));
    parallel::for_each(bands, |(rows, row_factors)| {
        for (row, row_factor) in rows.chunks_mut(n).zip(row_factors) {
            ring.scale_each(row, factors);
            ring.scale(row, row_factor);
        }
    });
}

/// The Hessian of Tr f(Σ θʲyⱼ), from the Hessian H of f over K. The entry in row (a, i) and column
/// (b, j) is Tr(θⁱ⁺ʲ·Hₐᵦ).
fn traced<R: Ring>(k: &Quotient<R>, h: &Matrix<Poly<R::Elem>>) -> Matrix<R::Elem> {
    let ring = k.base();
    let m = k.degree();
    // Each of θⁱ, θʲ and Hₐᵦ has a degree below m.
    let traces = Polynomials(ring).power_sums(k.modulus(), 3 * m);
    let entry = |i: usize, j: usize| ring.dot(&h[(i / m, j / m)], &traces[i % m + j % m..]);
    Matrix::from_fn(h.height() * m, h.width() * m, entry)
}
