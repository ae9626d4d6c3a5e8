//! What a range of moduli must supply, if a double holds a residue.

use pulp::Simd;

use super::modulus::DoubleModulus;
use super::product::Tiling;
use crate::kernel::Modulus;

/// The rows of a matrix that meet a vector together.
pub(crate) const BAND: usize = 16;

/// A word for each of them.
pub(crate) type Column = [u64; BAND];

/// The operations for one range of moduli. They must be inlined to reach the vector unit.
pub(in crate::kernel) trait Arithmetic: Tiling {
    fn modulus(&self) -> &DoubleModulus;

    /// Σ aᵢbᵢ.
    fn dot(&self, m: &Modulus, a: &[u64], b: &[u64]) -> u64;

    /// The sum of the [`paired_products`] in each lane, for p < 2³¹.
    fn paired_sums<S: Simd>(&self, simd: S, a: &[Column], b: &[u64]) -> [u128; BAND];

    /// An integer in (−p, p) that is congruent to x·y, for x and y in that range.
    fn mul(&self, x: f64, y: f64) -> f64;
}

/// The product of the halves of a + b in each lane, for words that each hold two residues.
#[inline(always)]
pub(super) fn paired_products(a: &Column, b: u64) -> Column {
    let mut pairs = *a;
    for pair in &mut pairs {
        let sum = pair.wrapping_add(b);
        *pair = u64::from(sum as u32) * (sum >> u32::BITS);
    }
    pairs
}

/// Adds modulo 2⁶⁴. Left to itself, the compiler would widen the loop around this one, and gather its words.
#[inline(always)]
pub(super) fn add_lanes<S: Simd>(simd: S, sums: &mut Column, terms: &Column) {
    let (sums, _) = S::as_mut_simd_u64s(sums);
    let (terms, _) = S::as_simd_u64s(terms);
    for (sum, &term) in sums.iter_mut().zip(terms) {
        *sum = simd.add_u64s(*sum, term);
    }
}

/// A sum of fewer than 2³² words, from its value modulo 2⁶⁴ and the sum of their high halves.
#[inline(always)]
pub(super) fn whole_sum(wrapped: u64, high: u64) -> u128 {
    let low = wrapped.wrapping_sub(high << u32::BITS);
    (u128::from(high) << u32::BITS) + u128::from(low)
}
