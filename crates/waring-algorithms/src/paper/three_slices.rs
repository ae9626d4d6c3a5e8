//! The test that Algorithms 1, 2 and 4 share.

use waring_arith::{Field, SampleSet, Sampler};
use waring_linalg::{Matrix, commute, diagonalising_polynomial, inverse};
use waring_univariate::Poly;

use super::target::Target;
use crate::error::Error;
use crate::outcome::Reason;

/// A random change of variables R, and the first three slices of h(x) = f(Rx).
pub(super) struct Slices<E> {
    pub(super) r: Matrix<E>,
    pub(super) t: [Matrix<E>; 3],
}

/// How the test ended.
pub(super) enum Test<E> {
    /// M is T₁′T₂, and P_M the square-free part of its characteristic polynomial.
    Accept {
        m: Matrix<E>,
        p_m: Poly<E>,
    },
    Reject(Reason),
}

impl<E> Test<E> {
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
    pub(super) fn test<F: Field<Elem = E>>(
        &self,
        field: &F,
        target: &dyn Target<F>,
        sampler: &mut Sampler,
    ) -> Result<Test<E>, Error> {
        let [t1, t2, t3] = &self.t;
        let monitor = sampler.monitor();
        monitor.enter("inversion")?;
        let Some(Ok([m2, m3])) = quotients(field, t1, [t2, t3]).map(<[_; 2]>::try_from) else {
            return Ok(Test::Reject(Reason::SingularHessian));
        };
        monitor.enter("commutativity")?;
        if !commute(field, &m2, &m3) {
            return Ok(Test::Reject(Reason::NotCommuting));
        }
        monitor.enter("diagonalisability")?;
        let Some(p_m) = diagonalising_polynomial(field, &m2) else {
            return Ok(Test::Reject(Reason::NotDiagonalisable));
        };
        Ok(match target.obstacle(field, &p_m, sampler)? {
            Some(reason) => Test::Reject(reason),
            None => Test::Accept { m: m2, p_m },
        })
    }
}

/// T₁′T for each slice T, unless T₁ is singular. The denominator of T₁′ is divided out last.
pub(super) fn quotients<'a, F: Field<Elem: 'a>>(
    field: &F,
    t1: &Matrix<F::Elem>,
    slices: impl IntoIterator<Item = &'a Matrix<F::Elem>>,
) -> Option<Vec<Matrix<F::Elem>>> {
    let mut inverse = inverse(field, t1)?;
    let content = field.make_primitive(inverse.entries_mut());
    let quotient = |t| {
        let mut m = inverse.mul(field, t);
        field.scale(m.entries_mut(), &content);
        m
    };
    Some(slices.into_iter().map(quotient).collect())
}
