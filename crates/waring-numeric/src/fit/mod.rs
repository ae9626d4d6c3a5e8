//! Fit: the best r terms that can be found, with no say in how many there should be.
//!
//! A `Problem` is some data with its own guesses and its own norm: a `tensor`, or `moments`. The
//! `Fitter` makes every kind of fit from those, and knows neither.

mod fitter;
mod moments;
mod overlaps;
mod problem;
mod tensor;

pub(crate) use fitter::Fitter;
pub(crate) use moments::MomentProblem;
pub(crate) use overlaps::Overlaps;
pub(crate) use problem::Problem;
pub(crate) use tensor::TensorProblem;
