//! The whole search: choose a rank, restart a poor fit, and judge the result.

use super::moments::MomentProblem;
use super::normal_form::normalise;
use super::problem::Problem;
use super::restart::{Effort, restart};
use super::tensor::TensorProblem;
use super::{atoms, rank, start, units};
use crate::data::{Moments, SymmetricTensor};
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::judge::{Case, Fit, MAX_NOISE};
use crate::model::{Fitted, Model};
use crate::options::Options;
use crate::progress::Progress;
use crate::refine::Stall;
use crate::refine::plain::Plain;

/// The default restarts for a poor fit, by the most multiplications in a step that get so many.
const STARTS: [(usize, usize); 3] = [(200_000, 32), (20_000_000, 8), (usize::MAX, 2)];

/// The condition of a tensor's terms is capped at 10⁷, and is weighed against at least this much
/// noise. Dependent terms are ill-conditioned far more often, and get the smaller allowance.
const LEAST_NOISE: f64 = 1e-7;
const LEAST_NOISE_BEYOND: f64 = 1e-8;

/// The most further atoms that are tried in order to meet a tolerance.
const ATOMS_FOR_TOLERANCE: usize = 8;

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
    fn new(case: Case, options: &Options, scale: f64, steps: usize) -> Self {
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

fn needs_no_term(options: &Options) -> bool {
    match options.rank {
        Some(rank) => rank == 0,
        None => options.tolerance.is_some_and(|tolerance| tolerance >= 1.0),
    }
}

/// Restarts a fit that is poor, and runs each descent to its end so that they can be compared.
fn persevere(problem: &mut dyn Problem, first: Fitted, options: &Options) -> Result<Fitted, Error> {
    let tally = problem.tally();
    let r = options.rank.unwrap_or(first.rank());
    // A tolerance is on the residual, which implies this many times as much noise.
    let to_noise = tally.noise(&first) / first.residual;
    let noise = options.tolerance.map_or(MAX_NOISE, |tolerance| tolerance * to_noise);
    if r == 0 || tally.is_exact(&first) || tally.noise(&first) <= noise {
        return Ok(first);
    }
    let stall = if problem.is_cheap(r) { Stall::HARDLY } else { Stall::LATE };
    let is_done = first.converged || first.rank() == 0;
    let first = if is_done { first } else { problem.refine(first.model, stall)? };
    let by_default = STARTS.into_iter().find(|&(most, _)| problem.work(r) <= most);
    let starts = options.starts.or(by_default.map(|(_, starts)| starts)).unwrap_or(0);
    restart(problem, first, r, Effort { starts, stall, noise })
}

/// The fit to moments that are not all 0.
pub(crate) fn fit_moments(
    moments: &Moments,
    options: &Options,
    progress: &Progress,
) -> Result<Solution, Error> {
    let Some(units) = units::natural(moments) else {
        return Ok(fit_in_units(moments, None, options, progress)?.solution);
    };
    let evened = moments.in_units(&units)?;
    // A tolerance is meant in the plain norm.
    let even =
        fit_in_units(&evened, None, &Options { tolerance: None, ..options.clone() }, progress)?;
    let mut model = even.solution.model.clone();
    model.vectors =
        Matrix::from_fn(moments.width, model.rank(), |i, j| model.vectors[(i, j)] * units[i]);

    if even.is_exact && (options.tolerance.is_none() || options.rank.is_some()) {
        let mut scaled = model.clone();
        dense::scale(&mut scaled.coefficients, moments.scale.recip().into());
        let plain = Plain { moments, domain: options.domain, progress };
        let residual = dense::norm(&plain.residual(&scaled));
        if options.tolerance.is_none_or(|tolerance| residual <= tolerance) {
            return Ok(Solution { model, residual, ..even.solution });
        }
    }
    // The noise is the same for all moments in one of the two units. The likelier reading decides the
    // number of atoms, and where to start from.
    let plain = fit_in_units(moments, None, options, progress)?;
    let count = moments.len() as f64;
    let surprise_if_even = count * even.noise.ln() + units::log_volume(moments, &units);
    let is_even = surprise_if_even < count * plain.noise.ln() && even.solution.fit == Fit::Good;
    if !is_even || (options.tolerance.is_some() && options.rank.is_none()) {
        return Ok(plain.solution);
    }
    let again = fit_in_units(moments, Some(model.vectors), options, progress)?.solution;
    let is_worse = again.model.rank() == plain.solution.model.rank()
        && again.residual > plain.solution.residual;
    Ok(if is_worse { plain.solution } else { again })
}

struct InUnits {
    solution: Solution,
    /// The most absolute noise that it leaves room for.
    noise: f64,
    is_exact: bool,
}

/// The fit in the plain norm of these moments, from the given vectors if there are any.
fn fit_in_units(
    moments: &Moments,
    given: Option<Matrix>,
    options: &Options,
    progress: &Progress,
) -> Result<InUnits, Error> {
    let tensor = if moments.width > 2 { Some(moments.tensor()?) } else { None };
    let problem = &mut MomentProblem::new(moments, tensor.as_ref(), options, progress)?;
    let fitted = match (given, options.rank) {
        _ if needs_no_term(options) => Fitted::empty(moments.width, moments.degree),
        (Some(vectors), _) => {
            start::descend(problem, vectors.clone(), vectors.ncols(), Stall::LATE)?
        }
        (None, Some(r)) => problem.fit(r)?,
        (None, None) => atoms_for_tolerance(problem, options.tolerance)?,
    };
    let fitted = persevere(problem, fitted, options)?;
    let fitted = &normalise(problem, fitted)?;

    let tally = problem.tally();
    let case = Case {
        tally,
        fitted,
        terms: problem.terms(&fitted.model),
        condition: if fitted.rank() == 0 { 1.0 } else { problem.plain.condition(&fitted.model)? },
        least_noise: f64::EPSILON,
        independence: 0.0,
    };
    let noise = tally.noise(fitted).max(f64::EPSILON) * tally.doubt(fitted) * moments.scale;
    let solution = Solution::new(case, options, moments.scale, problem.steps);
    Ok(InUnits { solution, noise, is_exact: tally.is_exact(fitted) })
}

/// The fewest atoms found to meet a tolerance, or else those that stand clear of the noise.
fn atoms_for_tolerance(
    problem: &mut MomentProblem,
    tolerance: Option<f64>,
) -> Result<Fitted, Error> {
    let best = atoms::automatic(problem)?;
    let Some(tolerance) = tolerance else { return Ok(best) };
    if best.residual <= tolerance {
        return rank::fewest(problem, best, 1, tolerance);
    }
    let tally = problem.tally();
    for r in (best.rank() + 1..=tally.dimension() / tally.essential).take(ATOMS_FOR_TOLERANCE) {
        let trial = problem.fit(r)?;
        if trial.residual <= tolerance {
            return Ok(trial);
        }
    }
    Ok(best)
}
