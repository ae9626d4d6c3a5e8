//! Krylov sequences.

use waring_arith::{Cancelled, Monitor, PrimeField, parallel};

use super::repeated::{BAND, Repeated};
use super::sequence::Sequence;
use super::shift::{PHASE, Shift};
use crate::Matrix;

/// From this many entries on, a matrix–vector product is shared among threads.
const PARALLEL_ENTRIES: usize = 1 << 17;

/// From this many entries on, a matrix is taken to outgrow the cache.
const UNCACHED_ENTRIES: usize = 1 << 21;

/// Vectors that then share each pass over it.
const BLOCK: usize = 64;

/// The rows v, Mv, M²v, …, `count` of them, in O(n²) multiply-adds each.
pub fn krylov(
    field: &PrimeField,
    m: &Matrix<u64>,
    v: &[u64],
    count: usize,
    monitor: &Monitor,
) -> Result<Matrix<u64>, Cancelled> {
    Ok(Sequence::new(field, m, v, count, monitor)?.into_rows(field))
}

/// The same by matrix products, for a block size 0 < b ≤ n. `None` if the vectors of the blocks are no basis.
pub fn krylov_in_blocks(
    field: &PrimeField,
    m: &Matrix<u64>,
    v: &[u64],
    count: usize,
    b: usize,
    monitor: &Monitor,
) -> Result<Option<Matrix<u64>>, Cancelled> {
    Ok(Sequence::in_blocks(field, m, v, count, b, monitor)?
        .map(|sequence| sequence.into_rows(field)))
}

impl Sequence {
    /// As [`krylov`].
    pub fn new(
        field: &PrimeField,
        m: &Matrix<u64>,
        v: &[u64],
        count: usize,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let n = v.len();
        assert!(m.height() == n && m.width() == n, "the vector fits a square matrix");
        if n * n.min(count) >= UNCACHED_ENTRIES
            && let Some(sequence) = Self::in_blocks(field, m, v, count, BLOCK, monitor)?
        {
            return Ok(sequence);
        }
        one_by_one(field, m, v, count, monitor).map(Self::from)
    }

    /// As [`krylov_in_blocks`].
    pub fn in_blocks(
        field: &PrimeField,
        m: &Matrix<u64>,
        v: &[u64],
        count: usize,
        b: usize,
        monitor: &Monitor,
    ) -> Result<Option<Self>, Cancelled> {
        let found = Shift::new(field, m, v, count, b, monitor)?;
        Ok(found.map(|(shift, basis)| Self { shift: Some(shift), basis }))
    }
}

fn one_by_one(
    field: &PrimeField,
    m: &Matrix<u64>,
    v: &[u64],
    count: usize,
    monitor: &Monitor,
) -> Result<Matrix<u64>, Cancelled> {
    let n = v.len();
    let mut rows = Matrix::new(count, n, vec![0; count * n]);
    if count > 0 {
        rows.row_mut(0).copy_from_slice(v);
    }
    let shared = n * n >= PARALLEL_ENTRIES;
    let share = n.div_ceil(BAND * if shared { parallel::threads() } else { 1 }).max(1);
    let m = Repeated::new(field, m);
    for k in 1..count {
        let [previous, next] = rows.two_rows(k - 1, k);
        parallel::for_each(next.chunks_mut(share * BAND).enumerate(), |(part, next)| {
            let product = m.times(previous);
            let bands = next.chunks_mut(BAND).enumerate();
            let write = |(band, entries)| product(part * share + band, entries);
            // Sweeping to and fro meets first the rows that are still in the cache.
            if k % 2 == 0 { bands.for_each(write) } else { bands.rev().for_each(write) }
        });
        if shared {
            monitor.report(PHASE, k, Some(count))?;
        }
    }
    Ok(rows)
}
