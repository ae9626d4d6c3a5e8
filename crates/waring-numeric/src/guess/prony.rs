//! Prony's problem, by the shift pencil of a Hankel or moment matrix.
//!
//! The columns span the sequences (zⱼⁱ), which a shift by one place multiplies by zⱼ.

use rand_chacha::ChaCha8Rng;

use super::eigenvectors;
use crate::dense::{self, Matrix};
use crate::flatten::hankel::Hankel;
use crate::flatten::moment_matrix::MomentMatrix;
use crate::scalar::Complex;

/// The size of the turn γ. Its pole −1/γ lies well outside the unit circle, near which the nodes of
/// a long list are.
const TURN: f64 = 0.25;

/// The nodes to guess beyond those that are wanted. Every fourth attempt is left to chance.
pub(crate) fn spare_nodes(attempt: usize) -> Option<usize> {
    [Some(0), Some(2), Some(4), None][attempt % 4]
}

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

/// The same in several variables, where the pencil is that of two random combinations of shifts.
pub(super) fn guess_in_several(
    matrix: &MomentMatrix,
    r: usize,
    rng: &mut ChaCha8Rng,
) -> Option<Matrix> {
    if r > matrix.reach() {
        return None;
    }
    let shifts = matrix.shifts(r);
    let directions: Matrix = dense::gaussian(shifts.len(), 2, rng);
    let along = |k| {
        let mut sum = Matrix::zeros(shifts[0].nrows(), r);
        for (shift, &a) in shifts.iter().zip(directions.col_as_slice(k)) {
            dense::add_scaled(&mut sum, a, shift);
        }
        sum
    };
    let b = along(1);
    let (_, coordinates) = eigenvectors::of_pencil(&along(0), &b)?;
    // On an eigenvector, shift i gives uᵢ times the lower powers of u.
    let lower_powers = b * &coordinates;
    let images: Vec<Matrix> = shifts.iter().map(|shift| shift * &coordinates).collect();
    let entry = |i: usize, j| dense::dot(lower_powers.col_as_slice(j), images[i].col_as_slice(j));
    Some(Matrix::from_fn(shifts.len(), r, entry))
}
