//! Real guesses from complex ones.
//!
//! Up to a phase, a unit vector is a + ib with a ⊥ b and |a| ≥ |b|. It is real if b = 0.

use crate::dense::{self, Matrix};
use crate::scalar::{Complex, Scalar};

/// Noise leaves the guess at a real vector with |b| below this.
const NEARLY_REAL: f64 = 0.1;

/// The real vectors a + b. A pair of conjugates becomes a + b and a − b, which span the same plane.
pub(crate) fn nearest(vectors: &Matrix) -> Matrix {
    let turned = turned(vectors);
    let sum = |i, j| Complex::from(turned[(i, j)].re + turned[(i, j)].im);
    dense::unit_columns(Matrix::from_fn(vectors.nrows(), vectors.ncols(), sum))
}

pub(crate) fn are_nearly_real(vectors: &Matrix) -> bool {
    let square_of_b = |u: &[Complex]| u.iter().map(|z| z.im * z.im).sum::<f64>();
    let turned = turned(vectors);
    (0..turned.ncols()).all(|j| square_of_b(turned.col_as_slice(j)) <= NEARLY_REAL * NEARLY_REAL)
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
