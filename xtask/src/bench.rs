//! `cargo xtask bench`: installs the peers in a virtual environment, and times them beside sslcarma.

use std::env;
use std::path::{self, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::workspace::{cargo, root, run, virtual_environment};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Run only this part
    #[arg(long)]
    only: Option<Part>,
    /// Time the large jobs with this other build of sslcarma too
    #[arg(long, value_name = "BINARY")]
    earlier: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// Likelihoods against celerite2 and statsmodels, the study, and growth with size
    Models,
    /// The Python package against celerite2: irregular times, gaps, short series and whole fits
    Irregular,
    /// The posterior's effective draws a second, against emcee with celerite2
    Posterior,
    /// Reading a price file, against pandas and polars
    Prices,
    /// The measures of noisy ticks and the test of jumps: accuracy, time and memory
    Ticks,
    /// The largest fits and backtests, and their growth with the data
    Corners,
    /// Forecasts of the M4 competition's hourly series, against statsforecast's MSTL
    Forecasts,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let xtask = env::current_exe()?;
        let binaries = xtask.parent().context("the xtask binary has no folder")?;
        let peers = root().join("benches/peers");
        // statsforecast needs an older pandas than the other peers, so it has an environment of its own.
        let python_for = |part: Part| -> Result<PathBuf> {
            let suffix = if part == Part::Forecasts { "-forecasts" } else { "" };
            let python =
                virtual_environment(&binaries.with_file_name(format!("peers{suffix}")))?.join("python");
            let install = ["-m", "pip", "install", "--quiet", "-r", &format!("requirements{suffix}.txt")];
            run(Command::new(&python).current_dir(&peers).args(install))?;
            if part == Part::Irregular {
                run(Command::new(&python)
                    .current_dir(root())
                    .args(["-m", "pip", "install", "--quiet", "."]))?;
            }
            Ok(python)
        };
        run(cargo().current_dir(root()).args(["build", "--release", "-p=sslcarma", "-p=sslcarma-benches"]))?;

        let (timer, sslcarma) = (binaries.join("timer"), binaries.join("sslcarma"));
        let earlier = self.earlier.map(path::absolute).transpose()?;
        let parts = [
            (Part::Models, "compare.py", vec![&timer, &xtask, &sslcarma]),
            (Part::Irregular, "irregular.py", Vec::new()),
            (Part::Posterior, "posterior.py", vec![&sslcarma]),
            (Part::Prices, "prices.py", vec![&sslcarma]),
            (Part::Ticks, "ticks.py", vec![&sslcarma]),
            (Part::Corners, "corners.py", std::iter::once(&sslcarma).chain(&earlier).collect()),
            (Part::Forecasts, "forecasts.py", vec![&sslcarma]),
        ];
        for (part, script, arguments) in
            parts.into_iter().filter(|part| self.only.is_none_or(|only| only == part.0))
        {
            let mut command = Command::new(python_for(part)?);
            // Both sides of a comparison get one core.
            command.current_dir(root()).envs(
                ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "POLARS_MAX_THREADS"].map(|name| (name, "1")),
            );
            run(command.arg(peers.join(script)).args(arguments))?;
        }
        Ok(())
    }
}
