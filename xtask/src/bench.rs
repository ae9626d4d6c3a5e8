//! The sweeps, and the race against the peers.

use std::fs;
use std::process::Command;

use crate::shell::{self, Result, cargo, read, release_binary, root, target};
use crate::{python, wheel};

pub(crate) fn run(arguments: &[String]) -> Result {
    let has = |flag: &str| arguments.iter().any(|argument| argument == flag);
    // Any other word goes to the peers, where it picks the rows whose names hold it.
    let (flags, filters): (Vec<_>, Vec<_>) =
        arguments.iter().partition(|argument| argument.starts_with('-'));
    let known =
        flags.iter().all(|flag| ["--quick", "--peers", "--publish"].contains(&flag.as_str()));
    if !known
        || !has("--peers") && !filters.is_empty()
        || has("--publish") && (has("--quick") || !filters.is_empty())
    {
        return Err("usage: cargo xtask bench [--quick | --publish] [--peers [ROW...]]; only a full run can be published".into());
    }
    let output = target()?.join("bench");
    fs::create_dir_all(&output)?;
    let mut command = if has("--peers") {
        let python = python::environment("peers-venv", "benches/peers/requirements.txt")?;
        wheel::install(&python, &wheel::local("release")?)?;
        let mut command = Command::new(python);
        // Some machines pin OpenBLAS to an old kernel, which would slow the peers.
        command.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
        command.arg("-B").arg(root().join("benches/peers/race.py")).arg(release_binary()?);
        let package = ["--package", "waring-benches", "--bin", "matrices"];
        shell::run(cargo().args(["build", "--locked", "--release"]).args(package))?;
        command.arg(target()?.join("release/matrices"));
        command
    } else {
        // Counts do not depend on the profile, so a quick run shares its build with the tests.
        let mut command = cargo();
        command.args(["run", "--locked", "--package", "waring-benches", "--bin", "sweep"]);
        command.args((!has("--quick")).then_some("--release")).arg("--");
        command
    };
    shell::run(
        command
            .arg(&output)
            .args([revision(), processor()])
            .args(has("--quick").then_some("--quick"))
            .args(filters),
    )?;
    println!("The figures are in {}", output.display());
    if has("--publish") {
        publish(if has("--peers") { "peers" } else { "sweeps" })?;
    }
    Ok(())
}

/// Replaces a marked part of the benchmark page by this run's tables, and copies the plots.
fn publish(name: &str) -> Result {
    let (output, page) = (target()?.join("bench"), root().join("docs/benchmarks.md"));
    let (open, close) = (format!("<!-- {name} -->\n"), format!("<!-- /{name} -->"));
    let text = fs::read_to_string(&page)?;
    let (before, rest) = text.split_once(&open).ok_or("the benchmark page has lost a marker")?;
    let (_, after) = rest.split_once(&close).ok_or("the benchmark page has lost a marker")?;
    fs::write(
        page,
        [before, &open, &fs::read_to_string(output.join(format!("{name}.md")))?, &close, after]
            .concat(),
    )?;
    for entry in fs::read_dir(&output)?.flatten().filter(|_| name == "sweeps") {
        if entry.path().extension().is_some_and(|extension| extension == "svg") {
            fs::copy(entry.path(), root().join("docs/plots").join(entry.file_name()))?;
        }
    }
    Ok(())
}

fn revision() -> String {
    read(Command::new("git").args(["describe", "--always", "--dirty"]).current_dir(root()))
        .unwrap_or_else(|_| "unknown".into())
}

fn processor() -> String {
    let listed = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| {
        let mut pairs = listed.lines().filter_map(|line| line.split_once(':'));
        pairs.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim())
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let name = field("model name").unwrap_or(std::env::consts::ARCH);
    // A virtual machine often gives one name to many generations.
    match field("cpu family").zip(field("model")) {
        Some((family, model)) => format!("{name} (family {family}, model {model}), {cores} cores"),
        None => format!("{name}, {cores} cores"),
    }
}
