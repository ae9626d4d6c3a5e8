//! Judge: what the chosen fit is worth. `verdict` says whether its terms mean anything, and
//! `uniqueness` whether others have the same sum.

mod uniqueness;
mod verdict;

pub use verdict::Fit;
pub(crate) use verdict::Judgement;

use crate::error::Error;
use crate::fit::{Fitter, Problem};
use crate::model::Fitted;
use crate::options::Options;
use crate::select::Climb;

/// Fits, selects and judges terms in so many variables.
pub(crate) fn chosen(
    problem: &mut dyn Problem,
    variables: usize,
    options: &Options,
) -> Result<Judgement, Error> {
    let empty = Fitted::empty(variables, problem.noise().order);
    let mut climb = Climb::new(Fitter::new(problem, options), options, empty);
    let r = climb.select()?;
    verdict::judge(&mut climb, r)
}
