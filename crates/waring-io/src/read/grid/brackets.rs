//! A list, or a list of rows, as JSON, Python, Mathematica, MATLAB, Julia and R write them.

use super::cells::is_datum;
use super::rectangle::{Grid, Rows};
use crate::note::Note;
use crate::read::error::{Error, Result, fail, is_line_end, shorten};
use crate::read::rows::{LINES_ABOVE, Notation, is_number, lines, range_in, unquote};
use crate::read::scalar::Scalar;
use crate::read::text::{after_labels, is_trailer};
use crate::read::values::Values;

/// Functions that make a list of their argument.
const CALLS: [&str; 4] = ["np.array(", "numpy.array(", "array(", "tensor("];

/// A table is a list of lists.
const DEEPEST: usize = 2;

/// The cells, or `None` if the text is no list in brackets.
pub(super) fn read(text: &str) -> Option<Result<Grid<'_>>> {
    let mut title = None;
    for line in lines(text).take(LINES_ABOVE) {
        let body = after_labels(&text[range_in(text, line).start..]);
        if let Some((list, ending)) = opening(body) {
            return Some(grid(text, list, ending, title));
        }
        if body.trim_start_matches(['[', ' ', '\n', '\r']).starts_with('{') && body.contains(':') {
            let message = "a table in JSON is a list of numbers, of rows or of records, or an object of lists";
            return Some(fail(range_in(text, body).start, message));
        }
        if line.split([' ', '\t', ',', ';', '|']).next().map(unquote).is_some_and(is_number) {
            break;
        }
        title = title.or(Some(line));
    }
    None
}

/// The text from the bracket of a list on, and what closes the call or the object around it.
fn opening(body: &str) -> Option<(&str, &'static str)> {
    let (list, ending) = if let Some(list) = CALLS.iter().find_map(|call| body.strip_prefix(call)) {
        (list, ")")
    } else if let Some(list) = member(body) {
        (list, "}")
    } else {
        // R's `c(1, 2)`.
        (body.strip_prefix('c').filter(|list| list.starts_with('(')).unwrap_or(body), "")
    };
    // A header may have units in brackets.
    let first =
        skip_filler(list.trim_start_matches(|c: char| "[{(".contains(c) || c.is_whitespace()));
    let first =
        first.split([',', ';', ']', '}', '\n']).next()?.trim_start_matches(['"', '\'', '[']);
    let is_data = is_datum(first.split_whitespace().next().unwrap_or(""))
        || Scalar::parse(first).is_some()
        || first.contains('(');
    (closer(list).is_some() && is_data && !first.contains(':')).then_some((list, ending))
}

/// What follows the first key of a JSON object, as in `{"moments": [1, 2]}`.
fn member(body: &str) -> Option<&str> {
    let key = body.strip_prefix('{')?.trim_start().strip_prefix('"')?;
    let (_, after) = key.split_once('"')?;
    Some(after.trim_start().strip_prefix(':')?.trim_start())
}

/// The bracket that will close the list which a text starts with, if it starts with one.
fn closer(text: &str) -> Option<char> {
    match text.chars().next()? {
        '[' => Some(']'),
        '{' => Some('}'),
        // Round brackets without a comma belong to a number, as in `(1+2j)`.
        '(' => text[1..].get(cell_length(&text[1..], false)..)?.starts_with(',').then_some(')'),
        _ => None,
    }
}

/// The length of the cell that a text starts with.
fn cell_length(text: &str, ends_at_blank: bool) -> usize {
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        match c {
            '(' => depth += 1,
            ')' if depth > 0 => depth -= 1,
            ',' if depth == 0 => return at,
            ';' | '[' | ']' | '{' | '}' | ')' | '#' | '\n' | '\r' => return at,
            _ if c.is_whitespace() && ends_at_blank && depth == 0 => return at,
            _ => {}
        }
    }
    text.len()
}

/// Skips blanks, comments, and the marks that continue a line, but no other end of a line.
fn skip_filler(mut rest: &str) -> &str {
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() && !matches!(c, '\n' | '\r'));
        let is_comment = ["#", "% ", "//"].iter().any(|mark| rest.starts_with(mark));
        let continued = rest.strip_prefix("...").or(rest.strip_prefix('\\'));
        if is_comment {
            rest = &rest[rest.find(is_line_end).unwrap_or(rest.len())..];
        } else if let Some((_, after)) = rest.strip_prefix("(*").and_then(|s| s.split_once("*)")) {
            rest = after;
        } else if let Some(after) = continued.filter(|after| after.starts_with(is_line_end)) {
            rest = after.trim_start();
        } else {
            return rest;
        }
    }
}

fn grid<'a>(text: &'a str, list: &'a str, ending: &str, title: Option<&str>) -> Result<Grid<'a>> {
    let mut scanner = Scanner { text, rest: list, closers: Vec::new(), rows: Rows::default() };
    let has_inner_rows = scanner.scan()?;
    scanner.check_end(ending)?;

    let mut notes = Vec::new();
    if let Some(title) = title {
        notes.push(Note::reading(format!(
            "the line `{}` above the data is skipped",
            shorten(title)
        )));
    }
    if ending == ")" {
        notes.push(Note::reading("a printed array may be rounded: a .npy file keeps every digit"));
    }
    let mut rows = scanner.rows;
    if !has_inner_rows && rows.are_one_wrapped_row() {
        rows.join(&mut notes);
    }
    let width = rows.common_width(text)?;
    let values = Values::Text(text, rows.ranges(text), Notation::Plain);
    Ok(Grid::new(values, width, Vec::new(), notes))
}

struct Scanner<'a> {
    text: &'a str,
    rest: &'a str,
    /// One for each list that is open.
    closers: Vec<char>,
    rows: Rows<'a>,
}

impl<'a> Scanner<'a> {
    /// Reads the outer list. Tells whether brackets or semicolons mark its rows.
    fn scan(&mut self) -> Result<bool> {
        let mut has_inner_rows = false;
        // Whether a comma or a bracket has come since the last item.
        let mut awaits_item = true;
        let mut follows_comma = false;
        loop {
            self.rest = skip_filler(self.rest);
            let Some(c) = self.rest.chars().next() else {
                return Err(self.fault("the list is not closed"));
            };
            if let Some(closer) = closer(self.rest) {
                self.closers.push(closer);
                if self.closers.len() > DEEPEST {
                    return Err(self.fault("a table is one list, or a list of rows, and no deeper"));
                }
                has_inner_rows |= self.closers.len() == DEEPEST;
                self.rows.end_row();
                awaits_item = true;
            } else if matches!(c, ']' | '}' | ')') {
                if self.closers.pop() != Some(c) {
                    return Err(self.fault("this bracket does not match the one that it closes"));
                }
                self.rows.end_row();
                awaits_item = false;
            } else if c == ',' {
                if awaits_item {
                    // An empty cell, which is named once its place is known.
                    self.rows.push(&self.rest[..0])?;
                }
                awaits_item = true;
            } else if c == ';' {
                has_inner_rows = true;
                self.rows.end_row();
                awaits_item = true;
            } else if matches!(c, '\n' | '\r') {
                // As in MATLAB, a line is a row, unless a comma joins it to the next.
                let is_joined = awaits_item || self.rest.trim_start().starts_with(',');
                if !is_joined && self.closers.len() < DEEPEST {
                    self.rows.end_row();
                }
                self.rest = self.rest.trim_start();
                continue;
            } else {
                self.cells(follows_comma)?;
                awaits_item = false;
                continue;
            }
            follows_comma = c == ',';
            self.rest = &self.rest[c.len_utf8()..];
            if self.closers.is_empty() {
                return Ok(has_inner_rows);
            }
        }
    }

    /// Reads up to the next mark: one number, or several with blanks between them.
    fn cells(&mut self, follows_comma: bool) -> Result<()> {
        let (run, after) = self.rest.split_at(cell_length(self.rest, false));
        let mut run = &run[..run.find("(*").or(run.find("% ")).unwrap_or(run.len())];
        if after.starts_with(['\n', '\r']) {
            run = run.strip_suffix("...").or(run.strip_suffix('\\')).unwrap_or(run);
        }
        if run.is_empty() {
            return Err(self.fault("expected a number"));
        }
        self.rest = &self.rest[run.len()..];
        let whole = unquote(run.trim_end());
        // Beside a comma, a blank is a slip, as in `2 000`, and parts nothing.
        if follows_comma || after.starts_with(',') || Scalar::parse(whole).is_some() {
            return self.rows.push(whole);
        }
        let mut rest = run.trim_end();
        while !rest.is_empty() {
            let mut length = cell_length(rest, true);
            // NumPy pads the parts of a complex number, and MATLAB has blanks round its sign.
            if let Some(longer) = with_imaginary_part(rest, length) {
                length = longer;
            }
            self.rows.push(unquote(&rest[..length]))?;
            rest = rest[length..].trim_start();
        }
        Ok(())
    }

    /// Only what ends a statement may follow the list.
    fn check_end(&mut self, ending: &str) -> Result<()> {
        let is_stop = |c: char| c.is_whitespace() || ";:$`\x1a".contains(c);
        // MATLAB's transpose would change a table, and it conjugates.
        if self.rows.is_one_real_row() {
            self.rest = self.rest.strip_prefix('\'').unwrap_or(self.rest);
        }
        self.rest = self.rest.trim_start();
        self.rest = self.rest.strip_prefix(ending).unwrap_or(self.rest);
        loop {
            let rest = skip_filler(self.rest.trim_start_matches(is_stop));
            if rest.is_empty() || is_trailer(rest) {
                return Ok(());
            }
            if rest.len() == self.rest.len() {
                return Err(self.fault("the list has ended, and more follows"));
            }
            self.rest = rest;
        }
    }

    fn fault(&self, message: &str) -> Error {
        Error::new(message).at(range_in(self.text, self.rest).start)
    }
}

/// The length of `a + bi` at the start of a text, if `a` has this length and such a part follows.
fn with_imaginary_part(text: &str, real: usize) -> Option<usize> {
    let signed = text[real..].trim_start();
    let unsigned = signed.strip_prefix(['+', '-'])?;
    // In `1 -2i` the sign starts a second number. NumPy's `1. -2.j` is one, and has a `j`.
    let part = unsigned.trim_start();
    let length = text.len() - part.len() + cell_length(part, true);
    let is_joined = part.len() < unsigned.len() || text[..length].ends_with('j');
    (is_joined && Scalar::parse(&text[..length]).is_some()).then_some(length)
}
