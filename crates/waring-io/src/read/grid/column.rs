//! One column of numbers. Nothing in it says which moment a line holds, so a line that is lost or
//! gained shifts all the others.

use std::collections::HashSet;

use super::cells::is_digits;
use crate::note::Note;
use crate::read::error::{Result, shorten};
use crate::read::rows::{Separator, Sheet, is_number, range_in, unquote};
use crate::read::scalar::Scalar;

/// A separator that leaves each of these lines whole.
const WHOLE_LINES: Separator = Separator::Mark(';');

/// The sheet's separator, unless each line is one number with a blank or a comma in it.
pub(super) fn separator(sheet: &Sheet<'_>, notes: &mut Vec<Note>) -> Separator {
    let lines = sheet.rows().map(|row| row.line);
    let has_spaced_sign = |line: &str| line.contains(" + ") || line.contains(" - ");
    if lines.clone().any(has_spaced_sign) && lines.clone().all(|line| Scalar::parse(line).is_some())
    {
        return WHOLE_LINES;
    }
    let has_names = sheet.header.is_some_and(|header| header.to_vec().len() > 1);
    let is_one_number =
        |line: &str| !line.contains(char::is_whitespace) && is_number(unquote(line));
    if has_names
        || lines.clone().nth(1).is_none()
        || !lines.clone().any(|line| line.contains(','))
        || !lines.clone().all(is_one_number)
    {
        return sheet.separator;
    }
    if cannot_be_pairs(lines) {
        return WHOLE_LINES;
    }
    notes.push(Note::reading(
        "each comma is read as parting two columns, and not as a decimal comma",
    ));
    sheet.separator
}

/// Whether lines such as `2,5` are surely not an exponent or a time, and then a value.
fn cannot_be_pairs<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let mut wholes = HashSet::new();
    let mut height = 0;
    for line in lines {
        let (whole, fraction) = line.split_once(',').unwrap_or((line, ""));
        let is_padded = fraction.len() > 1 && fraction.starts_with('0') && is_digits(fraction);
        if is_padded || line.starts_with('"') {
            return true;
        }
        wholes.insert(whole);
        height += 1;
    }
    // A table that was pasted twice still has half as many exponents as rows.
    2 * wholes.len() < height
}

/// Refuses or remarks on the lines that may have been lost or gained.
pub(super) fn check(sheet: &Sheet<'_>, notes: &mut Vec<Note>) -> Result<()> {
    let lines = sheet.rows().map(|row| row.line);
    let mut after_gaps = Vec::new();
    // The first value may be the one that is lost, if a header shows where it would be.
    let header = sheet.header.map(|row| row.line);
    let all = header.into_iter().chain(lines.clone());
    let neighbours = all.clone().zip(all.skip(1));
    for ((above, below), k) in neighbours.clone().zip(usize::from(header.is_none())..) {
        let between =
            &sheet.text[range_in(sheet.text, above).end..range_in(sheet.text, below).start];
        // The first piece ends the line above, and the last starts the line below.
        let skipped = between.split('\n').skip(1).map(str::trim);
        // This is how pandas writes NaN in a lone column.
        if let Some(empty) = skipped.clone().find(|line| *line == "\"\"") {
            return Err(sheet.fault(empty, format!("the moment m{k} is missing")));
        }
        let is_blank = |line: &&str| line.chars().all(|c| matches!(c, ',' | ';'));
        if skipped.filter(is_blank).count() > 1 {
            after_gaps.push((k, below));
        }
    }
    // Double spacing loses nothing.
    if let Some((k, line)) = after_gaps.first()
        && after_gaps.len() < neighbours.count()
    {
        notes.push(Note::reading(format!(
            "an empty line is skipped, so `{}` is read as m{k}",
            shorten(line)
        )));
    }
    let are_floats = lines.clone().skip(1).all(|line| line.contains('.'));
    if sheet.header.is_none() && lines.clone().next() == Some("0") && are_floats {
        notes.push(Note::reading(
            "the first line `0` is read as m0: remove it if it is pandas' header",
        ));
    }
    Ok(())
}
