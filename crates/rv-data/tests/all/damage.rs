//! Arbitrary bytes, damaged files, and input past the limits.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use rv_data::{Clock, ErrorKind, Observations, PriceArrays, PriceFormat, RvOptions, SeriesReader, Source};

use crate::containers::{gzip, sheet, workbook, zip};
use crate::layouts::{CONTAINERS, written};
use crate::support::*;

/// The same cases on every run. `PROPTEST_CASES` asks for more.
pub fn seeded(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|more| more.parse().ok()).unwrap_or(cases);
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default() }
}

/// Every reader returns, with sound values or a message of one line.
fn survives(file: Vec<u8>) {
    let source = Source::from_bytes("file", file);
    let prices = [nyse(), RvOptions::new().returns(true).drop_suspect(true)].map(|options| {
        let series = options.read_files(&PriceFormat::new(), [source.clone()])?.series;
        assert!(series.values().iter().all(|value| value.is_nan() || (0.0..f64::INFINITY).contains(value)));
        Ok(())
    });
    let zoned = SeriesReader::new().tz("America/New_York".parse().unwrap());
    let monthly = SeriesReader::new()
        .clock(Clock::from_parts("2024-01-31", Some("1mo"), Some("local -05:00")).unwrap());
    let readers = [SeriesReader::new(), zoned, monthly, SeriesReader::new().column("2").ignore_times(true)];
    let observations = readers.map(|reader| reader.read_observations(source.clone()).map(assert_sound));
    let series = [
        SeriesReader::new().read(source.clone()).map(drop),
        SeriesReader::new().read_realized(source).map(drop),
    ];
    for error in prices.into_iter().chain(series).chain(observations).filter_map(Result::err) {
        assert!(!error.to_string().contains('\n'), "{error}");
    }
}

fn assert_sound(found: Observations) {
    let rows = found.values.len();
    assert_eq!(found.lines.len(), rows);
    for times in found.times.iter().chain(&found.elapsed) {
        assert!(times.len() == rows && times.is_sorted() && times.iter().all(|time| time.is_finite()));
    }
    if let Some(errors) = &found.errors {
        assert!((0..rows).all(|row| found.values[row].is_nan() || errors[row] >= 0.0));
    }
    if let Some(clock) = found.clock {
        let (origin, unit, zone) = clock.parts();
        assert_eq!(Clock::from_parts(&origin, unit.as_deref(), zone.as_deref()).unwrap(), clock);
    }
}

const MAGIC: &[&[u8]] =
    &[b"", b"\x1f\x8b\x08", b"PK\x03\x04", b"PAR1", b"\xff\xfe", b"ARROW1\0\0", b"\xff\xff\xff\xff", b"[{"];
const HEADERS: &[&str] = &[
    "",
    "time,close\n",
    "date,time,close\n",
    "date,slot,rv\n",
    "date,value,error\n",
    "year,month,x\n",
    "timestamp,site,x\n",
];

#[rustfmt::skip]
const PIECES: &[&str] = &[
    ",", ",", ";", "\t", " ", "\n", "\n", "\r", "\"", "#", "-", ":", ".", "/", "T", "Z", "+05:30", "PM", "EDT", "0", "1", "12", "31",
    "1e308", "-1e308", "1e-320", "inf", "nan", "99999999999999999999", "9223372036854775807", "1709908200", "45359.4", "20240308",
    "2024-03-08", "1900-01-01", "2199-12-31", "9999-12-31", "03/08/24", "09:30", "24:00", "Mar", "time", "date", "open", "close",
    "{", "}", "[", "]", "\":", "slot", "rv", "hour", "symbol", "bid", "时间", "\u{feff}", "\0",
];

fn sound_files() -> Vec<Vec<u8>> {
    let bars = &bars()[70..100];
    let mut realized = Vec::new();
    read(csv(bars), &nyse().returns(true)).series.write_csv(&mut realized).unwrap();
    let rows: Vec<_> = bars.iter().map(|bar| vec![bar.at(ISO).into(), bar.close.into()]).collect();
    let others = (3..CONTAINERS).map(|container| written(&["time", "close"], &rows, container));
    [
        csv(bars).into_bytes(),
        table("", bars, |b| format!("{}000;{}", b.epoch(), b.ohlc(";").replace('.', ","))).into_bytes(),
        table("Date hour minute Price", bars, |b| format!("{} {}", b.at("%Y%m%d %H %M"), b.close))
            .into_bytes(),
        table("", bars, |b| format!("X,{},{}", b.at("%d-%b-%y,%I:%M %p"), b.ohlc(","))).into_bytes(),
        realized,
        table("stamp,site,value,error", bars, |b| format!("{}-05:00,A,{},0.5", b.at("%FT%T"), b.close))
            .into_bytes(),
        table("timestamp,value", bars, |b| format!("{},{}", b.epoch(), b.close)).into_bytes(),
        gzip(csv(bars).as_bytes()),
        zip(&[("prices.csv", &csv(bars))]),
        workbook([&sheet(25_569), ""], false),
        #[cfg(feature = "parquet")]
        crate::containers::parquet("(TIMESTAMP(MILLIS,true))", |b| b.epoch() * 1000),
    ]
    .into_iter()
    .chain(others)
    .collect()
}

fn damaged(mut file: Vec<u8>, edits: Vec<(Index, u8, &str, u8)>) -> Vec<u8> {
    for (place, kind, piece, byte) in edits {
        let at = place.index(file.len() + 1);
        let end = file.len().min(at + usize::from(byte % 12));
        match kind {
            0 => file.truncate(at),
            1..=3 => file[at..end].iter_mut().take(1).for_each(|old| *old = byte),
            4 => drop(file.drain(at..end)),
            _ => drop(file.splice(at..end, piece.bytes())),
        }
    }
    file
}

fn edits() -> impl Strategy<Value = Vec<(Index, u8, &'static str, u8)>> {
    prop::collection::vec((any::<Index>(), 0..9_u8, select(PIECES), any::<u8>()), 1..5)
}

proptest! {
    #![proptest_config(seeded(300))]
    #[test]
    fn arbitrary_bytes(magic in select(MAGIC), bytes: Vec<u8>) {
        survives([magic, &bytes].concat());
    }

    #[test]
    fn jumbled_pieces_of_tables(pieces in prop::collection::vec(select(PIECES), 0..60), repeats in 1..4_usize) {
        survives(pieces.concat().repeat(repeats).into_bytes());
    }

    #[test]
    fn tables_of_jumbled_cells(rows in prop::collection::vec(prop::array::uniform3(select(PIECES)), 1..6), header in select(HEADERS)) {
        survives(rows.iter().fold(header.to_owned(), |text, row| text + &row.join(",") + "\n").into_bytes());
    }

    #[test]
    fn damaged_files(file in select(sound_files()), edits in edits()) {
        survives(damaged(file, edits));
    }

    #[test]
    fn arbitrary_arrays(rows in prop::collection::vec((prop_oneof![any::<i64>(), 0..1_i64 << 46], any::<f64>()), 0..9)) {
        let (times, closes): (Vec<i64>, Vec<f64>) = rows.into_iter().unzip();
        if let Ok(measured) = RvOptions::new().read_arrays(&PriceArrays::naive(&times, &closes)) {
            prop_assert!(measured.series.days() > 0);
        }
    }
}

#[track_caller]
fn assert_past_a_limit(file: impl Into<Vec<u8>>, part: &str) {
    let error = try_read(file, &nyse(), &PriceFormat::new()).map(drop).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    assert_says(&error.to_string(), part);
}

#[test]
fn an_endless_line_is_refused() {
    assert_past_a_limit("7".repeat(3 << 20), "line 1 is longer than 1 MiB");
    assert_past_a_limit(csv(&bars()) + &"7".repeat(3 << 20), "line 236 is longer than 1 MiB");
    assert_past_a_limit("\n".repeat(3 << 20), "rows in succession hold no data");
}

#[test]
fn a_decompression_bomb_is_refused() {
    let rows = format!("2024-03-08 09:30:00,100{}\n", " ".repeat(1000)).repeat(1024);
    assert_past_a_limit(gzip(rows.as_bytes()).repeat(10_000), "more than 100 times its size");
    assert_past_a_limit(workbook([&" ".repeat(40 << 20), ""], false), "more than 100 times its size");
}

#[test]
fn json_is_limited_in_depth_and_width() {
    assert_past_a_limit("[".repeat(100_000), "nested more than 128 deep");
    assert_past_a_limit(format!("[[{}1]]", "1,".repeat(20_000)), "more than 16384 columns");
    assert_says(
        &refusal(r#"[{"time": "2024-03-08 09:30", "close": 1}, {"time": "#, &nyse()),
        "damaged or cut short",
    );
    assert_says(
        &refusal(r#"{"error": "No such symbol"}"#, &nyse()),
        "holds no rows (# error: No such symbol)",
    );
}

#[test]
fn a_stamp_centuries_astray_is_refused() {
    let with = |stamp: &str| format!("{}{stamp} 10:00:00,1,1,1,1", csv(&bars()));
    for stamp in ["0224-03-08", "1824-03-08", "2224-03-08", "9999-12-31"] {
        assert_past_a_limit(with(stamp), "line 236: the stamp lies outside the years 1900 to 2199");
    }
    assert_past_a_limit(
        with("2124-03-08"),
        "between 2024-03-13 15:55 and 2124-03-08 10:00, more than 20 years apart",
    );
}

#[test]
fn a_cut_archive_is_refused_and_not_read_in_part() {
    let packed = gzip(csv(&bars()).as_bytes());
    assert_says(&refusal(&packed[..packed.len() - 200], &nyse()), "damaged or cut short");
}
