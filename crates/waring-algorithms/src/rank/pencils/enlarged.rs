//! From a pencil of order r to the terms of a piece.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use waring_arith::{Monitor, PackedIntegers, PrimeField, Ring, Sampler, parallel};
use waring_linalg::Matrix;
use waring_linalg::modular::Lu;

use crate::error::Error;
use crate::fast::{self, Ratio, Spectra, Spectrum};
use crate::input::probe;
use crate::modular::Batch;
use crate::piece::Piece;
use crate::rank::search::Search;
use crate::terms::Orbit;

/// A Hessian costs at least as much as so many values.
const VALUES_PER_HESSIAN: usize = 4;

/// The pencil modulo a prime. With βᵢ and vᵢ as in [`Spectra`], and the eigenvalues tᵢ:
pub(super) struct Square {
    /// Σ βᵢvᵢvᵢᵀ.
    pub(super) a: Matrix<u64>,
    /// Σ βᵢtᵢvᵢvᵢᵀ.
    pub(super) b: Matrix<u64>,
    /// Σ βᵢvᵢlᵢᵀ, in the coordinates of the piece.
    pub(super) forms: Matrix<u64>,
}

/// A way to such a pencil.
pub(super) trait Enlargement: Sync {
    fn ratio(&self) -> Ratio<'_>;

    /// The pencil of order r. `None` if the prime is unlucky.
    fn square(&self, field: &PrimeField, r: usize) -> Result<Option<Square>, Error>;

    /// How many Hessians that takes.
    fn hessians(&self) -> usize;

    /// Prepares for so many primes in all.
    fn expect(&self, primes: usize) -> Result<(), Error>;
}

pub(super) enum Finding {
    /// They have been offered to the search.
    Terms,
    RepeatedEigenvalue,
    /// The terms of the pencil do not add up to the piece.
    OtherSum,
}

/// Offers the terms of a pencil, which is at hand modulo one prime. The caller has shown that any
/// decomposition of that length would give the same pencil.
pub(super) fn offer(
    source: &dyn Enlargement,
    field: &PrimeField,
    square: Square,
    search: &mut Search,
    sampler: &mut Sampler,
) -> Result<Finding, Error> {
    let piece = search.piece;
    let monitor = &sampler.monitor().clone();
    let pencil = Enlarged { piece, source, rank: square.a.height(), monitor, primes: 1.into() };
    monitor.enter("spectrum")?;
    let Some(first) = pencil.spectrum_of(field, square)? else {
        return Ok(Finding::RepeatedEigenvalue);
    };
    // Terms that are not those of the piece would be as large as the draws, and slow to lift.
    let x = probe::residues(field, &sampler.point(piece.subject().f.variables()));
    let sum = pencil.scale(field).and_then(|scale| first.value(&x, piece.degree(), scale));
    let (sum, value) = sum.zip(piece.value(field, &x, monitor)?).ok_or(Error::Unlucky)?;
    if sum != value {
        return Ok(Finding::OtherSum);
    }

    let seems_right = |orbits: &[_], sampler: &mut _| piece.seems_sum_of(orbits, None, sampler);
    let found = fast::terms(&pencil, &first, seems_right, sampler)?;
    let traced = if found.orbits.is_empty() && pencil.rank <= VALUES_PER_HESSIAN * source.hessians()
    {
        weights_by_values(piece, &found.linear_forms, sampler)?
    } else {
        found.with_weights(&pencil, sampler)?.orbits
    };
    search.offer(piece.ground().descend(traced, piece.degree(), sampler)?, true, sampler)?;
    Ok(Finding::Terms)
}

/// The terms of a piece, from all its linear forms and as many of its values. At a high degree the weights
/// are long, and a spectrum is dear.
fn weights_by_values(
    piece: &Piece,
    linear_forms: &[PackedIntegers],
    sampler: &mut Sampler,
) -> Result<Vec<Orbit>, Error> {
    let r = linear_forms.len();
    let n = piece.subject().f.variables();
    let monitor = &sampler.monitor().clone();
    monitor.enter("weights")?;
    let points: Vec<Vec<u64>> = (0..r).map(|_| sampler.point(n)).collect();
    let at_prime = |field: &PrimeField, pending: &[usize]| {
        let values = points.iter().map(|x| piece.value(field, x, monitor));
        let Some(values) = values.collect::<Result<Option<Vec<u64>>, Error>>()? else {
            return Ok(None);
        };
        let forms = Matrix::from_fn(n, r, |j, i| linear_forms[i].image(field, j));
        let x = Matrix::from_rows(n, points.iter().map(|x| probe::residues(field, x)));
        let lu = Lu::new(field, x.mul(field, &forms).map(|l| field.pow(l, piece.degree().into())));
        let weights = (lu.rank() == r).then(|| lu.solve_vector(&values));
        Ok(weights.map(|weights| pending.iter().map(|&i| vec![weights[i]]).collect()))
    };
    let images = |fields: &[PrimeField], pending: &[usize]| {
        parallel::map(fields, |field| at_prime(field, pending)).collect()
    };
    fast::with_lifted_weights(linear_forms, images, sampler)
}

struct Enlarged<'a> {
    piece: &'a Piece<'a>,
    source: &'a dyn Enlargement,
    rank: usize,
    monitor: &'a Monitor,
    /// How many primes have been asked for.
    primes: AtomicUsize,
}

impl Enlarged<'_> {
    fn spectrum_of(&self, field: &PrimeField, square: Square) -> Result<Option<Spectrum>, Error> {
        let Square { a, b, mut forms } = square;
        let lu = Lu::new(field, a);
        if lu.rank() < self.rank {
            return Ok(None);
        }
        if !self.piece.is_whole() {
            let Some(rows) = self.piece.rows.reduce(field) else { return Ok(None) };
            forms = forms.mul(field, &rows);
        }
        let start = forms.apply(field, &probe::residues(field, self.ratio().a));
        let extension = lu.solve_transposed(&forms).transpose();
        Spectrum::new(field, &lu, &b, &start, Some(&extension), self.monitor)
    }
}

impl Spectra for Enlarged<'_> {
    fn rank(&self) -> usize {
        self.rank
    }

    fn degree(&self) -> u32 {
        self.piece.degree()
    }

    fn ratio(&self) -> Ratio<'_> {
        self.source.ratio()
    }

    fn anticipate(&self, primes: usize) -> Result<(), Error> {
        self.source.expect(self.primes.load(Relaxed) + primes)
    }

    fn at_primes<T: Send>(
        &self,
        fields: &[PrimeField],
        of_spectrum: impl Fn(Spectrum) -> Option<T> + Sync,
    ) -> Batch<T> {
        let primes = self.primes.fetch_add(fields.len(), Relaxed) + fields.len();
        self.source.expect(primes)?;
        let at_prime = |field| {
            self.monitor.report("lifting", primes, None)?;
            let Some(square) = self.source.square(field, self.rank)? else { return Ok(None) };
            Ok(self.spectrum_of(field, square)?.and_then(&of_spectrum))
        };
        parallel::map(fields, at_prime).collect()
    }
}
