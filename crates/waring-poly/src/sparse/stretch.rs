//! Consecutive terms of a list, as they are stored.

use std::ops::Range;

use super::power::Power;

pub(crate) enum Stretch<'a> {
    Group(Group<'a>),
    Loose(Loose<'a>),
}

/// Each term is its coefficient, a common stem, and one last power.
pub(crate) struct Group<'a> {
    pub(crate) terms: Range<usize>,
    pub(crate) stem: &'a [Power],
    pub(crate) last_powers: &'a [Power],
}

/// Terms that are taken one by one.
pub(crate) struct Loose<'a> {
    pub(super) terms: Range<usize>,
    /// Those of the whole list.
    pub(super) powers: &'a [Power],
    /// Where the first monomial starts among them, and where each ends.
    pub(super) start: usize,
    pub(super) ends: &'a [usize],
}

impl<'a> Loose<'a> {
    #[inline]
    pub(super) fn monomials(&self) -> impl Iterator<Item = &'a [Power]> + use<'a> {
        let &Self { powers, mut start, .. } = self;
        self.ends.iter().map(move |&end| &powers[std::mem::replace(&mut start, end)..end])
    }
}

impl Stretch<'_> {
    /// Shows each term's index and monomial.
    #[inline]
    pub(crate) fn for_each(&self, mut visitor: impl FnMut(usize, &[Power])) {
        match self {
            Self::Loose(loose) => {
                for (i, monomial) in loose.terms.clone().zip(loose.monomials()) {
                    visitor(i, monomial);
                }
            }
            Self::Group(Group { terms, stem, last_powers }) => {
                let mut monomial = [stem, &last_powers[..1]].concat();
                for (i, &last) in terms.clone().zip(*last_powers) {
                    monomial[stem.len()] = last;
                    visitor(i, &monomial);
                }
            }
        }
    }
}
