//! Prony's problem, by the shift pencil of a Hankel matrix.
//!
//! The columns span the sequences (zⱼⁱ), which a shift by one place multiplies by zⱼ.

use rand_chacha::ChaCha8Rng;

use super::eigenvectors;
use crate::dense::{self, Matrix};
use crate::flatten::hankel::Hankel;
use crate::scalar::Complex;

/// The size of the turn γ. Its pole −1/γ lies well outside the unit circle, near which the nodes of
/// a long list are.
const TURN: f64 = 0.25;

/// The vectors (1, zⱼ) of r nodes, up to scale, unless the pencil is singular.
///
/// The pencil is turned to have the eigenvalues (z − γ̄)/(1 + γz), which are finite even if z is not.
pub(crate) fn guess(hankel: &Hankel, r: usize, rng: &mut ChaCha8Rng) -> Option<Matrix> {
    let left = &hankel.left;
    let rows = left.nrows() - 1;
    if r > left.ncols().min(rows) {
        return None;
    }
    let gamma = Complex::from_polar(TURN, std::f64::consts::TAU * dense::uniform(rng));
    let a = Matrix::from_fn(rows, r, |i, j| left[(i + 1, j)] - gamma.conj() * left[(i, j)]);
    let b = Matrix::from_fn(rows, r, |i, j| left[(i, j)] + gamma * left[(i + 1, j)]);
    let (values, _) = eigenvectors::of_pencil(&a, &b)?;
    let entry =
        |i, j: usize| if i == 0 { 1.0 - gamma * values[j] } else { values[j] + gamma.conj() };
    Some(Matrix::from_fn(2, r, entry))
}
