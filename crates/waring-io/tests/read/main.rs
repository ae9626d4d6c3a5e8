//! The readers, through their public interface.

mod ambiguity;
mod encodings;
mod errors;
mod fuzz;
mod grammar;
mod limits;
mod moments;
mod round_trip;
mod signals;
mod spellings;
mod support;
mod systems;
mod tables;
mod tensors;
