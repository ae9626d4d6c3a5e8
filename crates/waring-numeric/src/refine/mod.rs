//! From a guess to a least-squares fit.
//!
//! `levenberg` is the iteration. `frobenius` gives it the distance to a tensor, with the operator of
//! `tangent`, and `plain` the distance to a list of moments. `covariance` inverts that operator.

mod covariance;
mod frobenius;
mod levenberg;
pub(crate) mod plain;
mod residual;
mod tangent;

pub(crate) use frobenius::{condition, descend, distance, spreads, weigh};
pub(crate) use levenberg::Stall;
pub(crate) use residual::contract;
