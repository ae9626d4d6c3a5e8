//! The systems that programs are written for, and their templates filled in.

use std::fmt;

use waring_arith::Integer;

use super::dialects::{self, Dialect, SquareRoot};

/// A computer algebra system.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Pari,
    Singular,
    Macaulay2,
    Maxima,
    Sage,
    Mathematica,
    Maple,
    Magma,
}

/// The name of i, and the start of that of √k, where a program must define them.
pub(crate) const UNIT: &str = "I";
pub(crate) const SQUARE_ROOT: &str = "sqrt";

impl System {
    /// Every one.
    pub const ALL: &[Self] = &[
        Self::Pari,
        Self::Singular,
        Self::Macaulay2,
        Self::Maxima,
        Self::Sage,
        Self::Mathematica,
        Self::Maple,
        Self::Magma,
    ];

    /// Its name in lower case, as `--format` takes it.
    pub fn name(self) -> &'static str {
        self.dialect().name
    }

    /// The one with this name, in either case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|system| system.name().eq_ignore_ascii_case(name))
    }

    pub(crate) fn dialect(self) -> &'static Dialect {
        match self {
            Self::Pari => &dialects::PARI,
            Self::Singular => &dialects::SINGULAR,
            Self::Macaulay2 => &dialects::MACAULAY2,
            Self::Maxima => &dialects::MAXIMA,
            Self::Sage => &dialects::SAGE,
            Self::Mathematica => &dialects::MATHEMATICA,
            Self::Maple => &dialects::MAPLE,
            Self::Magma => &dialects::MAGMA,
        }
    }

    pub(super) fn imaginary_unit(self) -> &'static str {
        self.dialect().numbers.unit.unwrap_or(UNIT)
    }

    pub(crate) fn sqrt(self, k: &Integer) -> String {
        let size = k.as_abs().to_string();
        let real = match self.dialect().numbers.square_root {
            SquareRoot::Exact(template) => fill(template, &[("k", &size)]),
            SquareRoot::Named(_) => format!("{SQUARE_ROOT}{size}"),
        };
        match (k.is_negative(), self.imaginary_unit()) {
            (false, _) => real,
            (true, unit) if *k == -1 => unit.into(),
            (true, unit) => format!("({real}*{unit})"),
        }
    }

    /// One line of any text as a comment, which nothing in it can end or prolong.
    pub(crate) fn comment(self, line: &str) -> String {
        let [open, close] = self.dialect().comment;
        let mut text = line.replace(char::is_control, " ").replace('\\', "/");
        if !close.is_empty() {
            for mark in [open.trim(), close.trim()] {
                text = text.replace(mark, &format!("{} {}", &mark[..1], &mark[1..]));
            }
        }
        format!("{open}{text}{close}")
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A template with its holes filled in one pass, so that no value is taken for a template.
pub(crate) fn fill(template: &str, holes: &[(&str, &str)]) -> String {
    let mut pieces = template.split('@');
    let mut text = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let length = piece.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(piece.len());
        let (name, rest) = piece.split_at(length);
        // Mathematica has operators with this sign.
        text += holes.iter().find(|(hole, _)| *hole == name).map_or("@", |(_, value)| value);
        text += rest;
        assert!(name.is_empty() || holes.iter().any(|(hole, _)| *hole == name), "@{name}");
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_cannot_be_left() {
        assert_eq!(System::Maxima.comment("a*/ quit() /*/"), "/* a* / quit() / * / */");
        assert_eq!(System::Mathematica.comment("(*)Quit[]"), "(* ( * )Quit[] *)");
        assert_eq!(System::Sage.comment("a\rquit()\\"), "# a quit()/");
    }
}
