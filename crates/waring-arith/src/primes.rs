//! A fixed sequence of primes, for results that no choice of primes can make wrong.

use std::iter;
use std::sync::OnceLock;

use crate::{Kernel, Monitor, PrimeField, is_prime};

/// Primes in increasing order, each with the kernel and the monitor to compute with.
///
/// An algorithm that takes these stops at a proved bound or after an exact check. An input that is
/// built against them can only make it slower. Anything else draws from a [`Sampler`](crate::Sampler).
#[derive(Clone, Debug)]
pub struct Primes {
    start: u64,
    kernel: Kernel,
    monitor: Monitor,
}

impl Default for Primes {
    /// Primes just below 2⁵⁰, on the best kernel.
    fn default() -> Self {
        Self::new(Kernel::best(), Monitor::default())
    }
}

impl Primes {
    /// More primes lie between this and 2⁵⁰ than any computation can use.
    const START: u64 = (1 << 50) - (1 << 42);

    pub(crate) fn new(kernel: Kernel, monitor: Monitor) -> Self {
        Self { start: Self::START, kernel, monitor }
    }

    /// Starts lower, so that tests meet unlucky primes often.
    pub fn starting_at(self, start: u32) -> Self {
        Self { start: start.into(), ..self }
    }

    /// Reports to this monitor.
    pub fn with_monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The monitor.
    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    /// The fields, from the first on. There is always a next one.
    pub fn fields(&self) -> impl Iterator<Item = PrimeField> {
        /// The first primes from `START` on. Finding one costs as much as a small matrix product.
        static FIRST: [OnceLock<u64>; 256] = [const { OnceLock::new() }; _];
        let remembered = if self.start == Self::START { &FIRST[..] } else { &[] };
        let mut remembered = remembered.iter();
        let mut from = self.start;
        iter::repeat_with(move || {
            let p = match remembered.next() {
                Some(slot) => *slot.get_or_init(|| first_prime(from)),
                None => first_prime(from),
            };
            from = p + 1;
            let field = PrimeField::of_prime(p, self.kernel).expect("the kernel is available");
            field.metered(self.monitor.meter().cloned())
        })
    }
}

fn first_prime(from: u64) -> u64 {
    (from..).find(|&n| is_prime(n)).expect("the primes do not end")
}
