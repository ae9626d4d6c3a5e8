//! Installing what GMP's build and the tests need, and naming what that build cannot work with.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::shell::{Result, exists, read, run, target};

/// Each package manager, with its arguments to install without questions.
const MANAGERS: [(&str, &[&str]); 7] = [
    ("apt-get", &["install", "-y", "--no-install-recommends"]),
    ("dnf", &["install", "-y"]),
    ("yum", &["install", "-y"]),
    ("zypper", &["--non-interactive", "install"]),
    ("pacman", &["-S", "--needed", "--noconfirm"]),
    ("apk", &["add"]),
    ("brew", &["install"]),
];

pub(crate) fn prepare() -> Result {
    if let Some(obstacle) = obstacle(&target()?, cfg!(target_env = "msvc")) {
        return Err(obstacle.into());
    }
    let tools = [("cc", "gcc"), ("make", "make"), ("m4", "m4"), ("cmp", "diffutils")];
    let missing: Vec<&str> =
        tools.iter().filter(|(tool, _)| !exists(tool)).map(|(_, package)| *package).collect();
    if missing.is_empty() { Ok(()) } else { install(&missing, "building GMP") }
}

/// The systems that run our programs in the tests. Only Debian's family has them all, so elsewhere a test is skipped if its
/// system is missing.
pub(crate) fn algebra_systems() -> Result {
    let systems: [(&str, &[&str]); 4] = [
        ("gp", &["pari-gp"]),
        ("Singular", &["singular-ui", "singular-modules", "singular-data"]),
        ("M2", &["macaulay2"]),
        ("maxima", &["maxima", "maxima-share"]),
    ];
    let missing = systems.iter().filter(|(program, _)| !exists(program));
    let packages: Vec<&str> = missing.flat_map(|(_, packages)| *packages).copied().collect();
    if packages.is_empty() || !exists("apt-get") {
        return Ok(());
    }
    install(&packages, "testing the programs for other systems")
}

/// Why GMP cannot be built in this folder, and what to do.
fn obstacle(folder: &Path, is_msvc: bool) -> Option<&'static str> {
    if is_msvc {
        Some(
            "GMP cannot be built with MSVC. Use WSL, or the `x86_64-pc-windows-gnu` toolchain in an MSYS2 shell",
        )
    } else if folder.to_string_lossy().contains(char::is_whitespace) {
        Some(
            "GMP cannot be built in a path with a space. Move the checkout, or set CARGO_TARGET_DIR to a path without one",
        )
    } else {
        None
    }
}

/// Installs packages or, without the right to, says how.
pub(crate) fn install(packages: &[&str], purpose: &str) -> Result {
    let list = packages.join(" ");
    eprintln!("xtask: {purpose} needs what this machine lacks: {list}");
    let (manager, arguments) =
        MANAGERS.into_iter().find(|(manager, _)| exists(manager)).ok_or_else(|| {
            format!("no known package manager was found. Install {list}, and run this again")
        })?;
    let as_is = manager == "brew" || read(Command::new("id").arg("-u")).is_ok_and(|id| id == "0");
    let line =
        format!("{}{manager} {} {list}", if as_is { "" } else { "sudo " }, arguments.join(" "));
    let sudo_is_free = || {
        Command::new("sudo")
            .args(["-n", "true"])
            .stderr(Stdio::null())
            .status()
            .is_ok_and(|s| s.success())
    };
    if !(as_is || exists("sudo") && (io::stdin().is_terminal() || sudo_is_free())) {
        return Err(format!(
            "installing needs root. Run this, and then try again:\n\n    {line}\n"
        )
        .into());
    }
    eprintln!("xtask: running `{line}`");
    let manage = |arguments: &[&str]| {
        let mut command = Command::new(if as_is { manager } else { "sudo" });
        // Standard input and output belong to the command that follows.
        command
            .args((!as_is).then_some(manager))
            .args(arguments)
            .stdin(Stdio::null())
            .stdout(io::stderr());
        run(command.env("DEBIAN_FRONTEND", "noninteractive"))
    };
    let attempt = || manage(&[arguments, packages].concat());
    // On a fresh machine, apt has no package lists yet.
    attempt()
        .or_else(|error| {
            if manager == "apt-get" {
                manage(&["update"]).and_then(|()| attempt())
            } else {
                Err(error)
            }
        })
        .map_err(|error| format!("{error}. Once that is mended, run:\n\n    {line}\n").into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_obstacle_has_its_remedy() {
        assert_eq!(obstacle(Path::new("/code/waring/target"), false), None);
        assert!(
            obstacle(Path::new("/my code/target"), false).unwrap().contains("CARGO_TARGET_DIR")
        );
        assert!(obstacle(Path::new("target"), true).unwrap().contains("WSL"));
    }
}
