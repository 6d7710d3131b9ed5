//! Series files.

use rv_data::jiff::civil::date;
use rv_data::{Market, RvOptions, Series, SeriesReader, Source};

use crate::containers::gzip;
use crate::support::*;

const NAN: f64 = f64::NAN;

fn series(file: impl Into<Vec<u8>>) -> rv_data::Result<Series> {
    SeriesReader::new().read(Source::from_bytes("series.csv", file))
}

#[test]
fn a_series_in_many_forms() {
    let files = [
        "value\n1.5\n\n-2\n4e-7\n\n\n",
        "1.5\r\n\r\n-2\r\n4e-7",
        "value\n1,5\nNA\n-2\n4E-07\n",
        "x\n1.5\n\"\"\n-2\n0.0000004\n",
        "# made up\ntime,value\n1,1.5\n2,\n3,-2\n\n4,4e-7\nTotal,9\n",
        ",y\n0,1.5\n1,\n2,-2\n3,4e-7\n",
        "Title\n\nn;RV\n1;1,5\n2;#N/A\nn;RV\n3;−2\n4;4e-7\n",
        "date,level\n2024-01-04,4e-7\n2024-01-03,-2\n2024-01-02,\n2024-01-01,1.5\n",
        "time,value\n-,-\n1,1.5\n2,\n3,-2\n4,4e-7\n",
        "slot value\n1 1.5\n3 -2\n1 4e-7\n",
    ];
    for file in files {
        let values = series(file).unwrap_or_else(|error| panic!("{file:?}: {error}")).values;
        assert!(same(&values, &[1.5, NAN, -2.0, 4e-7]), "{file:?}: {values:?}");
    }
    assert_same(&series(gzip(b"value\n\n1\n")).unwrap().values, &[NAN, 1.0]);
}

#[test]
fn slots_give_the_phase_the_period_and_the_gaps() {
    let file = "date,slot,rv\n2024-01-02,3,5\n2024-01-01,2,1\n2024-01-05,1,7\n";
    let found = series(file).unwrap();
    assert_same(&found.values, &[NAN, 1.0, NAN, NAN, NAN, 5.0, 7.0]);
    assert_eq!((found.leading, found.period), (1, Some(3)));
    let longer = SeriesReader::new().period(4).read(Source::from_bytes("", "slot,rv\n3,1\n1,2\n")).unwrap();
    assert_same(&longer.values, &[NAN, NAN, 1.0, NAN, 2.0]);
}

#[test]
fn absent_dates_are_pointed_out() {
    let warnings =
        |last: &str| series(format!("date,value\n2024-01-01,1\n2024-02-01,2\n{last},3\n")).unwrap().warnings;
    assert!(warnings("2024-03-01").is_empty() && warnings("2024-04-01")[0].contains("unevenly spaced"));
}

#[test]
fn irregular_times_come_back() {
    assert_eq!(series("time,value\n0.5,1\n2.25,2\n").unwrap().times.unwrap(), [0.5, 2.25]);
}

#[test]
fn faults_are_named_with_their_line() {
    let cases = [
        ("value\n1\ninf\n", "line 3: \"inf\" is not a finite number"),
        ("value\ninf\n1\n2\n", "line 2: \"inf\" is not a finite number"),
        ("value\nabc\n1\n2\n", "line 2: \"abc\" is not a finite number"),
        ("time,value\n1,oops\n2,1\n3,1\n", "line 2: \"oops\" is not a finite number"),
        ("time,value\n#REF!,5\n2,1\n3,1\n", "line 2: the row has a value, but no time"),
        ("slot,rv\n1,1\n2,1\n1,1\n21,1\n1,1\n2,1\n", "line 5 is in slot 21"),
        ("value\n1\n1e999\n", "line 3"),
        ("value\n1\n#DIV/0!\n2\n", "line 3"),
        ("a,b\n1,2\n3,4\n", "which column holds the values"),
        ("time,value\n1,1,5\n2,2,5\n", "more cells than the header"),
        ("value\n1,234\n2,345\n", "may be a decimal mark"),
        ("time,value\n2,1\n1,1\n", "line 3 is absent or does not increase"),
        ("slot,value\n0,1\n", "line 2: \"0\" is not a slot"),
        ("date,slot,rv\n2024-01-01,1,1\n2024-01-01,1,2\n", "line 3 repeats slot 1 of 2024-01-01"),
        ("time,value\n1,\n2,\n", "holds no values"),
    ];
    for (file, part) in cases {
        assert_says(&series(file).expect_err(file).to_string(), part);
    }
}

#[test]
fn a_written_series_reads_back_exactly() {
    let mut bars = walk(run(date(2024, 1, 7), 17, 0, "America/New_York", 3 * 288));
    bars.drain(..30);
    let written = read(csv(&bars), &RvOptions::new().market(Market::Fx).returns(true)).series;
    let mut file = Vec::new();
    written.write_csv(&mut file).unwrap();
    assert!(
        file.starts_with(b"date,slot,start,end,rv,return,overnight,range,realized_range,last_range,last_price\n2024-01-08,1,17:00,17:30,,,,,,,\n")
    );
    let back = SeriesReader::new().read_realized(Source::from_bytes("rv.csv", file)).unwrap();
    assert_eq!(format!("{back:?}"), format!("{written:?}"));
    assert_eq!(back.slice(1..).slice(1..).returns(), Some(&written.returns().unwrap()[96..]));
    assert_eq!(back.complete_days().dates(), &written.dates()[1..]);
}
