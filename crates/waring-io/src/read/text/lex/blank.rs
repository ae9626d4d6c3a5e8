//! What lies between tokens: spaces, line ends, comments, Markdown's fences, LaTeX's layout.

use super::name::span;
use crate::read::error::{Result, fail, is_line_end};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    None,
    Space,
    Line,
}

const LAYOUT: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr \
    quad qquad displaystyle textstyle nonumber notag it rm";

/// The start of the next token from an offset on, and the widest gap before it.
#[inline]
pub(crate) fn skip(text: &str, mut at: usize) -> Result<(usize, Gap)> {
    let from = at;
    let mut gap = Gap::None;
    loop {
        let (length, kind) = match &text.as_bytes()[at..] {
            [b' ' | b'\t', ..] => (1, Gap::Space),
            [b'\n', ..] => (1, Gap::Line),
            [] | [b'0'..=b'9' | b'a'..=b'z' | b'*' | b'+' | b'^' | b')', ..] => (0, gap),
            _ => rare(text, at, at == 0 || gap == Gap::Line)?,
        };
        if length == 0 {
            if gap == Gap::Line && is_wrapped_product(&text[from..at]) {
                gap = Gap::Space;
            }
            return Ok((at, gap));
        }
        (at, gap) = (at + length, gap.max(kind));
    }
}

/// Maxima's TeX has a thin space between factors, and may wrap its line on either side of that.
fn is_wrapped_product(gap: &str) -> bool {
    gap.trim() == r"\,"
}

fn rare(text: &str, at: usize, starts_line: bool) -> Result<(usize, Gap)> {
    let rest = &text[at..];
    let line = || span(rest, |c| !is_line_end(c));
    let block = |close: &str| match rest[2..].find(close) {
        Some(end) => Ok(end + 4),
        None => fail(at, "this comment is never closed"),
    };
    let length = match rest.as_bytes() {
        [b'#', ..] => line(),
        [b'/', b'/', b' ', ..] | [b'-', b'-', b' ', ..] | [b'%', b' ' | b'%', ..]
            if starts_line =>
        {
            line()
        }
        [b'-', b'-', b'-', ..] => {
            let message = "a row of dashes is not read: print the polynomial on one line, as \
                toString does in Macaulay2, and display2d:false in Maxima";
            return fail(at, message);
        }
        [b'-', b'-', next, ..] if *next == b' ' || starts_line && next.is_ascii_alphabetic() => {
            return fail(at, "`--` may be two signs or a comment: write `+`, or `#` for a comment");
        }
        [b'(', b'*', ..] => block("*)")?,
        [b'/', b'*', ..] => block("*/")?,
        [b'`', b'`', b'`', ..] if starts_line => 3 + span(&rest[3..], |c| c.is_ascii_alphabetic()),
        // LaTeX aligns and ties next to a sign. Elsewhere these would pass for products.
        [b'&' | b'~', ..] => {
            let before = text[..at].trim_end_matches(' ').ends_with(['+', '-', '=']);
            let after = rest[1..].trim_start_matches(' ').starts_with(['+', '-', '=', '\\']);
            usize::from(starts_line || before || after)
        }
        [b'\\', b'\\', b' ', next, ..] if starts_line && next.is_ascii_alphabetic() => {
            return fail(at, r"`\\` may start a comment or break a line: write `#`, or remove it");
        }
        [b'\\', b'\\', ..] => return Ok((2, Gap::Line)),
        [b'\\', b',' | b';' | b':' | b'!' | b' ', ..] => 2,
        [b'\\', ..] => {
            let command = &rest[1..1 + span(&rest[1..], |c| c.is_ascii_alphabetic())];
            let layout = LAYOUT.split(' ').any(|word| word == command);
            let sized =
                matches!(command, "left" | "right") && rest[1 + command.len()..].starts_with('.');
            if layout { 1 + command.len() + usize::from(sized) } else { 0 }
        }
        // The mark that MS-DOS puts at the end of a file.
        [0x1a] => 1,
        _ => match rest.chars().next() {
            Some(c) if is_line_end(c) => return Ok((c.len_utf8(), Gap::Line)),
            Some(c) if c.is_whitespace() || c == '\u{feff}' => c.len_utf8(),
            // Between two letters or digits, a space that cannot be seen would split them unseen.
            Some(c @ ('\u{200b}' | '\u{2060}')) => {
                let inside = text[..at].ends_with(char::is_alphanumeric)
                    && rest.trim_start_matches(c).starts_with(char::is_alphanumeric);
                if inside { 0 } else { span(rest, |next| next == c) }
            }
            _ => 0,
        },
    };
    Ok((length, Gap::Space))
}
