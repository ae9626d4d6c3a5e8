//! Judge: what the chosen fit is worth. `verdict` says whether its terms mean anything, and
//! `uniqueness` whether others have the same sum.

mod describe;
mod uniqueness;
mod verdict;

pub(crate) use describe::describe;
pub(crate) use verdict::{Cancellation, Judgement, judge};
