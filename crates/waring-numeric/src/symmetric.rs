//! The eigenvectors of a real symmetric matrix.
//!
//! The steps are those of `faer`, which would take them all on one thread.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{self, ComputeEigenvectors, tridiag};
use faer::linalg::householder::{
    apply_block_householder_sequence_on_the_left_in_place_scratch as reflection_scratch,
    apply_block_householder_sequence_on_the_left_in_place_with_conj as reflect,
};
use faer::linalg::qr::no_pivoting::factor::recommended_block_size;
use faer::{Col, Conj, Mat, Par};

use crate::dense;
use crate::error::Error;

/// The eigenvalues, and an orthonormal vector for each. The matrix is not empty, and only its lower triangle is read.
pub(crate) fn eigenvectors(mut a: Mat<f64>) -> Result<(Col<f64>, Mat<f64>), Error> {
    let n = a.nrows();
    let scratch = evd::self_adjoint_evd_scratch::<f64>(
        n,
        ComputeEigenvectors::Yes,
        Par::Seq,
        Default::default(),
    );
    let buffer = &mut MemBuffer::new(scratch);
    let stack = MemStack::new(buffer);

    // The reflections that make A tridiagonal are left below its diagonal.
    let block = recommended_block_size::<f64>(n, n);
    let mut factors = Mat::zeros(block, n - 1);
    tridiag::tridiag_in_place(a.as_mut(), factors.as_mut(), Par::Seq, stack, Default::default());
    let reflections = a.submatrix(1, 0, n - 1, n - 1);

    let mut values = Col::zeros(n);
    let mut vectors = Mat::zeros(n, n);
    evd::tridiagonal_self_adjoint_evd(
        a.diagonal(),
        reflections.diagonal(),
        values.as_diagonal_mut(),
        Some(vectors.as_mut()),
        Par::Seq,
        stack,
        Default::default(),
    )
    .map_err(|_| Error::NoConvergence)?;

    dense::in_bands(vectors.subrows_mut(1, n - 1), |_, band| {
        let buffer = &mut MemBuffer::new(reflection_scratch::<f64>(n - 1, block, band.ncols()));
        reflect(reflections, factors.as_ref(), Conj::No, band, Par::Seq, MemStack::new(buffer));
    });
    Ok((values, vectors))
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::SeedableRng;

    use super::*;

    #[test]
    fn the_vectors_are_orthonormal_and_give_the_matrix_back() {
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        for (n, rank) in [(1, 1), (2, 2), (3, 0), (7, 3), (150, 40)] {
            let [x, y] = [(); 2].map(|()| dense::gaussian::<f64>(n, rank, rng));
            let a = &x * y.transpose() + &y * x.transpose();
            let (values, vectors) = eigenvectors(a.clone()).unwrap();
            let again = &vectors * values.as_diagonal() * vectors.transpose();
            assert!((again - &a).norm_l2() <= 1e-13 * a.norm_l2());
            let gram = vectors.transpose() * &vectors;
            assert!((gram - Mat::<f64>::identity(n, n)).norm_max() < 1e-13);
        }
    }
}
