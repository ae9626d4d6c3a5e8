//! How a verification ends.

use waring_arith::ErrorBound;

use crate::error::Error;

/// What a verification found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Check {
    /// The claim is proved.
    Proved,
    /// A false claim would have passed with at most this probability.
    Holds(ErrorBound),
    /// The claim is false, or its certificate is not one for this input. The text says how.
    /// A true claim can end here only if several random primes in a row are all unlucky.
    Fails(String),
}

/// The end of a verification that cannot go on.
pub(super) enum Stop {
    Fault(String),
    Error(Error),
}

impl<E: Into<Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Error(error.into())
    }
}

pub(super) fn require(condition: bool, fault: &str) -> Result<(), Stop> {
    if condition { Ok(()) } else { Err(Stop::Fault(fault.into())) }
}

pub(super) fn conclude(result: Result<ErrorBound, Stop>) -> Result<Check, Error> {
    match result {
        Ok(error) if error.is_proof() => Ok(Check::Proved),
        Ok(error) => Ok(Check::Holds(error)),
        Err(Stop::Fault(fault)) => Ok(Check::Fails(fault)),
        Err(Stop::Error(error)) => Err(error),
    }
}
