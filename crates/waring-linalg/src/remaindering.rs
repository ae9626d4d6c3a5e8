//! Integers from their images, modulo enough primes to prove them.

use waring_arith::{Cancelled, Integer, PrimeField, Primes, Residues, bit_length, parallel};

use crate::Matrix;

const PHASE: &str = "remaindering";

/// Integers that one thread combines at a time.
const RUN: usize = 64;

/// The bit length of the largest entry.
pub(crate) fn bits(a: &Matrix<Integer>) -> u64 {
    a.entries().iter().map(bit_length).max().unwrap_or(0)
}

/// `count` integers of at most `bound` bits.
pub(crate) fn lift(
    count: usize,
    bound: u64,
    primes: &Primes,
    image: impl Fn(&PrimeField) -> Vec<u64> + Sync,
) -> Result<Vec<Integer>, Cancelled> {
    let lifted = lift_unless_zero(count, bound, primes, |field| Some(image(field)))?;
    Ok(lifted.expect("no prime is passed over"))
}

/// The same, where there is no image at the primes that divide some integer within the bound.
/// `None` if that integer is 0, which is proved once they are too many.
pub(crate) fn lift_unless_zero(
    count: usize,
    bound: u64,
    primes: &Primes,
    image: impl Fn(&PrimeField) -> Option<Vec<u64>> + Sync,
) -> Result<Option<Vec<Integer>>, Cancelled> {
    let monitor = primes.monitor();
    let mut fields = primes.fields();
    let mut residues = Residues::default();
    let mut modulus = Integer::from(1);
    let mut passed_over = Integer::from(1);
    // One bit is for the sign.
    let is_enough = |modulus: &Integer| bit_length(modulus) > bound + 1;
    while !is_enough(&modulus) {
        if is_enough(&passed_over) {
            return Ok(None);
        }
        let mut batch = Vec::new();
        let mut reach = modulus.clone();
        while !is_enough(&reach) {
            let field = fields.next().expect("the primes do not end");
            reach *= field.prime();
            batch.push(field);
        }
        let images = parallel::map(batch.iter().enumerate(), |(index, field)| {
            monitor.report(PHASE, index, Some(batch.len()))?;
            Ok(image(field))
        });
        for (field, image) in batch.iter().zip(images) {
            match image? {
                Some(image) => {
                    residues.push(field, image);
                    modulus *= field.prime();
                }
                None => passed_over *= field.prime(),
            }
        }
    }
    monitor.observe_bits(bit_length(&modulus));

    let runs = parallel::map((0..count).step_by(RUN), |first| {
        monitor.report(PHASE, first, Some(count))?;
        Ok(residues.integers(first..count.min(first + RUN)))
    });
    let mut integers = Vec::with_capacity(count);
    for run in runs {
        integers.extend(run?);
    }
    Ok(Some(integers))
}
