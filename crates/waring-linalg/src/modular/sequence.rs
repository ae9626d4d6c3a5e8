//! The vectors v, Mv, M²v, …, and what is made of them.

use waring_arith::{Ring, parallel};
use waring_univariate::Poly;

use super::shift::Shift;
use crate::Matrix;

/// The matrix K of those rows. A large one stays a product of coordinates and a basis, which would cost n³ to multiply out.
pub struct Sequence<E = u64> {
    pub(super) shift: Option<Shift<E>>,
    /// Without a shift, K itself.
    pub(super) basis: Matrix<E>,
}

impl<E> From<Matrix<E>> for Sequence<E> {
    fn from(rows: Matrix<E>) -> Self {
        Self { shift: None, basis: rows }
    }
}

impl<E: Clone + Send + Sync> Sequence<E> {
    /// The length of each vector.
    pub fn width(&self) -> usize {
        self.basis.width()
    }

    /// Mᵏv.
    pub fn row<R: Ring<Elem = E>>(&self, ring: &R, k: usize) -> Vec<E> {
        match &self.shift {
            Some(shift) => self.basis.combine_rows(ring, shift.coordinates.row(k)),
            None => self.basis.row(k).to_vec(),
        }
    }

    /// Its first rows.
    pub fn truncated(mut self, count: usize) -> Self {
        match self.shift.take() {
            Some(shift) => Self { shift: Some(shift.truncated(count)), ..self },
            None => self.basis.truncated(count).into(),
        }
    }

    /// K·X.
    pub fn times<R: Ring<Elem = E>>(self, ring: &R, x: &Matrix<E>) -> Self {
        Self { basis: self.basis.mul(ring, x), ..self }
    }

    /// K·x.
    pub fn apply<R: Ring<Elem = E>>(&self, ring: &R, x: &[E]) -> Vec<E> {
        let values = self.basis.apply(ring, x);
        match &self.shift {
            Some(shift) => shift.coordinates.apply(ring, &values),
            None => values,
        }
    }

    /// h(M)·v.
    pub fn image<R: Ring<Elem = E>>(&self, ring: &R, h: &Poly<E>) -> Vec<E> {
        match &self.shift {
            Some(shift) => self.basis.combine_rows(ring, &shift.coordinates.combine_rows(ring, h)),
            None => self.basis.combine_rows(ring, h),
        }
    }

    /// C·K.
    pub fn combine<R: Ring<Elem = E>>(&self, ring: &R, c: &Matrix<E>) -> Matrix<E> {
        match &self.shift {
            Some(shift) => c.mul(ring, &shift.coordinates).mul(ring, &self.basis),
            None => c.mul(ring, &self.basis),
        }
    }

    /// The eigenvector φ(M)/(M − λ)·v for each of some roots λ of the monic φ, in one matrix product. φ(M)·v must be 0, and K
    /// must have as many rows as the degree of φ.
    pub fn eigenvectors<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        annihilator: &Poly<E>,
        roots: &[E],
    ) -> Matrix<E> {
        let quotients = quotients(ring, annihilator, roots);
        match &self.shift {
            Some(shift) => shift.eigenvectors(ring, quotients, roots).mul(ring, &self.basis),
            None => quotients.mul(ring, &self.basis),
        }
    }

    pub(super) fn into_rows<R: Ring<Elem = E>>(self, ring: &R) -> Matrix<E> {
        match self.shift {
            Some(shift) => shift.coordinates.mul(ring, &self.basis),
            None => self.basis,
        }
    }
}

/// The rows φ/(t − λ), by Horner's rule.
fn quotients<R: Ring>(ring: &R, phi: &Poly<R::Elem>, roots: &[R::Elem]) -> Matrix<R::Elem> {
    /// Each step waits for the one before, so this many rows advance together.
    const BAND: usize = 8;
    let r = phi.degree();
    let mut quotients = Matrix::zero(ring, roots.len(), r);
    let bands = quotients.entries_mut().chunks_mut(BAND * r.max(1)).zip(roots.chunks(BAND));
    parallel::for_each(bands, |(rows, roots)| {
        let mut carries = vec![ring.one(); roots.len()];
        for k in (0..r).rev() {
            for (i, (carry, root)) in carries.iter_mut().zip(roots).enumerate() {
                let next = ring.add(&phi[k], &ring.mul(root, carry));
                rows[i * r + k] = std::mem::replace(carry, next);
            }
        }
    });
    quotients
}
