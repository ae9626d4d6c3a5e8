//! The codes that colour text on a terminal, which come along when output is piped or logged.

use std::borrow::Cow;

const ESCAPE: char = '\x1b';

/// The text as the terminal shows it. Codes that move the cursor stay, and so are refused: they
/// change what is shown.
pub(super) fn strip(text: &str) -> Cow<'_, str> {
    if memchr::memchr(ESCAPE as u8, text.as_bytes()).is_none() {
        return text.into();
    }
    let mut shown = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, code)) = rest.split_once(ESCAPE) {
        shown.push_str(before);
        rest = match after_style(code) {
            Some(after) => after,
            None => {
                shown.push(ESCAPE);
                code
            }
        };
    }
    shown.push_str(rest);
    shown.into()
}

/// What follows a code that sets a colour or a mode, clears the rest of the line, or marks a paste.
fn after_style(code: &str) -> Option<&str> {
    for fixed in ["(B", "[K", "[0K", "[200~", "[201~"] {
        if let Some(after) = code.strip_prefix(fixed) {
            return Some(after);
        }
    }
    let is_parameter = |c: char| c.is_ascii_digit() || matches!(c, ';' | ':' | '?');
    code.strip_prefix('[')?.trim_start_matches(is_parameter).strip_prefix(['m', 'h', 'l'])
}
