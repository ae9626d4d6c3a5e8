//! Euler's derivatives of a list of terms. Those of a monomial are integer multiples of its value.

use std::ops::Range;

use waring_arith::Ring;

use super::gradient::Gradient;
use crate::sparse::{Group, Power, SparsePolynomial, Stretch, for_each_pair};

/// A list of terms at a point. The indices from n on are symbols, which are constants.
pub(super) struct Leaf<'a, R: Ring> {
    pub(super) ring: &'a R,
    pub(super) n: usize,
    pub(super) terms: &'a SparsePolynomial,
    pub(super) point: &'a [R::Elem],
    pub(super) inverses: Vec<R::Elem>,
    pub(super) adjoint: &'a R::Elem,
    pub(super) needs_gradient: bool,
}

impl<R: Ring> Leaf<'_, R> {
    /// Adds a run of the terms to an n × n half. Returns their gradient, if that is needed.
    pub(super) fn add_run(&self, run: Range<usize>, half: &mut [R::Elem]) -> Gradient<R::Elem> {
        let mut gradient =
            Gradient::zero(self.ring, self.n, if self.needs_gradient { run.len() } else { 0 });
        let is_plain_summand = !self.needs_gradient && *self.adjoint == self.ring.one();
        let mut values = Vec::new();
        for stretch in self.terms.stretches(run) {
            match stretch {
                Stretch::Group(group) if is_plain_summand => {
                    self.add_group(&group, half, &mut values)
                }
                Stretch::Group(group) if self.is_linear(&group) => {
                    self.add_linear(&group, &mut gradient, &mut values)
                }
                stretch => self.add_one_by_one(&stretch, half, &mut gradient),
            }
        }
        gradient
    }

    fn is_linear(&self, group: &Group) -> bool {
        let is_variable = |last: &Power| last.exponent == 1 && (last.variable as usize) < self.n;
        group.stem.is_empty() && group.last_powers.iter().all(is_variable)
    }

    /// A linear form has no Hessian, and its terms are its gradient. `values` is scratch.
    fn add_linear(
        &self,
        group: &Group,
        gradient: &mut Gradient<R::Elem>,
        values: &mut Vec<R::Elem>,
    ) {
        if self.needs_gradient {
            self.terms.values_of(self.ring, self.point, &self.inverses, group, values);
            for (last, value) in group.last_powers.iter().zip(values.drain(..)) {
                gradient.add_entry(self.ring, last.variable as usize, value);
            }
        }
    }

    #[inline]
    fn add_one_by_one(
        &self,
        stretch: &Stretch,
        half: &mut [R::Elem],
        gradient: &mut Gradient<R::Elem>,
    ) {
        let &Self { ring, n, adjoint, needs_gradient, .. } = self;
        let adjoint_is_one = *adjoint == ring.one();
        stretch.for_each(|i, monomial| {
            let term = self.terms.term_at(ring, self.point, &self.inverses, i, monomial);
            if needs_gradient {
                for power in monomial.iter().filter(|power| (power.variable as usize) < n) {
                    let mut entry = ring.zero();
                    add_multiple(ring, &mut entry, &term, power.exponent.into());
                    gradient.add_entry(ring, power.variable as usize, entry);
                }
            }
            let term = if adjoint_is_one { term } else { ring.mul(&term, adjoint) };
            self.add_pairs(monomial, &term, half);
        });
    }

    /// A pair of factors lies within the stem, within the last power, or across the two. Those
    /// within the stem are the same in every term, so they take the sum. `values` is scratch.
    fn add_group(&self, group: &Group, half: &mut [R::Elem], values: &mut Vec<R::Elem>) {
        let &Self { ring, n, .. } = self;
        self.terms.values_of(ring, self.point, &self.inverses, group, values);
        let mut sum = ring.zero();
        for (last, value) in group.last_powers.iter().zip(values.iter()) {
            ring.add_to(&mut sum, value);
            self.add_pairs(&[*last], value, half);
        }
        self.add_pairs(group.stem, &sum, half);
        for first in group.stem.iter().filter(|power| (power.variable as usize) < n) {
            let row = &mut half[first.variable as usize * n..][..n];
            for (last, value) in group.last_powers.iter().zip(values.iter()) {
                if let Some(entry) = row.get_mut(last.variable as usize) {
                    let count = u64::from(first.exponent) * u64::from(last.exponent);
                    add_multiple(ring, entry, value, count);
                }
            }
        }
    }

    /// Adds a value once for each pair of the monomial's factors.
    #[inline(always)]
    fn add_pairs(&self, monomial: &[Power], value: &R::Elem, half: &mut [R::Elem]) {
        let &Self { ring, n, .. } = self;
        for_each_pair(monomial, |i, j, count| {
            if i < n && j < n {
                add_multiple(ring, &mut half[i * n + j], value, count);
            }
        });
    }
}

/// sum ← sum + count·x.
#[inline(always)]
fn add_multiple<R: Ring>(ring: &R, sum: &mut R::Elem, x: &R::Elem, count: u64) {
    match count {
        1 => ring.add_to(sum, x),
        _ => ring.add_to(sum, &ring.mul(x, &ring.int(count as i64))),
    }
}
