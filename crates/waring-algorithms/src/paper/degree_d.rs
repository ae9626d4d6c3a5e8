//! Algorithm 2: equivalence to a combination of d-th powers.

use waring_arith::{Field, SampleSet, Sampler};
use waring_poly::Oracle;

use super::algebra::{Algebra, Elem, FractionFree};
use super::bounds::{self, Sampling};
use super::target::Target;
use super::three_slices::Slices;
use crate::error::Error;
use crate::question::Verdict;

/// Whether a form of degree d ≥ 3 in n variables is Σ αᵢlᵢᵈ over 𝕂, with n independent forms and
/// no zero weight. It takes 3dn(n + 1)/2 + 3 calls and O(n³d + n⁴) operations.
pub fn sum_of_powers<F: Field>(
    field: &F,
    f: &Oracle<F::Elem>,
    target: &dyn Target<F>,
    sampling: &Sampling,
    sampler: &mut Sampler,
) -> Result<Verdict, Error> {
    algorithm_2(&FractionFree(field), f, target, sampling, sampler)
}

pub(super) fn algorithm_2<A: Algebra>(
    algebra: &A,
    f: &Oracle<Elem<A>>,
    target: &dyn Target<A::Field>,
    sampling: &Sampling,
    sampler: &mut Sampler,
) -> Result<Verdict, Error> {
    let field = algebra.field();
    let n = f.variables();
    let d = f.degree();
    let set = sampling.set(field, bounds::worst(n, d))?;
    let slices = draw_slices(field, f, &set, sampler)?;
    let reason = slices.test(algebra, target, sampler)?.reason();
    Ok(bounds::equivalence(n, d, &set).verdict(reason))
}

/// T₁…₁, T₂…₂ and T₃…₃.
pub(super) fn draw_slices<F: Field>(
    field: &F,
    f: &Oracle<F::Elem>,
    set: &SampleSet,
    sampler: &mut Sampler,
) -> Result<Slices<F::Elem>, Error> {
    if f.degree() < 3 {
        return Err(Error::Degree(f.degree()));
    }
    let monitor = &sampler.monitor().clone();
    Slices::draw(field, f.variables(), set, sampler, |r, c| Ok(f.slice(field, r, c, monitor)?))
}
