//! A place in plain text. Names and digits are taken eight bytes at a time, since a loop over
//! single bytes mispredicts its end in nearly every token.

use crate::read::digits::eight_digits;
use crate::read::error::is_line_end;
use crate::read::text::lex::name::span;

/// Decimal digits that always fit an `i128`.
pub(super) const DOUBLE_WORD_DIGITS: usize = 38;

/// The low bit and the high bit of each byte of a word.
const LOW: u64 = 0x0101_0101_0101_0101;
const HIGH: u64 = LOW << 7;

const POWERS_OF_TEN: [u64; 9] =
    [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// Every method is inlined, so that the offset stays in a register.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
}

impl<'a> Cursor<'a> {
    /// The next byte, or 0 at the end.
    #[inline(always)]
    pub(super) fn byte(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    /// The next byte after blanks and comments.
    #[inline(always)]
    pub(super) fn peek(&mut self) -> u8 {
        loop {
            match self.byte() {
                byte if byte > b'#' => return byte,
                b' ' | b'\n' | b'\r' | b'\t' => self.at += 1,
                b'#' => self.at += comment(&self.text[self.at..]),
                byte => return byte,
            }
        }
    }

    /// Takes one byte, and returns the next as [`peek`](Self::peek) does.
    #[inline(always)]
    pub(super) fn advance(&mut self) -> u8 {
        self.at += 1;
        self.peek()
    }

    /// Takes a run of digits, and returns it with its value. The value is meaningless for more
    /// digits than [`DOUBLE_WORD_DIGITS`].
    #[inline(always)]
    pub(super) fn digits(&mut self) -> (&'a [u8], u128) {
        let (start, mut value) = (self.at, 0u128);
        loop {
            let word = self.word();
            let length = run(within(word, b'0', b'9'));
            if self.at - start < DOUBLE_WORD_DIGITS {
                let digits = (word & (LOW * 0x0f)).unbounded_shl(64 - 8 * length as u32);
                value = value
                    .wrapping_mul(POWERS_OF_TEN[length].into())
                    .wrapping_add(eight_digits(digits).into());
            }
            self.at += length;
            if length < 8 {
                return (&self.text.as_bytes()[start..self.at], value);
            }
        }
    }

    /// Takes a run of ASCII letters, digits and underscores. One that is shorter than a word is
    /// returned as a word.
    #[inline(always)]
    pub(super) fn name(&mut self) -> Option<u64> {
        let length = |word: u64| {
            run(within(word | (LOW * 0x20), b'a', b'z')
                | within(word, b'0', b'9')
                | within(word, b'_', b'_'))
        };
        let word = self.word();
        let mut taken = length(word);
        self.at += taken;
        if taken < 8 {
            return Some(word & ((1 << (8 * taken)) - 1));
        }
        while taken == 8 {
            taken = length(self.word());
            self.at += taken;
        }
        None
    }

    /// The next eight bytes, the first lowest, with zeros past the end.
    #[inline(always)]
    fn word(&self) -> u64 {
        let rest = &self.text.as_bytes()[self.at..];
        rest.first_chunk().map_or_else(|| padded(rest), |&bytes| u64::from_le_bytes(bytes))
    }
}

#[cold]
fn comment(rest: &str) -> usize {
    span(rest, |c| !is_line_end(c))
}

#[cold]
fn padded(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
}

/// The high bit of each byte in `first..=last`, a range of ASCII. With the high bits cleared,
/// neither sum carries from one byte into the next.
#[inline(always)]
fn within(word: u64, first: u8, last: u8) -> u64 {
    let low = word & !HIGH;
    (low + LOW * u64::from(0x80 - first)) & !(low + LOW * u64::from(0x7f - last)) & !word & HIGH
}

/// The number of bytes, from the lowest on, that have their high bit set.
#[inline(always)]
fn run(marks: u64) -> usize {
    (!marks & HIGH).trailing_zeros() as usize / 8
}
