//! The Hessians A and B at two points, whose common eigenvectors are the linear forms, as seen from
//! any prime.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use waring_arith::{Integer, Monitor, PrimeField, parallel};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;
use waring_poly::ScaledMatrix;

use super::spectra::{Ratio, Spectra};
use super::spectrum::Spectrum;
use super::supply::Supply;
use super::trial::krylov_start;
use crate::error::Error;
use crate::input::probe::Hessians;
use crate::modular::Batch;

/// Up to this many primes, or this many bits in an entry, direct reduction beats a remainder tree.
const LEAF_PRIMES: usize = 64;
const LEAF_BITS: u64 = 1 << 14;

pub(super) struct Pencil<'a> {
    pub(super) hessians: Hessians<'a, 2>,
    /// Rows and columns on which A is invertible.
    pub(super) pivots: Vec<usize>,
    pub(super) degree: u32,
    monitor: Monitor,
    /// How many primes have been asked for.
    primes: AtomicUsize,
}

impl<'a> Pencil<'a> {
    pub(super) fn new(
        hessians: Hessians<'a, 2>,
        pivots: Vec<usize>,
        degree: u32,
        monitor: &Monitor,
    ) -> Self {
        Self { hessians, pivots, degree, monitor: monitor.clone(), primes: 0.into() }
    }

    /// Entries much longer than the product of the primes go down a remainder tree.
    fn by_reduction<T: Send>(
        &self,
        [a, b]: &[ScaledMatrix; 2],
        fields: &[PrimeField],
        of_spectrum: &(impl Fn(Spectrum) -> Option<T> + Sync),
    ) -> Batch<T> {
        if fields.len() <= LEAF_PRIMES || a.bits() <= LEAF_BITS {
            let at_prime = |field| {
                let Some((a, b)) = a.reduce(field).zip(b.reduce(field)) else { return Ok(None) };
                Ok(self.spectrum_of(field, [a, b])?.and_then(of_spectrum))
            };
            return parallel::map(fields, at_prime).collect();
        }
        let halves = parallel::map(fields.chunks(fields.len().div_ceil(2)), |half| {
            let modulus = product(half);
            let pair = [remainder(a, &modulus), remainder(b, &modulus)];
            self.by_reduction(&pair, half, of_spectrum)
        });
        let mut results = Vec::new();
        for half in halves {
            results.extend(half?);
        }
        Ok(results)
    }

    /// The spectrum, from A and B modulo p.
    fn spectrum_of(
        &self,
        field: &PrimeField,
        [mut a, mut b]: [Matrix<u64>; 2],
    ) -> Result<Option<Spectrum>, Error> {
        self.monitor.report("lifting", self.primes.load(Relaxed), None)?;
        let start = krylov_start(field, &a, &self.hessians.points[0], &self.pivots);
        let in_all_variables = (self.rank() < a.width()).then(|| self.pivot_rows(&a));
        if self.rank() < a.width() {
            a = a.select(&self.pivots, &self.pivots);
            b = b.select(&self.pivots, &self.pivots);
        }
        let lu = Lu::new(field, a);
        if lu.rank() < self.rank() {
            return Ok(None);
        }
        // Dividing by A gives the matrix that takes lᵢ from the pivots to all the variables.
        let extension = in_all_variables.map(|rows| lu.solve_transposed(&rows).transpose());
        Spectrum::new(field, &lu, &b, &start, extension.as_ref(), &self.monitor)
    }

    fn pivot_rows(&self, a: &Matrix<u64>) -> Matrix<u64> {
        a.select(&self.pivots, &(0..a.width()).collect::<Vec<_>>())
    }
}

impl Spectra for Pencil<'_> {
    fn rank(&self) -> usize {
        self.pivots.len()
    }

    fn degree(&self) -> u32 {
        self.degree
    }

    fn ratio(&self) -> Ratio<'_> {
        let [a, b] = &self.hessians.points;
        Ratio { a, b, exponent: self.degree - 2 }
    }

    fn anticipate(&self, primes: usize) -> Result<(), Error> {
        Supply::cheapest(&self.hessians, self.primes.load(Relaxed) + primes)?;
        Ok(())
    }

    fn at_primes<T: Send>(
        &self,
        fields: &[PrimeField],
        of_spectrum: impl Fn(Spectrum) -> Option<T> + Sync,
    ) -> Batch<T> {
        let primes = self.primes.fetch_add(fields.len(), Relaxed) + fields.len();
        match Supply::cheapest(&self.hessians, primes)? {
            Supply::Exact(pair) => self.by_reduction(pair, fields, &of_spectrum),
            Supply::Modular => parallel::map(fields, |field| {
                let Some(pair) = self.hessians.modulo(field)? else { return Ok(None) };
                Ok(self.spectrum_of(field, pair)?.and_then(&of_spectrum))
            })
            .collect(),
        }
    }
}

/// The product of the primes, by halves.
fn product(fields: &[PrimeField]) -> Integer {
    match fields {
        [field] => field.prime().into(),
        _ => fields.chunks(fields.len().div_ceil(2)).map(product).product(),
    }
}

fn remainder(matrix: &ScaledMatrix, modulus: &Integer) -> ScaledMatrix {
    let shorten = |x: &Integer| Integer::from(x % modulus);
    ScaledMatrix::new(matrix.numerators.map(shorten), shorten(&matrix.denominator))
}
