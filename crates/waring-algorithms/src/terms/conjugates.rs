//! Conjugate terms over any field, in whatever spelling they were found.

use waring_arith::Ring;
use waring_linalg::Matrix;
use waring_univariate::{Poly, Polynomials};

/// The sum, over the roots t of `minpoly`, of coefficient/denominator · (form·x/denominator)ᵈ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conjugates<E> {
    /// Monic, and irreducible over the field in use.
    pub minpoly: Poly<E>,
    /// A polynomial in t.
    pub coefficient: Poly<E>,
    /// One polynomial in t for each variable.
    pub form: Vec<Poly<E>>,
    /// A polynomial in t, which is 1 if `minpoly` is linear.
    pub denominator: Poly<E>,
}

impl<E: Clone + Send + Sync> Conjugates<E> {
    /// The single term α·lᵈ.
    pub(crate) fn single<R: Ring<Elem = E>>(ring: &R, alpha: E, l: Vec<E>) -> Self {
        let px = Polynomials(ring);
        let form = l.into_iter().map(|c| px.constant(c)).collect();
        Self {
            minpoly: px.linear(&ring.zero()),
            coefficient: px.constant(alpha),
            form,
            denominator: px.one(),
        }
    }

    /// The same terms in x, given their variables as the rows of E·x.
    pub(crate) fn composed<R: Ring<Elem = E>>(self, ring: &R, e: &Matrix<E>) -> Self {
        let px = Polynomials(ring);
        Self { form: e.map(|c| px.constant(c.clone())).combine_rows(&px, &self.form), ..self }
    }
}
