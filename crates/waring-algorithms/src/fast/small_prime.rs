//! The route for very small linear forms in many variables: all the cubic work modulo one short prime.
//!
//! A product of residues then fits a double, which makes matrix products several times as fast. Such a
//! prime proves little, but a yes rests on the final check, which draws primes of its own.

use waring_arith::Sampler;
use waring_poly::BlackBox;
use waring_univariate::roots_mod_p;

use super::evidence::Evidence;
use super::pencil::Pencil;
use super::routes::{Reconstruction, check};
use super::spectra::Spectra;
use super::spectrum::Spectrum;
use super::trial::{Depth, Finding, trial};
use super::{small_forms, weights};
use crate::chance::Budget;
use crate::error::Error;
use crate::input::probe;
use crate::question::Route;

/// It shows entries of 11 bits.
const PRIME_BITS: u32 = Sampler::SHORT_PRIME_BITS;

/// With fewer variables, the Hessians cost more than the cubic work.
const MIN_VARIABLES: usize = 256;

/// Draws at which two of r eigenvalues may collide, which has a chance of about r²/2p each.
const DRAWS: usize = 2;

/// Whether an attempt with this number takes this route.
pub(super) fn is_next(f: &dyn BlackBox, routes: &[Route], attempt: usize) -> bool {
    let n = f.variables();
    let collisions_are_rare = n.saturating_mul(n) >> PRIME_BITS == 0;
    // The Hessians of an opaque box are too dear to risk.
    let is_worthwhile = n >= MIN_VARIABLES && collisions_are_rare && !probe::is_opaque(f);
    routes == [Route::SmallPrime]
        || (routes.contains(&Route::SmallPrime) && attempt == 0 && is_worthwhile)
}

/// The terms, if a short prime shows every linear form. Its trials count as evidence like any others.
pub(super) fn reconstruct(
    f: &dyn BlackBox,
    evidence: &mut Evidence,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Reconstruction, Error> {
    let Some((pencil, spectrum)) = simple_pencil(f, evidence, sampler)? else {
        return Ok(Reconstruction::Failed);
    };
    sampler.monitor().enter("eigenvectors")?;
    let field = &spectrum.field;
    let eigenvalues = roots_mod_p(field, &spectrum.chi, sampler);
    if eigenvalues.len() < pencil.rank() {
        return Ok(Reconstruction::Failed);
    }
    let linear_forms = small_forms::linear_forms(field, &spectrum.eigenvectors(&eigenvalues));
    if linear_forms.len() < pencil.rank() {
        return Ok(Reconstruction::Failed);
    }

    let [at_one_prime, after_lifting] = budget.split();
    let routes = || vec![Route::SmallPrime];
    if let Some(orbits) = small_forms::with_small_weights(&pencil, &spectrum, &linear_forms)
        && let checked @ Reconstruction::Checked { .. } =
            check(f, orbits, routes(), at_one_prime, sampler)?
    {
        return Ok(checked);
    }
    match weights::solve(&pencil, linear_forms, sampler) {
        Ok(orbits) => check(f, orbits, routes(), after_lifting, sampler),
        Err(Error::Unlucky) => Ok(Reconstruction::Failed),
        Err(error) => Err(error),
    }
}

fn simple_pencil<'a>(
    f: &'a dyn BlackBox,
    evidence: &mut Evidence,
    sampler: &mut Sampler,
) -> Result<Option<(Pencil<'a>, Box<Spectrum>)>, Error> {
    for _ in 0..DRAWS {
        let field = sampler.prime_field_of_at_most(PRIME_BITS);
        let Some(trial) = trial(f, Depth::Spectrum, &field, sampler)? else { continue };
        evidence.weigh(&trial, sampler);
        match trial.finding {
            Finding::Simple(spectrum) => {
                let pencil =
                    Pencil::new(trial.hessians, trial.pivots, f.degree(), sampler.monitor());
                return Ok(Some((pencil, spectrum)));
            }
            Finding::RepeatedEigenvalue => {}
            _ => break,
        }
    }
    Ok(None)
}
