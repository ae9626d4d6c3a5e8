//! Moduli from 2²⁶ to 2⁵⁰, on fused multiply-adds.
//!
//! One of them rounds a product to q·2⁵⁰, and a second finds the remainder exactly. Each is biased
//! into a range of doubles whose bits count up with it, so the bits can be summed as words. This is
//! Emmart, Zheng and Weems's way to multiply in doubles.

use pulp::Simd;

use super::arithmetic::{Arithmetic, BAND, Column, add_lanes, paired_products, whole_sum};
use super::modulus::{DoubleModulus, INTEGERS, exactly};
use super::product::{DEPTH, Tiling};
use crate::kernel::Modulus;

/// The doubles around this are the multiples of 2⁵⁰, to a distance of 2¹⁰¹.
const MULTIPLES: f64 = INTEGERS * (1u64 << Wide::BITS) as f64;

/// The quotients and the remainders are at most 2⁵⁰, so a word holds the sum of this many.
const RUN: usize = 1 << 12;
const _: () = assert!(DEPTH <= RUN);

/// With the two vectors of a panel, and two words for each, eight sums.
const HEIGHT: usize = 2;

#[derive(Clone, Copy, Debug)]
pub(in crate::kernel) struct Wide {
    modulus: DoubleModulus,
    /// 2⁵⁰ and 2¹⁰⁰ modulo p.
    radix: [f64; 2],
}

impl Wide {
    pub(in crate::kernel) const BITS: u32 = 50;

    pub(in crate::kernel) fn new(m: &Modulus) -> Self {
        assert!(m.p >> Self::BITS == 0 && m.p >> super::Narrow::BITS != 0, "the modulus is wide");
        let radix = [1, 2].map(|k| m.reduce(1 << (k * Self::BITS)) as f64);
        Self { modulus: DoubleModulus::new(m.p), radix }
    }
}

/// The words from which sums of this many quotients and remainders must start, to end without bias.
#[inline(always)]
fn unbiased(count: usize) -> [u64; 2] {
    [MULTIPLES, INTEGERS].map(|bias| bias.to_bits().wrapping_mul(count as u64).wrapping_neg())
}

impl Arithmetic for Wide {
    #[inline(always)]
    fn modulus(&self) -> &DoubleModulus {
        &self.modulus
    }

    #[inline(always)]
    fn dot(&self, m: &Modulus, a: &[u64], b: &[u64]) -> u64 {
        let mut total = 0;
        for (a, b) in a.chunks(RUN).zip(b.chunks(RUN)) {
            let [mut quotients, mut remainders] = unbiased(a.len());
            for (&a, &b) in a.iter().zip(b) {
                let a = self.modulus.double(a);
                let b = self.modulus.double(b);
                let high = a.mul_add(b, MULTIPLES);
                let low = a.mul_add(b, (MULTIPLES + INTEGERS) - high);
                quotients = quotients.wrapping_add(high.to_bits());
                remainders = remainders.wrapping_add(low.to_bits());
            }
            let sum = (i128::from(quotients) << Self::BITS) + i128::from(remainders as i64);
            total = m.reduce(sum as u128 + u128::from(total));
        }
        total
    }

    #[inline(always)]
    fn paired_sums<S: Simd>(&self, simd: S, a: &[Column], b: &[u64]) -> [u128; BAND] {
        let mut wrapped = [0u64; BAND];
        let mut high = [0u64; BAND];
        for (column, &b) in a.iter().zip(b) {
            let products = paired_products(column, b);
            add_lanes(simd, &mut wrapped, &products);
            add_lanes(simd, &mut high, &products.map(|product| product >> u32::BITS));
        }
        std::array::from_fn(|lane| whole_sum(wrapped[lane], high[lane]))
    }

    /// It serves any x below 2⁵⁰ in size. Rounding the product moves the quotient by 1/8 more.
    #[inline(always)]
    fn mul(&self, x: f64, y: f64) -> f64 {
        let high = x * y;
        let low = x.mul_add(y, -high);
        self.modulus.quotient(high).mul_add(-self.modulus.p, high) + low
    }
}

impl Tiling for Wide {
    const HEIGHT: usize = HEIGHT;
    const WORDS: usize = 2;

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
        let depth = panel.len();
        let multiples = simd.splat_f64s(MULTIPLES);
        let both = simd.splat_f64s(MULTIPLES + INTEGERS);
        let [quotients, remainders] = unbiased(depth);
        let mut tile =
            [[[simd.splat_u64s(quotients); 2], [simd.splat_u64s(remainders); 2]]; HEIGHT];
        let a: [&[f64]; HEIGHT] = std::array::from_fn(|i| &rows[i * depth..][..depth]);
        for (l, b) in panel.iter().enumerate() {
            for ([quotients, remainders], a) in tile.iter_mut().zip(a) {
                let a = simd.splat_f64s(a[l]);
                for j in 0..2 {
                    let high = simd.mul_add_f64s(a, b[j], multiples);
                    let low = simd.mul_add_f64s(a, b[j], simd.sub_f64s(both, high));
                    quotients[j] = simd.add_u64s(quotients[j], simd.transmute_u64s_f64s(high));
                    remainders[j] = simd.add_u64s(remainders[j], simd.transmute_u64s_f64s(low));
                }
            }
        }
        for (row, words) in tile.as_flattened().iter().enumerate() {
            sums[row * stride] = *words;
        }
    }

    #[inline(always)]
    fn finish(&self, row: &mut [u64], sums: &[u64], stride: usize) {
        const DIGIT: i64 = (1 << Wide::BITS) - 1;
        let m = &self.modulus;
        for (c, (&quotient, &remainder)) in row.iter_mut().zip(sums.iter().zip(&sums[stride..])) {
            // Three digits in radix 2⁵⁰. With their powers of it, they add up to less than 2⁵².
            let low = remainder as i64 + *c as i64;
            let high = quotient as i64 + (low >> Self::BITS);
            let middle = self.mul(exactly(high & DIGIT), self.radix[0]);
            let top = self.mul(exactly(high >> Self::BITS), self.radix[1]);
            *c = m.residue(m.reduce(exactly(low & DIGIT) + middle + top));
        }
    }
}
