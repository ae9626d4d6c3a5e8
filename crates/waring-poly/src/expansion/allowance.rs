//! The work that an expansion may still do, and what each of its steps costs.
//!
//! Costs are in ticks, of about a nanosecond in an optimised build. They depend on sizes alone, so
//! an input meets the same fate on every machine.

use std::cell::Cell;

use waring_arith::{Integer, Monitor, Rational, bit_length};

use crate::error::Error;

/// The unit of a caller's allowance, which is about one product of two small terms.
const TICKS_PER_UNIT: u64 = 192;

/// The monitor hears of the work every few milliseconds.
const TICKS_PER_REPORT: u64 = 1 << 22;

/// Passing over a number that is 0.
pub(super) const VISIT: u64 = 4;

/// One call of GMP on small numbers, or one allocation.
pub(super) const CALL: u64 = 48;

/// Storing one word of a number. It is dearer than the time it takes, so that an allowance also bounds
/// the memory, at 96 bytes a unit.
const WORD: u64 = 16;

/// One word in Euclid's algorithm, before the products of long numbers start to count.
const GCD_WORD: u64 = 192;

/// What is left of an allowance.
pub(crate) struct Allowance<'a> {
    limit: u64,
    spent: Cell<u64>,
    next_report: Cell<u64>,
    monitor: &'a Monitor,
}

impl<'a> Allowance<'a> {
    pub(crate) fn new(units: u64, monitor: &'a Monitor) -> Self {
        let limit = units.saturating_mul(TICKS_PER_UNIT);
        Self { limit, spent: Cell::new(0), next_report: Cell::new(0), monitor }
    }

    /// Pays for a step that is about to be taken.
    #[inline]
    pub(crate) fn pay(&self, ticks: u64) -> Result<(), Error> {
        let spent = self.spent.get().saturating_add(ticks);
        self.spent.set(spent);
        if spent > self.limit {
            return Err(Error::Spent);
        }
        if spent >= self.next_report.get() {
            self.next_report.set(spent.saturating_add(TICKS_PER_REPORT));
            self.monitor.report("expansion", (spent / TICKS_PER_UNIT) as usize, None)?;
        }
        Ok(())
    }
}

/// Building a monomial of `powers` powers, and finding its place among `terms` others. Each level
/// of the search may read all the powers.
pub(super) fn search_cost(powers: usize, terms: usize) -> u64 {
    /// The cost of a level, and of building the monomial, in powers read and in levels.
    const OVERHEAD: u64 = 4;
    let levels = u64::from((terms + 1).ilog2());
    (powers as u64 + OVERHEAD) * (levels + OVERHEAD)
}

/// Copying a fraction.
pub(super) fn copy_cost(x: &Rational) -> u64 {
    CALL + WORD * (words(x.numer()) + words(x.denom()))
}

/// Bringing a fraction to its lowest terms.
pub(super) fn cancelling_cost(x: &Rational) -> u64 {
    copy_cost(x) + gcd_cost(x.numer(), x.denom())
}

/// A product of fractions, which cancels each numerator against the other denominator.
pub(super) fn product_cost(a: &Rational, b: &Rational) -> u64 {
    let numerators = integer_product_cost(a.numer(), b.numer());
    let denominators = integer_product_cost(a.denom(), b.denom());
    numerators + denominators + gcd_cost(a.numer(), b.denom()) + gcd_cost(b.numer(), a.denom())
}

/// A sum of fractions, which takes the gcd of the denominators and then cancels against it.
pub(super) fn sum_cost(a: &Rational, b: &Rational) -> u64 {
    if a.is_integer() && b.is_integer() {
        return CALL + WORD * words(a.numer()).max(words(b.numer()));
    }
    let left = integer_product_cost(a.numer(), b.denom());
    let right = integer_product_cost(b.numer(), a.denom());
    left + right + gcd_cost(a.denom(), b.denom())
}

/// A product of integers, in which the longer is cut into pieces as long as the shorter.
#[inline]
pub(super) fn integer_product_cost(a: &Integer, b: &Integer) -> u64 {
    let long = words(a).max(words(b));
    let short = words(a).min(words(b));
    CALL + WORD * (long + short - 1) + long * product_cost_per_word(short)
}

/// A gcd, which is one division and then a product's worth for each halving of the shorter number.
fn gcd_cost(a: &Integer, b: &Integer) -> u64 {
    let long = words(a).max(words(b));
    let short = words(a).min(words(b));
    let per_word = product_cost_per_word(short);
    let halvings = u64::from(short.ilog2());
    let euclid = GCD_WORD * bit_length(a).min(bit_length(b)) / u64::from(u64::BITS);
    long * per_word + euclid + short * per_word * halvings
}

/// GMP multiplies two numbers of w words in about w·min(w, 2·log₂²w) ticks.
#[inline]
fn product_cost_per_word(words: u64) -> u64 {
    let log = u64::from(words.ilog2()) + 1;
    words.min(2 * log * log)
}

/// The length in words, which is 1 for the number 0.
#[inline]
fn words(x: &Integer) -> u64 {
    x.as_limbs().len().max(1) as u64
}
