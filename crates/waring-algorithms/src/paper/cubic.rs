//! Algorithm 1: equivalence to a sum of cubes.

use waring_arith::{Field, Monitor, Sampler};
use waring_linalg::Matrix;
use waring_poly::{Cubic, Oracle};

use super::algebra::FractionFree;
use super::bounds::{self, Sampling};
use super::target::Target;
use super::three_slices::Slices;
use crate::error::Error;
use crate::question::Verdict;

/// The two ways in which the paper is given a cubic form.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum CubicInput<'a, E> {
    /// All its coefficients. A slice of f(Rx) takes O(n³) operations.
    Dense(&'a Cubic<E>),
    /// Its values. A slice takes O(n²) calls.
    BlackBox(&'a Oracle<'a, E>),
}

impl<E: Clone + Send + Sync> CubicInput<'_, E> {
    pub(super) fn variables(&self) -> Result<usize, Error> {
        match self {
            Self::Dense(tensor) => Ok(tensor.slices().len()),
            Self::BlackBox(f) if f.degree() == 3 => Ok(f.variables()),
            Self::BlackBox(f) => Err(Error::Degree(f.degree())),
        }
    }

    pub(super) fn slice<F: Field<Elem = E>>(
        &self,
        field: &F,
        r: &Matrix<E>,
        c: &[E],
        monitor: &Monitor,
    ) -> Result<Matrix<E>, Error> {
        match self {
            Self::Dense(tensor) => Ok(tensor.slice(field, r, c)?),
            Self::BlackBox(f) => Ok(f.slice(field, r, c, monitor)?),
        }
    }
}

/// Whether a cubic form in n variables is a combination of the cubes of n independent linear
/// forms over 𝕂. It takes O(n⁴) operations, and O(n²) calls to a black box.
pub fn sum_of_cubes<F: Field>(
    field: &F,
    f: CubicInput<F::Elem>,
    target: &dyn Target<F>,
    sampling: &Sampling,
    sampler: &mut Sampler,
) -> Result<Verdict, Error> {
    let n = f.variables()?;
    let monitor = &sampler.monitor().clone();
    let set = sampling.set(field, bounds::worst(n, 3))?;
    let slices = Slices::draw(field, n, &set, sampler, |r, c| f.slice(field, r, c, monitor))?;
    let reason = slices.test(&FractionFree(field), target, sampler)?.reason();
    Ok(bounds::equivalence(n, 3, &set).verdict(reason))
}
