//! The input of a job: bytes, terms or a function.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};
use waring::{Closure, Polynomial, Rational, ReadOptions, Tensor};

use crate::answer::Answer;
use crate::background::Caller;
use crate::error::{Error, explain};
use crate::keywords::Keywords;
use crate::numbers;

pub(crate) enum Input {
    Bytes {
        bytes: Vec<u8>,
        reading: ReadOptions,
        /// A minimal polynomial, and a number near its root.
        field: Option<[String; 2]>,
    },
    Terms(Box<Polynomial<'static>>),
    Function {
        variables: Vec<String>,
        degree: u32,
    },
}

impl Input {
    pub(crate) fn new(f: &Bound<'_, PyAny>, keywords: &Keywords) -> PyResult<Self> {
        let variables: Option<Vec<String>> = keywords.take("variables", "names")?;
        let degree = keywords.take("degree", "a whole number")?;
        if f.is_callable() {
            let (Some(variables), Some(degree)) = (variables, degree) else {
                return Err(Error::new_err("a function needs `variables` and `degree`"));
            };
            return Ok(Self::Function { variables, degree });
        }
        if degree.is_some() {
            return Err(Error::new_err("`degree` is for a function: other inputs show their own"));
        }
        if let Ok(terms) = f.cast::<PyList>() {
            return Ok(Self::Terms(from_terms(variables.unwrap_or_default(), terms)?.into()));
        }
        let bytes = f.cast::<PyBytes>()?;
        let mut reading = keywords.reading()?;
        if let Some(variables) = variables {
            reading = reading.variables(variables);
        }
        let field = keywords.take("field", "a minimal polynomial and a number")?;
        Ok(Self::Bytes { bytes: bytes.as_bytes().to_vec(), reading, field })
    }

    pub(crate) fn polynomial(
        self,
        caller: &Caller<Answer>,
    ) -> Result<Polynomial<'_>, waring::Error> {
        match self {
            Self::Bytes { bytes, reading, field } => {
                Polynomial::read(bytes, &over(reading, field)?)
            }
            Self::Terms(f) => Ok(*f),
            Self::Function { variables, degree } => {
                let black_box = Closure::batched(variables.len(), degree, |x| caller.ask(x));
                Polynomial::from_black_box(variables, black_box)
            }
        }
    }

    pub(crate) fn tensor(self, caller: &Caller<Answer>) -> Result<Tensor, waring::Error> {
        match self {
            Self::Bytes { bytes, reading, field } => Tensor::read(bytes, &over(reading, field)?),
            _ => Tensor::from_polynomial(&self.polynomial(caller)?),
        }
    }
}

/// Separating the roots can take seconds, so this belongs to the job.
fn over(reading: ReadOptions, field: Option<[String; 2]>) -> Result<ReadOptions, waring::Error> {
    let Some([minpoly, near]) = field else { return Ok(reading) };
    match waring::read_number_field(&minpoly, &near) {
        Ok(field) => Ok(reading.field(field)),
        Err(error) => Err(waring::Error::Usage(format!("`field` or `near`: {error}"))),
    }
}

/// Each term is its exponents, a numerator and a denominator.
fn from_terms(variables: Vec<String>, list: &Bound<'_, PyList>) -> PyResult<Polynomial<'static>> {
    let mut terms = Vec::with_capacity(list.len());
    for term in list {
        let [exponents, numerator, denominator]: [Bound<'_, PyAny>; 3] = term.extract()?;
        // One that does not fit is over the limit on the degree.
        let exponent = |e: PyResult<Bound<'_, PyAny>>| Ok(e?.extract().unwrap_or(u32::MAX));
        let exponents: Vec<u32> = exponents.try_iter()?.map(exponent).collect::<PyResult<_>>()?;
        let coefficient: Rational = numbers::fraction(&numerator, &denominator)?;
        terms.push((coefficient, exponents));
        list.py().check_signals()?;
    }
    Polynomial::from_terms(variables, terms).map_err(|error| explain(&error))
}
