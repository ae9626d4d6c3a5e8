//! The AVX-512 IFMA kernel, for p < 2⁵⁰.
//!
//! A product is kept as its low 52 bits and its high 48. A 64-bit lane holds the sum of 2¹² low
//! parts.

use std::arch::x86_64::*;

use super::{Modulus, product};

const LANE_DEPTH: usize = 1 << 12;
const LOW_BITS: i64 = (1 << 52) - 1;
const _: () = assert!(product::DEPTH < LANE_DEPTH);

/// The mask of the lanes that a slice fills.
fn lanes(x: &[u64]) -> __mmask8 {
    ((1u16 << x.len().min(8)) - 1) as u8
}

/// The first eight entries, with zeros where the slice ends early.
#[target_feature(enable = "avx512f")]
pub(super) fn load(x: &[u64]) -> __m512i {
    // SAFETY: lanes past the slice are masked off, and are not read.
    unsafe { _mm512_maskz_loadu_epi64(lanes(x), x.as_ptr().cast()) }
}

#[target_feature(enable = "avx512f")]
pub(super) fn store(x: &mut [u64], value: __m512i) {
    // SAFETY: lanes past the slice are masked off, and are not written.
    unsafe { _mm512_mask_storeu_epi64(x.as_mut_ptr().cast(), lanes(x), value) }
}

#[target_feature(enable = "avx512f")]
pub(super) fn splat(x: u64) -> __m512i {
    _mm512_set1_epi64(x as i64)
}

/// Takes [0, 2p) to [0, p).
#[target_feature(enable = "avx512f")]
fn fold(x: __m512i, p: __m512i) -> __m512i {
    _mm512_min_epu64(x, _mm512_sub_epi64(x, p))
}

/// y + x·c in [0, p), for y < p, x the low 52 bits of its lane, and `quotient` = ⌊c·2⁶⁴/p⌋.
/// Shoup's estimate leaves x·c in [0, 2p), which 52 bits hold exactly.
#[target_feature(enable = "avx512f,avx512ifma")]
fn add_multiple(m: &Modulus, y: __m512i, x: __m512i, (c, quotient): (u64, u64)) -> __m512i {
    let (zero, p) = (_mm512_setzero_si512(), splat(m.p));
    let q = _mm512_madd52hi_epu64(zero, x, splat(quotient >> 12));
    let difference = _mm512_sub_epi64(
        _mm512_madd52lo_epu64(zero, x, splat(c)),
        _mm512_madd52lo_epu64(zero, q, p),
    );
    let product = fold(_mm512_and_si512(difference, _mm512_set1_epi64(LOW_BITS)), p);
    fold(_mm512_add_epi64(y, product), p)
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn add_product(sum: &mut [__m512i; 2], a: __m512i, b: __m512i) {
    sum[0] = _mm512_madd52lo_epu64(sum[0], a, b);
    sum[1] = _mm512_madd52hi_epu64(sum[1], a, b);
}

/// Carries the low sum into the high one, leaving it below 2⁵².
#[target_feature(enable = "avx512f")]
fn carry([low, high]: [__m512i; 2]) -> [__m512i; 2] {
    let high = _mm512_add_epi64(high, _mm512_srli_epi64::<52>(low));
    [_mm512_and_si512(low, _mm512_set1_epi64(LOW_BITS)), high]
}

#[target_feature(enable = "avx512f,avx512ifma")]
pub(super) fn dot(m: &Modulus, a: &[u64], b: &[u64]) -> u64 {
    /// Independent sums, to hide the latency of the multiplier.
    const CHAINS: usize = 4;
    let mut total = 0;
    for (a, b) in a.chunks(8 * LANE_DEPTH).zip(b.chunks(8 * LANE_DEPTH)) {
        let mut sums = [[_mm512_setzero_si512(); 2]; CHAINS];
        let (a, a_rest) = a.as_chunks::<{ 8 * CHAINS }>();
        let (b, b_rest) = b.as_chunks::<{ 8 * CHAINS }>();
        for (a, b) in a.iter().zip(b) {
            for (k, sum) in sums.iter_mut().enumerate() {
                add_product(sum, load(&a[8 * k..]), load(&b[8 * k..]));
            }
        }
        let mut sum = [_mm512_setzero_si512(); 2];
        for (a, b) in a_rest.chunks(8).zip(b_rest.chunks(8)) {
            add_product(&mut sum, load(a), load(b));
        }
        for chain in sums {
            sum = [_mm512_add_epi64(sum[0], chain[0]), _mm512_add_epi64(sum[1], chain[1])];
        }
        // Each high lane is below 2⁶⁰ + 2¹², so eight of them fit a word.
        let [low, high] = carry(sum);
        let (low, high) = (_mm512_reduce_add_epi64(low), _mm512_reduce_add_epi64(high));
        total = m.reduce((u128::from(high as u64) << 52) + u128::from(low as u64 + total));
    }
    total
}

#[target_feature(enable = "avx512f,avx512ifma")]
pub(super) fn add_scaled(m: &Modulus, y: &mut [u64], c: u64, x: &[u64]) {
    let (m, c) = (*m, (c, m.shoup(c)));
    let ((y, y_rest), (x, x_rest)) = (y.as_chunks_mut::<8>(), x.as_chunks::<8>());
    for (y, x) in y.iter_mut().zip(x) {
        let sum = add_multiple(&m, load(y), load(x), c);
        store(y, sum);
    }
    if !y_rest.is_empty() {
        let sum = add_multiple(&m, load(y_rest), load(x_rest), c);
        store(y_rest, sum);
    }
}

/// A paired sum. Two residues add up to less than 2⁵¹, which the multiplier takes whole, and the
/// additions run beside it on other units.
#[target_feature(enable = "avx512f,avx512ifma")]
pub(super) fn tile(m: &Modulus, a: [&[u64]; 4], panel: &[[u64; 16]], c: &mut [[u64; 16]; 4]) {
    let (pairs, last) = panel.as_chunks::<2>();
    let a_pairs = a.map(|row| &row.as_chunks::<2>().0[..pairs.len()]);
    let mut sums = [[[_mm512_setzero_si512(); 2]; 2]; 4];
    for (l, [even, odd]) in pairs.iter().enumerate() {
        let b = [[load(even), load(odd)], [load(&even[8..]), load(&odd[8..])]];
        for r in 0..4 {
            let (a0, a1) = (splat(a_pairs[r][l][0]), splat(a_pairs[r][l][1]));
            for (sum, [b0, b1]) in sums[r].iter_mut().zip(b) {
                add_product(sum, _mm512_add_epi64(a0, b1), _mm512_add_epi64(a1, b0));
            }
        }
    }
    for (r, (c, sums)) in c.iter_mut().zip(sums).enumerate() {
        for (half, (c, mut sum)) in c.as_chunks_mut::<8>().0.iter_mut().zip(sums).enumerate() {
            if let [b] = last {
                add_product(&mut sum, splat(a[r][panel.len() - 1]), load(&b[8 * half..]));
            }
            // Three digits in radix 2⁵², each multiplied by its power of the radix modulo p.
            let [low, high] = carry([_mm512_add_epi64(sum[0], load(c)), sum[1]]);
            let digits = [low, high, _mm512_srli_epi64::<52>(high)];
            let mut residue = _mm512_setzero_si512();
            for (digit, power) in digits.into_iter().zip(m.radix) {
                residue = add_multiple(m, residue, digit, power);
            }
            store(c, residue);
        }
    }
}
