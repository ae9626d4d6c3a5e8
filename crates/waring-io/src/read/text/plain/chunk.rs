//! Reading a run of plain terms on one thread.

use rustc_hash::FxHashMap;
use waring_arith::{Integer, SignedLimbs};
use waring_poly::limits::{DEGREE, VARIABLES};
use waring_poly::{Power, SparsePolynomial};

use super::cursor::{Cursor, DOUBLE_WORD_DIGITS};
use crate::read::digits::{self, HORNER_DIGITS, WORD_DIGITS};
use crate::read::literal;
use crate::read::number::Allowance;
use crate::read::text::lex::lexer::is_name;
use crate::read::text::names::scope::Scope;

/// Exponents of ten beyond those of floats are left to the general parser and its one allowance.
const LARGEST_EXPONENT: u32 = 400;

/// The terms of one chunk, with its own numbering of the names.
#[derive(Default)]
pub(super) struct Chunk<'a> {
    pub(super) terms: SparsePolynomial,
    /// The names in the order that `terms` numbers them, each with its first offset.
    names: Vec<(&'a str, usize)>,
    /// What the first of them stand for in a scope.
    atoms: Vec<u32>,
    short_names: FxHashMap<u64, u32>,
    long_names: FxHashMap<&'a str, u32>,
    /// Whether there is a `*` or a `^`, and whether there is a decimal.
    explicit: bool,
    inexact: bool,
}

/// The parts of a coefficient that do not fit a word.
#[derive(Default)]
struct Long {
    /// A numerator of moderate length, unless empty. The same room serves every term.
    limbs: Vec<u64>,
    numerator: Option<Integer>,
    denominator: Option<Integer>,
}

impl<'a> Chunk<'a> {
    /// Reads a text from an offset to its end.
    pub(super) fn read(text: &'a str, at: usize) -> Option<Self> {
        let mut chunk = Self::default();
        // Lists that grow leave room of every size behind them, which huge pages keep in memory.
        let count = |byte: u8| memchr::memchr_iter(byte, &text.as_bytes()[at..]).count();
        let terms = count(b'+') + count(b'-') + 1;
        chunk.terms.reserve(terms, terms + count(b'*'));
        (chunk.add_terms(text, at)? == text.len()).then_some(chunk)
    }

    /// Reads terms while a sign follows, and returns the offset of what does. After its sign, each term is
    /// `[number [/ integer] *] power * … * power [/ integer]`, or the coefficient alone.
    pub(super) fn add_terms(&mut self, text: &'a str, at: usize) -> Option<usize> {
        let mut cursor = Cursor { text, at };
        let mut monomial = Vec::new();
        let mut long = Long::default();
        let mut next = cursor.peek();
        loop {
            // Signs come at random, so they are taken without a branch.
            let mut negative = next == b'-';
            cursor.at += usize::from(negative | (next == b'+'));
            next = cursor.peek();
            if next == b'-' && !negative {
                (negative, next) = (true, cursor.advance());
            }
            let (mut word, mut more) = (1, true);
            if next.is_ascii_digit() {
                word = self.number(&mut cursor, &mut long)?;
                next = long.divide(&mut cursor)?;
                more = next == b'*';
                if more {
                    (self.explicit, next) = (true, cursor.advance());
                }
            }
            if more {
                self.monomial(&mut cursor, next, &mut monomial)?;
                next = long.divide(&mut cursor)?;
            }
            if long.numerator.is_some() || long.denominator.is_some() {
                let (c, denominator) = long.take_fraction(word);
                self.terms.push_fraction(if negative { -c } else { c }, &denominator, &monomial);
            } else if long.limbs.is_empty() {
                self.terms.push_word(if negative { -word } else { word }, &monomial);
            } else {
                self.terms.push_limbs(SignedLimbs::new(negative, &long.limbs), &monomial);
            }
            long.limbs.clear();
            if !matches!(next, b'+' | b'-') {
                return Some(cursor.at);
            }
            monomial.clear();
        }
    }

    /// Takes the terms so far, in the atoms of the scope. The general parser would look up the same names in the same
    /// order, so after a failure it can start again with this scope.
    pub(super) fn take_terms(&mut self, scope: &mut Scope) -> Option<SparsePolynomial> {
        for &(name, at) in &self.names[self.atoms.len()..] {
            let meaning = is_name(name).then(|| scope.look_up(name, at, false).ok())??;
            if meaning.len() != 1 || scope.is_short_power(name) {
                return None;
            }
            self.atoms.push(scope.factors[meaning.start].variable);
        }
        scope.explicit |= self.explicit;
        scope.inexact |= self.inexact;
        let mut terms = std::mem::take(&mut self.terms);
        rename(&mut terms, &self.atoms);
        Some(terms)
    }

    /// `next` is the byte at the cursor.
    #[inline(always)]
    fn monomial(
        &mut self,
        cursor: &mut Cursor<'a>,
        mut next: u8,
        powers: &mut Vec<Power>,
    ) -> Option<()> {
        loop {
            next.is_ascii_alphabetic().then_some(())?;
            let (variable, mut exponent) = (self.variable(cursor)?, 1);
            next = cursor.peek();
            let stars = next == b'*' && cursor.text.as_bytes().get(cursor.at + 1) == Some(&b'*');
            if stars || next == b'^' {
                cursor.at += usize::from(stars);
                cursor.advance();
                let (digits, value) = cursor.digits();
                let valid = digits.len() <= WORD_DIGITS && (1..=DEGREE.max.into()).contains(&value);
                (exponent, next) = (valid.then_some(value as u32)?, cursor.peek());
                self.explicit = true;
            }
            powers.push(Power { variable, exponent });
            if next != b'*' {
                return Some(());
            }
            (self.explicit, next) = (true, cursor.advance());
        }
    }

    /// An integer that fits a word. Any other number goes into `long`.
    #[inline(always)]
    fn number(&mut self, cursor: &mut Cursor<'a>, long: &mut Long) -> Option<i64> {
        let start = *cursor;
        let (digits, value) = cursor.digits();
        if cursor.byte() == b'.' {
            cursor.at = start.at + long.decimal(&start.text[start.at..])?;
            self.inexact = true;
        } else if digits.len() > WORD_DIGITS {
            long.integer(digits, value)?;
        }
        Some(value as i64)
    }

    #[inline(always)]
    fn variable(&mut self, cursor: &mut Cursor<'a>) -> Option<u32> {
        let (start, key) = (cursor.at, cursor.name());
        let known = key.and_then(|key| self.short_names.get(&key)).copied();
        let (text, end) = (cursor.text, cursor.at);
        known.or_else(|| self.new_or_long(&text[start..end], start, key))
    }

    #[inline(never)]
    fn new_or_long(&mut self, name: &'a str, at: usize, key: Option<u64>) -> Option<u32> {
        let next = self.names.len() as u32;
        let variable = match key {
            Some(key) => *self.short_names.entry(key).or_insert(next),
            None => *self.long_names.entry(name).or_insert(next),
        };
        if variable == next {
            VARIABLES.check(next).ok()?;
            self.names.push((name, at));
        }
        Some(variable)
    }
}

impl Long {
    /// Takes as the numerator a run of digits, given with the value that the cursor found.
    #[inline(never)]
    fn integer(&mut self, digits: &[u8], value: u128) -> Option<()> {
        if digits.len() <= DOUBLE_WORD_DIGITS {
            self.limbs.extend([value as u64, (value >> u64::BITS) as u64]);
        } else if digits.len() <= HORNER_DIGITS {
            digits::to_limbs(digits, &mut self.limbs);
        } else {
            self.numerator = Some(digits::integer(digits).ok()?);
        }
        Some(())
    }

    /// The numerator, which is `word` if there is no long one, and the denominator.
    fn take_fraction(&mut self, word: i64) -> (Integer, Integer) {
        let numerator = match self.numerator.take() {
            Some(numerator) => numerator,
            None if self.limbs.is_empty() => word.into(),
            None => SignedLimbs::new(false, &self.limbs).to_integer(),
        };
        (numerator, self.denominator.take().unwrap_or_else(|| 1.into()))
    }

    /// Reads `/ integer`, if that comes next, and returns the byte after. A term has at most one
    /// denominator.
    #[inline(always)]
    fn divide(&mut self, cursor: &mut Cursor<'_>) -> Option<u8> {
        let next = cursor.peek();
        if next != b'/' {
            return Some(next);
        }
        cursor.advance();
        let (digits, value) = cursor.digits();
        let divisor = integer(digits, value).filter(|divisor| !divisor.is_zero())?;
        self.denominator.replace(divisor).is_none().then(|| cursor.peek())
    }

    /// Reads the decimal that a text starts with, and returns its length.
    #[inline(never)]
    fn decimal(&mut self, text: &str) -> Option<usize> {
        let literal = literal::scan(text, &[]);
        let exponent = literal.exponent();
        let small = exponent.parse().is_ok_and(|e: i32| e.unsigned_abs() <= LARGEST_EXPONENT);
        (literal.doubtful_letter().is_none() && (small || exponent.is_empty())).then_some(())?;
        let (p, q) = literal.value(&mut Allowance::for_input(0)).ok()?.into_parts();
        (self.numerator, self.denominator) = (Some(p), Some(q).filter(|q| *q != 1));
        Some(literal.text.len())
    }
}

/// A run of digits, given with the value that the cursor found.
fn integer(digits: &[u8], value: u128) -> Option<Integer> {
    if digits.len() <= DOUBLE_WORD_DIGITS {
        Some(value.into())
    } else {
        digits::integer(digits).ok()
    }
}

pub(super) fn rename(terms: &mut SparsePolynomial, index: &[u32]) {
    // A short list is renamed sooner than a long index is looked through.
    if terms.len() < index.len() || !index.iter().copied().eq(0..index.len() as u32) {
        terms.rename(index);
    }
}
