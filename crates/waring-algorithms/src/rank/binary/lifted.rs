//! The generators of the apolar ideal over Q, from their images modulo primes.
//!
//! Berlekamp and Massey's algorithm takes d steps on numbers nearly as long as its result. Here only
//! the result is long.

use waring_arith::{
    Integer, PrimeField, Rational, Rationals, Residues, Ring, Sampler, bit_length, parallel,
};

use super::apolar;
use crate::error::Error;
use crate::modular::lift;

/// The same as [`apolar::generators`], and as certain.
///
/// A generator is apolar modulo the product of the primes, so it is apolar once that exceeds its
/// products with the moments. No form of lower degree is, since none is modulo a prime.
pub(super) fn generators(
    a: &[Rational],
    sampler: &mut Sampler,
) -> Result<[Vec<Rational>; 2], Error> {
    let mut a = a.to_vec();
    Rationals.make_primitive(&mut a);
    let a: Vec<Integer> = a.into_iter().map(|x| x.into_numer_denom().0).collect();
    let monitor = &sampler.monitor().clone();
    let at_prime = |field: &PrimeField| {
        let image: Vec<u64> = a.iter().map(|x| field.integer(x)).collect();
        apolar::generators(field, &image, &Default::default())
    };
    let shape = at_prime(&sampler.prime_field())?.map(|g| Shape::of(&g));

    let images = |fields: &[PrimeField], pending: &[usize]| {
        let of_pending = |(index, field)| {
            monitor.report("apolar ideal", index, Some(fields.len()))?;
            let both = at_prime(field)?;
            let is_lucky = both.each_ref().map(|g| Shape::of(g)) == shape;
            Ok(is_lucky.then(|| pending.iter().map(|&i| both[i].clone()).collect()))
        };
        parallel::map(fields.iter().enumerate(), of_pending).collect()
    };
    let moment_bits = a.iter().map(bit_length).max().unwrap_or(0) + bit_length(&a.len().into());
    let read = |i: usize, residues: &Residues| {
        let g = residues.reconstruct(0..shape[i].length)?.numerators;
        let is_apolar = g.iter().all(|c| bit_length(c) + moment_bits < residues.bits());
        is_apolar.then(|| g.into_iter().map(Rational::from).collect::<Vec<_>>())
    };
    lift(2, sampler, images, read)?.try_into().map_err(|_| Error::Unlucky)
}

/// A lower bound on the degree of the first generator, from one prime.
pub(super) fn least_degree(a: &[Rational], sampler: &mut Sampler) -> Result<usize, Error> {
    let field = &sampler.prime_field();
    let image: Option<Vec<u64>> = a.iter().map(|x| field.rational(x)).collect();
    let [low, _] = apolar::generators(field, &image.ok_or(Error::Unlucky)?, sampler.monitor())?;
    Ok(low.len() - 1)
}

/// An unlucky prime mostly changes this, and otherwise keeps the lifting from ending.
#[derive(PartialEq)]
struct Shape {
    length: usize,
    /// Where the last non-zero coefficient stands. It is 1.
    lead: Option<usize>,
}

impl Shape {
    fn of(g: &[u64]) -> Self {
        Self { length: g.len(), lead: g.iter().rposition(|&c| c != 0) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_are_those_of_the_exact_algorithm() {
        let s = &mut Sampler::new(0);
        for d in 1..40 {
            // Moments in −1, 0, 1 make many steps degenerate.
            for size in [1, 1000] {
                let mut a: Vec<Rational> =
                    (0..=d).map(|_| (s.signed(size), 1 + s.below(size.into())).into()).collect();
                a[d / 2] = 1.into();
                let exact = apolar::generators(&Rationals, &a, s.monitor()).unwrap();
                assert_eq!(generators(&a, s).unwrap(), exact);
            }
        }
    }
}
