//! Repeating a trial until a budget is met.
//!
//! A trial draws integer points and, independently, a prime. It is misled if a certain non-zero
//! polynomial vanishes at the points, or if the prime divides its value there.

use waring_arith::{ErrorBound, Integer, PrimeField, Sampler};

use super::budget::{Budget, times};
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

/// The chance that every one of a series of independent trials was misled.
pub(crate) struct Doubt {
    bound: ErrorBound,
    target: ErrorBound,
    /// How many such series the step may run.
    repeats: u64,
    /// Trials since the bound last fell.
    idle: usize,
}

impl Doubt {
    pub(crate) fn new(budget: Budget) -> Self {
        let repeats = budget.repeats;
        Self { bound: ErrorBound::trivial(), target: budget.into_bound(), repeats, idle: 0 }
    }

    /// Whether another trial is needed. It is an error if the trials have stopped helping.
    pub(crate) fn remains(&mut self) -> Result<bool, Error> {
        if self.bound <= self.target {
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

    /// The bound that the trials have reached. A step that may be repeated is charged for every
    /// repetition, since any of them could have ended the run.
    pub(crate) fn bound(&self) -> ErrorBound {
        times(self.repeats, &self.bound)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chance::budget::Shares;

    #[test]
    fn a_repeated_step_takes_more_trials_and_stays_within_its_whole_share() {
        let attempt = Shares::of(9).answer.shares(4).next().unwrap();
        let mut doubt = Doubt::new(attempt);
        let mut trials = 0;
        while doubt.remains().unwrap() {
            doubt.record(ErrorBound::ratio(1, 2));
            trials += 1;
        }
        assert_eq!(trials, 12);
        assert_eq!(doubt.bound(), ErrorBound::power_of_two(10));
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
