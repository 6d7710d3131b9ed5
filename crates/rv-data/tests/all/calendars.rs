//! Holidays and early closes.

use rv_data::jiff::ToSpan;
use rv_data::jiff::civil::date;
use rv_data::{ExchangeCalendar, Market, Source, TradingDay, WarningCode};

use crate::support::*;

#[test]
fn the_built_in_calendars_agree_with_exchange_calendars_on_every_day() {
    for market in [Market::Nyse, Market::Lse, Market::Xetra, Market::Euronext] {
        let file = format!("{}/../../tests/reference/calendars/{market}.csv", env!("CARGO_MANIFEST_DIR"));
        let (theirs, ours) = (ExchangeCalendar::read(file).unwrap(), market.calendar());
        for day in date(2000, 1, 1).series(1.day()).take_while(|day| day.year() <= 2030) {
            assert!(theirs.knows(day) && ours.knows(day));
            assert_eq!(ours.day(day), theirs.day(day), "{market} on {day}");
        }
    }
}

fn listed(rows: &str) -> rv_data::Result<ExchangeCalendar> {
    ExchangeCalendar::read(Source::from_bytes("days.csv", rows))
}

#[test]
fn a_calendar_file_cuts_prices_and_series_alike_and_loses_no_return() {
    let days = [date(2024, 3, 4), date(2024, 3, 5), date(2024, 3, 6), date(2024, 3, 7)];
    let (prices, calendar) =
        (new_york(&days), listed("date,close\n2024-03-05,13:00\n2024-03-06,\n").unwrap());
    let cut = read(csv(&prices), &nyse().returns(true).calendar(calendar.clone()));
    assert_eq!(cut.series.dates(), [days[0], days[1], days[3]]);
    assert_eq!((cut.summary.missing_slots, cut.summary.notes.len(), cut.summary.warnings.len()), (6, 2, 0));

    let (later, _) = read(csv(&prices), &nyse().returns(true)).series.within(&calendar);
    assert_same(later.values(), cut.series.values());
    for series in [&cut.series, &later] {
        let moves = [series.returns(), series.overnight()].map(Option::unwrap).concat();
        let total: f64 = moves.iter().filter(|x| !x.is_nan()).sum();
        assert_same(&[total], &[(prices[prices.len() - 1].close / prices[0].open).ln()]);
    }
}

#[test]
fn a_built_in_holiday_stays_only_if_it_trades_like_any_day() {
    let days = [date(2024, 1, 12), date(2024, 1, 15), date(2024, 1, 16)];
    let mut prices = new_york(&days);
    let full = read(csv(&prices), &nyse());
    assert!(full.series.dates() == days && full.summary.notes[0].starts_with("kept 1 holiday"));
    prices.drain(78 + 42..2 * 78);
    assert_eq!(read(csv(&prices), &nyse()).series.dates(), [days[0], days[2]]);
}

#[test]
fn a_date_outside_the_calendar_is_reported() {
    let old = read(csv(&new_york(&[date(1999, 3, 1)])), &nyse());
    assert_eq!(old.summary.typed_warnings[0].code, WarningCode::CalendarUnknown);
    assert!(!listed("date,close\n2024-03-06,\n").unwrap().knows(date(2025, 1, 2)));
    assert_eq!(Market::Tokyo.calendar().day(date(2024, 1, 1)), TradingDay::Usual);
}

#[test]
fn a_bad_calendar_names_its_line() {
    for (rows, part) in [
        ("2024-03-04,\n2024-03-05,noon", "line 3: \"noon\" is not a time"),
        ("2024-03-04,\n2024-03-05,\n2024-02-30,", "line 4: there is no such date"),
        ("2024-03-05,13:00\n2024-03-05,", "line 3: 2024-03-05 is listed before"),
        ("03/04/2024,\n03/05/2024,", "YYYY-MM-DD"),
    ] {
        assert_says(&listed(&format!("date,close\n{rows}\n")).unwrap_err().to_string(), part);
    }
}
