//! Polynomials as lists of terms.

mod evaluate;
mod exact;
mod list;
mod monomials;
mod power;
mod stretch;

pub(crate) use evaluate::for_each_pair;
pub(crate) use list::RUN;
pub use list::SparsePolynomial;
pub use power::Power;
pub(crate) use stretch::{Group, Stretch};
