//! The loop of Chinese remaindering.

use waring_arith::{PrimeField, Residues, Sampler, parallel};
use waring_poly::limits::Limit;

use crate::chance::PATIENCE;
use crate::error::Error;

/// The size of a modulus, which is at most twice that of a number in the answer.
pub(crate) const PRECISION: Limit = Limit::new("size in bits of a number in the answer", 1 << 28);

/// One result for each prime of a batch, or `None` where the prime is unlucky.
pub(crate) type Batch<T> = Result<Vec<Option<T>>, Error>;

/// Some primes, and at each lucky one the residues of every pending vector.
pub(crate) struct Round {
    pub(crate) fields: Vec<PrimeField>,
    pub(crate) residues: Vec<Option<Vec<Vec<u64>>>>,
}

/// A vector that needs more primes.
struct Pending {
    index: usize,
    residues: Residues,
}

/// Lifts `count` rational vectors, each at the cost of its own size.
///
/// `images` takes primes and the indices of the vectors that are still pending, and gives the
/// residues of those. `read` tries to read the vector with an index off its residues so far.
///
/// Nothing proves that enough primes were taken: the caller checks the result.
pub(crate) fn lift<T: Send>(
    count: usize,
    sampler: &mut Sampler,
    images: impl Fn(&[PrimeField], &[usize]) -> Batch<Vec<Vec<u64>>>,
    read: impl Fn(usize, &Residues) -> Option<T> + Sync,
) -> Result<Vec<T>, Error> {
    lift_from(None, count, sampler, images, read)
}

/// The same, when the first round may be at hand. It should have two primes, since a long number
/// is too easily misread off one.
pub(crate) fn lift_from<T: Send>(
    mut at_hand: Option<Round>,
    count: usize,
    sampler: &mut Sampler,
    images: impl Fn(&[PrimeField], &[usize]) -> Batch<Vec<Vec<u64>>>,
    read: impl Fn(usize, &Residues) -> Option<T> + Sync,
) -> Result<Vec<T>, Error> {
    let start = |index| Pending { index, residues: Residues::default() };
    let mut pending: Vec<Pending> = (0..count).map(start).collect();
    let mut lifted: Vec<Option<T>> = (0..count).map(|_| None).collect();
    let mut primes = 0;
    let mut useless = 0;
    while let Some(first) = pending.first() {
        PRECISION.check(first.residues.bits())?;
        sampler.monitor().observe_bits(first.residues.bits());
        sampler.monitor().report("lifting", primes, None)?;

        let indices: Vec<usize> = pending.iter().map(|vector| vector.index).collect();
        let round = match at_hand.take() {
            Some(round) => round,
            None => {
                let fields: Vec<_> =
                    (0..batch_size(primes)).map(|_| sampler.prime_field()).collect();
                Round { residues: images(&fields, &indices)?, fields }
            }
        };
        let drawn = round.fields.len();
        let useful = add_primes(&mut pending, round);
        primes += useful;
        useless = if useful == 0 { useless + drawn } else { 0 };
        if useless > PATIENCE {
            return Err(Error::Unlucky);
        }

        let readings = parallel::map(&pending, |vector| read(vector.index, &vector.residues));
        for (index, reading) in indices.into_iter().zip(readings) {
            lifted[index] = reading;
        }
        pending.retain(|vector| lifted[vector.index].is_none());
    }
    Ok(lifted.into_iter().flatten().collect())
}

/// Growing by a fixed share wastes few primes, and makes few attempts to read.
fn batch_size(primes: usize) -> usize {
    /// From here on, an attempt to read costs more than the images do.
    const MANY_PRIMES: usize = 1024;
    if primes < MANY_PRIMES { 2 * (1 + primes / 8) } else { primes / 2 }
}

/// Returns how many of the primes were lucky and new.
fn add_primes(pending: &mut [Pending], round: Round) -> usize {
    let mut useful = 0;
    for (field, images) in round.fields.iter().zip(round.residues) {
        let Some(images) = images else { continue };
        let mut is_new = false;
        for (vector, image) in pending.iter_mut().zip(images) {
            is_new |= vector.residues.push(field, image);
        }
        useful += usize::from(is_new);
    }
    useful
}

/// The first result that a freshly drawn prime gives.
pub(crate) fn until_lucky<T>(
    sampler: &mut Sampler,
    attempt: impl Fn(&PrimeField) -> Result<Option<T>, Error>,
) -> Result<T, Error> {
    for _ in 0..PATIENCE {
        if let Some(result) = attempt(&sampler.prime_field())? {
            return Ok(result);
        }
    }
    Err(Error::Unlucky)
}
