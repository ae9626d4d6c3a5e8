//! Numbers as they are written.

use super::digits::{self, WORD_DIGITS, count_digits, count_signed};
use super::error::Result;
use super::number::{self, Allowance, Number};

/// A number without a sign: `12`, `1.5`, `.5`, `1.5e-3`, PARI's `1.5 E-3`, or Mathematica's
/// ``1.5`20*^-3``.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Literal<'a> {
    pub(super) text: &'a str,
    /// The lengths of the digits before the point, of the mantissa, and of the exponent.
    whole: usize,
    mantissa: usize,
    exponent: usize,
}

/// The number that a text starts with. After an integer, `letters` do not mark an exponent.
#[inline]
pub(super) fn scan<'a>(text: &'a str, letters: &[u8]) -> Literal<'a> {
    let bytes = text.as_bytes();
    let point = |at: usize| match bytes.get(at) {
        Some(b'.') => at + 1 + count_digits(&bytes[at + 1..]),
        _ => at,
    };
    let whole = count_digits(bytes);
    let mantissa = point(whole);
    let mut end = mantissa;
    if bytes.get(end) == Some(&b'`') {
        end += 1 + usize::from(bytes.get(end + 1) == Some(&b'`'));
        end = point(end + count_digits(&bytes[end..]));
    }
    let mark = match &bytes[end..] {
        [e @ (b'e' | b'E'), ..] if mantissa > whole || !letters.contains(e) => 1,
        [b' ', b'E', ..] if mantissa > whole => 2,
        [b'*', b'^', ..] => 2,
        _ => 0,
    };
    let exponent = if mark == 0 { 0 } else { count_signed(&bytes[end + mark..]) };
    end += if exponent == 0 { 0 } else { mark + exponent };
    Literal { text: &text[..end], whole, mantissa, exponent }
}

impl Literal<'_> {
    /// Whether it is only digits.
    pub(super) fn is_integer(&self) -> bool {
        self.whole == self.text.len()
    }

    pub(super) fn has_point(&self) -> bool {
        self.mantissa > self.whole
    }

    /// The exponent of ten with its sign, or nothing.
    pub(super) fn exponent(&self) -> &str {
        &self.text[self.text.len() - self.exponent..]
    }

    /// The letter that marks the exponent, if it could be a variable: as in `2e3` or `1.5 E+3`.
    pub(super) fn doubtful_letter(&self) -> Option<u8> {
        match self.text.as_bytes()[self.mantissa..] {
            [b' ', letter, ..] => Some(letter),
            [letter @ (b'e' | b'E'), ..] if !self.has_point() => Some(letter),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn value(&self, allowance: &mut Allowance) -> Result<Number> {
        let bytes = self.text.as_bytes();
        if !self.is_integer() {
            let fraction = bytes.get(self.whole + 1..self.mantissa).unwrap_or_default();
            number::decimal(&bytes[..self.whole], fraction, self.exponent().as_bytes(), allowance)
        } else if self.whole <= WORD_DIGITS {
            Ok(Number::Word(digits::word(bytes)))
        } else {
            Ok(Number::new(digits::integer(bytes)?, 1.into()))
        }
    }

    /// The nearest float.
    pub(super) fn float(&self) -> f64 {
        let (mantissa, exponent) = (&self.text[..self.mantissa], self.exponent());
        let respelled = |_| {
            if exponent.is_empty() {
                mantissa.parse()
            } else {
                format!("{mantissa}e{exponent}").parse()
            }
        };
        self.text.parse().or_else(respelled).unwrap_or(f64::NAN)
    }
}
