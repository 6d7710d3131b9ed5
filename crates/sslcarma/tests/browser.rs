//! The report in a real browser: `cargo test -p sslcarma --test browser -- --ignored`.
//!
//! Chromium is found on PATH, or named by CHROMIUM. A copy of the page gets one script, `browser/probe.js`, which
//! measures the rendered page. The page's own policy stays in force for everything else, and the probe notes
//! each thing that it blocks.
#![cfg(unix)]

use std::convert::identity;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::time::Duration;

use assert_cmd::Command;
use serde_json::{Value, json};
use tempfile::TempDir;

const SECTIONS: [&str; 7] = ["forecast", "quality", "profile", "jumps", "paper", "diagnostics", "backtest"];

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --disable-dev-shm-usage --virtual-time-budget=5000 --dump-dom";

fn sslcarma(folder: &TempDir, arguments: &[&str]) -> String {
    let run = Command::new(env!("CARGO_BIN_EXE_sslcarma")).current_dir(folder).args(arguments).assert();
    String::from_utf8(run.success().get_output().stdout.clone()).unwrap()
}

/// The report on so many days of synthetic prices, changed by `edit`, in a file with this name.
fn report(days: usize, file: &str, edit: fn(String) -> String) -> String {
    let folder = TempDir::new().unwrap();
    let prices = sslcarma(&folder, &["simulate", "--prices", "--periods", &days.to_string()]);
    fs::write(folder.path().join(file), edit(prices)).unwrap();
    sslcarma(&folder, &["analyze", file, "--market", "nyse"]);
    fs::read_to_string(folder.path().join("report.html")).unwrap()
}

/// What the probe finds in a window of this width.
fn open(html: &str, width: u32) -> Value {
    let folder = TempDir::new().unwrap();
    let probe = format!(r#"<script nonce="probe">{}</script><title>"#, include_str!("browser/probe.js"));
    let policy = "default-src 'none';";
    assert!(html.contains(policy), "the page has no content security policy");
    let page = html
        .replacen(policy, &format!("{policy} script-src 'nonce-probe';"), 1)
        .replacen("<title>", &probe, 1);
    fs::write(folder.path().join("page.html"), page).unwrap();

    // Chromium refuses to start its sandbox as root.
    let is_root = fs::metadata(&folder).unwrap().uid() == 0;
    let output = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()))
        .args(FLAGS.split(' ').chain(is_root.then_some("--no-sandbox")))
        .arg("--host-resolver-rules=MAP * ~NOTFOUND")
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .arg(format!("--window-size={width},900"))
        .arg(folder.path().join("page.html"))
        .timeout(Duration::from_secs(180))
        .output()
        .expect("chromium is on PATH, or CHROMIUM names it");
    let dom = String::from_utf8_lossy(&output.stdout);
    let found = dom
        .split_once(r#"<script type="application/json">"#)
        .and_then(|(_, rest)| rest.split_once("</script>"));
    let (found, _) =
        found.unwrap_or_else(|| panic!("no result: {}", String::from_utf8_lossy(&output.stderr)));
    serde_json::from_str(found).unwrap()
}

fn assert_sound(page: &Value, figures: u64) {
    assert_eq!(page["sections"], json!(SECTIONS));
    assert_eq!(page["faults"], json!([]));
    assert!(page["figures"].as_u64() >= Some(figures), "{} figures", page["figures"]);
}

#[test]
#[ignore = "needs Chromium"]
fn short_and_long_series_render_on_wide_and_narrow_screens() {
    for (days, figures) in [(1, 4), (8, 14), (3024, 14)] {
        let html = report(days, "prices.csv", identity);
        assert!(html.len() < 2_000_000, "{} bytes for {days} days", html.len());
        for width in [1280, 500] {
            let page = open(&html, width);
            assert_sound(&page, figures);
            assert!(page["text"].as_str().unwrap().contains("Synthetic data."));
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_on_a_fit_renders_on_wide_and_narrow_screens() {
    let folder = TempDir::new().unwrap();
    for (case, flags, figures) in [("clock_change", "--period=24", 8), ("fast_oscillation", "--noise", 6)] {
        let file = format!("{}/../../tests/cases/series/{case}.csv", env!("CARGO_MANIFEST_DIR"));
        sslcarma(&folder, &["fit", &file, flags, "--order=2,1", "--report=page.html"]);
        let html = fs::read_to_string(folder.path().join("page.html")).unwrap();
        for width in [1280, 500] {
            let page = open(&html, width);
            assert_eq!(page["sections"], json!(["data", "estimates", "season", "dependence", "residuals"]));
            assert_eq!((&page["faults"], &page["figures"]), (&json!([]), &json!(figures)));
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_on_a_book_renders_on_wide_and_narrow_screens() {
    let folder = TempDir::new().unwrap();
    let files = ["<b>.csv", "B.csv", "C.csv"];
    for (seed, file) in files.iter().enumerate() {
        sslcarma(
            &folder,
            &["simulate", "--prices", "--periods=80", &format!("--seed={seed}"), "--out", file],
        );
    }
    let flags = ["--market=nyse", "--days=1,10", "--value=2e7", "--out=risk.html"];
    sslcarma(&folder, &[&["risk"], &files[..], &flags].concat());
    let html = fs::read_to_string(folder.path().join("risk.html")).unwrap();
    for width in [1280, 500] {
        let page = open(&html, width);
        assert_eq!(page["sections"], json!(["risk", "contributions", "correlations", "backtest"]));
        assert_eq!((&page["faults"], &page["figures"]), (&json!([]), &json!(2)));
        assert!(page["text"].as_str().unwrap().contains("<b>"));
    }
}

#[test]
#[ignore = "needs Chromium"]
fn names_that_look_like_markup_show_as_text() {
    // The report quotes the name of a column that it had to guess was the price.
    let one_column = |prices: String| {
        let rows = prices.lines().skip(2).map(|row| row.split(',').take(2).collect::<Vec<_>>().join(","));
        format!("time,<script>\n{}", rows.collect::<Vec<_>>().join("\n"))
    };
    let file = "<script>alert(1)<img src=x>.csv";
    let page = open(&report(8, file, one_column), 1280);
    assert_sound(&page, 14);
    assert_eq!(page["heading"], file);
    assert!(page["text"].as_str().unwrap().contains("time and <script>"));
}

#[test]
#[ignore = "needs Chromium"]
fn the_probe_sees_each_kind_of_fault() {
    let faults = r##"<img src="absent.png"><script>1</script><div style="width:3000px">wide</div><a href="#no">link</a>
        <svg viewBox="0 0 90 30"><text x="85" y="20">cut</text><text y="20">one</text><text y="22">two</text></svg>
        <svg style="height:0"></svg></main>"##;
    let found =
        open(&report(1, "prices.csv", identity).replacen("</main>", faults, 1), 1280)["faults"].to_string();
    for fault in
        ["blocked img-src", "blocked script-src", "too wide", "dead link", "clipped", "overlap", "empty"]
    {
        assert!(found.contains(fault), "{fault} is not in {found}");
    }
}
