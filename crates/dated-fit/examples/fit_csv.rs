//! Fits a dated file and forecasts seven steps: `cargo run --example fit_csv [FILE [COLUMN]]`.

use dated_fit::ls_estimation::{FilterRequest, FitRequest, Job};
use dated_fit::timed_table::{SeriesReader, Source};
use dated_fit::{Series, Stamp};

/// A year of made-up daily flows, without the last days of the longer months.
fn made_up() -> Source {
    let (mut file, mut flow) = (String::from("date,flow\n"), 5.0);
    for (month, day) in (1..=12).flat_map(|month| (1..=28).map(move |day| (month, day))) {
        flow = 0.8 * flow + f64::from((month * 7919 + day * day * day * 31) % 97) / 48.0;
        file += &format!("2023-{month:02}-{day:02},{flow:.2}\n");
    }
    Source::from_bytes("flow.csv", file)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let file = arguments.next().map_or_else(made_up, Source::from);
    let reader = arguments.next().into_iter().fold(SeriesReader::new(), SeriesReader::column);
    let read = reader.read_observations(file)?;
    read.warnings.iter().for_each(|warning| eprintln!("note: {}", warning.message));

    let series = Series::from(read);
    let fitted = series.clone().fit(&FitRequest::default(), &Job::default())?;
    println!("{}", fitted.report);

    let mut request = FilterRequest::default();
    request.ahead = 7;
    let filtered = series.filter(&fitted.report.fit.model, &request, &Job::default())?;
    for (time, forecast) in filtered.forecast_times.iter().zip(&filtered.report.forecasts) {
        match time {
            Stamp::Date(date) => println!("{date}  {forecast:.3}"),
            Stamp::Number(number) => println!("{number}  {forecast:.3}"),
        }
    }
    Ok(())
}
