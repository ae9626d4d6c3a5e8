//! Recognising a polynomial that is printed in two dimensions, with exponents a line above.

use crate::read::error::{Error, Result};
use crate::read::text::lex::blank;

const EXPONENTS: &str = "the exponents are on a line of their own";

const ONE_LINE: &str = "print the polynomial on one line, with toString in Macaulay2, \
    display2d:false in Maxima, lprint in Maple, InputForm in Mathematica or print in SymPy";

/// No terminal is wider, so a longer line is not part of a display.
const WIDTH: usize = 1000;

/// Refuses a text whose first line holds exponents or numerators. Read as it stands, `3` above
/// `- x` would be 3 − x.
pub(crate) fn check(text: &str) -> Result<()> {
    let first = blank::skip(text, 0).map_or(0, |(at, _)| at);
    let start = text[..first].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    if starts_with_exponents(&text[start..]) {
        return Err(Error::new(format!("{EXPONENTS}: {ONE_LINE}")).at(first));
    }
    if let Some(at) = fraction_bar(&text[start..]) {
        return Err(Error::new(format!("this line holds fraction bars: {ONE_LINE}")).at(start + at));
    }
    Ok(())
}

/// The true cause of a fault, if some line of the text holds exponents. They may come below a
/// command, or below terms that have none.
pub(crate) fn explain(text: &str, fault: Error) -> Error {
    if fault.limit().is_some() {
        return fault;
    }
    for end in memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()) {
        if starts_with_exponents(&text[end + 1..]) {
            return Error::new(format!("{EXPONENTS}: {ONE_LINE}"))
                .at(text.len() - text[end..].trim_start().len());
        }
    }
    fault
}

/// Whether the first line is only digits, some starting above the gap after a base in the next.
fn starts_with_exponents(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit());
    let top = &text[..text.len() - rest.len()];
    let Some(below) = rest.strip_prefix("\r\n").or(rest.strip_prefix(['\n', '\r'])) else {
        return false;
    };
    let mut below = below.chars().take_while(|&c| c != '\n' && c != '\r');
    let mut left = ' ';
    let mut in_number = false;
    for above in top.bytes() {
        let under = below.next().unwrap_or(' ');
        let starts_number = above != b' ' && !in_number;
        if starts_number && under == ' ' && (left.is_alphanumeric() || left == ')') {
            return true;
        }
        left = under;
        in_number = above != b' ';
    }
    false
}

/// The offset of the second line, if it has only signs, and a number is right below a dash.
fn fraction_bar(text: &str) -> Option<usize> {
    let mut lines = text[..text.floor_char_boundary(3 * WIDTH)].split_inclusive('\n');
    let top = lines.next()?;
    let bars = lines.next()?.trim_end();
    let below = lines.next()?;
    // A sign alone, at the start of its line, is one between two terms.
    let only_signs = bars.len() > 1 && bars.chars().all(|c| matches!(c, '-' | '+' | ' '));
    let is_fraction = |((above, bar), under): ((char, char), char)| {
        above.is_alphanumeric() && bar == '-' && under.is_ascii_digit()
    };
    let divides = top.chars().zip(bars.chars()).zip(below.chars()).any(is_fraction);
    let has_operators = top.contains(['^', '*']) || below.contains(['^', '*']);
    (only_signs && divides && !has_operators).then_some(top.len())
}
