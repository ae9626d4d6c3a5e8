//! Guesses at the terms of a real sum, from complex ones.
//!
//! Up to a phase, a unit vector is a + ib with a ⊥ b and |a| ≥ |b|. It is real if b = 0.

use crate::dense::{self, Matrix};
use crate::scalar::{Complex, Scalar};

/// Noise leaves a guess this close to the conjugate of its partner, by the cosine of their angle.
const NEARLY_CONJUGATE: f64 = 0.98;

/// The real vectors a + b. A pair of conjugates becomes a + b and a − b, which span the same plane.
pub(crate) fn nearest(vectors: &Matrix) -> Matrix {
    let turned = turned(vectors);
    let sum = |i, j| Complex::from(turned[(i, j)].re + turned[(i, j)].im);
    dense::unit_columns(Matrix::from_fn(vectors.nrows(), vectors.ncols(), sum))
}

/// As many vectors nearby, each of them real or followed by its conjugate.
pub(crate) fn paired(vectors: &Matrix) -> Matrix {
    let real = nearest(vectors);
    let mut columns: Vec<Vec<Complex>> = Vec::new();
    for Couple { first, second, .. } in couples(vectors) {
        if first == second {
            columns.push(real.col_as_slice(first).to_vec());
        } else {
            let u = vectors.col_as_slice(first);
            columns.push(u.to_vec());
            columns.push(u.iter().map(Complex::conj).collect());
        }
    }
    Matrix::from_fn(vectors.nrows(), columns.len(), |i, j| columns[j][i])
}

pub(crate) fn are_nearly_paired(vectors: &Matrix) -> bool {
    couples(vectors).iter().all(|couple| couple.cosine >= NEARLY_CONJUGATE)
}

/// Two vectors, or one twice, and how near the first is to the conjugate of the second.
struct Couple {
    first: usize,
    second: usize,
    cosine: f64,
}

/// Each vector in one couple, the closest couples first.
fn couples(vectors: &Matrix) -> Vec<Couple> {
    let units = dense::unit_columns(vectors.clone());
    let products = units.transpose() * &units;
    let alone: Vec<f64> = (0..units.ncols()).map(|j| products[(j, j)].norm()).collect();
    let mut couples = Vec::new();
    for second in 0..units.ncols() {
        for first in 0..=second {
            let cosine = products[(first, second)].norm();
            // A vector that is nearer its own conjugate is taken alone before this couple comes up.
            if cosine >= alone[first].max(alone[second]) {
                couples.push(Couple { first, second, cosine });
            }
        }
    }
    couples.sort_by(|a, b| b.cosine.total_cmp(&a.cosine));
    let mut is_single = vec![true; units.ncols()];
    couples.retain(|&Couple { first, second, .. }| {
        let is_free = is_single[first] && is_single[second];
        if is_free {
            is_single[first] = false;
            is_single[second] = false;
        }
        is_free
    });
    couples
}

/// The vectors a + ib. That phase is the one that makes uᵀu positive.
fn turned(vectors: &Matrix) -> Matrix {
    let mut turned = dense::unit_columns(vectors.clone());
    for j in 0..turned.ncols() {
        let u = turned.col_as_slice_mut(j);
        let square: Complex = u.iter().map(|z| z * z).sum();
        dense::scale(u, square.phase().sqrt().conj());
    }
    turned
}
