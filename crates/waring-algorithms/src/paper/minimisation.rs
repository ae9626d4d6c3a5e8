//! Algorithm 3: variable minimisation.

use waring_arith::{ErrorBound, Field, Sampler};
use waring_linalg::Matrix;
use waring_poly::Oracle;

use super::algebra::{Algebra, Elem, FractionFree, RowSpace};
use super::bounds::{self, Sampling};
use super::degree_d::algorithm_2;
use super::target::Target;
use crate::error::Error;
use crate::question::Verdict;

/// The t essential variables of a form P in n.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Essential<E> {
    /// The paper's A, with columns u₁, …, u_t, v₁, …, v_{n−t}. P(Ax) depends on x₁, …, x_t only.
    pub change: Matrix<E>,
    /// The first t rows of A⁻¹, which are in reduced echelon form.
    pub forms: Matrix<E>,
    /// uᵢ is the coordinate vector at pivot i of those rows.
    pub pivots: Vec<usize>,
    /// The chance that t came out too small.
    pub error: ErrorBound,
}

impl<E: Clone + Send + Sync> Essential<E> {
    /// P(A·(x₁, …, x_t, 0, …, 0)).
    pub fn restrict<'a, F: Field<Elem = E>>(
        &self,
        field: &'a F,
        p: &'a Oracle<E>,
    ) -> Oracle<'a, E> {
        let all: Vec<usize> = (0..p.variables()).collect();
        let first: Vec<usize> = (0..self.pivots.len()).collect();
        p.compose(field, &self.change.select(&all, &first))
    }
}

/// The first half of Algorithm 3: the kernel of the matrix of partial derivatives at n random
/// points. It takes n(nd + 1) calls and O(n³d) operations.
pub fn essential_variables<F: Field>(
    field: &F,
    p: &Oracle<F::Elem>,
    sampling: &Sampling,
    sampler: &mut Sampler,
) -> Result<Essential<F::Elem>, Error> {
    minimise(&FractionFree(field), p, sampling, sampler)
}

pub(super) fn minimise<A: Algebra>(
    algebra: &A,
    p: &Oracle<Elem<A>>,
    sampling: &Sampling,
    sampler: &mut Sampler,
) -> Result<Essential<Elem<A>>, Error> {
    let field = algebra.field();
    let n = p.variables();
    let d = p.degree();
    let monitor = &sampler.monitor().clone();
    let set = sampling.set(field, bounds::worst(n, d))?;
    monitor.enter("partial derivatives")?;
    let points: Vec<_> = (0..n).map(|_| set.draw(field, n, sampler)).collect();
    let gradients = p.gradients(field, &points, monitor)?;

    monitor.enter("kernel")?;
    let RowSpace { reduced, pivots, kernel: v } =
        algebra.row_space(Matrix::from_rows(n, gradients))?;
    let u = Matrix::identity(field, n).select(&pivots, &(0..n).collect::<Vec<_>>());
    let error =
        if pivots.len() == n { ErrorBound::proved() } else { bounds::lost_variable(n, d, &set) };
    Ok(Essential { change: u.stack(&v).transpose(), forms: reduced, pivots, error })
}

/// Algorithm 3: whether P is Σ αᵢlᵢᵈ over 𝕂 with at most n independent forms. If so, their number
/// is that of the essential variables.
pub fn sum_of_independent_powers<F: Field>(
    field: &F,
    p: &Oracle<F::Elem>,
    target: &dyn Target<F>,
    sampling: &Sampling,
    sampler: &mut Sampler,
) -> Result<(Essential<F::Elem>, Verdict), Error> {
    algorithm_3(&FractionFree(field), p, target, sampling, sampler)
}

pub(super) fn algorithm_3<A: Algebra>(
    algebra: &A,
    p: &Oracle<Elem<A>>,
    target: &dyn Target<A::Field>,
    sampling: &Sampling,
    sampler: &mut Sampler,
) -> Result<(Essential<Elem<A>>, Verdict), Error> {
    let field = algebra.field();
    let n = p.variables();
    let d = p.degree();
    let set = sampling.set(field, bounds::worst(n, d))?;
    let sampling = &Sampling::SampleSize(set.size().clone());
    let essential = minimise(algebra, p, sampling, sampler)?;
    let verdict = algorithm_2(algebra, &essential.restrict(field, p), target, sampling, sampler)?;
    Ok((essential, bounds::minimisation(n, d, &set).verdict(verdict.reason)))
}
