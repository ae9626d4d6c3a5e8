//! The Gauss–Newton operator of a sum of powers, applied through Gram matrices.
//!
//! A tangent vector is an n × r matrix X, which moves the sum by JX = Σ Sym(xⱼ ⊗ uⱼ^⊗(d−1)). With
//! Wₖ the Gram matrix of the uⱼ^⊗k, and ∘ the entrywise product,
//!
//! ```text
//! d · JᴴJ X = X W_(d−1)ᵀ + (d − 1) U (UᴴX ∘ W_(d−2))ᵀ.
//! ```
//!
//! That costs O(nr²) whatever the order, and a large nr × nr matrix is never formed. Its block
//! diagonal B measures how far the terms move, each on its own. The coefficients appear nowhere,
//! so widely different weights do not slow the solver.

use faer::linalg::matmul::matmul;
use faer::linalg::solvers::{DenseSolveCore, PartialPivLu, Solve};
use faer::{Accum, Mat, Par};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use super::gradients::conjugate_gradients;
use crate::dense::{self, GRAM_ROUNDING};
use crate::error::Error;
use crate::model::Model;
use crate::progress::Progress;
use crate::scalar::Scalar;

/// Dependent terms take conjugate gradients many steps. Up to this many parameters, elimination is
/// faster.
const MAX_ELIMINATED: usize = 256;
/// The steps of inverse iteration behind the condition estimate.
pub(super) const CONDITION_STEPS: usize = 3;
/// The accuracy of each of those steps.
pub(super) const CONDITION_ACCURACY: f64 = 1e-3;

pub(super) struct Tangent<'a, S> {
    model: &'a Model<S>,
    progress: &'a Progress<'a>,
    /// W_(d−1)ᵀ / d.
    direct: Mat<S>,
    /// W_(d−2), which is Hermitian.
    crossed: Mat<S>,
}

impl<'a, S: Scalar> Tangent<'a, S> {
    pub(super) fn at(model: &'a Model<S>, progress: &'a Progress<'a>) -> Self {
        let r = model.rank();
        let d = model.order;
        let overlaps = model.gram(1);
        let crossed = dense::entrywise_power(&overlaps, d - 2);
        let entry = |j, k| (overlaps[(k, j)] * crossed[(k, j)]).scaled((d as f64).recip());
        Self { model, progress, direct: Mat::from_fn(r, r, entry), crossed }
    }

    /// JᴴJ X.
    pub(super) fn normal(&self, x: &Mat<S>) -> Mat<S> {
        let u = &self.model.vectors;
        let share = 1.0 - 1.0 / self.model.order as f64;
        let mut image = Mat::zeros(x.nrows(), x.ncols());
        dense::in_bands(image.as_mut(), |range, mut band| {
            // These columns of (UᴴX ∘ W_(d−2))ᵀ.
            let mut mixed: Mat<S> = x.transpose() * u.get(.., range.clone()).conjugate();
            for (j, k) in range.clone().enumerate() {
                let factors = self.crossed.col_as_slice(k);
                for (entry, factor) in mixed.col_as_slice_mut(j).iter_mut().zip(factors) {
                    *entry *= factor.conjugate();
                }
            }
            let direct = self.direct.get(.., range);
            matmul(&mut band, Accum::Replace, x, direct, S::from(1.0), Par::Seq);
            matmul(&mut band, Accum::Add, u, &mixed, S::from(share), Par::Seq);
        });
        image
    }

    /// B X, whose column j is (xⱼ + (d − 1) uⱼ uⱼᴴxⱼ)/d.
    fn metric(&self, x: &Mat<S>) -> Mat<S> {
        let d = self.model.order as f64;
        let mut image = Mat::from_fn(x.nrows(), x.ncols(), |i, j| x[(i, j)].scaled(d.recip()));
        for j in 0..x.ncols() {
            let u = self.model.vector(j);
            let along = dense::dot(u, x.col_as_slice(j)).scaled(1.0 - 1.0 / d);
            dense::add_multiple(image.col_as_slice_mut(j), along, u);
        }
        image
    }

    /// (JᴴJ + damping/d)⁻¹, ready for any number of right-hand sides.
    pub(super) fn inverse(&self, damping: f64) -> Inverse<'_, S> {
        let shift = damping / self.model.order as f64;
        let (n, r) = self.model.vectors.shape();
        let method = if n < r && n * r <= MAX_ELIMINATED {
            Method::Elimination(dense::shifted_lu(self.matrix(), shift))
        } else {
            Method::ConjugateGradients(dense::shifted_lu(self.direct.clone(), shift).inverse())
        };
        Inverse { tangent: self, shift, method }
    }

    /// JᴴJ itself, where entry (i, j) of X has the place i + nj.
    pub(super) fn matrix(&self) -> Mat<S> {
        let u = &self.model.vectors;
        let (n, r) = u.shape();
        let share = 1.0 - 1.0 / self.model.order as f64;
        let mut matrix = Mat::zeros(n * r, n * r);
        for k in 0..r {
            for j in 0..r {
                let factor = self.crossed[(j, k)].scaled(share);
                for l in 0..n {
                    let block = &mut matrix.col_as_slice_mut(l + n * k)[n * j..][..n];
                    dense::add_multiple(
                        block,
                        factor * u[(l, j)].conjugate(),
                        self.model.vector(k),
                    );
                    block[l] += self.direct[(k, j)];
                }
            }
        }
        matrix
    }

    /// Estimates from below the most that the terms move for a unit change in their sum.
    ///
    /// That is 1/√λ for the least value λ of XᴴJᴴJ X / XᴴB X.
    pub(super) fn condition(&self) -> Result<f64, Error> {
        let (n, r) = self.model.vectors.shape();
        // A fixed start keeps the estimate independent of the seed.
        let mut x = dense::gaussian(n, r, &mut ChaCha8Rng::seed_from_u64(0));
        let mut least = 1.0_f64;
        let inverse = self.inverse(GRAM_ROUNDING);
        for _ in 0..CONDITION_STEPS {
            x = inverse.apply(&self.metric(&x), CONDITION_ACCURACY)?;
            least =
                least.min(dense::inner(&x, &self.normal(&x)) / dense::inner(&x, &self.metric(&x)));
        }
        Ok(least.max(GRAM_ROUNDING).sqrt().recip())
    }
}

pub(super) struct Inverse<'a, S> {
    tangent: &'a Tangent<'a, S>,
    shift: f64,
    method: Method<S>,
}

enum Method<S> {
    Elimination(PartialPivLu<S>),
    /// The preconditioner inverts the first summand of JᴴJ, which is exact off the span of the uⱼ.
    ConjugateGradients(Mat<S>),
}

impl<S: Scalar> Inverse<'_, S> {
    /// To a relative accuracy.
    pub(super) fn apply(&self, right: &Mat<S>, accuracy: f64) -> Result<Mat<S>, Error> {
        let progress = self.tangent.progress;
        match &self.method {
            Method::Elimination(lu) => {
                progress.report("solving", 0, 1)?;
                let (n, r) = right.shape();
                let stacked = Mat::from_fn(n * r, 1, |place, _| right[(place % n, place / n)]);
                let solution = lu.solve(stacked);
                Ok(Mat::from_fn(n, r, |i, j| solution[(i + n * j, 0)]))
            }
            Method::ConjugateGradients(preconditioner) => {
                let damped = |x: &Mat<S>| {
                    let mut image = self.tangent.normal(x);
                    dense::add_scaled(&mut image, self.shift.into(), x);
                    image
                };
                let precondition = |x: &Mat<S>| dense::product(x.as_ref(), preconditioner.as_ref());
                conjugate_gradients(damped, precondition, right, accuracy, progress)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scalar::Complex;

    #[test]
    fn the_operator_in_bands_is_the_matrix() {
        let (n, r) = (2, 150);
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        let vectors = dense::unit_columns(dense::gaussian(n, r, rng));
        let model = Model { order: 5, coefficients: vec![Complex::ONE; r], vectors };
        let progress = Progress::new(&|_, _, _| true);
        let tangent = Tangent::at(&model, &progress);
        let x = dense::gaussian(n, r, rng);
        let stacked = |x: &Mat<Complex>| Mat::from_fn(n * r, 1, |k, _| x[(k % n, k / n)]);
        let expected = tangent.matrix() * stacked(&x);
        assert!((stacked(&tangent.normal(&x)) - &expected).norm_l2() < 1e-12 * expected.norm_l2());
    }
}
