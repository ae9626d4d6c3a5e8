//! What the names of columns say.
//!
//! A column of numbers is left out only if its name shows that it labels the rows. Any other that
//! is neither an index nor the value is an error, since it may be meant as either.

use std::collections::BTreeSet;

use super::columns::{Columns, Naming};
use crate::note::Note;
use crate::read::error::{Error, Result, shorten};
use crate::read::rows::{Row, Separator, Sheet, count, is_number};

const VALUES: &str = "value values val vals coefficient coefficients coeff coef entry data weight \
    moment re real wert valeur valor valore";

/// Names of indices, in order. They count only as a run from the first.
const LETTERS: [&str; 6] = ["i", "j", "k", "l", "m", "n"];

/// With a number after them, these are names of indices.
const STEMS: &str = "i idx ind index mode dim axis sub level";

/// Names of a column that labels the rows.
const LABELS: &str = "# id no no. nr nr. level_0 ...1";

/// So are these, beside columns that have the names of indices.
const WEAK_LABELS: &str = "index idx row line entry number num x column1";

/// What stands in for a cell that has no value.
const MISSING: &str = "na n/a #n/a nan null none";

struct Column<'a> {
    position: usize,
    /// As the header has it, and in lower case.
    cell: &'a str,
    name: String,
    has_numbers: bool,
    is_empty: bool,
}

pub(super) fn is_value_name(name: &str) -> bool {
    // A unit may follow, as in `value (mm)`.
    let word = name.split([' ', '(', '[']).next().unwrap_or(name);
    is_among(&word.to_lowercase(), VALUES)
}

fn is_among(name: &str, list: &str) -> bool {
    list.split(' ').any(|word| word == name)
}

pub(super) fn columns<'a>(
    sheet: &Sheet<'a>,
    header: Row<'a>,
    notes: &mut Vec<Note>,
) -> Result<Columns> {
    let names = aligned_names(sheet, header)?;
    if let Some(cell) = names.iter().find(|name| is_among(&name.to_lowercase(), MISSING))
        && names.iter().any(|name| is_number(name))
    {
        let message = format!("`{cell}` is not an index: fill it in, or remove the row");
        return Err(sheet.fault(cell, message));
    }
    let width = names.len();
    let mut rest = survey(sheet, &names);
    check_order_of_labels(sheet, &names)?;
    let labels_match = labels_are_names(sheet, &names);
    rest.retain(|column| !(column.is_empty && column.name.is_empty()));
    let mut indices = take_named_indices(&mut rest);
    let named = !indices.is_empty();
    let mut left_out = take_row_labels(&mut rest, named);

    let Some(value) = find_value(&rest, named) else {
        let message = "the header has no column for the values: add one, and name it `value`";
        return Err(sheet.fault(header.line, message));
    };
    let value = rest.remove(value);
    let naming = match (named, is_value_name(&value.name)) {
        (true, _) => Naming::Indices,
        (false, true) => Naming::Value,
        (false, false) if labels_match => Naming::Matrix,
        (false, false) => Naming::Nothing,
    };
    // Indices without telling names are the columns of numbers on one side of the value.
    let before = rest.iter().any(|column| column.has_numbers && column.position < value.position);
    for column in rest {
        let is_before = column.position < value.position;
        if column.has_numbers && !named && is_before == before {
            indices.push(column);
        } else if column.has_numbers || naming == Naming::Nothing && !is_before {
            return Err(unknown(sheet, &column));
        } else {
            left_out.push(column);
        }
    }

    for column in left_out {
        notes.push(Note::reading(match column.cell {
            "" => "the column without a name is left out".into(),
            name => format!("the column `{}` is left out", shorten(name)),
        }));
    }
    let indices = indices.iter().map(|column| column.position).collect();
    let columns = Columns { indices, value: value.position, margin: 0, width, naming };
    check_not_exponents(sheet, header, &columns)?;
    Ok(columns)
}

/// A name for each column of the data.
fn aligned_names<'a>(sheet: &Sheet<'a>, header: Row<'a>) -> Result<Vec<&'a str>> {
    let mut names = header.to_vec();
    let width = sheet.rows().next().map_or(0, |row| row.to_vec().len());
    if width <= names.len() {
        return Ok(names);
    }
    // Between blanks, the column of row labels can have no empty cell above it.
    let has_no_corner = !matches!(sheet.separator, Separator::Mark(',' | ';'));
    let tells = header.counts_from(0)
        || header.line.starts_with('"')
        || names.starts_with(&LETTERS[..2]) && names.last().is_some_and(|name| is_value_name(name));
    if width == names.len() + 1 && has_no_corner && tells {
        names.insert(0, &header.line[..0]);
        return Ok(names);
    }
    let message = format!(
        "this header has {} names, but the row below has {width} cells: name every column, and \
         write decimals with a point, not a comma. If the line is a title, put `#` before it",
        names.len()
    );
    Err(sheet.fault(header.line, message))
}

/// What each column holds. This reads only the first row if that is all numbers.
fn survey<'a>(sheet: &Sheet<'a>, names: &[&'a str]) -> Vec<Column<'a>> {
    let mut columns = Vec::new();
    for (position, &cell) in names.iter().enumerate() {
        let name = cell.to_lowercase();
        columns.push(Column { position, cell, name, has_numbers: false, is_empty: true });
    }
    let mut undecided = columns.len();
    for row in sheet.rows() {
        for (column, cell) in columns.iter_mut().zip(row.cells()) {
            column.is_empty &= cell.is_empty();
            if !column.has_numbers && is_number(cell) {
                column.has_numbers = true;
                undecided -= 1;
            }
        }
        if undecided == 0 {
            break;
        }
    }
    columns
}

/// Whether the rows have the names of the columns, and those are not numbers.
fn labels_are_names(sheet: &Sheet<'_>, names: &[&str]) -> bool {
    let labels = sheet.rows().map(|row| row.cells().next().unwrap_or_default());
    let names = names.get(1..).unwrap_or_default();
    labels.eq(names.iter().copied()) && !names.iter().any(|name| is_number(name))
}

/// Refuses a matrix whose rows have the names of its columns in another order.
fn check_order_of_labels(sheet: &Sheet<'_>, names: &[&str]) -> Result<()> {
    let names = names.get(1..).unwrap_or_default();
    let rows = sheet.rows().take(names.len() + 1);
    let labels: Vec<&str> = rows.map(|row| row.cells().next().unwrap_or_default()).collect();
    let is_reordered =
        labels.len() == names.len() && BTreeSet::from_iter(&labels) == BTreeSet::from_iter(names);
    match labels.iter().zip(names).find(|(label, name)| label != name) {
        Some((label, _)) if is_reordered => {
            let message = "the rows have the names of the columns in another order: put both in \
                the same order";
            Err(sheet.fault(label, message))
        }
        _ => Ok(()),
    }
}

/// Takes out two or more columns such as `i`, `j`, `k` or `mode1`, `mode2`, in the order of names.
fn take_named_indices<'a>(columns: &mut Vec<Column<'a>>) -> Vec<Column<'a>> {
    let has = |letter: &&&str| columns.iter().any(|column| column.name == **letter);
    let letters = &LETTERS[..LETTERS.iter().take_while(has).count()];
    let rank = |column: &Column<'_>| {
        if letters.len() > 1 {
            return letters.iter().position(|letter| *letter == column.name).map(|k| k as u64);
        }
        let stem = column.name.trim_end_matches(|c: char| c.is_ascii_digit());
        let number = count(&column.name[stem.len()..])?;
        is_among(stem.trim_end_matches(['_', ' ']), STEMS).then_some(number)
    };
    if columns.iter().filter_map(rank).count() < 2 {
        return Vec::new();
    }
    let mut indices: Vec<_> = columns.extract_if(.., |column| rank(column).is_some()).collect();
    indices.sort_by_key(rank);
    indices
}

/// Takes out the first columns, as long as they label the rows.
fn take_row_labels<'a>(columns: &mut Vec<Column<'a>>, beside_indices: bool) -> Vec<Column<'a>> {
    let index_like = columns.iter().filter(|column| column.name.contains("index")).count();
    let mut labels = 0;
    for (column, next) in columns.iter().zip(columns.iter().skip(1)) {
        let name = column.name.as_str();
        // Several columns without a name are the indices of a series.
        let is_label = name.is_empty() && !next.name.is_empty() && labels == 0
            || name.starts_with("unnamed: ")
            || is_among(name, LABELS) && (beside_indices || columns.len() > 2)
            || is_among(name, WEAK_LABELS) && beside_indices && column.position == labels
            || name == "index" && index_like == 1 && columns.len() > 3;
        if !is_label {
            break;
        }
        labels += 1;
    }
    columns.drain(..labels).collect()
}

/// The first column with the name of a value, or else the last with numbers.
fn find_value(columns: &[Column<'_>], beside_indices: bool) -> Option<usize> {
    let named = columns.iter().position(|column| is_value_name(&column.name));
    let numeric = columns.iter().rposition(|column| column.has_numbers);
    let only = (beside_indices && !columns.is_empty()).then_some(0);
    named.or(numeric).or(only)
}

fn unknown(sheet: &Sheet<'_>, column: &Column<'_>) -> Error {
    let message = format!(
        "the header does not tell what the column `{}` is: keep only the indices, named i, j, k, \
         ..., and one column `value`, in which a complex number is written as 1+2*I",
        shorten(column.cell)
    );
    sheet.fault(column.cell, message)
}

/// Refuses a table such as `x,y,z,coefficient`, whose rows all have the same degree.
fn check_not_exponents(sheet: &Sheet<'_>, header: Row<'_>, columns: &Columns) -> Result<()> {
    if columns.naming != Naming::Value {
        return Ok(());
    }
    let mut degree = None;
    let mut has_zero = false;
    for row in sheet.rows() {
        let cells = row.to_vec();
        let mut sum = 0u64;
        for &column in &columns.indices {
            let Some(exponent) = cells.get(column).copied().and_then(count) else { return Ok(()) };
            has_zero |= exponent == 0;
            sum = sum.saturating_add(exponent);
        }
        if *degree.get_or_insert(sum) != sum {
            return Ok(());
        }
    }
    if !has_zero || degree < Some(2) || sheet.rows().nth(1).is_none() {
        return Ok(());
    }
    let message = "below this header may be exponents, which are not read, or indices: write a \
        polynomial as text, or name the indices i, j, k, ...";
    Err(sheet.fault(header.line, message))
}
