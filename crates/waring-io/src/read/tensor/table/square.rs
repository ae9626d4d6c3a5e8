//! Choosing between a list and what else its rows could be: above all, a matrix in full.

use super::columns::{Columns, Naming};
use super::list::check_cells;
use crate::note::Note;
use crate::read::error::{Error, Result};
use crate::read::rows::{Separator, Sheet, count, is_number, range_in};
use crate::read::scalar::Scalar;
use crate::read::tensor::index::Orbits;
use crate::read::tensor::stored::{Layout, Tensor, side};
use crate::read::values::Values;

/// How well the rows of a square do as a list.
#[derive(PartialEq)]
enum AsList {
    /// Some cell is no index, or the list would be an odd way to write a linear form.
    Impossible,
    /// An entry is listed twice.
    Repeats,
    /// An entry lacks one of its permutations.
    Incomplete,
    Valid,
}

/// The tensor, given the outcome of reading the rows as a list.
pub(super) fn choose<'a>(
    sheet: &Sheet<'a>,
    columns: &Columns,
    list: Result<Tensor<'a>>,
    symmetrise: bool,
) -> Result<Tensor<'a>> {
    let Some(cells) = square_cells(sheet, columns) else {
        let list = list?;
        check_list(sheet, &list)?;
        return Ok(list);
    };
    let n = columns.indices.len() + 1;
    if columns.naming == Naming::Matrix {
        return matrix(sheet, &cells, n);
    }
    let as_list = list.as_ref().map_or(AsList::Impossible, |list| judge(list, symmetrise));
    match (is_symmetric(&cells, n), as_list) {
        (true, AsList::Valid) if n > 2 => Err(Error::new(
            "these lines may be a symmetric matrix, or the indices and values of a sparse tensor: \
             write a matrix as nested lists, or start a tensor with a line for its order and one \
             for its shape",
        )),
        (true, _) | (false, AsList::Impossible) => matrix(sheet, &cells, n),
        (false, _) => {
            let mut list = list?;
            check_list(sheet, &list)?;
            list.notes.push(Note::reading(format!(
                "the {n} rows are read as the indices and values of a tensor of order {} and size \
                 {}; if they are a matrix, write it as nested lists",
                list.order, list.n
            )));
            Ok(list)
        }
    }
}

/// Whether n² cells, row by row, are a symmetric matrix.
pub(super) fn is_symmetric(cells: &[&str], n: usize) -> bool {
    let value = |cell| Scalar::parse(cell).map(|scalar| scalar.float());
    let equal = |a, b| a == b || value(a).is_some() && value(a) == value(b);
    (0..n).all(|i| (0..i).all(|j| equal(cells[i * n + j], cells[j * n + i])))
}

/// The cells row by row, if they are numbers in as many rows as columns, and may be a matrix.
fn square_cells<'a>(sheet: &Sheet<'a>, columns: &Columns) -> Option<Vec<&'a str>> {
    let n = columns.indices.len() + 1;
    let is_list = matches!(columns.naming, Naming::Value | Naming::Indices);
    if is_list || sheet.rows().take(n + 1).count() != n {
        return None;
    }
    let mut square = Vec::new();
    for row in sheet.rows() {
        let cells = row.to_vec();
        check_cells(sheet, row, &cells, columns).ok()?;
        square.extend(columns.indices.iter().chain([&columns.value]).map(|&column| cells[column]));
    }
    square.iter().all(|cell| is_number(cell) || Scalar::parse(cell).is_some()).then_some(square)
}

fn judge(list: &Tensor<'_>, symmetrise: bool) -> AsList {
    // A vector has nothing to symmetrise, and no one leaves gaps in one of two entries.
    if list.order == 1 && (symmetrise || list.n != 2) {
        return AsList::Impossible;
    }
    let Ok(Some(orbits)) = Orbits::new(list) else { return AsList::Repeats };
    if orbits.half || orbits.groups().all(|group| orbits.missing(group).is_none()) {
        AsList::Valid
    } else {
        AsList::Incomplete
    }
}

fn matrix<'a>(sheet: &Sheet<'a>, cells: &[&str], n: usize) -> Result<Tensor<'a>> {
    side(&[n as u64; 2], true)?;
    let mut notes = vec![Note::reading(format!("the rows are read as a {n} by {n} matrix"))];
    let ranges = cells.iter().map(|cell| range_in(sheet.text, cell)).collect();
    let values = Values::of_cells(sheet, ranges, &mut notes)?;
    Ok(Tensor { notes, ..Tensor::new(n, 2, 1, Layout::LastIndexFastest, values) })
}

/// Refuses a list without a header that has another reading.
fn check_list(sheet: &Sheet<'_>, list: &Tensor<'_>) -> Result<()> {
    /// With so few other rows, a first row that looks like sizes is chance.
    const FEW: usize = 2;
    let (None, Some(first)) = (sheet.header, sheet.rows().next()) else { return Ok(()) };
    if list.order == 1 && sheet.separator == Separator::Mark(',') {
        let message = "this comma may be a decimal one, or part an index from its value: write a \
            vector as a list such as [1.5, 2.5], or add the header `i,value`";
        return Err(sheet.fault(first.line, message));
    }
    let others = list.values.len() - 1;
    let sizes = std::iter::repeat_n(list.n, list.order).chain([others]);
    let integer = |cell: &str| if cell.contains('.') { None } else { count(cell) };
    if others > FEW && first.filled().map(integer).eq(sizes.map(|size| Some(size as u64))) {
        let message = "this line may be an entry, or the shape and the number of entries: remove \
            it, or move it to the end if it is an entry";
        return Err(sheet.fault(first.line, message));
    }
    Ok(())
}
