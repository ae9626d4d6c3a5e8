//! The lines of a text that hold something.

use std::ops::Range;

/// What starts a line that is skipped: comments, and the fence of Markdown.
const COMMENTS: [&str; 5] = ["%", "`", "//", "-- ", r"\\"];

/// What a spreadsheet shows in place of a value. Its `#` starts no comment.
const ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];

/// The lines, trimmed and without their comments. A row of empty cells counts as empty.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let mut ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]);
    let mut start = 0;
    let all = std::iter::from_fn(move || {
        let line = &text[start..ends.next()?];
        start += line.len() + 1;
        Some(without_comment(line).trim())
    });
    all.filter(|line| holds_something(line))
}

/// Where a slice of a text lies within it.
pub(crate) fn range_in(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

fn without_comment(line: &str) -> &str {
    match memchr::memchr(b'#', line.as_bytes()) {
        Some(0) if is_numbered_header(line) => line,
        Some(at) if !ERRORS.iter().any(|error| line[at..].starts_with(error)) => &line[..at],
        _ => line,
    }
}

/// Whether `#` is the name of a first column, as in `#,i,j,k,value`.
fn is_numbered_header(line: &str) -> bool {
    let Some(mark @ (',' | ';' | '\t')) = line.chars().nth(1) else { return false };
    let is_name = |cell: &str| cell.trim_start_matches([' ', '"']).starts_with(char::is_alphabetic);
    let names = || line[2..].split(mark);
    names().nth(1).is_some() && names().all(is_name)
}

fn holds_something(line: &str) -> bool {
    if line.starts_with(|c: char| c.is_ascii_digit()) {
        return true;
    }
    // MS-DOS ends a file with U+001A.
    let is_filler = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '|' | '"' | '\x1a');
    !line.chars().all(is_filler) && !COMMENTS.iter().any(|mark| line.starts_with(mark))
}
