//! The Jacobian J of a joint fit, with the weights projected out as Kaufman does.
//!
//! Column j of X turns uⱼ by xⱼ/(√d·|wⱼ|), and so moves its term by |xⱼ|. With C = UᴴU, the Gram matrix G = C^∘d of the
//! powers, and the Gram matrix Ω of the normalised weights, JᴴJ·X takes O(nr² + r³) operations.

use faer::Mat;
use faer::linalg::solvers::DenseSolveCore;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

use super::gradients::conjugate_gradients;
use super::joint_point::Point;
use super::tangent::{CONDITION_ACCURACY, CONDITION_STEPS};
use crate::dense::{self, GRAM_ROUNDING};
use crate::error::Error;
use crate::progress::Progress;
use crate::scalar::Scalar;

pub(super) struct JointTangent<'a, S> {
    pub(super) point: &'a Point<S>,
    pub(super) progress: &'a Progress<'a>,
    /// Ω.
    pub(super) alike: Mat<S>,
    /// C^∘(d−1).
    lower: Mat<S>,
    /// The transposes of Ω ∘ C^∘(d−1) and of (d − 1)·Ω ∘ C^∘(d−2).
    direct: Mat<S>,
    crossed: Mat<S>,
    /// G⁻¹.
    pub(super) inverse: Mat<S>,
}

impl<'a, S: Scalar> JointTangent<'a, S> {
    pub(super) fn at(point: &'a Point<S>, progress: &'a Progress<'a>) -> Self {
        let r = point.vectors.ncols();
        let d = point.order;
        let overlaps = point.vectors.adjoint() * &point.vectors;
        let profiles = point.profiles();
        let alike = profiles.conjugate() * profiles.transpose();
        let lower = dense::entrywise_power(&overlaps, d - 1);
        let lowest = dense::entrywise_power(&overlaps, d - 2);
        let direct = Mat::from_fn(r, r, |j, i| alike[(i, j)] * lower[(i, j)]);
        let crossed =
            Mat::from_fn(r, r, |j, i| (alike[(i, j)] * lowest[(i, j)]).scaled(d as f64 - 1.0));
        let inverse = dense::solve_gram(dense::entrywise_power(&overlaps, d), &Mat::identity(r, r));
        Self { point, progress, alike, lower, direct, crossed, inverse }
    }

    /// Entry (l, j) is the multiple of power l that the turn of term j amounts to, over √d. `overlaps` is UᴴX.
    pub(super) fn absorbed(&self, overlaps: &Mat<S>) -> Mat<S> {
        let r = overlaps.nrows();
        &self.inverse * Mat::from_fn(r, r, |l, j| self.lower[(l, j)] * overlaps[(l, j)])
    }

    /// JᴴJ·X.
    pub(super) fn normal(&self, x: &Mat<S>) -> Mat<S> {
        let u = &self.point.vectors;
        let r = u.ncols();
        let d = self.point.order as f64;
        let overlaps = u.adjoint() * x;
        let absorbed = self.absorbed(&overlaps) * self.alike.transpose();
        let entry = |j, i| {
            self.crossed[(j, i)] * overlaps[(i, j)]
                - (self.lower[(i, j)] * absorbed[(j, i)]).scaled(d)
        };
        x * &self.direct + u * Mat::from_fn(r, r, entry)
    }

    /// Without the part of each xⱼ along uⱼ, which only changes a weight.
    fn across(&self, mut x: Mat<S>) -> Mat<S> {
        for j in 0..x.ncols() {
            let u = self.point.vectors.col_as_slice(j);
            let along = dense::dot(u, x.col_as_slice(j));
            dense::add_multiple(x.col_as_slice_mut(j), -along, u);
        }
        x
    }

    /// (JᴴJ + damping)⁻¹ times a gradient. The preconditioner is exact off the span of the uⱼ.
    pub(super) fn solve(
        &self,
        right: &Mat<S>,
        damping: f64,
        accuracy: f64,
    ) -> Result<Mat<S>, Error> {
        let preconditioner = dense::shifted_lu(self.direct.clone(), damping).inverse();
        let damped = |x: &Mat<S>| {
            let mut image = self.across(self.normal(x));
            dense::add_scaled(&mut image, damping.into(), x);
            image
        };
        let precondition = |x: &Mat<S>| self.across(x * &preconditioner);
        conjugate_gradients(
            damped,
            precondition,
            &self.across(right.clone()),
            accuracy,
            self.progress,
        )
    }

    /// Estimates from below the most that the terms move for a unit change in their sum, by their forms or by their weights.
    pub(super) fn condition(&self) -> Result<f64, Error> {
        let (n, r) = self.point.vectors.shape();
        let mut x = dense::gaussian(n, r, &mut ChaCha8Rng::seed_from_u64(0));
        let mut least = (0..r).map(|j| self.inverse[(j, j)].modulus().recip()).fold(1.0, f64::min);
        // In one variable no form can turn.
        for _ in 0..if n > 1 { CONDITION_STEPS } else { 0 } {
            x = self.solve(&x, GRAM_ROUNDING, CONDITION_ACCURACY)?;
            least = least.min(dense::inner(&x, &self.normal(&x)) / dense::inner(&x, &x));
        }
        Ok(least.max(GRAM_ROUNDING).sqrt().recip())
    }
}
