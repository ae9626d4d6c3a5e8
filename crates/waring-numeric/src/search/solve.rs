//! The whole search: choose a rank, restart a poor fit, and judge the result.

use super::normal_form::normalise;
use super::problem::Problem;
use super::rank;
use super::restart::{Effort, restart};
use super::tensor::TensorProblem;
use crate::data::SymmetricTensor;
use crate::dense;
use crate::error::Error;
use crate::judge::{Case, Fit, MAX_NOISE};
use crate::model::{Fitted, Model};
use crate::options::Options;
use crate::progress::Progress;
use crate::refine::Stall;

/// The default restarts for a poor fit, by the most multiplications in a step that get so many.
const STARTS: [(usize, usize); 3] = [(200_000, 32), (20_000_000, 8), (usize::MAX, 2)];

/// The linear system of a step takes about this multiple of n·r² multiplications.
const SOLVING: usize = 100;

/// The multiplications of a step that may be repeated for the last digits of a poor fit.
const NEXT_TO_NOTHING: usize = 30_000;

/// The condition of a tensor's terms is capped at 10⁷, and is weighed against at least this much
/// noise. Dependent terms are ill-conditioned far more often, and get the smaller allowance.
const LEAST_NOISE: f64 = 1e-7;
const LEAST_NOISE_BEYOND: f64 = 1e-8;

/// A judged fit, in the scale of the data.
pub(crate) struct Solution {
    pub(crate) model: Model,
    /// The norm of each term, relative to that of the data.
    pub(crate) sizes: Vec<f64>,
    pub(crate) residual: f64,
    pub(crate) condition: f64,
    pub(crate) fit: Fit,
    pub(crate) unique: bool,
    pub(crate) singular_values: Vec<f64>,
    pub(crate) steps: usize,
}

impl Solution {
    pub(super) fn new(case: Case, options: &Options, scale: f64, steps: usize) -> Self {
        let mut model = case.fitted.model.clone();
        dense::scale(&mut model.coefficients, scale.into());
        Self {
            model,
            sizes: case.terms.sizes.iter().map(|c| c.norm()).collect(),
            residual: case.fitted.residual,
            condition: case.condition,
            fit: case.verdict(options),
            unique: case.is_unique(),
            singular_values: vec![],
            steps,
        }
    }
}

/// The fit to a tensor that is not 0.
pub(crate) fn fit_tensor(
    tensor: &SymmetricTensor,
    options: &Options,
    progress: &Progress,
) -> Result<Solution, Error> {
    let problem = &mut TensorProblem::new(tensor, options, progress)?;
    let fitted = match (options.rank, options.way) {
        _ if needs_no_term(options) => Fitted::empty(tensor.n, tensor.order),
        (Some(r), Some(way)) if r <= problem.guesser.reach(way) => problem.fit_by(way, r)?,
        (Some(r), _) => rank::as_asked(problem, r)?,
        (None, _) => rank::for_tolerance(problem, options.tolerance)?,
    };
    let fitted = persevere(problem, fitted, options)?;
    let fitted = &normalise(problem, fitted)?;

    let spectrum = &problem.guesser.spectrum;
    let r = fitted.rank();
    let tally = problem.tally();
    let case = Case {
        tally,
        fitted,
        terms: problem.terms(&fitted.model),
        condition: if r == 0 { 1.0 } else { problem.condition(&fitted.model)? },
        least_noise: if r <= tally.essential { LEAST_NOISE } else { LEAST_NOISE_BEYOND },
        independence: spectrum.values.get(r.saturating_sub(1)).copied().unwrap_or(0.0),
    };
    // The two scales together may overflow where no coefficient does.
    let mut solution = Solution::new(case, options, problem.guesser.data.unit, problem.steps);
    dense::scale(&mut solution.model.coefficients, tensor.scale.into());
    Ok(Solution { singular_values: spectrum.values.clone(), ..solution })
}

pub(super) fn needs_no_term(options: &Options) -> bool {
    match options.rank {
        Some(rank) => rank == 0,
        None => options.tolerance.is_some_and(|tolerance| tolerance >= 1.0),
    }
}

/// Restarts a fit that is poor, and runs each descent to its end so that they can be compared.
pub(super) fn persevere(
    problem: &mut dyn Problem,
    first: Fitted,
    options: &Options,
) -> Result<Fitted, Error> {
    let tally = problem.tally();
    let r = options.rank.unwrap_or(first.rank());
    // A tolerance is on the residual, which implies this many times as much noise.
    let to_noise = tally.noise(&first) / first.residual;
    let noise = options.tolerance.map_or(MAX_NOISE, |tolerance| tolerance * to_noise);
    if r == 0 || tally.is_exact(&first) || tally.noise(&first) <= noise {
        return Ok(first);
    }
    let work = problem.work(r).saturating_add(SOLVING * tally.essential * r * r);
    let stall = if work <= NEXT_TO_NOTHING { Stall::HARDLY } else { Stall::LATE };
    let is_done = first.converged || first.rank() == 0;
    let first = if is_done { first } else { problem.refine(first.model, stall)? };
    let by_default = STARTS.into_iter().find(|&(most, _)| work <= most);
    let starts = options.starts.or(by_default.map(|(_, starts)| starts)).unwrap_or(0);
    restart(problem, first, r, Effort { starts, stall, noise })
}
