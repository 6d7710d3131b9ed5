//! Prices that contradict each other or their columns' names: each gets its right answer, or a warning that stands.

use rv_data::jiff::ToSpan;
use rv_data::jiff::civil::date;
use rv_data::{Actions, Flaw, Grid, Measured, PriceFormat, RvOptions, Source, Stamp, WarningCode as Code};

use crate::support::*;

fn codes(measured: &Measured) -> Vec<Code> {
    measured.summary.typed_warnings.iter().map(|warning| warning.code).collect()
}

fn with_columns(columns: &str) -> PriceFormat {
    PriceFormat::new().columns(columns.parse().ok())
}

fn scale(bars: &mut [Bar], factor: f64) {
    for bar in bars {
        [bar.open, bar.high, bar.low, bar.close] =
            [bar.open, bar.high, bar.low, bar.close].map(|x| x * factor);
    }
}

fn actions(text: &str) -> rv_data::Result<Actions> {
    Actions::read(Source::from_bytes("actions.csv", text))
}

#[test]
fn adjusted_columns_beside_a_raw_close_are_reported_with_or_without_the_ranges() {
    for (factor, rows) in [(0.98, 234), (1.004, 234), (0.9, 78)] {
        let mut adjusted = bars();
        scale(&mut adjusted[..rows], factor);
        adjusted.iter_mut().zip(bars()).for_each(|(bar, raw)| bar.close = raw.close);
        for options in [nyse(), nyse().returns(true)] {
            assert!(codes(&read(csv(&adjusted), &options)).contains(&Code::InconsistentBars), "{factor}");
            let closes =
                try_read(csv(&adjusted), &options, &with_columns("open=none,high=none,low=none")).unwrap();
            assert_same(closes.series.values(), &expected(&bars(), 78, false));
            assert_eq!(codes(&closes), []);
        }
    }
}

#[test]
fn one_close_far_outside_its_bar_is_reported_though_nothing_follows_it() {
    let mut bars = bars();
    bars[233].close *= 1.1;
    let measured = read(csv(&bars), &nyse().returns(true));
    assert_eq!(
        (codes(&measured), measured.summary.count(Flaw::OutsideRange)),
        (vec![Code::InconsistentBars], 1)
    );
}

#[test]
fn bars_under_the_wrong_names_are_read_by_their_numbers() {
    // The orders of Coinbase and of Bitfinex, under the usual header
    let orders: [fn(&Bar) -> [f64; 4]; 2] =
        [|b| [b.low, b.high, b.open, b.close], |b| [b.open, b.close, b.high, b.low]];
    for order in orders {
        let row = |bar: &Bar| format!("{},{}", bar.at(ISO), order(bar).map(|x| x.to_string()).join(","));
        let measured = read(table("time,open,high,low,close", &bars(), row), &nyse());
        assert_same(measured.series.values(), &expected(&bars(), 78, true));
        assert_eq!(codes(&measured), [Code::InconsistentBars]);
    }
}

#[test]
fn a_wick_can_be_a_bad_print() {
    let options = nyse().returns(true);
    let clean = read(csv(&bars()), &options).series;
    for (row, high, low) in [(100, 1.0, 0.96), (0, 100.0, 1.0), (233, 1.05, 1.0)] {
        let mut bars = bars();
        (bars[row].high, bars[row].low) = (bars[row].high * high, bars[row].low * low);
        assert_eq!(codes(&read(csv(&bars), &options)), [Code::SuspectPrints], "{row}");
        let dropped = read(csv(&bars), &options.clone().drop_suspect(true));
        assert_eq!(codes(&dropped), []);
        assert!((dropped.series.ranges().unwrap()[row / 6] - clean.ranges().unwrap()[row / 6]).abs() < 2e-4);
    }
}

#[test]
fn a_repeated_far_price_is_a_missing_one_whatever_its_digits() {
    let gone = [0, 50, 51, 52, 53, 54, 55, 56, 200];
    let kept: Vec<Bar> =
        bars().into_iter().enumerate().filter(|x| !gone.contains(&x.0)).map(|x| x.1).collect();
    for mark in [99_999.99, 2_147_483_647.0, 4321.5, 1.0, 0.01] {
        let mut marked = bars();
        for row in gone {
            let bar = &mut marked[row];
            [bar.open, bar.high, bar.low, bar.close] = [mark; 4];
        }
        let measured = read(csv(&marked), &nyse());
        assert_same(measured.series.values(), read(csv(&kept), &nyse()).series.values());
        assert_eq!((codes(&measured), measured.summary.count(Flaw::MissingMark)), (vec![Code::Sentinel], 9));
    }
}

#[test]
fn the_ticks_of_a_penny_stock_are_no_marks() {
    let file =
        table("time,close", &bars(), |bar| format!("{},0.0{}", bar.ends(ISO), 1 + bar.close as u32 % 4));
    assert_eq!(read(file, &nyse()).summary.count(Flaw::MissingMark), 0);
}

#[test]
fn a_mark_on_one_side_of_a_quote_leaves_no_price() {
    let quotes = |ask: &str| {
        let row = |bar: &Bar| match bar.start.hour() == 11 && bar.start.minute() < 10 {
            true => format!("{},{},{ask}", bar.ends(ISO), bar.close),
            false => format!("{},{},{}", bar.ends(ISO), bar.close, bar.close + 0.02),
        };
        read(table("time,bid,ask", &bars(), row), &nyse())
    };
    for mark in ["9223372036854775807", "199999.99", "1999"] {
        assert_same(quotes(mark).series.values(), quotes("0").series.values());
    }
}

#[test]
fn a_leap_that_dropping_suspect_prints_leaves_is_still_reported() {
    // A day in pence among days in pounds
    let mut bars = bars();
    scale(&mut bars[78..156], 100.0);
    for options in [nyse(), nyse().drop_suspect(true)] {
        assert_eq!(codes(&read(csv(&bars), &options)), [Code::PriceLeap]);
    }
}

#[test]
fn a_day_on_another_clock_is_named_even_if_it_misses_the_hours() {
    let days: Vec<_> = date(2024, 3, 4).series(1.day()).take(5).collect();
    for hours in [1, -5, 7] {
        let mut bars = new_york(&days);
        bars[156..234].iter_mut().for_each(|bar| bar.start = &bar.start + hours.hours());
        let measured = read(csv(&bars), &nyse());
        assert_eq!(codes(&measured), [Code::DayShifted], "{hours}");
        assert_says(&measured.summary.warnings[0], "2024-03-06");
    }
}

#[test]
fn a_slot_within_which_the_prices_end_is_reported_and_kept_from_forecasters() {
    let file = csv(&bars()[..156 + 22]);
    let (plain, with_returns) = (read(&*file, &nyse()), read(&*file, &nyse().returns(true)));
    assert_eq!([codes(&plain), codes(&with_returns)], [[Code::UnfinishedSlot]; 2]);
    assert!(plain.series.values()[29] > 0.0 && with_returns.series.values()[29].is_nan());

    // A vendor that never gives the closing bar has finished its day.
    let short: Vec<Bar> = bars().chunks(78).flat_map(|day| day[..77].to_vec()).collect();
    for bars in [&short[..], &short[..77]] {
        assert_eq!(codes(&read(csv(bars), &nyse().stamp(Stamp::Start).returns(true))), []);
    }
}

#[test]
fn readings_from_the_open_to_the_close_keep_both() {
    for (minutes, count) in [(5, 79), (15, 27), (30, 14)] {
        let days = DAYS.iter().flat_map(|&day| run(day, 9, 30, "America/New_York", 79).step_by(minutes / 5));
        let readings = walk(days);
        let file = table("time,price", &readings, |bar| format!("{},{}", bar.at(ISO), bar.close));
        // Half hours are all round, so they cannot show that they are readings.
        let measured = read(file, &RvOptions::new().stamp((minutes == 30).then_some(Stamp::End)));
        assert_eq!(measured.summary.session.value, "09:30-16:00", "{minutes}");
        let squares =
            |day: &[Bar]| day.windows(2).map(|x| (x[1].close / x[0].close).ln().powi(2)).sum::<f64>();
        assert_same(&[measured.series.values().iter().sum()], &[readings.chunks(count).map(squares).sum()]);
    }
}

#[test]
fn a_column_is_what_it_holds_whatever_its_name() {
    let file = table("DT,STOCK,MARKET", &bars(), |bar| {
        format!("{},{},{}", bar.ends(ISO), bar.open / 7.0, bar.close)
    });
    assert_says(&refusal(&*file, &nyse()), "cannot tell which column is the price");
    let market = try_read(file, &nyse(), &with_columns("close=MARKET")).unwrap();
    assert_same(market.series.values(), &expected(&bars(), 78, false));

    // Binance's aggregate trades, where `l` is the number of the last trade
    let trade = |(n, bar): (usize, &Bar)| {
        let (id, time) = (27_781 + 3 * n, 1000 * (bar.epoch() + 300));
        format!(
            r#"{{"a":{n},"p":"{}","q":"4.7","f":{id},"l":{},"T":{time},"m":true,"M":true}}"#,
            bar.close,
            id + 2
        )
    };
    let trades: Vec<String> = bars().iter().enumerate().map(trade).collect();
    assert_all_read(false, [("aggregate trades", format!("[{}]", trades.join(",")))]);
}

#[test]
fn quote_bars_without_names_give_their_midpoints() {
    let beside = |by: &dyn Fn(&Bar) -> [f64; 2]| {
        let side = |bar: &Bar, by: f64| {
            [bar.open, bar.high, bar.low, bar.close].map(|x| format!("{:.2}", x + by)).join(",")
        };
        let row = |bar: &Bar| {
            format!("{},{},100,{},300", bar.at(ISO), side(bar, by(bar)[0]), side(bar, by(bar)[1]))
        };
        read(table("", &bars(), row), &nyse())
    };
    let quotes = beside(&|bar| [-0.01, 0.01].map(|side| side * f64::from(1 + bar.start.minute() % 7)));
    assert_same(quotes.series.values(), &expected(&bars(), 78, true));
    assert_eq!(codes(&quotes), []);
    assert_eq!(codes(&beside(&|_| [0.0, 500.0])), [Code::ColumnUnused]);
}

#[test]
fn splits_and_dividends_leave_the_overnight_return() {
    let options = nyse().returns(true);
    let nights = |measured: &Measured| measured.series.overnight().unwrap().to_vec();
    let clean = read(csv(&bars()), &options);
    let exact =
        |bars: &[Bar]| table("time,open,close", bars, |b| format!("{},{},{}", b.at(ISO), b.open, b.close));
    let close = bars()[77].close;
    for (row, factor, code) in [
        ("2024-03-11,4,", 0.25, Code::PriceLeap),
        ("2024-03-09,5:4,0", 0.8, Code::PossibleSplit),
        ("2024-03-11,0.1,", 10.0, Code::PriceLeap),
        ("2024-03-11,,120", 1.0 - 120.0 / close, Code::PossibleSplit),
        ("2024-03-11,2,10", (1.0 - 10.0 / close) / 2.0, Code::PriceLeap),
    ] {
        let mut quoted = bars();
        scale(&mut quoted[78..], factor);
        assert_eq!(codes(&read(exact(&quoted), &options)), [code], "{row}");
        let options = options.clone().actions(actions(&format!("date,split,dividend\n{row}")).unwrap());
        let adjusted = read(exact(&quoted), &options);
        assert_same(&nights(&adjusted), &nights(&clean));
        assert_eq!(codes(&adjusted), [], "{row}");
        assert_same(
            read(exact(&quoted), &options.clone().grid(Grid::Sequence)).series.values(),
            read(csv(&bars()), &nyse().grid(Grid::Sequence)).series.values(),
        );
        // Prices that already allow for the action must not get it twice in silence.
        assert!(codes(&read(csv(&bars()), &options)).contains(&Code::ActionMisfit), "{row}");
    }
}

#[test]
fn the_actions_of_a_book_go_by_symbol() {
    let listed = actions("date,symbol,split,dividend\n2024-03-11,abc,2,\n2024-03-13,XYZ,3,").unwrap();
    let options = nyse().returns(true).actions(listed);
    let mut quoted = bars();
    scale(&mut quoted[78..], 0.5);
    let named =
        table("symbol,time,open,close", &quoted, |b| format!("ABC,{},{},{}", b.at(ISO), b.open, b.close));
    let clean = read(csv(&bars()), &nyse().returns(true)).series;
    assert_same(read(named, &options).series.overnight().unwrap(), clean.overnight().unwrap());
    assert_says(&refusal(csv(&quoted), &options), "covers ABC and XYZ");
}

#[test]
fn an_action_before_the_first_price_is_not_passed_over_in_silence() {
    let options = nyse().returns(true).actions(actions("date,split\n2024-03-08,2").unwrap());
    assert_eq!(codes(&read(csv(&bars()), &options)), [Code::ActionMisfit]);
}

#[test]
fn a_faulty_list_of_actions_is_refused() {
    for (text, why) in [
        ("date,ratio\n2024-03-11,2", "name the columns date,split,dividend"),
        ("date,split\n2024-03-11,-2", "line 2: \"-2\" is not a split"),
        ("date,split\n2024-03-11,2:0", "is not a split"),
        ("date,split\n2024-03-11,2\n2024-03-11,2", "listed before"),
    ] {
        assert_says(&actions(text).unwrap_err().to_string(), why);
    }
}
