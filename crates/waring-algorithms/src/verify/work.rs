//! The allowance for an exact proof.
//!
//! A proof in exact arithmetic can cost far more than finding the result did. So each step is paid
//! for before it is taken, by the size of its numbers. When the allowance is gone the attempt ends,
//! and the statement rests on the test at random points.

use waring_arith::{Cancelled, Monitor};

use crate::error::Error;

/// In units of about one product of small numbers: a second or so.
pub(super) const ALLOWANCE: u64 = 1 << 23;

/// Units between two reports to the monitor.
const REPORT_EVERY: u64 = 1 << 14;

/// The cost of one operation on fractions of this size.
pub(super) fn price(bits: u64) -> u64 {
    /// The gcds of fractions of w words take about w·√w over this many units.
    const WORDS_PER_UNIT: u64 = 4;
    let words = bits / u64::from(u64::BITS);
    1 + words.saturating_mul(words.isqrt()) / WORDS_PER_UNIT
}

/// What came of an attempt at an exact answer.
pub(super) enum Exactly {
    Decided(bool),
    TooCostly,
}

/// Why an attempt ended early.
pub(super) enum Halt {
    TooCostly,
    Error(Error),
}

impl From<Cancelled> for Halt {
    fn from(_: Cancelled) -> Self {
        Self::Error(Error::Cancelled)
    }
}

pub(super) struct Work<'a> {
    spent: u64,
    phase: &'static str,
    monitor: &'a Monitor,
}

impl<'a> Work<'a> {
    /// Makes an attempt on a fresh allowance.
    pub(super) fn attempt(
        phase: &'static str,
        monitor: &'a Monitor,
        decide: impl FnOnce(&mut Self) -> Result<bool, Halt>,
    ) -> Result<Exactly, Error> {
        monitor.enter(phase)?;
        match decide(&mut Self { spent: 0, phase, monitor }) {
            Ok(answer) => Ok(Exactly::Decided(answer)),
            Err(Halt::TooCostly) => Ok(Exactly::TooCostly),
            Err(Halt::Error(error)) => Err(error),
        }
    }

    /// Pays for so many operations on fractions of this size.
    pub(super) fn pay(&mut self, operations: usize, bits: u64) -> Result<(), Halt> {
        let before = self.spent;
        self.spent = before.saturating_add(price(bits).saturating_mul(operations as u64));
        if self.spent > ALLOWANCE {
            return Err(Halt::TooCostly);
        }
        if self.spent / REPORT_EVERY > before / REPORT_EVERY {
            self.monitor.report(self.phase, self.spent as usize, None)?;
        }
        Ok(())
    }
}
