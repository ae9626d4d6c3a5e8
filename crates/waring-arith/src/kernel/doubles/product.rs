//! The blocking of a matrix product in doubles.
//!
//! B is converted once, into panels that are two vectors wide. Each thread converts a band of A. A
//! few rows of it then stay in the first cache while a strip of panels passes from the second.

use bytemuck::{cast_slice, cast_slice_mut};
use pulp::Simd;

use crate::kernel::Accumulate;
use crate::parallel;

/// The most products in one sum.
pub(super) const DEPTH: usize = 256;

/// Columns of a strip; a multiple of every panel's width.
const STRIP: usize = 128;

/// The most rows of a band; a multiple of every tile's height.
const BAND: usize = 96;

/// Multiply-adds below which a second thread costs more than it saves.
const PARALLEL_WORK: usize = 1 << 21;

/// How residues become doubles, and sums of their products become residues again. All of it must be inlined to reach the
/// vector unit.
pub(in crate::kernel) trait Tiling: Copy + Sync {
    /// The rows of a tile.
    const HEIGHT: usize;
    /// The words in which a tile leaves each sum.
    const WORDS: usize;
    /// The most products in one of its sums.
    const DEPTH: usize = DEPTH;

    /// The double that stands for a residue.
    fn entry(&self, residue: u64) -> f64;

    /// Multiplies `HEIGHT` rows by a panel that is two vectors wide. Word w of the sums of row i goes
    /// to the start of the row `WORDS`·i + w of `sums`, whose rows are `stride` apart.
    fn tile<S: Simd>(
        &self,
        simd: S,
        rows: &[f64],
        panel: &[[S::f64s; 2]],
        sums: &mut [[S::u64s; 2]],
        stride: usize,
    );

    /// Adds to a row of residues the sums that tiles left for it, whose words are `stride` apart.
    fn finish(&self, row: &mut [u64], sums: &[u64], stride: usize);
}

/// ± A·B, for row-major blocks that are each given with their row stride.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Operands<'a> {
    pub(in crate::kernel) shape: (usize, usize, usize),
    pub(in crate::kernel) sign: Accumulate,
    pub(in crate::kernel) a: (&'a [u64], usize),
    pub(in crate::kernel) b: (&'a [u64], usize),
}

/// C ← C ± A·B.
pub(super) fn accumulate<S: Simd, A: Tiling>(
    simd: S,
    range: A,
    (c, c_stride): (&mut [u64], usize),
    Operands { shape: (m, k, n), sign, a: (a, a_stride), b: (b, b_stride) }: Operands,
) {
    if m == 0 || k == 0 || n == 0 {
        return;
    }
    let c = &mut c[..(m - 1) * c_stride + n];
    let width = 2 * S::F64_LANES;
    let step = k.div_ceil(k.div_ceil(A::DEPTH));
    let is_shared = m * step * n >= PARALLEL_WORK && parallel::threads() > 1;
    let bands = if is_shared {
        m.div_ceil(BAND).next_multiple_of(parallel::threads())
    } else {
        m.div_ceil(BAND)
    };
    let height = m.div_ceil(bands).next_multiple_of(A::HEIGHT);

    let mut buffer = vec![[simd.splat_f64s(0.0); 2]; n.div_ceil(width) * step];
    for start in (0..k).step_by(step) {
        let depth = step.min(k - start);
        let slab = Slab { simd, range, depth, columns: n };
        let panels = &mut buffer[..n.div_ceil(width) * depth];

        let strips = panels.chunks_mut(STRIP / width * depth).zip((0..n).step_by(STRIP));
        let pack = |(strip, j): (&mut [[S::f64s; 2]], usize)| {
            let b = (&b[start * b_stride + j..], b_stride);
            simd.vectorize(
                #[inline(always)]
                || slab.pack_strip(strip, b, STRIP.min(n - j), sign),
            );
        };
        if is_shared {
            parallel::for_each(strips, pack)
        } else {
            strips.for_each(pack)
        }

        let panels = &*panels;
        let bands = c.chunks_mut(height * c_stride).zip((0..m).step_by(height));
        let multiply = |(c, i): (&mut [u64], usize)| {
            let a = (&a[i * a_stride + start..], a_stride);
            simd.vectorize(
                #[inline(always)]
                || slab.add_band((c, c_stride), a, height.min(m - i), panels),
            );
        };
        if is_shared { parallel::for_each(bands, multiply) } else { bands.for_each(multiply) }
    }
}

/// Some consecutive columns of A, times those rows of B.
#[derive(Clone, Copy)]
struct Slab<S, A> {
    simd: S,
    range: A,
    depth: usize,
    /// Those of B.
    columns: usize,
}

impl<S: Simd, A: Tiling> Slab<S, A> {
    #[inline(always)]
    fn pack_strip(
        self,
        strip: &mut [[S::f64s; 2]],
        (b, stride): (&[u64], usize),
        columns: usize,
        sign: Accumulate,
    ) {
        let sign = if sign == Accumulate::Add { 1.0 } else { -1.0 };
        let mut row = vec![[self.simd.splat_f64s(0.0); 2]; strip.len() / self.depth];
        for l in 0..self.depth {
            let doubles: &mut [f64] = cast_slice_mut(&mut row);
            for (double, &x) in doubles.iter_mut().zip(&b[l * stride..][..columns]) {
                *double = sign * self.range.entry(x);
            }
            for (panel, vectors) in row.iter().enumerate() {
                strip[panel * self.depth + l] = *vectors;
            }
        }
    }

    #[inline(always)]
    fn add_band(
        self,
        (c, c_stride): (&mut [u64], usize),
        (a, a_stride): (&[u64], usize),
        height: usize,
        panels: &[[S::f64s; 2]],
    ) {
        let Self { simd, range, depth, columns } = self;
        // Past the last row, a tile meets zeros and its result is dropped.
        let mut band = vec![0.0; height.next_multiple_of(A::HEIGHT) * depth];
        for (i, row) in band.chunks_mut(depth).take(height).enumerate() {
            for (double, &x) in row.iter_mut().zip(&a[i * a_stride..][..depth]) {
                *double = range.entry(x);
            }
        }

        let width = 2 * S::F64_LANES;
        let stride = STRIP.min(columns).div_ceil(width);
        let mut sums = vec![[simd.splat_u64s(0); 2]; A::HEIGHT * A::WORDS * stride];
        for (strip, j) in panels.chunks(STRIP / width * depth).zip((0..columns).step_by(STRIP)) {
            for (rows, top) in band.chunks(A::HEIGHT * depth).zip((0..height).step_by(A::HEIGHT)) {
                for (index, panel) in strip.chunks(depth).enumerate() {
                    range.tile(simd, rows, panel, &mut sums[index..], stride);
                }
                for (i, words) in (top..height).zip(sums.chunks(A::WORDS * stride)) {
                    let row = &mut c[i * c_stride + j..][..STRIP.min(columns - j)];
                    range.finish(row, cast_slice(words), stride * width);
                }
            }
        }
    }
}
