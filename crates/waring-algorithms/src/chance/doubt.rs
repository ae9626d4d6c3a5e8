//! Repeating a trial until a budget is met.
//!
//! A trial draws integer points and, independently, a prime. It is misled if a certain non-zero
//! polynomial vanishes at the points, or if the prime divides its value there.

use waring_arith::{ErrorBound, Integer, PrimeField, Sampler};

use super::account::Account;
use super::budget::Budget;
use crate::error::Error;

/// Draws in a row that may be useless before a loop gives up.
pub(crate) const PATIENCE: usize = 64;

/// The chance that a non-zero integer polynomial of this degree, with values of this many bits,
/// vanishes modulo the prime at the points drawn.
pub(crate) fn miss(
    field: &PrimeField,
    degree: Integer,
    bits: Integer,
    sampler: &Sampler,
) -> ErrorBound {
    let at_the_points = ErrorBound::ratio(degree, sampler.point_range());
    let at_the_prime = ErrorBound::unlucky_prime(field.prime(), bits);
    at_the_points + at_the_prime
}

/// The chance that a polynomial of this degree, which is not 0 modulo the prime, vanishes at the
/// residues of a point. A coordinate meets a residue once in its range, or else twice in p draws.
pub(crate) fn miss_in_field(field: &PrimeField, degree: usize, sampler: &Sampler) -> ErrorBound {
    ErrorBound::ratio(degree, sampler.point_range().min(field.prime() / 2))
}

/// The chance that every one of a series of independent trials was misled.
pub(crate) struct Doubt {
    bound: ErrorBound,
    target: ErrorBound,
    account: Account,
    /// Trials since the bound last fell.
    idle: usize,
}

impl Doubt {
    pub(crate) fn new(budget: Budget) -> Self {
        let account = budget.account();
        Self { bound: ErrorBound::trivial(), target: budget.allowed(), account, idle: 0 }
    }

    /// Whether another trial is needed. It is an error if the trials have stopped helping.
    ///
    /// A "no" accepts what the trials have shown, so the chance that is left is charged here.
    pub(crate) fn remains(&mut self) -> Result<bool, Error> {
        if self.bound <= self.target {
            self.account.charge(self.bound.clone());
            return Ok(false);
        }
        self.idle += 1;
        if self.idle > PATIENCE { Err(Error::ErrorBound) } else { Ok(true) }
    }

    /// Counts a trial that was misled with at most this chance. One that does not halve the doubt
    /// is passed over, so that the series ends.
    pub(crate) fn record(&mut self, miss: ErrorBound) {
        if miss <= ErrorBound::ratio(1, 2) {
            self.bound = self.bound.clone() * miss;
            self.idle = 0;
        }
    }

    /// Forgets the trials so far, which were about another question.
    pub(crate) fn restart(&mut self) {
        self.bound = ErrorBound::trivial();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chance::budget::Shares;

    #[test]
    fn a_repeated_step_takes_more_trials_and_stays_within_its_whole_share() {
        let Shares { answer, account, .. } = Shares::of(9);
        let mut doubt = Doubt::new(answer.attempts(4).next().unwrap());
        let mut trials = 0;
        while doubt.remains().unwrap() {
            doubt.record(ErrorBound::ratio(1, 2));
            trials += 1;
        }
        assert_eq!(trials, 12);
        assert_eq!(account.total(), ErrorBound::power_of_two(10));
    }

    #[test]
    fn trials_that_say_nothing_end_in_an_error() {
        let mut doubt = Doubt::new(Shares::of(1).answer);
        for _ in 0..PATIENCE {
            assert!(doubt.remains().unwrap());
            doubt.record(ErrorBound::ratio(3, 4));
        }
        assert!(matches!(doubt.remains(), Err(Error::ErrorBound)));
    }
}
