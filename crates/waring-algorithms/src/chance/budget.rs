//! The error budget, and its division among steps.

use waring_arith::{ErrorBound, Integer};

use super::account::Account;

/// Leave to be wrong with probability 2^−`bits`/`parts`.
///
/// A budget cannot be copied, and every use consumes it. So no share is spent twice, and by the union
/// bound the steps of a run together stay within the whole. Every use is also charged to its
/// [`Account`], so no step has to pass its chance on.
#[derive(Debug)]
pub(crate) struct Budget {
    bits: u32,
    parts: u64,
    account: Account,
}

/// The first division of a run's budget, and the only source of budgets. Only a public function
/// makes it, once.
pub(crate) struct Shares {
    /// For finding the input's degree, homogeneity and coefficient field.
    pub(crate) reading: Budget,
    /// For everything after that.
    pub(crate) answer: Budget,
    /// Of both together.
    pub(crate) account: Account,
}

impl Shares {
    /// The halves of 2^−`error_bits`.
    pub(crate) fn of(error_bits: u32) -> Self {
        let account = Account::new();
        let whole = Budget { bits: error_bits, parts: 1, account: account.clone() };
        let [reading, answer] = whole.split();
        Self { reading, answer, account }
    }
}

impl Budget {
    /// Equal shares for N steps, which the caller names.
    pub(crate) fn split<const N: usize>(self) -> [Self; N] {
        let accounts = self.account.divide(N);
        std::array::from_fn(|i| self.one_of(N, accounts[i].clone()))
    }

    /// Equal shares for `count` steps that are all taken.
    pub(crate) fn parts(self, count: usize) -> impl Iterator<Item = Self> {
        let accounts = self.account.divide(count);
        accounts.into_iter().map(move |account| self.one_of(count, account))
    }

    /// Equal shares for a step that may be taken `count` times.
    pub(crate) fn attempts(self, count: usize) -> Attempts {
        Attempts { whole: self, count }
    }

    /// Of some plans, each with its chance of error, takes the first that is within the budget.
    pub(crate) fn first_within<T>(
        self,
        mut plans: impl Iterator<Item = (T, ErrorBound)>,
    ) -> Option<T> {
        let allowed = self.allowed();
        let (plan, chance) = plans.find(|(_, chance)| *chance <= allowed)?;
        self.charge(chance);
        Some(plan)
    }

    /// The least k for which 2⁻ᵏ is within the budget, for a step that keeps a bound of its own.
    /// All of 2⁻ᵏ is charged, unless [`charge`](Self::charge) later says what was reached.
    pub(crate) fn bits(&self) -> u32 {
        let bits = self.bits.saturating_add(self.parts.next_power_of_two().ilog2());
        self.account.charge(ErrorBound::power_of_two(bits));
        bits
    }

    /// Spends it on a step that has taken this chance.
    pub(crate) fn charge(self, chance: ErrorBound) {
        self.account.charge(chance);
    }

    /// A view of what is charged to it, which outlives it.
    pub(crate) fn account(&self) -> Account {
        self.account.clone()
    }

    /// The chance itself.
    pub(super) fn allowed(&self) -> ErrorBound {
        ErrorBound::ratio(1, Integer::from(self.parts) << self.bits)
    }

    fn one_of(&self, count: usize, account: Account) -> Self {
        Self { bits: self.bits, parts: self.parts * count as u64, account }
    }
}

/// The shares of a step that may be taken several times.
pub(crate) struct Attempts {
    whole: Budget,
    count: usize,
}

impl Iterator for Attempts {
    type Item = Budget;

    fn next(&mut self) -> Option<Budget> {
        let account = self.whole.account.next_attempt(self.count)?;
        Some(self.whole.one_of(self.count, account))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spend(share: Budget) {
        let allowed = share.allowed();
        share.charge(allowed);
    }

    #[test]
    fn the_shares_add_up_to_the_whole() {
        let Shares { reading, answer, account } = Shares::of(64);
        let [first, several, repeated] = answer.split();
        [reading, first].into_iter().chain(several.parts(5)).for_each(spend);
        let mut attempts = repeated.attempts(7);
        for _ in 0..7 {
            spend(attempts.next().unwrap());
            assert_eq!(account.total(), ErrorBound::power_of_two(64));
        }
        assert!(attempts.next().is_none());
    }

    #[test]
    fn only_what_is_waived_is_left_out() {
        let Shares { reading, answer, account } = Shares::of(64);
        let of_answer = answer.account();
        answer.split::<3>().into_iter().chain([reading]).for_each(spend);
        of_answer.waive();
        assert_eq!(account.total(), ErrorBound::power_of_two(65));
    }

    #[test]
    fn whole_bits_round_towards_safety_and_are_charged() {
        let Shares { answer, account, .. } = Shares::of(64);
        let [sixth, _, _] = answer.split();
        assert_eq!(sixth.bits(), 67);
        assert_eq!(account.total(), ErrorBound::power_of_two(67));
        assert_eq!(Shares::of(64).reading.bits(), 65);
    }
}
