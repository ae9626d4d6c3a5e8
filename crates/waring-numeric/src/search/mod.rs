//! The search over ranks and starts.
//!
//! A `Problem` is some data with its own guesses and its own norm: a `tensor`, or `moments`. All
//! else is shared. `start` takes one guess to a fit, `restart` tries further ones, and `solve` and
//! `solve_moments` put the steps in order. The ranks of a tensor are chosen in `rank`, and past the number of
//! variables in `beyond`. Those of moments are chosen in `atoms`, in the `units` that suit them.

mod atoms;
mod beyond;
mod moments;
mod normal_form;
mod problem;
mod rank;
mod restart;
mod solve;
mod solve_moments;
mod start;
mod tensor;
mod units;

pub(crate) use solve::{Solution, fit_tensor};
pub(crate) use solve_moments::fit_moments;
