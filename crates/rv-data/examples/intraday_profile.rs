//! Prints the median realized volatility of each half hour.
//!
//! Pass price files, or nothing for a month of made-up prices.

use std::fmt::Write;

use rv_data::{Measure, PriceFormat, RvOptions, Seasonality, Source};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut sources: Vec<Source> = std::env::args_os().skip(1).map(Source::from).collect();
    if sources.is_empty() {
        sources.push(Source::from_bytes("made-up prices", made_up_prices()?));
    }
    let measured = RvOptions::new().measure(Measure::Volatility).read_files(&PriceFormat::new(), sources)?;
    eprintln!("{}\n", measured.summary.brief());

    let series = measured.series;
    let pattern = Seasonality::estimate(series.values(), series.slots())?;
    for (time, median) in series.slot_times().unwrap_or_default().iter().zip(pattern.scales()) {
        println!("{}-{}  {:.3}%", time.start(), time.end(), 100.0 * median);
    }
    Ok(())
}

/// Five-minute bars that move most at the open and the close.
fn made_up_prices() -> Result<String, std::fmt::Error> {
    let mut text = String::from("date,time,open,close\n");
    let mut price = 100.0;
    for day in 1..=28 {
        for bar in 0..78 {
            let (minute, open) = (570 + 5 * bar, price);
            let size = 5e-4 * (1.0 + (f64::from(bar - 42) / 28.0).powi(2));
            price *= 1.0 + size * f64::from(78 * day + bar).powi(2).sin();
            writeln!(text, "2024-02-{day:02},{:02}:{:02},{open:.4},{price:.4}", minute / 60, minute % 60)?;
        }
    }
    Ok(text)
}
