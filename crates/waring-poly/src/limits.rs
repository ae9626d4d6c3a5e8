//! Sizes past which an input is refused. GMP aborts the process when memory runs out, so each is
//! checked before anything of that size is computed.

/// A bound on one measure of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limit {
    /// What is measured.
    pub name: &'static str,
    /// The largest value allowed.
    pub max: u64,
}

impl Limit {
    /// A limit of `max` on the named measure.
    pub const fn new(name: &'static str, max: u64) -> Self {
        Self { name, max }
    }
}

/// Variables, times the degree of the coefficient field.
pub const VARIABLES: Limit = Limit::new("number of variables", 8192);

/// The degree as written, before any cancellation.
pub const DEGREE: Limit = Limit::new("degree", 1_000_000);

/// The size that a coefficient would have if the input were expanded: 20 million digits.
pub const COEFFICIENT_BITS: Limit = Limit::new("size in bits of an expanded coefficient", 1 << 26);

/// The degree of a black box that is known only by its values, which must be interpolated.
pub const INTERPOLATION_DEGREE: Limit = Limit::new("degree for interpolation", 10_000);

/// The degree of the polynomial under a sum over roots.
pub const ROOT_SUM_DEGREE: Limit = Limit::new("degree of a sum over roots", 8192);

/// Independent square roots that do not cancel in conjugate pairs.
pub const SQUARE_ROOTS: Limit = Limit::new("number of independent square roots", 5);

/// Products spent on finding the degree of an unexpanded input whose leading terms cancel.
pub const CANCELLATION: Limit = Limit::new("work on leading terms that cancel", 1 << 25);
