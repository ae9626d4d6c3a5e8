//! Joining the lines that a system has broken, even within a number or a name.

use std::borrow::Cow;
use std::ops::Range;

use super::frame;

/// A shorter row of dashes is not one of Macaulay2's.
const RULE: &str = "--------------------";

/// A text without its line continuations.
pub(crate) struct Spliced<'a> {
    pub(crate) text: Cow<'a, str>,
    /// For each join, its offset in the new text and in the old.
    joins: Vec<(usize, usize)>,
}

impl<'a> Spliced<'a> {
    pub(crate) fn new(original: &'a str) -> Self {
        let (mut text, mut joins, mut copied) = (String::new(), Vec::new(), 0);
        let mut join = |cut: Range<usize>| {
            if cut.start >= copied {
                text.push_str(&original[copied..cut.start]);
                copied = cut.end;
                joins.push((text.len(), copied));
            }
        };
        let bytes = original.as_bytes();
        if frame::is_macaulay2_result(original) {
            memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter_map(|at| rule(original, at))
                .for_each(&mut join);
        } else {
            memchr::memchr_iter(b'\\', bytes)
                .filter_map(|at| backslash(original, at))
                .for_each(&mut join);
        }
        let text =
            if joins.is_empty() { original.into() } else { (text + &original[copied..]).into() };
        Self { text, joins }
    }

    /// Where an offset was before the lines were joined.
    pub(crate) fn original_offset(&self, offset: usize) -> usize {
        let before = &self.joins[..self.joins.partition_point(|&(new, _)| new <= offset)];
        before.last().map_or(offset, |&(new, old)| old + (offset - new))
    }
}

/// A backslash that ends a line, as in GAP, Magma, Maple and Mathematica.
fn backslash(text: &str, at: usize) -> Option<Range<usize>> {
    let next = next_line(&text[at + 1..])?;
    let line =
        &text[memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..at]).map_or(0, |i| i + 1)..at];
    // Two backslashes break a line in LaTeX, and a comment must not swallow the next line.
    let comment = ["//", "-- ", "% ", "%%"].iter().any(|mark| line.trim_start().starts_with(mark));
    if line.ends_with('\\') || line.contains('#') || comment {
        return None;
    }
    // Magma indents the rest of a long number.
    let (digit, unindented) = (|c: char| c.is_ascii_digit(), next.trim_start_matches(' '));
    let in_number = line.ends_with(digit) && unindented.starts_with(digit);
    Some(at..text.len() - if in_number { unindented } else { next }.len())
}

/// Macaulay2 puts a row of dashes between the pieces of a long line, and indents them all.
fn rule(text: &str, at: usize) -> Option<Range<usize>> {
    let dashes = next_line(&text[at..])?.trim_start_matches(' ').strip_prefix(RULE)?;
    let next = next_line(dashes.trim_start_matches('-'))?.trim_start_matches(' ');
    Some(at..text.len() - next.len())
}

/// What follows the end of this line, if only blanks come before it.
fn next_line(rest: &str) -> Option<&str> {
    let rest = rest.trim_start_matches([' ', '\t']);
    rest.strip_prefix("\r\n").or(rest.strip_prefix(['\n', '\r']))
}
