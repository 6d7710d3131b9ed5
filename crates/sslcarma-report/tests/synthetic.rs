//! Synthetic prices, read back as a user's would be.

use sslcarma_report::SyntheticPrices;
use sslcarma_report::carma_statespace::Model;
use sslcarma_report::rv_data::{Market, Measured, PriceFormat, RvOptions};

fn csv(days: usize, seed: u64) -> String {
    let mut file = Vec::new();
    SyntheticPrices::new(&Model::paper(), days, seed).unwrap().write_csv(&mut file).unwrap();
    String::from_utf8(file).unwrap()
}

fn measure(days: usize, seed: u64) -> Measured {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, csv(days, seed)).unwrap();
    RvOptions::new().read_files(&PriceFormat::new(), [file.path()]).unwrap()
}

#[test]
fn realized_variance_follows_the_models_path() {
    let Measured { series, summary, .. } = measure(200, 5);
    assert_eq!((series.days(), series.slots(), summary.missing_slots), (200, 13, 0));
    assert_eq!(summary.session.value, "09:30-16:00");
    assert!(series.dates().iter().all(|date| date.weekday().to_monday_one_offset() <= 5));

    // Over its true variance, each value is χ²(6)/6, with mean 1 and variance 1/3. The limits are 4.5 standard
    // errors, so a false alarm has a chance of about 1e-5.
    let model = Model::paper();
    let unit = 0.17 * 0.17 / 252.0 / model.periodic_mean().iter().sum::<f64>();
    let path = model.simulate(200, 5).unwrap();
    let errors = || series.values().iter().zip(&path).map(|(rv, y)| rv / (unit * y) - 1.0);
    let (mean, variance) = (errors().sum::<f64>() / 2600.0, errors().map(|e| e * e).sum::<f64>() / 2600.0);
    assert!(mean.abs() < 0.051 && (variance - 1.0 / 3.0).abs() < 0.059, "{mean}, {variance}");
}

#[test]
fn highs_and_lows_are_those_of_a_brownian_motion() {
    let (mut ranges, mut returns) = (0.0, 0.0);
    for line in csv(100, 2).lines().skip(2) {
        let logs: Vec<f64> = line.split(',').skip(1).map(|cell| cell.parse::<f64>().unwrap().ln()).collect();
        let [open, high, low, close] = logs[..] else { panic!("{line}") };
        assert!(low <= open.min(close) && open.max(close) <= high, "{line}");
        (ranges, returns) = (ranges + high - low, returns + (close - open).abs());
    }
    // The mean range is twice the mean absolute return. The standard error is about 0.005.
    assert!((ranges / returns - 2.0).abs() < 0.03, "{}", ranges / returns);
}

#[test]
fn more_days_extend_fewer_and_the_seed_matters() {
    assert!(csv(3, 1).starts_with(&csv(2, 1)));
    assert_ne!(csv(1, 1).lines().last(), csv(1, 2).lines().last());
}

#[test]
fn a_model_without_a_positive_mean_is_refused() {
    let model = Model::paper().with_periodic_mean(&[-1.0; 13]).unwrap();
    assert!(
        SyntheticPrices::new(&model, 5, 1).unwrap_err().to_string().contains("cannot stand for a variance")
    );
}

#[test]
fn prices_that_skip_holidays_give_the_calendar_nothing_to_say() {
    let (model, file) = (Model::paper(), tempfile::NamedTempFile::new().unwrap());
    SyntheticPrices::new(&model, 130, 1).unwrap().skip_holidays(true).write_csv(&file).unwrap();
    let Measured { series, summary, .. } =
        RvOptions::new().market(Market::Nyse).read_file(file.path()).unwrap();
    assert!(summary.notes.is_empty() && summary.warnings.is_empty(), "{summary}");
    // Six holidays push the last day from 1 July to the 9th, and 3 July ends at 13:00.
    assert_eq!((series.dates()[129].to_string(), summary.missing_slots), ("2024-07-09".into(), 6));
}
