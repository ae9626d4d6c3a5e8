//! The route for very small linear forms in many variables: all the cubic work modulo one short prime.
//!
//! A product of residues then fits a double, which makes matrix products several times as fast. Such a
//! prime proves little, but a yes rests on the final check, which draws primes of its own.
//!
//! Two of r eigenvalues collide with a chance of about r²/2p. The other linear forms are kept, and a third Hessian parts those.

use waring_arith::{Sampler, parallel};
use waring_poly::BlackBox;
use waring_univariate::roots_mod_p;

use super::collisions::{self, Known};
use super::evidence::Evidence;
use super::pencil::Pencil;
use super::routes::{Reconstruction, check};
use super::spectra::Spectra;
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

/// Whether an attempt with this number takes this route.
pub(super) fn is_next(f: &dyn BlackBox, routes: &[Route], attempt: usize) -> bool {
    // The Hessians of an opaque box are too dear to risk.
    let is_worthwhile = f.variables() >= MIN_VARIABLES && !probe::is_opaque(f);
    routes == [Route::SmallPrime]
        || (routes.contains(&Route::SmallPrime) && attempt == 0 && is_worthwhile)
}

/// The terms, if a short prime shows every linear form. Its trial counts as evidence like any other.
pub(super) fn reconstruct(
    f: &dyn BlackBox,
    evidence: &mut Evidence,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Reconstruction, Error> {
    let field = &sampler.prime_field_of_at_most(PRIME_BITS);
    let Some(trial) = trial(f, Depth::Spectrum, field, sampler)? else {
        return Ok(Reconstruction::Failed);
    };
    evidence.weigh(&trial, sampler);
    let (Finding::Simple(mut spectrum) | Finding::RepeatedEigenvalue(Some(mut spectrum))) =
        trial.finding
    else {
        return Ok(Reconstruction::Failed);
    };
    let mut pencil = Pencil::new(trial.hessians, trial.pivots, f.degree(), sampler.monitor());

    let mut known: Vec<Known> = Vec::new();
    // Invariant: the spectrum is that of the pencil, on the terms that are still missing.
    loop {
        sampler.monitor().enter("eigenvectors")?;
        let eigenvalues = roots_mod_p(field, &spectrum.chi, sampler);
        if eigenvalues.len() < spectrum.chi.degree() {
            return Ok(Reconstruction::Failed);
        }
        let small = small_forms::linear_forms(field, &spectrum.eigenvectors(&eigenvalues));
        let term = pencil.term(&spectrum);
        let weighed = move |l| term(&l).map(|term| (l, term.weight));
        let before = known.len();
        known.extend(parallel::map(small, weighed).flatten());
        drop(spectrum);
        if known.len() == pencil.rank() {
            break;
        }
        // Each eigenvalue that is lost spoils one other at most.
        let lost = pencil.rank() - before - eigenvalues.len();
        if known.len() - before + lost < eigenvalues.len() {
            return Ok(Reconstruction::Failed);
        }
        match collisions::of_the_rest(&mut pencil, field, &mut known, sampler)? {
            Some(rest) if known.len() > before => spectrum = Box::new(rest),
            _ => return Ok(Reconstruction::Failed),
        }
    }

    let [at_one_prime, after_lifting] = budget.split();
    let routes = || vec![Route::SmallPrime];
    let term = |(l, weight): &Known| small_forms::small_term(field, l, *weight);
    if let Some(orbits) = parallel::map(&known, term).collect()
        && let checked @ Reconstruction::Checked { .. } =
            check(f, orbits, routes(), at_one_prime, sampler)?
    {
        return Ok(checked);
    }
    match weights::solve(&pencil, known.into_iter().map(|(l, _)| l).collect(), sampler) {
        Ok(orbits) => check(f, orbits, routes(), after_lifting, sampler),
        Err(Error::Unlucky) => Ok(Reconstruction::Failed),
        Err(error) => Err(error),
    }
}
