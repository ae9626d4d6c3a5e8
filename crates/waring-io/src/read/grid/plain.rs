//! Rows of cells with no brackets round them: CSV, `numpy.savetxt`, or a list as it is typed.

use super::cells::{is_datum, is_digits, is_value_name};
use super::dates::Instant;
use super::kinds::names_times;
use super::rectangle::{Grid, Rows};
use super::{column, header};
use crate::note::Note;
use crate::read::error::{Error, Result, fail, shorten};
use crate::read::rows::{
    Notation, Row, SEPARATORS, Separator, Sheet, count, is_number, lines, range_in,
};
use crate::read::text::after_labels;
use crate::read::values::Values;

const COMMA: Separator = Separator::Mark(',');

/// What a table is read for.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::read) enum Purpose {
    /// Each must be there.
    Moments,
    /// It may have gaps.
    Signal,
}

pub(super) fn read(text: &str, purpose: Purpose) -> Result<Grid<'_>> {
    find(text, purpose).and_then(|sheet| grid(sheet, purpose)).or_else(|error| {
        // What an instrument writes above its table has numbers too. Then only a header marks its end.
        let sheet =
            header::after_preamble(text).and_then(|offset| Sheet::find_from(text, offset, begins));
        let below = sheet.and_then(|sheet| grid(sheet, purpose).ok());
        let Some(mut grid) = below.filter(|grid| grid.width > 1 && grid.name(0).is_some()) else {
            return Err(error);
        };
        grid.notes = vec![Note::reading("the lines above the header are skipped")];
        Ok(grid)
    })
}

fn grid(mut sheet: Sheet<'_>, purpose: Purpose) -> Result<Grid<'_>> {
    let text = sheet.text;
    refuse_damaged_first_row(&sheet)?;
    sheet.take_lone_name_as_header();
    header::find(&mut sheet);
    // Channels may be named by numbers, such as wavelengths.
    if purpose == Purpose::Signal
        && sheet.rows().next().is_some_and(|row| row.cells().next().is_some_and(names_times))
    {
        sheet.take_first_row_as_header();
    }
    let mut notes = Vec::from_iter(sheet.skipped());
    if sheet.header.is_none() && starts_with_default_names(&sheet) {
        sheet.take_first_row_as_header();
        notes.push(Note::reading("the first row is read as the numbers of the columns"));
    }
    sheet.separator = column::separator(&sheet, &mut notes);
    refuse_two_kinds_of_comma(&sheet)?;

    let margin = margin(&sheet, &mut notes);
    let names = sheet.header.map_or(0, |header| header.to_vec().len().saturating_sub(margin));
    let is_continued = is_continued(&sheet);
    // Without a header, the separators still show the cells that are gaps.
    let marked = sheet.rows().map(|row| row.cells().count().saturating_sub(margin));
    let has_gaps = purpose == Purpose::Signal && !is_continued && names == 0;
    let mut rows = cells(
        &sheet,
        margin,
        if has_gaps { Padding::UpTo(marked.min().unwrap_or(0)) } else { Padding::Names(names) },
    )?;
    if is_continued && rows.may_be_table() {
        let message = "these lines may be a table, or one long row: remove the commas that end \
            them, or join them";
        return Err(Error::new(message));
    }
    if is_continued || names < 2 && rows.are_one_wrapped_row() {
        rows.join(&mut notes);
    }
    let width = rows.common_width(text)?;
    if width == 1 && purpose == Purpose::Moments {
        column::check(&sheet, &mut notes)?;
    }
    let values = Values::of_cells(&sheet, rows.ranges(text), &mut notes)?;
    let is_list = width == 1 || width == values.len();
    if is_list && matches!(values, Values::Text(_, _, Notation::Comma)) {
        notes.push(Note::reading("the commas are read as decimal commas"));
    }
    let titles = header::titles(&sheet, margin, width, &mut notes);
    Ok(Grid::new(values, width, titles, notes))
}

fn find(text: &str, purpose: Purpose) -> Result<Sheet<'_>> {
    let (noun, keys) = match purpose {
        Purpose::Moments => ("moments", "exponents"),
        Purpose::Signal => ("samples", "time"),
    };
    let mut all = lines(text);
    let Some(first) = all.next() else {
        return Err(Error::new(format!("the input has no {noun}")));
    };
    // A lone line may have a label, as in `m = 1, 2, 3`. Above others, that would be a title.
    let line = if all.next().is_none() { after_labels(first) } else { first };
    if line.len() == first.len()
        && let Some(sheet) = Sheet::find(text, begins)
    {
        return Ok(sheet);
    }
    // The search also gives up on a long line of products such as `2*I`.
    let Some(separator) =
        SEPARATORS.into_iter().skip(1).find(|&separator| begins(Row { line, separator }, None))
    else {
        let message = format!(
            "expected {noun}: one row or one column of numbers, or a table whose rows \
            hold the {keys} and then the value"
        );
        return fail(range_in(text, first).start, message);
    };
    let mut sheet = Sheet::between_blanks(text, line);
    sheet.separator = separator;
    Ok(sheet)
}

/// Whether the data starts at this row, with this separator.
fn begins(row: Row<'_>, next: Option<Row<'_>>) -> bool {
    let line = row.line;
    let is_parted_so = match row.separator {
        Separator::Mark(mark) => mark == ',' || line.contains(mark),
        // Only between tabs can a comma be a decimal one.
        _ if line.contains('\t') => {
            !line.contains([';', '|']) && !row.cells().any(|cell| cell.ends_with(','))
        }
        _ => !line.contains([',', ';', '|']),
    };
    let filled = row.filled().count();
    let is_value = |cell: &str| is_number(cell) || Instant::parse(cell).is_some();
    let data = row.filled().filter(|cell| is_datum(cell) || is_value(cell)).count();
    let leads = row.filled().next().is_some_and(is_value);
    // Among many remarks, values show by standing above each other.
    let is_repeated = next.is_some_and(|next| {
        let columns = row.cells().zip(next.cells()).filter(|&(a, b)| is_value(a) && is_value(b));
        matches!(row.separator, Separator::Mark(_)) && columns.count() > 1
    });
    is_parted_so && (2 * data > filled || 2 * data == filled && leads || is_repeated)
}

/// Refuses a row such as `about 2.5` just above the data, which would pass as a title.
fn refuse_damaged_first_row(sheet: &Sheet<'_>) -> Result<()> {
    let Some(first) = sheet.rows().next() else { return Ok(()) };
    let above: Vec<&str> = lines(&sheet.text[..range_in(sheet.text, first.line).start]).collect();
    let Some((&line, higher)) = above.split_last() else { return Ok(()) };
    let ends_in_number = |cell: &str| cell.split_whitespace().last().is_some_and(is_number);
    let row = Row { line, ..first };
    let is_damaged = match first.filled().count() {
        // Alone, it looks like the title `Run 7`, so it must stand below the header.
        1 => higher.last().is_some_and(|line| is_value_name(line)) && ends_in_number(line),
        width => {
            let is_pandas = line.starts_with("Unnamed") || row.counts_from(0) || row.counts_from(1);
            row.filled().count() == width
                && row.filled().all(ends_in_number)
                && row.numbers() > 0
                && !is_pandas
        }
    };
    if is_damaged {
        let message = format!("`{}` is neither a header nor a row of numbers", shorten(line));
        return Err(sheet.fault(line, message));
    }
    Ok(())
}

/// Whether the first row is `0,1,2` or `,0`, as pandas names columns that have no names.
fn starts_with_default_names(sheet: &Sheet<'_>) -> bool {
    let mut rows = sheet.rows();
    let (Some(first), Some(second)) = (rows.next(), rows.next()) else { return false };
    let names = first.to_vec();
    let below = second.to_vec();
    if names == ["", "0"] {
        return below.first().is_some_and(|label| !label.is_empty());
    }
    if !first.counts_from(0) || !first.filled().all(is_digits) || names.len() != below.len() {
        return false;
    }
    if names.len() > 2 && rows.next().is_none() {
        return true;
    }
    // Were it a moment, it would be the only one that is not written as a float.
    let is_float = |row: Row<'_>| row.filled().last().is_some_and(|cell| cell.contains(['.', 'e']));
    (names.len() > 2 || count(below[0]) == Some(0)) && sheet.rows().skip(1).all(is_float)
}

/// Refuses `1,5, 2,5`, which may be two numbers or four.
fn refuse_two_kinds_of_comma(sheet: &Sheet<'_>) -> Result<()> {
    if sheet.separator != COMMA {
        return Ok(());
    }
    for Row { line, .. } in sheet.rows().filter(|row| row.line.contains(", ")) {
        let mut pieces = line.trim_end_matches(',').split(", ");
        if let Some(piece) = pieces.clone().find(|piece| piece.contains(','))
            && pieces.all(|piece| is_number(piece.trim()))
        {
            let message = format!(
                "`{}` may be one number or two: write decimals with a point, and the same \
                 separator throughout",
                shorten(piece)
            );
            return Err(sheet.fault(piece, message));
        }
    }
    Ok(())
}

/// The number of empty columns at the left.
fn margin(sheet: &Sheet<'_>, notes: &mut Vec<Note>) -> usize {
    let empty = |row: Row<'_>| row.cells().take_while(|cell| cell.is_empty()).count();
    let margin = sheet.rows().chain(sheet.header).map(empty).min().unwrap_or(0);
    if margin > 0 && sheet.header.is_none() && sheet.rows().nth(1).is_none() {
        notes.push(Note::reading(
            "the row starts with an empty cell, and its first number is read as m0",
        ));
    }
    margin
}

/// Whether every line but the last ends with a mark that says more is to come.
fn is_continued(sheet: &Sheet<'_>) -> bool {
    let continues = |row: Row<'_>| row.line.ends_with([',', '\\']);
    let ended = sheet.rows().filter(|&row| !continues(row)).count();
    let has_names = sheet.header.is_some_and(|header| header.filled().nth(1).is_some());
    sheet.rows().nth(1).is_some()
        && ended == 1
        && sheet.rows().last().is_some_and(|row| !continues(row))
        && !has_names
}

/// How far a row that ends early is filled with empty cells.
enum Padding {
    /// To the width of the header, unless a row is wider.
    Names(usize),
    /// To that of the widest row, if it has no more than so many.
    UpTo(usize),
}

/// The cells past the margin.
fn cells<'a>(sheet: &Sheet<'a>, margin: usize, padding: Padding) -> Result<Rows<'a>> {
    let is_marked = matches!(sheet.separator, Separator::Mark(_));
    let widest =
        sheet.rows().map(|row| row.to_vec().len().saturating_sub(margin)).max().unwrap_or(0);
    let filled_to = match padding {
        Padding::Names(names) if is_marked && widest <= names => names,
        Padding::UpTo(most) if widest <= most => widest,
        _ => 0,
    };
    let mut rows = Rows::default();
    let mut cells = Vec::new();
    for row in sheet.rows() {
        let line = row.line.trim_end_matches('\\');
        Row { line, ..row }.read_into(&mut cells);
        cells.resize(cells.len().max(margin + filled_to), &line[line.len()..]);
        for &cell in &cells[margin..] {
            rows.push(cell)?;
        }
        rows.end_row();
    }
    Ok(rows)
}
