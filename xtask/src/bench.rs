//! `cargo xtask bench`: installs the peers in a virtual environment, and times them beside sslcarma.

use std::env;
use std::ffi::OsString;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workspace::{cargo, output, root};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Run only this part
    #[arg(long)]
    only: Option<Part>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// Likelihoods against celerite2 and statsmodels, the study, and growth with size
    Models,
    /// Reading a price file, against pandas
    Prices,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let xtask = env::current_exe()?;
        let binaries = xtask.parent().context("the xtask binary has no folder")?;
        let (peers, venv) = (root().join("benches/peers"), binaries.with_file_name("peers"));
        let python = venv.join("bin/python");
        if !venv.join("bin/pip").exists() {
            let system = env::var_os("PYTHON").unwrap_or_else(|| OsString::from("python3"));
            output(Command::new(system).args(["-m", "venv"]).arg(&venv))?;
        }
        output(
            Command::new(&python)
                .args(["-m", "pip", "install", "--quiet", "-r"])
                .arg(peers.join("requirements.txt")),
        )?;
        // Without Parquet, the libraries are the ones already built for this program.
        let build =
            ["build", "--release", "--no-default-features", "-p", "sslcarma", "-p", "sslcarma-benches"];
        output(cargo().current_dir(root()).args(build))?;

        let (timer, sslcarma) = (binaries.join("timer"), binaries.join("sslcarma"));
        let parts = [
            (Part::Models, "compare.py", vec![&timer, &xtask, &sslcarma]),
            (Part::Prices, "prices.py", vec![&sslcarma]),
        ];
        for (_, script, arguments) in
            parts.into_iter().filter(|part| self.only.is_none_or(|only| only == part.0))
        {
            let mut command = Command::new(&python);
            // Both sides of a comparison get one core.
            command.current_dir(root()).envs([("OMP_NUM_THREADS", "1"), ("OPENBLAS_NUM_THREADS", "1")]);
            ensure!(command.arg(peers.join(script)).args(arguments).status()?.success(), "{script} failed");
        }
        Ok(())
    }
}
