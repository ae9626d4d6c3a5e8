//! Telling the start of a table from a polynomial.

use super::header::is_value_name;
use crate::read::rows::{Row, Separator, Sheet, count, is_number, lines};

/// Whether a table starts at this row.
pub(super) fn begins(row: Row<'_>, next: Option<Row<'_>>) -> bool {
    if next.is_some_and(|next| gives_order(row, next)) {
        return true;
    }
    if !matches!(row.separator, Separator::Mark(_)) {
        return match next {
            Some(next) => is_entry(row) && continues(next) || are_rows_of_matrix(row, next),
            None => is_entry(row),
        };
    }
    // One comma between two numbers may be a decimal one.
    let is_plain = row.numbers() > 2 || row.separator == Separator::Mark(';');
    is_marked_data(row) && (is_plain || next.is_some_and(is_marked_data))
}

/// Whether a text is a header and no more, as a failed export leaves.
pub(super) fn is_bare_header(text: &str) -> bool {
    /// A longer text is not searched.
    const LONGEST: usize = 256;
    if text.len() > LONGEST {
        return false;
    }
    let mut lines = lines(text);
    let (Some(line), None) = (lines.next(), lines.next()) else { return false };
    [',', ';'].into_iter().any(|mark| {
        let names = Row { line, separator: Separator::Mark(mark) }.to_vec();
        let are_words = names.iter().all(|name| name.chars().all(char::is_alphanumeric));
        are_words && names.len() > 1 && names.into_iter().any(is_value_name)
    })
}

/// One row of integers below other text may be the subscripts of a polynomial.
pub(super) fn is_table(sheet: &Sheet<'_>) -> bool {
    let below_text = sheet.header.is_some() || sheet.skipped().is_some();
    !below_text
        || matches!(sheet.separator, Separator::Mark(_))
        || sheet.rows().nth(1).is_some()
        || sheet.header.is_some_and(|header| header.cells().any(is_value_name))
}

fn leading_indices(row: Row<'_>) -> usize {
    row.cells().take_while(|cell| count(cell).is_some()).count()
}

/// Whether a row is the order alone, and the next is a shape of that order.
fn gives_order(row: Row<'_>, next: Row<'_>) -> bool {
    let mut cells = row.filled();
    let (Some(order), None) = (cells.next().and_then(count), cells.next()) else { return false };
    order > 1 && order == leading_indices(next) as u64
}

fn is_unsigned(cell: &str) -> bool {
    is_number(cell) && !cell.starts_with(['+', '-', '−'])
}

/// No polynomial has two numbers in a row, unless it is `1 -2` or has its exponents on the line
/// above.
fn is_entry(row: Row<'_>) -> bool {
    match leading_indices(row) {
        0 => false,
        1 => row.cells().nth(1).is_some_and(is_unsigned) && row.cells().nth(2).is_none(),
        _ => true,
    }
}

/// Whether the line below an entry is another, and not the terms below their exponents.
fn continues(next: Row<'_>) -> bool {
    2 * next.numbers() > next.cells().count() && !next.cells().any(|cell| cell == "+")
}

fn are_rows_of_matrix(row: Row<'_>, next: Row<'_>) -> bool {
    row.cells().chain(next.cells()).all(is_number)
        && row.cells().count() == next.cells().count()
        && row.cells().skip(1).chain(next.cells().skip(1)).any(is_unsigned)
}

/// The commas of a polynomial are all within brackets, as in `x[1,2,3,4]`.
fn is_marked_data(row: Row<'_>) -> bool {
    let is_balanced =
        |cell: &str| cell.matches(['(', '[', '{']).count() == cell.matches([')', ']', '}']).count();
    let numbers = row.numbers();
    numbers >= 2 && 2 * numbers >= row.filled().count() && row.cells().all(is_balanced)
}
