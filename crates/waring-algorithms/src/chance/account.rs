//! The chances that the steps of a run have taken, and their sum.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use waring_arith::ErrorBound;

/// What has been charged to one [`Budget`](super::Budget) and to its shares. Clones are views of
/// the same account.
#[derive(Clone, Debug)]
pub(crate) struct Account(Arc<Mutex<Entries>>);

#[derive(Debug)]
struct Entries {
    spending: Spending,
    is_waived: bool,
}

#[derive(Debug)]
enum Spending {
    /// One step took this chance.
    Step(ErrorBound),
    /// Any of these steps may have erred.
    Shares(Vec<Account>),
    /// A step may be taken `count` times. Any of those could have ended the run, so each costs as
    /// much as the dearest that was made.
    Attempts { count: usize, made: Vec<Account> },
}

impl Account {
    pub(super) fn new() -> Self {
        let spending = Spending::Step(ErrorBound::proved());
        Self(Arc::new(Mutex::new(Entries { spending, is_waived: false })))
    }

    /// The chance that some step was misled, by the union bound.
    pub(crate) fn total(&self) -> ErrorBound {
        let entries = self.entries();
        if entries.is_waived {
            return ErrorBound::proved();
        }
        match &entries.spending {
            Spending::Step(chance) => chance.clone(),
            Spending::Shares(shares) => {
                shares.iter().fold(ErrorBound::proved(), |sum, share| sum + share.total())
            }
            Spending::Attempts { count, made } => {
                let dearest = made.iter().map(Self::total).max();
                dearest.map_or_else(ErrorBound::proved, |chance| times(*count, &chance))
            }
        }
    }

    /// Takes these steps out of the sum. The caller says why the answer does not rest on them.
    pub(crate) fn waive(&self) {
        self.entries().is_waived = true;
    }

    /// Replaces any earlier charge for the same step.
    pub(super) fn charge(&self, chance: ErrorBound) {
        self.entries().spending = Spending::Step(chance);
    }

    /// The accounts of `count` shares.
    pub(super) fn divide(&self, count: usize) -> Vec<Self> {
        let shares: Vec<Self> = (0..count).map(|_| Self::new()).collect();
        self.entries().spending = Spending::Shares(shares.clone());
        shares
    }

    /// The account of the next of `count` attempts, unless all have been made.
    pub(super) fn next_attempt(&self, count: usize) -> Option<Self> {
        let attempt = Self::new();
        match &mut self.entries().spending {
            Spending::Attempts { made, .. } if made.len() == count => return None,
            Spending::Attempts { made, .. } => made.push(attempt.clone()),
            _ if count == 0 => return None,
            spending => *spending = Spending::Attempts { count, made: vec![attempt.clone()] },
        }
        Some(attempt)
    }

    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The chance of any of `count` events that each have this chance.
pub(super) fn times(count: usize, chance: &ErrorBound) -> ErrorBound {
    let chance = chance.probability();
    ErrorBound::ratio(chance.numer().clone() * count, chance.denom())
}
