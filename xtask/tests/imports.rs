//! No modules of a crate import each other in a circle, whether as files or as folders.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{ItemMod, ItemUse, UseTree};

/// A module's path from the root of its crate, or a path as it is written.
type Segments = Vec<String>;

/// What one file refers to.
#[derive(Default)]
struct File {
    /// The names that `use` brings in.
    imports: BTreeMap<String, Segments>,
    paths: Vec<Segments>,
}

impl File {
    fn parse(text: &str) -> Self {
        let mut file = Self::default();
        file.visit_file(&syn::parse_file(text).unwrap());
        file
    }

    fn add_use(&mut self, prefix: &[String], tree: &UseTree) {
        let with = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        let (name, path) = match tree {
            UseTree::Path(path) => return self.add_use(&with(&path.ident), &path.tree),
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_use(prefix, tree));
            }
            UseTree::Name(name) => (name.ident.to_string(), with(&name.ident)),
            UseTree::Rename(rename) => (rename.rename.to_string(), with(&rename.ident)),
            UseTree::Glob(_) => ("*".into(), prefix.to_vec()),
        };
        self.imports.insert(name, path.clone());
        self.paths.push(path);
    }
}

impl Visit<'_> for File {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_use(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths.push(path.segments.iter().map(|part| part.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    /// A module that is written inline holds tests, or a few lines for one platform or feature.
    fn visit_item_mod(&mut self, _: &ItemMod) {}

    /// `pub(super)` is no import.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

#[derive(Default)]
struct Crate(BTreeMap<Segments, File>);

impl Crate {
    fn read(&mut self, folder: &Path, module: &[String]) {
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            let stem = path.file_stem().unwrap().to_str().unwrap();
            let child = [module, &[stem.to_owned()]].concat();
            if path.is_dir() {
                self.read(&path, &child);
            } else if stem != "tests" && path.extension().is_some_and(|extension| extension == "rs")
            {
                let name =
                    if ["lib", "main", "mod"].contains(&stem) { module.to_vec() } else { child };
                self.0.insert(name, File::parse(&std::fs::read_to_string(&path).unwrap()));
            }
        }
    }

    /// The module that defines what a path names, through any re-exports. It is `from` itself if
    /// the path leaves the crate.
    fn definition(&self, from: &Segments, path: &[String]) -> Segments {
        let mut module = from.clone();
        for segment in path {
            let child = [&module[..], std::slice::from_ref(segment)].concat();
            match segment.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => module = child,
                _ if module == *from => break,
                _ => {
                    let Some(import) = self.0[&module].imports.get(segment) else { break };
                    let origin = self.definition(&module, import);
                    return if origin == module { from.clone() } else { origin };
                }
            }
        }
        module
    }

    /// Each import, as one between the two ancestors at which the paths of its ends part.
    fn edges(&self) -> BTreeSet<(Segments, Segments)> {
        let mut edges = BTreeSet::new();
        for (from, file) in &self.0 {
            for to in file.paths.iter().map(|path| self.definition(from, path)) {
                let common = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
                let ancestor =
                    |module: &Segments| module.iter().take(common + 1).cloned().collect();
                if to != *from {
                    edges.insert((ancestor(from), ancestor(&to)));
                }
            }
        }
        edges
    }

    /// The imports that are left when those at the start or the end of a chain are taken away.
    fn circles(&self) -> Vec<String> {
        let mut edges = self.edges();
        loop {
            let before = edges.clone();
            edges.retain(|(from, to)| {
                before.iter().any(|(_, end)| end == from)
                    && before.iter().any(|(start, _)| start == to)
            });
            if edges == before {
                return edges
                    .iter()
                    .map(|(a, b)| format!("{} -> {}", a.join("::"), b.join("::")))
                    .collect();
            }
        }
    }
}

#[test]
fn no_crate_has_an_import_circle() {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates");
    let mut circles = BTreeMap::new();
    for folder in crates.read_dir().unwrap().map(Result::unwrap) {
        let mut source = Crate::default();
        source.read(&folder.path().join("src"), &[]);
        assert!(!source.edges().is_empty());
        circles.insert(folder.file_name(), source.circles());
    }
    assert!(circles.values().all(Vec::is_empty), "{circles:#?}");
}

#[test]
fn a_circle_is_seen_through_re_exports_and_folders() {
    let files = [
        ("", "mod a; mod b; pub use a::A;"),
        ("a", "mod inner; pub struct A;"),
        ("a::inner", "fn f() { crate::b::g() }"),
        ("b", "use crate::A;"),
    ];
    let module = |name: &str| name.split_terminator("::").map(String::from).collect();
    let source = Crate(files.map(|(name, text)| (module(name), File::parse(text))).into());
    assert_eq!(source.circles(), ["a -> b", "b -> a"]);
}
