//! What is known of a rank.

use waring_arith::ErrorBound;
use waring_poly::CoefficientField;
use waring_poly::limits::Limit;

use crate::enclosure::Enclosure;
use crate::question::Over;
use crate::terms::Orbit;

/// What is known of the least number of d-th powers that add up to a form.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rank {
    /// The degree d.
    pub degree: u32,
    /// Whether the input was inhomogeneous. Each linear form then ends with its constant term.
    pub homogenised: bool,
    /// The field of the linear forms and weights.
    pub over: Over,
    /// A proved bound from below.
    pub lower_bound: usize,
    /// What proves it. A result that was saved without it has none.
    pub lower_bound_by: Option<Argument>,
    /// The number of terms that were found, unless a limit left none.
    pub upper_bound: Option<usize>,
    /// The rank, if the bounds meet.
    pub rank: Option<usize>,
    /// The terms, unless they are in the enclosure.
    pub orbits: Vec<Orbit>,
    /// The terms, if some are known only by discs that hold them.
    pub enclosure: Option<Enclosure>,
    /// Whether there is no other shortest decomposition, where that is known.
    pub unique: Option<bool>,
    /// The field of the input's coefficients, unless that is Q.
    pub coefficient_field: Option<CoefficientField>,
    /// A bound on the chance that any of this is wrong.
    pub error: ErrorBound,
    /// The part of that chance that does not lie in the terms.
    #[doc(hidden)]
    pub error_from_below: ErrorBound,
    /// The limits at which some method stopped.
    #[doc(hidden)]
    pub limits: Vec<Limit>,
}

/// Why no fewer powers add up to a form. `docs/rank.md` has each in full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Argument {
    /// Each term brings one essential variable at most.
    EssentialVariables,
    /// As many terms as essential variables would be independent, which the Hessians disprove.
    NotIndependent,
    /// Each term adds 1 at most to the rank of a catalecticant.
    Catalecticant,
    /// As many terms as that rank would be common zeros of its kernel, which has too few.
    Prolongation,
    /// Each term adds a fixed amount at most to the rank of a Koszul flattening.
    Koszul,
    /// Sylvester's theorem on binary forms.
    Sylvester,
    /// The rank of a product of powers of independent linear forms.
    Monomial,
    /// A conic with a tangent line has rank 5.
    PlaneCubic,
    /// The bounds of summands in separate variables, where they are proved to add.
    DirectSum,
    /// The one shortest decomposition over C is not real.
    NotReal,
    /// No apolar form of lower degree has distinct real roots.
    RealBinary,
    /// A monomial with no exponent 1 needs more real terms than complex ones.
    RealMonomial,
}
