//! The blocking of a matrix product around a kernel's tile.

use pulp::Simd;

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
/// argument and reduces it. That argument is below 2p. A panel is at most `step` deep. The loops around the tile are
/// widened for `simd`.
pub(super) fn tiled<const H: usize, const W: usize>(
    (simd, modulus, sum, step): (impl Simd, &Modulus, Sum, usize),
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

        let slab = Slab { modulus: *modulus, sum, depth, n, panels: &panels, corrections };
        let band = |(c, top): (&mut [u64], usize)| {
            let a = (&a[top * a_stride + start..], a_stride);
            simd.vectorize(
                #[inline(always)]
                || slab.add_band((c, c_stride), a, BAND.min(m - top), &tile),
            );
        };
        let bands = c.chunks_mut(BAND * c_stride).zip((0..m).step_by(BAND));
        if shared { parallel::for_each(bands, band) } else { bands.for_each(band) }
    }
}

/// Some consecutive rows of B, which has n columns, packed.
struct Slab<'a, const W: usize> {
    modulus: Modulus,
    sum: Sum,
    depth: usize,
    n: usize,
    panels: &'a [[u64; W]],
    /// What cancels the excess of each column.
    corrections: Vec<[u64; W]>,
}

impl<const W: usize> Slab<'_, W> {
    #[inline(always)]
    fn add_band<const H: usize>(
        &self,
        (c, c_stride): (&mut [u64], usize),
        (a, a_stride): (&[u64], usize),
        height: usize,
        tile: impl Fn([&[u64]; H], &[[u64; W]], &mut [[u64; W]; H]),
    ) {
        let &Self { modulus, depth, n, .. } = self;
        // Past the last row, a tile repeats it and the result is dropped.
        let row = |i: usize| &a[i.min(height - 1) * a_stride..][..depth];
        let mut offsets = [0; BAND];
        if self.sum == Sum::Paired {
            for (i, offset) in offsets[..height].iter_mut().enumerate() {
                *offset = modulus.fold(modulus.p - modulus.excess(row(i)));
            }
        }
        let panels = self.panels.chunks(depth).zip(&self.corrections);
        for ((panel, correction), j) in panels.zip((0..n).step_by(W)) {
            for i in (0..height).step_by(H) {
                let mut block = [[0; W]; H];
                for (r, block) in (i..height).zip(&mut block) {
                    *block = padded(&c[r * c_stride..][j..n]);
                    for (x, correction) in block.iter_mut().zip(correction) {
                        *x = modulus.fold(*x + correction) + offsets[r];
                    }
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
    }
}

/// The first W entries, with zeros where the row ends early.
#[inline]
fn padded<const W: usize>(row: &[u64]) -> [u64; W] {
    let short = || std::array::from_fn(|j| row.get(j).copied().unwrap_or(0));
    row.first_chunk().copied().unwrap_or_else(short)
}
