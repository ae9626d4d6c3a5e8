//! The factors of a monomial.

/// A variable raised to a power.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Power {
    /// The index of the variable.
    pub variable: u32,
    /// The exponent.
    pub exponent: u32,
}
