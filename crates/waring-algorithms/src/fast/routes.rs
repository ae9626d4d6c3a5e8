//! From a pencil to exact orbits, by the cheapest [`Route`]s that find all its terms.

use std::mem::take;

use waring_arith::{PackedIntegers, Sampler, parallel};
use waring_linalg::Matrix;
use waring_poly::BlackBox;
use waring_univariate::roots_mod_p;

use super::pencil::Pencil;
use super::spectra::Spectra;
use super::spectrum::Spectrum;
use super::{galois, newton, small_forms, weights};
use crate::chance::Budget;
use crate::error::Error;
use crate::input::{Identity, sums_to};
use crate::modular::until_lucky;
use crate::question::Route;
use crate::terms::{Orbit, count_terms};

/// What a form that is not small takes: a prime to confirm, and two in each of two lifts. That is
/// enough to repay the exact Hessians of a list of terms of low degree.
const FEWEST_PRIMES: usize = 5;

pub(super) enum Reconstruction {
    /// The sorted orbits add up to the input.
    Checked { orbits: Vec<Orbit>, routes: Vec<Route> },
    /// The draws were unlucky, or the pencil's terms are not those of the input.
    Failed,
}

/// The terms of the pencil, checked against f. `first` is its spectrum at some prime.
pub(super) fn reconstruct(
    f: &dyn BlackBox,
    pencil: &Pencil,
    first: &Spectrum,
    routes: &[Route],
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Reconstruction, Error> {
    let [at_one_prime, after_lifting] = budget.split();
    let eigenvectors = eigenvectors(first, sampler)?;
    let mut small = Vec::new();
    if routes.contains(&Route::SmallForms) {
        small = small_forms::linear_forms(&first.field, &eigenvectors);
        if let Some(orbits) = small_forms::with_small_weights(pencil, first, &small) {
            let checked = check(f, orbits, vec![Route::SmallForms], at_one_prime, sampler)?;
            if matches!(checked, Reconstruction::Checked { .. }) {
                return Ok(checked);
            }
        }
    }
    let by_newton = |second: &Spectrum, sampler: &mut Sampler| {
        let may_all_be_rational = eigenvectors.height() == pencil.rank() && second.splits();
        if !may_all_be_rational {
            return Ok(vec![]);
        }
        newton::linear_forms(pencil, &first.field, &eigenvectors, sampler)
    };
    let found = dispatch(pencil, small, by_newton, routes, sampler);
    match found.and_then(|found| found.with_weights(pencil, sampler)) {
        Ok(found) => check(f, found.orbits, found.routes, after_lifting, sampler),
        Err(Error::Unlucky) => Ok(Reconstruction::Failed),
        Err(error) => Err(error),
    }
}

/// The terms of any pencil, unchecked, and mostly without their rational weights. The spectrum `first` may be at a short prime, and what that
/// alone shows is returned if it `seems_right`. Newton's route needs exact matrices, and is not taken.
pub(crate) fn terms(
    pencil: &impl Spectra,
    first: &Spectrum,
    seems_right: impl FnOnce(&[Orbit], &mut Sampler) -> Result<bool, Error>,
    sampler: &mut Sampler,
) -> Result<Found, Error> {
    let mut small = small_forms::linear_forms(&first.field, &eigenvectors(first, sampler)?);
    if let Some(orbits) = small_forms::with_small_weights(pencil, first, &small)
        && seems_right(&orbits, sampler)?
    {
        return Ok(Found { orbits, ..Found::default() });
    }
    if small.len() < pencil.rank() && first.field.prime().ilog2() < Sampler::SHORT_PRIME_BITS {
        let again = until_lucky(sampler, |field| pencil.spectrum(field))?;
        small = small_forms::linear_forms(&again.field, &eigenvectors(&again, sampler)?);
    }
    let routes = [Route::SmallForms, Route::Galois];
    dispatch(pencil, small, |_, _| Ok(vec![]), &routes, sampler)
}

/// Those whose eigenvalues lie in F_p.
pub(super) fn eigenvectors(
    spectrum: &Spectrum,
    sampler: &mut Sampler,
) -> Result<Matrix<u64>, Error> {
    sampler.monitor().enter("eigenvectors")?;
    Ok(spectrum.eigenvectors(&roots_mod_p(&spectrum.field, &spectrum.chi, sampler)))
}

/// The terms that the routes have found so far.
#[derive(Default)]
pub(crate) struct Found {
    /// Rational linear forms that still lack their weights.
    pub(crate) linear_forms: Vec<PackedIntegers>,
    pub(crate) orbits: Vec<Orbit>,
    /// The routes that these came by.
    routes: Vec<Route>,
}

/// Takes the routes in turn until no term is missing.
fn dispatch(
    pencil: &impl Spectra,
    mut small: Vec<PackedIntegers>,
    by_newton: impl Fn(&Spectrum, &mut Sampler) -> Result<Vec<PackedIntegers>, Error>,
    routes: &[Route],
    sampler: &mut Sampler,
) -> Result<Found, Error> {
    sampler.monitor().enter("lifting")?;
    if small.len() < pencil.rank() {
        pencil.anticipate(FEWEST_PRIMES)?;
    }
    let second = &until_lucky(sampler, |field| pencil.spectrum(field))?;
    let mut found = Found::default();
    for &route in routes {
        match route {
            Route::SmallForms => found.offer(route, confirm(pencil, second, take(&mut small))),
            Route::Newton => {
                found.offer(route, confirm(pencil, second, by_newton(second, sampler)?))
            }
            Route::SmallPrime => {}
            Route::Galois => {
                let rest = galois::terms(pencil, &found.linear_forms, second, sampler)?;
                found.linear_forms.extend(rest.linear_forms);
                found.orbits = rest.orbits;
                found.routes.push(route);
            }
        }
        if found.linear_forms.len() + count_terms(&found.orbits) == pencil.rank() {
            return Ok(found);
        }
    }
    Err(Error::Unlucky)
}

impl Found {
    /// With those weights, from the spectra of the pencil.
    pub(crate) fn with_weights(
        mut self,
        pencil: &impl Spectra,
        sampler: &mut Sampler,
    ) -> Result<Self, Error> {
        self.orbits.extend(weights::attach(pencil, take(&mut self.linear_forms), sampler)?);
        Ok(self)
    }

    /// Routes to rational linear forms overlap, so the one that finds the most is kept.
    fn offer(&mut self, route: Route, linear_forms: Vec<PackedIntegers>) {
        if linear_forms.len() > self.linear_forms.len() {
            self.linear_forms = linear_forms;
            self.routes = vec![route];
        }
    }
}

/// One prime can make a large or irrational linear form look small. A second exposes it.
fn confirm(
    pencil: &impl Spectra,
    second: &Spectrum,
    guesses: Vec<PackedIntegers>,
) -> Vec<PackedIntegers> {
    let term = pencil.term(second);
    parallel::map(guesses, |l| term(&l).map(|_| l)).flatten().collect()
}

pub(super) fn check(
    f: &dyn BlackBox,
    mut orbits: Vec<Orbit>,
    routes: Vec<Route>,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Reconstruction, Error> {
    orbits.sort_by(Orbit::order);
    Ok(match sums_to(f, &orbits, None, budget, sampler)? {
        Identity::Holds => Reconstruction::Checked { orbits, routes },
        Identity::Fails => Reconstruction::Failed,
    })
}
