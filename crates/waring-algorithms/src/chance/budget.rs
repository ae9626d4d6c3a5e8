//! The error budget, and its division among steps.

use waring_arith::{ErrorBound, Integer};

/// Leave to be wrong with probability 2^−`bits`/`parts`.
///
/// A budget cannot be copied, and every use consumes it. So no share is spent twice, and by the union
/// bound the steps of a run together stay within the whole.
#[derive(Debug)]
pub(crate) struct Budget {
    bits: u32,
    parts: u64,
    /// How many times the step that holds this share may be taken.
    pub(super) repeats: u64,
}

/// The first division of a run's budget, and the only source of budgets. Only a public function
/// makes it, once. For an explicit input, `reading` is spent by `read_form` and not by the command.
pub(crate) struct Shares {
    /// For finding the input's degree, homogeneity and coefficient field.
    pub(crate) reading: Budget,
    /// For everything after that.
    pub(crate) answer: Budget,
}

impl Shares {
    /// The halves of 2^−`error_bits`.
    pub(crate) fn of(error_bits: u32) -> Self {
        let [reading, answer] = Budget { bits: error_bits, parts: 1, repeats: 1 }.split();
        Self { reading, answer }
    }
}

impl Budget {
    /// Equal shares for N steps, which the caller names.
    pub(crate) fn split<const N: usize>(self) -> [Self; N] {
        std::array::from_fn(|_| self.one_of(N))
    }

    /// Equal shares for `count` steps that are all taken.
    pub(crate) fn parts(self, count: usize) -> impl Iterator<Item = Self> {
        (0..count).map(move |_| self.one_of(count))
    }

    /// Equal shares for a step that may be taken `count` times.
    pub(crate) fn shares(self, count: usize) -> impl Iterator<Item = Self> {
        let repeats = self.repeats * count as u64;
        (0..count).map(move |_| Self { repeats, ..self.one_of(count) })
    }

    /// Of some plans, each with its chance of error, the first that is within the budget. As in a
    /// series of trials, that chance is charged for every repetition of the step.
    pub(crate) fn first_within<T>(
        self,
        mut plans: impl Iterator<Item = (T, ErrorBound)>,
    ) -> Option<(T, ErrorBound)> {
        let repeats = self.repeats;
        let allowed = self.into_bound();
        let (plan, chance) = plans.find(|(_, chance)| *chance <= allowed)?;
        Some((plan, times(repeats, &chance)))
    }

    /// The chance itself.
    pub(super) fn into_bound(self) -> ErrorBound {
        ErrorBound::ratio(1, Integer::from(self.parts) << self.bits)
    }

    /// The least k for which 2⁻ᵏ is within the budget.
    pub(crate) fn into_bits(self) -> u32 {
        self.bits.saturating_add(self.parts.next_power_of_two().ilog2())
    }

    fn one_of(&self, count: usize) -> Self {
        Self { bits: self.bits, parts: self.parts * count as u64, repeats: self.repeats }
    }
}

/// The chance of any of `count` events that each have this chance.
pub(super) fn times(count: u64, chance: &ErrorBound) -> ErrorBound {
    let chance = chance.probability();
    ErrorBound::ratio(chance.numer().clone() * count, chance.denom())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shares_add_up_to_the_whole() {
        let Shares { reading, answer } = Shares::of(64);
        let [first, second, repeated] = answer.split();
        let shares = [reading, first, second].into_iter().chain(repeated.shares(7));
        let total = shares.fold(ErrorBound::proved(), |sum, share| sum + share.into_bound());
        assert_eq!(total, ErrorBound::power_of_two(64));
    }

    #[test]
    fn whole_bits_round_towards_safety() {
        let [sixth, _, _] = Shares::of(64).answer.split();
        assert_eq!(sixth.into_bits(), 67);
        assert_eq!(Shares::of(64).reading.into_bits(), 65);
    }
}
