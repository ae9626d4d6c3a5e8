//! The Python package: its wheels, its source distribution, and its tests.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{Result, root, run, target, tool};
use crate::{manylinux, python, setup};

pub(crate) const PACKAGE: &str = "crates/waring-python";

/// The wheel for users, in `target/wheels`. On Linux it may be for another architecture, and then has a folder of its own.
pub(crate) fn release(architecture: Option<&str>) -> Result<PathBuf> {
    let folder = target()?.join("wheels").join(architecture.unwrap_or_default());
    let mut maturin = maturin("build")?;
    maturin.arg("--release");
    if cfg!(target_os = "linux") {
        let architecture = architecture.unwrap_or(std::env::consts::ARCH);
        let python = manylinux::configure(&mut maturin, architecture)?;
        let wheel = only_product(&mut maturin, &folder, "whl")?;
        manylinux::audit(&python, &wheel)?;
        Ok(wheel)
    } else if architecture.is_some() {
        Err("a wheel for another architecture is built on Linux only".into())
    } else {
        only_product(&mut maturin, &folder, "whl")
    }
}

/// One for this machine alone, which shares its build with the rest of that profile.
pub(crate) fn local(profile: &str) -> Result<PathBuf> {
    let folder = target()?.join(format!("{profile}-wheel"));
    only_product(maturin("build")?.args(["--profile", profile]), &folder, "whl")
}

/// The source distribution, in `target/wheels`.
pub(crate) fn source() -> Result<PathBuf> {
    only_product(&mut maturin("sdist")?, &target()?.join("wheels"), "gz")
}

/// Unpacks a wheel, and runs its main job with an interpreter's command. That may start an emulator.
pub(crate) fn try_out(arguments: &[String]) -> Result {
    let [wheel, interpreter @ ..] = arguments else {
        return Err("usage: cargo xtask try WHEEL [PYTHON...]".into());
    };
    let default = [python::system()];
    let interpreter = if interpreter.is_empty() { &default } else { interpreter };
    let python = || {
        let mut command = Command::new(&interpreter[0]);
        command.args(&interpreter[1..]);
        command
    };
    let folder = target()?.join("tried-wheel");
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    run(python().args(["-m", "zipfile", "--extract", wheel]).arg(&folder))?;
    run(python().arg(root().join(PACKAGE).join("tests/main_job.py")).env("PYTHONPATH", folder))
}

/// Runs `pytest` on an installed wheel. It has the checks of the other tests.
pub(crate) fn test(arguments: &[String]) -> Result {
    let wheel = local("dev")?;
    setup::algebra_systems()?;
    let python = python::environment("test-venv", &format!("{PACKAGE}/tests/requirements.txt"))?;
    install(&python, &wheel)?;
    run(tool(&python).args(["-m", "pytest"]).args(arguments).current_dir(root().join(PACKAGE)))
}

pub(crate) fn install(python: &Path, wheel: &Path) -> Result {
    run(python::pip_install(python).args(["--force-reinstall", "--no-deps"]).arg(wheel))
}

fn maturin(command: &str) -> Result<Command> {
    let python = python::environment("wheel-venv", &format!("{PACKAGE}/requirements-build.txt"))?;
    let mut maturin = tool(python.with_file_name("maturin"));
    maturin.arg(command).current_dir(root().join(PACKAGE));
    if command == "build" {
        maturin.arg("--interpreter").arg(python);
    }
    Ok(maturin)
}

/// Runs `maturin`, which leaves the folder with one file of this extension.
fn only_product(maturin: &mut Command, folder: &Path, extension: &str) -> Result<PathBuf> {
    let products = || {
        let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        paths.filter(|path| path.extension().is_some_and(|own| own == extension))
    };
    for stale in products() {
        fs::remove_file(stale)?;
    }
    run(maturin.arg("--out").arg(folder))?;
    Ok(products().next().ok_or("maturin wrote nothing")?)
}
