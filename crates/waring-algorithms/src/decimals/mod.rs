//! Terms and atoms as decimal numbers, with rigorous error bounds.

mod atoms;
mod enclosed;
mod number;
mod orbits;
mod rounding;

pub use atoms::{Atom, RationalAtom, decimal_atoms, rational_atom};
pub(crate) use atoms::{all_monic, term_of};
pub use enclosed::EnclosedDecimals;
pub(crate) use number::bits_for;
pub use number::{Decimal, DecimalTerm};
pub(crate) use orbits::check_size;
pub use orbits::decimal_terms;
