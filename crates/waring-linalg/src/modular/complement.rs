//! A cyclic space of M = B·A⁻¹ and its complement, with no elimination.
//!
//! For symmetric A and B, M is self-adjoint for ⟨x, y⟩ = x·A⁻¹y. So n + 1 vectors Mᵏv give 2n moments ⟨Mᵏv, v⟩. If their
//! recurrence φ annihilates v, the form is regular on the space of v, and what is orthogonal to that is an invariant complement.

use waring_arith::{Cancelled, Monitor, Ring};
use waring_univariate::{Poly, Polynomials, Quotient};

use super::cyclic::{Cyclic, Krylov, spanned};
use super::lu::Lu;
use crate::Matrix;

/// The projection along the space of v.
pub(super) struct Complement<'a, F: Krylov> {
    a: &'a Lu<F>,
    /// The polynomials modulo φ, and the inverse there of the numerator of the moments.
    ring: Quotient<F>,
    inverse: Poly<F::Elem>,
}

/// The space of v, with its complement if the form is regular on it.
pub(super) struct Parted<'a, F: Krylov> {
    pub(super) space: Cyclic<F::Elem>,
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
    let rows = field.krylov(m, v, n + 1, monitor)?;
    let [early, late] = [0, n].map(|k| rows.apply(field, &a.solve_vector(rows.row(k))));
    let moments = [&early[..n], &late[..n]].concat();
    let annihilator = px.minimal_recurrence(&moments);
    let image = rows.combine_rows(field, &annihilator.clone().padded(field, n + 1));
    if image.iter().any(|x| !field.is_zero(x)) {
        let space = spanned(field, rows).expect("n + 1 vectors are dependent");
        return Ok(Parted { space, complement: None });
    }
    let complement = Quotient::new(field, &annihilator).and_then(|ring| {
        let inverse = ring.inv(&px.numerator(&annihilator, &moments))?;
        Some(Complement { a, ring, inverse })
    });
    let space = Cyclic { rows: rows.truncated(annihilator.degree()), annihilator };
    Ok(Parted { space, complement })
}

impl<F: Krylov> Complement<'_, F> {
    /// w − h(M)·v, where h(M)·v has the same moments ⟨Mᵏv, ·⟩ as w. Their numerator is h times that of v.
    pub(super) fn project(&self, space: &Cyclic<F::Elem>, mut w: Vec<F::Elem>) -> Vec<F::Elem> {
        let field = self.ring.base();
        let moments = space.rows.apply(field, &self.a.solve_vector(&w));
        let numerator = Polynomials(field).numerator(&space.annihilator, &moments);
        let h = self.ring.mul(&numerator, &self.inverse);
        let inside = space.rows.combine_rows(field, &h.padded(field, space.rows.height()));
        field.add_scaled(&mut w, &field.int(-1), &inside);
        w
    }
}
