//! From operands and operators to a circuit. It knows nothing of text.

pub(super) mod stack;
mod sum;
