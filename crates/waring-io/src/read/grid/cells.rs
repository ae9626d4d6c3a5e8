//! What one cell of text looks like.

use crate::read::rows::is_number;

/// Names of a column of values.
pub(in crate::read) const VALUES: &str = "moment moments value values val";

/// What programs write in place of a number.
const PLACEHOLDERS: [&str; 13] = [
    "nan", "nat", "<na>", "na", "n/a", "null", "none", "missing", "inf", "infinity", "-", "?",
    "...",
];

pub(in crate::read) fn is_value_name(cell: &str) -> bool {
    VALUES.split(' ').any(|name| cell.eq_ignore_ascii_case(name))
}

/// Whether a cell is empty, or says that it has no number.
pub(in crate::read) fn is_vacant(cell: &str) -> bool {
    let is_word = |word: &&str| cell.eq_ignore_ascii_case(word);
    // A spreadsheet's errors start with `#`.
    cell.is_empty() || cell.starts_with('#') || PLACEHOLDERS.iter().any(is_word)
}

/// Whether a cell is a number, or a damaged one. To skip it as a title would shift every moment.
pub(in crate::read) fn is_datum(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['+', '-', '−', '.']);
    let starts_as_number = unsigned.starts_with(char::is_numeric);
    is_number(cell)
        || starts_as_number && !cell.contains(char::is_whitespace)
        || is_vacant(cell)
        || unsigned.starts_with(char::is_alphabetic) && is_vacant(unsigned)
}

/// Whether a cell is digits and nothing else.
pub(in crate::read) fn is_digits(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit())
}
