//! What each column of a grid holds.

use super::cells::VALUES;
use super::grid::Grid;
use crate::note::Note;
use crate::read::error::{Result, shorten};

const REAL_PARTS: &str = "re real";
const IMAGINARY_PARTS: &str = "im imag imaginary";

const DEVIATIONS: &str = "sigma σ";

/// Names of a lone column that say nothing more than that it holds the data.
const LISTS: &str = "m mu m_k x y data sample samples signal";

/// Names of a column that labels the rows, besides an empty name.
const LABELS: &str = "unnamed: index idx id row no no. nr nr.";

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

/// Whether a column's name starts with one of these words. A unit may follow, as in `time (s)`.
pub(super) fn is_named(grid: &Grid<'_>, column: usize, words: &str) -> bool {
    let first = grid.name(column).and_then(|name| name.split([' ', '(', '[', '/']).next());
    words.split(' ').any(|word| Some(word) == first)
}

pub(super) fn is_label(grid: &Grid<'_>, column: usize) -> bool {
    grid.name(column) == Some("") || is_named(grid, column, LABELS)
}

pub(super) fn layout(grid: &Grid<'_>, notes: &mut Vec<Note>) -> Result<Layout> {
    let named = |words| (0..grid.width).filter(move |&column| is_named(grid, column, words));
    if grid.height == 1 && named(VALUES).count() != 1 {
        return row(grid, notes);
    }
    let real = named(REAL_PARTS).next();
    let imaginary = real.and(named(IMAGINARY_PARTS).next());
    let value = imaginary.and(real).or(named(VALUES).next_back());
    let sigma = named(DEVIATIONS).next_back().filter(|_| grid.width > 1);

    let mut keys = Vec::new();
    for column in (0..grid.width).filter(|&c| ![value, imaginary, sigma].contains(&Some(c))) {
        let is_text =
            (0..grid.height).all(|row| grid.values.float(grid.entry(row, column)).is_err());
        // Text before the value may be dates, whose spacing cannot be checked.
        if is_text && value.is_some_and(|value| value < column) {
            notes.push(Note::reading(format!(
                "the column `{}` has no numbers, and is left out",
                name(grid, column)
            )));
        } else {
            keys.push(column);
        }
    }
    let value = value.or_else(|| keys.pop()).unwrap_or(0);
    if keys.len() > 1 && keys[0] == 0 && numbers_the_rows(grid) {
        notes
            .push(Note::reading("the first column is read as labels of the rows, and is left out"));
        keys.remove(0);
    }
    if let (Some(&first), Some(&last)) = (keys.first(), keys.last())
        && (first..last).contains(&value)
    {
        let message = format!(
            "the column `{}` is neither an exponent nor the value: remove it",
            name(grid, last)
        );
        return Err(grid.fault(0, last, message));
    }
    let names: Vec<String> = keys.iter().map(|&column| name(grid, column)).collect();
    if !names.is_sorted_by_key(|name| (name.len(), name)) {
        notes.push(Note::reading(format!(
            "a node has its coordinates in the order {}",
            names.join(", ")
        )));
    }
    let is_plain = is_named(grid, value, VALUES) || is_named(grid, value, LISTS);
    if grid.width == 1 && grid.name(value).is_some() && !is_plain {
        notes.push(Note::reading(format!("the line `{}` is read as a header", name(grid, value))));
    }
    Ok(Layout::Table(Columns { keys, value, imaginary, sigma }))
}

fn name(grid: &Grid<'_>, column: usize) -> String {
    shorten(grid.name(column).unwrap_or_default())
}

/// Among several exponents, the first is 0 more than once, so it does not count the rows.
fn numbers_the_rows(grid: &Grid<'_>) -> bool {
    let counts = grid.counts_from(0, 0) || grid.counts_from(0, 1);
    is_label(grid, 0) || counts && grid.height >= FEWEST_NUMBERED && !starts_a_series(grid)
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
    let has_label = is_label(grid, 0);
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
