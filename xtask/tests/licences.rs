//! Each published crate carries the licences.

use std::fs;
use std::path::Path;

#[test]
fn each_published_crate_has_both_licences() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for entry in root.join("crates").read_dir().unwrap() {
        let folder = entry.unwrap().path();
        if fs::read_to_string(folder.join("Cargo.toml")).unwrap().contains("publish = false") {
            continue;
        }
        for name in ["LICENSE-MIT", "LICENSE-APACHE"] {
            assert_eq!(
                fs::read(folder.join(name)).ok(),
                fs::read(root.join(name)).ok(),
                "{folder:?}"
            );
        }
    }
}
