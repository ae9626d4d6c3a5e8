//! Judge: what the chosen fit is worth. `verdict` says whether its terms mean anything, and
//! `uniqueness` whether others have the same sum.

mod uniqueness;
mod verdict;

pub(crate) use verdict::judge;
