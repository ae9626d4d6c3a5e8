//! The error bounds of the paper's theorems, for a form of degree d ≥ 3 in n variables.

use waring_arith::{ErrorBound, Field, Integer, Rational, SampleSet};

use crate::error::Error;
use crate::question::{Reason, Verdict};

/// How the sample set S is chosen.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// This many integers, or all of F_p if that has fewer.
    SampleSize(Integer),
    /// Enough to err with probability at most 2 to the minus this. F_p may be too small for it.
    ErrorBits(u32),
}

impl Sampling {
    /// S, for an algorithm that errs with probability at most `worst`/|S|.
    pub(super) fn set<F: Field>(&self, field: &F, worst: Integer) -> Result<SampleSet, Error> {
        match self {
            Self::SampleSize(size) => Ok(SampleSet::new(field, size)),
            Self::ErrorBits(bits) => {
                let size = worst.max(1.into()) << *bits;
                let set = SampleSet::new(field, &size);
                if *set.size() == size { Ok(set) } else { Err(Error::ErrorBound) }
            }
        }
    }
}

/// The two ways in which an algorithm can err.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// The chance that a form with no decomposition is accepted.
    pub false_acceptance: ErrorBound,
    /// The chance that a form with one is rejected.
    pub false_rejection: ErrorBound,
}

impl Bounds {
    pub(super) fn verdict(self, reason: Option<Reason>) -> Verdict {
        let error = if reason.is_none() { self.false_acceptance } else { self.false_rejection };
        Verdict { reason, error }
    }
}

/// Algorithms 1, 2 and 4: 2(d − 2)/|S| and n(d − 1)/|S|.
pub fn equivalence(n: usize, d: u32, set: &SampleSet) -> Bounds {
    Bounds {
        false_acceptance: set.schwartz_zippel(2 * u64::from(d.saturating_sub(2))),
        false_rejection: lost_variable(n, d, set),
    }
}

/// Algorithm 3, in which the kernel must be right as well. The paper's t is at most n.
pub fn minimisation(n: usize, d: u32, set: &SampleSet) -> Bounds {
    let kernel = lost_variable(n, d, set);
    let test = equivalence(n, d, set);
    Bounds {
        false_acceptance: either(&kernel, &test.false_acceptance),
        false_rejection: either(&kernel, &test.false_rejection),
    }
}

/// The chance that one of two independent steps fails.
fn either(first: &ErrorBound, second: &ErrorBound) -> ErrorBound {
    let survives = |bound: &ErrorBound| Rational::from(1 - bound.probability());
    let fails: Rational = 1 - survives(first) * survives(second);
    ErrorBound::ratio(fails.numer(), fails.denom())
}

/// Koiran and Skomra's test, whose error is one-sided: 0 and 2n/|S|.
pub fn koiran_skomra(n: usize, set: &SampleSet) -> Bounds {
    Bounds { false_acceptance: ErrorBound::proved(), ..equivalence(n, 3, set) }
}

/// That the matrix of partial derivatives has too low a rank: n(d − 1)/|S|.
pub fn lost_variable(n: usize, d: u32, set: &SampleSet) -> ErrorBound {
    set.schwartz_zippel(Integer::from(n) * d.saturating_sub(1))
}

/// That T₁ is invertible and T₁⁻¹T₂ has a repeated eigenvalue: 2·C(n, 2)·(d − 2)/|S|. Algorithm 4
/// then draws again, so this bounds a delay and not an error.
pub fn repeated_eigenvalue(n: usize, d: u32, set: &SampleSet) -> ErrorBound {
    set.schwartz_zippel(Integer::from(n) * n.saturating_sub(1) * d.saturating_sub(2))
}

/// A numerator that covers each of the bounds on an error.
pub(super) fn worst(n: usize, d: u32) -> Integer {
    Integer::from(n + 1) * d * 2
}
