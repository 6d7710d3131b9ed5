//! Series files with times, error bars, regressors and stations.

use std::path::{Path, PathBuf};

use proptest::prelude::*;
use rv_data::jiff::civil::date;
use rv_data::jiff::{Timestamp, ToSpan, tz::TimeZoneDatabase};
use rv_data::{Clock, DateOrder, Observations, SeriesReader, Source, WarningCode as Code};

use crate::containers::gzip;
use crate::damage::seeded;
use crate::support::{assert_same, assert_says};

const NAN: f64 = f64::NAN;
const NEW_YORK: &str = "America/New_York";

pub(crate) fn reader() -> SeriesReader {
    SeriesReader::new()
}

pub(crate) fn in_zone(zone: &str) -> SeriesReader {
    reader().tz(zone.parse().unwrap())
}

#[track_caller]
pub(crate) fn with(reader: SeriesReader, file: &str) -> Observations {
    match reader.read_observations(Source::from_bytes("file", file)) {
        Ok(found) => found,
        Err(error) => panic!("{file:?}: {error}"),
    }
}

#[track_caller]
pub(crate) fn read(file: &str) -> Observations {
    with(reader(), file)
}

#[track_caller]
pub(crate) fn refusal(reader: SeriesReader, file: &str) -> String {
    reader.read_observations(Source::from_bytes("file", file)).expect_err(file).to_string()
}

fn case(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases/series").join(name)
}

/// A file with these stamps, and the values 1, 2, ....
pub(crate) fn stamped<T: std::fmt::Display>(stamps: impl IntoIterator<Item = T>) -> String {
    stamps
        .into_iter()
        .zip(1..)
        .fold("stamp,value\n".to_owned(), |file, (stamp, n)| format!("{file}{stamp},{n}\n"))
}

/// The text of the warnings that have a code.
pub(crate) fn said(found: &Observations, code: Code) -> String {
    found
        .warnings
        .iter()
        .filter(|warning| warning.code == code)
        .map(|warning| warning.message.to_string())
        .collect()
}

pub(crate) fn times(found: &Observations) -> &[f64] {
    found.times.as_deref().unwrap_or_default()
}

pub(crate) fn clock(found: &Observations) -> Clock {
    found.clock.clone().unwrap()
}

pub(crate) fn unit(found: &Observations) -> String {
    clock(found).parts().1.unwrap()
}

#[test]
fn absent_days_have_the_times_of_their_julian_dates() {
    let [dated, julian] =
        ["absent_days.csv", "mjd.csv"].map(|name| reader().read_observations(case(name)).unwrap());
    let days: Vec<f64> = times(&julian).iter().map(|day| day - 58_004.0).collect();
    assert_eq!((times(&dated), unit(&dated).as_str()), (&days[..], "1d"));
    assert_eq!((dated.values, julian.clock), (julian.values, None));
}

#[test]
fn a_later_file_keeps_the_phase_of_the_history() {
    let history = reader().read_observations(case("hourly_history.csv")).unwrap();
    let recent = reader().clock(clock(&history)).read_observations(case("hourly_recent.csv")).unwrap();
    assert_eq!(times(&recent)[0], 9.0 * 24.0 + 21.0);
    assert_eq!(recent.values[0], history.values[9 * 24 + 20]);
}

#[test]
fn offsets_place_values_on_the_wall_clock() {
    let found = reader().read_observations(case("clock_change.csv")).unwrap();
    let file = std::fs::read_to_string(case("clock_change.csv")).unwrap();
    for (row, line) in file.lines().skip(1).enumerate() {
        assert_eq!(clock(&found).stamp(times(&found)[row]), line[..25].replace(' ', "T"));
        assert_eq!(found.elapsed.as_ref().unwrap()[row], row as f64 + 1.0);
    }
}

#[test]
fn error_bars_and_repeated_times_are_kept() {
    let bars = reader().read_observations(case("error_bars.csv")).unwrap();
    assert_eq!((times(&bars)[0], bars.errors.as_ref().unwrap()[0]), (5.039, 0.02));
    assert_says(&said(&bars, Code::ErrorsInferred), "--errors none");
    let repeated = reader().read_observations(case("repeated_times.csv")).unwrap();
    assert!(times(&repeated).windows(2).any(|pair| pair[0] == pair[1]));
    assert_says(&said(&repeated, Code::RepeatedTimes), "--regular");
}

#[test]
fn stamps_in_many_forms() {
    let files = [
        ("date,x\n2024-02-28,5\n2024-02-29,6\n2024-03-02,7\n", "2024-02-28", "1d"),
        ("Datum;Wert\n02.03.2024;7,0\n29.02.2024;6,0\n28.02.2024;5,0\n", "2024-02-28", "1d"),
        ("20240228 5\n20240229 6\n20240302 7\n", "2024-02-28", "1d"),
        ("28 Feb 2024 5\n29 Feb 2024 6\n2 Mar 2024 7\n", "2024-02-28", "1d"),
        ("date,T\n45350,5\n45351,6\n45353,7\n", "2024-02-28", "1d"),
        (",x\n1659-01-01,5\n1659-01-08,6\n1659-01-22,7\n", "1659-01-01", "7d"),
        ("year,doy,x\n2023,364,5\n2023,365,6\n2024,2,7\n", "2023-12-30", "1d"),
        ("year,month,day,hour,x\n2024,1,1,22,5\n2024,1,1,23,6\n2024,1,2,1,7\n", "2024-01-01T22:00:00", "1h"),
        (
            "#YY MM DD hh mm WVHT\n2024 01 01 22 00 5\n2024 01 01 22 10 6\n2024 01 01 22 30 7\n",
            "2024-01-01T22:00:00",
            "10m",
        ),
        ("date,hour,x\n2024-01-01,23,5\n2024-01-01,24,6\n2024-01-02,2,7\n", "2024-01-01T23:00:00", "1h"),
        (
            "date,time,x\n2024-01-01,23:30,5\n2024-01-01,23:45,6\n2024-01-02,00:15,7\n",
            "2024-01-01T23:30:00",
            "15m",
        ),
        ("2024-01-01 10:00 5\n2024-01-01 11:00 6\n2024-01-01 13:00 7\n", "2024-01-01T10:00:00", "1h"),
        ("timestamp,x\n1704103200,5\n1704103260,6\n1704103380,7\n", "2024-01-01T10:00:00+00:00", "1m"),
        (
            "epoch_ms,x\n1704103200000,5\n1704103200100,6\n1704103200300,7\n",
            "2024-01-01T10:00:00+00:00",
            "100ms",
        ),
        ("Month,Passengers\n1949-11,5\n1949-12,6\n1950-02,7\n", "1949-11-01", "1mo"),
        ("month,x\nNov 1949,5\nDec 1949,6\nFeb 1950,7\n", "1949-11-01", "1mo"),
        ("date,x\n194911,5\n194912,6\n195002,7\n", "1949-11-01", "1mo"),
        ("Year,Month,x\n1749,Nov,5\n1749,Dec,6\n1750,Feb,7\n", "1749-11-01", "1mo"),
        ("1949 11 5\n1949 12 6\n1950 2 7\n", "1949-11-01", "1mo"),
        ("date,x\n2024-02-29,5\n2024-03-31,6\n2024-05-31,7\n", "2024-02-29", "1mo"),
        ("date,x\n2024-02-29,5\n2024-03-28,6\n2024-05-31,7\n", "2024-02-29", "1mo"),
        ("week,x\n2020-W52,5\n2020-W53,6\n2021-W02,7\n", "2020-12-21", "7d"),
        (
            "agency\tsite_no\tdatetime\tflow\n5s\t15s\t20d\t14n\nA\t07\t2020-01-01\t5\nA\t07\t2020-01-02\t6\nA\t07\t2020-01-04\t7\n",
            "2020-01-01",
            "1d",
        ),
        ("quarter,x\n2023Q3,5\n2023Q4,6\n2024Q2,7\n", "2023-07-01", "3mo"),
        ("year,x\n1871,5\n1872,6\n1874,7\n", "1871-01-01", "1y"),
    ];
    for (file, first, step) in files {
        let found = read(file);
        assert_eq!(
            (&found.values[..], times(&found)),
            (&[5.0, 6.0, 7.0][..], &[1.0, 2.0, 4.0][..]),
            "{file}"
        );
        assert_eq!((clock(&found).stamp(1.0).as_str(), unit(&found).as_str()), (first, step), "{file}");
    }
}

#[test]
fn numeric_times_in_many_forms() {
    let files = [
        "time,value,error\n1.5,5,0.1\n2.25,6,0.2\n7,7,0.3\n",
        "time,value,err\n１．５,5,0.1\n2.25,6,0.2\n7,7,0.3\n",
        "  1.5 5 0.1\n  2.25 6 0.2\n  7 7 0.3\n",
        "# MJD mag magerr\n1.5 5 0.1\n2.25 6 0.2\n7 7 0.3\n",
        "# time value sigma\n1.5 5 0.1\n2.25 6 0.2\n7 7 0.3\n",
        "BJD_TDB;flux;flux_err\n7;7;0,3\n2,25;6;0,2\n1,5;5;0,1\n",
        "id,t,Vmag,e_Vmag\n1,2.25,6,0.2\n2,7,7,0.3\n3,1.5,5,0.1\n",
        ",Time (s),y,dy\n0,1.5,5,0.1\n1,2.25,6,0.2\n2,2.25,6,0.2\n3,7,7,0.3\n",
    ];
    for file in files {
        let found = reader().read_observations(Source::from_bytes("", gzip(file.as_bytes()))).expect(file);
        assert_eq!(
            (times(&found), &found.values[..]),
            (&[1.5, 2.25, 7.0][..], &[5.0, 6.0, 7.0][..]),
            "{file}"
        );
        assert_eq!((found.errors, found.clock), (Some(vec![0.1, 0.2, 0.3]), None), "{file}");
    }
}

#[test]
fn a_numeric_origin_is_time_zero() {
    let found = with(reader().origin("58000.1"), "mjd,x\n58000.1,1\n58002.35,2\n");
    assert_eq!((times(&found)[0], clock(&found).stamp(times(&found)[1]).as_str()), (0.0, "58002.35"));
    assert_eq!(clock(&found).parts(), ("58000.1".to_owned(), None, None));
    assert_eq!(times(&with(reader().clock(clock(&found)), "mjd,x\n58010.1,1\n")), [10.0]);
}

#[test]
fn epochs_named_time_are_numbers_until_a_zone_is_given() {
    let file = "time,value\n1704103200,1\n1704106800,2\n";
    assert_eq!(times(&read(file)), [1_704_103_200.0, 1_704_106_800.0]);
    assert_eq!(clock(&with(in_zone(NEW_YORK), file)).stamp(2.0), "2024-01-01T06:00:00-05:00");
    assert_eq!(times(&with(reader().origin("2024-01-01"), file)), [11.0, 12.0]);
}

#[test]
fn an_origin_or_a_clock_gives_early_and_fractional_times() {
    let file = stamped(["2024-01-01 23:00", "2024-01-02 00:00", "2024-01-02 01:00"]);
    assert_eq!(times(&with(reader().origin("2024-01-02 01:00"), &file)), [-1.0, 0.0, 1.0]);
    let two_hours = Clock::from_parts("2024-01-02", Some("2h"), None).unwrap();
    assert_eq!(times(&with(reader().clock(two_hours), &file)), [0.5, 1.0, 1.5]);
    let months = Clock::from_parts("2024-01-01", Some("1mo"), None).unwrap();
    assert_eq!(times(&with(reader().clock(months), &stamped(["2024-04-01", "2024-04-16"]))), [4.0, 4.5]);
}

#[test]
fn a_logger_is_snapped_and_a_telescope_is_not() {
    let logger = read(&stamped(
        ["09:59:58", "10:10:03", "10:20:01", "10:39:57"].map(|time| format!("2024-01-01 {time}")),
    ));
    assert_eq!((times(&logger), unit(&logger).as_str()), (&[1.0, 2.0, 3.0, 5.0][..], "10m"));
    assert_eq!(clock(&logger).stamp(1.0), "2024-01-01T10:00:00");
    assert_says(&said(&logger, Code::StampsSnapped), "up to 3 s");
    let month_ends = read(&stamped(["2024-01-31", "2024-02-29", "2024-03-28"]));
    assert_says(&said(&month_ends, Code::StampsSnapped), "2024-03-28");
    let nights =
        read(&stamped(["2024-01-01 22:00", "2024-01-02 23:30", "2024-01-03 21:07", "2024-01-05 22:41"]));
    assert_eq!((times(&nights)[1], unit(&nights).as_str()), (2.0625, "1d"));
}

#[test]
fn the_repeated_hour_has_one_time_and_two_elapsed_times() {
    let naive = ["00:00", "01:00", "01:00", "02:00"].map(|time| format!("2013-11-03 {time}"));
    let newest_first =
        "stamp,value\n2013-11-03 02:00,4\n2013-11-03 01:00,3\n2013-11-03 01:00,2\n2013-11-03 00:00,1\n";
    let utc = stamped((4..8).map(|hour| format!("2013-11-03T0{hour}:00Z")));
    for found in [read(&stamped(&naive)), read(newest_first), with(in_zone(NEW_YORK), &utc)] {
        assert_eq!(
            (times(&found), &found.values[..]),
            (&[1.0, 2.0, 2.0, 3.0][..], &[1.0, 2.0, 3.0, 4.0][..])
        );
        assert_eq!(found.elapsed.unwrap(), [1.0, 2.0, 3.0, 4.0]);
    }
    let equal_values =
        naive.iter().fold("stamp,value\n".to_owned(), |file, stamp| format!("{file}{stamp},0\n"));
    assert_eq!(read(&equal_values).values.len(), 4);
    let halves = read(&stamped(
        ["00:30", "01:00", "01:30", "01:00", "01:30", "02:00"].map(|t| format!("2013-11-03 {t}")),
    ));
    assert_eq!(times(&halves), [1.0, 2.0, 3.0, 3.0, 3.0, 4.0]);
    assert_eq!(halves.elapsed.unwrap(), halves.values);
}

#[test]
fn a_later_file_in_another_convention_is_in_phase_or_warned_of() {
    let winter = clock(&read(&stamped(["2024-01-01 00:00-05:00", "2024-01-01 01:00-05:00"])));
    let hour = |reader: SeriesReader, clock: &Clock, stamp: &str| {
        let found = with(reader.clock(clock.clone()), &stamped([stamp]));
        ((times(&found)[0] - 1.0) % 24.0, !said(&found, Code::ZoneAssumed).is_empty())
    };
    assert_eq!(hour(reader(), &winter, "2024-02-01 08:00-05:00"), (8.0, false));
    assert_eq!(hour(reader(), &winter, "2024-07-01 08:00-04:00"), (8.0, true));
    assert_eq!(hour(reader(), &winter, "2024-02-01 13:00Z"), (8.0, true));
    assert_eq!(hour(in_zone(NEW_YORK), &winter, "2024-07-01 12:00Z"), (8.0, false));
    let zoned = Clock::from_parts("2024-01-01", Some("1h"), Some(NEW_YORK)).unwrap();
    assert_eq!(hour(reader(), &zoned, "2024-07-01 12:00Z"), (8.0, false));
    assert_eq!(hour(in_zone("Europe/Berlin"), &zoned, "2024-07-01 14:00"), (8.0, false));
    let naive = Clock::from_parts("2024-01-01", Some("1h"), None).unwrap();
    assert_eq!(hour(reader(), &naive, "2024-07-01 12:00Z"), (12.0, true));
}

#[test]
fn local_stamps_are_preferred_unless_a_zone_can_convert_utc() {
    let file = "HourUTC;HourDK;Price\n2023-12-31 22:00;2023-12-31 23:00;1,5\n2023-12-31 21:00;2023-12-31 22:00;2,5\n";
    let found = read(file);
    assert_eq!((clock(&found).stamp(1.0).as_str(), &found.lines[..]), ("2023-12-31T22:00:00", &[3, 2][..]));
    assert_says(&said(&found, Code::ColumnUnused), "--time-column HourUTC");
    assert_eq!(clock(&with(in_zone(NEW_YORK), file)).stamp(1.0), "2023-12-31T16:00:00-05:00");
    assert_eq!(clock(&with(reader().time_column("1"), file)).stamp(1.0), "2023-12-31T21:00:00+00:00");
}

#[test]
fn each_value_column_gets_its_own_error_bars() {
    let file = "mjd,mag,mag_err,flux,flux_err,airmass\n1,17,0.1,5,0.5,1\n2,18,0.2,6,0.6,2\n";
    assert_eq!(with(reader().column("flux"), file).errors.unwrap(), [0.5, 0.6]);
    assert_eq!(with(reader().column("flux").errors("none"), file).errors, None);
    let airmass = with(reader().column("airmass"), file);
    assert_says(&said(&airmass, Code::ColumnUnused), "--errors mag_err");
    assert_eq!(airmass.errors, None);
}

#[test]
fn regressors_run_on_past_the_values() {
    let file = "date,load,temp,holiday\n2024-01-01,5,-1.5,TRUE\n2024-01-02,6,NA,FALSE\n2024-01-03,,2,false\n";
    let found = with(reader().regressors(&["Temp".to_owned(), "4".to_owned()]), file);
    assert_same(&found.values, &[5.0, 6.0, NAN]);
    assert_same(&found.regressors[0].1, &[-1.5, NAN, 2.0]);
    assert_eq!(
        (found.name.as_str(), &found.regressors[1]),
        ("load", &("holiday".to_owned(), vec![1.0, 0.0, 0.0]))
    );
}

#[test]
fn slots_place_every_column() {
    let found = read(
        "date,slot,rv,error\n2024-01-02,1,7,0.7\n2024-01-01,2,5,0.5\n2024-01-02,3,9,0.9\n2024-01-01,3,6,0.6\n",
    );
    assert_same(&found.values, &[NAN, 5.0, 6.0, 7.0, NAN, 9.0]);
    assert_same(found.errors.as_ref().unwrap(), &[NAN, 0.5, 0.6, 0.7, NAN, 0.9]);
    assert_eq!((found.lines, found.leading, found.period), (vec![0, 3, 5, 2, 0, 4], 1, Some(3)));
    assert_eq!((found.times, found.clock), (None, None));
}

#[test]
fn stations_are_never_mixed() {
    // The second station starts far below the rows from which the layout is worked out.
    let rows =
        |key: &str, value: u8| (0..2500).map(|time| format!("{key},{time},{value}\n")).collect::<String>();
    let file = format!("origin,time,temp\n{}{}", rows("EWR", 1), rows("JFK", 2));
    assert_says(&refusal(reader(), &file), "EWR and JFK; pass --station origin=EWR");
    assert_says(&refusal(reader().station("LGA"), &file), "has EWR and JFK");
    for station in ["jfk", "origin=JFK"] {
        assert_eq!(with(reader().station(station), &file).values, [2.0; 2500]);
    }
    assert_says(&refusal(reader(), "mjd,band,mag\n1,g,17\n2,r,16\n3,g,18\n"), "g and r");
    let ids = "date,site_id,x\n2024-01-01,7,1\n2024-01-01,8,2\n2024-01-02,7,3\n2024-01-02,8,4\n";
    assert_eq!(with(reader().station("8"), ids).values, [2.0, 4.0]);
    assert_eq!(read("time,x,quality\n1,1,good\n2,2,poor\n3,3,good\n4,4,poor\n").values.len(), 4);
}

#[test]
fn rows_can_be_consecutive_steps() {
    let regular = || reader().ignore_times(true);
    let found = with(regular(), &stamped(["2024-01-09", "2024-01-02", "2024-01-01"]));
    assert_eq!((found.values, found.times, found.clock), (vec![3.0, 2.0, 1.0], None, None));
    assert_eq!(with(regular(), &stamped(["03/04/2024", "02/04/2024"])).values, [1.0, 2.0]);
    let dated = Clock::from_parts("2024-01-01", Some("1d"), None).unwrap();
    assert_says(&said(&with(reader().clock(dated), "value\n1\n2\n"), Code::ClockUnused), "from slot 1");
    let unnamed = with(reader().column("y"), "x,y\n0.5,1\n1.7,2\n3,1\n");
    assert_says(&said(&unnamed, Code::ColumnUnused), "--time-column x");
    let hours = read("hour,value\n1,1\n2,2\n3,3\n4,4\n5,5\n1,6\n2,7\n3,8\n4,9\n5,10\n");
    assert!(hours.times.is_none() && hours.values.is_sorted());
    assert_says(&said(&hours, Code::ColumnUnused), "--time-column hour");
}

#[test]
fn a_sentinel_is_pointed_out_only_far_from_the_rest() {
    assert_says(&said(&read("value\n3\n-9999\n5\n"), Code::Sentinel), "line 3");
    assert_eq!(said(&read("value\n9998.5\n9999\n10001\n"), Code::Sentinel), "");
}

#[test]
fn faults_name_their_cause() {
    let dated = || reader().clock(Clock::from_parts("2024-01-01", Some("1d"), None).unwrap());
    let numeric = || reader().clock(Clock::from_parts("0", None, None).unwrap());
    let cases = [
        (reader(), stamped(["03/04/2024", "04/04/2024"]), "--date-order dmy"),
        (
            reader(),
            stamped(["2024-02-28", "2024-02-30", "2024-03-01"]),
            "line 3: \"2024-02-30\" is not a date that exists",
        ),
        (
            in_zone(NEW_YORK),
            stamped(["2024-03-10 01:30", "2024-03-10 02:30"]),
            "line 3 does not exist in America/New_York",
        ),
        (reader(), stamped(["2024-01-01 01:00Z", "2024-01-01 02:00"]), "only some stamps have an offset"),
        (reader(), "time,value,error\n1,1,0.1\n2,2,-0.1\n".into(), "line 3: the error bar \"-0.1\""),
        (reader(), "time,value,error\n1,1,0.1\n2,2,\n3,1,1\n".into(), "line 3: the error bar \"\""),
        (reader(), "time,value\n1,1\n,2\n3,3\n".into(), "line 3: \"\" is not a time"),
        (
            reader(),
            "mjd,mag,error\n#REF!,1,1\n2,2,2\n3,3,3\n".into(),
            "line 2: the row has a value, but no time",
        ),
        (reader(), "time,a,b\n1,1,1\n2,2,2\n".into(), "pass --column a"),
        (reader().regressors(&["a".into(), "a".into()]), "time,a,b\n1,1,1\n".into(), "two uses"),
        (dated(), "time,value\n1,1\n2,2\n".into(), "--regular"),
        (numeric(), stamped(["2024-01-01", "2024-01-02"]), "--regular"),
        (reader().origin("03/04/2024"), stamped(["2024-01-01", "2024-01-02"]), "--origin"),
        (reader().origin("2024-01-01"), "value\n1\n2\n".into(), "--origin needs times"),
    ];
    for (reader, file, part) in cases {
        assert_says(&refusal(reader, &file), part);
    }
    let month_first =
        with(reader().date_order(DateOrder::MonthFirst), &stamped(["03/04/2024", "04/04/2024"]));
    assert_eq!(unit(&month_first), "1mo");
}

#[test]
fn a_clock_stamps_the_future_and_knows_its_periods() {
    let month_ends = Clock::from_parts("2023-11-30", Some("1mo"), None).unwrap();
    assert_eq!(
        [2.0, 4.0, 0.0].map(|time| month_ends.stamp(time)),
        ["2023-12-31", "2024-02-29", "2023-10-31"]
    );
    assert_eq!(month_ends.natural_periods(), [12.0]);
    assert_eq!(Clock::from_parts("2024-01-01", Some("1d"), None).unwrap().natural_periods(), [7.0, 365.25]);
    assert_eq!(month_ends.stamp(NAN), "NaN");
    for (origin, unit, zone) in
        [("x", None, None), ("1", None, Some("UTC")), ("2024-01-01", Some("0h"), None)]
    {
        assert!(Clock::from_parts(origin, unit, zone).is_err());
    }
}

proptest! {
    #![proptest_config(seeded(100))]
    /// The calendar library gives each instant's wall-clock time independently.
    #[test]
    fn hourly_stamps_land_on_their_wall_clock(
        zone in prop::sample::select(&[NEW_YORK, "Europe/London", "Australia/Sydney", "Asia/Kolkata"][..]),
        start in 0..20_000_i64,
        gaps in prop::collection::vec(prop_oneof![6 => Just(1), 1 => 1..2000_i64], 30..60),
        newest_first: bool,
    ) {
        let rules = TimeZoneDatabase::bundled().get(zone).unwrap();
        let hours: Vec<i64> = gaps.iter().scan(start, |hour, gap| Some(std::mem::replace(hour, *hour + gap))).collect();
        let at = |hour: &i64| Timestamp::from_second(1_600_002_000 + 3600 * hour).unwrap();
        let mut stamps: Vec<Timestamp> = hours.iter().map(at).collect();
        if newest_first {
            stamps.reverse();
        }
        let found = with(in_zone(zone), &stamped(stamps));
        let since = |hour| rules.to_datetime(at(hour)).duration_since(rules.to_datetime(at(&start))).as_hours() as f64 + 1.0;
        prop_assert_eq!(times(&found), hours.iter().map(since).collect::<Vec<_>>());
        let elapsed: Vec<f64> = hours.iter().map(|hour| (hour - start + 1) as f64).collect();
        prop_assert_eq!(found.elapsed.as_deref().unwrap_or(times(&found)), elapsed);
        let (origin, unit, zone) = clock(&found).parts();
        prop_assert_eq!(Clock::from_parts(&origin, unit.as_deref(), zone.as_deref()).unwrap(), clock(&found));
    }

    #[test]
    fn calendar_stamps_come_back(start in 0..3000_i64, day in 1..=31_i8, months in prop::sample::select(&[1, 3, 12][..])) {
        let stamp = |step: i64| {
            let month = date(1800, 1, 1) + (start + step * months).months();
            month.with().day(day).build().ok().filter(|_| day < 28).unwrap_or(month.last_of_month()).to_string()
        };
        let found = read(&stamped([0, 1, 2, 5].map(stamp)));
        prop_assert_eq!(times(&found), [1.0, 2.0, 3.0, 6.0]);
        prop_assert_eq!(clock(&found).stamp(30.0), stamp(29));
    }
}

#[test]
#[ignore = "needs the folder of real series that SSLCARMA_SERIES names"]
fn real_series_need_only_a_column_and_a_station() {
    let folder = PathBuf::from(std::env::var_os("SSLCARMA_SERIES").unwrap());
    let read = |reader: SeriesReader, name: &str| reader.read_observations(folder.join(name)).unwrap();
    for (name, rows) in [("ogle_lpv_7.dat", 437), ("mcg_6_30_15.txt", 3870), ("rr_lyrae.csv", 124)] {
        assert_eq!(read(reader(), name).errors.unwrap().len(), rows);
    }
    assert_eq!(unit(&read(reader(), "choptank_flow.txt")), "1d");
    let power = read(reader().column("SpotPriceEUR"), "power_se3.csv.gz");
    let utc = read(reader().column("SpotPriceEUR").time_column("HourUTC"), "power_se3.csv.gz");
    assert!(power.elapsed == utc.times && power.lines == utc.lines);
    let weather = || reader().column("temp").station("JFK");
    let utc = read(weather().time_column("time_hour"), "new_york_weather.csv.gz");
    assert!(read(weather(), "new_york_weather.csv.gz").elapsed == utc.times);
}
