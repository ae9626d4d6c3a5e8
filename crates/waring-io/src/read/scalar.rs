//! One entry of a tensor in text: `-3`, `1.5e-3`, `3/2`, or a complex number such as `(1+2j)`.

use super::error::{Error, Result, shorten};
use super::literal::{self, Literal};
use super::number::{Budget, Number};

const UNITS: [&str; 6] = ["j", "i", "im", "I", "*I", "*im"];

/// The real and the imaginary part.
pub(super) type Complex = [Number; 2];

/// The real and the imaginary part, where they are written.
pub(super) struct Scalar<'a>([Option<Part<'a>>; 2]);

#[derive(Clone, Copy)]
struct Part<'a> {
    negative: bool,
    numerator: Literal<'a>,
    denominator: Option<Literal<'a>>,
}

impl<'a> Scalar<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        Self::parse(text).ok_or_else(|| {
            let hint =
                if text.contains(',') { ": write decimals with a point, not a comma" } else { "" };
            Error::new(format!("`{}` is not a finite number{hint}", shorten(text)))
        })
    }

    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let text =
            text.strip_prefix('(').and_then(|inside| inside.strip_suffix(')')).unwrap_or(text);
        let (first, rest) = Part::parse(text)?;
        match rest.trim_start() {
            "" => Some(Self([Some(first), None])),
            rest if UNITS.contains(&rest) => Some(Self([None, Some(first)])),
            rest => {
                let (second, unit) =
                    Part::parse(rest).filter(|_| rest.starts_with(['+', '-', '−']))?;
                UNITS.contains(&unit).then_some(Self([Some(first), Some(second)]))
            }
        }
    }

    pub(super) fn exact(&self, budget: &mut Budget) -> Result<Complex> {
        let mut exact = |part: Option<Part<'_>>| {
            let Some(part) = part else { return Ok(Number::Word(0)) };
            let mut value = part.numerator.value(budget)?;
            if let Some(denominator) = part.denominator {
                value = value.times(denominator.value(budget)?.inverse()?, budget)?;
            }
            Ok::<_, Error>(if part.negative { value.negated() } else { value })
        };
        Ok([exact(self.0[0])?, exact(self.0[1])?])
    }

    /// A part that overflows is not finite.
    pub(super) fn float(&self) -> [f64; 2] {
        let float = |part: Part<'_>| {
            let denominator = part.denominator.map_or(1.0, |literal| literal.float());
            let value = if denominator.is_finite() {
                part.numerator.float() / denominator
            } else {
                f64::NAN
            };
            if part.negative { -value } else { value }
        };
        self.0.map(|part| part.map_or(0.0, float))
    }
}

impl<'a> Part<'a> {
    /// The signed number that a text starts with, and the rest.
    fn parse(text: &'a str) -> Option<(Self, &'a str)> {
        let unsigned = |text: &'a str| {
            let digit =
                text.strip_prefix('.').unwrap_or(text).starts_with(|c: char| c.is_ascii_digit());
            digit
                .then(|| literal::scan(text, &[]))
                .map(|literal| (literal, &text[literal.text.len()..]))
        };
        let negative = text.starts_with(['-', '−']);
        let (numerator, rest) =
            unsigned(text.strip_prefix(['+', '-', '−']).unwrap_or(text).trim_start())?;
        let (denominator, rest) = match rest.strip_prefix("//").or(rest.strip_prefix('/')) {
            Some(rest) => unsigned(rest).map(|(literal, rest)| (Some(literal), rest))?,
            None => (None, rest),
        };
        Some((Self { negative, numerator, denominator }, rest))
    }
}
