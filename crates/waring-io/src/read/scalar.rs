//! One entry of a tensor in text: `-3`, `1.5e-3`, `3/2`, or a complex number such as `(1+2j)` or
//! `1/2 - (3*I)/2`.

use super::error::{Error, Result, shorten};
use super::literal::{self, Literal};
use super::number::{Allowance, Number};

/// Spellings of the imaginary unit, each before those that it starts with.
const UNITS: [&str; 6] = ["I", "%i", "im", "ii", "i", "j"];

const SIGNS: [char; 3] = ['+', '-', '−'];

/// The real and the imaginary part.
pub(super) type Complex = [Number; 2];

/// The real and the imaginary part, where they are written.
pub(super) struct Scalar<'a>([Option<Part<'a>>; 2]);

/// A fraction, or a fraction times the imaginary unit. What is not written is 1.
#[derive(Clone, Copy, Default)]
struct Part<'a> {
    negative: bool,
    imaginary: bool,
    numerator: Option<Literal<'a>>,
    denominator: Option<Literal<'a>>,
}

impl<'a> Scalar<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        Self::parse(text).ok_or_else(|| {
            let hint = if text.contains(',') {
                "write decimals with a point, not a comma"
            } else if text.contains(';') {
                "write a matrix as nested lists, such as [[1, 2], [2, 3]]"
            } else {
                "write an entry as in -3, 1.5e-3, 3/2 or 1+2*I"
            };
            Error::new(format!("`{}` is not a finite number: {hint}", shorten(text)))
        })
    }

    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let text = match text.strip_prefix('(').and_then(|inside| inside.strip_suffix(')')) {
            Some(inside) if !inside.contains(')') => inside,
            _ => text,
        };
        let (first, rest) = Part::parse(text)?;
        let rest = rest.trim_start();
        let mut parts = [None, None];
        parts[usize::from(first.imaginary)] = Some(first);
        if rest.is_empty() {
            // Alone, these letters are far more often variables or the names of columns.
            let is_letter = matches!(text.trim_start_matches(SIGNS), "i" | "j");
            return (!is_letter).then_some(Self(parts));
        }
        let (second, end) = Part::parse(rest)?;
        parts[usize::from(second.imaginary)] = Some(second);
        let is_sum = rest.starts_with(SIGNS) && end.is_empty();
        (is_sum && first.imaginary != second.imaginary).then_some(Self(parts))
    }

    pub(super) fn exact(&self, allowance: &mut Allowance) -> Result<Complex> {
        let mut exact =
            |part: Option<Part<'_>>| part.map_or(Ok(Number::Word(0)), |part| part.exact(allowance));
        Ok([exact(self.0[0])?, exact(self.0[1])?])
    }

    /// A part that overflows is not finite.
    pub(super) fn float(&self) -> [f64; 2] {
        self.0.map(|part| part.map_or(0.0, Part::float))
    }
}

impl<'a> Part<'a> {
    /// The part that a text starts with, and the rest. It may start with a bracket, as in
    /// `(-3*I)/2` and `(1/2)*I`.
    fn parse(text: &'a str) -> Option<(Self, &'a str)> {
        let mut part = Self::default();
        let mut rest = part.sign(text);
        if let Some(inside) = rest.strip_prefix('(') {
            let unsigned = part.sign(inside);
            rest = part.product(unsigned)?.strip_prefix(')')?;
            rest = part.unit(rest);
        } else {
            rest = part.product(rest)?;
        }
        rest = part.divisor(rest)?;
        Some((part, rest))
    }

    // Each of these takes its piece off the start of a text, if it is there, and returns the rest.

    fn sign(&mut self, text: &'a str) -> &'a str {
        self.negative ^= text.starts_with(['-', '−']);
        text.strip_prefix(SIGNS).unwrap_or(text).trim_start()
    }

    /// A fraction, the unit, or both.
    fn product(&mut self, text: &'a str) -> Option<&'a str> {
        let Some((numerator, rest)) = unsigned(text) else {
            self.imaginary = true;
            return strip_unit(text);
        };
        self.numerator = Some(numerator);
        let rest = self.divisor(rest)?;
        Some(self.unit(rest))
    }

    fn unit(&mut self, text: &'a str) -> &'a str {
        if text.is_empty() || self.imaginary {
            return text;
        }
        let factor = text.trim_start();
        let factor = factor.strip_prefix('*').unwrap_or(factor).trim_start();
        let rest = strip_unit(factor);
        self.imaginary = rest.is_some();
        rest.unwrap_or(text)
    }

    fn divisor(&mut self, text: &'a str) -> Option<&'a str> {
        let Some(after) = text.strip_prefix('/') else { return Some(text) };
        let (denominator, rest) = unsigned(after.strip_prefix('/').unwrap_or(after))?;
        self.denominator.replace(denominator).is_none().then_some(rest)
    }

    fn exact(self, allowance: &mut Allowance) -> Result<Number> {
        let mut value = match self.numerator {
            Some(numerator) => numerator.value(allowance)?,
            None => Number::Word(1),
        };
        if let Some(denominator) = self.denominator {
            value = value.times(denominator.value(allowance)?.inverse()?, allowance)?;
        }
        Ok(if self.negative { value.negated() } else { value })
    }

    fn float(self) -> f64 {
        let numerator = self.numerator.map_or(1.0, |literal| literal.float());
        let denominator = self.denominator.map_or(1.0, |literal| literal.float());
        let value = if denominator.is_finite() { numerator / denominator } else { f64::NAN };
        if self.negative { -value } else { value }
    }
}

/// The number that a text starts with, and the rest.
fn unsigned(text: &str) -> Option<(Literal<'_>, &str)> {
    if !matches!(text.as_bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) {
        return None;
    }
    let literal = literal::scan(text, &[]);
    Some((literal, &text[literal.text.len()..]))
}

fn strip_unit(text: &str) -> Option<&str> {
    UNITS.iter().find_map(|unit| text.strip_prefix(unit))
}
