//! Numbers as spreadsheets write them: `2,5`, `1,234.5`, `1.234,5`, `1 234,5`.

use std::borrow::Cow;

use super::lines::range_in;
use crate::note::Note;
use crate::read::digits::{WORD_DIGITS, count_digits, word};
use crate::read::error::{Result, fail, shorten};
use crate::read::scalar::Scalar;

/// What parts thousands whatever the decimal mark is.
const GAPS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

/// Digits in each group of thousands.
const GROUP: usize = 3;

/// How the numbers of one file are written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Notation {
    /// As a program reads them.
    Plain,
    /// A decimal point, and commas or gaps between thousands.
    Point,
    /// A decimal comma, and points or gaps between thousands.
    Comma,
}

impl Notation {
    /// The notation of these cells of a text. `1,234` has two values, so some other cell must tell.
    pub(super) fn of<'a>(
        text: &str,
        cells: impl Iterator<Item = &'a str> + Clone,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        if !cells.clone().any(has_marks) {
            return Ok(Self::Plain);
        }
        // The first cells that need a decimal point, that need a comma, and that take either.
        let mut point = None;
        let mut comma = None;
        let mut doubtful = None;
        for cell in cells {
            match (Self::Point.respell(cell), Self::Comma.respell(cell)) {
                (Some(_), None) => point = point.or(Some(cell)),
                (None, Some(_)) => comma = comma.or(Some(cell)),
                (Some(a), Some(b)) if a != b => doubtful = doubtful.or(Some(cell)),
                _ => {}
            }
        }
        let (notation, witness) = match (point, comma, doubtful) {
            (Some(point), Some(comma), _) => {
                let message = format!(
                    "`{}` has a decimal comma, but `{}` has none: write every number with a \
                     decimal point",
                    shorten(comma),
                    shorten(point)
                );
                return fail(range_in(text, comma).start, message);
            }
            (Some(cell), None, _) => (Self::Point, cell),
            (None, Some(cell), _) => (Self::Comma, cell),
            (None, None, Some(cell)) => {
                let message = format!(
                    "`{}` may have a decimal comma or point, or one between thousands: write \
                     numbers with a decimal point, and nothing between thousands",
                    shorten(cell)
                );
                return fail(range_in(text, cell).start, message);
            }
            (None, None, None) => return Ok(Self::Point),
        };
        if let Some(cell) = doubtful {
            let plain = shorten(&notation.plain(cell));
            let witness = shorten(witness);
            notes.push(Note::reading(format!(
                "`{}` is read as {plain}, going by `{witness}`",
                shorten(cell)
            )));
        }
        Ok(notation)
    }

    /// A note if every point in these cells could part thousands, as in `1.234`.
    pub(super) fn doubt_points<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Note> {
        let mut pointed = cells.filter(|cell| cell.contains('.')).peekable();
        let first = shorten(pointed.peek()?);
        let doubtful = pointed.all(|cell| Self::Comma.respell(cell).is_some());
        doubtful
            .then(|| Note::reading(format!("the point in `{first}` is read as a decimal point")))
    }

    /// A cell as a program reads it. One that is no number stays as it is.
    pub(crate) fn plain(self, cell: &str) -> Cow<'_, str> {
        self.respell(cell).map_or(cell.into(), Cow::Owned)
    }

    /// The plain spelling of a cell, if it is a number in a notation that is not plain.
    fn respell(self, cell: &str) -> Option<String> {
        let (decimal, thousands) = match self {
            Self::Plain => return None,
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        };
        let is_digit = |c: char| c.is_ascii_digit();
        let parts_groups = |c: char| !is_digit(c) && (c == thousands || GAPS.contains(&c));
        let unsigned = cell.trim_start_matches(['+', '-', '−', ' ']);
        let length = unsigned.find(|c| !is_digit(c) && !parts_groups(c)).unwrap_or(unsigned.len());
        let whole = unsigned[..length].trim_end_matches(parts_groups);
        let rest = &unsigned[whole.len()..];

        // A comma without digits on both sides parts two cells.
        if rest == "," || whole.is_empty() && rest.starts_with(',') {
            return None;
        }

        let mut plain = cell[..cell.len() - unsigned.len()].to_owned();
        let mut groups = whole.split(parts_groups);
        let first = groups.next()?;
        plain.push_str(first);
        for group in groups {
            let leads = (1..=GROUP).contains(&first.len()) && !first.starts_with('0');
            if !leads || group.len() != GROUP {
                return None;
            }
            plain.push_str(group);
        }
        plain.extend(rest.chars().map(|c| if c == decimal { '.' } else { c }));
        (!rest.contains(thousands) && Scalar::parse(&plain).is_some()).then_some(plain)
    }
}

/// Whether a cell has anything that a plain number would not.
fn has_marks(cell: &str) -> bool {
    cell.bytes().any(|b| matches!(b, b',' | b' ' | b'\'' | 0x80..)) && Scalar::parse(cell).is_none()
}

/// Whether a cell is a decimal in brackets, with no sign: `(1.5)`.
pub(super) fn is_bracketed(cell: &str) -> bool {
    let inside = cell.strip_prefix('(').and_then(|inside| inside.strip_suffix(')'));
    let is_decimal = |c: char| c.is_ascii_digit() || c == '.' || c == ',' || GAPS.contains(&c);
    inside.is_some_and(|inside| inside.chars().all(is_decimal))
}

/// Whether a cell is a number with digits, in any notation.
pub(crate) fn is_number(cell: &str) -> bool {
    let respelled = |notation: Notation| notation.respell(cell).is_some();
    cell.contains(|c: char| c.is_ascii_digit())
        && (Scalar::parse(cell).is_some()
            || respelled(Notation::Point)
            || respelled(Notation::Comma))
}

/// A natural number, which saturates. `numpy.savetxt` writes even indices as `1.0e+00`, and a
/// spreadsheet may write `1,00`.
pub(crate) fn count(cell: &str) -> Option<u64> {
    let (digits, rest) = cell.split_at(count_digits(cell.as_bytes()));
    if digits.is_empty() {
        return None;
    }
    if rest.is_empty() && digits.len() <= WORD_DIGITS {
        return Some(word(digits.as_bytes()) as u64);
    }
    if matches!(rest, "" | ",0" | ",00") {
        return Some(digits.parse().unwrap_or(u64::MAX));
    }
    let value: f64 = cell.parse().ok()?;
    (value.fract() == 0.0).then_some(value as u64)
}
