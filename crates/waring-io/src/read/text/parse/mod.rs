//! The grammar: from tokens to operands and operators.

pub(super) mod misplaced;
pub(super) mod parser;
mod pending;
mod root_sum;
