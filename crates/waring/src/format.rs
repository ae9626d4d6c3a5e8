//! Writing a result.

use std::io;

use waring_io::json::Document;
use waring_io::report::Any;
use waring_io::write::{self, Style, System};

/// A way to write a result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A formula on one line that reads back as input, with comments after `#`. This is also
    /// `Display`.
    #[default]
    Text,
    /// LaTeX for math mode, with comments after `%`.
    Latex,
    /// JSON, with exact numbers as strings. [`Saved::from_json`](crate::Saved::from_json) reads it back.
    Json,
    /// As `Text`, but a long formula gets a line for each term. Some other systems read only the
    /// first of those.
    Terminal,
    /// A program for PARI/GP, which leaves the exact sum of the terms in `total`. A result without exact terms is all
    /// comments. So is one whose square roots are too many for one number field, and writing that is an error.
    Pari,
    /// The same for Singular.
    Singular,
    /// The same for Macaulay2.
    Macaulay2,
    /// The same for Maxima.
    Maxima,
    /// The same for Sage.
    Sage,
    /// The same for Mathematica.
    Mathematica,
    /// The same for Maple.
    Maple,
    /// The same for Magma.
    Magma,
}

impl Format {
    pub(crate) fn write(self, report: Any, out: &mut dyn io::Write) -> io::Result<()> {
        match (self, self.system(), report) {
            // Its text speaks of the reduced polynomial, which `total` is not.
            (_, Some(system), Any::Minimisation(_)) => write::program(report, "", system, out),
            (_, Some(system), _) => write::program(report, &Self::Text.render(report), system, out),
            (Self::Latex, ..) => write::page(report, Style::Latex, out),
            (Self::Terminal, ..) => write::page_for_terminal(report, Style::Text, out),
            (Self::Json, ..) => Document::new(report).write(out),
            _ => write::page(report, Style::Text, out),
        }
    }

    pub(crate) fn system(self) -> Option<System> {
        match self {
            Self::Text | Self::Latex | Self::Json | Self::Terminal => None,
            Self::Pari => Some(System::Pari),
            Self::Singular => Some(System::Singular),
            Self::Macaulay2 => Some(System::Macaulay2),
            Self::Maxima => Some(System::Maxima),
            Self::Sage => Some(System::Sage),
            Self::Mathematica => Some(System::Mathematica),
            Self::Maple => Some(System::Maple),
            Self::Magma => Some(System::Magma),
        }
    }

    pub(crate) fn render(self, report: Any) -> String {
        in_memory(|out| self.write(report, out))
    }
}

/// What is written, without its final newline.
pub(crate) fn in_memory(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    // Only a program can fail here, and its comment says why.
    let _ = write(&mut bytes);
    String::from_utf8_lossy(&bytes).trim_end().into()
}
