//! Hours, zones and stamps that are not given, or are given wrongly.

use rv_data::jiff::civil::date;
use rv_data::{RvOptions, Session, Stamp};

use crate::support::*;

fn ending(bars: &[Bar]) -> String {
    table("time,open,high,low,close", bars, |b| format!("{},{}", b.ends(ISO), b.ohlc(",")))
}

#[test]
fn hours_zone_and_stamp_are_inferred_and_reported() {
    let bars = bars();
    let instants = table("", &bars, |b| format!("{},{}", b.epoch(), b.ohlc(",")));
    let offsets = table("", &bars, |b| format!("{},{}", b.at("%F %T%:z"), b.ohlc(",")));
    let new_york = "America/New_York";
    for (file, zone, stamp) in [
        (csv(&bars), "none", "start"),
        (ending(&bars), "none", "end"),
        (instants, new_york, "start"),
        (offsets, new_york, "start"),
    ] {
        let measured = read(file, &RvOptions::new());
        assert_same(measured.series.values(), &expected(&bars, 78, true));
        assert_eq!((&*measured.summary.zone.value, &*measured.summary.stamp.value), (zone, stamp));
        assert_says(&measured.summary.brief(), "inferred --session 09:30-16:00");
    }
}

#[test]
fn breaks_nights_and_whole_days_are_inferred() {
    let inferred = |parts: &[(i8, i8, i64)]| {
        let day = |day| {
            parts
                .iter()
                .flat_map(move |&(hour, minute, count)| run(date(2024, 1, day), hour, minute, "UTC", count))
        };
        read(csv(&walk((1..6).flat_map(day))), &RvOptions::new()).summary.session.value
    };
    assert_eq!(inferred(&[(9, 0, 30), (12, 30, 36)]), "09:00-11:30,12:30-15:30");
    assert_eq!(inferred(&[(18, 0, 276)]), "18:00-17:00");
    assert_eq!(inferred(&[(0, 0, 288)]), "00:00-24:00");
}

#[test]
fn a_stub_bar_at_either_edge_does_not_mislead() {
    let bars = bars();
    let stubs = |time: &str| DAYS.map(|day| format!("{day} {time},1000,1000,1000,1000\n")).concat();
    for file in [csv(&bars) + &stubs("16:00:00"), ending(&bars) + &stubs("09:30:00")] {
        assert_same(read(file, &nyse()).series.values(), &expected(&bars, 78, true));
    }
}

#[test]
fn a_stamp_that_the_data_do_not_settle_is_assumed_aloud() {
    let file = csv(&walk(run(date(2024, 1, 1), 3, 10, "UTC", 503)));
    assert_says(&read(&*file, &RvOptions::new()).summary.warnings[0], "pass --stamp start or --stamp end");
    assert!(read(&*file, &RvOptions::new().stamp(Stamp::End)).summary.warnings.is_empty());
}

#[test]
fn a_wrong_zone_shows() {
    let in_utc = |bars: &[Bar]| table("time,close", bars, |b| format!("{},{}", b.utc(ISO), b.close));
    let winter = new_york(&[date(2024, 1, 8), date(2024, 1, 9)]);
    insta::assert_snapshot!(read(in_utc(&winter), &nyse().stamp(Stamp::Start)).summary.warnings[0], @"the data do not fit the hours 09:30-16:00 (America/New_York): they usually cover 14:30-21:00; the stamps seem to be on another clock, so pass --input-tz UTC");
    assert_says(&refusal(in_utc(&winter), &nyse().input_tz(zone("Asia/Tokyo"))), "do not fit the hours");

    // A fixed offset is right in winter only.
    let year =
        new_york(&(1..=20).map(|day| date(2024, if day < 17 { 1 } else { 7 }, day)).collect::<Vec<_>>());
    let measured = read(csv(&year), &nyse().input_tz(zone("UTC-05:00")));
    assert_says(&measured.summary.warnings[0], "4 days are shifted, the first on 2024-07-17");
}

#[test]
fn local_hours_on_instants_need_a_zone() {
    let file = table("time,close", &bars(), |b| format!("{},{}", b.epoch(), b.close));
    assert_says(
        &refusal(file, &RvOptions::new().session("09:30-16:00".parse::<Session>().unwrap())),
        "pass --tz",
    );
}

#[test]
fn an_open_that_repeats_the_previous_close_is_pointed_out() {
    let mut bars = new_york(&[1, 2, 3, 4, 5].map(|day| date(2024, 4, day)));
    (1..bars.len()).for_each(|n| bars[n].open = bars[n - 1].close);
    assert_says(&read(csv(&bars), &nyse()).summary.warnings[0], "--columns open=none");
}

#[test]
fn ticks_are_told_from_bars() {
    // Each bar's close is a trade in its last minute, after another at the same instant.
    let trade =
        |b: &Bar| format!("{0},1\n{0},{1}", 1000 * b.epoch() + 299_999 - b.epoch() * 7919 % 50_021, b.close);
    let measured = read(table("time,price", &bars(), trade), &nyse());
    assert_eq!(measured.summary.bar.value, "ticks");
    assert_same(measured.series.values(), &expected(&bars(), 78, false));
}
