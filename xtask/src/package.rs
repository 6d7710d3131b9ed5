//! `cargo xtask package`: installs the last commit by every route, outside the checkout, and runs the main job.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use crate::notices;
use crate::workspace::{self, Package, cargo, output};

/// The crates that must work for someone who wants only that one.
const STANDALONE: [&str; 7] = [
    "semilevy-process",
    "carma-statespace",
    "periodic-kalman",
    "ls-estimation",
    "timed-table",
    "rv-data",
    "dated-fit",
];

/// Compiling takes longer than the jobs do, so `--dev` undoes what the workspace's dev profile optimises.
const UNOPTIMISED: &str = r#"
[profile.dev]
opt-level = 0
debug = false
incremental = false
package.sslcarma-linalg.opt-level = 0
package.carma-statespace.opt-level = 0
package.periodic-kalman.opt-level = 0
"#;

const PYTHON_JOB: &str = r##"
import pandas, sslcarma
prices = pandas.read_csv("prices.csv", comment="#", index_col=0, parse_dates=True)
assert (sslcarma.forecast(sslcarma.rv(prices), ahead=3).frame["forecast"] > 0).sum() == 3
sslcarma.analyze(prices, models="default,har-d").save("python.html")
"##;

#[derive(Clone, Copy, ValueEnum)]
enum Check {
    /// THIRD-PARTY-NOTICES.md is current
    Notices,
    /// Each published crate has its metadata and passes `cargo package`
    Crates,
    /// Each crate that stands alone runs its examples in an outside project
    Examples,
    /// `cargo install --git`
    InstallGit,
    /// `cargo install --path`
    InstallPath,
    /// The wheel, in a new virtual environment
    Wheel,
    /// `pip install git+file://...`
    PipGit,
}

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The checks to run [default: all]
    checks: Vec<Check>,
    /// Build without optimising, which is several times quicker
    #[arg(long)]
    dev: bool,
}

/// A temporary folder with a clone of the repository.
struct Site {
    folder: PathBuf,
    clone: PathBuf,
    dev: bool,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let scratch = tempfile::Builder::new().prefix("sslcarma-package").tempdir()?;
        let site = Site::new(scratch.path(), self.dev)?;
        let checks = if self.checks.is_empty() { Check::value_variants() } else { &self.checks };
        let mut failed = 0;
        for check in checks {
            let (name, start) = (check.to_possible_value().context("a check has a name")?, Instant::now());
            let outcome = site.check(*check);
            failed += usize::from(outcome.is_err());
            let verdict = outcome.map_or_else(|error| format!("FAILED: {error:#}"), |()| "ok".to_owned());
            println!("{:<13}{:>5} s  {verdict}", name.get_name(), start.elapsed().as_secs());
        }
        println!("{} passed, {failed} failed", checks.len() - failed);
        ensure!(failed == 0, "a check failed; its files are in {}", scratch.keep().display());
        Ok(())
    }
}

impl Site {
    fn new(folder: &Path, dev: bool) -> Result<Self> {
        let (root, site) =
            (workspace::root(), Self { folder: folder.into(), clone: folder.join("clone"), dev });
        if !output(Command::new("git").current_dir(&root).args(["status", "--porcelain"]))?.is_empty() {
            sslcarma_shell::output::note("note: changes that are not committed are not checked");
        }
        output(Command::new("git").args(["clone", "--quiet"]).arg(&root).arg(&site.clone))?;

        // All builds share a cache. It gets a new path each time, because Cargo remembers packaged crates by the
        // path of their folder, and would check the last run's.
        let cache = root.join("target/package-check");
        fs::create_dir_all(&cache)?;
        std::os::unix::fs::symlink(cache, folder.join("target"))?;
        fs::create_dir(folder.join(".cargo"))?;
        fs::write(folder.join(".cargo/config.toml"), if dev { UNOPTIMISED } else { "" })?;
        Ok(site)
    }

    fn check(&self, check: Check) -> Result<()> {
        let url = self.url();
        match check {
            Check::Notices => notices::check(&self.clone),
            Check::Crates => self.crates(),
            Check::Examples => {
                let packages = workspace::packages(&self.clone)?;
                let find = |name| packages.iter().find(|package| package.name == name).context(name);
                STANDALONE.into_iter().try_for_each(|name| self.examples(find(name)?).context(name))
            }
            Check::InstallGit => self.cargo_install("install-git", &["--git", &url, "sslcarma"]),
            Check::InstallPath => self.cargo_install("install-path", &["--path", "clone/crates/sslcarma"]),
            Check::Wheel => self.pip_install("wheel", &self.wheel()?.to_string_lossy()),
            Check::PipGit => self.pip_install("pip-git", &format!("git+{url}")),
        }
    }

    /// Makes a command work in this site. pip builds under TMPDIR, where Cargo finds the site's settings.
    fn here(&self, mut command: Command) -> Command {
        command.current_dir(&self.folder).env("TMPDIR", &self.folder).env_remove("PYTHONPATH");
        command.env("CARGO_TARGET_DIR", self.folder.join("target"));
        command
    }

    fn url(&self) -> String {
        format!("file://{}", self.clone.display())
    }

    fn profile(&self) -> &'static str {
        if self.dev { "--profile=dev" } else { "--profile=release" }
    }

    fn crates(&self) -> Result<()> {
        let mut packages = workspace::packages(&self.clone)?;
        packages.retain(Package::is_published);
        // Packaged crates lose the workspace's patch, so NLopt is built with CMake.
        let tools = self.virtual_environment("cmake", "cmake")?;
        let paths = env::var_os("PATH").unwrap_or_default();
        let mut package = self.here(cargo());
        package.env("PATH", env::join_paths(std::iter::once(tools).chain(env::split_paths(&paths)))?);
        package.current_dir(&self.clone).args(["package", "--locked"]);
        output(package.args(packages.iter().map(|package| format!("--package={}", package.name))))?;

        for package in &packages {
            let Package { name, version, description, documentation, license, readme, .. } = package;
            let is_described = [description, documentation, license].iter().all(|field| field.is_some());
            let is_findable = !(package.keywords.is_empty() || package.categories.is_empty());
            ensure!(is_described && is_findable && readme.is_some(), "{name} lacks some of its metadata");
            for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
                let packed = self.folder.join(format!("target/package/{name}-{version}/{file}"));
                ensure!(packed.is_file(), "the package of {name} lacks {file}");
            }
        }
        Ok(())
    }

    /// Copies each example into a project of its own, which depends only on the crates that the example names.
    fn examples(&self, package: &Package) -> Result<()> {
        let examples = fs::read_dir(package.folder().join("examples"))?.collect::<Result<Vec<_>, _>>()?;
        ensure!(!examples.is_empty(), "it has no example");
        for example in examples {
            let code = fs::read_to_string(example.path())?;
            let mut manifest = format!(
                "[package]\nname = 'outside'\nedition = '2024'\n[workspace]\n[dependencies]\n{} = {{ path = {:?} }}\n",
                package.name,
                package.folder()
            );
            for other in &package.dependencies {
                let path = format!("{}::", other.name.replace('-', "_"));
                if code.split([' ', '(', '&']).any(|word| word.starts_with(&path)) {
                    manifest += &format!("{} = '{}'\n", other.name, other.req);
                }
            }
            if ["ls-estimation", "dated-fit"].contains(&package.name.as_str()) {
                manifest += &format!("[patch.crates-io]\ncmake = {{ git = {:?} }}\n", self.url());
            }
            let project = self.folder.join(format!("{}-{}", package.name, example.file_name().display()));
            fs::create_dir_all(project.join("src"))?;
            fs::write(project.join("Cargo.toml"), manifest)?;
            fs::write(project.join("src/main.rs"), code)?;
            fs::copy(self.clone.join("Cargo.lock"), project.join("Cargo.lock"))?;
            let printed = output(self.here(cargo()).current_dir(project).args(["run", self.profile()]))?;
            ensure!(!printed.trim().is_empty(), "{} printed nothing", example.path().display());
        }
        Ok(())
    }

    fn cargo_install(&self, name: &str, source: &[&str]) -> Result<()> {
        let mut install = self.here(cargo());
        install.args(["install", "--locked", "--config=.cargo/config.toml", self.profile(), "--root", name]);
        output(install.args(source))?;
        self.main_job(&self.folder.join(name).join("bin")).map(drop)
    }

    fn wheel(&self) -> Result<PathBuf> {
        let (tools, wheels) = (self.virtual_environment("maturin", "maturin")?, self.folder.join("wheels"));
        let mut build = self.here(Command::new(tools.join("maturin")));
        output(build.current_dir(&self.clone).args(["build", self.profile(), "--out"]).arg(&wheels))?;
        let wheel = fs::read_dir(wheels)?.next().context("maturin made no wheel")??.path();
        ensure!(wheel.to_string_lossy().contains("-abi3-"), "{} is not an abi3 wheel", wheel.display());
        Ok(wheel)
    }

    fn pip_install(&self, name: &str, requirement: &str) -> Result<()> {
        let programs = self.virtual_environment(name, requirement)?;
        let job = self.main_job(&programs)?;
        output(self.here(Command::new(programs.join("python"))).current_dir(&job).args(["-c", PYTHON_JOB]))?;
        check_report(&job.join("python.html"))
    }

    /// Makes an environment with one requirement installed, and returns its folder of programs.
    fn virtual_environment(&self, name: &str, requirement: &str) -> Result<PathBuf> {
        let programs = workspace::virtual_environment(&self.folder.join(name))?;
        let mut pip = self.here(Command::new(programs.join("pip")));
        if self.dev {
            pip.env("MATURIN_PEP517_ARGS", self.profile());
        }
        output(pip.args(["install", "--no-compile", requirement]))?;
        Ok(programs)
    }

    /// Takes made-up prices to a report and runs a short study, in a new folder, which it returns.
    fn main_job(&self, programs: &Path) -> Result<PathBuf> {
        let job = programs.with_file_name("job");
        fs::create_dir(&job)?;
        for line in [
            "simulate --prices --periods 40 --out prices.csv",
            "analyze prices.csv --out report.html",
            "montecarlo --replications 2 --periods 50 --out study",
        ] {
            output(
                self.here(Command::new(programs.join("sslcarma"))).current_dir(&job).args(line.split(' ')),
            )?;
        }
        check_report(&job.join("report.html"))?;
        let estimates = fs::read_to_string(job.join("study/estimates.csv"))?;
        let fitted = estimates.lines().skip(1).filter(|row| !row.ends_with("failed")).count();
        ensure!(fitted == 6, "the study should have 2 estimates by each of 3 methods, but has:\n{estimates}");
        Ok(job)
    }
}

fn check_report(path: &Path) -> Result<()> {
    let page = fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    ensure!(page.contains("<svg") && page.contains("</html>"), "{} is not a whole report", path.display());
    Ok(())
}
