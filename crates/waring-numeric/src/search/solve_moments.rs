//! The whole search for moments, in their own units and in natural ones.

use super::moments::MomentProblem;
use super::normal_form::normalise;
use super::problem::Problem;
use super::solve::{Solution, needs_no_term, persevere};
use super::{atoms, rank, start, units};
use crate::data::Moments;
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::flatten::moment_matrix::MomentMatrix;
use crate::judge::{Case, Fit};
use crate::model::Fitted;
use crate::options::Options;
use crate::progress::Progress;
use crate::refine::Stall;
use crate::refine::plain::Plain;

/// The most further atoms that are tried in order to meet a tolerance.
const ATOMS_FOR_TOLERANCE: usize = 8;

/// The fit to moments that are not all 0.
pub(crate) fn fit_moments(
    moments: &Moments,
    options: &Options,
    progress: &Progress,
) -> Result<Solution, Error> {
    let Some(units) = units::natural(moments) else {
        return Ok(fit_in_units(moments, Start::Search, options, progress)?.solution);
    };
    let evened = moments.in_units(&units)?;
    // A tolerance is meant in the plain norm.
    let briefly = Options { tolerance: None, starts: Some(0), ..options.clone() };
    let even = fit_in_units(&evened, Start::Glance, &briefly, progress)?;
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
    let plain = fit_in_units(moments, Start::Search, options, progress)?;
    let count = moments.len() as f64;
    let surprise_if_even = count * even.noise.ln() + units::log_volume(moments, &units);
    let is_even = surprise_if_even < count * plain.noise.ln() && even.solution.fit == Fit::Good;
    if !is_even || (options.tolerance.is_some() && options.rank.is_none()) {
        return Ok(plain.solution);
    }
    let again = fit_in_units(moments, Start::From(model.vectors), options, progress)?.solution;
    let is_worse = again.model.rank() == plain.solution.model.rank()
        && again.residual > plain.solution.residual;
    Ok(if is_worse { plain.solution } else { again })
}

enum Start {
    Search,
    /// A short search, as in the wrong units noise would pass for ever more atoms.
    Glance,
    /// These nodes.
    From(Matrix),
}

struct InUnits {
    solution: Solution,
    /// The most absolute noise that it leaves room for.
    noise: f64,
    is_exact: bool,
}

/// The fit in the plain norm of these moments.
fn fit_in_units(
    moments: &Moments,
    start: Start,
    options: &Options,
    progress: &Progress,
) -> Result<InUnits, Error> {
    let is_flattened = moments.width == 2 || MomentMatrix::suits(moments);
    let tensor = if is_flattened { None } else { Some(moments.tensor()?) };
    let problem = &mut MomentProblem::new(moments, tensor.as_ref(), options, progress)?;
    let fitted = match (start, options.rank) {
        _ if needs_no_term(options) => Fitted::empty(moments.width, moments.degree),
        (Start::From(vectors), _) => {
            start::descend(problem, vectors.clone(), vectors.ncols(), Stall::LATE)?
        }
        (_, Some(r)) => problem.fit(r)?,
        (Start::Glance, None) => atoms::automatic(problem, 1)?,
        (Start::Search, None) => atoms_for_tolerance(problem, options.tolerance)?,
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
    let best = atoms::automatic(problem, usize::MAX)?;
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
