//! The earlier test of Koiran and Skomra, which Algorithm 1 beats by a factor of n.

use waring_arith::{Field, Sampler};
use waring_linalg::{Matrix, commute, diagonalising_polynomial};

use super::algebra::quotients;
use super::bounds::{self, Sampling};
use super::cubic::CubicInput;
use super::target::Target;
use crate::error::Error;
use crate::question::{Reason, Verdict};

/// The question of [`sum_of_cubes`](super::sum_of_cubes), answered from all n slices. It takes
/// O(n⁵) operations and O(n³) calls, and a yes is a proof.
pub fn koiran_skomra<F: Field>(
    field: &F,
    f: CubicInput<F::Elem>,
    target: &dyn Target<F>,
    sampling: &Sampling,
    sampler: &mut Sampler,
) -> Result<Verdict, Error> {
    let n = f.variables()?;
    let monitor = &sampler.monitor().clone();
    let set = sampling.set(field, bounds::worst(n, 3))?;
    let verdict = |reason| Ok(bounds::koiran_skomra(n, &set).verdict(reason));

    monitor.enter("slices")?;
    let r = Matrix::new(n, n, set.draw(field, n * n, sampler));
    let t: Vec<_> =
        (0..n).map(|k| f.slice(field, &r, &r.column(k), monitor)).collect::<Result<_, _>>()?;
    let Some(t1) = t.first() else { return verdict(None) };

    monitor.enter("inversion")?;
    let Some(m) = quotients(field, t1, &t) else { return verdict(Some(Reason::SingularHessian)) };

    monitor.enter("commutativity")?;
    if !(0..n).all(|j| (0..j).all(|i| commute(field, &m[i], &m[j]))) {
        return verdict(Some(Reason::NotCommuting));
    }

    monitor.enter("diagonalisability")?;
    let polynomials: Option<Vec<_>> =
        m.iter().map(|m| diagonalising_polynomial(field, m)).collect();
    let Some(polynomials) = polynomials else { return verdict(Some(Reason::NotDiagonalisable)) };
    for p in &polynomials {
        if let Some(reason) = target.obstacle(field, p, sampler)? {
            return verdict(Some(reason));
        }
    }
    verdict(None)
}
