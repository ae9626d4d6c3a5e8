//! Recognising a polynomial that is printed in two dimensions, with exponents a line above.

use crate::read::error::{Result, fail};
use crate::read::text::lex::name::span;

/// Refuses a text whose first line is only digits, some starting above a gap in the next. Read as
/// it stands, `3` above `- x` would be 3 − x.
pub(crate) fn check(text: &str) -> Result<()> {
    let blank = text.len() - text.trim_start().len();
    let start = text[..blank].rfind(['\n', '\r']).map_or(0, |i| i + 1);
    let rest = &text[start..];
    let (top, rest) = rest.split_at(span(rest, |c| c == ' ' || c.is_ascii_digit()));
    let Some(below) = rest.strip_prefix("\r\n").or(rest.strip_prefix(['\n', '\r'])) else {
        return Ok(());
    };
    let mut below = below.chars().take_while(|&c| c != '\n' && c != '\r');
    let (mut left, mut in_number, mut raised) = (' ', false, false);
    for digit in top.bytes().map(|b| b != b' ') {
        let under = below.next().unwrap_or(' ');
        raised |= digit && !in_number && under == ' ' && (left.is_alphanumeric() || left == ')');
        (left, in_number) = (under, digit);
    }
    if !raised {
        return Ok(());
    }
    let message = "the exponents are on a line of their own: print the polynomial on one line, with \
        toString in Macaulay2, lprint in Maple, InputForm in Mathematica or print in SymPy";
    fail(blank, message)
}
