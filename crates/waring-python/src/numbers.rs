//! Integers between Python and GMP. Python limits decimal digits, and not hexadecimal ones.

use pyo3::prelude::*;
use pyo3::types::PyInt;
use waring::{Integer, Rational};

use crate::error::Error;

pub(crate) fn to_python<'py>(py: Python<'py>, n: &Integer) -> PyResult<Bound<'py, PyAny>> {
    match n.to_i64() {
        Some(small) => Ok(PyInt::new(py, small).into_any()),
        None => py.get_type::<PyInt>().call1((n.to_string_radix(16), 16)),
    }
}

/// Anything that Python takes as an index will do, such as NumPy's and Sage's integers.
pub(crate) fn from_python(n: &Bound<'_, PyAny>) -> PyResult<Integer> {
    if let Ok(small) = n.extract::<i64>() {
        return Ok(small.into());
    }
    let digits = n.call_method0("__index__")?.call_method1("__format__", ("x",))?;
    Integer::from_str_radix(&digits.extract::<String>()?, 16)
        .map_err(|_| Error::new_err("not an integer"))
}

pub(crate) fn fraction(
    numerator: &Bound<'_, PyAny>,
    denominator: &Bound<'_, PyAny>,
) -> PyResult<Rational> {
    let denominator = from_python(denominator)?;
    if denominator == 0 {
        return Err(Error::new_err("a fraction has the denominator 0"));
    }
    Ok((from_python(numerator)?, denominator).into())
}
