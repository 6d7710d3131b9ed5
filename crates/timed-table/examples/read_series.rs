//! Prints a series file as it is read: `cargo run --example read_series FILE [COLUMN [STATION]]`.

use std::process::ExitCode;

use timed_table::{SeriesReader, Source};

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let sample =
        || Source::from_bytes("sample", "date,flow\n2024-02-27,3.5\n2024-02-28,3.1\n2024-03-01,2.9\n");
    let source = arguments.next().map_or_else(sample, Source::from);
    let reader = arguments.next().into_iter().fold(SeriesReader::new(), SeriesReader::column);
    let reader = arguments.next().into_iter().fold(reader, SeriesReader::station);
    let found = match reader.read_observations(source) {
        Ok(found) => found,
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    };
    found.warnings.iter().for_each(|warning| eprintln!("note: {}", warning.message));
    println!("time,stamp,value,error");
    for (row, value) in found.values.iter().enumerate() {
        let time = found.times.as_ref().map_or(row as f64 + 1.0, |times| times[row]);
        let stamp = found.clock.as_ref().map(|clock| clock.stamp(time)).unwrap_or_default();
        let error = found.errors.as_ref().map(|errors| errors[row].to_string()).unwrap_or_default();
        println!("{time},{stamp},{value},{error}");
    }
    ExitCode::SUCCESS
}
