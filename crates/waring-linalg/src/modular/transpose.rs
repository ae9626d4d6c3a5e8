//! Transposing a large matrix.

use waring_arith::parallel;

use crate::Matrix;

/// The transpose, on all threads. For a large matrix, most of the cost is the first touch of its
/// new memory, which a plain copy leaves to one thread.
pub fn transpose(a: &Matrix<u64>) -> Matrix<u64> {
    /// Columns that fill a few cache lines.
    const BAND: usize = 32;
    /// Rows that fill one line of the result, which may not stay in the cache to be met again.
    const LINE: usize = 8;
    let (m, n) = (a.height(), a.width());
    let mut entries = vec![0; m * n];
    parallel::for_each(entries.chunks_mut((BAND * m).max(1)).enumerate(), |(band, out)| {
        for top in (0..m).step_by(LINE) {
            let rows = &a.entries()[top * n + band * BAND..];
            for (j, column) in out.chunks_mut(m).enumerate() {
                for (i, x) in column[top..].iter_mut().take(LINE).enumerate() {
                    *x = rows[i * n + j];
                }
            }
        }
    });
    Matrix::new(n, m, entries)
}
