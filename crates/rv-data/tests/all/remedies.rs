//! Errors and warnings carry their options as values.

use rv_data::{Error, Measured, PriceFormat, RvOptions, SeriesReader, Source, WarningCode};

fn read(options: &RvOptions, format: &PriceFormat, text: &str) -> Result<Measured, Error> {
    options.read_files(format, [Source::from_bytes("prices", text)])
}

/// Two hours of five-minute closes on `date`.
fn closes(date: &str) -> String {
    let row = |n: u32| format!("{date} {}:{:02},{}\n", 10 + n / 12, n % 12 * 5, 100 + n * n % 5);
    (0..24).map(row).collect()
}

fn bracketed(option: &str, value: Option<&str>) -> String {
    format!("<{option}:{}>", value.unwrap_or_default())
}

#[test]
fn a_program_can_follow_a_remedy() {
    let (options, file) = (RvOptions::new(), format!("time,close\n{}", closes("03/04/2024")));
    let message = read(&options, &PriceFormat::new(), &file).unwrap_err().message();
    let follow = |remedy: &rv_data::Remedy| {
        assert_eq!(remedy.option, "date_order");
        let format = PriceFormat::new().date_order(remedy.value.as_ref().unwrap().parse().ok());
        read(&options, &format, &file).unwrap().series.dates()[0].to_string()
    };
    assert_eq!(message.remedies().map(follow).collect::<Vec<_>>(), ["2024-04-03", "2024-03-04"]);
    let ending = "pass --date-order dmy if it is 2024-04-03 or --date-order mdy if it is 2024-03-04";
    assert!(message.to_string().ends_with(ending), "{message}");
}

#[test]
fn a_front_end_spells_the_options_and_nothing_else() {
    let file = format!("time,--odd name\n{}", closes("2024-03-04"));
    let summary = read(&RvOptions::new(), &PriceFormat::new(), &file).unwrap().summary;
    assert_eq!(summary.typed_warnings[0].code, WarningCode::ColumnsGuessed);
    let start = "prices: none of time and --odd name is a known name for a price; took";
    assert_eq!(summary.warnings[0], format!("{start} --columns time=1,close=2"));
    assert_eq!(summary.spelled(bracketed).warnings[0], format!("{start} <columns:time=1,close=2>"));
}

#[test]
fn an_error_that_becomes_a_warning_keeps_its_remedies() {
    let file = Source::from_bytes("prices", format!("time,close\n{}", closes("2024-03-04")));
    let options = RvOptions::new().every("1m".parse().unwrap());
    let summary = options.inspect_files(&PriceFormat::new(), [file]).unwrap();
    let warning = summary.typed_warnings.last().unwrap();
    assert_eq!(warning.code, WarningCode::NoSeries);
    assert_eq!(
        warning.message.spelled(bracketed),
        "no series can be made: <every:1m> is finer than the bars, which are 5m long; use <every:5m>, 10m, 15m or 30m"
    );
}

#[test]
fn the_warnings_of_a_series_file_have_codes() {
    let file = Source::from_bytes("series", "date,value\n2024-03-05,2\n2024-03-04,1\n2024-03-15,3\n");
    let series = SeriesReader::new().read(file).unwrap();
    let codes: Vec<_> = series.typed_warnings.iter().map(|warning| warning.code).collect();
    assert_eq!(codes, [WarningCode::UnevenDates, WarningCode::RowsSorted]);
    assert_eq!(series.warnings[1], "the rows were sorted by their dates");
}

/// A flag written as text would reach every front end unchanged.
#[test]
fn no_source_file_writes_a_flag_as_text() {
    let here = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut paths = vec![here.join("src"), here.join("../timed-table/src")];
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
            let has_flag = line.split("--").skip(1).any(|rest| rest.starts_with(char::is_lowercase));
            assert!(!has_flag, "{}: {line}", path.display());
        }
    }
}
