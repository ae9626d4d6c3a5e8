//! A sum of signed products, as it is written.

use std::fmt::{Display, Write};

use waring_arith::Rational;

use super::style::Notation;

/// A sum of signed products. In all its methods an empty factor stands for 1.
#[derive(Clone, Debug)]
pub(crate) struct Sum {
    notation: Notation,
    text: String,
    terms: usize,
}

impl Sum {
    pub(crate) fn new(notation: Notation) -> Self {
        Self { notation, text: String::new(), terms: 0 }
    }

    /// A single term, which is written already and has no sign.
    pub(crate) fn single(notation: Notation, text: String) -> Self {
        Self { notation, text, terms: 1 }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.terms == 0
    }

    /// Adds c·factor.
    pub(crate) fn add(&mut self, c: &Rational, factor: &str) {
        if c.is_zero() {
            return;
        }
        let negative = c.is_negative();
        let magnitude = &*c.as_abs();
        if self.notation == Notation::Latex && !c.is_integer() {
            let fraction = format_args!(r"\frac{{{}}}{{{}}}", magnitude.numer(), magnitude.denom());
            self.add_text(negative, fraction, factor);
        } else if *magnitude == 1 && !factor.is_empty() {
            self.add_text(negative, factor, "");
        } else {
            self.add_text(negative, magnitude, factor);
        }
    }

    /// The same for a machine integer.
    pub(crate) fn add_word(&mut self, c: i64, factor: &str) {
        match c.unsigned_abs() {
            0 => {}
            1 if !factor.is_empty() => self.add_text(c < 0, factor, ""),
            magnitude => self.add_text(c < 0, magnitude, factor),
        }
    }

    /// Adds other·factor, with brackets only if they are needed.
    pub(crate) fn add_product(&mut self, other: &Self, factor: &str) {
        let negative = other.starts_negative();
        let rest = other.without_sign();
        match other.terms {
            0 => {}
            1 if rest == "1" && !factor.is_empty() => self.add_text(negative, factor, ""),
            1 => self.add_text(negative, rest, factor),
            terms if factor.is_empty() => {
                self.add_text(negative, rest, "");
                self.terms += terms - 1;
            }
            _ => self.add_text(false, self.notation.group(&other.text), factor),
        }
    }

    /// Adds ±magnitude·factor as it stands.
    pub(crate) fn add_text(&mut self, negative: bool, magnitude: impl Display, factor: &str) {
        self.text += match (self.terms, negative) {
            (0, false) => "",
            (0, true) => "-",
            (_, false) => " + ",
            (_, true) => " - ",
        };
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{magnitude}");
        if !factor.is_empty() {
            self.text += self.notation.pick("*", " ");
            self.text += factor;
        }
        self.terms += 1;
    }

    pub(crate) fn text(&self) -> &str {
        if self.is_empty() { "0" } else { &self.text }
    }

    /// Whether the first term has a minus sign.
    pub(crate) fn starts_negative(&self) -> bool {
        self.text.starts_with('-')
    }

    /// The text without the sign of its first term.
    pub(crate) fn without_sign(&self) -> &str {
        self.text.strip_prefix('-').unwrap_or(self.text())
    }

    /// The d-th power. The exponent is always written, since `x3 + y3` alone would be ambiguous.
    pub(crate) fn raised(&self, d: u32, names: &[String]) -> String {
        let is_name = self.terms == 1 && names.contains(&self.text);
        let base = if is_name { self.text.clone() } else { self.notation.group(self.text()) };
        self.notation.raise(&base, d as usize)
    }
}
