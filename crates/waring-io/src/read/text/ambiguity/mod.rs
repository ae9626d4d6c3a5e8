//! Choosing between the readings of a text that has been parsed, with a note, or refusing it.

pub(super) mod arguments;
mod degrees;
pub(super) mod doubts;
pub(super) mod juxtaposition;
pub(super) mod rules;
pub(super) mod short;
mod singular;
