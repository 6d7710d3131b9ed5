//! `--by` and `sslcarma risk`, on made-up books whose covariances are known.

use std::collections::BTreeMap;
use std::fs;

use jiff::ToSpan;
use jiff::civil::{Date, date};
use rand::{RngExt, SeedableRng};
use serde_json::Value;

use super::Desk;

const HOURS: &str = "--session 10:00-12:00 --stamp end";
const BARS: usize = 24;
/// The variance of each bar's return. A night has that of six.
const BAR_VARIANCE: f64 = 1e-6;
const DAY_VARIANCE: f64 = BAR_VARIANCE * (BARS + 6) as f64;

#[derive(Clone)]
struct Bar {
    symbol: String,
    day: usize,
    stamp: String,
    close: f64,
}

fn dates() -> impl Iterator<Item = Date> {
    date(2024, 1, 1).series(1.day()).filter(|day| day.weekday().to_monday_one_offset() < 6)
}

/// Symbols A, B, ... whose correlations are the products of their `loadings`. Each day starts with its open.
fn market(loadings: &[f64], days: usize) -> Vec<Bar> {
    let mut random = rand_pcg::Pcg64::seed_from_u64(3);
    let mut normal = || (0..12).map(|_| random.random::<f64>()).sum::<f64>() - 6.0;
    let (mut logs, mut bars) = (vec![0.0; loadings.len()], Vec::new());
    for (day, date) in dates().take(days).enumerate() {
        for bar in 0..=BARS {
            let (common, size) = (normal(), (BAR_VARIANCE * if bar == 0 { 6.0 } else { 1.0 }).sqrt());
            for (index, (log, loading)) in logs.iter_mut().zip(loadings).enumerate() {
                *log += size * (loading * common + (1.0 - loading * loading).sqrt() * normal());
                let (symbol, stamp) =
                    (char::from(b'A' + index as u8), format!("{date} {}:{:02}", 10 + bar / 12, bar % 12 * 5));
                bars.push(Bar {
                    symbol: symbol.to_string(),
                    day,
                    stamp,
                    close: (50 * (index + 1)) as f64 * log.exp(),
                });
            }
        }
    }
    bars
}

impl Desk {
    fn put(&self, name: &str, text: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn long<'a>(&self, name: &str, bars: impl IntoIterator<Item = &'a Bar>) {
        let rows = bars.into_iter().map(|bar| format!("{},{},{}\n", bar.symbol, bar.stamp, bar.close));
        self.put(name, format!("symbol,time,close\n{}", rows.collect::<String>()));
    }

    fn with_book(bars: &[Bar]) -> Self {
        let desk = Self::new();
        desk.long("book.csv", bars);
        desk
    }

    fn risk(&self, flags: &str) -> Value {
        self.json(&format!("risk {flags} {HOURS}"))
    }

    fn refusal(&self, line: &str) -> String {
        let outcome = self.run(line);
        assert!(!outcome.succeeded, "{line}");
        outcome.err
    }

    /// Each date's matrix, row by row.
    fn matrices(&self, name: &str) -> BTreeMap<String, Vec<f64>> {
        let (text, mut days) = (self.read(name), BTreeMap::<String, Vec<f64>>::new());
        assert!(text.starts_with("date,first,second,covariance\n"));
        for line in text.lines().skip(1) {
            days.entry(line[..10].to_owned())
                .or_default()
                .push(line.rsplit(',').next().unwrap().parse().unwrap());
        }
        days
    }
}

fn number(value: &Value, pointer: &str) -> f64 {
    value.pointer(pointer).and_then(Value::as_f64).unwrap_or_else(|| panic!("no {pointer} in {value}"))
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() < share, "{found} is not within {share} of {expected}");
}

/// Every entry of `expected` is in `found`, up to rounding.
#[track_caller]
fn assert_within(found: &Value, expected: &Value) {
    match expected {
        Value::Object(entries) => entries.iter().for_each(|(key, entry)| assert_within(&found[key], entry)),
        Value::Array(entries) => (0..entries.len()).for_each(|at| assert_within(&found[at], &entries[at])),
        Value::Number(_) => assert_near(number(found, ""), number(expected, ""), 1e-10),
        _ => assert_eq!(found, expected),
    }
}

/// By elimination: every pivot is positive.
fn is_positive_definite(mut matrix: Vec<f64>) -> bool {
    let size = matrix.len().isqrt();
    (0..size).all(|pivot| {
        for row in pivot + 1..size {
            let factor = matrix[row * size + pivot] / matrix[pivot * size + pivot];
            (pivot..size)
                .for_each(|column| matrix[row * size + column] -= factor * matrix[pivot * size + column]);
        }
        matrix[pivot * size + pivot] > 1e-9 * DAY_VARIANCE
    })
}

#[test]
fn a_long_file_a_folder_and_a_wide_table_give_each_symbols_own_result() {
    // B is listed late, and C is also the name of a close.
    let mut bars = market(&[0.5; 3], 12);
    bars.retain(|bar| bar.symbol != "B" || bar.day >= 8);
    let (desk, mut expected) = (Desk::with_book(&bars), String::new());
    let mut wide: BTreeMap<&str, [String; 3]> = BTreeMap::new();
    for (index, symbol) in ["A", "B", "C"].into_iter().enumerate() {
        let own = || bars.iter().filter(|bar| bar.symbol == symbol);
        own().for_each(|bar| wide.entry(&bar.stamp).or_default()[index] = bar.close.to_string());
        let rows: String = own().map(|bar| format!("{},{}\n", bar.stamp, bar.close)).collect();
        desk.put(&format!("folder/{symbol}.csv"), format!("time,close\n{rows}"));
        let single = desk.ok(&format!("rv folder/{symbol}.csv {HOURS} --returns"));
        for (line, text) in single.lines().enumerate().skip(index.min(1)) {
            expected += &format!("{},{text}\n", if line == 0 { "symbol" } else { symbol });
        }
    }
    let rows: String = wide.iter().map(|(stamp, closes)| format!("{stamp},{}\n", closes.join(","))).collect();
    desk.put("wide.csv", format!("time,A,B,C\n{rows}"));
    desk.put("yahoo.csv", format!("Price,Close,Close,Close\nTicker,A,B,C\nDatetime,,,\n{rows}"));
    let sources =
        ["book.csv --by symbol", "folder --by file", "wide.csv --by symbol", "yahoo.csv --by ticker"];
    for source in sources {
        assert_eq!(desk.ok(&format!("rv {source} {HOURS} --returns")), expected, "{source}");
    }
    let risks = ["book.csv", "folder", "wide.csv"].map(|source| desk.risk(source));
    assert!(risks.iter().all(|risk| *risk == risks[0]));

    assert!(desk.refusal(&format!("rv folder/A.csv folder/C.csv {HOURS}")).contains("--by file"));
    assert!(desk.refusal("rv book.csv --by ticker").contains("no column \"ticker\""));
    assert!(desk.refusal("rv book.csv --by time").contains("column of times"));
}

#[test]
fn every_command_reports_a_bad_symbol_and_goes_on() {
    let mut bars = market(&[0.5; 4], 40);
    bars.iter_mut().filter(|bar| bar.symbol == "B").for_each(|bar| bar.close = 0.0);
    bars.iter_mut().filter(|bar| bar.symbol == "C").for_each(|bar| bar.close = 7.0);
    bars.iter_mut().filter(|bar| bar.symbol == "D").for_each(|bar| bar.symbol = "=<D>/".into());
    let desk = Desk::with_book(&bars);
    let warned = |line: &str, symbol: &str| {
        let outcome = desk.run(line);
        assert!(
            outcome.succeeded && outcome.err.contains(&format!("warning: {symbol}")),
            "{line}: {}",
            outcome.err
        );
        outcome.out
    };
    warned(&format!("rv book.csv --by symbol {HOURS} --returns --out all.csv"), "B failed");
    assert!(desk.read("all.csv").contains("\n'=<D>/,2024"));
    desk.ok(&format!("rv book.csv --symbol A {HOURS} --returns --out a.csv"));

    warned("forecast all.csv --by symbol", "C failed");
    let all = desk.json("forecast all.csv --by symbol --days 5");
    assert_eq!(all["symbols"]["A"], desk.json("forecast a.csv --days 5"));
    assert!(all["failures"]["C"].as_str().unwrap().contains("positive realized variance"));

    warned("backtest all.csv --by symbol --models default --forecasts all-tested.csv", "C failed");
    desk.ok("backtest a.csv --models default --forecasts a-tested.csv");
    let (tested, own) = (desk.read("all-tested.csv"), desk.read("a-tested.csv"));
    assert!(tested.starts_with("symbol,date,slot,"));
    assert!(tested.lines().filter_map(|line| line.strip_prefix("A,")).eq(own.lines().skip(1)));

    warned(&format!("analyze book.csv --by symbol {HOURS} --models har-d"), "B failed");
    assert!(desk.read("report.html").contains(r#"<a href="./report-__D__.html">=&lt;D&gt;/</a>"#));
    assert!(desk.read("report-A.html").contains("Value at risk over 1 day"));

    assert!(warned(&format!("risk book.csv {HOURS} --out risk.html"), "C: left out").contains("2 positions"));
    assert!(!desk.read("risk.html").contains("<D>"));
    for (weights, cause) in [
        ("A,1\nC,1", "\"C\" has a weight but no forecast"),
        ("A,1\nZZZ,1", "no price for \"ZZZ\""),
        ("A,1\na,1", "two weights"),
        ("A,much", "line 2"),
        ("A,0", "no position"),
    ] {
        desk.put("w.csv", format!("symbol,weight\n{weights}\n"));
        let refusal = desk.refusal(&format!("risk book.csv {HOURS} --weights w.csv"));
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_book_of_one_stock_equals_its_forecast() {
    let desk = Desk::with_book(&market(&[0.5; 2], 130));
    desk.ok(&format!("rv book.csv --symbol B {HOURS} --returns --out b.csv"));
    for (weight, side) in [(1.0, ""), (-1.0, " --short")] {
        let spans = "--days 1,5,22 --levels 0.95,0.975,0.99";
        desk.put("w.csv", format!("symbol,weight\nB,{weight}\n"));
        let risk = desk.risk(&format!("book.csv --weights w.csv --value 1000 {spans}"));
        let forecast = desk.json(&format!("forecast b.csv {spans}{side}"));
        assert_within(&risk["horizons"], &forecast["horizons"]);
        assert_within(&forecast["horizons"][0], &forecast["days"][0]);
        let log_loss = number(&risk, "/horizons/2/value_at_risk/97.5");
        let money = 1000.0 * weight * (1.0 - (-weight * log_loss).exp());
        assert_near(number(&risk, "/horizons/2/money/value_at_risk/97.5"), money, 1e-12);
    }
}

#[test]
fn the_risk_is_the_true_one_and_its_contributions_add_up() {
    let (loadings, weights) = ([0.9, 0.8, 0.3, -0.6], [0.5, -0.4, 0.3, 0.1]);
    let desk = Desk::with_book(&market(&loadings, 400));
    desk.put("w.csv", "weight;ticker\n50%;A\n-0,4;b\n0,3;C\n0,1;D\n");
    let files = "--covariances tested.csv --forecasts days.csv --matrix next.csv --realized past.csv";
    let risk = desk.risk(&format!("book.csv --weights w.csv --value 1e6 --days 1,10 {files}"));

    let pairs = || (0..4).flat_map(|i| (0..4).map(move |j| (i, j)));
    let truth: Vec<f64> =
        pairs().map(|(i, j)| DAY_VARIANCE * if i == j { 1.0 } else { loadings[i] * loadings[j] }).collect();
    let variance =
        |matrix: &[f64]| pairs().zip(matrix).map(|((i, j), x)| weights[i] * weights[j] * x).sum::<f64>();
    for name in ["tested.csv", "past.csv"] {
        let days = desk.matrices(name);
        let mean = |at: usize| days.values().map(|matrix| matrix[at]).sum::<f64>() / days.len() as f64;
        assert!((0..16).all(|at| (mean(at) - truth[at]).abs() < 0.12 * DAY_VARIANCE), "{name}");
    }
    let next = desk.matrices("next.csv").pop_first().unwrap().1;
    assert_near(number(&risk, "/horizons/0/return_variance"), variance(&next), 1e-12);
    assert_near(number(&risk, "/horizons/1/value_at_risk/95"), 1.645 * (10.0 * variance(&truth)).sqrt(), 0.2);
    let days = desk.read("days.csv");
    assert!(days.starts_with("date,forecast,return,var95,var99,days\n"));
    for (line, matrix) in days.lines().skip(1).zip(desk.matrices("tested.csv").values()) {
        assert_near(line.split(',').nth(1).unwrap().parse().unwrap(), variance(matrix), 1e-12);
    }
    let test = &risk["backtest"]["risk"][0];
    assert!((0.02..0.09).contains(&number(test, "/breached")) && test["days"] == 200, "{test}");

    let contributions = risk["contributions"].as_object().unwrap().values().map(|x| number(x, ""));
    assert_near(contributions.sum(), number(&risk, "/horizons/0/volatility/forecast"), 1e-12);
    for figure in [
        "0/value_at_risk/99",
        "1/expected_shortfall/95",
        "1/lost/value_at_risk/95",
        "1/money/value_at_risk/99",
    ] {
        let pointer = format!("/horizons/{figure}");
        let parts = risk["positions"].as_array().unwrap().iter().map(|position| number(position, &pointer));
        assert_near(parts.sum(), number(&risk, &pointer), 1e-12);
    }
}

#[test]
fn late_trades_and_a_bounce_leave_the_covariances_near_the_truth() {
    // B shows A's price one bar late, and C bounces about it.
    let own = market(&[1.0], 200);
    let late = own.windows(2).filter(|pair| pair[0].day == pair[1].day);
    let late = late.map(|pair| Bar { symbol: "B".into(), close: pair[0].close, ..pair[1].clone() });
    let mut random = rand_pcg::Pcg64::seed_from_u64(5);
    let bounce = |bar: &Bar| {
        let close = bar.close * if random.random() { 1.0007 } else { 0.9993 };
        Bar { symbol: "C".into(), close, ..bar.clone() }
    };
    let desk =
        Desk::with_book(&own.iter().cloned().chain(late).chain(own.iter().map(bounce)).collect::<Vec<_>>());
    let risk = desk.risk("book.csv --matrix next.csv --realized past.csv");
    let (next, past) = (desk.matrices("next.csv").pop_first().unwrap().1, desk.matrices("past.csv"));
    // Of a day's 30 bars' worth of variance, 26 fall in the same slot, and the kernel counts half of 3 more.
    let sum = |at: usize| past.values().map(|matrix| matrix[at]).sum::<f64>();
    assert_near(sum(1) / (sum(0) * sum(4)).sqrt(), 27.5 / 30.0, 0.025);
    let swollen = number(&risk, "/positions/2/own_volatility") / number(&risk, "/positions/0/own_volatility");
    assert!(swollen.powi(2) > 1.5 && next[8] < 1.3 * next[0], "{swollen} {next:?}");
}

/// B is suspended for ten days, C is listed late, D is locked at a limit for three days, and E has left.
fn awkward_market(days: usize) -> Vec<Bar> {
    let mut bars = market(&[0.7; 6], days);
    bars.iter_mut()
        .filter(|bar| bar.symbol == "B" && (35..45).contains(&bar.day))
        .for_each(|bar| bar.close = 0.0);
    for bar in bars.iter_mut().filter(|bar| bar.symbol == "D" && (38..41).contains(&bar.day)) {
        bar.close = 200.0 * 1.01_f64.powi(bar.day as i32 - 37);
    }
    bars.retain(|bar| !(bar.symbol == "C" && bar.day < 39 || bar.symbol == "E" && bar.day > 50));
    bars
}

#[test]
fn no_forecast_moves_when_later_prices_change() {
    let bars = awkward_market(60);
    let desk = Desk::with_book(&bars);
    let backtest = |file: &str| {
        let risk = desk.risk(&format!("{file} --train 30 --forecasts days.csv --covariances tested.csv"));
        (desk.read("days.csv"), desk.matrices("tested.csv"), risk)
    };
    let (days, matrices, risk) = backtest("book.csv");
    assert!(matrices.len() == 30 && matrices.values().cloned().all(is_positive_definite));
    assert!(risk["warnings"].to_string().contains("E: no price after 2024-03-11"));
    // Before the listing, on its first day, and just after it.
    for last in [37, 39, 42] {
        desk.long("early.csv", bars.iter().filter(|bar| bar.day <= last));
        let (early_days, early, risk) = backtest("early.csv");
        assert!(early.len() == last - 29 && days.starts_with(&early_days));
        assert!(early.iter().all(|(date, matrix)| *matrix == matrices[date]));
        assert_eq!(risk["warning_codes"].to_string().contains("new-symbol"), last == 39);
    }
}

#[test]
fn the_forecast_is_positive_definite_with_more_symbols_than_returns() {
    let desk = Desk::with_book(&market(&[0.9; 26], 4));
    desk.risk("book.csv --matrix next.csv --covariances tested.csv");
    let days = desk.matrices("next.csv").into_values().chain(desk.matrices("tested.csv").into_values());
    assert_eq!(
        days.filter(|matrix| matrix.len() == 26 * 26 && is_positive_definite(matrix.clone())).count(),
        3
    );
}

#[test]
fn one_saved_book_serves_the_daily_update() {
    let bars = awkward_market(52);
    let desk = Desk::with_book(&bars);
    desk.long("history.csv", bars.iter().filter(|bar| bar.day < 43));
    desk.risk("history.csv --save old.json");
    let expected = desk.risk("book.csv --load old.json --days 1,5");
    desk.put("state.json", desk.read("old.json"));
    for day in 43..52 {
        desk.long("new.csv", bars.iter().filter(|bar| bar.day == day));
        desk.risk("new.csv --load state.json --save state.json");
    }
    assert_within(&desk.json("risk --load state.json --days 1,5")["horizons"], &expected["horizons"]);

    desk.ok(&format!("rv history.csv --by symbol {HOURS} --returns --out rv.csv"));
    desk.ok("forecast rv.csv --by symbol --save other.json");
    assert_eq!(desk.json("risk --load other.json")["horizons"], desk.risk("history.csv")["horizons"]);
    assert_eq!(desk.json("forecast --load old.json"), desk.json("forecast --load other.json"));
    desk.put("edited.json", desk.read("old.json").replacen("2024-01-02", "2024-01-03", 1));
    assert!(desk.refusal("risk --load edited.json").contains("changed after it was saved"));
}

#[test]
fn a_total_is_dated_by_its_first_day_and_sums_its_days() {
    let desk = Desk::with_book(&market(&[0.0], 90));
    desk.ok(&format!("rv book.csv {HOURS} --returns --out rv.csv"));
    let scores = desk
        .json("backtest rv.csv --target day --ahead 1,5 --models default,har,riskmetrics --forecasts f.csv");
    assert_eq!((number(&scores, "/horizons/1/scored"), number(&scores, "/risk/11/ahead")), (41.0, 5.0));
    let text = desk.read("f.csv");
    let rows = |model: &str, ahead: &str| -> Vec<(&str, Vec<f64>)> {
        let all = text.lines().map(|line| line.split(',').collect::<Vec<_>>());
        let own = all.filter(|cells| cells[1] == model && cells[7] == ahead);
        own.map(|cells| (cells[0], cells[2..7].iter().map(|cell| cell.parse().unwrap()).collect())).collect()
    };
    let (days, spans) = (rows("default", "1"), rows("default", "5"));
    for (span, days) in spans.iter().zip(days.windows(5)) {
        assert_eq!(span.0, days[0].0);
        [1, 2]
            .into_iter()
            .for_each(|at| assert_near(span.1[at], days.iter().map(|day| day.1[at]).sum(), 1e-9));
    }
    for model in ["default", "har"] {
        assert_near(
            rows(model, "5").iter().map(|span| span.1[0]).sum::<f64>() / 41.0,
            5.0 * DAY_VARIANCE,
            0.15,
        );
    }
    for (pair, span) in rows("riskmetrics", "1").windows(2).zip(rows("riskmetrics", "5")) {
        assert_near(pair[1].1[0], 0.94 * pair[0].1[0] + 0.06 * pair[0].1[2].powi(2), 1e-9);
        assert_near(span.1[4], 2.326_347_874 * (5.0 * pair[0].1[0]).sqrt(), 1e-8);
    }

    // The backtest's first total is the forecast from the end of its training days.
    let history: Vec<String> =
        desk.read("rv.csv").lines().take(1 + 45 * 4).map(|line| format!("{line}\n")).collect();
    desk.put("history.csv", history.concat());
    let forecast = desk.json("forecast history.csv --days 5");
    assert_near(number(&forecast, "/horizons/0/close_to_close/forecast"), spans[0].1[0], 1e-12);
    assert_near(number(&forecast, "/horizons/0/value_at_risk/99"), spans[0].1[4], 1e-12);
}

#[test]
fn a_span_counts_its_events_and_passes_over_holidays() {
    // Every other Thursday has nine times the variance.
    let mut bars = market(&[0.0], 120);
    let steps: Vec<f64> = bars.windows(2).map(|pair| pair[1].close / pair[0].close).collect();
    for (at, step) in steps.iter().enumerate() {
        bars[at + 1].close = bars[at].close * step.powi(if bars[at + 1].day % 10 == 3 { 3 } else { 1 });
    }
    let desk = Desk::with_book(&bars);
    desk.put(
        "events.csv",
        format!(
            "date,name\n{}",
            dates().skip(3).step_by(10).take(13).map(|day| format!("{day},news\n")).collect::<String>()
        ),
    );
    desk.ok(&format!("rv book.csv {HOURS} --returns --out rv.csv"));
    let forecast = desk.json("forecast rv.csv --events events.csv --days 3,4");
    let [before, with] = [0, 1].map(|at| number(&forecast, &format!("/horizons/{at}/variance/forecast")));
    assert_near(with - before, 9.0 * BAR_VARIANCE * BARS as f64, 0.35);
    assert_eq!(forecast["events"][0]["date"], "2024-06-20");
    assert_eq!(
        desk.json("forecast rv.csv --days 5 --holidays 2024-06-19")["horizons"][0]["last_date"],
        "2024-06-24"
    );
    for (flags, cause) in [("--days 0", "1 to 366"), ("--levels 99", "such as 0.975")] {
        assert!(desk.refusal(&format!("forecast rv.csv {flags}")).contains(cause));
    }
}

#[test]
fn a_half_day_leaves_its_spans_scored() {
    let mut bars = market(&[0.0], 60);
    bars.retain(|bar| bar.day % 10 != 4 || bar.stamp[11..] <= *"11:00");
    let desk = Desk::with_book(&bars);
    desk.ok(&format!("rv book.csv {HOURS} --returns --out rv.csv"));
    let scores = desk.json("backtest rv.csv --target day --ahead 1,22 --models default");
    assert_eq!([0, 1].map(|at| number(&scores, &format!("/horizons/{at}/scored"))), [27.0, 9.0]);
}

#[test]
fn each_symbol_gets_its_own_splits() {
    let mut bars = market(&[0.5; 2], 30);
    let desk = Desk::with_book(&bars);
    bars.iter_mut().filter(|bar| bar.symbol == "B" && bar.day >= 20).for_each(|bar| bar.close /= 2.0);
    let rows = bars.chunks(2).map(|pair| format!("{},{},{}\n", pair[0].stamp, pair[0].close, pair[1].close));
    desk.put("wide.csv", format!("time,A,B\n{}", rows.collect::<String>()));
    desk.put("actions.csv", "symbol,date,split,dividend\nB,2024-01-29,2,\n");
    assert_within(
        &desk.risk("wide.csv --actions actions.csv")["horizons"],
        &desk.risk("book.csv")["horizons"],
    );
}
