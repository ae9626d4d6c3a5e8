//! What each column of a grid holds.

use super::times::is_evenly_spaced;
use crate::note::Note;
use crate::read::error::{Result, shorten};
use crate::read::grid::Grid;
use crate::read::grid::cells::VALUES;
use crate::read::grid::kinds::{IMAGINARY_PARTS, Kind, REAL_PARTS};

/// Names of a lone column that say nothing more than that it holds the data.
const LISTS: &str = "m mu m_k x y data sample samples signal";

/// Fewer rows may count 0, 1 by chance.
const FEWEST_NUMBERED: usize = 3;

pub(super) enum Layout {
    /// The moments m₀, m₁, … are in these columns of the only row.
    Row(Vec<usize>),
    Table(Columns),
}

pub(super) struct Columns {
    /// The exponents, or the times. With none, the rows are m₀, m₁, ….
    pub(super) keys: Vec<usize>,
    pub(super) value: usize,
    /// The imaginary part of the value, if it has a column of its own.
    pub(super) imaginary: Option<usize>,
    /// Its standard deviation.
    pub(super) sigma: Option<usize>,
}

pub(super) fn layout(grid: &Grid<'_>, notes: &mut Vec<Note>) -> Result<Layout> {
    let named = |words| (0..grid.width).filter(move |&column| grid.is_named(column, words));
    if grid.height == 1 && named(VALUES).count() != 1 {
        return row(grid, notes);
    }
    let real = named(REAL_PARTS).next();
    let imaginary = real.and(named(IMAGINARY_PARTS).next());
    let value = imaginary.and(real).or(named(VALUES).next_back());
    let time = time_column(grid).filter(|&time| Some(time) != value);
    let is_of_time = |column| time.is_some_and(|time| grid.is_deviation_of(column, time));
    // Beside times, a column is the values only if no other can be.
    let may_be_values = |&column: &usize| {
        time.is_some_and(|time| time != column)
            && grid.kind(column) != Kind::Remarks
            && !(grid.is_named_as_deviation(column)
                || grid.is_label(column)
                || grid.continues_dates(column))
    };
    let value = value.or_else(|| (0..grid.width).find(may_be_values));
    let sigma =
        (0..grid.width).rfind(|&column| is_deviation(grid, column, value) && !is_of_time(column));

    let is_taken = |&column: &usize| {
        [time, value, imaginary, sigma].contains(&Some(column)) || grid.continues_dates(column)
    };
    let mut keys: Vec<usize> = (0..grid.width).filter(|column| !is_taken(column)).collect();
    let has_numbers = |&column: &usize| grid.kind(column) != Kind::Remarks;
    let first = keys
        .iter()
        .copied()
        .filter(has_numbers)
        .find(|&column| !grid.is_label(column) && !is_of_time(column));
    let value = value
        .or(time.and(first))
        .or(keys.iter().copied().rfind(has_numbers))
        .unwrap_or(grid.width - 1);
    // Beside times there are no exponents, and nor are there on both sides of the value.
    let is_between = keys.iter().any(|&column| column < value && has_numbers(&column));
    let is_extra =
        |&column: &usize| time.is_some() || !has_numbers(&column) || is_between && column > value;
    keys.retain(|&column| column != value);
    notes.extend(keys.iter().copied().filter(is_extra).map(|column| grid.left_out(column)));
    keys.retain(|column| !is_extra(column));
    keys.extend(time);
    if keys.len() > 1 && keys[0] == 0 && numbers_the_rows(grid) {
        notes
            .push(Note::reading("the first column is read as labels of the rows, and is left out"));
        keys.remove(0);
    }
    let names: Vec<String> = keys.iter().map(|&column| name(grid, column)).collect();
    if !names.is_sorted_by_key(|name| (name.len(), name)) {
        notes.push(Note::reading(format!(
            "a node has its coordinates in the order {}",
            names.join(", ")
        )));
    }
    let is_plain = grid.is_named(value, VALUES) || grid.is_named(value, LISTS);
    if grid.width == 1 && grid.name(value).is_some() && !is_plain {
        notes.push(Note::reading(format!("the line `{}` is read as a header", name(grid, value))));
    }
    Ok(Layout::Table(Columns { keys, value, imaginary, sigma }))
}

/// A column of times. Exponents may have such a name too, but they repeat in a table of several.
fn time_column(grid: &Grid<'_>) -> Option<usize> {
    let column = grid.time_column().filter(|_| grid.width > 1)?;
    let is_value = column == 1 && grid.width == 2 && !grid.is_label(0) && is_evenly_spaced(grid, 0);
    (grid.kind(column) == Kind::Instants || grid.rises(column) && !is_value).then_some(column)
}

/// The values themselves may be called sigma. Then the columns before them are times or exponents.
fn is_deviation(grid: &Grid<'_>, column: usize, value: Option<usize>) -> bool {
    let is_count = |row| grid.real(row, column - 1).is_some_and(|x| x >= 0.0 && x.fract() == 0.0);
    let follows_values = || column > 1 && (grid.rises(0) || !(0..grid.height).all(is_count));
    grid.is_named_as_deviation(column) && value.map_or_else(follows_values, |value| value != column)
}

fn name(grid: &Grid<'_>, column: usize) -> String {
    shorten(grid.name(column).unwrap_or_default())
}

/// Among several exponents, the first is 0 more than once, so it does not count the rows.
fn numbers_the_rows(grid: &Grid<'_>) -> bool {
    let counts = grid.counts_from(0, 0) || grid.counts_from(0, 1);
    grid.is_label(0) || counts && grid.height >= FEWEST_NUMBERED && !starts_a_series(grid)
}

/// Whether the first two names are those of exponents by their pattern, as `k1, k2` and `i, j` are.
fn starts_a_series(grid: &Grid<'_>) -> bool {
    let stem = |column| {
        let name = grid.name(column)?;
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (!stem.is_empty() && stem != name).then_some(stem)
    };
    stem(0).is_some() && stem(0) == stem(1)
        || [grid.name(0), grid.name(1)] == [Some("i"), Some("j")]
}

/// One row, whose header may say which moment is where.
fn row(grid: &Grid<'_>, notes: &mut Vec<Note>) -> Result<Layout> {
    let has_label = grid.is_label(0);
    if has_label {
        notes
            .push(Note::reading("the first column is read as a label of the row, and is left out"));
    }
    let columns: Vec<usize> = (usize::from(has_label)..grid.width).collect();
    for (k, &column) in columns.iter().enumerate() {
        let stems = ["moment", "mu", "m", ""];
        let order = stems.iter().find_map(|stem| grid.name(column)?.strip_prefix(stem));
        let order = order.and_then(|order| order.trim_start_matches(['_', ' ']).parse().ok());
        if order.is_some_and(|order: usize| order != k) {
            let found = name(grid, column);
            let message = format!("the moment m{k} is missing: its place has the name `{found}`");
            return Err(grid.fault(0, column, message));
        }
    }
    Ok(Layout::Row(columns))
}
