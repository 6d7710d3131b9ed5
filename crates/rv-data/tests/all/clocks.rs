//! Zones, clock changes, breaks and hours that cross midnight.

use rv_data::jiff::civil::date;
use rv_data::{Flaw, Market, RvOptions};

use crate::support::*;

#[test]
fn stamps_in_another_zone_follow_the_markets_clock() {
    // London changes its clock three weeks after New York.
    let london =
        |b: &Bar| format!("{},{}", b.start.in_tz("Europe/London").unwrap().strftime(ISO), b.ohlc(","));
    let measured = read(table("", &bars(), london), &nyse().input_tz(zone("Europe/London")));
    assert_same(measured.series.values(), &expected(&bars(), 78, true));
}

#[test]
fn no_return_crosses_a_lunch_break() {
    let halves =
        [(9, 30), (13, 0)].map(|(hour, minute)| run(date(2024, 3, 8), hour, minute, "Asia/Shanghai", 24));
    let bars = walk(halves.into_iter().flatten());
    assert_same(
        read(csv(&bars), &RvOptions::new().market(Market::Shanghai)).series.values(),
        &expected(&bars, 24, true),
    );
}

#[test]
fn hours_across_midnight_belong_to_the_day_they_close() {
    let bars = walk(run(date(2024, 1, 7), 17, 0, "America/New_York", 2 * 288));
    let series = read(csv(&bars), &RvOptions::new().market(Market::Fx)).series;
    assert_same(series.values(), &expected(&bars, 288, true));
    assert_eq!(series.dates(), [date(2024, 1, 8), date(2024, 1, 9)]);
    assert_eq!(series.slot_times().unwrap()[0].on(date(2024, 1, 8)).0, date(2024, 1, 7).at(17, 0, 0, 0));
}

#[test]
fn the_hour_that_the_clock_skips_is_missing() {
    let bars = walk(run(date(2024, 3, 10), 0, 0, "America/New_York", 23 * 12));
    let values = read(csv(&bars), &hours("00:00-24:00", "America/New_York")).series.values().to_vec();
    let expected =
        [expected(&bars[..24], 24, true), vec![f64::NAN; 2], expected(&bars[24..], 288, true)].concat();
    assert_same(&values, &expected);

    let measured =
        read(csv(&bars) + "2024-03-10 02:30:00,1,1,1,1", &hours("00:00-24:00", "America/New_York"));
    assert_eq!(measured.summary.count(Flaw::NoSuchTime), 1);
}

#[test]
fn the_hour_that_the_clock_repeats_lengthens_one_slot() {
    let bars = walk(run(date(2024, 11, 3), 0, 0, "America/New_York", 25 * 12));
    let mut expected = expected(&bars, 300, true);
    expected[3] += expected.drain(4..6).sum::<f64>();
    let reversed: Vec<Bar> = bars.iter().rev().cloned().collect();
    let instants = table("", &bars, |b| format!("{},{}", b.epoch(), b.ohlc(",")));
    for file in [csv(&bars), csv(&reversed), instants] {
        assert_same(read(file, &hours("00:00-24:00", "America/New_York")).series.values(), &expected);
    }
}

#[test]
fn every_market_has_hours_and_a_zone() {
    for market in Market::ALL {
        assert_eq!(market.to_string().parse::<Market>().unwrap(), *market);
        assert_eq!(zone(&market.zone().to_string()), market.zone());
        assert_eq!(market.session().to_string().parse::<rv_data::Session>().unwrap(), market.session());
    }
    assert_eq!("Hong Kong".parse::<Market>().unwrap(), Market::HongKong);
}
