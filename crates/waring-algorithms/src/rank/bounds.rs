//! The two bounds on the rank of one piece, as they close in.

use super::argument::Argument;
use crate::enclosure::Enclosed;
use crate::terms::{Orbit, count_terms};

/// Bounds are cut off here, where they are still exact for a reader of JSON.
pub(super) const LARGEST: usize = ((1u64 << 53) - 1) as usize;

/// Terms that add up to a piece, in the variables of the input.
#[derive(Default)]
pub(crate) struct Terms {
    pub(crate) orbits: Vec<Orbit>,
    pub(crate) enclosed: Vec<Enclosed>,
    /// Whether there are no others as short, if these are shortest and that is known.
    pub(crate) unique: Option<bool>,
}

impl Terms {
    pub(crate) fn len(&self) -> usize {
        count_terms(&self.orbits) + self.enclosed.iter().map(Enclosed::terms).sum::<usize>()
    }
}

/// A lower bound with its argument.
#[derive(Clone, Copy)]
pub(crate) struct Proof {
    pub(crate) bound: usize,
    pub(crate) argument: Argument,
}

#[derive(Default)]
pub(crate) struct Bounds {
    /// In the order in which they were found.
    proofs: Vec<Proof>,
    /// The shortest so far, over the field that was asked for.
    pub(crate) terms: Option<Terms>,
    /// The best of the lower bounds that hold over C.
    pub(super) complex_lower: usize,
    /// Whether the one shortest decomposition over C was found, and is of no use over R.
    pub(super) is_settled_over_c: bool,
    /// A lower bound on the rank of the middle catalecticant.
    pub(super) catalecticant: usize,
    /// Whether the piece is a monomial or a binary form, whose ranks add.
    pub(super) is_additive: bool,
    /// The piece is a limit of so many terms, if it is a monomial.
    pub(super) limit_of: Option<usize>,
}

impl Bounds {
    /// Records a bound that holds over C, and so over R.
    pub(super) fn raise(&mut self, bound: usize, argument: Argument) {
        self.complex_lower = self.complex_lower.max(bound.min(LARGEST));
        self.raise_real(bound, argument);
    }

    /// Records a bound that may hold over R alone.
    pub(super) fn raise_real(&mut self, bound: usize, argument: Argument) {
        self.proofs.push(Proof { bound: bound.min(LARGEST), argument });
    }

    /// The first proof of the best lower bound, unless Sylvester's gives it with no chance of error.
    pub(crate) fn best(&self) -> Option<Proof> {
        self.proofs
            .iter()
            .rev()
            .max_by_key(|proof| (proof.bound, proof.argument == Argument::Sylvester))
            .copied()
    }

    pub(crate) fn lower(&self) -> usize {
        self.best().map_or(0, |proof| proof.bound)
    }

    /// The best bound by one argument.
    pub(crate) fn lower_by(&self, argument: Argument) -> usize {
        let proofs = self.proofs.iter().filter(|proof| proof.argument == argument);
        proofs.map(|proof| proof.bound).max().unwrap_or(0)
    }

    pub(crate) fn upper(&self) -> Option<usize> {
        self.terms.as_ref().map(Terms::len)
    }

    pub(crate) fn meet(&self) -> bool {
        self.upper() == Some(self.lower())
    }

    /// Whether so many terms would be the shortest yet.
    pub(super) fn would_improve(&self, length: usize) -> bool {
        self.upper().is_none_or(|upper| length < upper)
    }

    /// Keeps terms that are the shortest yet.
    pub(super) fn keep(&mut self, terms: Terms) {
        if self.would_improve(terms.len()) {
            self.terms = Some(terms);
        }
    }
}
