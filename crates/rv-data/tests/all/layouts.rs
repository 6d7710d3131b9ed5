//! One price path, written in many layouts, zones, stamp conventions and containers.

use proptest::prelude::*;
use proptest::sample::select;
use rv_data::jiff::ToSpan;
use rv_data::jiff::civil::date;
use rv_data::{PriceFormat, RvOptions};
use serde_json::{Value, json};

use crate::containers::{gzip, zip};
use crate::damage::seeded;
use crate::support::*;

/// The name of the stamps' column, the zone that they are written in, and their pattern.
const STAMPS: &[(&str, &str, &str)] = &[
    ("time", "America/New_York", "%Y-%m-%d %H:%M:%S"),
    ("Date", "America/New_York", "%m/%d/%Y %I:%M %p"),
    ("Datetime", "America/New_York", "%Y%m%d %H%M%S"),
    ("Time (ET)", "America/New_York", "%Y/%m/%d %a %H:%M"),
    ("timestamp", "Europe/Berlin", "%Y-%m-%dT%H:%M:%S%:z"),
    ("timestamp", "UTC", "%Y-%m-%dD%H:%M:%S.000000000Z"),
    ("t", "UTC", "%s"),
    ("ts", "UTC", "%s000000"),
    ("Time (UTC+8)", "Asia/Shanghai", "%Y-%m-%d %H:%M"),
    ("date_time_kst", "Asia/Seoul", "%Y-%m-%dT%H:%M:%S"),
    ("Time [Europe/London]", "Europe/London", "%d.%m.%Y %H:%M"),
    ("Gmt time", "UTC", "%d.%m.%Y %H:%M:%S.000"),
    ("Time (CST)", "America/Chicago", "%Y-%m-%d %H:%M"),
];

const NAMES: &[[&str; 4]] = &[
    ["open", "high", "low", "close"],
    ["o", "h", "l", "c"],
    ["Open", "High", "Low", "Latest"],
    ["OPEN_PRC", "HIGH_1", "LOW_1", "TRDPRC_1"],
    ["mid_o", "mid_h", "mid_l", "mid_c"],
    ["1. open", "2. high", "3. low", "4. close"],
];

pub const CONTAINERS: usize = 13;

/// A table whose first column holds its stamps, in one of the containers.
pub fn written(names: &[&str], rows: &[Vec<Value>], container: usize) -> Vec<u8> {
    let text = |cell: &Value| cell.as_str().map_or(cell.to_string(), str::to_owned);
    let delimited = |mark: &str| {
        let line = |row: &Vec<Value>| row.iter().map(text).collect::<Vec<_>>().join(mark) + "\n";
        names.join(mark) + "\n" + &rows.iter().map(line).collect::<String>()
    };
    let record =
        |row: &Vec<Value>, from: usize| Value::from_iter(names.iter().copied().zip(row.clone()).skip(from));
    let records = || rows.iter().map(|row| record(row, 0));
    let by_column = |from: usize, column: &dyn Fn(usize) -> Value| {
        Value::from_iter((from..names.len()).map(|k| (names[k], column(k))))
    };
    let document = match container {
        0 => return delimited(",").into(),
        1 => return gzip(delimited("\t").as_bytes()),
        2 => return zip(&[("prices.txt", &delimited(";"))]),
        3 => return records().map(|record| record.to_string() + "\n").collect::<String>().into(),
        4 => records().collect(),
        5 => json!({"status": "ok", "tags": ["a", "b"], "result": {"bars": records().collect::<Value>()}}),
        6 => json!({"columns": names, "data": rows}),
        7 => [json!(names)].into_iter().chain(rows.iter().map(|row| json!(row))).collect(),
        8 => json!({"chart": [by_column(0, &|k| rows.iter().map(|row| row[k].clone()).collect())]}),
        9 => by_column(0, &|k| (0..).zip(rows).map(|(n, row)| (n.to_string(), row[k].clone())).collect()),
        10 => rows.chunks(50).map(|page| json!({"symbol": "X", "candles": page.iter().map(|row| record(row, 0)).collect::<Value>()})).collect(),
        #[cfg(feature = "arrow")]
        _ => return crate::containers::arrow(names, rows, container == 11),
        #[cfg(not(feature = "arrow"))]
        _ => records().collect(),
    };
    serde_json::to_vec_pretty(&document).unwrap()
}

fn rows_of(bars: &[Bar], stamp: impl Fn(&Bar) -> String) -> Vec<Vec<Value>> {
    bars.iter()
        .map(|bar| {
            vec![stamp(bar).into(), bar.open.into(), bar.high.into(), bar.low.into(), bar.close.into()]
        })
        .collect()
}

proptest! {
    #![proptest_config(seeded(400))]
    #[test]
    fn every_layout_gives_the_same_variances_or_a_refusal(
        (title, zone, pattern) in select(STAMPS),
        names in select(NAMES),
        container in 0..CONTAINERS,
        (marks_end, is_reversed, is_extended) in any::<(bool, bool, bool)>(),
        first_day in select(vec![date(2024, 3, 7), date(2024, 10, 24), date(2005, 3, 31)]),
    ) {
        // Four weekdays, with a clock change in New York or London among them
        let days = [0, 1, 4, 5].map(|later| first_day + later.days());
        let (hour, before, count) = if is_extended { (8, 12, 102) } else { (9, 0, 78) };
        let bars = walk(days.iter().flat_map(|&day| run(day, hour, 30, "America/New_York", count)));
        let regular: Vec<Bar> = bars.chunks(count as usize).flat_map(|day| day[before..before + 78].to_vec()).collect();
        let stamp = |bar: &Bar| (&bar.start + (5 * i64::from(marks_end)).minutes()).in_tz(zone).unwrap().strftime(pattern).to_string();
        let mut rows = rows_of(&bars, stamp);
        if is_reversed {
            rows.reverse();
        }
        let file = written(&[&[title][..], &names].concat(), &rows, container);
        match try_read(file, &nyse(), &PriceFormat::new()) {
            Ok(found) => prop_assert!(found.series.dates() == days && same(found.series.values(), &expected(&regular, 78, true)), "{}", found.summary),
            // Only these stamps can be read in two ways.
            Err(error) => prop_assert!(title.contains("CST") || pattern.starts_with("%m") || pattern.starts_with("%d"), "{error}"),
        }
    }
}

#[test]
fn json_may_be_keyed_by_time_hold_nan_and_state_its_zone() {
    let bar = |bar: &Bar| {
        (bar.utc(ISO), json!({"1. open": bar.open.to_string(), "4. close": bar.close.to_string()}))
    };
    let keyed = json!({"Meta Data": {"6. Time Zone": "UTC"}, "Time Series (5min)": Value::from_iter(bars().iter().map(bar))});
    let lists = table("", &bars(), |bar| format!("[{}000, {}, NaN]", bar.epoch(), bar.ohlc(", ")));
    let nested = |bar: &Bar| json!({"time": bar.utc("%FT%TZ"), "mid": {"o": bar.open, "c": bar.close}, "flags": ["N"]});
    let nested = json!({"instrument": "X", "candles": Value::from_iter(bars().iter().map(nested))});
    let found = try_read(lists, &nyse(), &PriceFormat::new()).unwrap();
    assert_same(found.series.values(), &expected(&bars(), 78, true));
    assert_all_read(true, [("keyed", keyed.to_string()), ("nested", nested.to_string())]);
}

#[test]
fn instruments_are_never_mixed() {
    let records = |factor: f64| {
        Value::from_iter(bars().iter().map(|bar| json!({"t": bar.at(ISO), "c": factor * bar.close})))
    };
    let both = |name: &str| {
        let row = |bar: &Bar| {
            format!("{},{},A1\n{},{},B2", bar.at(ISO), bar.close, bar.at("%F %H:%M:30"), 1.01 * bar.close)
        };
        table(&format!("time,price,{name}"), &bars(), row)
    };
    for file in [
        json!({"bars": {"A1": records(1.0), "B2": records(2.0)}}).to_string(),
        both("contract"),
        both("expiry"),
        both("leg"),
    ] {
        assert_says(&refusal(&*file, &nyse()), "A1 and B2; choose one with --symbol");
        let chosen = try_read(file, &nyse(), &PriceFormat::new().symbol("a1".to_owned())).unwrap();
        assert_same(chosen.series.values(), &expected(&bars(), 78, false));
    }
}

#[test]
fn both_sides_of_a_quote_give_its_middle_and_one_side_a_warning() {
    let sides = |bar: &Bar, half: f64| format!("{:.3},{:.3}", bar.open + half, bar.close + half);
    let row = |bar: &Bar| {
        format!("{},{},{}", bar.at(ISO), sides(bar, -bar.high.fract()), sides(bar, bar.high.fract()))
    };
    let file = table("time,BidOpen,BidClose,AskOpen,AskClose", &bars(), row);
    assert_all_read(true, [("both", &*file)]);
    assert_says(&read(file.replace("Ask", "x"), &nyse()).summary.warnings[0], "one side of a quote");
}

#[test]
fn times_of_day_take_their_date_from_an_option() {
    let day = &bars()[..78];
    let since = |bar: &Bar| bar.epoch() - day[0].epoch() + 34_200;
    for file in [
        table("time,price", day, |b| format!("{},{}", b.at("%H:%M"), b.close)),
        table("time,price", day, |b| format!("{},{}", since(b), b.close)),
    ] {
        assert_says(&refusal(&*file, &nyse()), "pass --date");
        let found = try_read(file, &nyse(), &PriceFormat::new().date(DAYS[0])).unwrap();
        assert!(found.series.dates() == &DAYS[..1] && same(found.series.values(), &expected(day, 78, false)));
    }
}

#[test]
fn long_bars_need_no_options() {
    for (bars_in_one, slots) in [(3, 13), (6, 13), (12, 7)] {
        let joined = |part: &[Bar]| Bar { close: part[part.len() - 1].close, ..part[0].clone() };
        let long: Vec<Bar> = bars().chunks(78).flat_map(|day| day.chunks(bars_in_one).map(joined)).collect();
        let file = table("time,close", &long, |bar| format!("{},{}", bar.at(ISO), bar.close));
        let steps = long.chunks(long.len() / 3).flat_map(|day| day.windows(2));
        let total: f64 = steps.map(|pair| (pair[1].close / pair[0].close).ln().powi(2)).sum();
        for options in [nyse(), RvOptions::new()] {
            let found = read(&*file, &options);
            assert_eq!(found.series.slots(), slots, "{}", found.summary);
            assert_same(&[found.series.values().iter().sum()], &[total]);
        }
    }
}
