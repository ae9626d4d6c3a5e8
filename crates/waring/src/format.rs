//! Writing a result.

use std::io;

use waring_io::json::Document;
use waring_io::report::Any;
use waring_io::write::{self, Style};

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
}

impl Format {
    pub(crate) fn write(self, report: Any, out: &mut dyn io::Write) -> io::Result<()> {
        match self {
            Self::Text => write::page(report, Style::Text, out),
            Self::Latex => write::page(report, Style::Latex, out),
            Self::Terminal => write::page_for_terminal(report, Style::Text, out),
            Self::Json => Document::new(report).write(out),
        }
    }

    pub(crate) fn render(self, report: Any) -> String {
        in_memory(|out| self.write(report, out))
    }
}

/// What is written, without its final newline.
pub(crate) fn in_memory(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("writing to memory cannot fail");
    String::from_utf8_lossy(&bytes).trim_end().into()
}
