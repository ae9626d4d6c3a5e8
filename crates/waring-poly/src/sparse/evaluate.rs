//! Values in any ring, in one pass over the terms.

use std::ops::Range;

use waring_arith::{Ring, parallel};

use super::list::{RUN, SparsePolynomial};
use super::power::Power;
use super::stretch::{Group, Stretch};

impl SparsePolynomial {
    /// The value at a point, or `None` if a denominator is not a unit. Panics if the point lacks
    /// one of the variables.
    pub fn value<R: Ring>(&self, ring: &R, point: &[R::Elem]) -> Option<R::Elem> {
        let inverses = self.inverses(ring)?;
        let sum_of_run = |run| self.sum_of_run(ring, point, &inverses, run);
        if self.len() <= RUN {
            return Some(sum_of_run(0..self.len()));
        }
        parallel::map(self.runs(RUN), sum_of_run).reduce(|a, b| ring.add(&a, &b))
    }

    /// A group is its stem times one dot product.
    fn sum_of_run<R: Ring>(
        &self,
        ring: &R,
        point: &[R::Elem],
        inverses: &[R::Elem],
        run: Range<usize>,
    ) -> R::Elem {
        let mut sum = ring.zero();
        let mut coefficients = Vec::new();
        let mut last_powers = Vec::new();
        for stretch in self.stretches(run) {
            match stretch {
                Stretch::Loose(loose) => {
                    for (i, monomial) in loose.terms.clone().zip(loose.monomials()) {
                        ring.add_to(&mut sum, &self.term_at(ring, point, inverses, i, monomial));
                    }
                }
                Stretch::Group(group) => {
                    self.coefficients_of(ring, inverses, &group, &mut coefficients);
                    last_powers.clear();
                    last_powers
                        .extend(group.last_powers.iter().map(|&last| power_at(ring, last, point)));
                    let cofactor = ring.dot(&coefficients, &last_powers);
                    ring.add_to(&mut sum, &times_monomial(ring, cofactor, group.stem, point));
                }
            }
        }
        sum
    }

    /// The inverses of the denominators, by their numbers, for [`term_at`](Self::term_at).
    pub(crate) fn inverses<R: Ring>(&self, ring: &R) -> Option<Vec<R::Elem>> {
        if self.denominators.is_empty() {
            return Some(vec![]);
        }
        self.per_denominator(Some(ring.one()), |d| ring.inv(&ring.integer(d))).into_iter().collect()
    }

    /// The value of term i, which has this monomial.
    #[inline]
    pub(crate) fn term_at<R: Ring>(
        &self,
        ring: &R,
        point: &[R::Elem],
        inverses: &[R::Elem],
        i: usize,
        monomial: &[Power],
    ) -> R::Elem {
        times_monomial(ring, self.coefficient(ring, inverses, i), monomial, point)
    }

    /// Sets `values` to those of the terms of a group.
    #[inline]
    pub(crate) fn values_of<R: Ring>(
        &self,
        ring: &R,
        point: &[R::Elem],
        inverses: &[R::Elem],
        group: &Group,
        values: &mut Vec<R::Elem>,
    ) {
        self.coefficients_of(ring, inverses, group, values);
        for (value, &last) in values.iter_mut().zip(group.last_powers) {
            *value = ring.mul(value, &power_at(ring, last, point));
        }
        ring.scale(values, &times_monomial(ring, ring.one(), group.stem, point));
    }

    /// Sets `images` to those of the coefficients of a group.
    #[inline]
    fn coefficients_of<R: Ring>(
        &self,
        ring: &R,
        inverses: &[R::Elem],
        group: &Group,
        images: &mut Vec<R::Elem>,
    ) {
        images.clear();
        images.extend(group.terms.clone().map(|i| self.coefficient(ring, inverses, i)));
    }

    /// The image of the coefficient of term i.
    #[inline(always)]
    fn coefficient<R: Ring>(&self, ring: &R, inverses: &[R::Elem], i: usize) -> R::Elem {
        let numerator = self.numerators.image(ring, i);
        match self.denominator(i) {
            0 => numerator,
            denominator => ring.mul(&numerator, &inverses[denominator]),
        }
    }
}

/// The value of a power.
#[inline]
fn power_at<R: Ring>(ring: &R, power: Power, point: &[R::Elem]) -> R::Elem {
    let x = &point[power.variable as usize];
    if power.exponent == 1 { x.clone() } else { ring.pow(x, power.exponent.into()) }
}

/// c times the value of a monomial.
#[inline]
fn times_monomial<R: Ring>(ring: &R, c: R::Elem, monomial: &[Power], point: &[R::Elem]) -> R::Elem {
    let mut term = c;
    for power in monomial {
        let x = &point[power.variable as usize];
        term = match power.exponent {
            1 => ring.mul(&term, x),
            e => ring.mul(&term, &ring.pow(x, e.into())),
        };
    }
    term
}

/// Counts the ways to pick two of a monomial's linear factors. With cᵢⱼ the total reported for
/// the variables (i, j), the monomial m has xᵢxⱼ·∂ᵢ∂ⱼm = (cᵢⱼ + cⱼᵢ)·m.
#[inline]
pub(crate) fn for_each_pair(monomial: &[Power], mut visitor: impl FnMut(usize, usize, u64)) {
    for (k, first) in monomial.iter().enumerate() {
        let i = first.variable as usize;
        let e = u64::from(first.exponent);
        if e > 1 {
            visitor(i, i, e * (e - 1) / 2);
        }
        for second in &monomial[k + 1..] {
            visitor(i, second.variable as usize, e * u64::from(second.exponent));
        }
    }
}
