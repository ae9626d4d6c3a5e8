//! A cyclic space of M = B·A⁻¹ and its complement, with no elimination.
//!
//! For symmetric A and B, M is self-adjoint for ⟨x, y⟩ = x·A⁻¹y. So n + 1 vectors Mᵏv give 2n moments ⟨Mᵏv, v⟩. If their
//! recurrence φ annihilates v, the form is regular on the space of v, and what is orthogonal to that is an invariant complement.

use waring_arith::{Cancelled, Monitor, Ring};
use waring_univariate::{Poly, Polynomials, Quotient};

use super::cyclic::{Cyclic, Krylov, spanned};
use super::lu::Lu;
use super::sequence::Sequence;
use crate::Matrix;

/// The projection along the space of v.
pub(super) struct Complement<'a, F: Krylov> {
    a: &'a Lu<F>,
    /// The polynomials modulo φ, and the inverse there of the numerator of the moments.
    ring: Quotient<F>,
    inverse: Poly<F::Elem>,
}

/// A [`Cyclic`] space whose basis need not be multiplied out.
pub(super) struct Space<E> {
    pub(super) annihilator: Poly<E>,
    pub(super) vectors: Sequence<E>,
}

impl<E> From<Cyclic<E>> for Space<E> {
    fn from(space: Cyclic<E>) -> Self {
        Self { annihilator: space.annihilator, vectors: space.rows.into() }
    }
}

/// The space of v, with its complement if there is room for one and the form is regular on it.
pub(super) struct Parted<'a, F: Krylov> {
    pub(super) space: Space<F::Elem>,
    pub(super) complement: Option<Complement<'a, F>>,
}

pub(super) fn part<'a, F: Krylov>(
    field: &F,
    m: &Matrix<F::Elem>,
    a: &'a Lu<F>,
    v: &[F::Elem],
    monitor: &Monitor,
) -> Result<Parted<'a, F>, Cancelled> {
    let px = Polynomials(field);
    let n = v.len();
    let vectors = field.sequence(m, v, n + 1, monitor)?;
    let [early, late] =
        [0, n].map(|k| vectors.apply(field, &a.solve_vector(&vectors.row(field, k))));
    let moments = [&early[..n], &late[..n]].concat();
    let annihilator = px.minimal_recurrence(&moments);
    if vectors.image(field, &annihilator).iter().any(|x| !field.is_zero(x)) {
        let space = spanned(field, vectors.into_rows(field)).expect("n + 1 vectors are dependent");
        return Ok(Parted { space: space.into(), complement: None });
    }
    let ring = Quotient::new(field, &annihilator).filter(|ring| ring.degree() < n);
    let complement = ring.and_then(|ring| {
        let inverse = ring.inv(&px.numerator(&annihilator, &moments))?;
        Some(Complement { a, ring, inverse })
    });
    let space = Space { vectors: vectors.truncated(annihilator.degree()), annihilator };
    Ok(Parted { space, complement })
}

impl<F: Krylov> Complement<'_, F> {
    /// w − h(M)·v, where h(M)·v has the same moments ⟨Mᵏv, ·⟩ as w. Their numerator is h times that of v.
    pub(super) fn project(&self, space: &Space<F::Elem>, mut w: Vec<F::Elem>) -> Vec<F::Elem> {
        let field = self.ring.base();
        let moments = space.vectors.apply(field, &self.a.solve_vector(&w));
        let numerator = Polynomials(field).numerator(&space.annihilator, &moments);
        let h = self.ring.mul(&numerator, &self.inverse);
        field.add_scaled(&mut w, &field.int(-1), &space.vectors.image(field, &h));
        w
    }
}
