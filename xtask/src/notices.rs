//! `cargo xtask notices`: the licences of all that is linked into the command and the wheel.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, Package, cargo, output};

const FILE: &str = "THIRD-PARTY-NOTICES.md";

const TARGETS: [&str; 2] = ["x86_64-unknown-linux-gnu", "aarch64-apple-darwin"];

/// The parts of NLopt that crates/nlopt-cc leaves out, a feature of Zstandard that is off, and folders
/// that no build links.
const NOT_LINKED: [&str; 10] = [
    "luksan",
    "stogo",
    "ags",
    "nlopt-getopt.h",
    "zstd/lib/legacy",
    "benches",
    "doc",
    "examples",
    "test",
    "tests",
];

/// How the BSD, MIT, ISC and zlib licences grant their permission.
const GRANTS: [&str; 4] =
    ["Redistribution and use", "Permission is hereby granted", "Permission to use", "Permission is granted"];

const PREFACE: &str = include_str!("notices_preface.md");

/// One wording of a licence, with all who use it.
struct Notice {
    words: String,
    text: String,
    copyrights: BTreeSet<String>,
}

/// Writes the file.
pub(crate) fn run() -> Result<()> {
    let root = workspace::root();
    fs::write(root.join(FILE), notices(&root)?).with_context(|| format!("cannot write {FILE}"))
}

/// Fails unless the file in the checkout at `root` is current.
pub(crate) fn check(root: &Path) -> Result<()> {
    ensure!(
        fs::read_to_string(root.join(FILE))? == notices(root)?,
        "{FILE} is stale; run `cargo xtask notices`"
    );
    Ok(())
}

fn notices(root: &Path) -> Result<String> {
    let (linked, mut packages) = (linked(root)?, workspace::packages(root)?);
    packages.retain(|x| x.source.is_some() && linked.contains(&format!("{} v{}", x.name, x.version)));
    packages.sort_by(|x, y| (&x.name, &x.version).cmp(&(&y.name, &y.version)));

    let (mut notices, mut rows) = (Vec::new(), BTreeMap::<_, BTreeSet<usize>>::new());
    for package in &packages {
        let license =
            package.license.as_deref().with_context(|| format!("{} names no licence", package.name))?;
        let numbers = rows.entry((&package.name, license)).or_default();
        for text in licence_texts(package, license)? {
            numbers.insert(add(&mut notices, &package.name, &text));
        }
    }
    let mut page = PREFACE.to_owned();
    for ((name, license), numbers) in rows {
        let numbers: Vec<String> = numbers.iter().map(usize::to_string).collect();
        writeln!(page, "| {name} | {license} | {} |", numbers.join(", "))?;
    }
    for (number, Notice { text, copyrights, .. }) in (1..).zip(notices) {
        let head: String = copyrights.iter().map(|line| format!("{line}\n")).collect();
        write!(
            page,
            "\n## Notice {number}\n\n````text\n{}\n````\n",
            format!("{head}\n{text}").trim_matches('\n')
        )?;
    }
    Ok(page)
}

/// Each crate that ends up in the wheel, which holds the command too, as `name vVERSION`.
fn linked(root: &Path) -> Result<BTreeSet<String>> {
    let mut tree = cargo();
    tree.current_dir(root).args([
        "tree",
        "--locked",
        "-p=sslcarma-py",
        "--prefix=none",
        "--edges=normal,no-proc-macro",
    ]);
    let listed = output(tree.args(TARGETS.map(|target| format!("--target={target}"))))?;
    Ok(listed.lines().map(|line| line.split(' ').take(2).collect::<Vec<_>>().join(" ")).collect())
}

/// The licence files of a package and of the code that it bundles, and the licences that stand in its source.
fn licence_texts(package: &Package, license: &str) -> Result<Vec<String>> {
    let name = |file: &Path| file.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
    let is_source = |file: &PathBuf| [".RS", ".C", ".H", ".S"].iter().any(|end| name(file).ends_with(end));
    let is_own = |file: &Path| file.parent() == Some(package.folder());
    let (sources, mut files): (Vec<_>, Vec<_>) =
        linked_files(package.folder())?.into_iter().partition(is_source);
    files
        .retain(|file| ["LICEN", "COPYING", "COPYRIGHT", "NOTICE"].iter().any(|x| name(file).starts_with(x)));
    let offers_mit = !license.contains("AND") && license.split([' ', '/']).any(|word| word == "MIT");
    if offers_mit && files.iter().any(|file| is_own(file) && name(file).contains("MIT")) {
        files.retain(|file| {
            !is_own(file) || ["MIT", "NOTICE", "THIRD"].iter().any(|x| name(file).contains(x))
        });
    }
    // Zstandard offers BSD or the GPL, and this file is the GPL.
    files.retain(|file| !file.ends_with("zstd/COPYING"));

    let read = |file: &PathBuf| Ok(String::from_utf8_lossy(&fs::read(file)?).into_owned());
    let mut texts = files.iter().map(read).collect::<Result<Vec<_>>>()?;
    // A file such as faer's COPYING.LAPACK.BSD covers ported code, and not the package itself.
    if files.iter().all(|file| name(file).starts_with("COPYING.")) {
        let authors = package.authors.iter().map(|author| author.split(" <").next().unwrap_or(author));
        let authors = authors.collect::<Vec<_>>().join(", ");
        let holders = if authors.is_empty() { "its authors" } else { &authors };
        texts.push(format!(
            "Copyright {holders}\nNo licence file is packaged. The standard terms of {license} apply."
        ));
    }
    for source in &sources {
        texts.extend(licences_in_comments(&read(source)?));
    }
    Ok(texts)
}

/// Every file below `folder` that a build may use, in order.
fn linked_files(folder: &Path) -> Result<BTreeSet<PathBuf>> {
    let mut files = BTreeSet::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if !NOT_LINKED.iter().any(|name| path.ends_with(name)) {
            files.extend(if path.is_dir() { linked_files(&path)? } else { [path].into() });
        }
    }
    Ok(files)
}

/// Each comment that grants a licence, from its copyright line on. Ported code often has no other.
fn licences_in_comments(source: &str) -> Vec<String> {
    let blocks = source.split("/*").skip(1).filter_map(|rest| Some(rest.split_once("*/")?.0.to_owned()));
    let is_comment = |line: &str| line.trim_start().starts_with("//");
    let lines: Vec<&str> = source.lines().collect();
    let runs = lines.chunk_by(|x, y| is_comment(x) && is_comment(y)).filter(|run| is_comment(run[0]));
    let licence = |comment: String| {
        let lines = comment[comment.find("Copyright")?..].lines();
        let text =
            lines.map(|line| line.trim_start_matches(['/', '*', '>', '=', ' ', '\t']).to_owned() + "\n");
        Some(text.collect::<String>()).filter(|text| GRANTS.iter().any(|grant| text.contains(grant)))
    };
    blocks.chain(runs.map(|run| run.join("\n"))).filter_map(licence).collect()
}

/// Files a licence under its wording, and returns the number of that notice.
fn add(notices: &mut Vec<Notice>, name: &str, licence: &str) -> usize {
    let (mut copyrights, mut lines) = (Vec::new(), Vec::new());
    for (number, line) in licence.lines().map(str::trim_end).enumerate() {
        if number < 8 && line.trim_start().starts_with("Copyright ") {
            copyrights.push(format!("{name}: {}", line.trim_start()));
        } else if !(line.is_empty() && lines.last().is_none_or(|last: &&str| last.is_empty())) {
            lines.push(line);
        }
    }
    let text = lines.join("\n");
    let words: String = text.chars().filter(char::is_ascii_alphanumeric).collect();
    let index = notices.iter().position(|notice| notice.words == words).unwrap_or_else(|| {
        notices.push(Notice { words, text, copyrights: BTreeSet::new() });
        notices.len() - 1
    });
    notices[index].copyrights.extend(copyrights);
    index + 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn licences_are_found_in_both_kinds_of_comment() {
        let source = "/* A generator.\n * Copyright A\n * Redistribution and use is free. */\nint x;\n\
            // Copyright B\n// See LICENSE.\nint y;\n  // > Copyright C\n  // > Permission to use it.\nint z;";
        let found = licences_in_comments(source);
        assert_eq!(
            found,
            ["Copyright A\nRedistribution and use is free. \n", "Copyright C\nPermission to use it.\n"]
        );
    }

    #[test]
    fn the_file_has_the_bsd_notices_of_nlopt_and_faer() {
        let page = fs::read_to_string(workspace::root().join(FILE)).unwrap();
        for holder in ["Makoto Matsumoto", "Dieter Kraft", "University of Tennessee", "Timothy A. Davis"] {
            let has_terms =
                |notice: &str| notice.contains(holder) && notice.contains("binary form must reproduce");
            assert!(page.split("## Notice").any(has_terms), "{holder}");
        }
    }
}
