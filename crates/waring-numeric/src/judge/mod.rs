//! What a fit is worth: the noise that it implies, and whether its terms mean anything.

mod cancellation;
mod tally;
pub(crate) mod uniqueness;
mod verdict;

pub(crate) use cancellation::Terms;
pub(crate) use tally::{CLEAR, MAX_NOISE, SIGNIFICANT, Tally, UNROUNDED};
pub use verdict::Fit;
pub(crate) use verdict::{ASSUMED_NOISE, Case, diverges};
