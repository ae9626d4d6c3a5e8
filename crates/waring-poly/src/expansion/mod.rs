//! Exact expansion, within an allowance.
//!
//! An expansion is a map from monomials to numbers. The numbers lie in Q, in the coefficient field,
//! or in either with a root adjoined. Every operation pays before it computes and fails if it
//! cannot, so nothing is computed once the allowance is spent.

mod allowance;
mod expander;
mod extension;
mod numbers;
mod ring;
mod terms;

pub(crate) use allowance::Allowance;
pub(crate) use expander::Expander;
pub(crate) use extension::Extension;
pub(crate) use numbers::{Numbers, PaidRationals};
pub use ring::Expansions;
pub(crate) use ring::in_powers_of_theta;
pub use terms::Expansion;
pub(crate) use terms::{Terms, by_power_of_theta, sum};
