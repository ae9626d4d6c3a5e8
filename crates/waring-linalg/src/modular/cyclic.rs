//! The space that one vector spans under a matrix, over any finite field.

use waring_arith::{Cancelled, Finite, LongField, Monitor, PrimeField};
use waring_univariate::{GaloisField, Poly};

use super::lu::Lu;
use super::sequence::Sequence;
use crate::Matrix;

/// A finite field with its best way to a Krylov sequence.
pub trait Krylov: Finite {
    /// The vectors v, Mv, M²v, …, `count` of them.
    fn sequence(
        &self,
        m: &Matrix<Self::Elem>,
        v: &[Self::Elem],
        count: usize,
        monitor: &Monitor,
    ) -> Result<Sequence<Self::Elem>, Cancelled> {
        let mut rows = vec![v.to_vec()];
        for k in 1..count {
            monitor.report("Krylov sequence", k, Some(count))?;
            rows.push(m.apply(self, &rows[k - 1]));
        }
        Ok(Matrix::from_rows(v.len(), rows).truncated(count).into())
    }

    /// The same as rows.
    fn krylov(
        &self,
        m: &Matrix<Self::Elem>,
        v: &[Self::Elem],
        count: usize,
        monitor: &Monitor,
    ) -> Result<Matrix<Self::Elem>, Cancelled> {
        Ok(self.sequence(m, v, count, monitor)?.into_rows(self))
    }
}

impl Krylov for LongField {}

impl Krylov for GaloisField {}

impl Krylov for PrimeField {
    fn sequence(
        &self,
        m: &Matrix<u64>,
        v: &[u64],
        count: usize,
        monitor: &Monitor,
    ) -> Result<Sequence, Cancelled> {
        Sequence::new(self, m, v, count, monitor)
    }
}

/// The least invariant space that holds a vector v.
pub struct Cyclic<E> {
    /// The monic φ of least degree with φ(M)·v = 0.
    pub annihilator: Poly<E>,
    /// The basis v, Mv, M²v, ….
    pub rows: Matrix<E>,
}

/// It takes O(en²) operations for a space of dimension e, or for the `expected` one if that is larger.
pub fn cyclic<F: Krylov>(
    field: &F,
    m: &Matrix<F::Elem>,
    v: &[F::Elem],
    expected: usize,
    monitor: &Monitor,
) -> Result<Cyclic<F::Elem>, Cancelled> {
    let mut count = expected + 1;
    loop {
        let rows = field.krylov(m, v, count.min(v.len() + 1), monitor)?;
        if let Some(space) = spanned(field, rows) {
            return Ok(space);
        }
        count *= 2;
    }
}

/// The space of v from the vectors v, Mv, …, unless they are still independent.
pub(super) fn spanned<F: Finite>(field: &F, rows: Matrix<F::Elem>) -> Option<Cyclic<F::Elem>> {
    let lu = Lu::over(field, rows.transpose());
    if lu.rank() == rows.height() {
        return None;
    }
    let annihilator = Poly::new(field, lu.kernel().row(0).to_vec());
    Some(Cyclic { annihilator, rows: rows.truncated(lu.rank()) })
}
