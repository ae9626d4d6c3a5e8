//! Polynomials as lists of terms.

mod evaluate;
mod exact;
mod groups;
mod list;

pub(crate) use evaluate::for_each_pair;
pub(crate) use groups::{Group, Stretch};
pub(crate) use list::RUN;
pub use list::{Power, SparsePolynomial};
