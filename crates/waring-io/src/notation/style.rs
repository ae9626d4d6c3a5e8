//! Products, quotients, powers and roots, in either notation.

use waring_arith::Integer;

use super::latex;

/// A notation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// What the reader takes, with comments after `#`.
    Text,
    /// LaTeX for math mode, with comments after `%`.
    Latex,
}

impl Style {
    pub(crate) fn pick<'a>(self, text: &'a str, latex: &'a str) -> &'a str {
        if self == Self::Text { text } else { latex }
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
            Self::Text => format!("({a})/({b})"),
            Self::Latex => format!(r"\frac{{{a}}}{{{b}}}"),
        }
    }

    /// A power with its exponent written. The base must bind tighter than a power.
    pub(crate) fn raise(self, base: &str, e: usize) -> String {
        match self {
            Self::Text => format!("{base}^{e}"),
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
        }
    }

    pub(crate) fn imaginary_unit(self) -> &'static str {
        self.pick("I", "i")
    }

    /// The sum of `body` over the roots t of `modulus`.
    pub(crate) fn root_sum(self, t: &str, modulus: &str, body: &str) -> String {
        match self {
            Self::Text => format!("RootSum({modulus}, Lambda({t}, {body}))"),
            Self::Latex if body.starts_with('-') => {
                format!(r"\sum_{{{modulus} = 0}} {}", self.group(body))
            }
            Self::Latex => format!(r"\sum_{{{modulus} = 0}} {body}"),
        }
    }

    /// The names in this notation, kept distinct.
    pub(crate) fn names(self, names: &[String]) -> Vec<String> {
        if self == Self::Text { names.to_vec() } else { latex::names(names) }
    }

    /// One name in this notation.
    pub(crate) fn name(self, name: &str) -> String {
        self.names(&[name.into()]).concat()
    }
}
