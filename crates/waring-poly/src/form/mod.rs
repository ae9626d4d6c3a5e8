//! An explicit polynomial as a rational form: homogenised, and traced down from its field.
//!
//! If f has irrational coefficients, in K = Q(θ) of degree m, the black box is Tr f(Σ θʲyⱼ). That
//! is a rational form in mn variables, and the direct sum of the conjugates of f.

mod analysis;
mod expand;
mod graded;
mod part;

use part::Part;
use waring_arith::{
    ErrorBound, Integer, Monitor, PrimeField, Rational, Rationals, Ring, Sampler, parallel,
};
use waring_linalg::Matrix;
use waring_univariate::{Poly, Polynomials};

use crate::circuit::Jet;
use crate::interpolation::{interpolated_hessians, taylor_weights};
use crate::{BlackBox, CoefficientField, Error, Polynomial, ScaledMatrix, limits};

/// Rows that one thread rescales at a time.
const BAND: usize = 64;

/// A [`Polynomial`] with its true degree and coefficient field, as a [`BlackBox`].
///
/// The homogenising variable comes last. Over K, variable a has the indices am, …, am + m − 1.
#[derive(Clone, Debug)]
pub struct Form {
    polynomial: Polynomial,
    /// Rational summands, or the whole polynomial if its coefficients are irrational.
    parts: Vec<Part>,
    field: Option<CoefficientField>,
    degree: u32,
    homogenised: bool,
    error: ErrorBound,
}

impl Form {
    /// The polynomial itself.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// K, unless every coefficient is rational.
    pub fn coefficient_field(&self) -> Option<&CoefficientField> {
        self.field.as_ref()
    }

    /// The earlier name of [`coefficient_field`](Self::coefficient_field).
    #[doc(hidden)]
    pub fn field(&self) -> Option<&CoefficientField> {
        self.coefficient_field()
    }

    /// Whether the polynomial has terms of different degrees.
    pub fn is_homogenised(&self) -> bool {
        self.homogenised
    }

    /// The chance that the degree, the homogeneity or the field was misread.
    pub fn error(&self) -> &ErrorBound {
        &self.error
    }

    /// The value of the polynomial itself at n coordinates, as a polynomial in θ. `None` if there
    /// are not n, or on a division by zero.
    pub fn affine_value(&self, x: &[Rational]) -> Option<Poly<Rational>> {
        (x.len() == self.polynomial.variables()).then(|| self.affine_value_in(&Rationals, x))?
    }

    fn affine_value_in<R: Ring>(&self, ring: &R, x: &[R::Elem]) -> Option<Poly<R::Elem>> {
        if self.field.is_some() {
            return self.parts[0].algebraic_value(ring, &self.polynomial, x);
        }
        Some(Polynomials(ring).constant(self.rational_value(ring, x)?))
    }

    fn field_degree(&self) -> usize {
        self.field.as_ref().map_or(1, CoefficientField::degree)
    }

    fn rational_value<R: Ring>(&self, ring: &R, x: &[R::Elem]) -> Option<R::Elem> {
        let mut sum = ring.zero();
        for part in &self.parts {
            ring.add_to(&mut sum, &part.rational_value(ring, &self.polynomial, x)?);
        }
        Some(sum)
    }

    fn value_in<R: Ring>(&self, ring: &R, y: &[R::Elem]) -> Option<R::Elem> {
        let Some(field) = &self.field else {
            return self.homogeneous_value(ring, y, |x| self.rational_value(ring, x));
        };
        let k = &field.over(ring)?;
        let x: Vec<_> = y.chunks(k.degree()).map(|y| Poly::new(ring, y.to_vec())).collect();
        let f = |x: &[_]| self.parts[0].value_over(k, &self.polynomial, x);
        Some(k.trace(&self.homogeneous_value(k, &x, f)?))
    }

    /// zᵈ·f(x/z). At z = 0 that is extrapolated from z = 1, …, d + 1.
    fn homogeneous_value<R: Ring>(
        &self,
        ring: &R,
        point: &[R::Elem],
        f: impl Fn(&[R::Elem]) -> Option<R::Elem>,
    ) -> Option<R::Elem> {
        let Some((z, x)) = point.split_last().filter(|_| self.homogenised) else { return f(point) };
        let at = |z: &R::Elem| {
            let mut x = x.to_vec();
            ring.scale(&mut x, &ring.inv(z)?);
            Some(ring.mul(&f(&x)?, &ring.pow(z, self.degree.into())))
        };
        if !ring.is_zero(z) {
            return at(z);
        }
        let [weights, _] = taylor_weights(self.degree + 1).ok()?;
        let term = |(w, z)| Some(ring.mul(&ring.rational(w)?, &at(&ring.int(z))?));
        weights.iter().zip(1..).try_fold(ring.zero(), |sum, w| Some(ring.add(&sum, &term(w)?)))
    }

    /// `None` if a divisor or a coordinate is not a unit.
    fn hessian_in<R: Ring>(&self, ring: &R, y: &[R::Elem]) -> Option<Matrix<R::Elem>> {
        let Some(field) = &self.field else {
            return self.homogeneous_hessian(ring, y, |jet, x| {
                self.parts.iter().try_for_each(|part| part.add_rational(jet, &self.polynomial, x))
            });
        };
        let (k, m) = (&field.over(ring)?, field.degree());
        let x: Vec<_> = y.chunks(m).map(|y| Poly::new(ring, y.to_vec())).collect();
        let h = self.homogeneous_hessian(k, &x, |jet, x| {
            self.parts[0].add_over(jet, &self.polynomial, x)
        })?;
        // The entry in row (a, i) and column (b, j) is Tr(θⁱ⁺ʲ·Hₐᵦ).
        let sums = Polynomials(ring).power_sums(k.modulus(), 3 * m);
        let entry = |i: usize, j: usize| ring.dot(&h[(i / m, j / m)], &sums[i % m + j % m..]);
        Some(Matrix::from_fn(y.len(), y.len(), entry))
    }

    /// The Hessian of zᵈ·f(x/z), from the jet of f at x/z.
    fn homogeneous_hessian<R: Ring>(
        &self,
        ring: &R,
        point: &[R::Elem],
        f: impl Fn(&mut Jet<R>, &[R::Elem]) -> Option<()>,
    ) -> Option<Matrix<R::Elem>> {
        let n = self.polynomial.variables();
        let inverses: Vec<_> = point.iter().map(|x| ring.inv(x)).collect::<Option<_>>()?;
        let mut x = point[..n].to_vec();
        inverses.get(n).into_iter().for_each(|inverse| ring.scale(&mut x, inverse));
        let mut jet = Jet::new(ring, n, self.homogenised);
        f(&mut jet, &x)?;
        let mut h = jet.take_hessian();
        if self.homogenised {
            // By Euler's identity, a row of xᵢxⱼ∂ᵢ∂ⱼf sums to (d − 1)·xᵢ∂ᵢf, and those to d·f.
            let (d, ones) = (i64::from(self.degree), vec![ring.one(); n]);
            let rest = |whole: &R::Elem, times: i64, row: &[R::Elem]| {
                ring.sub(&ring.mul(whole, &ring.int(times)), &ring.dot(row, &ones))
            };
            let mut last: Vec<_> =
                h.rows().zip(&jet.gradient).map(|(h, g)| rest(g, d - 1, h)).collect();
            last.push(rest(&rest(&jet.value, d, &jet.gradient), d - 1, &last));
            let rows = h.rows().zip(&last).map(|(row, z)| [row, std::slice::from_ref(z)].concat());
            h = Matrix::from_rows(n + 1, rows.chain([last.clone()]));
            ring.scale(h.entries_mut(), &ring.pow(&point[n], self.degree.into()));
        }
        let n = point.len().max(1);
        parallel::for_each(
            h.entries_mut().chunks_mut(BAND * n).zip(inverses.chunks(BAND)),
            |(rows, scales)| {
                for (row, a) in rows.chunks_mut(n).zip(scales) {
                    row.iter_mut().zip(&inverses).for_each(|(x, b)| *x = ring.mul(x, b));
                    ring.scale(row, a);
                }
            },
        );
        Some(h)
    }

    fn homogeneous_terms(&self) -> Option<&crate::SparsePolynomial> {
        self.polynomial.as_sparse().filter(|_| !self.homogenised)
    }
}

impl BlackBox for Form {
    fn variables(&self) -> usize {
        (self.polynomial.variables() + usize::from(self.homogenised)) * self.field_degree()
    }

    fn degree(&self) -> u32 {
        self.degree
    }

    fn evaluate(&self, points: &[Vec<Integer>]) -> Result<Vec<Rational>, Error> {
        let value = |point: &Vec<Integer>| {
            if point.len() != self.variables() {
                return Err(Error::Malformed("the point has the wrong number of coordinates"));
            }
            if let Some(terms) = self.homogeneous_terms() {
                return Ok(terms.exact_value(point));
            }
            if self.homogenised
                && point.iter().rev().take(self.field_degree()).all(Integer::is_zero)
            {
                limits::INTERPOLATION_DEGREE.check(self.degree + 1)?;
            }
            let point: Vec<_> = point.iter().map(Rational::from).collect();
            self.value_in(&Rationals, &point).ok_or(Error::DivisionByZero)
        };
        parallel::map(points, value).collect()
    }

    fn hessians(&self, points: &[&[u64]], monitor: &Monitor) -> Result<Vec<ScaledMatrix>, Error> {
        if points.iter().any(|point| point.contains(&0)) {
            return interpolated_hessians(self, points, monitor);
        }
        monitor.count_calls(points.len());
        let hessian = |point: &&[u64]| {
            if let Some(terms) = self.homogeneous_terms() {
                return Ok(
                    terms.exact_hessian(&point.iter().map(|&x| x.into()).collect::<Vec<_>>())
                );
            }
            let point: Vec<_> = point.iter().map(|&x| x.into()).collect();
            Ok(ScaledMatrix::from(
                &self.hessian_in(&Rationals, &point).ok_or(Error::DivisionByZero)?,
            ))
        };
        parallel::map(points, hessian).collect()
    }

    fn height(&self) -> Option<u64> {
        let (d, m) = (self.polynomial.size.degree, self.field_degree() as u64);
        let theta = self.field.as_ref().map_or(0, |field| 4 * m * (field.height() + 2));
        let coordinate = u64::from(Sampler::POINT_BITS) + 1 + theta;
        Some(self.polynomial.size.height().saturating_add((d + 2) * coordinate))
    }

    fn value_mod(&self, field: &PrimeField, point: &[u64]) -> Result<Option<u64>, Error> {
        Ok(self.value_in(field, &point.iter().map(|&x| field.word(x)).collect::<Vec<_>>()))
    }

    fn hessian_mod(&self, field: &PrimeField, point: &[u64]) -> Result<Option<Matrix<u64>>, Error> {
        Ok(self.hessian_in(field, &point.iter().map(|&x| field.word(x)).collect::<Vec<_>>()))
    }

    fn form(&self) -> Option<&Form> {
        Some(self)
    }
}
