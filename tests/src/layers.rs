//! Imports point one way: no circles among sibling modules in any crate, and none upward in `ls-estimation`.
//!
//! The source is read as text. Unit tests and comments may name anything.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The layers of `ls-estimation`, from the bottom up.
const LAYERS: [&[&str]; 10] = [
    &["error", "job", "paths", "regression", "remedy"],
    &["sample"],
    &["jump_filter", "parameters", "warning"],
    &["objective"],
    &["search"],
    &["inference"],
    &["estimators"],
    &[
        "defaults",
        "diagnostics",
        "filtering",
        "naive",
        "placement",
        "plausible",
        "posterior",
        "request",
        "select",
        "stationary",
        "structure",
    ],
    &["study"],
    &["choice", "report", "summary"],
];

/// A module's path below the root of its crate.
type Module = Vec<String>;

/// The code of each module of one crate.
struct Crate(BTreeMap<Module, String>);

impl Crate {
    fn read(source: &Path) -> Self {
        let (mut modules, mut folders) = (BTreeMap::new(), vec![(source.to_owned(), Module::new())]);
        while let Some((folder, parent)) = folders.pop() {
            for path in entries(&folder) {
                let name = path.file_stem().unwrap().to_str().unwrap();
                let own = [&parent[..], &[name.to_owned()]].concat();
                if path.is_dir() {
                    folders.push((path, own));
                } else if path.extension().is_some_and(|extension| extension == "rs") && name != "main" {
                    let text = fs::read_to_string(&path).unwrap();
                    let lines = text.split("#[cfg(test)]").next().unwrap().lines();
                    let code: Vec<&str> = lines.filter(|line| !line.trim().starts_with("//")).collect();
                    modules.insert(
                        if ["mod", "lib"].contains(&name) { parent.clone() } else { own },
                        code.join("\n"),
                    );
                }
            }
        }
        Self(modules)
    }

    /// The module that defines what `path` names inside `from`, following re-exports.
    fn resolve(&self, from: &Module, path: &[String]) -> Module {
        let mut at = from.clone();
        for segment in path {
            let child = [&at[..], std::slice::from_ref(segment)].concat();
            match segment.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ => {
                    let mut imports = paths_after(&self.0[&at], "use ").into_iter();
                    let import = imports.find(|path| path.len() > 1 && path.last() == Some(segment));
                    return import.map_or(at.clone(), |path| self.resolve(&at, &path));
                }
            }
        }
        at
    }

    /// Each pair of sibling modules of which the first uses the second, itself or through a module inside it.
    fn edges(&self) -> BTreeSet<(Module, Module)> {
        let mut edges = BTreeSet::new();
        for (from, code) in &self.0 {
            for root in ["crate", "super"] {
                for path in paths_after(code, &format!("{root}::")) {
                    let to = self.resolve(from, &[vec![root.to_owned()], path].concat());
                    if let Some(fork) = from.iter().zip(&to).position(|(x, y)| x != y) {
                        edges.insert((from[..=fork].to_vec(), to[..=fork].to_vec()));
                    }
                }
            }
        }
        edges
    }

    /// The edges that lie on a circle, or between two.
    fn circles(&self) -> BTreeSet<(Module, Module)> {
        let mut edges = self.edges();
        loop {
            let (starts, ends): (BTreeSet<Module>, BTreeSet<Module>) = edges.iter().cloned().unzip();
            let before = edges.len();
            edges.retain(|(from, to)| ends.contains(from) && starts.contains(to));
            if edges.len() == before {
                return edges;
            }
        }
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// The paths that follow each `prefix` in the code, with groups in braces spelled out.
fn paths_after(code: &str, prefix: &str) -> Vec<Vec<String>> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let starts =
        code.match_indices(prefix).filter(|&(at, _)| !code[..at].ends_with(|c| is_word(c) || c == ':'));
    let mut paths = Vec::new();
    for (at, _) in starts {
        let (mut groups, mut path) = (Vec::new(), String::new());
        for c in code[at + prefix.len()..].chars() {
            match c {
                _ if is_word(c) || c == ':' => path.push(c),
                '{' if path.is_empty() || path.ends_with(':') => groups.push(path.clone()),
                _ => {
                    if groups.last() != Some(&path) {
                        paths.push(path.split("::").map(String::from).collect());
                    }
                    if c == '}' {
                        groups.pop();
                    }
                    let Some(group) = groups.last() else { break };
                    path.clone_from(group);
                }
            }
        }
    }
    paths
}

fn crates() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates")
}

#[test]
fn no_crate_has_a_circle_of_modules() {
    let circles = |folder: PathBuf| (Crate::read(&folder.join("src")).circles(), folder);
    let mut found: Vec<_> = entries(&crates()).into_iter().map(circles).collect();
    found.retain(|(circles, _)| !circles.is_empty());
    assert!(found.is_empty(), "{found:?}");
}

#[test]
fn no_import_of_ls_estimation_points_upward() {
    let layer = |module: &Module| {
        let found = LAYERS.iter().position(|layer| layer.contains(&module[0].as_str()));
        found.unwrap_or_else(|| panic!("give {module:?} a layer"))
    };
    let edges = Crate::read(&crates().join("ls-estimation/src")).edges();
    assert!(edges.contains(&(vec!["search".into()], vec!["objective".into()])));
    let upward: Vec<_> = edges.iter().filter(|(from, to)| layer(from) < layer(to)).collect();
    assert!(upward.is_empty(), "{upward:?}");
}

#[test]
fn a_circle_through_a_re_export_is_found() {
    let with = |second: &str| {
        let root = (Module::new(), "pub use a::{One, Two};".to_owned());
        let modules = [("a", "use crate::{b::Three, c};"), ("b", second), ("c", "")];
        Crate(
            modules
                .map(|(name, code)| (vec![name.to_owned()], code.to_owned()))
                .into_iter()
                .chain([root])
                .collect(),
        )
    };
    assert_eq!(with("fn f(x: crate::Two) {}").circles().len(), 2);
    assert!(with("use super::c::Four;").circles().is_empty());
}
