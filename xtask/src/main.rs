//! The project's tasks. This crate has no dependencies, so that it runs before anything is set up.

mod bench;
mod downstream;
mod lint;
mod manylinux;
mod notices;
mod python;
mod released;
mod setup;
mod shell;
mod tools;
mod wheel;

use std::path::PathBuf;
use std::process::ExitCode;

use shell::{Result, cargo, run};

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  run ARGS...     build the release binary, and run `waring ARGS...`
  test            run every test, in Rust and in Python
  test ARGS...    run `cargo test ARGS...`
  pytest [ARGS]   run the Python package's tests alone
  wheel [ARCH]    build the Python package into target/wheels; on Linux, for x86_64 or aarch64
  sdist           its source distribution
  try WHEEL [CMD] run a wheel's main job, with an interpreter's command
  notices         write the licences of what the wheel links in
  lint            rustfmt, clippy and rustdoc with warnings denied; ruff and mypy;
                  the workflows, the notices, and the interface against the last release
  bench           the complexity sweeps, as tables, JSON and plots
      --quick       small sizes; fails if a fitted exponent exceeds its claim
      --peers       instead, time the release binary beside FLINT, NumPy, SciPy and others
      --publish     also write the figures into docs/
  downstream      depend on, package and install the crates and the Python package, from outside
      git, packages, wheel, sdist, pip: only these steps
  setup           only install what the build needs

Each command first installs what the build needs. PYTHON names another interpreter than python3.";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    dispatch(&arguments).unwrap_or_else(|error| {
        eprintln!("xtask: {error}");
        ExitCode::from(2)
    })
}

fn dispatch(arguments: &[String]) -> Result<ExitCode> {
    let (command, rest) =
        arguments.split_first().map_or(("help", arguments), |(first, rest)| (first, rest));
    let task: fn(&[String]) -> Result = match command {
        "run" => {
            setup::prepare()?;
            // The exit status is the answer, and paths are relative to the caller's folder.
            let status =
                std::process::Command::new(shell::release_binary()?).args(rest).status()?;
            return Ok(ExitCode::from(status.code().unwrap_or(2) as u8));
        }
        "test" => test,
        "pytest" => wheel::test,
        "wheel" => |rest| wheel::release(rest.first().map(String::as_str)).map(show),
        "sdist" => |_| wheel::source().map(show),
        "try" => wheel::try_out,
        "notices" => |_| notices::write(),
        "lint" => |_| lint::all(),
        "bench" => bench::run,
        "downstream" => downstream::check,
        "setup" => |_| Ok(()),
        "help" | "--help" | "-h" => {
            println!("{USAGE}");
            return Ok(ExitCode::SUCCESS);
        }
        other => return Err(format!("no command {other:?}\n\n{USAGE}").into()),
    };
    setup::prepare()?;
    task(rest).map(|()| ExitCode::SUCCESS)
}

fn show(path: PathBuf) {
    println!("{}", path.display());
}

fn test(arguments: &[String]) -> Result {
    run(cargo().args(["test", "--locked", "--all-features"]).args(arguments))?;
    if arguments.is_empty() { wheel::test(&[]) } else { Ok(()) }
}
