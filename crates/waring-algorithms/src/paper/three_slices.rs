//! The test that Algorithms 1, 2 and 4 share.

use waring_arith::{Field, SampleSet, Sampler};
use waring_linalg::Matrix;
use waring_univariate::Poly;

use super::algebra::{Algebra, Elem};
use super::target::Target;
use crate::error::Error;
use crate::question::Reason;

/// A random change of variables R, and the first three slices of h(x) = f(Rx).
pub(super) struct Slices<E> {
    pub(super) r: Matrix<E>,
    pub(super) t: [Matrix<E>; 3],
}

/// How the test ended.
pub(super) enum Test<A: Algebra> {
    /// M is T₁′T₂, and P_M the square-free part of its characteristic polynomial.
    Accept {
        m: A::Quotient,
        p_m: Poly<Elem<A>>,
    },
    Reject(Reason),
}

impl<A: Algebra> Test<A> {
    pub(super) fn reason(&self) -> Option<Reason> {
        match self {
            Self::Accept { .. } => None,
            Self::Reject(reason) => Some(*reason),
        }
    }
}

impl<E: Clone + Send + Sync> Slices<E> {
    /// `slice(R, c)` is the slice that belongs to a column c of R. With fewer than three
    /// variables, further random points stand in for the missing columns.
    pub(super) fn draw<F: Field<Elem = E>>(
        field: &F,
        n: usize,
        set: &SampleSet,
        sampler: &mut Sampler,
        slice: impl Fn(&Matrix<E>, &[E]) -> Result<Matrix<E>, Error>,
    ) -> Result<Self, Error> {
        sampler.monitor().enter("slices")?;
        let r = Matrix::new(n, n, set.draw(field, n * n, sampler));
        let mut column = |k| if k < n { r.column(k) } else { set.draw(field, n, sampler) };
        let t1 = slice(&r, &column(0))?;
        let t2 = slice(&r, &column(1))?;
        let t3 = slice(&r, &column(2))?;
        Ok(Self { r, t: [t1, t2, t3] })
    }

    /// Accepts if T₁ is invertible, T₁′T₂ commutes with T₁′T₃, and T₁′T₂ is diagonalisable over 𝕂.
    pub(super) fn test<A: Algebra<Field: Field<Elem = E>>>(
        &self,
        algebra: &A,
        target: &dyn Target<A::Field>,
        sampler: &mut Sampler,
    ) -> Result<Test<A>, Error> {
        let monitor = sampler.monitor();
        monitor.enter("inversion")?;
        let Some(quotients) = algebra.quotients(&self.t)? else {
            return Ok(Test::Reject(Reason::SingularHessian));
        };
        monitor.enter("commutativity")?;
        if !algebra.commute(&quotients)? {
            return Ok(Test::Reject(Reason::NotCommuting));
        }
        monitor.enter("diagonalisability")?;
        let [m, _] = quotients;
        let Some(p_m) = algebra.diagonalising_polynomial(&m)? else {
            return Ok(Test::Reject(Reason::NotDiagonalisable));
        };
        Ok(match target.obstacle(algebra.field(), &p_m, sampler)? {
            Some(reason) => Test::Reject(reason),
            None => Test::Accept { m, p_m },
        })
    }
}
