//! Polynomials as lists of terms.

mod evaluate;
mod list;

pub(crate) use evaluate::for_each_pair;
pub(crate) use list::RUN;
pub use list::{Power, SparsePolynomial};
