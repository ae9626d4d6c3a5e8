//! Products, quotients, powers and roots, in each notation.

use waring_arith::Integer;

use super::latex;
use super::system::{System, fill};

/// A notation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// What the reader takes, with comments after `#`.
    Text,
    /// LaTeX for math mode, with comments after `%`.
    Latex,
}

/// Either of those, or the language of a system. That takes the names as they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Text,
    Latex,
    Program(System),
}

impl From<Style> for Notation {
    fn from(style: Style) -> Self {
        match style {
            Style::Text => Self::Text,
            Style::Latex => Self::Latex,
        }
    }
}

impl Notation {
    pub(crate) fn pick<'a>(self, text: &'a str, latex: &'a str) -> &'a str {
        if self == Self::Latex { latex } else { text }
    }

    pub(crate) fn group(self, x: &str) -> String {
        [self.pick("(", r"\left("), x, self.pick(")", r"\right)")].concat()
    }

    /// The empty string stands for 1.
    pub(crate) fn times(self, a: &str, b: &str) -> String {
        let sign = if a.is_empty() || b.is_empty() { "" } else { self.pick("*", " ") };
        [a, sign, b].concat()
    }

    pub(crate) fn over(self, a: &str, b: &str) -> String {
        match self {
            Self::Text | Self::Program(_) => format!("({a})/({b})"),
            Self::Latex => format!(r"\frac{{{a}}}{{{b}}}"),
        }
    }

    /// The same under a sum over the roots of `modulus`.
    pub(crate) fn over_at_root(self, a: &str, b: &str, modulus: &str) -> String {
        let Self::Program(system) = self else { return self.over(a, b) };
        fill(system.dialect().roots.quotient, &[("u", a), ("v", b), ("g", modulus)])
    }

    /// The template of a constant term `@c`, if it needs one.
    pub(super) fn constant(self) -> Option<&'static str> {
        let Self::Program(system) = self else { return None };
        system.dialect().numbers.constant
    }

    /// A power with its exponent written. The base must bind tighter than a power.
    pub(crate) fn raise(self, base: &str, e: usize) -> String {
        match self {
            Self::Text | Self::Program(_) => format!("{base}^{e}"),
            Self::Latex => format!("{base}^{{{e}}}"),
        }
    }

    /// A power as a factor, so without the exponent 1, and empty for the exponent 0.
    pub(crate) fn power(self, base: &str, e: usize) -> String {
        match e {
            0 => String::new(),
            1 => base.into(),
            _ => self.raise(base, e),
        }
    }

    pub(crate) fn sqrt(self, radicand: &Integer) -> String {
        match self {
            Self::Text => format!("sqrt({radicand})"),
            Self::Latex => format!(r"\sqrt{{{radicand}}}"),
            Self::Program(system) => system.sqrt(radicand),
        }
    }

    pub(crate) fn imaginary_unit(self) -> &'static str {
        match self {
            Self::Program(system) => system.imaginary_unit(),
            _ => self.pick("I", "i"),
        }
    }

    /// The sum of `body` over the roots t of `modulus`.
    pub(crate) fn root_sum(self, t: &str, modulus: &str, body: &str) -> String {
        match self {
            Self::Text => format!("RootSum({modulus}, Lambda({t}, {body}))"),
            Self::Program(system) => {
                fill(system.dialect().roots.sum, &[("t", t), ("g", modulus), ("body", body)])
            }
            Self::Latex if body.starts_with('-') => {
                format!(r"\sum_{{{modulus} = 0}} {}", self.group(body))
            }
            Self::Latex => format!(r"\sum_{{{modulus} = 0}} {body}"),
        }
    }

    /// The names in this notation, kept distinct.
    pub(crate) fn names(self, names: &[String]) -> Vec<String> {
        if self == Self::Latex { latex::names(names) } else { names.to_vec() }
    }

    /// One name in this notation.
    pub(crate) fn name(self, name: &str) -> String {
        self.names(&[name.into()]).concat()
    }
}
