//! Further starts, for a fit that falls short.

use super::problem::Problem;
use super::start;
use crate::dense::{self, Matrix};
use crate::error::Error;
use crate::model::Fitted;
use crate::refine::Stall;

/// A start makes progress if it leaves less than this share of the best residual so far.
pub(super) const PROGRESS: f64 = 0.95;

/// Of this many starts, one mends the best fit even if that has not helped so far.
const MEND_EVERY: usize = 4;

/// Mending takes one spare term, and another for each of this many terms.
const TERMS_PER_SPARE: usize = 20;

/// A fit has left a local minimum behind when its residual is this share of the one there.
const ESCAPED: f64 = 1e-2;

/// How long to go on.
pub(super) struct Effort {
    pub(super) starts: usize,
    pub(super) stall: Stall,
    /// A fit that implies no more noise than this will do.
    pub(super) noise: f64,
}

/// The best of a fit with up to r terms and of further starts. Each start is the same however many
/// follow it, so more of them never give a worse fit.
pub(super) fn restart(
    problem: &mut dyn Problem,
    mut best: Fitted,
    r: usize,
    effort: Effort,
) -> Result<Fitted, Error> {
    let mut guesses = 0;
    let mut mending_helps = true;
    for start in 0..effort.starts {
        if will_do(problem, &best, effort.noise) {
            break;
        }
        // At a local minimum two vectors typically share one term, and another term has none.
        let mends = (mending_helps || start % MEND_EVERY == 0) && !problem.tally().is_exact(&best);
        let vectors = if mends {
            with_spare_terms(problem, &best, r)?
        } else {
            guesses += 1;
            problem.guess(r, guesses)?
        };
        let next = start::descend(problem, vectors, r, effort.stall)?;
        mending_helps = next.residual < best.residual * PROGRESS;
        if is_preferred(problem, &next, &best) {
            best = next;
        }
    }
    Ok(best)
}

/// Spare terms open a way out of a local minimum. They slow the last steps, which are left out.
fn with_spare_terms(problem: &mut dyn Problem, best: &Fitted, r: usize) -> Result<Matrix, Error> {
    let mut vectors = start::with_next_term(problem, best)?;
    if r >= TERMS_PER_SPARE {
        vectors = dense::beside(&vectors, &problem.random(r / TERMS_PER_SPARE));
    }
    let stall = Stall::EARLY.or_below(best.residual * ESCAPED);
    let count = vectors.ncols();
    Ok(start::descend(problem, vectors, count, stall)?.model.vectors)
}

/// Where there is a family of exact fits, one whose terms cancel is a bad choice.
fn will_do(problem: &dyn Problem, fitted: &Fitted, noise: f64) -> bool {
    let tally = problem.tally();
    if tally.is_exact(fitted) {
        return tally.freedom(fitted) >= 0.0 || !problem.terms(&fitted.model).cancel(1.0);
    }
    tally.noise(fitted) <= noise
}

fn is_preferred(problem: &dyn Problem, next: &Fitted, best: &Fitted) -> bool {
    let tally = problem.tally();
    if tally.is_exact(next) && tally.is_exact(best) {
        let bulk = |fitted: &Fitted| -> f64 {
            problem.terms(&fitted.model).sizes.iter().map(|c| c.norm_sqr()).sum()
        };
        return bulk(next) < bulk(best);
    }
    next.residual < best.residual
}
