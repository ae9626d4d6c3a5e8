//! Reading a saved result.

use std::collections::HashSet;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use waring_algorithms::{Orbit, Outcome, Properties, Rank, Signature};
use waring_arith::{ErrorBound, parallel};

use super::error::{Error, consistent, required};
use super::kind::Kind;
use super::names::{FIELDS, FORMAT, REASONS, named};
use super::parts;
use super::schema::{CertificateObject, Number, Object, OrbitObject};
use crate::read::is_name;
use crate::report::Report;

/// A result that has terms or a certificate to check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Saved {
    /// Of `decompose`.
    Decomposition(Report<Outcome>),
    /// Of `rank`.
    Rank(Report<Rank>),
}

#[derive(Deserialize)]
struct Version {
    format: u64,
}

/// Reads a result of any released format. Keys that no format has are passed over, and those of
/// another kind of result are refused. Whether the result is true is not checked.
pub fn load(bytes: &[u8]) -> Result<Saved, Error> {
    // A shell may have saved it in UTF-16, or with a byte-order mark.
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    let Version { format } = parse(&text)?;
    if format != u64::from(FORMAT) {
        return Err(Error::Format(format));
    }
    let object: Object = parse(&text)?;
    let kind = kind(&object)?;
    kind.check_keys(&parse(&text)?)?;

    let distinct: HashSet<&String> = object.variables.iter().collect();
    consistent(distinct.len() == object.variables.len(), "a variable is listed twice")?;
    consistent(object.variables.iter().all(|name| is_name(name)), "a variable has no valid name")?;
    match kind {
        Kind::Yes => yes(object).map(Saved::Decomposition),
        Kind::No => no(object).map(Saved::Decomposition),
        Kind::Rank => rank(object).map(Saved::Rank),
    }
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    /// Characters of the parser's message, which may quote the text.
    const SHOWN: usize = 200;
    serde_json::from_str(text)
        .map_err(|error| Error::Malformed(error.to_string().escape_debug().take(SHOWN).collect()))
}

fn kind(object: &Object) -> Result<Kind, Error> {
    if object.lower_bound.is_some() {
        return Ok(Kind::Rank);
    }
    if object.fields.is_none() {
        return Err(Error::Malformed("it has no terms or certificate to check".into()));
    }
    Ok(if required(object.decomposable, "decomposable")? { Kind::Yes } else { Kind::No })
}

fn yes(mut object: Object) -> Result<Report<Outcome>, Error> {
    let mut outcome = outcome(&mut object)?;
    consistent(object.orbits.is_some(), "a yes has no orbits")?;
    outcome.orbits = counted_orbits(&mut object)?;
    let unique = object.degree != 2 || outcome.essential_variables < 2;
    consistent(object.unique.is_none_or(|stated| stated == unique), "the uniqueness is misstated")?;
    outcome.properties = properties(&mut object)?;
    report(object, outcome)
}

fn no(mut object: Object) -> Result<Report<Outcome>, Error> {
    let mut outcome = outcome(&mut object)?;
    let reason = object.reason.as_deref().ok_or(Error::Inconsistent("a \"no\" has no reason"))?;
    outcome.verdict.reason = Some(required(named(&REASONS, reason), "reason")?);
    let has_certificate = object.certificate.is_some();
    match object.certificate.take() {
        None => {}
        Some(CertificateObject {
            orbits: Some(listed),
            prime,
            points,
            values,
            vectors,
            residue,
        }) => {
            let has_numbers = !points.is_empty() || !values.is_empty() || !vectors.is_empty();
            let has_witness = prime.is_some() || residue.is_some() || has_numbers;
            consistent(!has_witness, "a certificate has either orbits or a witness")?;
            consistent(!listed.is_empty(), "the certificate is empty")?;
            outcome.orbits = orbits(listed, &object)?;
        }
        Some(certificate) => outcome.witness = Some(parts::witness(certificate)?),
    }
    let mut report = report(object, outcome)?;
    report.certificate = has_certificate;
    Ok(report)
}

fn rank(mut object: Object) -> Result<Report<Rank>, Error> {
    let mut result = Rank::default();
    result.degree = object.degree;
    result.homogenised = object.homogenised;
    result.coefficient_field = parts::coefficient_field(&mut object)?;
    result.lower_bound = required(object.lower_bound, "lower_bound")?;
    result.rank = object.rank;
    result.unique = object.unique;
    result.orbits = counted_orbits(&mut object)?;
    let meets_its_bound = result.rank.is_none_or(|rank| rank == result.lower_bound);
    consistent(meets_its_bound, "the rank is not its lower bound")?;
    report(object, result)
}

/// What a yes and a "no" have in common.
fn outcome(object: &mut Object) -> Result<Outcome, Error> {
    let mut outcome = Outcome::default();
    outcome.degree = object.degree;
    outcome.homogenised = object.homogenised;
    outcome.coefficient_field = parts::coefficient_field(object)?;
    outcome.essential_variables = required(object.essential_variables, "essential_variables")?;
    outcome.over = required(object.over.as_deref().and_then(|name| named(&FIELDS, name)), "over")?;
    outcome.fields = parts::fields(required(object.fields.take(), "fields")?);
    outcome.verdict.error = error_bound(object)?;
    Ok(outcome)
}

/// The listed orbits, which must have as many terms as the rank says.
fn counted_orbits(object: &mut Object) -> Result<Vec<Orbit>, Error> {
    let listed = object.orbits.take().map(|listed| orbits(listed, object)).transpose()?;
    let terms = listed.as_ref().map(|orbits| orbits.iter().map(Orbit::terms).sum());
    consistent(object.rank == terms, "the rank is not the number of terms")?;
    Ok(listed.unwrap_or_default())
}

fn orbits(listed: Vec<OrbitObject>, object: &Object) -> Result<Vec<Orbit>, Error> {
    let width = object.variables.len() + usize::from(object.homogenised);
    parallel::map(listed, |orbit| parts::orbit(orbit, width)).collect()
}

fn properties(object: &mut Object) -> Result<Option<Properties>, Error> {
    if object.unit_weights.is_none() && object.orthogonal.is_none() && object.signature.is_none() {
        return Ok(None);
    }
    let mut properties = Properties::default();
    properties.unit_weights = parts::fields(required(object.unit_weights.take(), "unit_weights")?);
    properties.orthogonal = required(object.orthogonal, "orthogonal")?;
    if let Some(stated) = &object.signature {
        let mut signature = Signature::default();
        signature.positive = stated.positive;
        signature.negative = stated.negative;
        properties.signature = Some(signature);
    }
    Ok(Some(properties))
}

fn error_bound(object: &Object) -> Result<ErrorBound, Error> {
    let Some(Number(bound)) = &object.error_bound else { return Ok(ErrorBound::trivial()) };
    consistent(*bound >= 0 && *bound <= 1, "the error bound is not a probability")?;
    Ok(ErrorBound::ratio(bound.numer(), bound.denom()))
}

fn report<T>(object: Object, result: T) -> Result<Report<T>, Error> {
    let error_bound = error_bound(&object)?;
    let mut report = Report::new(object.variables, result, error_bound);
    report.stats = object.stats.map(parts::stats);
    report.terms = match (object.digits, object.terms) {
        (None, None) => None,
        (Some(digits), Some(terms)) => {
            Some((digits, terms.into_iter().map(parts::decimal_term).collect()))
        }
        _ => return Err(Error::Inconsistent("the keys \"digits\" and \"terms\" go together")),
    };
    if let Some(atoms) = object.atoms {
        consistent(report.terms.is_some(), "the key \"atoms\" needs \"digits\" and \"terms\"")?;
        report.atoms = Some(atoms.into_iter().map(parts::atom).collect());
    }
    Ok(report)
}
