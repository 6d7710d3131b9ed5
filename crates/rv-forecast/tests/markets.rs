//! The published figures, on real markets. `SSLCARMA_PRICES` names the folder that holds them.

use std::path::PathBuf;

use jiff::civil::date;
use rv_data::{Event, Events, RealizedSeries, SeriesReader};
use rv_forecast::{Backtest, CarmaSettings, ModelSpec, compare};

/// Each series, with the QLIKE of HAR-D in NumPy.
const MARKETS: [(&str, f64); 6] = [
    ("spx_15min_2008_2020", 0.8555),
    ("spy_1min_2023_2025", 0.4788),
    ("sse_composite_1min_2015_2019", 0.2700),
    ("nifty_1min_2017_2018", 0.4386),
    ("btcusdt_5min_2018", 0.7740),
    ("ger30_cfd_5min_2026", 0.4257),
];

fn read(name: &str) -> RealizedSeries {
    let folder = PathBuf::from(std::env::var_os("SSLCARMA_PRICES").expect("SSLCARMA_PRICES is not set"));
    SeriesReader::new().read_realized(folder.join(format!("expected/{name}.csv"))).unwrap()
}

#[test]
#[ignore = "needs market data"]
fn the_default_beats_har_and_its_intervals_cover() {
    let backtest = Backtest::new().models(ModelSpec::parse_list(["default", "har-d"]).unwrap());
    let mut product = 1.0;
    for (name, reference) in MARKETS {
        let scores = backtest.run(&read(name)).unwrap().scores;
        let [default, har] = &scores.horizons[0].models[..] else { panic!("{scores}") };
        assert!((har.qlike - reference).abs() <= 5e-5, "{name}: {scores}");
        assert!(default.qlike <= har.qlike && (0.87..=0.93).contains(&default.coverage), "{name}: {scores}");
        product *= default.qlike / har.qlike;
    }
    assert!(product.powf(1.0 / 6.0) <= 0.94, "{product}");
}

#[test]
#[ignore = "needs market data"]
fn the_papers_model_by_the_full_likelihood_is_positive_and_matches_har() {
    let backtest = Backtest::new().models(ModelSpec::parse_list(["sslcarma-ml", "har-d"]).unwrap());
    let mut product = 1.0;
    for (name, reference) in MARKETS {
        let scores = backtest.run(&read(name)).unwrap().scores;
        let own = &scores.horizons[0].models[0];
        assert_eq!(own.non_positive, 0.0, "{name}: {scores}");
        product *= own.qlike / reference;
    }
    assert!(product <= 1.0, "{product}");
}

#[test]
#[ignore = "needs market data"]
fn the_papers_study_runs_on_the_papers_dates() {
    let series = read(MARKETS[0].0).complete_days();
    let day = |date| series.dates().binary_search(&date).unwrap();
    let series = series.slice(day(date(2017, 10, 3))..=day(date(2018, 2, 27)));
    let comparison = compare(series.values(), 13, &CarmaSettings::new().lengths(&[10.0, 2.0, 1.0])).unwrap();
    assert!(comparison.observations == 1300 && comparison.sslcarma.sse <= 1.290e-7, "{comparison}");
    assert!((2.7e-6..2.9e-6).contains(&comparison.sslcarma.mae), "{comparison}");
    assert!((3.3e-6..3.5e-6).contains(&comparison.carma.mae), "{comparison}");
}

#[test]
#[ignore = "needs market data"]
fn the_feds_statements_help_and_made_up_events_do_no_harm() {
    let (series, folder) = (read(MARKETS[1].0), PathBuf::from(std::env::var_os("SSLCARMA_PRICES").unwrap()));
    let times = (0..13)
        .map(|slot| rv_data::SlotTime::from_seconds(34_200 + 1800 * slot, 36_000 + 1800 * slot).unwrap());
    let series = series.with_slot_times(times.collect()).unwrap();
    let qlike = |events: Option<Events>| {
        Backtest::new().models([ModelSpec::default()]).events(events).run(&series).unwrap().scores.horizons[0]
            .models[0]
            .qlike
    };
    let plain = qlike(None);
    assert!(qlike(Events::read(folder.join("fomc.csv")).ok()) < 0.95 * plain);
    for first in 0..10 {
        let event = |&day| Event::new(day, jiff::civil::time(10 + first % 6, 0, 0, 0), "made up");
        let events: Vec<Event> = series.dates().iter().skip(first as usize).step_by(31).map(event).collect();
        assert!(qlike(Some(events.into())) < 1.01 * plain, "from day {first}");
    }
}
