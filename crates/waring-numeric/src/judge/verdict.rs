//! Whether a fit can be trusted.
//!
//! A small residual is not enough. The form x²y is no sum of two cubes, yet it is the limit of
//! ((x + θy)³ − (x − θy)³)/6θ: two terms that grow without bound and cancel.

use super::uniqueness::{Rival, rival};
use crate::error::Error;
use crate::fit::Overlaps;
use crate::model::{Fitted, Spread};
use crate::options::Domain;
use crate::select::Climb;

/// Terms this many times larger than their sum are as near a limit as floating point can tell.
const AT_THE_LIMIT: f64 = 100.0;

/// Terms that cancel less are at a limit unless noise would take them so far from one this rarely.
const CLEAR_OF_THE_LIMIT: f64 = 1e-4;

/// The verdict on an approximation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fit {
    /// The last term stands out, and what is left looks like noise, of whatever size. Or the residual
    /// meets the tolerance, or at a given rank it implies relative noise of at most 5·10⁻³.
    Good,
    /// That is not so: there are too many terms or too few, or none stands out.
    Poor,
    /// The sum fits, but the single terms mean nothing. Either large terms cancel, as for x²y, which
    /// is only a limit of sums of two cubes, or the data leaves them free to move.
    Degenerate,
}

/// A fit to data of norm 1, and all that is said of it.
pub(crate) struct Judgement {
    pub(crate) fitted: Fitted,
    /// The norm of each term.
    pub(crate) sizes: Vec<f64>,
    pub(crate) residual: f64,
    pub(crate) condition: f64,
    pub(crate) fit: Fit,
    pub(crate) unique: bool,
    /// The standard deviation of the noise in each direction.
    pub(crate) deviation: Option<f64>,
    /// The standard errors of each term. An exact fit has none, unless the noise is known.
    pub(crate) errors: Option<Vec<Spread>>,
    pub(crate) stands_out: bool,
    /// Whether weaker terms were left out that stand out from white noise.
    pub(crate) has_more: bool,
    /// The rank, the residual and the p-value of each fit that was tried.
    pub(crate) ladder: Vec<(usize, f64, Option<f64>)>,
}

pub(super) fn judge(climb: &mut Climb, r: usize) -> Result<Judgement, Error> {
    let is_accepted = climb.accepts(r)? && !leaves_a_negative_term(climb, r)?;
    let fitted = climb.fitted(r).clone();
    let rung = climb.ladder.rung(r).clone();
    let noise = climb.ladder.noise.clone();
    let problem = &*climb.fitter.problem;
    let overlaps = problem.overlaps(&fitted.model);
    let sizes: Vec<f64> = overlaps.sizes.iter().map(|c| c.norm()).collect();
    let condition = if r == 0 { 1.0 } else { problem.condition(&fitted.model)? };

    let deviation = noise.deviation(&rung);
    let has_noise = noise.sigma.is_some() || !noise.is_exact(fitted.residual);
    let sigma = deviation.filter(|_| has_noise).map(|sigma| sigma.max(noise.least(&rung)));
    let needs_spreads = r > 0 && (sigma.is_some() || overlaps.cancel());
    let spreads = if needs_spreads { problem.spreads(&fitted.model)? } else { vec![] };
    let errors =
        sigma.map(|sigma| spreads.iter().map(|spread| spread.times(sigma)).collect::<Vec<_>>());

    // A weight near a limit goes as the data's distance from it to the power −1/2.
    let is_at_a_limit = |(j, spread): (usize, &Spread)| {
        let cancellation = overlaps.cancellation(j);
        let distance = sizes[j] / (2.0 * spread.size);
        let is_clear =
            noise.log_chance(distance.powi(2), 1.0, &rung, 1.0) < CLEAR_OF_THE_LIMIT.ln();
        cancellation > AT_THE_LIMIT || (cancellation > Overlaps::CANCELLING && !is_clear)
    };
    let diverges = climb.diverges(r) || spreads.iter().enumerate().any(is_at_a_limit);
    let rival = if r == 0 { Rival::Unknown } else { rival(&mut climb.fitter, &fitted, condition)? };
    let is_swamped = errors.iter().flatten().zip(&sizes).any(|(error, &size)| error.size >= size);
    let is_loose = is_swamped || matches!(rival, Rival::AsClose | Rival::Family);

    // A divergent fit misses a tight tolerance only because it was stopped. And whoever asks for so
    // many terms may want any that fit.
    let fit = if diverges && (is_accepted || noise.is_close(&rung)) {
        Fit::Degenerate
    } else if !is_accepted {
        Fit::Poor
    } else if is_loose && climb.meets_the_request(r).is_none() {
        Fit::Degenerate
    } else {
        Fit::Good
    };
    let problem = &*climb.fitter.problem;
    let tried = |fitted: &Fitted| {
        (fitted.rank(), problem.plain_residual(fitted), climb.ladder.p_value(fitted.rank()))
    };
    Ok(Judgement {
        residual: problem.plain_residual(&fitted),
        fitted,
        sizes,
        condition,
        fit,
        unique: matches!(rival, Rival::Unknown | Rival::AsClose),
        deviation,
        errors,
        stands_out: climb.ladder.stands_out(r),
        has_more: climb.ladder.has_more(r),
        ladder: climb.fits().map(tried).collect(),
    })
}

/// What positive terms leave is no noise if a negative one stands out from it.
fn leaves_a_negative_term(climb: &mut Climb, r: usize) -> Result<bool, Error> {
    let fitted = climb.fitted(r).clone();
    let is_settled =
        climb.meets_the_request(r).is_some() || climb.ladder.noise.is_exact(fitted.residual);
    if climb.fitter.domain != Domain::Positive
        || is_settled
        || r >= climb.fitter.problem.most_terms()
    {
        return Ok(false);
    }
    let signed = climb.fitter.grown(&fitted, Domain::Real)?;
    Ok(climb.ladder.would_take(climb.fitter.problem.rung(&signed)))
}
