//! The way from Tr(x), Tr(θx), Tr(θ²x), … back to an element x of K = Q(θ).

use waring_arith::{Rational, Rationals};
use waring_linalg::{Matrix, inverse};
use waring_poly::CoefficientField;
use waring_univariate::{NumberField, Poly, Polynomials};

pub(crate) struct DualBasis<'a> {
    pub(crate) k: &'a NumberField,
    /// The inverse of the matrix of the Tr(θⁱ⁺ʲ).
    inverse: Matrix<Rational>,
}

impl<'a> DualBasis<'a> {
    pub(crate) fn new(coefficient_field: &'a CoefficientField) -> Self {
        let k = coefficient_field.embedding().field();
        let m = k.degree();
        let sums = Polynomials(&Rationals).power_sums(k.modulus(), 2 * m);
        let traces = Matrix::from_fn(m, m, |i, j| sums[i + j].clone());
        let inverse = inverse(&Rationals, &traces).expect("the trace form is non-degenerate");
        Self { k, inverse }
    }

    pub(crate) fn element(&self, traces: &[Rational]) -> Poly<Rational> {
        Poly::new(&Rationals, self.inverse.apply(&Rationals, traces))
    }
}
