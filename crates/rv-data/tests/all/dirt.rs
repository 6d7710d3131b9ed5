//! Gaps, disorder and bad prices.

use rv_data::{Flaw, PriceFormat, RowOrder};

use crate::support::*;

#[test]
fn an_outage_and_a_half_day_leave_missing_slots_and_shift_nothing() {
    let bars = bars();
    let measured = read(csv(&[&bars[..12], &bars[24..120], &bars[156..]].concat()), &nyse());
    let part = |from: usize, to: usize| expected(&bars[from..to], 78, true);
    let gap = |slots| vec![f64::NAN; slots];
    let expected = [part(0, 12), gap(2), part(24, 78), part(78, 120), gap(6), part(156, 234)].concat();
    assert_same(measured.series.values(), &expected);
    assert_eq!(measured.summary.incomplete_days, [(DAYS[0], 2), (DAYS[1], 6)]);
}

#[test]
fn disorder_and_bad_prices_are_counted_and_change_nothing() {
    let mut shuffled = bars();
    shuffled.swap(3, 200);
    let (header, rows) = csv(&shuffled).split_once('\n').map(|(a, b)| (a.to_owned(), b.to_owned())).unwrap();
    let at = "2024-03-08 10:00:00";
    let dirt = format!(
        "{at},1,1,1,0\n{at},1,1,1,-5\n{at},1,1,1,inf\n{at},,,,\n{at},1,1,1,NaN\n{at},1,1,1,abc\n2024-03-08 10:61,1,1,1,1"
    );
    let measured = read(format!("{header}\n{at},1,1,1,1\n{rows}{dirt}"), &nyse());
    assert_same(measured.series.values(), &expected(&bars(), 78, true));
    insta::assert_snapshot!(measured.summary.brief(), @r#"
    read 242 rows of 5m bars, 2024-03-08 09:30 to 2024-03-13 15:55
    inferred --stamp start (the last bar is stamped one bar before the close)
    dropped 2 unreadable rows, 2 rows with no price, 3 rows with a zero, negative or infinite price and 1 row with a repeated stamp
    kept 3 rows out of order
    3 days of 13 slots, 0 slots missing
    warning: 2 unreadable rows (first: prices.csv, line 242: "2024-03-08 10:00:00 1 1 1 abc"); check them, or pass --decimal, --time-format or --columns
    "#);
}

#[test]
fn the_latest_of_two_rows_depends_on_the_way_the_file_runs() {
    let reversed: Vec<Bar> = bars().into_iter().rev().collect();
    let file = table("time,close", &reversed, |b| format!("{0},{1}\n{0},7", b.ends(ISO), b.close));
    assert_same(read(&*file, &nyse()).series.values(), &expected(&bars(), 78, false));
    let forced = try_read(file, &nyse(), &PriceFormat::new().row_order(RowOrder::OldestFirst)).unwrap();
    assert_eq!(forced.summary.zero_slots, 39);
}

#[test]
fn a_row_that_is_cut_short_is_not_taken_for_a_price() {
    let file = table("time,close,volume", &bars(), |b| format!("{},{},9", b.at(ISO), b.close));
    let measured = read(file + "2024-03-13 15:55:00,10", &nyse());
    assert_same(measured.series.values(), &expected(&bars(), 78, false));
    assert_eq!(measured.summary.count(Flaw::Unreadable), 1);
}

#[test]
fn suspect_prints_are_reported_and_removed_on_request() {
    let clean = bars();
    let mut spiked = clean.clone();
    (spiked[40].close, spiked[100].close, spiked[101].close) = (900.0, 1100.0, 1101.0);
    // A jump that lasts is no bad print.
    spiked[200..].iter_mut().for_each(|bar| (bar.open, bar.close) = (bar.open + 50.0, bar.close + 50.0));
    let kept = read(csv(&spiked), &nyse());
    assert_same(kept.series.values(), &expected(&spiked, 78, true));
    assert_eq!(kept.summary.count(Flaw::Suspect), 3);
    let [roll, suspect] = &kept.summary.warnings[..] else { panic!("{:?}", kept.summary.warnings) };
    assert_says(roll, "--adjust-rolls");
    assert_says(suspect, "2024-03-08 12:50: 900 after");

    let dropped = read(csv(&spiked), &nyse().drop_suspect(true));
    (spiked[40].close, spiked[100].close, spiked[101].close) =
        (clean[39].close, clean[99].close, clean[99].close);
    assert_same(dropped.series.values(), &expected(&spiked, 78, true));
}

#[test]
fn stale_runs_are_reported_and_removed_on_request() {
    let mut bars = bars();
    let price = bars[41].close;
    bars[42..78].iter_mut().for_each(|bar| (bar.open, bar.close) = (price, price));
    let kept = read(csv(&bars), &nyse()).summary;
    assert_eq!((kept.count(Flaw::Stale), kept.zero_slots, kept.missing_slots), (36, 6, 0));
    let dropped = read(csv(&bars), &nyse().drop_stale(true)).summary;
    assert_eq!((dropped.count(Flaw::Stale), dropped.zero_slots, dropped.missing_slots), (36, 0, 6));
}
