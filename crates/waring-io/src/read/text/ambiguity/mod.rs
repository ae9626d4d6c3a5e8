//! Choosing between the readings of a text that has been parsed, with a note, or refusing it.

mod degrees;
pub(super) mod doubts;
pub(super) mod rules;
pub(super) mod short;
mod singular;
