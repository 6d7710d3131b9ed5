//! What the reader of series guesses from the contents and the order of the rows, and what it then says.

use rv_data::jiff::ToSpan;
use rv_data::jiff::civil::date;
use rv_data::{Events, Source, WarningCode as Code};

use crate::observations::{clock, in_zone, read, reader, refusal, said, stamped, times, unit, with};
use crate::support::{assert_same, assert_says};

const NAN: f64 = f64::NAN;

fn file(header: &str, rows: impl IntoIterator<Item = String>) -> String {
    rows.into_iter().fold(format!("{header}\n"), |file, row| file + &row + "\n")
}

/// A number from 0 to 1 that looks random.
fn noise(n: usize) -> f64 {
    (n * n * 7919 % 1009) as f64 / 1009.0
}

#[test]
fn a_year_and_its_part_are_read_under_any_name() {
    let cases = [
        ("202349 202350 202351 202352 202401 202402", "2023-12-04", "7d"),
        ("202309 202310 202311 202312 202401 202402", "2023-09-01", "1mo"),
        ("20231 20232 20233 20234 20241 20242", "2023-01-01", "3mo"),
        ("2023362 2023363 2023364 2023365 2024001 2024002", "2023-12-28", "1d"),
        ("2023.67 2023.75 2023.83 2023.92 2024 2024.08", "2023-09-01", "1mo"),
    ];
    for (numbers, first, step) in cases {
        for name in ["time", "when"] {
            let file = stamped(numbers.split(' ')).replace("stamp", name);
            let found = read(&file);
            assert_eq!(
                (times(&found), clock(&found).stamp(1.0), unit(&found)),
                (&found.values[..], first.into(), step.into())
            );
            assert_eq!(
                timed_table::SeriesReader::new()
                    .keep_numbers()
                    .read_observations(Source::from_bytes("", file))
                    .unwrap()
                    .clock,
                None
            );
        }
    }
    assert_eq!(read("time,value\n2023,1\n2023.25,2\n2023.5,3\n2023.75,4\n").times.unwrap()[1], 2023.25);
}

#[test]
fn periods_of_the_day_count_elapsed_time() {
    // Britain's half hours, with 46 on one day and 50 on another.
    let days = [("03-25", 48), ("03-26", 46), ("03-27", 48), ("10-28", 48), ("10-29", 50), ("10-30", 48)];
    let rows = || {
        days.into_iter()
            .flat_map(|(day, count)| (1..=count).map(move |n| format!("2023-{day},{n},{}", noise(n))))
    };
    for reader in [reader(), in_zone("Europe/London")] {
        let found = with(reader, &file("date,sp,load", rows()));
        let stamp = |row: usize| clock(&found).stamp(times(&found)[row])[..16].to_owned();
        assert_eq!(
            [0, 93, 239, 240].map(stamp),
            ["2023-03-25T00:00", "2023-03-26T23:30", "2023-10-29T23:30", "2023-10-30T00:00"]
        );
        assert_eq!(said(&found, Code::RepeatedTimes), "");
    }
    let rows = (0..576).map(|n| format!("2020,1,{},{},{}", 1 + n / 288, 1 + n % 288, noise(n)));
    let found = read(&file("Year,Month,Day,Period,load", rows));
    assert_eq!((unit(&found).as_str(), times(&found)[575]), ("5m", 576.0));
}

#[test]
fn a_repeated_hour_that_is_numbered_25_keeps_its_place() {
    let hours = [1, 2, 25].into_iter().chain(3..=24);
    let found =
        read(&file("date,hour,value", hours.zip(1..).map(|(hour, n)| format!("2024-11-03,{hour},{n}"))));
    assert_eq!(found.elapsed.unwrap(), found.values);
}

#[test]
fn an_empty_row_in_the_hour_that_spring_skips_is_dropped() {
    let rows =
        ["03-26 01:00,1", "03-26 02:00,", "03-26 03:00,2", "10-29 02:00,3", "10-29 02:00,4", "10-29 03:00,5"];
    let found = read(&file("time,value", rows.map(|row| format!("2023-{row}"))));
    assert_eq!(
        (said(&found, Code::RepeatedTimes), found.values),
        (String::new(), vec![1.0, 2.0, 3.0, 4.0, 5.0])
    );
}

#[test]
fn the_order_of_the_rows_settles_or_doubts_a_stamp() {
    let midnight =
        read(&stamped(["2015-05-14 23:58", "2015-05-14 23:59", "2015-05-14 0:00", "2015-05-15 0:01"]));
    assert_eq!(
        (times(&midnight), &midnight.values[..]),
        (&[1.0, 2.0, 3.0, 4.0][..], &[1.0, 2.0, 3.0, 4.0][..])
    );

    let swapped = (0..72).map(|n| {
        let half = if (n % 24 < 12) == (n % 12 == 0) { "PM" } else { "AM" };
        format!("2024-01-{} {}:30 {half}", 10 + n / 24, (n + 11) % 12 + 1)
    });
    assert_says(&said(&read(&stamped(swapped)), Code::StampAstray), "in order but for");

    let firsts = read(&stamped((0..30).map(|n| format!("01/{:02}/{}", n % 12 + 1, 2020 + n / 12))));
    assert_eq!((unit(&firsts).as_str(), times(&firsts)[29]), ("1mo", 30.0));

    let years = |range: std::ops::Range<i32>| {
        read(&stamped(range.rev().map(|year| format!("31-Dec-{:02}", year % 100))))
    };
    assert_eq!(clock(&years(1890..2021)).stamp(1.0), "1890-12-31");
    assert_says(&said(&years(1940..1960), Code::StampAstray), "reach 2059");
}

#[test]
fn stamps_a_minute_early_stay_on_their_hour() {
    let hours = (0..12)
        .map(|n| if n < 5 { format!("2024-12-08 {}:59", n + 7) } else { format!("2024-12-08 {}:00", n + 8) });
    let found = read(&stamped(hours));
    assert_eq!(
        (times(&found), clock(&found).stamp(1.0).as_str()),
        (&found.values[..], "2024-12-08T08:00:00")
    );
}

#[test]
fn an_unused_column_that_rises_or_splits_names_its_flag() {
    let odometer = file("value,site_km", (0..30).map(|n| format!("{},{}", noise(n), n * n)));
    assert_says(&said(&read(&odometer), Code::ColumnUnused), "--time-column site_km");
    let odd = file("scan,value", (10..30).map(|n| format!("2024_01_{n}x,{}", noise(n))));
    assert_says(&said(&read(&odd), Code::ColumnUnused), "--time-column");
    let stacked =
        file("t,value,pool", (0..80).map(|n| format!("{},{},{}", n % 40 * 2 + n / 40, noise(n), 7 + n / 40)));
    assert_says(&said(&read(&stacked), Code::ColumnUnused), "--station pool=7");
    assert_eq!(with(reader().station("pool=7"), &stacked).values.len(), 40);
    let remarks = file(
        "time,value,sky",
        (0..200).map(|n| format!("{n},{},{}", noise(n), ["sun", "rain"][usize::from(noise(n + 333) < 0.5)])),
    );
    assert_eq!(said(&read(&remarks), Code::ColumnUnused), "");
}

#[test]
fn too_many_stations_are_refused() {
    let rows = (0..200_004).map(|n| format!("s{},{},1", n / 2, n % 2));
    assert_says(&refusal(reader(), &file("unique_id,time,value", rows)), "more than 100000 stations");
}

#[test]
fn any_repeated_number_far_from_the_rest_is_doubted() {
    let with_marks = |mark: &str| {
        file("value", (0..40).map(|n| if n % 9 == 4 { mark.into() } else { (5.0 + noise(n)).to_string() }))
    };
    for mark in ["-7777", "0", "6553.5"] {
        assert_says(&said(&read(&with_marks(mark)), Code::Sentinel), &format!("--missing {mark}"));
    }
    assert_eq!(said(&read(&with_marks("6.3")), Code::Sentinel), "");

    let marks = || reader().missing(&["-7777".into(), "M".into()]);
    let file =
        "date,value\n2024-01-01,-7777.00\n2024-01-02,M\n2024-01-03,6.8 p\n2024-01-04,: c\n2024-01-05,2\n";
    assert_same(&with(marks(), file).values, &[NAN, NAN, 6.8, NAN, 2.0]);
    assert_says(&refusal(reader(), file), "--missing M");
    assert_says(&said(&with(marks(), "value\n1\n2\n"), Code::OptionUnused), "--missing");
    assert_says(&refusal(reader(), "value\n1\n2 k\n3\n"), "line 3");
}

#[test]
fn consecutive_steps_over_a_gap_keep_a_warning() {
    let warned = |last: &str| {
        said(
            &with(reader().ignore_times(true), &stamped(["2024-01-01", "2024-01-02", last])),
            Code::UnevenDates,
        )
    };
    assert_eq!(warned("2024-01-03"), "");
    assert_says(&warned("2024-01-09"), "line 4");
}

#[test]
fn a_day_to_a_row_is_unfolded() {
    let header = (0..24).fold("date".to_owned(), |header, hour| format!("{header},{hour:02}:00"));
    let day = |day: i32| {
        (1..=24).fold((date(2024, 1, 1) + day.days()).to_string(), |row, hour| {
            format!("{row},{}", 24 * day + hour)
        })
    };
    let found = read(&file(&format!("{header},Total"), (0..3).map(|n| day(n) + ",99")));
    assert_eq!((times(&found), found.values.len()), (&found.values[..], 72));
}

#[test]
fn quotes_and_infinities_are_read_alike_in_text_and_json() {
    let text = "site,time,value\n\"a\"\"b\",1,5\nc,1,7\n\"a\"\"b\",2,6\nc,2,8\n";
    let json = r#"[{"site":"a\"b","time":1,"value":5,"x":Infinity},{"site":"c","time":1,"value":7,"x":-Infinity},
        {"site":"a\"b","time":2,"value":6,"x":NaN},{"site":"c","time":2,"value":8,"x":-1}]"#;
    for file in [text, json] {
        assert_eq!(with(reader().station("a\"b"), file).values, [5.0, 6.0]);
    }
    assert_says(&refusal(reader().station("c").column("x"), json), "\"-inf\" is not a finite number");
}

#[test]
fn events_may_be_serial_numbers_or_have_offsets() {
    let new_york = "America/New_York".parse().ok();
    let first = |file: &str| {
        let events = Events::read_in(Source::from_bytes("events", file), new_york.as_ref()).unwrap();
        format!("{} {}", events.all()[0].date, events.all()[0].time.unwrap())
    };
    for file in [
        "date,time,name\n45371,0.583333,A",
        "date,name\n45371.583333,A",
        "date,name\n2024-03-20T18:00Z,A",
        "date,name\n2024-03-21 03:00+09:00,A",
    ] {
        assert_eq!(first(file), "2024-03-20 14:00:00", "{file}");
    }
    assert!(Events::read(Source::from_bytes("events", "date,name\n2024-03-20T18:00Z,A")).is_err());
}

#[test]
fn bands_stay_in_one_series() {
    let file = Source::from_bytes("file", "mjd,band,mag\n1,g,17\n3,g,18\n1,r,16\n2,r,15\n");
    let found = timed_table::SeriesReader::new().bands("band").read_observations(file).unwrap();
    assert_eq!(
        (said(&found, Code::RepeatedTimes), &found.values[..]),
        (String::new(), &[17.0, 16.0, 15.0, 18.0][..])
    );
    assert_eq!((found.bands.unwrap().concat(), found.names.bands), ("grrg".into(), Some("band".into())));
}
