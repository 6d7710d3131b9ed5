//! The analysis and its page, on series of every shape.

use std::ops::ControlFlow;
use std::sync::Mutex;

use jiff::{ToSpan, civil::date};
use sslcarma_report::carma_statespace::Model;
use sslcarma_report::rv_data::RealizedSeries;
use sslcarma_report::rv_forecast::ModelSpec;
use sslcarma_report::{Analysis, Analyzer, Error};

/// The paper's process, at the size of a realized variance and changed by `edit`.
fn series(days: usize, slots: usize, edit: impl Fn(usize, f64) -> f64) -> RealizedSeries {
    let path = Model::paper().simulate(days * slots / 13 + 1, 3).unwrap();
    let values = path.iter().take(days * slots).enumerate().map(|(n, y)| edit(n, 1e-8 * y * y)).collect();
    RealizedSeries::new(date(2010, 1, 1).series(1.day()).take(days).collect(), slots, values).unwrap()
}

fn quick() -> Analyzer {
    Analyzer::new().models(ModelSpec::parse_list(["har-d"]).unwrap())
}

fn sound_page(analysis: &Analysis) -> String {
    let html = analysis.html();
    assert_eq!(html.matches("<section").count(), 7);
    assert!(!html.contains("NaN") && !html.contains("inf%") && !html.contains(">inf<"));
    assert_eq!(html.contains("No forecast"), analysis.forecast().is_err());
    html
}

#[test]
fn a_day_may_have_any_number_of_slots() {
    for slots in [1, 2, 3, 8, 48, 130] {
        let analysis = quick().run(&series(60.max(200 / slots), slots, |_, y| y), None).unwrap();
        assert_eq!(analysis.unavailable(), [], "{slots} slots");
        assert_eq!(analysis.forecast().unwrap().slots.len(), slots);
        assert_eq!(analysis.comparison().unwrap().lengths.iter().sum::<f64>(), slots as f64);
        sound_page(&analysis);
    }
}

#[test]
fn a_part_that_cannot_be_computed_says_why() {
    let edits: [fn(usize, f64) -> f64; 6] = [
        |_, y| y,
        |_, _| 0.0,
        |_, _| 1e-6,
        |_, _| f64::NAN,
        |n, y| if n % 3 == 0 { y } else { f64::NAN },
        |n, y| if n % 4 == 0 { 0.0 } else { y },
    ];
    for (days, slots) in [(1, 1), (1, 13), (2, 1), (2, 6), (3, 13), (5, 2), (12, 6)] {
        for edit in edits {
            let analysis = Analyzer::new().run(&series(days, slots, edit), None).unwrap();
            let html = sound_page(&analysis);
            assert!(days > 3 || analysis.backtest().is_err());
            assert!(html.matches(r#"class="absent""#).count() >= analysis.unavailable().len());
        }
    }
}

#[test]
fn twelve_years_stay_far_under_two_megabytes() {
    let gappy = series(12 * 365, 13, |n, y| if n % 11 == 0 { f64::NAN } else { y });
    let html = sound_page(&quick().ahead(10_000).run(&gappy, None).unwrap());
    assert!(html.len() < 1_000_000, "{} bytes", html.len());
    assert!(html.contains("\n2016\n"), "the axes are in years");
}

#[test]
fn the_checks_follow_from_the_backtests_forecasts() {
    let analysis = quick().run(&series(60, 13, |n, y| if n % 17 == 0 { f64::NAN } else { y }), None).unwrap();
    let (backtest, json) = (analysis.backtest().unwrap(), serde_json::to_value(&analysis).unwrap());
    let check = |name: &str| json["forecast_checks"][name].as_f64().unwrap();
    let coverage = backtest.scores.horizons[0].get("default").unwrap().coverage;
    assert!((1.0 - check("below") - check("above") - coverage).abs() < 1e-12);

    let pairs = backtest.paths.actual.iter().zip(&backtest.paths.get("default", 1).unwrap().forecast);
    let ratios: Vec<f64> = pairs.filter_map(|(actual, forecast)| Some((*actual)? / forecast)).collect();
    assert!((check("mean_ratio") - ratios.iter().sum::<f64>() / ratios.len() as f64).abs() < 1e-12);
}

#[test]
fn volatility_is_annualised_over_the_days_that_the_market_trades() {
    // 13 slots of 1e-5 on 365 days: √0.04745 = 21.8%.
    let alternating = series(30, 13, |n, _| if n % 2 == 0 { 0.5e-5 } else { 1.5e-5 });
    assert!(quick().run(&alternating, None).unwrap().html().contains("21.8% over the whole series"));
}

#[test]
fn a_title_stays_text() {
    let html = quick().title("<script>\"&").run(&series(1, 13, |_, y| y), None).unwrap().html();
    assert!(html.contains("<h1>&lt;script&gt;&quot;&amp;</h1>") && !html.contains("<script"));
}

#[test]
fn progress_rises_to_its_total_and_can_stop_the_analysis() {
    let (series, seen) = (series(30, 13, |_, y| y), Mutex::new(Vec::new()));
    let run = |calls: usize| {
        seen.lock().unwrap().clear();
        quick().run_with_progress(&series, None, |progress| {
            let mut seen = seen.lock().unwrap();
            seen.push((progress.done, progress.total));
            if seen.len() < calls { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })
    };
    assert!(matches!(run(3), Err(Error::Interrupted)) && seen.lock().unwrap().len() == 3);
    run(usize::MAX).unwrap();
    let seen = seen.into_inner().unwrap();
    assert!(seen.is_sorted() && seen.last().is_some_and(|(done, total)| done == total));
}
