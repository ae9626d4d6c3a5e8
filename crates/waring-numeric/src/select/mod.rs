//! Select: how many terms there are.
//!
//! The `ladder` holds plain numbers, a rung for each rank, and has the one rule that chooses among
//! them. The `climb` fits the rungs that could change that choice, and `goal` says what it is for.

mod climb;
mod goal;
mod ladder;

pub(crate) use climb::Climb;
