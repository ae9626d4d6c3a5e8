//! `waring._native`: the commands, on bytes, on terms or on a Python function.
//!
//! The Python side turns each library's objects into those, and the answers into its own results.
//! `python/waring/_native.pyi` has the signatures.

mod answer;
mod background;
mod error;
mod input;
mod job;
mod keywords;
mod numbers;
mod saved;
mod signal;

use pyo3::prelude::*;

/// A small fit would spend a fifth of its time in the system's allocator. Python keeps its own.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;
    use pyo3::types::PyDict;
    use waring::Integer;

    use crate::answer::Answer;
    #[pymodule_export]
    use crate::error::Error;
    use crate::job::Job;
    #[pymodule_export]
    use crate::saved::{completion, decimals, program};
    use crate::signal::{self, Data, Modes};
    use crate::{background, numbers};

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }

    /// Runs a command on bytes, on a list of terms, or on a function from points to fractions.
    #[pyfunction]
    fn run(command: &str, f: &Bound<'_, PyAny>, keywords: Bound<'_, PyDict>) -> PyResult<Answer> {
        let job = Job::new(command, f, keywords)?;
        background::run(f.py(), job.threads, Some(f), |caller| job.run(caller))
    }

    /// Fits the modes of a signal, in a file or in arrays.
    #[pyfunction]
    fn exponentials(data: Data<'_>, keywords: Bound<'_, PyDict>) -> PyResult<Modes> {
        signal::fit(data, keywords)
    }

    /// The digits of an integer, however many.
    #[pyfunction]
    fn decimal(n: &Bound<'_, PyAny>) -> PyResult<String> {
        Ok(numbers::from_python(n)?.to_string())
    }

    /// The integer with these digits, however many.
    #[pyfunction]
    fn integer<'py>(py: Python<'py>, digits: &str) -> PyResult<Bound<'py, PyAny>> {
        let n: Integer = digits.parse().map_err(|_| Error::new_err("not an integer"))?;
        numbers::to_python(py, &n)
    }

    /// Whether the reader takes this for one name.
    #[pyfunction]
    fn is_name(name: &str) -> bool {
        waring_io::read::is_name(name)
    }

    /// The positions of the names, in the order that the reader gives to variables.
    #[pyfunction]
    fn natural_order(names: Vec<String>) -> Vec<usize> {
        let mut order: Vec<usize> = (0..names.len()).collect();
        order.sort_by(|&i, &j| waring_io::read::natural_order(&names[i], &names[j]));
        order
    }

    /// Runs the `waring` command, and returns its exit status.
    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| waring_cli::main(arguments))
    }
}
