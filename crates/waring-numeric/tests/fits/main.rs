//! The fits, on planted data. They are one program, so that what they share is compiled once.

mod common;
mod dependent;
mod input;
mod moments;
mod noisy;
mod planted;
mod signals;
mod stacks;
mod structured;
mod trials;
mod verdicts;

/// The system allocator would take much of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
