//! At most n terms, from the eigenvectors of a pencil of slices.
//!
//! Each slice is U D Uᵀ with D diagonal. On the essential subspace U is invertible, so the uⱼ are the
//! eigenvectors of A B⁻¹ for two slices A and B.

use faer::MatRef;
use faer::linalg::solvers::Solve;
use rand_chacha::ChaCha8Rng;

use crate::dense::{self, Matrix};
use crate::flatten::Slices;
use crate::scalar::Complex;

/// The pencils tried, by the size of a random perturbation of each. A Jordan block has too few
/// eigenvectors until a perturbation splits it.
const PERTURBATIONS: [f64; 4] = [0.0, 0.0, 0.0, 1e-7];
/// A pencil with this misfit is as good a start as any.
const SMALL_MISFIT: f64 = 1e-11;

pub(super) struct Guess {
    /// Unit vectors, as columns.
    pub(super) vectors: Matrix,
    /// The part of the slices that they do not explain, relative to the whole.
    pub(super) misfit: f64,
}

/// The vectors from the best of several pencils, compressed to the span of an orthonormal basis.
///
/// The pencil that magnifies the noise least is the one whose vectors fit the slices best.
pub(super) fn guess(slices: &Slices, basis: MatRef<Complex>, rng: &mut ChaCha8Rng) -> Guess {
    let compress = |slice: &Matrix| basis.adjoint() * slice * basis.conjugate();
    let compressed: Vec<_> = slices.0.iter().map(compress).collect();
    let mut best = Guess { vectors: basis.to_owned(), misfit: f64::INFINITY };
    for perturbation in PERTURBATIONS {
        let Some(vectors) = eigenvectors(&compressed, perturbation, rng) else { continue };
        let vectors = dense::unit_columns(basis * vectors);
        let misfit = remainder(slices, &vectors).norm() / slices.norm();
        if misfit < best.misfit {
            best = Guess { vectors, misfit };
        }
        if best.misfit < SMALL_MISFIT {
            break;
        }
    }
    best
}

/// The diagonals D, a column for each slice, for which U D Uᵀ is nearest to that slice.
fn diagonals(slices: &Slices, vectors: &Matrix) -> Matrix {
    let images: Vec<_> = slices.0.iter().map(|slice| slice * vectors.conjugate()).collect();
    let products = Matrix::from_fn(vectors.ncols(), Slices::COUNT, |j, s| {
        dense::dot(vectors.col_as_slice(j), images[s].col_as_slice(j))
    });
    dense::solve_gram(square_gram(vectors), &products)
}

/// What is left of the slices outside the span of the uⱼuⱼᵀ.
fn remainder(slices: &Slices, vectors: &Matrix) -> Slices {
    let (n, r) = vectors.shape();
    let diagonals = diagonals(slices, vectors);
    let remainder = |(s, slice): (usize, &Matrix)| {
        let weighted = Matrix::from_fn(n, r, |i, j| vectors[(i, j)] * diagonals[(j, s)]);
        slice - weighted * vectors.transpose()
    };
    Slices(slices.0.iter().enumerate().map(remainder).collect())
}

/// The Gram matrix of the uⱼuⱼᵀ.
fn square_gram(vectors: &Matrix) -> Matrix {
    dense::entrywise_power(&(vectors.adjoint() * vectors), 2)
}

/// The eigenvectors of A B⁻¹ for random combinations A and B of symmetric matrices.
fn eigenvectors(slices: &[Matrix], perturbation: f64, rng: &mut ChaCha8Rng) -> Option<Matrix> {
    let a = combination(slices, perturbation, rng);
    let b = combination(slices, perturbation, rng);
    let quotient = b.partial_piv_lu().solve(&a).transpose().to_owned();
    if !quotient.is_all_finite() {
        return None;
    }
    Some(quotient.eigen().ok()?.U().to_owned())
}

fn combination(slices: &[Matrix], perturbation: f64, rng: &mut ChaCha8Rng) -> Matrix {
    let r = slices[0].nrows();
    let noise: Matrix = dense::gaussian(r, r, rng);
    let mut sum = Matrix::from_fn(r, r, |i, j| (noise[(i, j)] + noise[(j, i)]) * perturbation);
    let weights: Matrix = dense::gaussian(slices.len(), 1, rng);
    for (slice, &weight) in slices.iter().zip(weights.col_as_slice(0)) {
        dense::add_scaled(&mut sum, weight, slice);
    }
    sum
}
