//! What every command starts with, and ends in.

use waring::{BoxError, Format, Options, Polynomial};

use crate::arguments::{Common, Source};
use crate::progress::Bar;
use crate::{input, output};

/// What the exit status tells, short of an error.
pub(crate) enum Answer {
    Yes,
    No,
}

impl Answer {
    pub(crate) fn yes_if(condition: bool) -> Self {
        if condition { Self::Yes } else { Self::No }
    }
}

pub(crate) struct Invocation {
    pub(crate) options: Options,
    pub(crate) format: Format,
    pub(crate) bar: Bar,
}

impl Invocation {
    pub(crate) fn new(common: &Common) -> Self {
        let bar = Bar::new();
        Self { options: bar.watch(common.options()), format: common.format(), bar }
    }
}

/// Reads the input and does a job on it. Then the bar is cleared, the reader's notes are shown, and
/// a child process is stopped.
pub(crate) fn on_input<T>(
    source: &Source,
    bar: Bar,
    job: impl FnOnce(&Polynomial) -> Result<T, waring::Error>,
) -> Result<T, BoxError> {
    let f = input::polynomial(source, &bar)?;
    let result = job(&f);
    drop(bar);
    output::notes(f.remarks());
    if source.oracle.is_none() {
        // The process is about to end, which frees millions of terms at once.
        std::mem::forget(f);
    }
    Ok(result?)
}
