//! The two questions, for every degree, coefficient field and engine.

use waring_arith::{ErrorBound, Sampler};
use waring_poly::BlackBox;

use crate::chance::{Budget, Shares};
use crate::error::Error;
use crate::input::{Subject, with_subject};
use crate::question::{Engine, Outcome, Over, Settings, Verdict};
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
    let Shares { reading, answer } = Shares::of(settings.error_bits);
    let (mut outcome, error) = with_subject(f, reading, sampler, |subject, sampler| {
        decompose_subject(subject, settings, answer, sampler)
    })?;
    outcome.verdict.error = outcome.verdict.error + error;
    Ok(outcome)
}

/// The verdict of [`decompose`] with the degree, and without the terms where that is cheaper.
pub fn decide(
    f: &dyn BlackBox,
    settings: &Settings,
    sampler: &mut Sampler,
) -> Result<(u32, Verdict), Error> {
    let Shares { reading, answer } = Shares::of(settings.error_bits);
    let ((degree, mut verdict), error) = with_subject(f, reading, sampler, |subject, sampler| {
        Ok((subject.degree, decide_subject(subject, settings, answer, sampler)?))
    })?;
    verdict.error = verdict.error + error;
    Ok((degree, verdict))
}

fn decide_subject(
    subject: &Subject,
    settings: &Settings,
    budget: Budget,
    sampler: &mut Sampler,
) -> Result<Verdict, Error> {
    let f = subject.f;
    let over_c = settings.over == Over::Complex;
    let needs_no_embedding = over_c || subject.coefficient_field.is_none();
    let mut verdict = match settings.engine {
        _ if subject.degree < 3 && needs_no_embedding => Verdict::yes(ErrorBound::proved()),
        Engine::Fast if over_c => fast::decide(subject, budget, sampler)?.verdict,
        Engine::Paper if needs_no_embedding => paper::engine::decide(f, settings, budget, sampler)?,
        _ => return Ok(decompose_subject(subject, settings, budget, sampler)?.verdict),
    };
    verdict.error = verdict.error + subject.error.clone();
    Ok(verdict)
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
        let found = outcome.witness.take();
        if settings.certificate {
            outcome.witness = fast::certify(subject, &outcome.verdict, found, evidence, sampler)?;
        }
    }
    outcome.verdict.error = outcome.verdict.error + subject.error.clone();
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
        (0, _) => Ok(Outcome::yes(vec![], ErrorBound::proved())),
        (1 | 2, _) => {
            let unchecked = low_degree::decompose(f, subject.coefficient_field, sampler)?;
            Ok(Outcome::yes(unchecked, ErrorBound::trivial()))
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
        outcome.verdict.error =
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
    let error = outcome.verdict.error.clone();
    outcome.verdict.error = match settings.sample_size {
        None => error + facts.error,
        // A single trial reports the bound of its theorem, unless the checks allow more.
        Some(_) => error.max(ErrorBound::power_of_two(settings.error_bits)),
    };
    Ok(())
}
