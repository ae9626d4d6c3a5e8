//! Whether a fit can be trusted.
//!
//! A small residual is not enough. The form x²y is no sum of two cubes, yet it is the limit of
//! ((x + θy)³ − (x − θy)³)/6θ: two terms that grow without bound and cancel.

use super::uniqueness::{Rival, rival};
use crate::approximation::{Approximation, Fit, Rung};
use crate::error::Error;
use crate::model::Spread;
use crate::options::Domain;
use crate::overlaps::Overlaps;
use crate::select::Fits;
use crate::term::Term;

/// Terms this many times larger than their sum are as near a limit as floating point can tell.
const AT_THE_LIMIT: f64 = 100.0;

/// The fit of rank r and all that is said of it, for data of norm 1. Its terms are as they were fitted,
/// and its noise is that in each direction.
pub(crate) fn judge(fits: &mut Fits, r: usize) -> Result<Approximation, Error> {
    let is_accepted = fits.accepts(r)? && !leaves_a_negative_term(fits, r)?;
    let (norm, noise) = (fits.fitter.norm, fits.fitter.noise);
    let fitted = fits.fitted(r).clone();
    let rung = fits.ladder.rung(r).clone();
    let overlaps = norm.overlaps(&fitted.model);
    let condition = if r == 0 { 1.0 } else { norm.condition(&fitted.model)? };

    let deviation = noise.deviation(&rung);
    let has_noise = noise.sigma.is_some() || !noise.is_exact(fitted.residual);
    let sigma =
        noise.sigma.or(deviation).filter(|_| has_noise).map(|sigma| sigma.max(noise.least(&rung)));
    let needs_spreads = r > 0 && (sigma.is_some() || overlaps.cancel());
    let spreads = if needs_spreads { norm.spreads(&fitted.model)? } else { vec![] };
    let mut terms = Term::all(&fitted.model, &overlaps.sizes, condition);
    if let Some(sigma) = sigma {
        for ((term, spread), size) in terms.iter_mut().zip(&spreads).zip(&overlaps.sizes) {
            term.set_errors(spread, sigma, size.norm());
        }
    }

    // A weight near a limit goes as the data's distance from it to the power −1/2. To pass a limit off
    // as terms is worse than a false alarm, so it gets the square of that chance.
    let is_at_a_limit = |(j, spread): (usize, &Spread)| {
        let cancellation = overlaps.cancellation(j);
        let distance = overlaps.sizes[j].norm() / (2.0 * spread.size);
        let chance = noise.log_chance(distance.powi(2), 1.0, &rung, 1.0).exp();
        let is_clear = chance < fits.fitter.options.false_alarm().powi(2);
        cancellation > AT_THE_LIMIT || (cancellation > Overlaps::CANCELLING && !is_clear)
    };
    let diverges = fits.diverges(r) || spreads.iter().enumerate().any(is_at_a_limit);
    let rival = if r == 0 { Rival::Unknown } else { rival(&mut fits.fitter, &fitted, condition)? };
    let can_move = matches!(rival, Rival::AsClose | Rival::Family);
    let is_loose = can_move || terms.iter().any(|term| term.is_swamped);

    // A divergent fit misses a tight tolerance only because it was stopped. And whoever asks for so
    // many terms may want any that fit.
    let fit = if diverges && (is_accepted || noise.is_close(&rung)) {
        Fit::Degenerate
    } else if !is_accepted {
        Fit::Poor
    } else if is_loose && fits.meets_the_request(r).is_none() {
        Fit::Degenerate
    } else {
        Fit::Good
    };
    let mut ladder = Vec::new();
    for (rung, p_value) in fits.ladder.rungs() {
        ladder.push(Rung { rank: rung.rank, residual: rung.plain_residual, p_value });
    }
    Ok(Approximation {
        terms,
        residual: rung.plain_residual,
        condition,
        fit,
        unique: matches!(rival, Rival::Unknown | Rival::AsClose),
        iterations: fits.fitter.steps,
        noise: deviation,
        stands_out: fits.ladder.stands_out(r),
        has_weaker_terms: fits.ladder.has_more(r),
        ladder,
        ..Approximation::of_zero(vec![])
    })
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
