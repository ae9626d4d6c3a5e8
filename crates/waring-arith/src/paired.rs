//! Many products with one matrix modulo a short prime, by Winograd's inner product.
//!
//! Σ aᵢxᵢ = Σ (a₂ₗ + x₂ₗ₊₁)(a₂ₗ₊₁ + x₂ₗ) − Σ a₂ₗa₂ₗ₊₁ − Σ x₂ₗx₂ₗ₊₁. The second sum is found once for
//! each row, and the third once for each vector. With two residues to a word, the first takes half
//! the products of a dot product, and reads half the bytes.

use crate::{PrimeField, Ring};

/// The rows of a matrix over F_p, for p < 2³¹, with two residues to a word.
#[doc(hidden)]
#[derive(Debug)]
pub struct PairedRows<'a> {
    field: &'a PrimeField,
    width: usize,
    words: Vec<u64>,
    /// Σ a₂ₗa₂ₗ₊₁ for each row.
    excess: Vec<u64>,
    /// As many as a row has words.
    zeros: Vec<u64>,
}

impl<'a> PairedRows<'a> {
    /// From row-major entries. `None` if p is too large for the kernel, or the rows are empty.
    pub fn new(field: &'a PrimeField, width: usize, entries: &[u64]) -> Option<Self> {
        if !field.has_pairs() || width == 0 {
            return None;
        }
        let zeros = vec![0; width.div_ceil(2)];
        let mut words = Vec::with_capacity(entries.len() / width * zeros.len());
        for row in entries.chunks(width) {
            words.extend(pairs(row));
        }
        let excess = words.chunks(zeros.len()).map(|row| field.paired_sum(row, &zeros)).collect();
        Some(Self { field, width, words, excess, zeros })
    }

    /// The product with x, as the function that gives its entry i. Panics unless x fits the rows.
    pub fn times(&self, x: &[u64]) -> impl Fn(usize) -> u64 {
        assert_eq!(x.len(), self.width, "the vector fits the rows");
        let field = self.field;
        let crossed: Vec<u64> = pairs(x).map(|pair| pair.rotate_left(u32::BITS)).collect();
        let excess = field.paired_sum(&crossed, &self.zeros);
        move |i| {
            field.count(2 * self.width);
            let row = &self.words[i * crossed.len()..][..crossed.len()];
            field.sub(&field.paired_sum(row, &crossed), &field.add(&self.excess[i], &excess))
        }
    }
}

/// Each two residues as the low and the high half of a word. An odd one out is paired with 0.
fn pairs(residues: &[u64]) -> impl Iterator<Item = u64> {
    let (pairs, odd) = residues.as_chunks();
    pairs.iter().map(|[low, high]| low | high << u32::BITS).chain(odd.iter().copied())
}
