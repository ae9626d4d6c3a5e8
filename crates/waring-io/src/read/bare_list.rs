//! One row or one column of numbers. Unless asked, it is not read as moments, but it may well be meant so.

use super::error::Error;
use crate::note::Note;
use crate::remedy::Remedy;

const HINT: &str = "if these numbers are moments or samples, ask for that";

/// Fewer numbers are no moments of interest.
const SHORTEST: usize = 3;

/// Adds the hint to the notes of what was read from a bare list, or to the error.
pub(super) fn with_hint<T>(
    bytes: &[u8],
    outcome: Result<T, Error>,
    add_note: fn(&mut T, Note),
) -> Result<T, Error> {
    if !is_bare_list(bytes) {
        return outcome;
    }
    let mut read = outcome.map_err(suggest_moments)?;
    let choice = format!("this is read as a tensor; {HINT}");
    add_note(&mut read, Note::reading_unless(Remedy::Moments, choice));
    Ok(read)
}

/// An error that has a remedy keeps it.
pub(super) fn suggest_moments(error: Error) -> Error {
    if error.remedy().is_some() {
        return error;
    }
    error.with_notes(&[Note::reading(HINT)]).with_remedy(Remedy::Moments)
}

fn is_bare_list(bytes: &[u8]) -> bool {
    let bytes = bytes.trim_ascii();
    let inside = bytes.strip_prefix(b"[").and_then(|rest| rest.strip_suffix(b"]")).unwrap_or(bytes);
    let is_separator = |c: &u8| c.is_ascii_whitespace() || b",;".contains(c);
    let is_number = |cell: &[u8]| {
        cell.first().is_some_and(|c| !c.is_ascii_alphabetic())
            && cell.iter().any(u8::is_ascii_digit)
            && cell.iter().all(|c| b"0123456789+-./eE".contains(c))
    };
    let mut rows = 0;
    let mut numbers = 0;
    for line in inside.trim_ascii().split(|&c| c == b'\n') {
        for cell in line.split(is_separator).filter(|cell| !cell.is_empty()) {
            if !is_number(cell) {
                return false;
            }
            numbers += 1;
        }
        rows += 1;
        if rows > 1 && numbers > rows {
            return false;
        }
    }
    numbers >= SHORTEST
}
