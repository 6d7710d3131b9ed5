//! What Cargo knows about the workspace, and running other programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

/// A package as `cargo metadata` describes it.
#[derive(Deserialize)]
pub(crate) struct Package {
    pub name: String,
    pub version: String,
    pub authors: Vec<String>,
    pub description: Option<String>,
    pub documentation: Option<String>,
    pub license: Option<String>,
    pub readme: Option<PathBuf>,
    pub keywords: Vec<String>,
    pub categories: Vec<String>,
    /// None for a member of the workspace.
    pub source: Option<String>,
    pub dependencies: Vec<Dependency>,
    publish: Option<Vec<String>>,
    manifest_path: PathBuf,
}

#[derive(Deserialize)]
pub(crate) struct Dependency {
    pub name: String,
    pub req: String,
}

impl Package {
    pub(crate) fn folder(&self) -> &Path {
        self.manifest_path.parent().expect("a manifest is in a folder")
    }

    pub(crate) fn is_published(&self) -> bool {
        self.source.is_none() && self.publish.is_none()
    }
}

/// The top of this checkout.
pub(crate) fn root() -> PathBuf {
    // Cargo's word at run time holds even if the checkout has moved since the build.
    let xtask = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into());
    Path::new(&xtask).parent().expect("xtask is inside the workspace").to_owned()
}

/// The members of the workspace in `folder`, and all that they depend on.
pub(crate) fn packages(folder: &Path) -> Result<Vec<Package>> {
    #[derive(Deserialize)]
    struct Metadata {
        packages: Vec<Package>,
    }
    let json = output(cargo().current_dir(folder).args(["metadata", "--format-version=1", "--locked"]))?;
    Ok(serde_json::from_str::<Metadata>(&json)?.packages)
}

/// The program that an environment `variable` names, or else the `usual` one.
fn program(variable: &str, usual: &str) -> Command {
    Command::new(std::env::var_os(variable).unwrap_or_else(|| usual.into()))
}

pub(crate) fn cargo() -> Command {
    program("CARGO", "cargo")
}

/// Makes a Python environment in `folder`, and returns its folder of programs.
pub(crate) fn virtual_environment(folder: &Path) -> Result<PathBuf> {
    run(program("PYTHON", "python3").args(["-m", "venv"]).arg(folder))?;
    Ok(folder.join("bin"))
}

/// Runs a command to its end. Its standard output and error are ours.
pub(crate) fn run(command: &mut Command) -> Result<()> {
    output(command.stdout(Stdio::inherit())).map(drop)
}

/// Runs a command to its end, and returns what it printed. Its standard error is ours.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let words: Vec<_> = std::iter::once(command.get_program()).chain(command.get_args()).collect();
    let line = words.join(" ".as_ref()).display().to_string();
    let done = command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot run `{line}`"))?;
    ensure!(done.status.success(), "`{line}` failed ({})", done.status);
    Ok(String::from_utf8_lossy(&done.stdout).into_owned())
}
