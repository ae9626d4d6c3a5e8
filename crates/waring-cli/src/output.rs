//! Results on standard output, and all else on standard error.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use waring::{BoxError, Note};

use crate::advice;

/// Bytes that are gathered for each write.
const BUFFER: usize = 1 << 16;

pub(crate) fn error(error: &BoxError) {
    tell(&format!("error: {}", advice::explain(error)));
}

pub(crate) fn note(note: &str) {
    tell(&format!("note: {note}"));
}

pub(crate) fn notes(notes: &[Note]) {
    for remark in notes {
        note(&advice::word(remark));
    }
}

/// Standard error may itself be closed.
fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Writes a result, and then its notes. A reader that has gone away is no error.
pub(crate) fn print(
    remarks: &[Note],
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), BoxError> {
    let mut out = BufWriter::with_capacity(BUFFER, io::stdout().lock());
    let written = write(&mut out).and_then(|()| out.flush());
    notes(remarks);
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the result: {error}").into())
        }
        _ => Ok(()),
    }
}

/// Refuses a flag's file if it is the input.
pub(crate) fn check_target(
    flag: &str,
    target: &Path,
    input: Option<&Path>,
) -> Result<(), BoxError> {
    let input = input.and_then(|input| input.canonicalize().ok());
    if input.is_some() && input == target.canonicalize().ok() {
        return Err(format!("{flag} names the input file, which would be overwritten").into());
    }
    Ok(())
}

pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<(), BoxError> {
    std::fs::write(path, bytes).map_err(|error| format!("cannot write {path:?}: {error}").into())
}
