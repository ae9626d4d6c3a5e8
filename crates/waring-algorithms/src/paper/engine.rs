//! The paper's algorithms as an engine for rational black boxes.

use waring_arith::{Integer, Metered, Rational, Rationals, Sampler};
use waring_linalg::Matrix;
use waring_poly::limits::Limit;
use waring_poly::{BlackBox, Oracle};
use waring_univariate::Factor;

use super::bounds::Sampling;
use super::minimisation::{essential_variables, sum_of_independent_powers};
use super::reconstruction::reconstruct_independent;
use super::target::{Complex, Ground, Real, Target};
use crate::chance::Budget;
use crate::error::Error;
use crate::identity::sums_to;
use crate::outcome::{Outcome, Over, Verdict};
use crate::settings::Settings;
use crate::spelling;

/// The exact matrices in P_M(M) take about n⁴ times the bits of a slice's entry, and the values
/// that are interpolated n²d times.
const SIZE: Limit =
    Limit::new("size in bits of the paper engine's numbers (use the fast engine)", 1 << 34);

/// Runs generic code on Q, with a meter if there is one.
macro_rules! over_q {
    ($sampler:ident, |$field:ident| $body:expr) => {
        match $sampler.monitor().meter().cloned() {
            Some(meter) => {
                let $field = &Metered::new(&Rationals, &meter);
                $body
            }
            None => {
                let $field = &Rationals;
                $body
            }
        }
    };
}

/// The sample set that was asked for, or else one that meets the budget.
fn sampling(f: &dyn BlackBox, settings: &Settings, budget: Budget) -> Result<Sampling, Error> {
    let (sampling, sample_bits) = match &settings.sample_size {
        Some(size) => (Sampling::SampleSize(size.clone()), size.significant_bits()),
        None => (Sampling::ErrorBits(budget.into_bits()), settings.error_bits),
    };
    let entry_bits = Integer::from(sample_bits) * f.degree() + f.value_bits().unwrap_or(0);
    let entries = Integer::from(f.variables()).square();
    let growth = entries.clone().max(f.degree().into());
    SIZE.check(entry_bits * entries * growth)?;
    Ok(sampling)
}

fn target<'a, F: Factor<Elem = Rational>>(over: Over) -> &'a dyn Target<F> {
    match over {
        Over::Complex => &Complex,
        Over::Real => &Real,
        Over::Rational => &Ground,
    }
}

/// The essential variables, in reduced echelon form.
pub(crate) fn minimise(
    f: &dyn BlackBox,
    settings: &Settings,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Matrix<Rational>, Error> {
    let sampling = &sampling(f, settings, budget)?;
    let p = &Oracle::from_black_box(f);
    let essential = over_q!(sampler, |field| essential_variables(field, p, sampling, sampler)?);
    Ok(essential.forms)
}

/// The verdict over the field of the settings, for d ≥ 3.
pub(crate) fn decide(
    f: &dyn BlackBox,
    settings: &Settings,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Verdict, Error> {
    let sampling = &sampling(f, settings, budget)?;
    let p = &Oracle::from_black_box(f);
    let (_, verdict) = over_q!(sampler, |field| {
        sum_of_independent_powers(field, p, target(settings.over), sampling, sampler)?
    });
    Ok(verdict)
}

/// The orbits over C, for d ≥ 3. They are checked, so a small sample set can give a wrong "no"
/// but never wrong terms.
pub(crate) fn decompose(
    f: &dyn BlackBox,
    settings: &Settings,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Outcome, Error> {
    let [trial, check] = budget.split();
    let sampling = &sampling(f, settings, trial)?;
    let p = &Oracle::from_black_box(f);
    let found = over_q!(sampler, |field| {
        reconstruct_independent(field, p, &Complex, sampling, sampler)?
    });
    if !found.verdict.is_yes() {
        return Ok(Outcome::without_terms(found.verdict, found.variables));
    }
    let orbits = spelling::from_rational(found.terms, f.degree(), sampler)?;
    let checked = sums_to(f, &orbits, None, check, sampler)?.or_unlucky()?;
    // The terms are wrong only if the check was fooled, however small the theorem's bound.
    Ok(Outcome::yes(orbits, found.verdict.error.max(checked)))
}
