//! Neighbouring terms often differ in their last power alone. What they share is worked out once.

use std::ops::Range;

use super::list::{Power, SparsePolynomial};

/// Fewer terms do not repay the work on a group as a whole.
const FEWEST_IN_GROUP: usize = 3;

/// The most terms that are passed over between two searches for a group.
const MOST_PASSED_OVER: usize = 256;

/// Consecutive terms of a list.
pub(crate) enum Stretch<'a> {
    Group(Group<'a>),
    /// Terms that are taken one by one.
    Loose(Range<usize>),
}

/// Consecutive terms, each of which is its coefficient, a common stem, and one last power.
pub(crate) struct Group<'a> {
    pub(crate) terms: Range<usize>,
    pub(crate) stem: &'a [Power],
    /// The monomials, end to end.
    powers: &'a [Power],
}

impl<'a> Group<'a> {
    /// The last power of each term.
    #[inline]
    pub(crate) fn last_powers(&self) -> impl Iterator<Item = Power> + 'a {
        let last = self.stem.len();
        self.powers.chunks_exact(last + 1).map(move |monomial| monomial[last])
    }
}

impl SparsePolynomial {
    /// A run of terms, cut into groups and what lies between them. Each search that fails puts
    /// off the next for twice as long, so that terms in no order pay for few.
    #[inline]
    pub(crate) fn stretches(&self, mut run: Range<usize>) -> impl Iterator<Item = Stretch<'_>> {
        let mut passed_over = 1;
        std::iter::from_fn(move || {
            if run.is_empty() {
                return None;
            }
            let start = run.start;
            let count = self.sharing_stem(run.clone());
            if count < FEWEST_IN_GROUP {
                run.start = run.end.min(start + count.max(passed_over));
                passed_over = MOST_PASSED_OVER.min(2 * passed_over);
                return Some(Stretch::Loose(start..run.start));
            }
            passed_over = 1;
            run.start += count;
            let terms = start..run.start;
            let length = self.monomial(terms.start).len();
            let powers = &self.powers[self.start(terms.start)..][..length * terms.len()];
            Some(Stretch::Group(Group { terms, stem: &powers[..length - 1], powers }))
        })
    }

    /// How many terms, from the first of a run on, have its stem. A constant stands alone.
    #[inline]
    fn sharing_stem(&self, run: Range<usize>) -> usize {
        let Some((_, stem)) = self.monomial(run.start).split_last() else { return 1 };
        let ends = &self.ends[run];
        let shares = |term: &&[usize]| {
            let monomial = &self.powers[term[0]..term[1]];
            monomial.split_last().is_some_and(|(_, other)| other == stem)
        };
        1 + ends.windows(2).take_while(shares).count()
    }
}
