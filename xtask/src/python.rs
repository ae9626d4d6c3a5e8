//! Python environments.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::setup::install;
use crate::shell::{Result, exists, root, run, target, tool};

const DEFAULT: &str = "python3";

/// The interpreter that environments are made from.
pub(crate) fn system() -> String {
    std::env::var("PYTHON").unwrap_or_else(|_| DEFAULT.into())
}

/// The interpreter of an environment in the build folder, which has what a requirements file lists.
pub(crate) fn environment(name: &str, requirements: &str) -> Result<PathBuf> {
    let folder = target()?.join(name);
    let wanted = format!("{}\n{}", system(), fs::read_to_string(root().join(requirements))?);
    let stamp = folder.join("installed.txt");
    let python = interpreter(&folder);
    if python.exists() && fs::read_to_string(&stamp).is_ok_and(|installed| installed == wanted) {
        return Ok(python);
    }
    eprintln!("xtask: installing {requirements} in {}", folder.display());
    fresh_environment(&folder)?;
    // Python compiles what is imported, which is a small part of these packages.
    run(pip_install(&python).args(["--no-compile", "-r"]).arg(root().join(requirements)))?;
    fs::write(stamp, wanted)?;
    Ok(python)
}

/// The interpreter of an environment that has only `pip`.
pub(crate) fn fresh_environment(folder: &Path) -> Result<PathBuf> {
    if system() == DEFAULT && !exists(DEFAULT) {
        install(&["python3"], "this command")?;
    }
    let create = || run(Command::new(system()).args(["-m", "venv", "--clear"]).arg(folder));
    if create().is_err() {
        install(&["python3-venv"], "a Python environment")?;
        create()?;
    }
    Ok(interpreter(folder))
}

pub(crate) fn pip_install(python: &Path) -> Command {
    let mut pip = tool(python);
    pip.args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]);
    pip
}

fn interpreter(folder: &Path) -> PathBuf {
    folder.join("bin").join("python")
}
