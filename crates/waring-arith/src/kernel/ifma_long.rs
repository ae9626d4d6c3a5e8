//! The AVX-512 IFMA kernel, for p < 2⁶³.
//!
//! A residue has two digits in radix 2⁵², of which the multiplier reads the low one in place. The high one has 11 bits, or
//! 12 in a sum of two residues. So a product has three digits, and takes seven multiply-adds.

use std::arch::x86_64::*;

use super::ifma::{load, splat, store};
use super::{Modulus, product};

/// Each product adds less than 3·2⁵² to a digit, so a lane holds this many.
const LANE_DEPTH: usize = 1 << 10;
const _: () = assert!(product::DEPTH <= LANE_DEPTH);

/// Eight residues, and their high digits.
#[target_feature(enable = "avx512f")]
fn digits(x: __m512i) -> [__m512i; 2] {
    [x, _mm512_srli_epi64::<52>(x)]
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn add_product(sum: &mut [__m512i; 3], [a0, a1]: [__m512i; 2], [b0, b1]: [__m512i; 2]) {
    sum[0] = _mm512_madd52lo_epu64(sum[0], a0, b0);
    sum[1] = _mm512_madd52hi_epu64(sum[1], a0, b0);
    sum[2] = _mm512_madd52lo_epu64(sum[2], a1, b1);
    for (low, high) in [(a0, b1), (b0, a1)] {
        sum[1] = _mm512_madd52lo_epu64(sum[1], low, high);
        sum[2] = _mm512_madd52hi_epu64(sum[2], low, high);
    }
}

/// The sum of each lane, as a congruent number below 2¹¹⁷. Its top digit is below 2³⁴.
#[target_feature(enable = "avx512f")]
fn lane_sums(m: &Modulus, sum: [__m512i; 3]) -> [u128; 8] {
    let mut words = [[0; 8]; 3];
    for (words, digit) in words.iter_mut().zip(sum) {
        store(words, digit);
    }
    let top_power = u128::from(m.radix[2].0);
    std::array::from_fn(|j| {
        let [low, middle, top] = words.each_ref().map(|digit| u128::from(digit[j]));
        low + (middle << 52) + top * top_power
    })
}

#[target_feature(enable = "avx512f,avx512ifma")]
pub(super) fn dot(m: &Modulus, a: &[u64], b: &[u64]) -> u64 {
    /// Independent sums, to hide the latency of the multiplier.
    const CHAINS: usize = 4;
    let mut total = 0;
    for (a, b) in a.chunks(8 * LANE_DEPTH).zip(b.chunks(8 * LANE_DEPTH)) {
        let mut chains = [[_mm512_setzero_si512(); 3]; CHAINS];
        let (a, a_rest) = a.as_chunks::<{ 8 * CHAINS }>();
        let (b, b_rest) = b.as_chunks::<{ 8 * CHAINS }>();
        for (a, b) in a.iter().zip(b) {
            for (k, sum) in chains.iter_mut().enumerate() {
                add_product(sum, digits(load(&a[8 * k..])), digits(load(&b[8 * k..])));
            }
        }
        let mut sum = [_mm512_setzero_si512(); 3];
        for (a, b) in a_rest.chunks(8).zip(b_rest.chunks(8)) {
            add_product(&mut sum, digits(load(a)), digits(load(b)));
        }
        for chain in chains {
            sum = std::array::from_fn(|k| _mm512_add_epi64(sum[k], chain[k]));
        }
        total = m.reduce(lane_sums(m, sum).iter().sum::<u128>() + u128::from(total));
    }
    total
}

/// A paired sum. Two residues add up to less than 2⁶⁴.
#[target_feature(enable = "avx512f,avx512ifma")]
pub(super) fn tile(m: &Modulus, a: [&[u64]; 3], panel: &[[u64; 16]], c: &mut [[u64; 16]; 3]) {
    let (pairs, last) = panel.as_chunks::<2>();
    let a_pairs = a.map(|row| &row.as_chunks::<2>().0[..pairs.len()]);
    let mut sums = [[[_mm512_setzero_si512(); 3]; 2]; 3];
    for (l, [even, odd]) in pairs.iter().enumerate() {
        let b = [[load(even), load(odd)], [load(&even[8..]), load(&odd[8..])]];
        for (sums, a) in sums.iter_mut().zip(a_pairs) {
            let [a0, a1] = a[l].map(|x| splat(x));
            for (sum, [b0, b1]) in sums.iter_mut().zip(b) {
                let factors = [_mm512_add_epi64(a0, b1), _mm512_add_epi64(a1, b0)];
                add_product(sum, digits(factors[0]), digits(factors[1]));
            }
        }
    }
    if let [b] = last {
        for (sums, a) in sums.iter_mut().zip(a) {
            for (sum, b) in sums.iter_mut().zip(b.chunks(8)) {
                add_product(sum, digits(splat(a[panel.len() - 1])), digits(load(b)));
            }
        }
    }
    for (c, &sum) in c.as_flattened_mut().chunks_mut(8).zip(sums.as_flattened()) {
        for (c, sum) in c.iter_mut().zip(lane_sums(m, sum)) {
            *c = m.reduce(sum + u128::from(*c));
        }
    }
}
