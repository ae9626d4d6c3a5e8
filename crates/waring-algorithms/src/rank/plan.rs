//! What a search for a rank is to find, and by which methods.

use waring_arith::Stop;

use super::argument::Argument;
use crate::enclosure::Enclosed;
use crate::error::Error;
use crate::question::Over;

/// A way to a lower bound, to terms, or to both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// A commuting extension of four Hessians.
    Extension,
    /// The Hessians on a small subspace.
    Restriction,
    /// Two variables.
    Binary,
    /// A product of powers of independent linear forms.
    Product,
    /// Summands in separate variables.
    DirectSum,
    /// The middle catalecticant and its prolongations.
    Catalecticant,
    /// Koszul flattenings, at an odd degree.
    Koszul,
    /// Three variables and degree 3.
    PlaneCubic,
    /// Three variables and degree 4, with one apolar conic.
    Clebsch,
    /// Each monomial on its own.
    Termwise,
    /// The products that the input is written with.
    Typed,
    /// The degrees of the generators of the apolar ideal.
    Generators,
    /// The dimension of a singular locus.
    SingularLocus,
    /// The derivatives along a space of directions.
    Directions,
    /// Orbits under permutations of the variables.
    Symmetry,
    /// Small points of a base locus, one after another.
    Peeling,
    /// A floating-point fit, proved to lie next to exact terms.
    Numerical,
    /// The common zeros of a few apolar forms.
    Intersection,
    /// A fixed set of small linear forms.
    Simplex,
}

impl Method {
    /// Every method, in the order in which they are tried.
    pub const ALL: &[Self] = &[
        Self::Extension,
        Self::Binary,
        Self::Product,
        Self::DirectSum,
        Self::Restriction,
        Self::Catalecticant,
        Self::Koszul,
        Self::PlaneCubic,
        Self::Clebsch,
        Self::Termwise,
        Self::Typed,
        Self::Generators,
        Self::SingularLocus,
        Self::Directions,
        Self::Symmetry,
        Self::Numerical,
        Self::Peeling,
        Self::Intersection,
        Self::Simplex,
    ];

    /// The methods that an argument needs.
    pub(crate) fn behind(argument: Argument) -> &'static [Self] {
        match argument {
            Argument::EssentialVariables | Argument::NotIndependent => &[],
            Argument::Catalecticant | Argument::Prolongation => &[Self::Catalecticant],
            Argument::Koszul => &[Self::Koszul],
            Argument::Sylvester | Argument::RealBinary => &[Self::Binary],
            Argument::Monomial | Argument::RealMonomial => &[Self::Product],
            Argument::PlaneCubic => &[Self::PlaneCubic],
            Argument::DirectSum => &[Self::DirectSum],
            Argument::Commutator => &[Self::Extension],
            Argument::Restriction => &[Self::Restriction],
            Argument::ApolarIdeal => &[Self::Generators],
            Argument::SingularLocus => &[Self::SingularLocus],
            Argument::Directions => &[Self::Directions],
            Argument::NotReal => {
                &[Self::Extension, Self::Restriction, Self::Catalecticant, Self::Koszul]
            }
        }
    }
}

/// What to find, and how.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Plan<'a> {
    /// C, or R for an input whose coefficient field is real.
    pub over: Over,
    /// The methods for the input as a whole, so that tests can force each.
    pub methods: &'a [Method],
    /// The source of guesses for [`Method::Numerical`], which does nothing without one.
    pub fitter: Option<Fitter<'a>>,
    /// The digits to which that method must enclose its terms.
    pub digits: u32,
    /// Ends the search with the bounds so far.
    pub stop: Option<&'a Stop>,
    /// Whether to bound the border rank too.
    pub border: bool,
    /// Whether to look for a minor that proves the lower bound.
    pub certificate: bool,
    /// Whether the terms are atoms, so that a linear form that starts with 0 is the last choice.
    pub finite_nodes: bool,
    /// Summands whose enclosures are proved already. That method takes them in place of a fit.
    pub(crate) enclosed: &'a [Enclosed],
    /// A lower bound to prove again. The search then ends with that, and not where bounds meet.
    pub(crate) goal: Option<(Argument, usize)>,
}

impl Plan<'_> {
    pub(super) fn must_stop(&self) -> bool {
        self.stop.is_some_and(Stop::is_due)
    }
}

impl Default for Plan<'_> {
    fn default() -> Self {
        Self {
            over: Over::Complex,
            methods: Method::ALL,
            fitter: None,
            digits: 20,
            stop: None,
            border: false,
            certificate: false,
            finite_nodes: false,
            enclosed: &[],
            goal: None,
        }
    }
}

/// Guesses terms: for each, its weight and then its linear form, as real and imaginary parts.
/// Nothing rests on their being right.
pub type Fitter<'a> = &'a (dyn Fn(&Fitting) -> Result<Option<Vec<Vec<[f64; 2]>>>, Error> + Sync);

/// A form to guess terms for.
#[non_exhaustive]
pub struct Fitting {
    /// The number of variables.
    pub variables: usize,
    /// The degree.
    pub degree: usize,
    /// Each monomial as the list of its variables, with its coefficient.
    pub monomials: Vec<(Vec<u32>, [f64; 2])>,
    /// How many terms are wanted.
    pub terms: usize,
    /// Whether they must be real.
    pub real: bool,
    /// Another seed asks for another guess.
    pub seed: u64,
}
