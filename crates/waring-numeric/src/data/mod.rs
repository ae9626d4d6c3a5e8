//! What is fitted: symmetric tensors, and moments.

mod digits;
mod fibre;
mod moments;
pub(crate) mod monomials;
pub(crate) mod secant;
pub(crate) mod stack;
mod tensor;
pub(crate) mod ticks;
pub(crate) mod units;
mod veronese;

pub(crate) use digits::Digits;
pub use moments::Moments;
pub use tensor::{SymmetricTensor, check_member_size, check_size};
pub(crate) use veronese::Veronese;
