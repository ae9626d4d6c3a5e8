//! The powers of a residue.

use waring_arith::{PrimeField, Ring};

/// 1, x, x², …. Doubling them takes the vector unit, where Horner's rule would wait for each product.
pub(crate) fn powers(field: &PrimeField, x: u64, count: usize) -> Vec<u64> {
    let mut powers = Vec::with_capacity(count);
    powers.resize(count.min(1), 1);
    while powers.len() < count {
        let known = powers.len();
        let factor = field.mul(&powers[known - 1], &x);
        powers.extend_from_within(..known.min(count - known));
        field.scale(&mut powers[known..], &factor);
    }
    powers
}
