//! Many products with one matrix modulo a short prime, by Winograd's inner product.
//!
//! Σ aᵢxᵢ = Σ (a₂ₗ + x₂ₗ₊₁)(a₂ₗ₊₁ + x₂ₗ) − Σ a₂ₗa₂ₗ₊₁ − Σ x₂ₗx₂ₗ₊₁. The second sum is found once for
//! each row, and the third once for each vector. With two residues to a word, the first takes half
//! the products of a dot product, and reads half the bytes.

use crate::kernel::{BAND, Column};
use crate::{PrimeField, Ring};

/// The rows of a matrix over F_p, for p < 2³¹, with two residues to a word.
#[doc(hidden)]
#[derive(Debug)]
pub struct PairedRows<'a> {
    field: &'a PrimeField,
    height: usize,
    width: usize,
    /// Band after band. Each row has a lane of its own, so nothing is summed across lanes.
    columns: Vec<Column>,
    /// Σ a₂ₗa₂ₗ₊₁ for each row.
    excess: Vec<Column>,
}

impl<'a> PairedRows<'a> {
    /// The rows that are multiplied together.
    pub const BAND: usize = BAND;

    /// From row-major entries. `None` if p is too large for the kernel, or the rows are empty.
    pub fn new(field: &'a PrimeField, width: usize, entries: &[u64]) -> Option<Self> {
        if !field.has_pairs() || width == 0 {
            return None;
        }
        let zeros = vec![0; width.div_ceil(2)];
        let bands = entries.chunks(BAND * width);
        let mut columns = vec![[0; BAND]; bands.len() * zeros.len()];
        let mut excess = Vec::new();
        for (band, rows) in columns.chunks_mut(zeros.len()).zip(bands) {
            for (lane, row) in rows.chunks(width).enumerate() {
                for (column, pair) in band.iter_mut().zip(pairs(row)) {
                    column[lane] = pair;
                }
            }
            excess.push(field.paired_sums(band, &zeros));
        }
        Some(Self { field, height: entries.len() / width, width, columns, excess })
    }

    /// The product with x, as the function that gives a band of it. Panics unless x fits the rows.
    pub fn times(&self, x: &[u64]) -> impl Fn(usize) -> [u64; BAND] {
        assert_eq!(x.len(), self.width, "the vector fits the rows");
        let field = self.field;
        let crossed: Vec<u64> = pairs(x).map(|pair| pair.rotate_left(u32::BITS)).collect();
        let excess = field.excess(x);
        move |band| {
            field.count(2 * BAND.min(self.height - band * BAND) * self.width);
            let columns = &self.columns[band * crossed.len()..][..crossed.len()];
            let mut sums = field.paired_sums(columns, &crossed);
            for (sum, of_row) in sums.iter_mut().zip(&self.excess[band]) {
                *sum = field.sub(sum, &field.add(of_row, &excess));
            }
            sums
        }
    }
}

/// Each two residues as the low and the high half of a word. An odd one out is paired with 0.
fn pairs(residues: &[u64]) -> impl Iterator<Item = u64> {
    let (pairs, odd) = residues.as_chunks();
    pairs.iter().map(|[low, high]| low | high << u32::BITS).chain(odd.iter().copied())
}
