//! From characters to tokens.

pub(super) mod blank;
pub(super) mod lexer;
pub(super) mod name;
