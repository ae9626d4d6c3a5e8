//! Krylov sequences.

use waring_arith::{Cancelled, Monitor, PairedRows, PrimeField, Ring, Sampler, parallel};

use super::lu::Lu;
use super::transpose::transpose;
use crate::Matrix;

/// From this many entries on, a matrix–vector product is shared among threads.
const PARALLEL_ENTRIES: usize = 1 << 17;

/// From this many entries on, a matrix is taken to outgrow the cache.
const UNCACHED_ENTRIES: usize = 1 << 21;

/// Vectors that then share each pass over it.
const BLOCK: usize = 32;

const PHASE: &str = "Krylov sequence";

/// The rows v, Mv, M²v, …, `count` of them, in O(n²) multiply-adds each.
pub fn krylov(
    field: &PrimeField,
    m: &Matrix<u64>,
    v: &[u64],
    count: usize,
    monitor: &Monitor,
) -> Result<Matrix<u64>, Cancelled> {
    let n = v.len();
    assert!(m.height() == n && m.width() == n, "the vector fits a square matrix");
    if n * n.min(count) >= UNCACHED_ENTRIES
        && let Some(rows) = krylov_in_blocks(field, m, v, count, BLOCK, monitor)?
    {
        return Ok(rows);
    }
    let mut rows = Matrix::new(count, n, vec![0; count * n]);
    if count > 0 {
        rows.row_mut(0).copy_from_slice(v);
    }
    let shared = n * n >= PARALLEL_ENTRIES;
    let share = n.div_ceil(if shared { parallel::threads() } else { 1 }).max(1);
    let paired = PairedRows::new(field, n, m.entries());
    for k in 1..count {
        let [previous, next] = rows.two_rows(k - 1, k);
        parallel::for_each(next.chunks_mut(share).enumerate(), |(part, next)| {
            let paired_product = paired.as_ref().map(|rows| rows.times(previous));
            for step in 0..next.len() {
                // Sweeping to and fro meets first the rows that are still in the cache.
                let i = if k % 2 == 0 { step } else { next.len() - 1 - step };
                let row = part * share + i;
                next[i] = match &paired_product {
                    Some(entry) => entry(row),
                    None => field.dot(m.row(row), previous),
                };
            }
        });
        if shared {
            monitor.report(PHASE, k, Some(count))?;
        }
    }
    Ok(rows)
}

/// The same by matrix products, for a block size 0 < b ≤ n.
///
/// Let V hold v and b − 1 other vectors. In the basis V, MV, M²V, …, the matrix M is a shift but for
/// b columns, so each step of the sequence costs bn. `None` if those vectors are no basis.
pub fn krylov_in_blocks(
    field: &PrimeField,
    m: &Matrix<u64>,
    v: &[u64],
    count: usize,
    b: usize,
    monitor: &Monitor,
) -> Result<Option<Matrix<u64>>, Cancelled> {
    let n = v.len();
    assert!((1..=n).contains(&b), "the block fits the matrix");
    // The other vectors affect only which way the same rows are found.
    let others = Sampler::new(0).residues(field, (b - 1) * n);
    let mut block = Matrix::new(b, n, [v, &others].concat()).transpose();
    let height = (n + b).next_multiple_of(b);
    let mut vectors = Matrix::new(height, n, vec![0; height * n]);
    for (k, rows) in vectors.entries_mut().chunks_mut(b * n).enumerate() {
        monitor.report(PHASE, k * b, Some(height))?;
        // Storing one block overlaps with computing the next.
        let store = || rows.copy_from_slice(block.transpose().entries());
        block = parallel::join(|| m.mul(field, &block), store).0;
    }
    let beyond = Matrix::from_fn(n, b, |i, j| vectors[(n + j, i)]);
    let basis = vectors.truncated(n);
    let lu = Lu::new(field, transpose(&basis));
    if lu.rank() < n {
        return Ok(None);
    }
    let columns = lu.solve_transposed(&beyond);
    drop(lu);
    let mut coordinates = Matrix::new(count, n, vec![0; count * n]);
    coordinates.entries_mut().iter_mut().take(1).for_each(|x| *x = 1);
    for k in 1..count {
        let [c, next] = coordinates.two_rows(k - 1, k);
        next[b..].copy_from_slice(&c[..n - b]);
        columns.rows().zip(&c[n - b..]).for_each(|(column, x)| field.add_scaled(next, x, column));
    }
    Ok(Some(coordinates.mul(field, &basis)))
}
