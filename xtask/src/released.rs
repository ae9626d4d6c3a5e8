//! The public interface of each crate against that of the last release, by `cargo-semver-checks`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{Result, cargo, root, run, target, tool};
use crate::tools;

const RELEASE: &str = "b28c483";

/// These have no interface in Rust.
const PROGRAMS: [&str; 2] = ["waring-cli", "waring-python"];

pub(crate) fn check() -> Result {
    let checker = tools::installed("cargo-semver-checks", "0.51.0", "")?;
    let folder = target()?.join("released");
    let old = folder.join(RELEASE);
    if !old.exists() {
        let checkout = check_out(&folder)?;
        fs::rename(document(&checkout, &folder)?, &old)?;
    }
    let new = document(&root(), &folder)?;
    for name in libraries(&root())? {
        let file = format!("{}.json", name.replace('-', "_"));
        if old.join(&file).exists() {
            // Whatever the version number, a release may only add.
            let mut check = tool(&checker);
            check.args(["semver-checks", "--release-type", "minor"]);
            check.arg("--baseline-rustdoc").arg(old.join(&file));
            run(check.arg("--current-rustdoc").arg(new.join(&file)))?;
        }
    }
    Ok(())
}

fn check_out(folder: &Path) -> Result<PathBuf> {
    let checkout = folder.join("checkout");
    let archive = folder.join("checkout.tar");
    fs::create_dir_all(&checkout)?;
    run(Command::new("git")
        .args(["archive", RELEASE, "--output"])
        .arg(&archive)
        .current_dir(root()))
    .map_err(|error| format!("{error}. The check needs the history, and no shallow clone"))?;
    // Files get today's date, or Cargo would take the other tree's build for theirs.
    run(Command::new("tar").arg("-xmf").arg(archive).current_dir(&checkout))?;
    Ok(checkout)
}

fn libraries(checkout: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(checkout.join("crates"))? {
        names.push(entry?.file_name().to_string_lossy().into_owned());
    }
    names.retain(|name| !PROGRAMS.contains(&name.as_str()));
    names.sort();
    Ok(names)
}

/// The folder with rustdoc's JSON for each library. Left to itself, the checker would build all dependencies for each.
fn document(checkout: &Path, folder: &Path) -> Result<PathBuf> {
    const FLAGS: &str = "-Zunstable-options --output-format=json --document-private-items \
        --document-hidden-items --cap-lints=allow";
    let mut doc = cargo();
    doc.args(["doc", "--quiet", "--locked", "--no-deps", "--lib", "--all-features"]);
    for name in libraries(checkout)? {
        doc.args(["--package", &name]);
    }
    doc.arg("--target-dir").arg(folder.join("build")).current_dir(checkout);
    run(doc.env("RUSTC_BOOTSTRAP", "1").env("RUSTDOCFLAGS", FLAGS))?;
    Ok(folder.join("build/doc"))
}
