//! Linear least squares by singular values, for any damping.

use faer::ColRef;

use super::levenberg::Step;
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::scalar::Complex;
use crate::svd::Svd;

/// The problem of minimising ‖A·x − b‖, reduced to the singular values of A with unit columns.
pub(super) struct LeastSquares {
    /// The norms of the columns.
    pub(super) norms: Vec<f64>,
    values: Vec<f64>,
    right: Matrix,
    /// The coordinates of b on the left singular vectors.
    coordinates: Vec<Complex>,
}

impl LeastSquares {
    pub(super) fn new(a: Matrix, b: &[Complex]) -> Result<Self, Error> {
        let norms: Vec<f64> =
            a.col_iter().map(|column| column.norm_l2().max(f64::MIN_POSITIVE)).collect();
        let a = dense::unit_columns(a);
        let svd = if dense::is_real(a.as_ref()) {
            Svd::of(dense::cast::<_, f64>(a.as_ref()).as_ref())?
        } else {
            Svd::of(a.as_ref())?
        };
        let coordinates = (svd.left.adjoint() * ColRef::from_slice(b)).iter().copied().collect();
        Ok(Self { norms, values: svd.values, right: svd.right, coordinates })
    }

    /// The standard error of Σ gradientᵢ·x_(first + i), for noise of variance 1 in b.
    pub(super) fn error(&self, first: usize, gradient: &[Complex]) -> f64 {
        if self.values.len() < self.norms.len() {
            return f64::INFINITY;
        }
        let mut square = 0.0;
        for (k, sigma) in self.values.iter().enumerate() {
            let part = |(i, g): (usize, &Complex)| g * self.right[(i, k)] / self.norms[i];
            let along: Complex = (first..).zip(gradient).map(part).sum();
            square += (along.norm() / sigma).powi(2);
        }
        square.sqrt()
    }

    pub(super) fn solve(&self, damping: f64) -> Step<Vec<Complex>> {
        let mut direction = vec![Complex::ZERO; self.norms.len()];
        let mut promised = 0.0;
        let mut square = 0.0;
        for (k, (&sigma, b)) in self.values.iter().zip(&self.coordinates).enumerate() {
            let filter = sigma / (sigma * sigma + damping);
            dense::add_multiple(&mut direction, b * filter, self.right.col_as_slice(k));
            let share = sigma * filter;
            promised += b.norm_sqr() * share * (2.0 - share);
            square += b.norm_sqr() * share * share;
        }
        for (x, norm) in direction.iter_mut().zip(&self.norms) {
            *x /= norm;
        }
        Step { direction, promised, length: square.sqrt() }
    }
}
