//! Rows of indices and a value.

use waring_poly::limits::VARIABLES;

use super::columns::Columns;
use crate::read::error::{Error, Result, shorten};
use crate::read::limits::ORDER;
use crate::read::rows::{Row, Sheet, count, range_in};
use crate::read::tensor::stored::{Layout, Tensor};
use crate::read::values::Values;

/// Indices start at 1, unless one is 0. Earlier lines may have given the side `n`.
pub(super) fn read<'a>(
    sheet: &Sheet<'a>,
    rows: impl Iterator<Item = Row<'a>>,
    columns: &Columns,
    n: Option<usize>,
) -> Result<Tensor<'a>> {
    let order = columns.indices.len();
    ORDER.check(order)?;
    let mut indices = Vec::new();
    let mut entries = Vec::new();
    let mut largest = 0;
    let mut largest_cell = sheet.text;
    let mut cells = Vec::new();
    for row in rows {
        row.read_into(&mut cells);
        check_cells(sheet, row, &cells, columns)?;
        for &column in &columns.indices {
            let index = index(sheet, cells[column])?;
            if index > largest {
                largest = index;
                largest_cell = cells[column];
            }
            indices.push(index);
        }
        entries.push(range_in(sheet.text, cells[columns.value]));
    }

    let base = u32::from(!indices.contains(&0));
    for index in &mut indices {
        *index -= base;
    }
    let needed = (largest + 1 - base) as usize;
    VARIABLES.check(needed)?;
    let n = n.unwrap_or(needed);
    if needed > n {
        let message = format!("this index is outside the shape: {n} values from {base}");
        return Err(sheet.fault(largest_cell, message));
    }
    let mut notes = Vec::new();
    let values = Values::of_cells(sheet, entries, &mut notes)?;
    Ok(Tensor { notes, ..Tensor::new(n, order, base, Layout::Listed(indices), values) })
}

/// Checks that a row fills the columns that are read, and none outside the table.
pub(super) fn check_cells(
    sheet: &Sheet<'_>,
    row: Row<'_>,
    cells: &[&str],
    columns: &Columns,
) -> Result<()> {
    let is_filled = |column: &usize| cells.get(*column).is_some_and(|cell| !cell.is_empty());
    let is_inside = cells.len() <= columns.width && !(0..columns.margin).any(|c| is_filled(&c));
    let is_complete = is_filled(&columns.value) && columns.indices.iter().all(is_filled);
    if is_inside && is_complete && !columns.indices.is_empty() {
        return Ok(());
    }
    let order = columns.indices.len();
    let found = row.filled().count();
    let fix = if is_inside {
        "fill every cell, or remove the row"
    } else {
        "fill any empty cell of the first row, or remove what is extra here. Write decimals with a \
         point, not a comma"
    };
    let message = format!("expected {order} indices and a value, found {found} fields: {fix}");
    Err(sheet.fault(row.line, message))
}

fn index(sheet: &Sheet<'_>, cell: &str) -> Result<u32> {
    let Some(index) = count(cell) else {
        let message = format!(
            "`{}` is not an index: a row is indices and then a value, unless a matrix is written \
             in full",
            shorten(cell)
        );
        return Err(sheet.fault(cell, message));
    };
    VARIABLES
        .check(index)
        .map_err(|error| Error::from(error).at(range_in(sheet.text, cell).start))?;
    Ok(index as u32)
}
