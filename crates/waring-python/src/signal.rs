//! `exponentials`. A fit may take less time than a thread takes to start, so it runs on the caller's.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use waring::{Channel, Exponentials, Fit, Format, ReadOptions, Signal};

use crate::background::Interrupts;
use crate::error::{explain, word};
use crate::keywords::Keywords;

/// An array, as the bytes of its doubles.
type Doubles<'py> = Bound<'py, PyBytes>;

#[derive(FromPyObject)]
pub(crate) enum Data<'py> {
    /// The times if there are any, and for each channel its name, its values, whether those are complex,
    /// and their standard deviations.
    Arrays(Option<Doubles<'py>>, Vec<(String, Doubles<'py>, bool, Option<Doubles<'py>>)>),
    File(Bound<'py, PyBytes>),
}

/// It has the keys of an `Answer`, and `svg`. Each is written when it is asked for.
#[pyclass(frozen)]
pub(crate) struct Modes(Exponentials);

#[pymethods]
impl Modes {
    fn __getitem__(&self, py: Python<'_>, key: &str) -> PyResult<Py<PyAny>> {
        let result = &self.0;
        match key {
            "yes" => (result.fit() == Fit::Good).into_py_any(py),
            "notes" => result.remarks().iter().map(word).collect::<Vec<_>>().into_py_any(py),
            "json" => result.render(Format::Json).into_py_any(py),
            "text" => result.render(Format::Text).into_py_any(py),
            "latex" => result.render(Format::Latex).into_py_any(py),
            "svg" => {
                py.detach(|| result.to_svg()).map_err(|error| explain(&error))?.into_py_any(py)
            }
            _ => Err(PyKeyError::new_err(key.to_owned())),
        }
    }
}

pub(crate) fn fit(data: Data<'_>, given: Bound<'_, PyDict>) -> PyResult<Modes> {
    let py = given.py();
    let keywords = Keywords(given);
    let interrupts = Interrupts::default();
    let options = interrupts.watch(keywords.common()?);
    let fit = keywords.modes()?;
    keywords.threads()?;
    let step = keywords.take("step", "a number")?;
    let columns: Vec<String> = keywords.take("columns", "a list of names")?.unwrap_or_default();
    let from: Option<String> = keywords.take("from_", "a time")?;
    let to: Option<String> = keywords.take("to", "a time")?;
    keywords.finish("exponentials")?;

    let signal = match data {
        Data::File(bytes) => {
            let reading = ReadOptions::new().columns(columns);
            let reading = step.into_iter().fold(reading, ReadOptions::step);
            let bytes = bytes.as_bytes();
            py.detach(|| Signal::read(bytes, &reading))
        }
        Data::Arrays(Some(times), channels) => {
            Signal::new(&doubles(&times), channels.iter().map(channel))
        }
        Data::Arrays(None, channels) => {
            Signal::evenly_spaced(step.unwrap_or(1.0), channels.iter().map(channel))
        }
    };
    let result = py.detach(|| {
        let signal = waring_cli::between(signal?, from.as_deref(), to.as_deref())?;
        waring::exponentials(&signal, &fit, &options)
    });
    interrupts.check()?;
    result.map(Modes).map_err(|error| explain(&error))
}

fn channel(
    (name, values, is_complex, sigmas): &(String, Doubles, bool, Option<Doubles>),
) -> Channel {
    let values = doubles(values);
    let channel = if *is_complex {
        Channel::complex(values.as_chunks().0.iter().copied())
    } else {
        Channel::real(&values)
    };
    match sigmas {
        Some(sigmas) => channel.named(name).sigmas(&doubles(sigmas)),
        None => channel.named(name),
    }
}

fn doubles(bytes: &Doubles<'_>) -> Vec<f64> {
    bytes.as_bytes().as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect()
}
