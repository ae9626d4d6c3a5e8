//! The Python package: its wheel, and its tests.

use std::fs;
use std::path::{Path, PathBuf};

use crate::python;
use crate::shell::{Result, root, run, target, tool};

pub(crate) const PACKAGE: &str = "crates/waring-python";

/// The wheel for users, in `target/wheels`.
pub(crate) fn release() -> Result<PathBuf> {
    build("release", &target()?.join("wheels"))
}

/// Runs `pytest` on an installed wheel. It has the debug assertions of the other tests.
pub(crate) fn test(arguments: &[String]) -> Result {
    let wheel = build("dev", &target()?.join("test-wheels"))?;
    let python = python::environment("test-venv", &format!("{PACKAGE}/tests/requirements.txt"))?;
    install(&python, &wheel)?;
    run(tool(&python)
        .args(["-B", "-m", "pytest"])
        .args(arguments)
        .current_dir(root().join(PACKAGE)))
}

pub(crate) fn install(python: &Path, wheel: &Path) -> Result {
    run(python::pip_install(python).args(["--force-reinstall", "--no-deps"]).arg(wheel))
}

/// The folder is left with this one wheel.
fn build(profile: &str, folder: &Path) -> Result<PathBuf> {
    let python = python::environment("wheel-venv", &format!("{PACKAGE}/requirements-build.txt"))?;
    for stale in wheels(folder) {
        fs::remove_file(stale)?;
    }
    let mut maturin = tool(python.with_file_name("maturin"));
    maturin.args(["build", "--profile", profile, "--interpreter"]).arg(&python);
    run(maturin.arg("--out").arg(folder).current_dir(root().join(PACKAGE)))?;
    Ok(wheels(folder).pop().ok_or("maturin wrote no wheel")?)
}

fn wheels(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "whl")).collect()
}
