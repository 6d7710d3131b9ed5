//! Signs that the data are not what they are taken for.

use super::survey::Survey;
use crate::time::{self, DAY, HOUR, WallClock, length_text};
use crate::words::count;
use crate::{Flaw, RvOptions, Summary};

/// What the spacing and the sizes of the bars give away. `bar` is `None` for ticks.
pub(super) fn about_bars(
    survey: &Survey,
    bar: Option<i64>,
    options: &RvOptions,
    clock: &mut WallClock,
) -> Vec<String> {
    let mut warnings = Vec::new();
    let mut when = |time: i64| time::wall_text(clock.show(time));
    if let Some(bar) = bar.filter(|&bar| bar < DAY) {
        let (every, length) = (options.every, length_text(bar));
        if every.nanos() > bar && every.nanos() % bar != 0 {
            warnings.push(format!(
                "--every {every} is not a multiple of the {length} bars, so returns span unequal times"
            ));
        }
        let others = survey
            .gaps
            .iter()
            .filter(|(gap, entry)| **gap != bar && **gap <= 4 * HOUR && entry.streak.0 >= 24);
        if let Some((gap, entry)) =
            others.max_by_key(|(_, entry)| entry.streak).filter(|_| options.bar.is_none())
        {
            warnings.push(format!(
                "the bars are taken to be {length} long, but those up to {} are {} apart; measure such parts apart",
                when(entry.streak.1),
                length_text(*gap),
            ));
        }
    }
    if 10 * survey.contradicted > survey.bars && survey.with_open > 0 {
        warnings.push(format!(
            "{} share a stamp with a later row but not its price; if the file mixes instruments, pass --columns \
             symbol=N and --symbol",
            count(survey.contradicted, "row"),
        ));
    }
    let nights: Vec<bool> =
        survey.pauses.iter().filter(|p| p.1 - p.0 > 4 * HOUR.max(bar.unwrap_or(0))).map(|p| p.2).collect();
    if nights.len() >= 3 && 10 * nights.iter().filter(|&&same| same).count() >= 9 * nights.len() {
        warnings.push(
            "each open only repeats the previous close, even after a night, so a slot that follows a gap in the data \
             holds the return across it; pass --columns open=none to leave that out"
                .to_owned(),
        );
    }
    if survey.leaps.0 > 0 && !options.drop_suspect {
        warnings.push(format!(
            "{} the price by a factor of 1.5 or more, first at {}; look for a split, a bad print (--drop-suspect) \
             or a wrong --decimal",
            if survey.leaps.0 == 1 { "1 row changes".to_owned() } else { format!("{} rows change", survey.leaps.0) },
            when(survey.leaps.1),
        ));
    }
    warnings
}

/// What the counts of rows and slots give away.
pub(super) fn about_counts(summary: &Summary) -> Vec<String> {
    let mut warnings = Vec::new();
    for finding in &summary.findings {
        let remedy = match finding.flaw {
            Flaw::Unreadable => "check them, or pass --decimal, --time-format or --columns",
            Flaw::NoSuchTime => "the stamps are probably in another zone, so check --input-tz",
            Flaw::Suspect if !finding.dropped => "--drop-suspect removes them",
            Flaw::Stale if !finding.dropped && summary.zero_slots > 0 => {
                "--drop-stale makes their slots missing, not zero"
            }
            Flaw::NoPrice | Flaw::NotPositive if 10 * finding.count > summary.rows => "check --columns",
            _ => continue,
        };
        let first =
            finding.examples.first().map(|example| format!(" (first: {example})")).unwrap_or_default();
        warnings.push(format!("{finding}{first}; {remedy}"));
    }
    warnings
}
