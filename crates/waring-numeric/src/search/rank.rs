//! The number of terms in a tensor.
//!
//! Noise gives the flattening a flat floor of singular values. But weak terms of equal weight
//! look like a floor, a floor of one value looks like a weak term, and nearly dependent forms sink
//! a strong term into the floor. So the singular values only propose a rank, and fits decide: more
//! terms are kept if they explain far more than the same number of parameters would of noise.

use super::beyond;
use super::problem::Problem;
use super::tensor::TensorProblem;
use crate::data::monomials;
use crate::error::Error;
use crate::flatten::GAP;
use crate::judge::uniqueness::generic_rank;
use crate::judge::{ASSUMED_NOISE, CLEAR, MAX_NOISE, SIGNIFICANT, diverges};
use crate::model::{Fitted, rounding};
use crate::scalar::Complex;

/// The k singular values of white noise with M columns spread by about 2√(k/M) of their size. A
/// floor may spread by this multiple of √(k/M),
const WHITE_SPREAD: f64 = 6.0;
/// and by this much for each of its values, as noise need not be white.
const COLOURED_SPREAD: f64 = 0.125;
/// The condition from which terms are loose.
const LOOSE: f64 = 1e6;
/// The most consecutive ranks tried in either direction.
const MAX_NEIGHBOURS: usize = 4;
/// The largest denominator of a simple slope.
const SLOPE_DENOMINATOR: u32 = 100;
/// How near a simple slope is to its fraction. About one random real slope in 10³ is as near.
const SLOPE_ACCURACY: f64 = 1e-7;
/// The same for the weakest terms.
const WEAK_SLOPE_ACCURACY: f64 = 5e-7;

/// The fit with the terms that stand clear of the noise.
pub(super) fn automatic(problem: &mut TensorProblem) -> Result<Fitted, Error> {
    let tally = problem.tally();
    let best = for_white_noise(problem)?;
    let spectrum = &problem.guesser.spectrum;
    let enough =
        (1..best.rank().min(tally.essential)).find(|&r| tally.is_last_digit(spectrum.tail(r)));
    if let Some(r) = enough.filter(|_| !tally.is_exact(&best)) {
        let fewer = problem.fit(r)?;
        if tally.chases_digits(&best, &fewer) {
            return Ok(fewer);
        }
    }
    Ok(best)
}

/// The same, if the noise is much alike in all entries.
fn for_white_noise(problem: &mut TensorProblem) -> Result<Fitted, Error> {
    let tally = problem.tally();
    let mut r = proposal(problem);
    // A floor is signal if a pencil explains the slices far better with it.
    for higher in gaps_above(problem, r) {
        if problem.guesser.pencil(higher).misfit * GAP < problem.guesser.pencil(r).misfit {
            r = higher;
        }
    }
    let mut dependent = None;
    if !problem.guesser.pencil(r).is_exact() && beyond::is_suggested(problem, r)? {
        dependent = beyond::at_a_gap(problem, r)?;
    }
    // No fit with independent linear forms could rival one that is exact and firm, or the only
    // close one.
    if let Some(fitted) = dependent.take_if(|fitted| fitted.rank() > tally.essential) {
        let ladder = problem.guesser.ladder(r)?;
        let least = ladder.map_or(0.0, |ladder| ladder.noise(tally.essential));
        if least > CLEAR * MAX_NOISE || (tally.is_exact(&fitted) && !is_loose(problem, &fitted)?) {
            return Ok(fitted);
        }
        dependent = Some(fitted);
    }

    let proposed = problem.fit(r)?;
    let enough = add_terms(problem, proposed)?;
    let independent = drop_terms(problem, enough)?;
    match dependent {
        Some(dependent) if tally.is_close(&independent) && is_loose(problem, &dependent)? => {
            Ok(independent)
        }
        Some(dependent) => Ok(beyond::better(&tally, independent, dependent)),
        None if tally.is_close(&independent) => Ok(independent),
        None => beyond::by_fits_alone(problem, independent),
    }
}

/// Whether the terms can move with next to no change in their sum.
fn is_loose(problem: &TensorProblem, fitted: &Fitted) -> Result<bool, Error> {
    Ok(problem.condition(&fitted.model)? >= LOOSE)
}

/// The fit with r terms, or with fewer that are exact.
pub(super) fn as_asked(problem: &mut TensorProblem, r: usize) -> Result<Fitted, Error> {
    let tally = problem.tally();
    let m = tally.essential;
    if r <= m {
        return problem.fit(r);
    }
    let proposals = beyond::proposals(problem, m - 1)?;
    let exact = proposals.iter().filter(|proposal| proposal.is_exact(&tally));
    let mut fewer: Vec<usize> =
        exact.map(|proposal| proposal.rank).filter(|&k| m < k && k < r).collect();
    if problem.guesser.pencil(m).is_exact() {
        fewer.insert(0, m);
    }
    for k in fewer {
        let fitted = problem.fit(k)?;
        if tally.is_exact(&fitted) {
            return Ok(fitted);
        }
    }
    problem.fit(r.min(2 * generic_rank(m, tally.order)))
}

/// The fit with the fewest terms found to meet a tolerance, or else the automatic one.
pub(super) fn for_tolerance(
    problem: &mut TensorProblem,
    tolerance: Option<f64>,
) -> Result<Fitted, Error> {
    let mut best = automatic(problem)?;
    let Some(tolerance) = tolerance else { return Ok(best) };
    let m = problem.guesser.essential;
    if best.residual > tolerance && best.rank() < m {
        let full = problem.fit(m)?;
        if full.residual <= tolerance {
            best = full;
        }
    }
    if best.residual > tolerance
        && let Some(dependent) = beyond::within(problem, tolerance)?
    {
        return Ok(dependent);
    }
    let spectrum = &problem.guesser.spectrum;
    let least = 1 + (1..best.rank()).filter(|&r| spectrum.tail(r) > tolerance).count();
    fewest(problem, best, least, tolerance)
}

/// The fewest terms, from `least` on, that are found to meet a tolerance that `best` meets.
pub(super) fn fewest(
    problem: &mut dyn Problem,
    mut best: Fitted,
    mut least: usize,
    tolerance: f64,
) -> Result<Fitted, Error> {
    // Bisect. Most often no term can go, so try that first.
    let mut r = best.rank().saturating_sub(1);
    while best.residual <= tolerance && least < best.rank() {
        let trial = problem.fit(r)?;
        if trial.residual <= tolerance {
            best = trial;
        } else {
            least = r + 1;
        }
        r = least.midpoint(best.rank());
    }
    Ok(best)
}

/// The rank at the first gap above a floor of two or more singular values, else the greatest.
fn proposal(problem: &TensorProblem) -> usize {
    let sigma = &problem.guesser.spectrum.values;
    let m = problem.guesser.essential;
    let columns = monomials::count(m, problem.guesser.data.tensor.order - 1) as f64;
    let is_floor = |r: usize| {
        let k = (m - r) as f64;
        let spread = WHITE_SPREAD * (k / columns).sqrt() + COLOURED_SPREAD * k;
        r + 1 < m && sigma[r] <= (1.0 + spread) * sigma[m - 1]
    };
    gaps(problem).find(|&r| is_floor(r)).unwrap_or(m)
}

fn gaps(problem: &TensorProblem) -> impl Iterator<Item = usize> {
    let sigma = &problem.guesser.spectrum.values;
    (1..problem.guesser.essential).filter(|&r| sigma[r - 1] >= GAP * sigma[r])
}

/// The higher ranks at which the singular values drop, to rounding or otherwise.
fn gaps_above(problem: &TensorProblem, rank: usize) -> Vec<usize> {
    gaps(problem).chain([problem.guesser.essential]).filter(|&r| r > rank).collect()
}

/// Looks for terms in the floor.
fn add_terms(problem: &mut TensorProblem, mut best: Fitted) -> Result<Fitted, Error> {
    let m = problem.guesser.essential;
    // If the floor is made of weak terms, even an unrefined pencil does better with them.
    for r in gaps_above(problem, best.rank()) {
        if problem.guesser.pencil(r).misfit < best.residual {
            let trial = problem.fit(r)?;
            if is_better(problem, &trial, &best) {
                best = trial;
            }
        }
    }
    // If a strong term is missing, the residual is more than noise under this floor would leave.
    for r in (best.rank() + 1..=m).take(MAX_NEIGHBOURS) {
        let next = problem.guesser.spectrum.values.get(best.rank());
        if next.is_none_or(|sigma| floor(problem, &best) <= CLEAR * sigma) {
            break;
        }
        let trial = problem.fit(r)?;
        if is_better(problem, &trial, &best) {
            best = trial;
        }
    }
    Ok(best)
}

/// Drops terms that only fit noise, now that a fit has measured it.
fn drop_terms(problem: &mut TensorProblem, best: Fitted) -> Result<Fitted, Error> {
    let tally = problem.tally();
    let level = if tally.is_saturated(&best) {
        assumed_noise(problem, &best)
    } else if tally.is_close(&best) && !tally.is_exact(&best) {
        CLEAR * floor(problem, &best) * tally.doubt(&best)
    } else {
        return Ok(best);
    };
    let clear = problem.guesser.spectrum.count_above(level).max(1);
    if clear >= best.rank() || (!tally.is_saturated(&best) && is_firm(problem, &best)?) {
        return Ok(best);
    }
    for r in (clear..best.rank()).take(MAX_NEIGHBOURS) {
        let trial = problem.fit(r)?;
        if !is_better(problem, &best, &trial) {
            // Terms fitted to noise understate it, so measure it again without them.
            return drop_terms(problem, trial);
        }
    }
    Ok(best)
}

/// Whether the noise, magnified by the condition, is too small to have made even the weakest term.
fn is_firm(problem: &TensorProblem, fitted: &Fitted) -> Result<bool, Error> {
    let tally = problem.tally();
    let condition = problem.condition(&fitted.model)?;
    let uncertainty = CLEAR * condition * tally.noise(fitted) * tally.doubt(fitted);
    Ok(fitted.model.coefficients.iter().all(|c| c.norm() > uncertainty))
}

/// The noise where a saturated fit cannot measure it. An entry that is exactly 0 shows that there
/// is none, and so do forms that noise would not have made.
fn assumed_noise(problem: &TensorProblem, saturated: &Fitted) -> f64 {
    let model = &saturated.model;
    // Rounding turns a term the more, the weaker it is.
    let accuracy = |j: usize| {
        let turn = rounding(model.order) / model.coefficients[j].norm();
        turn.clamp(SLOPE_ACCURACY, WEAK_SLOPE_ACCURACY)
    };
    let exact = problem.guesser.data.tensor.has_zero_entry()
        || (0..model.rank()).all(|j| has_simple_slope(model.vector(j), accuracy(j)));
    if exact { 0.0 } else { ASSUMED_NOISE }
}

/// Whether a binary linear form is a multiple of one with small Gaussian integers for entries.
fn has_simple_slope(l: &[Complex], accuracy: f64) -> bool {
    let &[a, b] = l else { return false };
    let slope = if a.norm() < b.norm() { a / b } else { b / a };
    (1..=SLOPE_DENOMINATOR)
        .map(f64::from)
        .any(|q| [slope.re, slope.im].iter().all(|x| (x - (x * q).round() / q).abs() <= accuracy))
}

/// The singular values of the noise that a fit implies.
fn floor(problem: &TensorProblem, fitted: &Fitted) -> f64 {
    problem.tally().noise(fitted) / (problem.guesser.essential as f64).sqrt()
}

/// Whether a fit with more terms earns them, by an F-test.
fn is_better(problem: &TensorProblem, more: &Fitted, fewer: &Fitted) -> bool {
    let tally = problem.tally();
    // Terms drop out where their weights may not be negative.
    if more.rank() <= fewer.rank() {
        return more.residual < fewer.residual;
    }
    if tally.is_saturated(more) {
        return fewer.residual > assumed_noise(problem, more);
    }
    // A divergent fit is stopped above the noise. Terms with dependent forms would close the gap,
    // as three cubes make x²y, but they are not unique and no singular value calls for them.
    let sigma = problem.guesser.spectrum.values[fewer.rank()];
    let uncalled = sigma <= CLEAR * floor(problem, more) * tally.doubt(more);
    if tally.is_exact(fewer)
        || (uncalled
            && tally.is_close(fewer)
            && diverges(&tally, fewer, &problem.terms(&fewer.model), None))
    {
        return false;
    }
    if tally.is_exact(more) || (tally.is_close(more) && !tally.is_close(fewer)) {
        return true;
    }
    tally.significance(more, fewer) > SIGNIFICANT
}
