//! Why a computation on polynomials has no result.

/// Why a computation on polynomials has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A field was asked for, modulo a polynomial that factors or is constant.
    #[error("the minimal polynomial is not irreducible over Q")]
    Reducible,
    /// The polynomial has a repeated root. This is proved.
    #[error("the polynomial has a repeated root")]
    NotSquareFree,
    /// Every prime drawn divided the discriminant or the leading coefficient.
    #[error("no suitable prime was found for factoring")]
    UnluckyPrimes,
    /// The point that should single out a root is as near to another.
    #[error("the approximation of the generator is equally near two roots: give a closer one")]
    AmbiguousRoot,
    /// Root finding reached its limit of precision.
    #[error("the roots could not be separated within the limit of {0} bits of precision")]
    Precision(u32),
    /// The progress hook asked to stop.
    #[error(transparent)]
    Cancelled(#[from] waring_arith::Cancelled),
}
