//! Samples in time: a list of values, or a table with times, channels and their standard deviations.
//!
//! `roles` says which column is which, and `convert` reads their cells.

mod convert;
mod roles;

pub(super) use convert::read;
pub use convert::{FloatChannel, FloatSignal};
