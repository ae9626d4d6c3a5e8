//! What a range of moduli must supply.

use pulp::Simd;

use super::modulus::DoubleModulus;
use crate::kernel::Modulus;

/// The operations for one range of moduli. They must be inlined to reach the vector unit.
pub(in crate::kernel) trait Arithmetic: Copy + Sync {
    /// The rows of a tile.
    const HEIGHT: usize;
    /// The words in which a tile leaves each sum.
    const WORDS: usize;

    fn modulus(&self) -> &DoubleModulus;

    /// Σ aᵢbᵢ.
    fn dot(&self, m: &Modulus, a: &[u64], b: &[u64]) -> u64;

    /// The sum of the [`paired_product`]s, for p < 2³¹.
    fn paired_sum(&self, a: &[u64], b: &[u64]) -> u128;

    /// An integer in (−p, p) that is congruent to x·y, for x and y in that range.
    fn mul(&self, x: f64, y: f64) -> f64;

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

/// The product of the halves of a + b, for words that each hold two residues.
#[inline(always)]
pub(super) fn paired_product(a: u64, b: u64) -> u64 {
    let pair = a.wrapping_add(b);
    u64::from(pair as u32) * (pair >> u32::BITS)
}
