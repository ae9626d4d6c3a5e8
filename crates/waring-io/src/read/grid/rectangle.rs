//! The cells of a file as a rectangle, whatever they mean.

use std::borrow::Cow;
use std::ops::Range;

use crate::note::Note;
use crate::read::error::{Error, Result, fail, shorten};
use crate::read::limits::TABLE_CELLS;
use crate::read::npy::Array;
use crate::read::rows::{count, range_in};
use crate::read::scalar::Scalar;
use crate::read::values::Values;

/// A line with fewer numbers is a row of a table, and no part of a wrapped list.
const SHORTEST_WRAPPED: usize = 3;

pub(in crate::read) struct Grid<'a> {
    pub(in crate::read) values: Values<'a>,
    pub(in crate::read) height: usize,
    pub(in crate::read) width: usize,
    /// One for each column, or none at all.
    titles: Vec<String>,
    /// The same in lower case.
    names: Vec<String>,
    pub(in crate::read) notes: Vec<Note>,
    by_columns: bool,
}

impl<'a> Grid<'a> {
    /// From values that come row after row.
    pub(in crate::read) fn new(
        values: Values<'a>,
        width: usize,
        titles: Vec<String>,
        notes: Vec<Note>,
    ) -> Self {
        let height = values.len().checked_div(width).unwrap_or(0);
        let names = titles.iter().map(|title| title.to_lowercase()).collect();
        Self { values, height, width, titles, names, notes, by_columns: false }
    }

    pub(in crate::read) fn of_array(array: &Array<'a>) -> Result<Self> {
        let width = match array.shape[..] {
            [_] => 1,
            [_, width] => width,
            _ => {
                return Err(Error::new(format!(
                    "the array has {} axes, but a list has one and a table two",
                    array.shape.len()
                )));
            }
        };
        TABLE_CELLS.check(array.shape[0].max(1).saturating_mul(width))?;
        let grid = Self::new(array.values()?, width as usize, Vec::new(), Vec::new());
        Ok(Self { by_columns: array.first_index_fastest, ..grid })
    }

    /// The place of a cell among the values.
    pub(in crate::read) fn entry(&self, row: usize, column: usize) -> usize {
        if self.by_columns { column * self.height + row } else { row * self.width + column }
    }

    pub(in crate::read) fn name(&self, column: usize) -> Option<&str> {
        self.names.get(column).map(String::as_str)
    }

    /// A column's name as it was written, or else its number.
    pub(in crate::read) fn title(&self, column: usize) -> String {
        let title = self.titles.get(column).filter(|title| !title.is_empty());
        title.cloned().unwrap_or_else(|| format!("{}", column + 1))
    }

    /// Exchanges the rows and the columns, which lose their names.
    pub(in crate::read) fn transpose(&mut self) {
        std::mem::swap(&mut self.height, &mut self.width);
        self.by_columns = !self.by_columns;
        self.titles.clear();
        self.names.clear();
    }

    pub(in crate::read) fn cell(&self, row: usize, column: usize) -> Cow<'_, str> {
        match &self.values {
            Values::Text(text, ranges, _) => text[ranges[self.entry(row, column)].clone()].into(),
            Values::Binary(..) => self.show(row, column).into(),
        }
    }

    /// A cell, if it is a finite real number.
    pub(in crate::read) fn real(&self, row: usize, column: usize) -> Option<f64> {
        let [re, im] = self.values.float(self.entry(row, column)).ok()?;
        (re.is_finite() && im == 0.0).then_some(re)
    }

    /// Whether a column is `first`, `first` + 1, ….
    pub(in crate::read) fn counts_from(&self, column: usize, first: usize) -> bool {
        (0..self.height).all(|row| self.real(row, column) == Some((first + row) as f64))
    }

    /// A cell, for a message.
    pub(in crate::read) fn show(&self, row: usize, column: usize) -> String {
        self.values.show(self.entry(row, column))
    }

    /// An error at a cell.
    pub(in crate::read) fn fault(
        &self,
        row: usize,
        column: usize,
        message: impl AsRef<str>,
    ) -> Error {
        self.values.blame(self.entry(row, column), Error::new(message))
    }
}

/// Rows of cells of a text, which may differ in length.
#[derive(Default)]
pub(super) struct Rows<'a> {
    cells: Vec<&'a str>,
    /// Where each row ends among the cells.
    ends: Vec<usize>,
}

impl<'a> Rows<'a> {
    pub(super) fn push(&mut self, cell: &'a str) -> Result<()> {
        self.cells.push(cell);
        Ok(TABLE_CELLS.check(self.cells.len())?)
    }

    /// Ends a row, unless it is empty.
    pub(super) fn end_row(&mut self) {
        if self.ends.last().copied().unwrap_or(0) < self.cells.len() {
            self.ends.push(self.cells.len());
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[&'a str]> + Clone {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.cells[start..end])
    }

    pub(super) fn ranges(&self, text: &str) -> Vec<Range<usize>> {
        self.cells.iter().map(|cell| range_in(text, cell)).collect()
    }

    pub(super) fn is_one_real_row(&self) -> bool {
        self.ends.len() == 1 && !self.cells.iter().any(|cell| cell.contains(['i', 'j', 'I']))
    }

    /// Whether the rows differ in length, and cannot be a table that lacks a cell.
    pub(super) fn are_one_wrapped_row(&self) -> bool {
        let height = self.ends.len();
        let lengths = self.iter().map(<[_]>::len);
        let is_ragged = lengths.clone().min() != lengths.clone().max();
        let are_long = lengths.take(height.saturating_sub(1)).all(|n| n >= SHORTEST_WRAPPED);
        is_ragged && are_long && !self.may_start_with_exponents() && !self.start_with_times()
    }

    /// Whether each row is some exponents and a value.
    pub(super) fn may_be_table(&self) -> bool {
        let width = self.ends.first().copied().unwrap_or(0);
        width > 1 && self.iter().all(|row| row.len() == width && self.has_exponents(row))
    }

    /// Whether half of the long rows could be those of a table.
    fn may_start_with_exponents(&self) -> bool {
        let long = self.iter().filter(|row| row.len() >= SHORTEST_WRAPPED);
        2 * long.clone().filter(|row| self.has_exponents(row)).count() >= long.count()
    }

    /// A table of degree d has more than d rows, which bounds its exponents.
    fn has_exponents(&self, row: &[&str]) -> bool {
        let is_exponent = |cell: &&str| count(cell).is_some_and(|e| e <= self.ends.len() as u64);
        row[..row.len() - 1].iter().all(is_exponent)
    }

    /// Whether the first three rows start with equally spaced numbers.
    fn start_with_times(&self) -> bool {
        const SLACK: f64 = 0.01;
        let first_cell = |row: &[&str]| Some(Scalar::parse(row[0])?.float()[0]);
        let starts: Vec<f64> = self.iter().take(3).filter_map(first_cell).collect();
        matches!(starts[..], [a, b, c] if (c - b - (b - a)).abs() < SLACK * (b - a).abs())
    }

    /// Makes one row of them all.
    pub(super) fn join(&mut self, notes: &mut Vec<Note>) {
        notes
            .push(Note::reading(format!("the {} lines are read as one long row", self.ends.len())));
        self.ends = vec![self.cells.len()];
    }

    /// The length that every row must have.
    pub(super) fn common_width(&self, text: &str) -> Result<usize> {
        let width = self.ends.first().copied().unwrap_or(0);
        let Some(row) = self.iter().find(|row| row.len() != width) else { return Ok(width) };
        let message = format!(
            "the row that starts with `{}` has length {}, but the first has length {width}: a table \
             has as many cells in each row, and a list is one row or one column",
            shorten(row[0]),
            row.len()
        );
        fail(range_in(text, row[0]).start, message)
    }
}
