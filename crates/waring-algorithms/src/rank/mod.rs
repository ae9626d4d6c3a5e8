//! The Waring rank over C, where the linear forms may be dependent.

mod apolar;
mod catalecticant;
mod sylvester;
mod tensor;

use catalecticant::Finding;
use waring_arith::{ErrorBound, Sampler};
use waring_poly::{BlackBox, CoefficientField};

use crate::chance::{Budget, Shares};
use crate::engine::decompose_subject;
use crate::error::Error;
use crate::minimisation::essential_rows;
use crate::outcome::Reason;
use crate::settings::Settings;
use crate::spelling;
use crate::subject::Subject;
use crate::terms::{Orbit, count_terms};

/// What is known of the least number of d-th powers that add up to a form.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rank {
    /// The degree d.
    pub degree: u32,
    /// Whether the input was inhomogeneous. Each linear form then ends with its constant term.
    pub homogenised: bool,
    /// A proved bound from below.
    pub lower_bound: usize,
    /// The rank, if it was determined. It is then the lower bound.
    pub rank: Option<usize>,
    /// A decomposition of that length.
    pub orbits: Vec<Orbit>,
    /// Whether there is no other of that length, if the rank was determined.
    pub unique: Option<bool>,
    /// The field of the input's coefficients, unless that is Q.
    pub coefficient_field: Option<CoefficientField>,
    /// A bound on the chance that the orbits do not add up to the input.
    pub error: ErrorBound,
}

impl Rank {
    fn at_least(subject: &Subject, lower_bound: usize, error: ErrorBound) -> Self {
        Self {
            degree: subject.degree,
            homogenised: subject.homogenised,
            coefficient_field: subject.coefficient_field.cloned(),
            lower_bound,
            error,
            ..Self::default()
        }
    }

    fn determined(subject: &Subject, orbits: Vec<Orbit>, unique: bool, error: ErrorBound) -> Self {
        let length = count_terms(&orbits);
        let bound = Self::at_least(subject, length, error);
        Self { rank: Some(length), unique: Some(unique), orbits, ..bound }
    }
}

/// The rank of every form with at most two essential variables, and of every sum whose
/// ⌊(d − 1)/2⌋-th powers are independent. For any other form, a lower bound.
///
/// Only `error_bits` is taken from the settings.
pub fn rank(f: &dyn BlackBox, settings: &Settings, sampler: &mut Sampler) -> Result<Rank, Error> {
    let Shares { reading, answer } = Shares::of(settings.error_bits);
    rank_of(&Subject::of(f, reading, sampler)?, answer, sampler)
}

pub(crate) fn rank_of(
    subject: &Subject,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Rank, Error> {
    let [independence, span, pencil, check] = budget.split();
    let settings = &Settings::default();
    let d = subject.degree;
    let independent = decompose_subject(subject, settings, independence, sampler)?;
    let r = independent.essential_variables;
    let verdict = independent.verdict;
    if verdict.is_yes() {
        return Ok(Rank::determined(subject, independent.orbits, d != 2 || r < 2, verdict.error));
    }

    let rows = essential_rows(subject, settings, span, sampler)?;
    let (mut orbits, unique) = if let &[x, y] = &rows.pivots()[..] {
        sylvester::decompose(subject, &rows, [x, y], sampler)?
    } else {
        match catalecticant::decompose(subject.f, &rows, pencil, sampler)? {
            Finding::Terms(orbits) => match subject.coefficient_field {
                None => (orbits, true),
                Some(coefficient_field) => {
                    (spelling::descend(&orbits, d, coefficient_field, sampler)?, true)
                }
            },
            Finding::AtLeast(bound) => {
                // r powers in r essential variables are independent, which a commutator disproves.
                let by_hessians = r + usize::from(verdict.reason == Some(Reason::NotCommuting));
                let by_catalecticant = bound.div_ceil(subject.field_degree());
                return Ok(Rank::at_least(
                    subject,
                    by_hessians.max(by_catalecticant),
                    verdict.error,
                ));
            }
        }
    };
    orbits.sort_by(Orbit::order);
    let error = subject.is_sum_of(&orbits, check, sampler)?.or_unlucky()?;
    Ok(Rank::determined(subject, orbits, unique, error + subject.error.clone()))
}
