//! The Koszul flattening of 2p + 1 slices.
//!
//! Slice k of a cubic is Σ aⱼₖ·uⱼuⱼᵀ, for some vectors aⱼ with an entry for each slice. The flattening
//! is Σ (aⱼ ∧ ·) ⊗ uⱼuⱼᵀ, where aⱼ ∧ · takes p-vectors to (p + 1)-vectors. So its block (B, A), for
//! B = A ∪ {k}, is ± slice k. Each term adds C(2p, p) to the rank, and the side is C(2p + 1, p)·n.

use super::scree::Scree;
use super::slices::Slices;
use crate::dense::Matrix;
use crate::error::Error;

/// The singular vectors of a side of 10n take about a minute at this many variables.
pub(crate) const MAX_VARIABLES: usize = 300;

/// A block of the flattening that is not 0.
pub(crate) struct Wedge {
    pub(crate) row: usize,
    pub(crate) column: usize,
    pub(crate) slice: usize,
    pub(crate) sign: f64,
}

pub(crate) struct Koszul {
    pub(crate) wedges: Vec<Wedge>,
    /// The blocks along a side.
    pub(crate) blocks: usize,
    /// The rank that each term adds.
    pub(crate) per_term: usize,
}

impl Koszul {
    /// On all five slices. It has room for 5n/3 terms.
    pub(crate) fn full() -> Self {
        Self::new(Slices::COUNT / 2)
    }

    /// On three of them. It has room for 3n/2 terms, and costs a thirtieth as much.
    pub(crate) fn glance() -> Self {
        Self::new(1)
    }

    fn new(p: usize) -> Self {
        let slices = 2 * p + 1;
        let subsets = |size: usize| -> Vec<u32> {
            (0..1 << slices).filter(|set: &u32| set.count_ones() as usize == size).collect()
        };
        let columns = subsets(p);
        let mut wedges = Vec::new();
        for (row, larger) in subsets(p + 1).into_iter().enumerate() {
            let members = (0..slices).filter(|k| larger >> k & 1 == 1);
            for (place, slice) in members.enumerate() {
                let column = columns.partition_point(|&set| set < larger ^ 1 << slice);
                let sign = if place % 2 == 0 { 1.0 } else { -1.0 };
                wedges.push(Wedge { row, column, slice, sign });
            }
        }
        Self { per_term: wedges.len() / slices, blocks: columns.len(), wedges }
    }

    pub(crate) fn matrix(&self, slices: &Slices) -> Matrix {
        let n = slices.0[0].nrows();
        let mut matrix = Matrix::zeros(self.blocks * n, self.blocks * n);
        for &Wedge { row, column, slice, sign } in &self.wedges {
            let signed = Matrix::from_fn(n, n, |i, j| slices.0[slice][(i, j)] * sign);
            matrix.submatrix_mut(row * n, column * n, n, n).copy_from(signed);
        }
        matrix
    }

    pub(crate) fn scree(&self, slices: &Slices) -> Result<Scree, Error> {
        let matrix = self.matrix(slices);
        let values = matrix.singular_values().map_err(|_| Error::NoConvergence)?;
        let side = values.len() - self.kernel(slices.0[0].nrows());
        Ok(Scree::complete(&values[..side], (side, side), self.per_term))
    }

    /// The singular values that are 0 for every cubic, because its slices are contractions of one
    /// symmetric tensor. They are no floor.
    fn kernel(&self, n: usize) -> usize {
        // On three slices the matrix is skew up to the order of its blocks, so its rank is even.
        if self.blocks == 3 { 2 - n % 2 } else { Slices::COUNT }
    }
}
