//! One line, as cells.

use super::numerals::{count, is_number};

/// What parts the cells of a row.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Separator {
    /// Any run of blanks, so that no cell is empty.
    Blanks,
    /// Any run of tabs and plain spaces. A no-break space stays within its number.
    Tabs,
    /// Each occurrence of this ASCII character outside quotes.
    Mark(char),
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub(crate) line: &'a str,
    pub(crate) separator: Separator,
}

impl<'a> Row<'a> {
    /// The cells, trimmed and without their quotes.
    pub(crate) fn cells(self) -> impl Iterator<Item = &'a str> {
        let mut rest = Some(self.line);
        std::iter::from_fn(move || {
            let (cell, after) = match self.separator {
                Separator::Blanks => split_at_run(rest?, char::is_whitespace)?,
                Separator::Tabs => split_at_run(rest?, |c| c == '\t' || c == ' ')?,
                Separator::Mark(mark) => split_at_mark(rest?, mark),
            };
            rest = after;
            Some(unquote(cell))
        })
    }

    /// The cells that are not empty.
    pub(crate) fn filled(self) -> impl Iterator<Item = &'a str> {
        self.cells().filter(|cell| !cell.is_empty())
    }

    /// Puts the cells in a buffer, without the empty ones at the end.
    pub(crate) fn read_into(self, cells: &mut Vec<&'a str>) {
        cells.clear();
        cells.extend(self.cells());
        while cells.last().is_some_and(|cell| cell.is_empty()) {
            cells.pop();
        }
    }

    /// The cells, without the empty ones at the end.
    pub(crate) fn to_vec(self) -> Vec<&'a str> {
        let mut cells = Vec::new();
        self.read_into(&mut cells);
        cells
    }

    /// How many cells are numbers.
    pub(crate) fn numbers(self) -> usize {
        self.cells().filter(|cell| is_number(cell)).count()
    }

    /// Whether two or more filled cells count up from `first`, as names of columns may.
    pub(crate) fn counts_from(self, first: u64) -> bool {
        let counts = self.filled().zip(first..).all(|(cell, due)| count(cell) == Some(due));
        counts && self.filled().nth(1).is_some()
    }
}

/// The first cell, and the rest of the line if there is any.
type Split<'a> = (&'a str, Option<&'a str>);

fn split_at_run(line: &str, is_blank: impl Fn(char) -> bool + Copy) -> Option<Split<'_>> {
    let line = line.trim_start_matches(is_blank);
    match line.split_once(is_blank) {
        Some((cell, rest)) => Some((cell, Some(rest))),
        None if line.is_empty() => None,
        None => Some((line, None)),
    }
}

fn split_at_mark(line: &str, mark: char) -> Split<'_> {
    // A quote within quotes is doubled, so counting them is enough.
    let mut quoted = false;
    let has_quotes = line.trim_start_matches(' ').starts_with('"');
    for (at, byte) in line.bytes().enumerate() {
        if byte == b'"' && has_quotes {
            quoted = !quoted;
        } else if byte == mark as u8 && !quoted {
            return (line[..at].trim(), Some(&line[at + 1..]));
        }
    }
    (line.trim(), None)
}

/// A cell without the quotes round it, and without the blanks inside those.
#[inline]
pub(crate) fn unquote(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'"', .., b'"'] | [b'\'', .., b'\''] => cell[1..cell.len() - 1].trim(),
        _ => cell,
    }
}
