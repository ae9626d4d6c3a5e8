//! A first row or column that may only number the others, as pandas writes unless told not to.
//! Such numbers pass for an entry or an index, so the rest of the table must tell.

use super::columns::{Columns, Naming};
use super::square::is_symmetric;
use crate::note::Note;
use crate::read::error::{Result, shorten};
use crate::read::rows::{Row, Separator, Sheet, count};

/// Whether a first row `0,1,2,3` names the columns, and is not the entry `T[0,1,2] = 3`.
pub(super) fn first_row_is_header(sheet: &Sheet<'_>, notes: &mut Vec<Note>) -> Result<bool> {
    let Some(first) = sheet.rows().next() else { return Ok(false) };
    let typed = sheet.separator == Separator::Blanks;
    let width = first.filled().count();
    if !first.counts_from(0) || sheet.rows().nth(1).is_none() {
        return Ok(false);
    }
    let height = sheet.rows().count();
    // A vector may well start with T[0] = 1, unless the rest is a square that does not count on.
    if width == 2 && sheet.separator != Separator::Mark(',') {
        let firsts = sheet.rows().filter_map(|row| row.filled().next().and_then(count));
        if typed || height != width + 1 || firsts.eq(0..height as u64) {
            return Ok(false);
        }
    }
    if height == width {
        let cells: Vec<&str> = sheet.rows().flat_map(Row::filled).collect();
        if cells.len() == width * width && is_symmetric(&cells, width) {
            return Ok(false);
        }
    }
    let line = shorten(first.line);
    let is_header = match evidence(sheet, width - 1) {
        Evidence::NotAList if height != width + 1 => return Ok(false),
        Evidence::Entry => return Ok(false),
        Evidence::NotAList | Evidence::Header => true,
        Evidence::OnlyZero if !typed => true,
        Evidence::Nothing if typed => false,
        Evidence::OnlyZero | Evidence::Nothing => {
            let message = format!(
                "`{line}` may be a header that numbers the columns, or an entry: remove a header, \
                 or move an entry to the end"
            );
            return Err(sheet.fault(first.line, message));
        }
    };
    notes.push(Note::reading(if is_header {
        format!("the first row `{line}` is read as a header; if it is an entry, move it to the end")
    } else {
        format!("the first row `{line}` is read as an entry; if it is a header, remove it")
    }));
    Ok(is_header)
}

/// What the other rows say of a first row with the indices 0, 1, 2, ….
enum Evidence {
    /// Some cell of theirs is no index.
    NotAList,
    /// They list that entry too, or they are a full list that lacks its permutations.
    Header,
    /// They list its permutations, but not the entry.
    Entry,
    /// They have no index 0.
    OnlyZero,
    Nothing,
}

fn evidence(sheet: &Sheet<'_>, order: usize) -> Evidence {
    let entry: Vec<u64> = (0..order as u64).collect();
    let mut repeated = false;
    let mut permuted = false;
    let mut unsorted = false;
    let mut has_zero = false;
    for row in sheet.rows().skip(1) {
        let index: Option<Vec<u64>> = row.filled().take(order).map(count).collect();
        let Some(mut index) = index else { return Evidence::NotAList };
        repeated |= index == entry;
        unsorted |= !index.is_sorted();
        has_zero |= index.contains(&0);
        index.sort_unstable();
        permuted |= index == entry;
    }
    if repeated || unsorted && !permuted {
        Evidence::Header
    } else if permuted {
        Evidence::Entry
    } else if has_zero {
        Evidence::Nothing
    } else {
        Evidence::OnlyZero
    }
}

/// Whether the first column of indices, which counts 0, 1, 2, … or 1, 2, 3, …, is none. In a list
/// of order 2, such a column is too common to mean anything.
pub(super) fn first_index_numbers_rows(
    sheet: &Sheet<'_>,
    columns: &Columns,
    notes: &mut Vec<Note>,
) -> Result<bool> {
    if columns.indices.len() < 3 || matches!(columns.naming, Naming::Indices | Naming::Matrix) {
        return Ok(false);
    }
    let Some(indices) = counted_indices(sheet, columns) else { return Ok(false) };
    let is_diagonal = |index: &Vec<u64>| index.iter().all(|&i| i == index[0]);
    if indices.len() < 2 || indices.iter().all(is_diagonal) {
        return Ok(false);
    }
    let first = indices[0][0];
    let last = indices[indices.len() - 1][0];
    let others = || indices.iter().flat_map(|index| &index[1..]);
    let only_zero = first == 0 && others().all(|&i| i > 0);
    let outruns = indices.len() > 2 && others().all(|&i| i < last);
    // With a new first index in each row, only one half of a symmetric tensor can be listed.
    let is_half = indices.iter().all(|index| index.is_sorted())
        || indices.iter().all(|index| index.iter().rev().is_sorted());
    if (only_zero || outruns) && !is_half {
        notes.push(Note::reading(
            "the first column is read as numbers of rows; if it is an index, name the columns \
             i, j, k, ... in a header",
        ));
        return Ok(true);
    }
    if only_zero && sheet.separator != Separator::Blanks {
        let message = "the first column may number the rows, or be an index: remove it, or name \
            the indices i, j, k, ... in a header";
        let line = sheet.rows().next().map_or(sheet.text, |row| row.line);
        return Err(sheet.fault(line, message));
    }
    if only_zero || outruns {
        let note = "the first column is read as an index; if it numbers the rows, remove it";
        notes.push(Note::reading(note));
    }
    Ok(false)
}

/// The indices of every row, if the first of them counts up from 0 or 1.
fn counted_indices(sheet: &Sheet<'_>, columns: &Columns) -> Option<Vec<Vec<u64>>> {
    let mut indices: Vec<Vec<u64>> = Vec::new();
    for row in sheet.rows() {
        let cells = row.to_vec();
        let index = columns.indices.iter().map(|&column| count(cells.get(column)?));
        let index: Vec<u64> = index.collect::<Option<_>>()?;
        let counts = indices.last().map_or(index[0] <= 1, |last| index[0] == last[0] + 1);
        if !counts {
            return None;
        }
        indices.push(index);
    }
    Some(indices)
}
