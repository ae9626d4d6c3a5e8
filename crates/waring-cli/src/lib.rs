//! The `waring` command, for its binary and for the Python package. To compute, use the `waring` crate.
#![doc(hidden)]

mod advice;
mod arguments;
mod claim;
mod commands;
mod field_name;
mod input;
mod invocation;
mod oracle;
mod output;
mod progress;
mod sampled;
mod stopping;
mod verdict;
mod verify;

use std::ffi::OsString;

pub use advice::{add_variable, choose_among};
use arguments::{Cli, Command};
pub use claim::Claim;
use clap::Parser;
pub use field_name::FieldName;
use invocation::{Answer, Invocation};
pub use sampled::between;
pub use stopping::duration;
pub use verdict::Verdict;
use waring::{BoxError, Format};

/// Runs a command line, and returns its exit status. It takes over the process's thread pool.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    match run(Cli::parse_from(arguments)) {
        Ok(Answer::Yes) => 0,
        Ok(Answer::No) => 1,
        Err(error) => {
            output::error(&error);
            2
        }
    }
}

fn run(Cli { command, common }: Cli) -> Result<Answer, BoxError> {
    // The main thread works too, so that one thread means one.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(common.threads.map_or(0, usize::from));
    pool.use_current_thread().build_global()?;
    let invocation = Invocation::new(&common);
    let is_page =
        matches!(invocation.format, Format::Text | Format::Terminal | Format::Latex | Format::Json);
    if !is_page && !command.has_exact_terms() {
        let commands = "decompose, rank, split and minimize";
        return Err(format!("this --format writes exact terms, so it is for {commands}").into());
    }
    match command {
        Command::Decompose(exact) => commands::decompose(invocation, &exact),
        Command::Decide(exact) => commands::decide(invocation, &exact),
        Command::Minimize(exact) => commands::minimize(invocation, &exact),
        Command::Split(source) => commands::split(invocation, &source),
        Command::Rank { numerical, border, time_limit, exact } => {
            commands::rank(invocation, &exact, numerical, border, time_limit)
        }
        Command::Verify { source, result } => verify::run(invocation, &source, &result),
        Command::Approximate(fitting) => commands::approximate(invocation, &fitting),
        Command::Exponentials(flags) => commands::exponentials(invocation, &flags),
        Command::Completions { shell } => commands::completions(shell),
    }
}
