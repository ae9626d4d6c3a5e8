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
}

impl Route {
    /// Every route, cheapest first.
    pub const ALL: &[Self] = &[Self::SmallForms, Self::Newton, Self::Galois];
}
