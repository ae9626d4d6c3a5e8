//! Nested lists, in JSON or in Mathematica's braces. The reader counts its depth and never
//! recurses, and it leaves each number as text, so that none is rounded.

use super::stored::{Layout, Tensor, range_in, side};
use super::table;
use super::values::Values;
use crate::read::error::{Error, Result, fail};
use crate::read::limits::NESTING;
use crate::read::scalar::Scalar;

/// The tensor, or `None` if the text is not a list of numbers. `[2]*x` and `{x+y}^3` are not.
pub(super) fn read(text: &str) -> Option<Result<Tensor<'_>>> {
    let body = &text[range_in(text, table::lines(text).next()?).start..];
    let body = body.trim_end().trim_end_matches(['`', '\x1a']).trim_end();
    let (open, close) =
        [('[', ']'), ('{', '}')].into_iter().find(|&(open, _)| body.starts_with(open))?;
    let first = body.trim_start_matches(|c: char| c == open || c.is_whitespace());
    if open == '{' && first.starts_with('"') && first.contains(':') {
        return Some(Err(Error::new(
            "the input is a JSON object: a tensor is nested lists, and no more",
        )));
    }
    let (entry, rest) = first.split_at(first.find([',', close]).unwrap_or(first.len()));
    let entry = entry.trim_end();
    let is_entry = Scalar::parse(entry).is_some()
        || entry.starts_with('"')
        || ["", "null", "true", "false", "NaN", "Infinity", "-Infinity"].contains(&entry);
    let rest = rest.trim_start_matches(|c: char| c == close || c.is_whitespace());
    let is_list = rest.is_empty() || rest.starts_with(',');
    (is_entry && is_list).then(|| nested(text, body, open, close))
}

fn nested<'a>(text: &'a str, mut rest: &'a str, open: char, close: char) -> Result<Tensor<'a>> {
    // The items so far in each open list, and the length of the first list closed at each depth.
    let (mut counts, mut shape, mut entries) = (Vec::<u64>::new(), Vec::<u64>::new(), Vec::new());
    let at = |rest: &str| range_in(text, rest).start;
    let ragged = "the lists differ in length or in depth, so the tensor has no shape";
    loop {
        rest = rest.trim_start();
        if let Some(inside) = rest.strip_prefix(open) {
            counts.push(0);
            NESTING.check(counts.len())?;
            rest = inside;
            continue;
        }
        let (entry, after) = rest.split_at(rest.find([',', close, open]).unwrap_or(rest.len()));
        let entry = entry.trim_end();
        if entry.is_empty() {
            return fail(at(rest), "expected a number or a list");
        }
        if entries.is_empty() {
            shape.resize(counts.len(), 0);
        } else if counts.len() != shape.len() {
            return fail(at(rest), ragged);
        }
        let unquoted = entry.strip_prefix('"').and_then(|inside| inside.strip_suffix('"'));
        entries.push(range_in(text, unquoted.map_or(entry, str::trim)));
        rest = after;
        // One more item is complete. So is its list, for each bracket that follows.
        while let Some(count) = counts.pop().map(|count| count + 1) {
            if let Some(after) = rest.strip_prefix(',') {
                counts.push(count);
                rest = after;
                break;
            }
            let Some(after) = rest.strip_prefix(close) else {
                return fail(at(rest), format!("expected a comma or `{close}`"));
            };
            let size = &mut shape[counts.len()];
            if *size != 0 && *size != count {
                return fail(at(rest), ragged);
            }
            (*size, rest) = (count, after.trim_start());
        }
        if counts.is_empty() {
            break;
        }
    }
    if !rest.is_empty() {
        return fail(at(rest), "the tensor has ended, and more follows");
    }
    let (n, values) = (side(&shape, true)?, Values::Text(text, entries));
    Ok(Tensor { n, order: shape.len(), base: 0, layout: Layout::LastIndexFastest, values })
}

/// Refuses an array as NumPy prints it: `array([[1., 2.], …` or `[[1. 2.] …`. Printing rounds the
/// entries and leaves out most of a large array.
pub(super) fn refuse_printed(text: &str) -> Result<()> {
    let Some(line) = table::lines(text).next() else { return Ok(()) };
    let call = ["array(", "np.array(", "numpy.array(", "tensor("]
        .into_iter()
        .find_map(|name| line.strip_prefix(name));
    let Some(list) = call.unwrap_or(line).strip_prefix('[') else { return Ok(()) };
    let row = list.trim_start_matches('[').split(']').next().unwrap_or_default();
    let is_number = |entry: &str| {
        entry.trim_start_matches([' ', '-']).starts_with(|c: char| c.is_ascii_digit())
            && entry.chars().all(|c| c.is_ascii_digit() || " .+-ej".contains(c))
    };
    let printed = if call.is_some() {
        row.split_once(',').is_some_and(|(first, _)| is_number(first))
    } else {
        // `[1 -2]` is a difference, so some entry after the first must have no sign.
        row.split_whitespace().all(|entry| is_number(entry) || entry == "...")
            && row.split_whitespace().skip(1).any(|entry| !entry.starts_with('-'))
            && Scalar::parse(row.trim()).is_none()
    };
    if !printed {
        return Ok(());
    }
    let message = "this looks like a printed array, which may be rounded or cut short: write a \
        .npy file with np.save(\"T.npy\", T), or nested lists with print(T.tolist())";
    fail(range_in(text, line).start, message)
}
