//! A table in JSON with names: a list of records, a record a line, or an object of columns.

use std::collections::HashMap;

use serde_json::value::RawValue;

use super::rectangle::{Grid, Rows};
use crate::read::error::{Result, fail, shorten};
use crate::read::limits::TABLE_CELLS;
use crate::read::rows::{Notation, range_in, unquote};
use crate::read::values::Values;

/// The members of an object, in the order of the text.
type Members<'a> = Vec<(String, &'a str)>;

/// The cells, or `None` if the text is no such table.
pub(super) fn read(text: &str) -> Option<Result<Grid<'_>>> {
    if !text
        .trim_start_matches(['[', ' ', '\t', '\r', '\n'])
        .strip_prefix('{')?
        .trim_start()
        .starts_with('"')
    {
        return None;
    }
    // Python writes NaN, which JSON lacks. Any text of the same length keeps the places.
    let strict = text.replace("NaN", "\"?\"");
    let strict = if documents(text).is_ok() { text } else { &strict };
    let original = |cell: &str| unquote(&text[range_in(strict, cell)]);
    let documents = match documents(strict) {
        Ok(documents) => documents,
        // One list with a name may be spelled in other ways.
        Err(_) if text.matches(':').count() == 1 => return None,
        Err(error) => return Some(fail(0, format!("this is not valid JSON: {error}"))),
    };
    match documents[..] {
        [only] => table(text, only, &original),
        _ => Some(of_records(text, &documents, &original)),
    }
}

fn documents(text: &str) -> serde_json::Result<Vec<&str>> {
    let stream = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    stream.map(|document| document.map(RawValue::get)).collect()
}

/// Beside a list of records, or beside two columns or more, other members describe the table.
fn table<'a>(
    text: &'a str,
    json: &str,
    original: &impl Fn(&str) -> &'a str,
) -> Option<Result<Grid<'a>>> {
    if let Some(records) = items(json) {
        return Some(of_records(text, &records, original));
    }
    let members = members(json)?;
    let lists: Vec<(&String, Vec<&str>)> =
        members.iter().filter_map(|(name, json)| Some((name, items(json)?))).collect();
    let holds_records = |list: &[&str]| list.first().is_some_and(|item| item.starts_with('{'));
    if let Some((_, records)) = lists.iter().find(|(_, list)| holds_records(list)) {
        return Some(of_records(text, records, original));
    }
    (members.len() > 1 && !lists.is_empty()).then(|| of_columns(text, &lists, original))
}

fn of_columns<'a>(
    text: &'a str,
    columns: &[(&String, Vec<&str>)],
    original: &impl Fn(&str) -> &'a str,
) -> Result<Grid<'a>> {
    let (first, height) = (shorten(columns[0].0), columns[0].1.len());
    if let Some((name, other)) = columns.iter().find(|(_, column)| column.len() != height) {
        let (name, length) = (shorten(name), other.len());
        return fail(
            0,
            format!("the list `{first}` has {height} entries, but `{name}` has {length}"),
        );
    }
    let mut rows = Rows::default();
    for row in 0..height {
        for (_, column) in columns {
            rows.push(original(column[row]))?;
        }
    }
    Ok(grid(text, &rows, columns.iter().map(|(name, _)| name.to_string()).collect()))
}

/// A key that a record lacks is an empty cell.
fn of_records<'a>(
    text: &'a str,
    records: &[&str],
    original: &impl Fn(&str) -> &'a str,
) -> Result<Grid<'a>> {
    let mut names: Vec<String> = Vec::new();
    let mut places = HashMap::new();
    let mut all = Vec::new();
    for (record, row) in records.iter().zip(1..) {
        let Some(members) = members(record) else {
            return fail(
                range_in(text, original(record)).start,
                format!("row {row} is not a record"),
            );
        };
        let mut cells = vec![&original(record)[..0]; names.len()];
        for (name, cell) in members {
            let place = *places.entry(name.clone()).or_insert(names.len());
            if place == names.len() {
                names.push(name);
                cells.push("");
            }
            cells[place] = original(cell);
        }
        TABLE_CELLS.check(names.len() * records.len())?;
        all.push(cells);
    }
    let mut rows = Rows::default();
    for (cells, record) in all.iter().zip(records) {
        for place in 0..names.len() {
            rows.push(cells.get(place).unwrap_or(&&original(record)[..0]))?;
        }
    }
    Ok(grid(text, &rows, names))
}

fn grid<'a>(text: &'a str, rows: &Rows<'a>, names: Vec<String>) -> Grid<'a> {
    let values = Values::Text(text, rows.ranges(text), Notation::Plain);
    Grid::new(values, names.len(), names, Vec::new())
}

fn items(json: &str) -> Option<Vec<&str>> {
    let items: Vec<&RawValue> = serde_json::from_str(json).ok()?;
    Some(items.into_iter().map(RawValue::get).collect())
}

fn members(json: &str) -> Option<Members<'_>> {
    let members: HashMap<String, &RawValue> = serde_json::from_str(json).ok()?;
    let mut members: Members = members.into_iter().map(|(name, json)| (name, json.get())).collect();
    members.sort_by_key(|(_, json)| json.as_ptr());
    Some(members)
}
