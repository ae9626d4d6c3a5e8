//! Transposing a large matrix.

use waring_arith::parallel;

use crate::Matrix;

/// The transpose, on all threads. For a large matrix, most of the cost is the first touch of its
/// new memory, which a plain copy leaves to one thread.
pub fn transpose(a: &Matrix<u64>) -> Matrix<u64> {
    /// Columns that fill a few cache lines.
    const BAND: usize = 32;
    let (m, n) = (a.height(), a.width());
    let mut entries = vec![0; m * n];
    parallel::for_each(entries.chunks_mut((BAND * m).max(1)).enumerate(), |(band, out)| {
        let width = out.len() / m;
        for (i, row) in a.rows().enumerate() {
            row[band * BAND..][..width].iter().enumerate().for_each(|(j, &x)| out[j * m + i] = x);
        }
    });
    Matrix::new(n, m, entries)
}
