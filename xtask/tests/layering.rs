//! The crates are stacked as `docs/architecture.md` says.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// Each crate's dependencies, with their kind and whether they are optional.
fn dependencies() -> BTreeMap<String, Vec<Value>> {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--no-deps", "--format-version", "1"])
        .output()
        .unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let entry = |p: &Value| {
        (p["name"].as_str().unwrap().into(), p["dependencies"].as_array().unwrap().clone())
    };
    metadata["packages"].as_array().unwrap().iter().map(entry).collect()
}

/// What a crate without a build script always builds, directly or through the other crates of the workspace.
fn required(all: &BTreeMap<String, Vec<Value>>, name: &str) -> BTreeSet<String> {
    let direct = all
        .get(name)
        .into_iter()
        .flatten()
        .filter(|d| d["kind"].is_null() && d["optional"] == false);
    let names = direct.map(|d| d["name"].as_str().unwrap());
    names.flat_map(|name| required(all, name).into_iter().chain([name.into()])).collect()
}

#[test]
fn a_crate_uses_only_those_above_it_in_the_table() {
    let page = std::fs::read_to_string(
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/architecture.md"),
    )
    .unwrap();
    let layers: Vec<&str> = page
        .lines()
        .filter(|line| line.starts_with("| `waring"))
        .filter_map(|line| line.split('`').nth(1))
        .collect();
    let all = dependencies();
    let crates: BTreeSet<&str> = all
        .keys()
        .map(String::as_str)
        .filter(|name| !["xtask", "waring-benches"].contains(name))
        .collect();
    assert_eq!(crates, layers.iter().copied().collect());
    for (level, name) in layers.iter().enumerate() {
        for used in all[*name]
            .iter()
            .filter_map(|d| d["name"].as_str())
            .filter(|used| all.contains_key(*used))
        {
            assert!(layers[..level].contains(&used), "{name} must not use {used}");
        }
    }
}

#[test]
fn nobody_builds_what_they_did_not_ask_for() {
    let all = dependencies();
    assert!(required(&all, "xtask").is_empty());
    assert!(
        required(&all, "waring-numeric")
            .iter()
            .all(|name| !name.starts_with("waring") && name != "rug")
    );
    let library = required(&all, "waring");
    assert!(library.contains("rug"));
    for name in ["clap", "faer", "indicatif", "mimalloc", "gmp-mpfr-sys"] {
        assert!(!library.contains(name), "the library pulls in {name}");
    }
}

#[test]
fn only_the_kernels_may_be_unsafe() {
    fn search(folder: &Path, found: &mut Vec<String>) {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                search(&path, found);
            } else if std::fs::read_to_string(&path).is_ok_and(|text| text.contains("unsafe_code"))
            {
                found.push(path.to_string_lossy().replace('\\', "/"));
            }
        }
    }
    let mut found = Vec::new();
    search(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates"), &mut found);
    assert!(found.len() == 1 && found[0].ends_with("waring-arith/src/kernel/mod.rs"), "{found:?}");
}

#[test]
fn no_crate_has_a_build_script() {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    let crates = xtask.join("../crates").read_dir().unwrap().map(|entry| entry.unwrap().path());
    for folder in crates.chain([xtask.into()]) {
        assert!(!folder.join("build.rs").exists(), "{folder:?}");
    }
}
