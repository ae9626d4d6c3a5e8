//! Uses the committed project as others will, from outside the checkout.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::shell::{Result, cargo, read, root, run, target};
use crate::{python, wheel};

const INPUT: &str = "2*x^3 + 12*x*y^2";
const ANSWER: &str = "(x + sqrt(2)*y)^3 + (x - sqrt(2)*y)^3";

/// What a library user must not have to build.
const UNWANTED: [&str; 4] = ["clap", "faer", "indicatif", "waring-cli"];

type Step = fn(&Path) -> Result;

const STEPS: [(&str, Step); 5] = [
    ("git", from_git),
    ("packages", from_packages),
    ("wheel", from_wheel),
    ("sdist", from_sdist),
    ("pip", from_git_by_pip),
];

/// The steps with these names, or else all.
pub(crate) fn check(names: &[String]) -> Result {
    if let Some(name) = names.iter().find(|name| STEPS.iter().all(|(known, _)| known != name)) {
        return Err(format!("there is no step {name:?}").into());
    }
    let scratch = std::env::temp_dir().join(format!("waring-downstream-{}", std::process::id()));
    fs::create_dir_all(&scratch)?;
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|wanted| wanted == name);
    let mut steps = STEPS.iter().filter(|(name, _)| is_wanted(name));
    let outcome = steps.try_for_each(|(_, step)| step(&scratch));
    fs::remove_dir_all(&scratch)?;
    outcome
}

/// Cargo in the scratch folder, with one build folder for all steps, so that they share the
/// dependencies.
fn outside(scratch: &Path) -> Result<Command> {
    let mut cargo = cargo();
    cargo.current_dir(scratch).env("CARGO_TARGET_DIR", target()?.join("downstream"));
    cargo.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
    Ok(cargo)
}

fn expect(what: &str, command: &mut Command) -> Result {
    let output = read(command)?;
    if output.lines().next() != Some(ANSWER) {
        return Err(format!("{what} printed {output:?}").into());
    }
    println!("ok: {what}");
    Ok(())
}

fn from_git(scratch: &Path) -> Result {
    let url = format!("file://{}", root().display());
    fs::create_dir_all(scratch.join("user/src"))?;
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2024\"\n\n[dependencies]\nwaring = {{ git = {url:?} }}\n\
         gmp-mpfr-sys = {{ version = \"1\", default-features = false, features = [\"c-no-tests\"] }}\n"
    );
    let program = format!(
        "fn main() -> Result<(), waring::Error> {{\n    let f = {INPUT:?}.parse()?;\n    \
         println!(\"{{}}\", waring::decompose(&f, &waring::Options::new())?);\n    Ok(())\n}}\n"
    );
    fs::write(scratch.join("user/Cargo.toml"), manifest)?;
    fs::write(scratch.join("user/src/main.rs"), program)?;
    let user = ["--manifest-path", "user/Cargo.toml"];
    expect("a new crate that depends on the git URL", outside(scratch)?.arg("run").args(user))?;
    let tree = read(outside(scratch)?.args(["tree", "--prefix", "none"]).args(user))?;
    if let Some(name) =
        UNWANTED.iter().find(|name| tree.lines().any(|line| line.starts_with(&format!("{name} "))))
    {
        return Err(format!("the library pulls in {name}").into());
    }
    run(outside(scratch)?.args([
        "install",
        "--debug",
        "--locked",
        "--root",
        "git",
        "--git",
        &url,
        "waring-cli",
    ]))?;
    expect(
        "the binary installed from the git URL",
        Command::new(scratch.join("git/bin/waring")).args(["decompose", "-e", INPUT]),
    )
}

fn from_packages(scratch: &Path) -> Result {
    let (version, packaged) = (env!("CARGO_PKG_VERSION"), target()?.join("downstream/package"));
    let package = ["package", "--workspace", "--exclude", "waring-python", "--locked"];
    run(outside(scratch)?.current_dir(root()).args(package))?;
    // The packages are not in a registry, so each is unpacked and stands in for its own name.
    let mut install = outside(scratch)?;
    for entry in fs::read_dir(root().join("crates"))? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if name == "waring-python" {
            continue;
        }
        run(Command::new("tar")
            .arg("-xzmf")
            .arg(packaged.join(format!("{name}-{version}.crate")))
            .current_dir(scratch))?;
        if name != "waring-cli" {
            install.arg("--config").arg(format!(
                "patch.crates-io.{name}.path={:?}",
                scratch.join(format!("{name}-{version}"))
            ));
        }
    }
    run(install
        .args(["install", "--debug", "--root", "packaged", "--path"])
        .arg(format!("waring-cli-{version}")))?;
    expect(
        "the binary installed from the packages",
        Command::new(scratch.join("packaged/bin/waring")).args(["decompose", "-e", INPUT]),
    )
}

fn from_wheel(scratch: &Path) -> Result {
    let wheel = wheel::release(None)?;
    let python = python::fresh_environment(&scratch.join("wheel"))?;
    run(without_rust(&mut python::pip_install(&python), &python).arg("--no-index").arg(wheel))?;
    expect_package("the wheel", &python, scratch)
}

fn from_sdist(scratch: &Path) -> Result {
    built_by_pip("the source distribution", wheel::source()?.as_os_str(), scratch)
}

fn from_git_by_pip(scratch: &Path) -> Result {
    let url = format!("git+file://{}#subdirectory={}", root().display(), wheel::PACKAGE);
    built_by_pip("the git URL", url.as_ref(), scratch)
}

fn built_by_pip(what: &str, source: &OsStr, scratch: &Path) -> Result {
    let python = python::fresh_environment(&scratch.join("pip"))?;
    let mut pip = python::pip_install(&python);
    pip.env("CARGO_TARGET_DIR", target()?.join("downstream"));
    pip.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0");
    run(pip.arg(source).current_dir(scratch))?;
    expect_package(&format!("pip's build of {what}"), &python, scratch)
}

/// The environment has neither SymPy nor NumPy.
fn expect_package(origin: &str, python: &Path, scratch: &Path) -> Result {
    let program = format!("import waring; print(waring.decompose({INPUT:?}))");
    let mut import = Command::new(python);
    import.args(["-c", &program]).current_dir(scratch);
    expect(&format!("`import waring` from {origin}"), without_rust(&mut import, python))?;
    let mut command = Command::new(python.with_file_name("waring"));
    command.args(["decompose", "-e", INPUT]).current_dir(scratch);
    expect(&format!("the command from {origin}"), without_rust(&mut command, python))
}

/// Leaves only the environment on the search path.
fn without_rust<'a>(command: &'a mut Command, python: &Path) -> &'a mut Command {
    command.env("PATH", python.with_file_name(""))
}
