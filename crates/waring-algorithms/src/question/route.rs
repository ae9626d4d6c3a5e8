//! The names of the fast engine's ways from a prime to exact terms.

/// A way to make the eigenvectors modulo p exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Route {
    /// Reads rational linear forms with small entries off one prime.
    SmallForms,
    /// Lifts rational linear forms of any size p-adically.
    Newton,
    /// Finds any linear forms, as Galois orbits.
    Galois,
    /// Reads smaller ones off a prime of half the length, at which products are several times as
    /// fast. It is tried first, if there are many variables or no other route.
    SmallPrime,
}

impl Route {
    /// Every route, cheapest first.
    pub const ALL: &[Self] = &[Self::SmallPrime, Self::SmallForms, Self::Newton, Self::Galois];
}
