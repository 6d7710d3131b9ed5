//! Prints the HTML report on a price file, or on synthetic prices: `cargo run --example report [PRICES]`.

use std::path::PathBuf;

use sslcarma_report::carma_statespace::Model;
use sslcarma_report::rv_data::{PriceFormat, RvOptions};
use sslcarma_report::{Analyzer, SyntheticPrices};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let synthetic = tempfile::NamedTempFile::new()?;
    let path = match std::env::args_os().nth(1) {
        Some(path) => PathBuf::from(path),
        None => {
            SyntheticPrices::new(&Model::paper(), 120, 1)?.write_csv(&synthetic)?;
            synthetic.path().to_owned()
        }
    };
    let measured = RvOptions::new().returns(true).read_files(&PriceFormat::new(), [path])?;
    let analysis = Analyzer::new().run(&measured.series, Some(&measured.summary))?;
    eprintln!("{analysis}");
    println!("{}", analysis.html());
    Ok(())
}
