//! What the columns of a sheet are called.

use super::cells::{is_datum, is_value_name};
use crate::note::Note;
use crate::read::error::shorten;
use crate::read::rows::{Row, Separator, Sheet, is_number, lines, range_in};

/// A row below the names is one of units if it has one of these, or one in brackets.
const TIME_UNITS: &str = "s ms us µs μs ns ps fs sec secs second seconds min mins minute minutes \
    h hr hrs hour hours d day days week weeks month months yr year years";

/// Lines of description that an instrument may write above its table.
const LONGEST_PREAMBLE: usize = 512;

/// A name for each column with its unit, if the sheet has them. `margin` columns are empty.
pub(super) fn titles(
    sheet: &Sheet<'_>,
    margin: usize,
    width: usize,
    notes: &mut Vec<Note>,
) -> Vec<String> {
    let cells = |row: Row<'_>| -> Vec<String> {
        row.to_vec().into_iter().skip(margin).map(String::from).collect()
    };
    let Some(header) = sheet.header else { return commented(sheet, width).unwrap_or_default() };
    let mut titles = cells(header);
    // Between blanks, a title such as `Moments of mass` has as many words as some table.
    let starts_as_title = titles.first().is_some_and(|word| is_value_name(word));
    let is_title = width > 1 && sheet.separator == Separator::Blanks && starts_as_title;
    if titles.len() != width || is_title {
        let line = shorten(header.line);
        notes.push(Note::reading(format!("the line `{line}` above the data is skipped")));
        return Vec::new();
    }
    for (title, unit) in titles.iter_mut().zip(sheet.units.map(cells).unwrap_or_default()) {
        let unit = unit.trim_matches(['(', ')', '[', ']', '-']);
        if !unit.is_empty() {
            *title = format!("{title} ({unit})");
        }
    }
    titles
}

/// Finds the names among the lines just above the data, where those are followed by units or preceded
/// by a label, as in `Data: y x`.
pub(super) fn find(sheet: &mut Sheet<'_>) {
    let Some(first) = sheet.rows().next() else { return };
    let width = first.cells().count();
    let above: Vec<Row<'_>> =
        sheet.above().into_iter().map(|row| without_label(row, width)).collect();
    let has_names = |row: &Row<'_>| {
        width > 1 && row.to_vec().len() == first.to_vec().len().max(row.cells().count().min(width))
    };
    let is_unit = |cell: &str| {
        cell.starts_with(['(', '['])
            || TIME_UNITS.split_whitespace().any(|unit| unit.eq_ignore_ascii_case(cell))
    };
    match above[..] {
        [.., names, units]
            if has_names(&names)
                && units.cells().count() <= width
                && units.cells().any(is_unit) =>
        {
            sheet.set_header(names, Some(units));
        }
        [.., names]
            if sheet.header.is_none()
                && names.line.len() < sheet.above().last().map_or(0, |row| row.line.len()) =>
        {
            sheet.set_header(names, None);
        }
        _ => {}
    }
}

fn without_label(row: Row<'_>, width: usize) -> Row<'_> {
    match row.line.split_once(':') {
        Some((_, line))
            if row.cells().count() == width + 1
                && row.cells().next().is_some_and(|cell| cell.ends_with(':')) =>
        {
            Row { line: line.trim_start(), ..row }
        }
        _ => row,
    }
}

/// The names in a comment just above the data, as NumPy writes them, if one of them says what it holds.
fn commented(sheet: &Sheet<'_>, width: usize) -> Option<Vec<String>> {
    let first = sheet.rows().next()?;
    let above = sheet.text[..range_in(sheet.text, first.line).start].trim_end();
    let line = above.rsplit(['\n', '\r']).next()?.strip_prefix(['#', '%'])?.trim();
    let fits = |row: &Row<'_>| row.cells().count() == width && width > 1;
    let names = [first.separator, Separator::Blanks].map(|separator| Row { line, separator });
    let names: Vec<String> = names.into_iter().find(fits)?.cells().map(String::from).collect();
    let is_telling = |name: &String| {
        ["t", "time", "sigma"].contains(
            &name.split(['(', '[', ' ', '_', '/']).next().unwrap_or("").to_lowercase().as_str(),
        )
    };
    (names.iter().any(is_telling) || names == ["y", "x"]).then_some(names)
}

/// The offset of the one or two lines of words above the first two rows that hold only data.
pub(super) fn after_preamble(text: &str) -> Option<usize> {
    fn cells(line: &str) -> impl Iterator<Item = &str> {
        line.split([' ', '\t', ',', ';', '|', '"']).filter(|cell| !cell.is_empty())
    }
    let top: Vec<&str> = lines(text).take(LONGEST_PREAMBLE).collect();
    let body = top.windows(2).position(|pair| pair.iter().all(|line| cells(line).all(is_datum)))?;
    let is_words = |line: &&&str| !cells(line).any(is_number);
    let names = top[..body].iter().rev().take(2).take_while(is_words).last()?;
    Some(range_in(text, names).start)
}
