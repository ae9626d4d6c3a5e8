//! The spelling and the order of names.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::read::digits::count_digits;

const GREEK: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa \
    lambda mu nu xi pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma \
    Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell";

/// Commands that only choose the type of the name in their braces.
const FONTS: [&str; 6] = ["mathit", "mathrm", "mathbf", "mathtt", "text", "operatorname"];

/// Whether a character can start a name.
pub(crate) fn is_letter(c: char) -> bool {
    match c {
        // Raised and lowered letters are exponents and indices.
        'ª' | 'º' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1dbf}' | '\u{2070}'..='\u{209f}' => {
            false
        }
        // These stand before `²`, `×` and `−` where UTF-8 was taken for Windows-1252.
        'Â' | 'Ã' | 'â' => false,
        // These are invisible.
        '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}' => false,
        _ => c.is_alphabetic() && c.escape_debug().len() == 1,
    }
}

pub(crate) fn is_subscript(c: char) -> bool {
    matches!(c, '₀'..='₉')
}

/// The length of the longest prefix whose characters all pass.
pub(crate) fn span(text: &str, pass: impl Fn(char) -> bool) -> usize {
    text.find(|c| !pass(c)).unwrap_or(text.len())
}

/// The name that a text starts with, in its normal spelling, and the bytes that it takes up.
#[inline]
pub(crate) fn scan(text: &str) -> Option<(Cow<'_, str>, usize)> {
    let bytes = text.as_bytes();
    if bytes.first()?.is_ascii_alphabetic() {
        let end = bytes.iter().position(|b| !b.is_ascii_alphanumeric()).unwrap_or(bytes.len());
        if !matches!(bytes.get(end), Some(b'_' | b'[' | b'(' | b'\'' | b'.' | 0x80..)) {
            return Some((text[..end].into(), end));
        }
    }
    let (mut name, mut end) = stem(text)?;
    if let Some((index, length)) = underscore_index(&text[end..]) {
        name.to_mut().push_str(&index);
        end += length;
    }
    let start = end;
    end += subscripts(&text[end..]);
    end += span(&text[end..], |c| c == '\'' || c == '′');
    while let Some(length) = bracket_index(&text[end..]).filter(|_| !is_square_root(&name)) {
        end += length;
    }
    if end > start {
        name.to_mut().extend(text[start..end].chars().filter(|&c| c != ' '));
    }
    Some((name, end))
}

/// A name as TeX would set it: each letter with its index, so that `ax_1y2` is `a`, `x_1` and `y2`.
/// An index that is not digits takes the rest of the name, and `alpha` spells one letter.
pub(crate) fn letters(name: &str) -> Vec<&str> {
    let (word, index) = name.split_at(span(name, is_letter));
    if is_greek(word) && !index.contains(is_letter) {
        return vec![name];
    }
    let mut factors = Vec::new();
    let mut rest = name;
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let index = &after[..span(after, |c| !is_letter(c))];
        let is_closed = |c: char| c.is_ascii_digit() || is_subscript(c) || c == '\'' || c == '′';
        let takes_the_rest = !is_letter(first)
            || !index.chars().next_back().is_none_or(is_closed)
            || index.contains(['{', '[', '(']);
        let length = if takes_the_rest { rest.len() } else { first.len_utf8() + index.len() };
        factors.push(&rest[..length]);
        rest = &rest[length..];
    }
    factors
}

/// Whether some name has several such letters.
pub(crate) fn may_be_products(names: &[String]) -> bool {
    names.iter().any(|name| letters(name).len() > 1)
}

fn is_greek(word: &str) -> bool {
    GREEK.split(' ').any(|letter| letter == word)
}

pub(crate) fn is_square_root(name: &str) -> bool {
    matches!(name, "sqrt" | "Sqrt" | "SquareRoot")
}

fn stem(text: &str) -> Option<(Cow<'_, str>, usize)> {
    let letters = |from: usize| from + span(&text[from..], |c| c.is_ascii_alphabetic());
    let end = match text.as_bytes() {
        // Magma's generators, of a ring without a name and with one.
        [b'$' | b'A'..=b'Z', b'.', b'0'..=b'9', ..] => 2 + count_digits(&text.as_bytes()[2..]),
        [b'%', b'a'..=b'z', ..] => letters(1),
        [b'\\', b'[', b'A'..=b'Z', b'a'..=b'z', b'a'..=b'z' | b']', ..] => {
            text[letters(2)..].starts_with(']').then(|| letters(2) + 1)?
        }
        [b'\\', ..] => {
            let (command, rest) = text[1..].split_at(letters(1) - 1);
            if FONTS.contains(&command) {
                let inside = rest.strip_prefix('{')?;
                let (name, rest) = inside.split_at(identifier(inside)?);
                return rest.starts_with('}').then(|| (name.into(), text.len() - rest.len() + 1));
            }
            is_greek(command).then_some(1 + command.len())?
        }
        _ if let Some(inside) = text.strip_prefix("Subscript[") => {
            let (name, rest) = inside.split_at(identifier(inside)?);
            let (index, length) = list(rest.strip_prefix(',')?, ']')?;
            return Some((format!("{name}{index}").into(), text.len() - rest.len() + 1 + length));
        }
        _ => identifier(text)?,
    };
    Some((text[..end].into(), end))
}

/// Letters, digits and inner underscores.
fn identifier(text: &str) -> Option<usize> {
    text.strip_prefix('_').unwrap_or(text).starts_with(is_letter).then_some(())?;
    let end = span(text, |c| c.is_ascii_alphanumeric() || c == '_' || is_letter(c));
    Some(text[..end].trim_end_matches('_').len())
}

/// `_1`, `_{1}`, `_{1,2}` or Macaulay2's `_(1,2)`.
fn underscore_index(text: &str) -> Option<(String, usize)> {
    let rest = text.strip_prefix('_')?;
    if let Some(inside) = rest.strip_prefix('{') {
        return list(inside, '}').map(|(index, length)| (index, length + 2));
    }
    let end = 1 + match rest.as_bytes().first()? {
        b'(' => bracket_index(rest)?,
        b'0'..=b'9' => count_digits(rest.as_bytes()),
        b if b.is_ascii_alphabetic() => 1,
        _ => return None,
    };
    Some((text[..end].replace(' ', ""), end))
}

/// Indices up to a closing bracket, spelled as `_1` or `_{1,2}`.
fn list(text: &str, close: char) -> Option<(String, usize)> {
    let is_separator = |c: char| matches!(c, ',' | ' ' | '\n' | '\r');
    let end = span(text, |c| c.is_ascii_alphanumeric() || is_separator(c));
    text[end..].starts_with(close).then_some(())?;
    let items: Vec<&str> =
        text[..end].split(is_separator).filter(|item| !item.is_empty()).collect();
    let index = match items[..] {
        [] => return None,
        [one] if one.len() == 1 || count_digits(one.as_bytes()) == one.len() => format!("_{one}"),
        _ => format!("_{{{}}}", items.join(",")),
    };
    Some((index, end + 1))
}

/// Julia's `₁`, `₁₋₂` and `₁ˏ₂`.
fn subscripts(text: &str) -> usize {
    let end = span(text, |c| is_subscript(c) || c == '₋' || c == 'ˏ');
    text[..end].trim_end_matches(['₋', 'ˏ']).len()
}

/// `[1]`, `[[1]]`, `(1)` or `[1, 2]`.
fn bracket_index(text: &str) -> Option<usize> {
    let brackets = [("[[", "]]"), ("[", "]"), ("(", ")")];
    let (open, close) = brackets.into_iter().find(|(open, _)| text.starts_with(open))?;
    let inside = &text[open.len()..];
    let end = span(inside, |c| c.is_ascii_digit() || c == ',' || c == ' ');
    let is_index = |item: &str| !item.is_empty() && !item.contains(' ');
    let valid =
        inside[end..].starts_with(close) && inside[..end].split(',').map(str::trim).all(is_index);
    valid.then_some(open.len() + end + close.len())
}

/// The order in which runs of digits compare as numbers.
pub fn natural_order(a: &str, b: &str) -> Ordering {
    fn key(mut rest: &str) -> impl Iterator<Item = (char, usize, &str)> {
        std::iter::from_fn(move || {
            let first = rest.chars().next()?;
            let digits = span(rest, |c| c.is_ascii_digit() || is_subscript(c));
            let piece;
            (piece, rest) = rest.split_at(digits.max(first.len_utf8()));
            let number = piece.trim_start_matches(['0', '₀']);
            Some(if digits == 0 { (first, 0, "") } else { ('0', number.chars().count(), number) })
        })
    }
    key(a).cmp(key(b)).then(a.cmp(b))
}
