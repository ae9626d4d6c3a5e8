//! The licences of all that the wheel links in, from `cargo-about`.

use std::fs;
use std::path::PathBuf;

use crate::shell::{Result, cargo, read, root, run, tool};
use crate::{tools, wheel};

pub(crate) fn write() -> Result {
    Ok(fs::write(file(), generated()?)?)
}

pub(crate) fn check() -> Result {
    if fs::read_to_string(file())? != generated()? {
        return Err("the third-party notices are out of date. Run `cargo xtask notices`".into());
    }
    Ok(())
}

fn file() -> PathBuf {
    root().join(wheel::PACKAGE).join("licences/THIRD-PARTY")
}

fn generated() -> Result<String> {
    let mut about = tool(tools::installed("cargo-about", "0.9.3", "cli")?);
    run(cargo().args(["fetch", "--locked"]))?;
    // Offline, it depends on the crates alone.
    about.args(["generate", "--frozen", "--fail", "--config", "about.toml", "about.hbs"]);
    let text = read(about.current_dir(root().join(wheel::PACKAGE)))?;
    Ok(text.replace('\r', "") + "\n")
}
