//! What is fitted: symmetric tensors, and moments.

mod digits;
mod moments;
pub(crate) mod monomials;
mod tensor;
mod veronese;

pub use moments::Moments;
pub use tensor::{SymmetricTensor, check_size};
pub(crate) use veronese::Veronese;
