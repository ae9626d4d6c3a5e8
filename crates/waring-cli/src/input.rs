//! Where the input comes from.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::time::Duration;

use waring::{BoxError, Closure, Polynomial, Tensor};

use crate::arguments::Source;
use crate::oracle::Program;
use crate::output;
use crate::progress::Bar;

/// The most bytes that are read, so that an endless stream is refused.
const MAX_BYTES: u64 = 1 << 31;

/// The contents of a file, or of standard input for `-`.
///
/// `inline` says how to give a polynomial that was typed in the place of the file's name.
pub(crate) fn contents(path: &Path, inline: &str) -> Result<Vec<u8>, BoxError> {
    read(path).map_err(|error| {
        let is_formula = error.kind() == io::ErrorKind::NotFound
            && path.to_string_lossy().contains(['^', '*', '+']);
        let advice = if is_formula { format!("; {inline}") } else { String::new() };
        format!("cannot read {path:?}: {error}{advice}").into()
    })
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if path == "-" {
        if io::stdin().is_terminal() {
            output::note("reading standard input; end it with Ctrl-D");
        }
        io::stdin().lock().take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    } else {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        check_length(length)?;
        bytes.reserve_exact(length as usize + 1);
        file.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    }
    check_length(bytes.len() as u64)?;
    Ok(bytes)
}

fn check_length(length: u64) -> io::Result<()> {
    if length > MAX_BYTES {
        return Err(io::Error::other(format!("it is over the limit of {MAX_BYTES} bytes")));
    }
    Ok(())
}

/// The text on the command line, or else the contents of the file. Then the work starts.
pub(crate) fn given(
    text: Option<&str>,
    file: Option<&Path>,
    bar: &Bar,
) -> Result<Vec<u8>, BoxError> {
    let bytes = match text {
        Some(text) => text.into(),
        None => contents(file.unwrap_or(Path::new("-")), "to give a polynomial itself, use -e")?,
    };
    bar.start();
    Ok(bytes)
}

/// The text or tensor, unless the input is a program.
fn bytes(source: &Source, bar: &Bar) -> Result<Option<Vec<u8>>, BoxError> {
    if source.oracle.is_some() {
        bar.start();
        return Ok(None);
    }
    given(source.expression.as_deref(), source.file.as_deref(), bar).map(Some)
}

pub(crate) fn polynomial(source: &Source, bar: &Bar) -> Result<Polynomial<'static>, BoxError> {
    let options = source.read_options()?;
    match bytes(source, bar)? {
        Some(bytes) => Ok(Polynomial::read(bytes, &options)?),
        None => program(source),
    }
}

pub(crate) fn tensor(source: &Source, bar: &Bar) -> Result<Tensor, BoxError> {
    let options = source.read_options()?;
    Ok(match bytes(source, bar)? {
        Some(bytes) => Tensor::read(bytes, &options)?,
        None => Tensor::from_polynomial(&program(source)?)?,
    })
}

/// The child lives as long as the polynomial.
fn program(source: &Source) -> Result<Polynomial<'static>, BoxError> {
    let (Some(command), Some(variables), Some(degree)) =
        (&source.oracle, source.variables(), source.degree)
    else {
        return Err("--oracle needs --vars and --degree".into());
    };
    let program = Program::start(command, Duration::from_secs(source.oracle_timeout.into()))?;
    let black_box = Closure::batched(variables.len(), degree, move |points| program.ask(points));
    Ok(Polynomial::from_black_box(variables, black_box)?)
}
