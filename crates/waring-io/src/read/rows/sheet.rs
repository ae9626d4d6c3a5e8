//! A table within a text: its separator, what stands above it, and its rows.

use super::lines::{lines, range_in};
use super::numerals::{Notation, is_bracketed, is_number};
use super::row::{Row, Separator};
use crate::note::Note;
use crate::read::digits::count_digits;
use crate::read::error::{Error, Result, shorten};

/// Lines of titles and headers that may stand above the data.
pub(crate) const LINES_ABOVE: usize = 16;

/// A line with `*` or `^` within so many bytes, and more after them, is a polynomial.
const LONG_LINE: usize = 1 << 12;

const TAB: Separator = Separator::Mark('\t');

/// A comma comes after the others, since it may be a decimal one.
pub(crate) const SEPARATORS: [Separator; 5] =
    [TAB, Separator::Blanks, Separator::Mark(';'), Separator::Mark('|'), Separator::Mark(',')];

pub(crate) struct Sheet<'a> {
    pub(crate) text: &'a str,
    pub(crate) separator: Separator,
    /// The names of the columns. It need not be as wide as the data.
    pub(crate) header: Option<Row<'a>>,
    /// A row below those with their units.
    pub(crate) units: Option<Row<'a>>,
    /// The other lines above the data.
    titles: Vec<&'a str>,
    /// The offset of the first row of data.
    body: usize,
}

impl<'a> Sheet<'a> {
    /// The table that starts at the first row which `begins` accepts, given the row after it.
    /// `None` if there is no such row, or if a line above it may be damaged data.
    pub(crate) fn find(
        text: &'a str,
        begins: impl Fn(Row<'a>, Option<Row<'a>>) -> bool,
    ) -> Option<Self> {
        Self::find_from(text, 0, begins)
    }

    /// The same, where all before an offset is passed over.
    pub(crate) fn find_from(
        text: &'a str,
        offset: usize,
        begins: impl Fn(Row<'a>, Option<Row<'a>>) -> bool,
    ) -> Option<Self> {
        let mut above: Vec<&str> = Vec::new();
        let mut lines = lines(&text[offset..]).peekable();
        while let Some(line) = lines.next() {
            if above.len() > LINES_ABOVE || is_polynomial(line) {
                return None;
            }
            for separator in SEPARATORS {
                // Without a header, runs of tabs may only be there to align the columns.
                if separator == TAB && !above.iter().any(|line| line.contains('\t')) {
                    continue;
                }
                let next = lines.peek().map(|&line| Row { line, separator });
                if begins(Row { line, separator }, next) {
                    return Some(Self::new(text, Row { line, separator }, above));
                }
            }
            if may_be_data(line) {
                return None;
            }
            above.push(line);
        }
        None
    }

    /// The rows from this line of a text on, parted by blanks, with no header.
    pub(crate) fn between_blanks(text: &'a str, first: &'a str) -> Self {
        let body = range_in(text, first).start;
        Self {
            text,
            separator: Separator::Blanks,
            header: None,
            units: None,
            titles: Vec::new(),
            body,
        }
    }

    fn new(text: &'a str, first: Row<'a>, mut titles: Vec<&'a str>) -> Self {
        let separator = match first.separator {
            Separator::Blanks if first.line.contains('\t') => Separator::Tabs,
            separator => separator,
        };
        // Excel takes its separator from such a line.
        titles.retain(|line| !line.trim_start_matches('"').starts_with("sep="));
        let body = range_in(text, first.line).start;
        let mut sheet = Self { text, separator, header: None, units: None, titles, body };
        if sheet.starts_with_numbered_header() {
            sheet.take_first_row_as_header();
        } else if let Some(position) = sheet.header_among_titles(first.filled().count()) {
            let line = sheet.titles.remove(position);
            sheet.header = Some(sheet.row(line));
        }
        sheet
    }

    /// The rows of data.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Row<'a>> + Clone {
        lines(&self.text[self.body..]).map(|line| self.row(line))
    }

    /// The header and the titles, in the order of the text.
    pub(crate) fn above(&self) -> Vec<Row<'a>> {
        let titles = self.titles.iter().map(|line| self.row(line));
        let mut rows: Vec<Row<'a>> = titles.chain(self.header).collect();
        rows.sort_by_key(|row| row.line.as_ptr());
        rows
    }

    /// Makes one of those the header, and perhaps the next its units. All before them are titles.
    pub(crate) fn set_header(&mut self, names: Row<'a>, units: Option<Row<'a>>) {
        let start = range_in(self.text, names.line).start;
        let lines = self.above().into_iter().map(|row| row.line);
        self.titles = lines.filter(|line| range_in(self.text, line).end <= start).collect();
        self.header = Some(names);
        self.units = units;
    }

    /// For a header of numbers, which only the meaning of the columns tells from data.
    pub(crate) fn take_first_row_as_header(&mut self) {
        let first = self.rows().next();
        let second = self.rows().nth(1);
        self.header = first;
        self.body = second.map_or(self.text.len(), |row| range_in(self.text, row.line).start);
    }

    /// For a header with one name, beside the empty one of the row labels: `,value`.
    pub(crate) fn take_lone_name_as_header(&mut self) {
        let Some(row) = self.titles.last().map(|line| self.row(line)) else { return };
        if self.header.is_none() && matches!(row.to_vec()[..], ["", _]) {
            self.header = Some(row);
            self.titles.pop();
        }
    }

    /// A note on the lines that are neither data nor the header.
    pub(crate) fn skipped(&self) -> Option<Note> {
        let first = shorten(self.titles.first()?);
        let more = if self.titles.len() > 1 { ", and others likewise" } else { "" };
        Some(Note::reading(format!("the line `{first}` above the data is skipped{more}")))
    }

    /// How these cells write their numbers.
    pub(crate) fn notation(
        &self,
        cells: impl Iterator<Item = &'a str> + Clone,
        notes: &mut Vec<Note>,
    ) -> Result<Notation> {
        if let Some(cell) = cells.clone().find(|cell| is_bracketed(cell)) {
            let message = format!(
                "`{}` may be negative, as in accounts: write it with its sign, and no brackets",
                shorten(cell)
            );
            return Err(self.fault(cell, message));
        }
        if let Some(cell) = cells.clone().find(|cell| self.may_end_thousands(cell)) {
            let message = format!(
                "the space before `{}` may part two cells, or thousands: write a tab, or nothing",
                shorten(cell)
            );
            return Err(self.fault(cell, message));
        }
        // No spreadsheet parts its cells with spaces, so a comma there is a slip.
        if self.separator == Separator::Blanks {
            return Ok(Notation::Plain);
        }
        let notation = Notation::of(self.text, cells.clone(), notes)?;
        // Semicolons are used where the decimal mark is a comma.
        if notation == Notation::Plain && self.separator == Separator::Mark(';') {
            notes.extend(Notation::doubt_points(cells));
        }
        Ok(notation)
    }

    /// Whether a cell is the `250` of `1 250`, in a row whose other cells are parted by tabs.
    fn may_end_thousands(&self, cell: &str) -> bool {
        if self.separator != Separator::Tabs || count_digits(cell.as_bytes()) != 3 {
            return false;
        }
        let Some(before) = self.text[..range_in(self.text, cell).start].strip_suffix(' ') else {
            return false;
        };
        let line = before.rsplit(['\n', '\r']).next().unwrap_or(before);
        let Some((_, start)) = line.rsplit_once('\t') else { return false };
        is_number(&format!("{start} {cell}")) && start.ends_with(|c: char| c.is_ascii_digit())
    }

    /// An error at a line or a cell.
    pub(crate) fn fault(&self, part: &str, message: impl AsRef<str>) -> Error {
        Error::new(message).at(range_in(self.text, part).start)
    }

    fn row(&self, line: &'a str) -> Row<'a> {
        let mut range = range_in(self.text, line);
        if self.separator == TAB {
            // Trimming took the empty cells off the start of the line.
            range.start = self.text[..range.start].trim_end_matches('\t').len();
        }
        Row { line: &self.text[range], separator: self.separator }
    }

    /// Whether the first row numbers the columns, but for one of row labels: `,0,1,2`.
    fn starts_with_numbered_header(&self) -> bool {
        let mut rows = self.rows();
        let (Some(first), Some(second)) = (rows.next(), rows.next()) else { return false };
        let has_corner = first.cells().next() == Some("");
        (first.counts_from(0) || has_corner && first.counts_from(1))
            && second.filled().count() == first.filled().count() + 1
    }

    /// The line with the most names, so not a row of units or of groups. Between blanks, any
    /// sentence has many, so there it must also start with letters, or fit data of this width.
    fn header_among_titles(&self, width: usize) -> Option<usize> {
        let mut best = None;
        let mut most = width.min(2);
        for (position, line) in self.titles.iter().enumerate() {
            let row = self.row(line);
            let names = row.cells().filter(|cell| cell.contains(char::is_alphanumeric)).count();
            let fits = matches!(self.separator, Separator::Mark(_))
                || row.cells().take(2).all(|cell| cell.len() == 1)
                || (width.saturating_sub(1)..=width).contains(&row.cells().count());
            if fits && names >= most {
                best = Some(position);
                most = names;
            }
        }
        best
    }
}

/// This spares a search through a polynomial on one long line, and keeps out of its comments.
fn is_polynomial(line: &str) -> bool {
    let (head, tail) = line.split_at(line.floor_char_boundary(LONG_LINE));
    head.contains("(*") || head.contains("/*") || !tail.is_empty() && head.contains(['*', '^'])
}

/// Whether a line has too many numbers to be skipped as a title.
fn may_be_data(line: &str) -> bool {
    // The header that pandas gives a series whose indices have no names.
    if line.starts_with(",,") && line.trim_start_matches(',') == "0" {
        return false;
    }
    SEPARATORS.into_iter().any(|separator| {
        let row = Row { line, separator };
        let twice = 2 * row.numbers();
        let filled = row.filled().count();
        twice > filled || twice == filled && row.filled().next().is_some_and(is_number)
    })
}
