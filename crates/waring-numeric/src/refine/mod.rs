//! From a guess to a least-squares fit.
//!
//! `levenberg` is the iteration. It serves each `Norm`. `frobenius` is the distance to a tensor,
//! with the operator of `tangent`, which `covariance` inverts. `plain` is that to a list of moments.

mod covariance;
mod frobenius;
mod gradients;
pub(crate) mod joint;
mod joint_errors;
mod joint_point;
mod joint_tangent;
mod least_squares;
pub(crate) mod levenberg;
mod norm;
pub(crate) mod plain;
mod residual;
mod tangent;

pub(crate) use frobenius::distance;
pub(crate) use levenberg::Stall;
pub(crate) use norm::Norm;
pub(crate) use residual::contract;
