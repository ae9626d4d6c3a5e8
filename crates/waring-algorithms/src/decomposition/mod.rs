//! The two questions, for every degree, coefficient field and engine.

use waring_arith::{ErrorBound, Sampler};
use waring_poly::BlackBox;

use crate::chance::Budget;
use crate::error::Error;
use crate::input::{Subject, with_subject};
use crate::question::{Engine, Outcome, Over, Reason, Settings, Verdict};
use crate::terms::Orbit;
use crate::{fast, low_degree, paper, properties, spelling};

/// Writes f as a sum of powers of linearly independent linear forms, or says why it is not one.
///
/// For d ≥ 3 the orbits are unique, and do not depend on the engine or the sampler.
pub fn decompose(
    f: &dyn BlackBox,
    settings: &Settings,
    sampler: &mut Sampler,
) -> Result<Outcome, Error> {
    let (mut outcome, error) =
        with_subject(f, settings.error_bits, sampler, |subject, budget, sampler| {
            decompose_subject(subject, settings, budget, sampler)
        })?;
    outcome.witness.take_if(|_| !settings.certificate);
    let is_single_trial =
        settings.sample_size.is_some() && settings.engine == Engine::Paper && outcome.degree >= 3;
    outcome.verdict.error = if is_single_trial && outcome.fields.complex {
        // Terms come with the bound of the theorem, unless their checks allow more.
        outcome.verdict.error.max(ErrorBound::power_of_two(settings.error_bits))
    } else {
        error
    };
    Ok(outcome)
}

/// The verdict of [`decompose`] with the degree, and without the terms where that is cheaper.
pub fn decide(
    f: &dyn BlackBox,
    settings: &Settings,
    sampler: &mut Sampler,
) -> Result<(u32, Verdict), Error> {
    let ((degree, reason), error) =
        with_subject(f, settings.error_bits, sampler, |subject, budget, sampler| {
            Ok((subject.degree, decide_subject(subject, settings, budget, sampler)?))
        })?;
    Ok((degree, Verdict { reason, error }))
}

/// The reason for a "no".
fn decide_subject(
    subject: &Subject,
    settings: &Settings,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Option<Reason>, Error> {
    let f = subject.f;
    let over_c = settings.over == Over::Complex;
    let needs_no_embedding = over_c || subject.coefficient_field.is_none();
    Ok(match settings.engine {
        _ if subject.degree < 3 && needs_no_embedding => None,
        Engine::Fast if over_c => fast::decide(subject, budget, sampler)?.verdict.reason,
        Engine::Paper if needs_no_embedding => paper::engine::decide(f, settings, budget, sampler)?,
        _ => decompose_subject(subject, settings, budget, sampler)?.verdict.reason,
    })
}

pub(crate) fn decompose_subject(
    subject: &Subject,
    settings: &Settings,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Outcome, Error> {
    let [engine, evidence, orthogonality] = budget.split();
    let mut outcome = run_engine(subject, settings, engine, sampler)?;
    outcome.degree = subject.degree;
    outcome.homogenised = subject.homogenised;
    outcome.coefficient_field = subject.coefficient_field.cloned();
    outcome.over = settings.over;
    if outcome.verdict.is_yes() {
        finish_terms(&mut outcome, subject, evidence, sampler)?;
        add_properties(&mut outcome, settings, orthogonality, sampler)?;
    } else {
        outcome.essential_variables /= subject.field_degree();
        if settings.certificate {
            let found = outcome.witness.take();
            // The verdict stands whether or not fresh trials give it a witness.
            evidence.account().waive();
            outcome.witness = fast::certify(subject, &outcome.verdict, found, evidence, sampler)?;
        }
    }
    Ok(outcome)
}

/// The answer over C. For d ≥ 3 it is about the black box itself, whatever the coefficient field.
fn run_engine(
    subject: &Subject,
    settings: &Settings,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Outcome, Error> {
    let f = subject.f;
    match (subject.degree, settings.engine) {
        (0, _) => Ok(Outcome::yes(vec![])),
        (1 | 2, _) => {
            let unchecked = low_degree::decompose(f, subject.coefficient_field, sampler)?;
            Ok(Outcome::yes(unchecked))
        }
        (_, Engine::Fast) => fast::decompose(subject, settings.routes, budget, sampler),
        (_, Engine::Paper) => paper::engine::decompose(f, settings, budget, sampler),
    }
}

/// Brings the terms down to the coefficient field, checks those that no engine has checked as they
/// now stand, and sorts them.
fn finish_terms(
    outcome: &mut Outcome,
    subject: &Subject,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<(), Error> {
    let d = subject.degree;
    if let Some(coefficient_field) = subject.coefficient_field
        && d >= 3
    {
        outcome.orbits = spelling::descend(&outcome.orbits, d, coefficient_field, sampler)?;
    }
    if matches!(d, 1 | 2) || subject.coefficient_field.is_some() {
        subject.is_sum_of(&outcome.orbits, budget, sampler)?.or_unlucky()?;
    }
    outcome.orbits.sort_by(Orbit::order);
    outcome.essential_variables = outcome.rank();
    Ok(())
}

/// Reads off the terms their properties, and the verdict over the field that was asked for.
fn add_properties(
    outcome: &mut Outcome,
    settings: &Settings,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<(), Error> {
    sampler.monitor().enter("properties")?;
    let coefficient_field = outcome.coefficient_field.as_ref();
    let facts =
        properties::find(&outcome.orbits, outcome.degree, coefficient_field, budget, sampler)?;
    outcome.fields = facts.fields;
    outcome.properties = Some(facts.properties);
    outcome.verdict.reason = facts.fields.obstacle(settings.over);
    Ok(())
}
