//! Wheels for any Linux with glibc 2.17 or later. Zig compiles and links against that version.

use std::env::consts::ARCH;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::python;
use crate::shell::{Result, read, run, tool};

const REQUIREMENTS: &str = "crates/waring-python/requirements-manylinux.txt";
const ARCHITECTURES: [&str; 2] = ["x86_64", "aarch64"];
const GLIBC: &str = "2.17";
const POLICY: &str = "manylinux_2_17";

/// Sets up a build by `maturin`, and returns the interpreter that has the tools.
pub(crate) fn configure(maturin: &mut Command, architecture: &str) -> Result<PathBuf> {
    if !ARCHITECTURES.contains(&architecture) {
        return Err(format!("wheels are built for {}", ARCHITECTURES.join(" and ")).into());
    }
    let python = python::environment("manylinux-venv", REQUIREMENTS)?;
    let triple = format!("{architecture}-unknown-linux-gnu");
    if architecture != ARCH {
        add_target(&triple)?;
        maturin.args(["--features", "gmp-mpfr-sys/force-cross"]);
    }
    let folder =
        read(Command::new(&python).args(["-c", "import ziglang; print(ziglang.__path__[0])"]))?;
    maturin.args(["--zig", "--target", &triple, "--compatibility", POLICY]);
    maturin.env("CARGO_ZIGBUILD_PYTHON_PATH", &python);
    // GMP's `configure` reads only this variable, and would take the machine's own headers.
    maturin.env("CC", format!("{folder}/zig cc -target {architecture}-linux-gnu.{GLIBC}"));
    Ok(python)
}

fn add_target(triple: &str) -> Result {
    let libraries = read(tool("rustc").args(["--print", "target-libdir", "--target", triple]))?;
    if Path::new(&libraries).exists() {
        return Ok(());
    }
    run(tool("rustup").args(["target", "add", triple]))
}

/// `auditwheel` must find that the wheel's symbols keep the promise of its name.
pub(crate) fn audit(python: &Path, wheel: &Path) -> Result {
    let report = read(Command::new(python).args(["-m", "auditwheel", "show"]).arg(wheel))?;
    let report = report.split_whitespace().collect::<Vec<_>>().join(" ");
    if !report.contains(&format!("consistent with the following platform tag: \"{POLICY}_")) {
        return Err(format!("the wheel is not {POLICY}: {report}").into());
    }
    Ok(())
}
