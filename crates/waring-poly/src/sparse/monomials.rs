//! Neighbouring terms often differ in their last power alone. What they share is stored once, and worked out once.

use std::ops::Range;
use std::sync::OnceLock;

use super::power::Power;
use super::stretch::{Group, Loose, Stretch};

/// Fewer terms do not repay the work on a group as a whole.
const FEWEST_IN_GROUP: usize = 3;

/// A list of monomials. Its entries are single monomials and groups, each of which is a stem and then its last powers.
#[derive(Clone, Debug, Default)]
pub(super) struct MonomialList {
    /// Those of the entries, end to end.
    powers: Vec<Power>,
    /// Where each entry ends.
    ends: Vec<usize>,
    groups: Vec<Place>,
    len: usize,
    /// How many of the last monomials are known to share their stem.
    sharing: usize,
    /// The monomials of the groups that have a stem, once [`iter`](Self::iter) has had to lend one.
    lent: OnceLock<Vec<Power>>,
}

/// Which entry a group is, and which terms.
#[derive(Clone, Debug)]
struct Place {
    entry: usize,
    terms: Range<usize>,
}

impl MonomialList {
    #[inline]
    pub(super) fn push(&mut self, monomial: &[Power]) {
        self.lent.take();
        let shares = monomial.split_last().is_some_and(|(_, stem)| self.last_stem() == Some(stem));
        self.sharing = if shares { self.sharing + 1 } else { 1 };
        self.len += 1;
        if self.sharing < FEWEST_IN_GROUP {
            self.powers.extend_from_slice(monomial);
            self.ends.push(self.powers.len());
            return;
        }
        if self.sharing == FEWEST_IN_GROUP {
            self.open_group();
        }
        self.powers.push(monomial[monomial.len() - 1]);
        let place = self.groups.last_mut().expect("a group is open");
        place.terms.end = self.len;
        self.ends[place.entry] = self.powers.len();
    }

    #[inline]
    fn last_stem(&self) -> Option<&[Power]> {
        let powers = &self.powers[self.start(self.ends.len().checked_sub(1)?)..];
        let last_powers = if self.sharing < FEWEST_IN_GROUP { 1 } else { self.sharing };
        Some(&powers[..powers.len().checked_sub(last_powers)?])
    }

    /// Joins the entries whose stem the next monomial shares.
    fn open_group(&mut self) {
        let entry = self.ends.len() - (FEWEST_IN_GROUP - 1);
        let mut end = self.ends[entry];
        for later in self.ends.drain(entry + 1..) {
            self.powers[end] = self.powers[later - 1];
            end += 1;
        }
        self.powers.truncate(end);
        self.groups.push(Place { entry, terms: self.len - FEWEST_IN_GROUP..self.len });
    }

    pub(super) fn append(&mut self, other: Self) {
        if other.len == 0 {
            return;
        }
        self.lent.take();
        for Place { entry, terms } in other.groups {
            let terms = self.len + terms.start..self.len + terms.end;
            self.groups.push(Place { entry: self.ends.len() + entry, terms });
        }
        let offset = self.powers.len();
        self.ends.extend(other.ends.iter().map(|end| end + offset));
        self.powers.extend(other.powers);
        self.len += other.len;
        self.sharing = other.sharing;
    }

    pub(super) fn reserve(&mut self, entries: usize, powers: usize) {
        self.ends.reserve(entries);
        self.powers.reserve(powers);
    }

    pub(super) fn reserve_copies(&mut self, copies: usize) {
        self.reserve(copies * self.ends.len(), copies * self.powers.len());
        self.groups.reserve(copies * self.groups.len());
    }

    /// Every power that occurs, in no particular number.
    pub(super) fn powers(&self) -> &[Power] {
        &self.powers
    }

    pub(super) fn rename(&mut self, index: &[u32]) {
        self.lent.take();
        for power in &mut self.powers {
            power.variable = index[power.variable as usize];
        }
    }

    /// A run of terms, cut into groups and what lies between them.
    #[inline]
    pub(super) fn stretches(&self, mut run: Range<usize>) -> impl Iterator<Item = Stretch<'_>> {
        // Invariant: this is the first group that ends after the start of the run.
        let mut next = self.groups.partition_point(|place| place.terms.end <= run.start);
        std::iter::from_fn(move || {
            if run.is_empty() {
                return None;
            }
            let start = run.start;
            let place = self.groups.get(next);
            if let Some(place) = place.filter(|place| place.terms.start <= start) {
                run.start = run.end.min(place.terms.end);
                next += 1;
                return Some(Stretch::Group(self.group(place, start..run.start)));
            }
            run.start = place.map_or(run.end, |place| run.end.min(place.terms.start));
            Some(Stretch::Loose(self.loose(self.groups[..next].last(), start..run.start)))
        })
    }

    /// Some terms of a group.
    fn group(&self, place: &Place, terms: Range<usize>) -> Group<'_> {
        let powers = &self.powers[self.start(place.entry)..self.ends[place.entry]];
        let (stem, last_powers) = powers.split_at(powers.len() - place.terms.len());
        let last_powers = &last_powers[terms.start - place.terms.start..][..terms.len()];
        Group { terms, stem, last_powers }
    }

    /// Some of the terms that follow a group, or come before any.
    fn loose(&self, before: Option<&Place>, terms: Range<usize>) -> Loose<'_> {
        let entry =
            before.map_or(terms.start, |place| place.entry + 1 + terms.start - place.terms.end);
        let ends = &self.ends[entry..][..terms.len()];
        Loose { terms, powers: &self.powers, start: self.start(entry), ends }
    }

    #[inline]
    fn start(&self, entry: usize) -> usize {
        if entry == 0 { 0 } else { self.ends[entry - 1] }
    }

    /// Each monomial in one piece. The first that has to be joined costs a copy of all those.
    pub(super) fn iter(&self) -> impl Iterator<Item = &[Power]> {
        let mut lent = 0;
        self.stretches(0..self.len).flat_map(move |stretch| {
            let (loose, powers, length) = match stretch {
                Stretch::Loose(loose) => (Some(loose.monomials()), &[][..], 1),
                Stretch::Group(Group { stem: [], last_powers, .. }) => (None, last_powers, 1),
                Stretch::Group(Group { terms, stem, .. }) => {
                    let length = stem.len() + 1;
                    let powers = &self.lent.get_or_init(|| self.joined())[lent..];
                    lent += length * terms.len();
                    (None, &powers[..length * terms.len()], length)
                }
            };
            loose.into_iter().flatten().chain(powers.chunks(length))
        })
    }

    fn joined(&self) -> Vec<Power> {
        let mut powers = Vec::new();
        for place in &self.groups {
            let group = self.group(place, place.terms.clone());
            if !group.stem.is_empty() {
                Stretch::Group(group).for_each(|_, monomial| powers.extend_from_slice(monomial));
            }
        }
        powers
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn monomial() -> impl Strategy<Value = Vec<Power>> {
        let power = (0..2_u32).prop_map(|variable| Power { variable, exponent: 1 });
        prop::collection::vec(power, 0..4)
    }

    proptest! {
        /// Each stem is repeated with up to five last powers, and each piece is a list of its own before it is appended.
        #[test]
        fn any_run_reads_back_as_it_was_written(
            pieces in prop::collection::vec(prop::collection::vec((monomial(), 0..6_u32), 0..5), 0..4),
            ends: [prop::sample::Index; 2],
        ) {
            let mut written = Vec::new();
            let mut list = MonomialList::default();
            for (k, piece) in pieces.iter().enumerate() {
                let mut other = MonomialList::default();
                for (stem, count) in piece {
                    let longer = (0..*count).map(|variable| [stem, &[Power { variable, exponent: 2 }][..]].concat());
                    for monomial in longer.chain([stem.clone()]) {
                        if k % 2 == 0 { other.push(&monomial) } else { list.push(&monomial) }
                        written.push(monomial);
                    }
                }
                list.append(other);
                prop_assert_eq!(list.iter().collect::<Vec<_>>(), written.clone());
            }
            let [a, b] = ends.map(|end| end.index(written.len() + 1));
            let run = a.min(b)..a.max(b);
            let mut seen = Vec::new();
            for stretch in list.stretches(run.clone()) {
                stretch.for_each(|i, monomial| seen.push((i, monomial.to_vec())));
            }
            prop_assert_eq!(seen, Vec::from_iter(run.map(|i| (i, written[i].clone()))));
        }
    }

    #[test]
    fn a_stem_is_stored_once() {
        let power = |variable| Power { variable, exponent: 1 };
        let mut list = MonomialList::default();
        for last in 0..10 {
            list.push(&[power(0), power(1), power(last)]);
        }
        assert_eq!((list.powers.len(), list.ends.len()), (12, 1));
    }
}
