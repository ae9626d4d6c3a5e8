//! Tables that start with their order and their shape.

use super::columns::Columns;
use super::list;
use crate::read::error::{Error, Result};
use crate::read::limits::ORDER;
use crate::read::rows::{Notation, Row, Sheet, count, lines, range_in};
use crate::read::tensor::stored::{Layout, Tensor, side};
use crate::read::values::Values;

/// What `export_data` of the Tensor Toolbox writes, or `None` if the text starts otherwise.
pub(super) fn toolbox(text: &str) -> Option<Result<Tensor<'_>>> {
    let mut lines = lines(text);
    let keyword = lines.next()?;
    let order = lines.next()?;
    count(order)?;
    let sheet = Sheet::between_blanks(text, order);
    Some(match keyword {
        "sptensor" => toolbox_sparse(&sheet),
        "tensor" => toolbox_dense(&sheet, Layout::FirstIndexFastest),
        "matrix" => toolbox_dense(&sheet, Layout::LastIndexFastest),
        "ktensor" | "ttensor" | "symtensor" | "symktensor" => {
            Err(Error::new(format!("a {keyword} is not read: export full(T) instead")))
        }
        _ => return None,
    })
}

/// A list below a line with its order, and perhaps its length, and a line with its shape.
pub(super) fn frostt<'a>(sheet: &Sheet<'a>) -> Result<Option<Tensor<'a>>> {
    let widths: Vec<usize> = sheet.rows().take(3).map(|row| row.filled().count()).collect();
    let [sizes @ (1 | 2), order, width] = widths[..] else { return Ok(None) };
    if width != order + 1 {
        return Ok(None);
    }
    let mut rows = sheet.rows();
    let sizes = counts(sheet, rows.next(), sizes, "the order")?;
    if sizes[0] != order as u64 {
        return Ok(None);
    }
    let n = side(&counts(sheet, rows.next(), order, "the shape")?, false)?;
    let tensor = list::read(sheet, rows, &Columns::of_order(0, order), Some(n))?;
    if let Some(&listed) = sizes.get(1) {
        check_count(listed, tensor.values.len())?;
    }
    Ok(Some(tensor))
}

fn toolbox_sparse<'a>(sheet: &Sheet<'a>) -> Result<Tensor<'a>> {
    let mut rows = sheet.rows();
    let shape = shape(sheet, &mut rows)?;
    let n = side(&shape, false)?;
    let listed = counts(sheet, rows.next(), 1, "the number of entries")?[0];
    let tensor = list::read(sheet, rows, &Columns::of_order(0, shape.len()), Some(n))?;
    check_count(listed, tensor.values.len())?;
    Ok(tensor)
}

fn toolbox_dense<'a>(sheet: &Sheet<'a>, layout: Layout) -> Result<Tensor<'a>> {
    let mut rows = sheet.rows();
    let shape = shape(sheet, &mut rows)?;
    let n = side(&shape, true)?;
    let cells = rows.flat_map(Row::cells);
    let entries: Vec<_> = cells.map(|cell| range_in(sheet.text, cell)).collect();
    check_count(shape.iter().product(), entries.len())?;
    Ok(Tensor::new(n, shape.len(), 1, layout, Values::Text(sheet.text, entries, Notation::Plain)))
}

/// The line with the order, and then the line with the shape.
fn shape<'a>(sheet: &Sheet<'a>, rows: &mut impl Iterator<Item = Row<'a>>) -> Result<Vec<u64>> {
    let order = counts(sheet, rows.next(), 1, "the order")?[0];
    ORDER.check(order)?;
    counts(sheet, rows.next(), order as usize, "the shape")
}

/// A row of so many natural numbers.
fn counts(sheet: &Sheet<'_>, row: Option<Row<'_>>, length: usize, what: &str) -> Result<Vec<u64>> {
    let counts: Option<Vec<u64>> = row.and_then(|row| row.filled().map(count).collect());
    match counts {
        Some(counts) if counts.len() == length => Ok(counts),
        _ => {
            let line = row.map_or(&sheet.text[sheet.text.len()..], |row| row.line);
            let message =
                format!("expected a line with {what} of the tensor, as {length} integer(s)");
            Err(sheet.fault(line, message))
        }
    }
}

fn check_count(due: u64, found: usize) -> Result<()> {
    if due == found as u64 {
        return Ok(());
    }
    Err(Error::new(format!(
        "the header and its shape promise {due} entries, but the file has {found}"
    )))
}
