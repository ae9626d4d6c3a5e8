//! What is known of a rank.

use waring_arith::ErrorBound;
use waring_poly::CoefficientField;
use waring_poly::limits::Limit;

use super::argument::Argument;
use super::border::Border;
use super::certificate::Minor;
use super::plan::Method;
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
    /// Whether the search was stopped before its end. A result that was saved without it has none.
    pub stopped: Option<bool>,
    /// The border rank, if it was asked for.
    pub border: Option<Border>,
    /// A minor that proves the lower bound, if one was asked for and a flattening has one.
    pub certificate: Option<Minor>,
    /// The limits at which some method stopped.
    #[doc(hidden)]
    pub limits: Vec<Limit>,
    /// The methods that were unlucky at every attempt.
    #[doc(hidden)]
    pub abandoned: Vec<Method>,
    /// Whether a numerical fit was not allowed, and would have been tried.
    #[doc(hidden)]
    pub may_gain_by_fit: bool,
    /// The rank of a general form, if no fit was proved with so few terms, and these are more.
    #[doc(hidden)]
    pub missed_by_fit: Option<usize>,
}
