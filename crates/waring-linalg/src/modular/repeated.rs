//! Many products of one matrix with a vector.

use waring_arith::{PairedRows, PrimeField, Ring};

use crate::Matrix;

/// The entries of a product that are found together.
pub(super) const BAND: usize = PairedRows::BAND;

/// A matrix, with its rows paired if the prime is short enough.
pub(super) struct Repeated<'a> {
    field: &'a PrimeField,
    m: &'a Matrix<u64>,
    paired: Option<PairedRows<'a>>,
}

impl<'a> Repeated<'a> {
    pub(super) fn new(field: &'a PrimeField, m: &'a Matrix<u64>) -> Self {
        Self { field, m, paired: PairedRows::new(field, m.width(), m.entries()) }
    }

    /// M·x, as the function that writes a band of it.
    pub(super) fn times(&self, x: &[u64]) -> impl Fn(usize, &mut [u64]) {
        let paired = self.paired.as_ref().map(|rows| rows.times(x));
        move |band, entries| match &paired {
            Some(product) => entries.copy_from_slice(&product(band)[..entries.len()]),
            None => {
                for (i, entry) in (band * BAND..).zip(entries) {
                    *entry = self.field.dot(self.m.row(i), x);
                }
            }
        }
    }
}
