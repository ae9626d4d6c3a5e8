//! Rust programs that the checks use.

use std::env;
use std::path::PathBuf;

use crate::shell::{Result, cargo, read, run, target};

/// The program of a crate. It is kept in the user's cache, as GMP's build is, and so serves every checkout.
pub(crate) fn installed(name: &str, version: &str, features: &str) -> Result<PathBuf> {
    let in_home = || Some(PathBuf::from(env::var_os("HOME")?).join(".cache"));
    let cache = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).or_else(in_home);
    let folder = cache.unwrap_or(target()?).join("waring-tools");
    let list = read(cargo().args(["install", "--list", "--root"]).arg(&folder))?;
    if !list.contains(&format!("{name} v{version}:")) {
        eprintln!("xtask: installing {name} in {}", folder.display());
        let mut install = cargo();
        install.args(["install", "--quiet", "--locked", "--debug", "--features", features]);
        install.arg(format!("{name}@{version}")).arg("--root").arg(&folder);
        // Optimising them takes longer than it saves.
        install.args(["--config", r#"profile.dev.package."*".opt-level=0"#]);
        run(install.env("CARGO_PROFILE_DEV_DEBUG", "false"))?;
    }
    Ok(folder.join("bin").join(name))
}
