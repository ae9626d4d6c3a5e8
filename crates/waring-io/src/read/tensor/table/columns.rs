//! Which columns of a table hold what.

use crate::read::rows::Row;

/// Positions in a row. Any column that is neither an index nor the value is left out.
pub(super) struct Columns {
    pub(super) indices: Vec<usize>,
    pub(super) value: usize,
    /// The columns before this one are empty in every row.
    pub(super) margin: usize,
    /// So are those from this one on.
    pub(super) width: usize,
    pub(super) naming: Naming,
}

/// How much a header tells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Naming {
    /// There is none, or its names say nothing.
    Nothing,
    /// It names the column of values, so the rows are a list.
    Value,
    /// It names the columns of indices too.
    Indices,
    /// It has the same names as the rows, so they are a matrix.
    Matrix,
}

impl Columns {
    /// Indices and then a value, in the filled columns of the first row.
    pub(super) fn unnamed(first: Option<Row<'_>>) -> Self {
        let cells = first.map(Row::to_vec).unwrap_or_default();
        let margin = cells.iter().take_while(|cell| cell.is_empty()).count();
        Self::of_order(margin, cells.len().saturating_sub(margin + 1))
    }

    pub(super) fn of_order(margin: usize, order: usize) -> Self {
        let value = margin + order;
        let indices = (margin..value).collect();
        Self { indices, value, margin, width: value + 1, naming: Naming::Nothing }
    }
}
