//! Whether a fit can be trusted.
//!
//! A small residual is not enough. The form x²y is no sum of two cubes, yet it is the limit of
//! ((x + θy)³ − (x − θy)³)/6θ: two terms that grow without bound and cancel.

use super::uniqueness::{Rival, rival};
use crate::approximation::{Finding, Fit, Rung};
use crate::error::Error;
use crate::model::Spread;
use crate::options::Domain;
use crate::overlaps::Overlaps;
use crate::select::Fits;

/// Terms this many times larger than their sum are as near a limit as floating point can tell.
const AT_THE_LIMIT: f64 = 100.0;

/// From this many times on, a model that can fit the limit itself should try it.
const SLIGHTLY: f64 = 2.0;

/// Whether a term and its neighbours are on their way to a limit.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Cancellation {
    Harmless,
    /// They cancel a little, and their weights are not known well enough to rule a limit out.
    Slight,
    /// They cancel, and the noise may hide that they are.
    Doubtful,
    AtTheLimit,
}

/// All that is said of a fit to data of norm 1.
pub(crate) struct Judgement {
    /// Whether what it leaves is as it should be.
    is_accepted: bool,
    is_close: bool,
    /// Whether the data leaves the terms free to move, and nobody asked for just any that fit.
    is_loose: bool,
    pub(super) rival: Rival,
    pub(crate) finding: Finding,
    pub(crate) cancellations: Vec<Cancellation>,
    pub(super) overlaps: Overlaps,
    pub(super) condition: f64,
    /// The standard deviation in each direction, unless the fit is exact.
    pub(super) sigma: Option<f64>,
    /// One for each term, if there is a `sigma`.
    pub(super) spreads: Vec<Spread>,
    pub(crate) ladder: Vec<Rung>,
}

impl Judgement {
    /// Makes the fit poor, for a reason that only its model shows.
    pub(crate) fn reject(&mut self, finding: Finding) {
        self.is_accepted = false;
        self.is_close = false;
        self.finding = finding;
    }

    /// A divergent fit misses a tight tolerance only because it was stopped.
    pub(crate) fn fit(&self) -> Fit {
        let diverges = self.cancellations.iter().any(|&kind| kind >= Cancellation::Doubtful);
        if diverges && (self.is_accepted || self.is_close) || self.is_accepted && self.is_loose {
            Fit::Degenerate
        } else if self.is_accepted {
            Fit::Good
        } else {
            Fit::Poor
        }
    }
}

pub(crate) fn judge(fits: &mut Fits, r: usize) -> Result<Judgement, Error> {
    let is_accepted = fits.accepts(r)? && !leaves_a_negative_term(fits, r)?;
    let (norm, noise) = (fits.fitter.norm, fits.fitter.noise);
    let fitted = fits.fitted(r).clone();
    let rung = fits.ladder.rung(r).clone();
    let overlaps = norm.overlaps(&fitted.model);
    let condition = if r == 0 { 1.0 } else { norm.condition(&fitted.model)? };

    let has_noise = noise.sigma.is_some() || !noise.is_exact(fitted.residual);
    let sigma = noise.sigma.or(noise.deviation(&rung)).filter(|_| has_noise);
    let sigma = sigma.map(|sigma| sigma.max(noise.least(&rung)));
    let factors: Vec<f64> = (0..r).map(|j| overlaps.cancellation(j)).collect();
    let cancel = factors.iter().any(|&factor| factor > Overlaps::CANCELLING);
    let needs_spreads = r > 0 && (sigma.is_some() || cancel);
    let spreads = if needs_spreads { norm.spreads(&fitted.model)? } else { vec![] };

    let false_alarm = fits.fitter.options.false_alarm();
    let chance = |gain: f64, q: f64| noise.log_chance(gain, q, &rung, 1.0).exp();
    // A weight near a limit goes as the data's distance from it to the power −1/2. To pass a limit off
    // as terms is worse than a false alarm, so it gets the square of that chance.
    let is_clear = |j: usize| {
        let distance = overlaps.sizes[j].norm() / (2.0 * spreads[j].size);
        chance(distance.powi(2), 1.0) < false_alarm.powi(2)
    };
    let was_stopped = fits.diverges(r);
    let kind = |j: usize| match factors[j] {
        factor if factor > AT_THE_LIMIT => Cancellation::AtTheLimit,
        factor if factor > Overlaps::CANCELLING && (was_stopped || !is_clear(j)) => {
            Cancellation::Doubtful
        }
        factor if factor > SLIGHTLY && sigma.is_some() && !is_clear(j) => Cancellation::Slight,
        _ => Cancellation::Harmless,
    };
    let cancellations = (0..r).map(kind).collect();

    let rival = if r == 0 { Rival::Unknown } else { rival(&mut fits.fitter, &fitted, condition)? };
    let is_swamped =
        |j: usize| sigma.is_some_and(|sigma| spreads[j].swamps(sigma, overlaps.sizes[j]));
    // Noise picks one member of a family, and then seems to hold it in place.
    let may_be_in_a_family = |spread: &Spread| {
        let equations = noise.real_numbers(spread.weights.len());
        spread.gain_of_family.is_some_and(|gain| chance(gain, equations) >= false_alarm)
    };
    let can_move = matches!(rival, Rival::AsClose | Rival::Family)
        || (0..r).any(is_swamped)
        || spreads.iter().any(may_be_in_a_family);
    let mut ladder = Vec::new();
    for (rung, p_value) in fits.ladder.rungs() {
        ladder.push(Rung { rank: rung.rank, residual: rung.plain_residual, p_value });
    }
    Ok(Judgement {
        is_accepted,
        is_close: noise.is_close(&rung),
        is_loose: can_move && fits.meets_the_request(r).is_none(),
        rival,
        finding: finding(fits, r),
        cancellations,
        overlaps,
        condition,
        sigma,
        spreads,
        ladder,
    })
}

fn finding(fits: &Fits, r: usize) -> Finding {
    match fits.meets_the_request(r) {
        _ if fits.fitter.options.tolerance.is_some() => Finding::Tolerance,
        Some(false) => Finding::Exact,
        _ if r == 0 => Finding::NoTerm,
        _ if fits.ladder.has_more(r) => Finding::FurtherTerm,
        _ if !fits.ladder.stands_out(r) => Finding::IdleTerm,
        _ => Finding::Residual,
    }
}

/// What positive terms leave is no noise if a negative one stands out from it.
fn leaves_a_negative_term(fits: &mut Fits, r: usize) -> Result<bool, Error> {
    let fitted = fits.fitted(r).clone();
    let is_open =
        fits.meets_the_request(r).is_none() && !fits.fitter.noise.is_exact(fitted.residual);
    let has_room = r < fits.fitter.guesses.most_terms();
    if !(fits.fitter.options.domain == Domain::Positive && is_open && has_room) {
        return Ok(false);
    }
    let signed = fits.fitter.grown(&fitted, Domain::Real)?;
    Ok(fits.ladder.would_take(fits.fitter.rung(&signed)))
}
