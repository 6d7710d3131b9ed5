//! The rule that leads from prices to slots, on both grids.

use std::collections::BTreeMap;

use proptest::prelude::*;
use rv_data::{Grid, PriceArrays, Span, Stamp};

use crate::damage::seeded;
use crate::support::*;

const MINUTE: i64 = 60_000_000_000;

/// The rule, word for word, for hours of 01:00-02:00 and 03:00-04:00 in slots of 20 minutes.
fn by_the_letter(bars: &BTreeMap<i64, (f64, f64)>, with_open: bool) -> Vec<f64> {
    let price_at = |t: i64| bars.range(..=t).next_back().unwrap().1.1;
    let mut values: Vec<f64> = Vec::new();
    for day in 0..3 {
        let mut slots: Vec<f64> = Vec::new();
        for (slot, start) in
            [60, 80, 100, 180, 200, 220].map(|minute| 1440 * day + minute).into_iter().enumerate()
        {
            let ends = (1..=4).map(|interval| start + 5 * interval);
            if 2 * ends.clone().filter(|&t| bars.range(t - 4..=t).next().is_some()).count() < 4 {
                slots.push(f64::NAN);
                continue;
            }
            let (&first_time, &(open, first)) = bars.range(start + 1..).next().unwrap();
            let from = match bars.get(&start) {
                _ if slot % 3 > 0 && !slots[slot - 1].is_nan() => price_at(start),
                _ if with_open => open,
                Some(&(_, close)) => close,
                None => first,
            };
            let prices: Vec<f64> = [from]
                .into_iter()
                .chain(ends.map(|t| if t < first_time { from } else { price_at(t) }))
                .collect();
            slots.push(prices.windows(2).map(|pair| (pair[1].ln() - pair[0].ln()).powi(2)).sum());
        }
        values.extend(slots.iter().filter(|_| slots.iter().any(|value| !value.is_nan())));
    }
    values
}

proptest! {
    #![proptest_config(seeded(100))]
    #[test]
    fn sparse_shuffled_bars_follow_the_rule(
        rows in prop::collection::vec((0..3_i64, 55..245_i64, 90..110, 90..110), 60..300),
        with_open: bool,
        at_start: bool,
    ) {
        let ends = rows.iter().map(|&(day, minute, ..)| 1440 * day + minute);
        let times: Vec<i64> = ends.clone().map(|end| (end - i64::from(at_start)) * MINUTE).collect();
        let (opens, closes): (Vec<f64>, Vec<f64>) = rows.iter().map(|row| (f64::from(row.2), f64::from(row.3))).unzip();
        let options = hours("01:00-02:00,03:00-04:00", "UTC")
            .window("20m".parse().unwrap())
            .bar("1m".parse::<Span>().unwrap())
            .stamp(if at_start { Stamp::Start } else { Stamp::End });
        let prices = PriceArrays::utc(&times, &closes).opens(with_open.then_some(&opens[..]));
        let bars = ends.zip(opens.iter().copied().zip(closes.iter().copied())).collect();
        assert_same(options.read_arrays(&prices).unwrap().series.values(), &by_the_letter(&bars, with_open));
    }
}

#[test]
fn the_sequence_grid_is_the_papers_formula() {
    let bars = bars();
    let squares: Vec<f64> =
        bars.windows(2).map(|pair| (pair[1].close.ln() - pair[0].close.ln()).powi(2)).collect();
    let expected: Vec<f64> = squares.chunks(6).map(|slot| slot.iter().sum()).collect();
    assert_same(read(csv(&bars), &nyse().grid(Grid::Sequence)).series.values(), &expected);
}

#[test]
fn returns_overnight_returns_and_ranges() {
    let bars = bars();
    // The second day opens an hour late, and the first is left out.
    let series = read(csv(&[&bars[..78], &bars[90..]].concat()), &nyse().returns(true).from(DAYS[1])).series;
    let returns = [f64::NAN, (bars[95].close / bars[90].open).ln(), (bars[101].close / bars[95].close).ln()];
    assert_same(&series.returns().unwrap()[1..4], &returns);
    let mut overnight = vec![f64::NAN; 26];
    (overnight[2], overnight[13]) =
        ((bars[90].open / bars[77].close).ln(), (bars[156].open / bars[155].close).ln());
    assert_same(series.overnight().unwrap(), &overnight);
    let (high, low) =
        bars[90..96].iter().fold((0.0, f64::MAX), |(high, low), b| (b.high.max(high), b.low.min(low)));
    assert_same(&series.ranges().unwrap()[2..3], &[(high / low).ln()]);
}

#[test]
fn dates_and_complete_days_select() {
    let bars = bars();
    let file = csv(&[&bars[..120], &bars[156..]].concat());
    assert_eq!(read(&*file, &nyse().complete_days(true)).series.dates(), [DAYS[0], DAYS[2]]);
    assert_eq!(read(&*file, &nyse().from(DAYS[1]).to(DAYS[1])).series.dates(), [DAYS[1]]);
    assert_says(
        &refusal(&*file, &nyse().from(DAYS[2].tomorrow().unwrap())),
        "run from 2024-03-08 to 2024-03-13",
    );
}

#[test]
fn spans_that_do_not_fit_are_refused_with_those_that_do() {
    let with = |every: &str, window: &str| {
        refusal(csv(&bars()), &nyse().every(every.parse().unwrap()).window(window.parse().unwrap()))
    };
    insta::assert_snapshot!(with("1m", "30m"), @"--every 1m is finer than the bars, which are 5m long; use --every 5m, 10m, 15m or 30m");
    insta::assert_snapshot!(with("5m", "1h"), @"--window 1h does not divide the hours 09:30-16:00; use --window 5m, 10m, 15m, 30m, 65m, 130m, 195m or 390m");
    insta::assert_snapshot!(with("10m", "15m"), @"--window 15m is not a multiple of --every 10m; use --window 10m, 30m, 130m or 390m");
}

#[test]
fn arrays_give_what_a_file_gives() {
    let bars = bars();
    let (opens, closes): (Vec<f64>, Vec<f64>) = bars.iter().map(|bar| (bar.open, bar.close)).unzip();
    let instants: Vec<i64> = bars.iter().map(|bar| bar.epoch() * 1_000_000_000).collect();
    let walls: Vec<i64> =
        bars.iter().map(|b| (b.epoch() + i64::from(b.start.offset().seconds())) * 1_000_000_000).collect();
    for prices in [
        PriceArrays::utc(&instants, &closes).zone(zone("America/New_York")),
        PriceArrays::naive(&walls, &closes),
    ] {
        let measured = rv_data::RvOptions::new().read_arrays(&prices.opens(&opens[..])).unwrap();
        assert_same(measured.series.values(), &expected(&bars, 78, true));
    }
    assert_says(
        &nyse().read_arrays(&PriceArrays::utc(&instants, &closes[1..])).unwrap_err().to_string(),
        "233 closes",
    );
}
