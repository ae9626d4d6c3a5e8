//! What is fitted: symmetric tensors, and moments.

mod digits;
mod moments;
pub(crate) mod monomials;
pub(crate) mod secant;
mod tensor;
pub(crate) mod ticks;
pub(crate) mod units;
mod veronese;

pub(crate) use digits::Digits;
pub use moments::Moments;
pub use tensor::{SymmetricTensor, check_size};
pub(crate) use veronese::Veronese;
