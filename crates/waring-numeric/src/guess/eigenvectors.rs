//! The eigenvectors of a pencil of tall matrices.

use faer::linalg::solvers::SolveLstsq;

use crate::dense::Matrix;
use crate::scalar::Complex;

/// The λ and x with A·x = λ·B·x in the sense of least squares, the x as columns. `None` if B has
/// too low a rank.
pub(super) fn of_pencil(a: &Matrix, b: &Matrix) -> Option<(Vec<Complex>, Matrix)> {
    let quotient = b.col_piv_qr().solve_lstsq(a);
    if !quotient.is_all_finite() {
        return None;
    }
    let eigen = quotient.eigen().ok()?;
    let values = eigen.S().column_vector().iter().copied().collect();
    eigen.U().is_all_finite().then(|| (values, eigen.U().to_owned()))
}
