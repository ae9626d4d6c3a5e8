//! Moduli below 2²⁶. A product of centred residues is below 2⁵⁰, so a double holds the sum of
//! several: 7 at the least, and 31 for a prime of 25 bits. Nothing here needs a fused multiply-add.

use pulp::Simd;

use super::arithmetic::{Arithmetic, BAND, Column, add_lanes, paired_products};
use super::modulus::{DoubleModulus, INTEGERS};
use super::product::{DEPTH, Tiling};
use crate::kernel::Modulus;

/// With the two vectors of a panel, twelve sums: as many as sixteen registers allow.
pub(super) const HEIGHT: usize = 6;

#[derive(Clone, Copy, Debug)]
pub(in crate::kernel) struct Narrow {
    modulus: DoubleModulus,
    /// How many products can be added to a reduced sum, with room for a residue and for p.
    run: usize,
}

impl Narrow {
    pub(in crate::kernel) const BITS: u32 = 26;

    pub(in crate::kernel) fn new(p: u64) -> Self {
        assert!(p >> Self::BITS == 0, "the modulus is narrow");
        let run = ((1 << f64::MANTISSA_DIGITS) - 3 * p) / (p / 2).pow(2);
        Self { modulus: DoubleModulus::new(p), run: run.min(DEPTH as u64) as usize }
    }

    /// [`DoubleModulus::reduce`] on a vector.
    #[inline(always)]
    fn reduce<S: Simd>(&self, simd: S, x: S::f64s) -> S::f64s {
        let integers = simd.splat_f64s(INTEGERS);
        let rounded = simd.mul_add_e_f64s(x, simd.splat_f64s(self.modulus.reciprocal), integers);
        simd.mul_add_e_f64s(simd.sub_f64s(rounded, integers), simd.splat_f64s(-self.modulus.p), x)
    }
}

impl Arithmetic for Narrow {
    #[inline(always)]
    fn modulus(&self) -> &DoubleModulus {
        &self.modulus
    }

    /// It is summed in words, which the entries need not be converted to.
    #[inline(always)]
    fn dot(&self, m: &Modulus, a: &[u64], b: &[u64]) -> u64 {
        const RUN: usize = 1 << (u64::BITS - 2 * Narrow::BITS);
        let mut total = 0;
        for (a, b) in a.chunks(RUN).zip(b.chunks(RUN)) {
            let mut sum = 0u64;
            for (&a, &b) in a.iter().zip(b) {
                sum = sum.wrapping_add(u64::from(a as u32) * u64::from(b as u32));
            }
            total += u128::from(sum);
        }
        m.reduce(total)
    }

    #[inline(always)]
    fn paired_sums<S: Simd>(&self, simd: S, a: &[Column], b: &[u64]) -> [u128; BAND] {
        const RUN: usize = 1 << (u64::BITS - 2 * (Narrow::BITS + 1));
        let mut totals = [0; BAND];
        for (a, b) in a.chunks(RUN).zip(b.chunks(RUN)) {
            let mut sums = [0u64; BAND];
            for (column, &b) in a.iter().zip(b) {
                add_lanes(simd, &mut sums, &paired_products(column, b));
            }
            for (total, sum) in totals.iter_mut().zip(sums) {
                *total += u128::from(sum);
            }
        }
        totals
    }

    #[inline(always)]
    fn mul(&self, x: f64, y: f64) -> f64 {
        self.modulus.reduce(x * y)
    }
}

impl Tiling for Narrow {
    const HEIGHT: usize = HEIGHT;
    const WORDS: usize = 1;

    #[inline(always)]
    fn entry(&self, residue: u64) -> f64 {
        self.modulus.centred(residue)
    }

    #[inline(always)]
    fn tile<S: Simd>(
        &self,
        simd: S,
        rows: &[f64],
        panel: &[[S::f64s; 2]],
        sums: &mut [[S::u64s; 2]],
        stride: usize,
    ) {
        plain_tile(
            simd,
            rows,
            panel,
            (sums, stride),
            self.run,
            #[inline(always)]
            |sum| self.reduce(simd, sum),
        );
    }

    #[inline(always)]
    fn finish(&self, row: &mut [u64], sums: &[u64], _: usize) {
        let m = &self.modulus;
        for (c, &sum) in row.iter_mut().zip(sums) {
            *c = m.residue(m.reduce(f64::from_bits(sum) + m.double(*c)));
        }
    }
}

/// A [`Tiling::tile`] with one double for each sum, which is reduced after each run of this length but the last.
#[inline(always)]
pub(super) fn plain_tile<S: Simd>(
    simd: S,
    rows: &[f64],
    panel: &[[S::f64s; 2]],
    (sums, stride): (&mut [[S::u64s; 2]], usize),
    length: usize,
    reduce: impl Fn(S::f64s) -> S::f64s,
) {
    let depth = panel.len();
    let mut tile = [[simd.splat_f64s(0.0); 2]; HEIGHT];
    let mut start = 0;
    while start < depth {
        if start > 0 {
            for sum in tile.as_flattened_mut() {
                *sum = reduce(*sum);
            }
        }
        let run = &panel[start..depth.min(start + length)];
        let a: [&[f64]; HEIGHT] = std::array::from_fn(|i| &rows[i * depth + start..][..run.len()]);
        for (l, b) in run.iter().enumerate() {
            for (sum, a) in tile.iter_mut().zip(a) {
                let a = simd.splat_f64s(a[l]);
                sum[0] = simd.mul_add_e_f64s(a, b[0], sum[0]);
                sum[1] = simd.mul_add_e_f64s(a, b[1], sum[1]);
            }
        }
        start += run.len();
    }
    for (i, [left, right]) in tile.into_iter().enumerate() {
        sums[i * stride] = [simd.transmute_u64s_f64s(left), simd.transmute_u64s_f64s(right)];
    }
}
