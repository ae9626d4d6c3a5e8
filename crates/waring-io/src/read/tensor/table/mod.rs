//! Tensors as rows of numbers: FROSTT, CSV, a matrix in full, and the Tensor Toolbox.
//!
//! | module | its question |
//! |---|---|
//! | [`start`] | Is the text a table, and not a polynomial? |
//! | [`sized`] | Do its first lines give the order and the shape? |
//! | [`header`] | What do the names of its columns say? |
//! | [`numbering`] | Does its first row or column only number the others? |
//! | [`list`] | What are the indices and the values? |
//! | [`square`] | Is it a matrix instead? |

mod columns;
mod header;
mod list;
mod numbering;
mod sized;
mod square;
mod start;

use columns::Columns;

use super::stored::Tensor;
use crate::note::Note;
use crate::read::error::{Error, Result};
use crate::read::options::Options;
use crate::read::rows::Sheet;

/// The tensor, or `None` if the text does not start as one.
pub(super) fn read<'a>(text: &'a str, options: &Options) -> Option<Result<Tensor<'a>>> {
    if let Some(tensor) = sized::toolbox(text) {
        return Some(tensor);
    }
    if start::is_bare_header(text) {
        return Some(Err(Error::new("the table has a header, but no rows below it")));
    }
    let sheet = Sheet::find(text, start::begins)?;
    start::is_table(&sheet).then(|| from_sheet(sheet, options))
}

fn from_sheet<'a>(mut sheet: Sheet<'a>, options: &Options) -> Result<Tensor<'a>> {
    let mut notes = Vec::from_iter(sheet.skipped());
    let mut tensor = match sized::frostt(&sheet)? {
        Some(tensor) => tensor,
        None => {
            let columns = find_columns(&mut sheet, &mut notes)?;
            let list = list::read(&sheet, sheet.rows(), &columns, None);
            square::choose(&sheet, &columns, list, options.symmetrise)?
        }
    };
    notes.append(&mut tensor.notes);
    tensor.notes = notes;
    Ok(tensor)
}

fn find_columns(sheet: &mut Sheet<'_>, notes: &mut Vec<Note>) -> Result<Columns> {
    if sheet.header.is_none() && numbering::first_row_is_header(sheet, notes)? {
        sheet.take_first_row_as_header();
    }
    let mut columns = match sheet.header {
        Some(names) => header::columns(sheet, names, notes)?,
        None => Columns::unnamed(sheet.rows().next()),
    };
    if numbering::first_index_numbers_rows(sheet, &columns, notes)? {
        columns.indices.remove(0);
    }
    Ok(columns)
}
