//! Work modulo primes that knows nothing of polynomials: lifting to Q, and solving tall systems.

mod lift;
mod powers;
mod sketch;

pub(crate) use lift::{Batch, PRECISION, Round, lift, lift_from, until_lucky};
pub(crate) use powers::powers;
pub(crate) use sketch::Sketch;
