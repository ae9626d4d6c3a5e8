//! Select: how many terms there are.
//!
//! The `ladder` holds plain numbers, a rung for each rank, and has the one rule that chooses among
//! them. The `climb` adds to the `fits` behind it until the choice is settled. `goal` has the other
//! ways to a rank.

mod climb;
mod fits;
mod goal;
mod ladder;

pub(crate) use fits::Fits;
