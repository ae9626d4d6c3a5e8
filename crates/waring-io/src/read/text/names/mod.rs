//! What each name stands for: a variable, a constant, or a product of them.

pub(super) mod declared;
pub(super) mod reserved;
pub(super) mod scope;
pub(super) mod split;
