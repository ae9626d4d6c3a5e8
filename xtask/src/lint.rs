//! Formatting, lints, documentation, and what a release promises.

use std::process::Command;

use crate::shell::{Result, cargo, root, run};
use crate::{notices, python, released, wheel};

pub(crate) fn all() -> Result {
    run(cargo().args(["fmt", "--all", "--check"]))?;
    run(cargo().args([
        "clippy",
        "--locked",
        "--workspace",
        "--all-targets",
        "--all-features",
        "--",
        "-D",
        "warnings",
    ]))?;
    // The library must also be clean without its features.
    run(cargo().args(["clippy", "--locked", "--package", "waring", "--", "-D", "warnings"]))?;
    run(cargo()
        .args(["doc", "--locked", "--workspace", "--all-features", "--no-deps"])
        .env("RUSTDOCFLAGS", "-D warnings"))?;

    let python = python::environment("lint-venv", "benches/peers/requirements-lint.txt")?;
    for folder in ["benches/peers", wheel::PACKAGE] {
        for tool in [&["ruff", "check"][..], &["ruff", "format", "--check"], &["mypy"]] {
            run(Command::new(&python).arg("-m").args(tool).current_dir(root().join(folder)))?;
        }
    }
    let mut schema = Command::new(&python);
    schema.args(["-m", "check_jsonschema", "--builtin-schema", "vendor.github-workflows"]);
    for workflow in root().join(".github/workflows").read_dir()? {
        schema.arg(workflow?.path());
    }
    run(&mut schema)?;

    notices::check()?;
    released::check()
}
