//! The functions τᵏ·exp(λt) of a model, as real columns.
//!
//! A complex amplitude is two real ones, and a complex value two rows. Real data has only the first of
//! those, the real part. So a damped cosine is a single λ with a complex amplitude, and cannot come
//! out unpaired.

use super::samples::Samples;
use crate::dense::Matrix;
use crate::scalar::Complex;
use crate::waves::waves;

/// An exponential times a polynomial.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Block {
    /// λ, for each step of the clock.
    pub(super) exponent: Complex,
    /// The coefficients of the polynomial. Only the baseline and merged modes have other than one.
    pub(super) powers: usize,
    /// The real numbers in each of those, and in λ.
    pub(super) parts: usize,
}

/// The columns of each block, and then for each mode those of one more power. With them, the columns
/// span the derivatives in λ too.
#[derive(Clone)]
pub(super) struct Basis {
    /// The baseline, whose λ stays 0, and then the modes.
    pub(super) blocks: Vec<Block>,
    /// The first column of each block, and that of its further power.
    starts: Vec<[usize; 2]>,
    /// The columns of the model itself.
    pub(super) linear: usize,
    pub(super) width: usize,
    span: f64,
}

impl Basis {
    pub(super) fn new(blocks: Vec<Block>, span: f64) -> Self {
        let linear = blocks.iter().map(|block| block.powers * block.parts).sum();
        let mut starts = Vec::with_capacity(blocks.len());
        let mut column = 0;
        let mut width = linear;
        for (b, block) in blocks.iter().enumerate() {
            starts.push([column, width]);
            column += block.powers * block.parts;
            width += if b > 0 { block.parts } else { 0 };
        }
        Self { blocks, starts, linear, width, span }
    }

    /// With a mode for each vector (1, λ). In real data a complex one stands for its conjugate too.
    pub(super) fn of_vectors(vectors: &Matrix, samples: &Samples) -> Self {
        let Samples { ref clock, parts, baseline, .. } = *samples;
        let exponent = |j: usize| vectors[(1, j)].fdiv(vectors[(0, j)]);
        let mut blocks = vec![Block { exponent: Complex::ZERO, powers: baseline, parts }];
        let mut j = 0;
        while j < vectors.ncols() {
            let own = exponent(j);
            let is_cosine = parts == 1 && own.im != 0.0;
            let has_partner = is_cosine && j + 1 < vectors.ncols() && exponent(j + 1) == own.conj();
            let parts = if is_cosine { 2 } else { parts };
            blocks.push(Block { exponent: clock.within_reach(own), powers: 1, parts });
            j += 1 + usize::from(has_partner);
        }
        Self::new(blocks, clock.span())
    }

    /// The indices of the blocks that are modes.
    pub(super) fn modes(&self) -> std::ops::Range<usize> {
        1..self.blocks.len()
    }

    /// The first column of a power of a block.
    pub(super) fn column(&self, b: usize, power: usize) -> usize {
        let Block { powers, parts, .. } = self.blocks[b];
        if power < powers { self.starts[b][0] + power * parts } else { self.starts[b][1] }
    }

    /// The place of a mode's λ among the real parameters of all of them.
    pub(super) fn parameter(&self, b: usize) -> usize {
        self.starts[b][1] - self.linear
    }

    /// The real or complex number that a block has at some place in a list.
    pub(super) fn read(&self, b: usize, list: &[f64], place: usize) -> Complex {
        Complex::new(list[place], if self.blocks[b].parts == 2 { list[place + 1] } else { 0.0 })
    }

    pub(super) fn write(&self, b: usize, list: &mut [f64], place: usize, z: Complex) {
        let parts = self.blocks[b].parts;
        list[place..place + parts].copy_from_slice(&[z.re, z.im][..parts]);
    }

    /// The tick at which a block is largest. Its exponential is 1 there, and τ is the time from there
    /// over the span, so nothing overflows.
    pub(super) fn anchor(&self, b: usize) -> f64 {
        if self.blocks[b].exponent.re > 0.0 { self.span } else { 0.0 }
    }

    /// Writes the weighted columns at some ticks, one after another. Each has the real parts, and below
    /// them the imaginary ones if `parts` is 2.
    pub(super) fn fill(&self, ticks: &[f64], weights: &[f64], parts: usize, columns: &mut [f64]) {
        let height = parts * ticks.len();
        let mut function = Vec::with_capacity(ticks.len());
        for (b, block) in self.blocks.iter().enumerate().filter(|(_, block)| block.powers > 0) {
            let anchor = self.anchor(b);
            function.clear();
            function.extend(waves(block.exponent, anchor, ticks).zip(weights).map(|(z, w)| z * w));
            for power in 0..block.powers + usize::from(b > 0) {
                if power > 0 {
                    for (z, tick) in function.iter_mut().zip(ticks) {
                        *z *= (tick - anchor) / self.span;
                    }
                }
                for (q, unit) in [Complex::ONE, Complex::I][..block.parts].iter().enumerate() {
                    let column = &mut columns[(self.column(b, power) + q) * height..][..height];
                    write_parts(function.iter().map(|z| z * unit), ticks.len(), column);
                }
            }
        }
    }
}

/// Writes the real parts of so many numbers, and then their imaginary parts if there is room.
pub(super) fn write_parts(
    numbers: impl Iterator<Item = Complex> + Clone,
    count: usize,
    column: &mut [f64],
) {
    let (real, imaginary) = column.split_at_mut(count);
    for (x, z) in real.iter_mut().zip(numbers.clone()) {
        *x = z.re;
    }
    for (y, z) in imaginary.iter_mut().zip(numbers) {
        *y = z.im;
    }
}
