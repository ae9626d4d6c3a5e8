//! The space that one vector spans under a matrix, over any finite field.

use waring_arith::{Cancelled, Finite, LongField, Monitor, PrimeField, Ring};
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
        iterates(v, count, monitor, |x| m.apply(self, x))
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

/// A step is one matrix product over F_p, of all the coefficients of M with all those of the vector.
impl Krylov for GaloisField {
    fn sequence(
        &self,
        m: &Matrix<Poly<u64>>,
        v: &[Poly<u64>],
        count: usize,
        monitor: &Monitor,
    ) -> Result<Sequence<Poly<u64>>, Cancelled> {
        let (base, e, n) = (self.base(), self.degree(), v.len());
        let coefficient = |x: &Poly<u64>, k: usize| x.get(k).copied().unwrap_or(0);
        // Row ei + k holds the coefficients of tᵏ in row i.
        let by_power = Matrix::from_fn(e * n, n, |i, j| coefficient(&m[(i / e, j)], i % e));
        let entry = |products: &[u64]| {
            let mut sum = vec![0; 2 * e - 1];
            for (k, row) in products.chunks(e).enumerate() {
                base.add_scaled(&mut sum[k..], &1, row);
            }
            self.reduce(&Poly::new(base, sum))
        };
        iterates(v, count, monitor, |x| {
            let products = by_power.mul(base, &Matrix::from_fn(n, e, |j, k| coefficient(&x[j], k)));
            products.entries().chunks(e * e).map(entry).collect()
        })
    }
}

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

/// The sequence of a linear map, one step at a time.
fn iterates<E: Clone>(
    v: &[E],
    count: usize,
    monitor: &Monitor,
    step: impl Fn(&[E]) -> Vec<E>,
) -> Result<Sequence<E>, Cancelled> {
    let mut rows = vec![v.to_vec()];
    for k in 1..count {
        monitor.report("Krylov sequence", k, Some(count))?;
        rows.push(step(&rows[k - 1]));
    }
    Ok(Matrix::from_rows(v.len(), rows).truncated(count).into())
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
