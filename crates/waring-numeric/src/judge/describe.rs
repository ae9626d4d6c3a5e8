//! A fit of powers as a result.

use super::uniqueness::Rival;
use super::verdict::judge;
use crate::approximation::Approximation;
use crate::error::Error;
use crate::select::Fits;
use crate::term::Term;

/// The fit of rank r, for data of norm 1. Its terms are as they were fitted, and its noise is that in
/// each direction.
pub(crate) fn describe(fits: &mut Fits, r: usize) -> Result<Approximation, Error> {
    let judgement = judge(fits, r)?;
    let sizes = &judgement.overlaps.sizes;
    let mut terms = Term::all(&fits.fitted(r).model, sizes, judgement.condition);
    if let Some(sigma) = judgement.sigma {
        for ((term, spread), &size) in terms.iter_mut().zip(&judgement.spreads).zip(sizes) {
            term.set_errors(spread, sigma, size);
        }
    }
    let rung = fits.ladder.rung(r);
    Ok(Approximation {
        terms,
        residual: rung.plain_residual,
        condition: judgement.condition,
        fit: judgement.fit(),
        finding: judgement.finding,
        unique: matches!(judgement.rival, Rival::Unknown | Rival::AsClose),
        iterations: fits.fitter.steps,
        noise: fits.fitter.noise.deviation(rung),
        ladder: judgement.ladder,
        ..Approximation::of_zero(vec![])
    })
}
