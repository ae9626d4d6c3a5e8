//! Rational members of a pencil of binary forms, one for each way that its real roots can lie.
//!
//! The number of real roots of A + λB changes only at the [`critical_values`] of λ.

use waring_arith::{Primes, Rational, Rationals, Ring};
use waring_univariate::{ComplexRoots, square_free_part_over_z};

use super::discriminant::critical_values;
use crate::error::Error;
use crate::piece::{Ground, Number};

/// The most critical values, with their conjugates over Q, unless they are as few as for a sextic.
const MOST_VALUES: usize = 32;
const ALWAYS: usize = 8;

/// `each` simple λ between every two critical values, and beyond them. `None` past the limit.
pub(super) fn samples(
    ground: &Ground,
    a: &[Number],
    b: &[Number],
    each: usize,
    primes: &Primes,
) -> Result<Option<Vec<Rational>>, Error> {
    let count = 2 * (a.len() - 2);
    if count > ALWAYS && count * ground.degree() > MOST_VALUES {
        return Ok(None);
    }
    let critical = square_free_part_over_z(&critical_values(&ground.k, a, b, primes)?, primes)?;
    // The ends of the real roots' discs, from the right.
    let mut ends = Vec::new();
    if critical.degree() > 0 {
        for root in ComplexRoots::isolate_watched(&critical.primitive(), primes.monitor())?.balls()
        {
            let (re, im) = root.centre();
            if im.is_zero() {
                let [centre, radius] =
                    [re, root.radius()].map(|x| x.to_rational().unwrap_or_default());
                ends.push(Rationals.add(&centre, &radius));
                ends.push(centre - radius);
            }
        }
    }
    let bounds: Vec<Option<&Rational>> =
        [None].into_iter().chain(ends.iter().map(Some)).chain([None]).collect();
    let mut samples = Vec::new();
    for gap in bounds.chunks(2) {
        let mut low = gap[1].cloned();
        for _ in 0..each {
            let sample = simplest_between(low.as_ref(), gap[0]);
            samples.push(sample.clone());
            low = Some(sample);
        }
    }
    samples.sort_by_key(|c| Rationals.bits(c));
    Ok(Some(samples))
}

/// The fraction with the smallest terms in an open interval, by continued fractions. An absent end
/// is infinite.
fn simplest_between(low: Option<&Rational>, high: Option<&Rational>) -> Rational {
    let Some(low) = low.filter(|low| **low >= 0) else {
        return match high.filter(|high| **high <= 0) {
            Some(high) => -simplest_between(
                Some(&Rationals.neg(high)),
                low.map(|low| Rationals.neg(low)).as_ref(),
            ),
            None => Rational::new(),
        };
    };
    let whole = low.clone().floor();
    let next = whole.clone() + 1;
    match high {
        Some(high) if *high <= next => {
            let [low, high] = [low, high].map(|end| Rationals.inv(&Rationals.sub(end, &whole)));
            whole + simplest_between(high.as_ref(), low.as_ref()).recip()
        }
        _ => next,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_simplest_fraction_lies_strictly_inside() {
        let between = |low: Option<(i32, i32)>, high: Option<(i32, i32)>| {
            simplest_between(low.map(Rational::from).as_ref(), high.map(Rational::from).as_ref())
        };
        assert_eq!(between(Some((314, 100)), Some((315, 100))), Rational::from((22, 7)));
        assert_eq!(between(Some((-1, 2)), Some((0, 1))), Rational::from((-1, 3)));
        assert_eq!(between(None, Some((-2, 1))), -3);
        assert_eq!(between(Some((-1, 2)), None), 0);
    }
}
