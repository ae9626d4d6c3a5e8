//! Finding the polynomial within what a system has printed.

pub(super) mod display;
pub(super) mod frame;
pub(super) mod splice;
