//! The blocking of a matrix product around a kernel's tile.

use super::Modulus;
use crate::parallel;

/// What [`block_product`](crate::PrimeField::block_product) does with the product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accumulate {
    /// C ← C + A·B.
    Add,
    /// C ← C − A·B.
    Subtract,
}

/// Products summed between reductions. A panel of B this deep stays in the second-level cache.
pub(super) const DEPTH: usize = 512;

/// Rows of A that share one pass over the packed B; a multiple of every tile's height.
const BAND: usize = 48;

/// Multiply-adds below which a second thread costs more than it saves.
const PARALLEL_WORK: usize = 1 << 19;

/// How a tile sums along its depth.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sum {
    /// Σ aₗbₗ.
    Plain,
    /// Σ (a₂ₗ + b₂ₗ₊₁)(a₂ₗ₊₁ + b₂ₗ), in half as many products. This is Winograd's inner product:
    /// it exceeds the plain one by Σ a₂ₗa₂ₗ₊₁ for the row and Σ b₂ₗb₂ₗ₊₁ for the column.
    Paired,
}

/// C ← C ± A·B, where `tile` adds H rows of A times a panel of B, W columns wide, to its last
/// argument and reduces it. That argument is below p, or below 3p for paired sums. A panel is at most `step` deep.
pub(super) fn tiled<const H: usize, const W: usize>(
    (modulus, sum, step): (&Modulus, Sum, usize),
    (m, k, n): (usize, usize, usize),
    (c, c_stride): (&mut [u64], usize),
    sign: Accumulate,
    (a, a_stride): (&[u64], usize),
    (b, b_stride): (&[u64], usize),
    tile: impl Fn([&[u64]; H], &[[u64; W]], &mut [[u64; W]; H]) + Sync,
) {
    if m == 0 || n == 0 {
        return;
    }
    let (c, p) = (&mut c[..(m - 1) * c_stride + n], modulus.p);
    let mut panels = vec![[0; W]; n.div_ceil(W) * step.min(k)];
    for start in (0..k).step_by(step) {
        let depth = step.min(k - start);
        let shared = m > BAND && m * depth * n >= PARALLEL_WORK;

        // Packing negates B for a subtraction, to entries in [1, p]. It also finds the excess.
        let pack = |(panel, j): (&mut [[u64; W]], usize)| {
            for (l, packed) in panel.iter_mut().enumerate() {
                let row = padded(&b[(start + l) * b_stride..][j..n]);
                *packed = if sign == Accumulate::Add { row } else { row.map(|x| p - x) };
            }
            let mut excess = [[0; W]; H];
            if sum == Sum::Paired {
                tile([&[0; DEPTH][..]; H], panel, &mut excess);
                excess[0] = excess[0].map(|x| p - x);
            }
            excess[0]
        };
        let columns = panels.chunks_mut(depth).zip((0..n).step_by(W));
        let corrections: Vec<[u64; W]> = if shared {
            parallel::map(columns, pack).collect()
        } else {
            columns.map(pack).collect()
        };

        let band = |(index, c): (usize, &mut [u64])| {
            let height = BAND.min(m - index * BAND);
            // Past the last row, a tile repeats it and the result is dropped.
            let row =
                |i: usize| &a[(index * BAND + i.min(height - 1)) * a_stride + start..][..depth];
            let mut offsets = [0; BAND];
            for (i, offset) in
                offsets[..height].iter_mut().enumerate().filter(|_| sum == Sum::Paired)
            {
                let pairs =
                    row(i).as_chunks().0.iter().map(|&[x, y]| u128::from(x) * u128::from(y));
                *offset = p - modulus.reduce(pairs.sum());
            }
            for ((panel, correction), j) in
                panels.chunks(depth).zip(&corrections).zip((0..n).step_by(W))
            {
                for i in (0..height).step_by(H) {
                    let mut block = [[0; W]; H];
                    for (r, block) in (i..height).zip(&mut block) {
                        let c: [u64; W] = padded(&c[r * c_stride..][j..n]);
                        *block = std::array::from_fn(|x| c[x] + correction[x] + offsets[r]);
                    }
                    tile(std::array::from_fn(|r| row(i + r)), panel, &mut block);
                    for (r, block) in (i..height).zip(&block) {
                        let c = &mut c[r * c_stride..][j..n];
                        match c.first_chunk_mut() {
                            Some(c) => *c = *block,
                            None => c.copy_from_slice(&block[..n - j]),
                        }
                    }
                }
            }
        };
        let bands = c.chunks_mut(BAND * c_stride).enumerate();
        if shared { parallel::for_each(bands, band) } else { bands.for_each(band) }
    }
}

/// The first W entries, with zeros where the row ends early.
#[inline]
fn padded<const W: usize>(row: &[u64]) -> [u64; W] {
    let short = || std::array::from_fn(|j| row.get(j).copied().unwrap_or(0));
    row.first_chunk().copied().unwrap_or_else(short)
}
