//! The `waring` command.

mod advice;
mod arguments;
mod input;
mod oracle;
mod progress;
mod verify;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use arguments::{Cli, Command};
use clap::{CommandFactory, Parser};
use progress::Meter;
use waring::{BoxError, Fit, FitOptions};

/// The system allocator gives large blocks back at once, and faulting them in again costs as much
/// as the arithmetic on them.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    match run(Cli::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            tell("error", &advice::explain(&error));
            ExitCode::from(2)
        }
    }
}

/// A line on standard error, which may itself be closed.
fn tell(kind: &str, message: &str) {
    let flag = if kind == "note" { advice::for_note(message) } else { "" };
    let _ = writeln!(io::stderr(), "{kind}: {message}{flag}");
}

/// Writes notes and a result. A reader that has gone away is no error.
fn print(
    notes: &[String],
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), BoxError> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let written = write(&mut out).and_then(|()| out.flush());
    notes.iter().for_each(|note| tell("note", note));
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the result: {error}").into())
        }
        _ => Ok(()),
    }
}

/// Whether the answer is yes.
fn run(Cli { command, common }: Cli) -> Result<bool, BoxError> {
    // The main thread works too, so that one thread means one.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(common.threads.map_or(0, usize::from));
    pool.use_current_thread().build_global()?;
    let (meter, format) = (Meter::new(), common.format());
    let options = meter.watch(common.options());
    match command {
        Command::Decompose(exact) => {
            let result =
                meter.run(&exact.source, |f| waring::decompose(f, &exact.apply(options)))?;
            print(result.notes(), |out| result.write(format, out))?;
            Ok(result.is_decomposable())
        }
        Command::Decide(exact) => {
            let options = exact.apply(options);
            // A certificate comes with everything that `verify` needs to read it.
            let (decision, certified) = meter.run(&exact.source, |f| {
                let decision = waring::decide(f, &options)?;
                let wanted = exact.certificate && !decision.is_decomposable();
                Ok((decision, wanted.then(|| waring::decompose(f, &options)).transpose()?))
            })?;
            print(decision.notes(), |out| {
                match certified.filter(|result| !result.is_decomposable()) {
                    Some(result) => result.write(format, out),
                    None => decision.write(format, out),
                }
            })?;
            Ok(decision.is_decomposable())
        }
        Command::Minimize(exact) => {
            let result =
                meter.run(&exact.source, |f| waring::minimize(f, &exact.apply(options)))?;
            print(result.notes(), |out| result.write(format, out)).map(|()| true)
        }
        Command::Rank(exact) => {
            let result = meter.run(&exact.source, |f| waring::rank(f, &exact.apply(options)))?;
            print(result.notes(), |out| result.write(format, out))?;
            Ok(result.rank().is_some())
        }
        Command::Verify { source, result } => {
            verify::run(&source, &result, &options, format, meter)
        }
        Command::Approximate { source, rank, tolerance, save } => {
            let real = |path: &Option<std::path::PathBuf>| path.as_ref()?.canonicalize().ok();
            if real(&save).is_some() && real(&save) == real(&source.file) {
                return Err("--save names the input file, which would be overwritten".into());
            }
            let fit = tolerance.into_iter().fold(
                rank.into_iter().fold(FitOptions::new(), FitOptions::rank),
                FitOptions::tolerance,
            );
            let result = waring::approximate(&input::tensor(&source, &meter)?, &fit, &options)?;
            drop(meter);
            if let Some(path) = save {
                let mut bytes = Vec::new();
                result.write_npy(&mut bytes)?;
                std::fs::write(&path, bytes)
                    .map_err(|error| format!("cannot write {path:?}: {error}"))?;
            }
            print(result.notes(), |out| result.write(format, out))?;
            Ok(result.fit() == Fit::Good)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "waring", &mut script);
            print(&[], |out| out.write_all(&script)).map(|()| true)
        }
    }
}
