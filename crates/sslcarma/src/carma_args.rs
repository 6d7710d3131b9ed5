//! The flags that set the order and partition of the forecasting commands' CARMA models.

use anyhow::{Context, Result, ensure};
use rv_forecast::CarmaSettings;

#[derive(clap::Args)]
pub(crate) struct CarmaArgs {
    /// The lengths of the SSLCARMA's pieces, in slots that add up to a day [default: as 10,2,1]
    #[arg(long, value_delimiter = ',', value_name = "L,...")]
    pub(crate) lengths: Option<Vec<f64>>,
    /// The order of the CARMA models [default: 2,1, and 3,2 on logs]
    #[arg(long, value_name = "P,Q", value_parser = parse_order)]
    pub(crate) order: Option<(usize, usize)>,
}

impl CarmaArgs {
    pub(crate) fn settings(&self) -> Result<CarmaSettings> {
        let mut settings = CarmaSettings::new();
        if let Some((p, q)) = self.order {
            ensure!(p > q, "--order takes two numbers p,q with p above q, such as 2,1");
            settings = settings.order(p, q);
        }
        if let Some(lengths) = &self.lengths {
            let is_positive = |length: &f64| length.is_finite() && *length > 0.0;
            ensure!(lengths.iter().all(is_positive), "--lengths takes positive numbers, such as 10,2,1");
            settings = settings.lengths(lengths);
        }
        Ok(settings)
    }
}

pub(crate) fn parse_order(text: &str) -> Result<(usize, usize)> {
    let pair = text.split_once(',').and_then(|(p, q)| p.trim().parse().ok().zip(q.trim().parse().ok()));
    pair.context("give two whole numbers, such as 2,1")
}
