//! What is computed from a result on demand. Python keeps only its JSON and its text.

use pyo3::prelude::*;
use waring::Saved;
use waring_io::report::Any;
use waring_io::write::System;
use waring_io::{json, write};

use crate::answer::Row;
use crate::background;
use crate::error::Error;

/// The terms in decimals, each as its weights and then its linear form.
#[pyfunction]
pub(crate) fn decimals(py: Python<'_>, json: String, digits: u32) -> PyResult<Vec<Row>> {
    background::run(py, None, None, move |caller| {
        let options = caller.watch(waring::Options::new()).digits(digits);
        let terms = Saved::from_json(json)?.to_decimals(&options)?;
        let row = |term: &waring::DecimalTerm| {
            let others = term.coefficients.get(1..).unwrap_or_default();
            Row::new(&term.coefficient, &[others, &term.form].concat())
        };
        Ok(terms.iter().map(row).collect())
    })
}

/// The program for a system, with the comments of the text.
#[pyfunction]
pub(crate) fn program(
    py: Python<'_>,
    json: String,
    text: String,
    system: &str,
) -> PyResult<String> {
    let Some(system) = System::named(system) else {
        let known = Vec::from_iter(System::ALL.iter().map(|system| system.name())).join(", ");
        return Err(Error::new_err(format!("programs are written for {known}, not {system:?}")));
    };
    background::run(py, None, None, move |_| {
        let saved = json::load(json.as_bytes())?;
        let report = match &saved {
            json::Saved::Decomposition(report) => Any::Decomposition(report),
            json::Saved::Rank(report) => Any::Rank(report),
            json::Saved::Split(report) => Any::Split(report),
            _ => return Err(waring::Error::Usage("this kind of result has no program".into())),
        };
        let mut bytes = Vec::new();
        write::program(report, &text, system, &mut bytes)
            .map_err(|error| waring::Error::Usage(error.to_string()))?;
        Ok(String::from_utf8_lossy(&bytes).into())
    })
}

/// The coordinate vectors that complete the linear forms of a decomposition to a basis.
#[pyfunction]
pub(crate) fn completion(py: Python<'_>, json: String) -> PyResult<Vec<Vec<usize>>> {
    background::run(py, None, None, move |_| {
        let Saved::Decomposition(result) = Saved::from_json(json)? else { return Ok(vec![]) };
        let Some(change) = result.change_of_variables() else { return Ok(vec![]) };
        let axis =
            |row: &waring::Orbit| row.form().iter().map(|x| usize::from(!x.is_empty())).collect();
        Ok(change.rows()[result.orbits().len()..].iter().map(axis).collect())
    })
}
