//! The reference of the `waring` crate stands alone: each public function has an example, and no
//! comment in any crate sends its reader to a file of the manual.

use std::path::{Path, PathBuf};

fn sources(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() { files.extend(sources(&path)) } else { files.push(path) }
    }
    files
}

/// The public functions whose comments hold no code. Lines are read, so as to see inside macros.
fn without_example(source: &str) -> Vec<&str> {
    let mut lacking = Vec::new();
    let mut has_example = false;
    for line in source.lines().map(str::trim) {
        if line.starts_with("pub fn ") && !has_example {
            lacking.push(line);
        }
        let is_attached = line.starts_with("///") || line.starts_with("#[");
        has_example = is_attached && (has_example || line == "/// ```");
    }
    lacking
}

fn crates() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates")
}

#[test]
fn each_public_function_has_an_example() {
    assert_eq!(without_example("/// ```\npub fn a() {}\n/// b\npub fn b() {}"), ["pub fn b() {}"]);
    for path in sources(&crates().join("waring/src")) {
        assert_eq!(without_example(&std::fs::read_to_string(&path).unwrap()), [""; 0], "{path:?}");
    }
}

#[test]
fn no_comment_links_to_the_manual() {
    for package in crates().read_dir().unwrap() {
        for path in sources(&package.unwrap().path().join("src")) {
            let source = std::fs::read_to_string(&path).unwrap();
            let links = |line: &str| line.trim().starts_with("//") && line.contains("docs/");
            assert!(!source.lines().any(links), "{path:?}");
        }
    }
}
