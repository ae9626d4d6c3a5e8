//! Rows of cells, in columns.

/// What parts two columns.
const GAP: &str = "  ";

/// A longer cell does not widen its column.
const WIDEST: usize = 64;

pub(super) fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        // The last cell of a row has nothing after it to push aside.
        for (width, cell) in widths.iter_mut().zip(&row[..row.len() - 1]) {
            *width = cell.chars().count().min(WIDEST).max(*width);
        }
    }
    let line = |row: &Vec<String>| {
        let padded = row.iter().zip(&widths).map(|(cell, &width)| format!("{GAP}{cell:width$}"));
        padded.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
