//! The first flattening F of a tensor T, streamed in blocks of columns.
//!
//! F has a row for each variable and a column for each monomial x^β of degree d − 1, with
//! F\[i, β\] = √m(β) · T\[i, β\], where m(β) index tuples spell x^β. So it has the singular values
//! and the Frobenius norm of the n × n^(d−1) unfolding. Only a small one is stored.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use faer::Mat;
use rayon::prelude::*;

use crate::data::SymmetricTensor;
use crate::data::monomials::{self, Monomials};
use crate::dense;
use crate::error::Error;
use crate::progress::Progress;
use crate::scalar::Scalar;

/// The columns in a block: enough for fast products, and few enough to stay in cache.
const BLOCK_COLUMNS: usize = 256;
/// The most runs of blocks in a sweep. It is fixed, so rounding does not depend on the threads.
const MAX_LANES: usize = 16;
/// The fewest blocks in a run, so that starting it and merging its result cost little.
const MIN_LANE_BLOCKS: usize = 2;
/// Up to this many real entries, the blocks are kept. To make one takes longer than to use it.
const MAX_KEPT: usize = 1 << 21;

pub(crate) struct Flattening<'a> {
    pub(crate) tensor: &'a SymmetricTensor,
    /// Every entry is divided by this.
    pub(crate) unit: f64,
    pub(crate) progress: &'a Progress<'a>,
    kept: Vec<Block<f64>>,
}

/// Consecutive columns of F.
pub(crate) struct Block<S> {
    pub(crate) entries: Mat<S>,
    /// The position of the first column's monomial.
    pub(super) start: usize,
    /// β for each column in turn.
    exponents: Arc<[usize]>,
    /// √m(β) for each column.
    pub(crate) weights: Vec<f64>,
}

impl<S> Block<S> {
    pub(crate) fn exponents(&self) -> impl Iterator<Item = &[usize]> {
        self.exponents.chunks(self.entries.nrows())
    }
}

impl<'a> Flattening<'a> {
    pub(super) fn new(tensor: &'a SymmetricTensor, progress: &'a Progress<'a>) -> Self {
        Self { tensor, unit: 1.0, progress, kept: vec![] }
    }

    /// With every entry divided by a unit, for many sweeps.
    pub(super) fn in_unit(self, unit: f64) -> Self {
        let mut scaled = Self { unit, ..self };
        if scaled.tensor.is_real() && scaled.tensor.n * scaled.columns() <= MAX_KEPT {
            let blocks = scaled.columns().div_ceil(BLOCK_COLUMNS);
            scaled.kept = (0..blocks).into_par_iter().map(|k| scaled.block(k)).collect();
        }
        scaled
    }

    pub(crate) fn columns(&self) -> usize {
        monomials::count(self.tensor.n, self.tensor.order - 1)
    }

    /// Folds `step` over runs of blocks in parallel, and returns the state of each run in order.
    pub(crate) fn sweep<S: Scalar, State: Clone + Send + Sync>(
        &self,
        phase: &'static str,
        initial: State,
        step: impl Fn(&mut State, Block<S>) + Sync,
    ) -> Result<Vec<State>, Error> {
        let blocks = self.columns().div_ceil(BLOCK_COLUMNS);
        let lanes = (blocks / MIN_LANE_BLOCKS).clamp(1, MAX_LANES);
        let done = AtomicUsize::new(0);
        let run = |lane: usize| {
            let mut state = initial.clone();
            for block in lane * blocks / lanes..(lane + 1) * blocks / lanes {
                step(&mut state, self.block(block));
                self.progress.report(phase, done.fetch_add(1, Relaxed) + 1, blocks)?;
            }
            Ok(state)
        };
        (0..lanes).into_par_iter().map(run).collect()
    }

    fn block<S: Scalar>(&self, number: usize) -> Block<S> {
        if let Some(Block { entries, start, exponents, weights }) = self.kept.get(number) {
            let entries = dense::cast(entries.as_ref());
            return Block {
                entries,
                start: *start,
                exponents: exponents.clone(),
                weights: weights.clone(),
            };
        }
        let start = number * BLOCK_COLUMNS;
        let width = BLOCK_COLUMNS.min(self.columns() - start);
        let SymmetricTensor { n, order, ref monomials, .. } = *self.tensor;
        let mut entries = Mat::zeros(n, width);
        let mut exponents = Vec::with_capacity(n * width);
        let mut weights = Vec::with_capacity(width);
        let mut beta = monomials.exponents(order - 1, start);
        for k in 0..width {
            // The coefficient of xᵢ·x^β in f is T[i, β] · m(β) · d/(βᵢ + 1).
            let weight = monomials.float_multinomial(beta.iter().copied()).sqrt();
            let factor = 1.0 / (weight * order as f64 * self.unit);
            let column = entries.col_as_slice_mut(k);
            for (i, position) in monomials.multiples(&beta, order - 1, start + k) {
                let coefficient = S::of(self.tensor.coefficient(position));
                column[i] = coefficient.scaled(factor * (beta[i] + 1) as f64);
            }
            exponents.extend_from_slice(&beta);
            weights.push(weight);
            Monomials::advance(&mut beta);
        }
        Block { entries, start, exponents: exponents.into(), weights }
    }
}
