//! Taking in new slots and revisions, without fitting again.
//!
//! New input is checked against the `journal` of recent days, and merged with it. If that changes a day, the forecaster
//! starts again from a checkpoint before it.

use jiff::civil::Date;
use rv_data::{RealizedSeries, Warning, WarningCode};

use crate::follower::Follower;
use crate::forecaster::elapsed;
use crate::journal::{Day, Journal, RETURN, REVISABLE, catch_up, merge};
use crate::model::check_values;
use crate::warning::{dates, early_origin};
use crate::{Error, Forecaster, Result};

/// Holidays seldom shut a market for this many trading days in a row.
const LONG_GAP: usize = 3;

/// What [`Forecaster::take_in`] did.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Update {
    /// The number of slots after the old origin.
    pub new_slots: usize,
    /// The earlier days that changed.
    pub revised: Vec<Date>,
    /// Notes on what was done, and warnings. Those that put the forecasts in doubt come with each until the next update.
    pub warnings: Vec<Warning>,
}

impl Forecaster {
    /// [`take_in`](Self::take_in), for a caller who wants only the number of new slots.
    ///
    /// # Errors
    ///
    /// As [`take_in`](Self::take_in).
    pub fn update(&mut self, series: &RealizedSeries) -> Result<usize> {
        self.take_in(series).map(|update| update.new_slots)
    }

    /// Takes in the new slots of `series`, and its revisions of the last 10 days, without refitting.
    ///
    /// The series may hold the whole history or a single day, whose night then runs from the forecaster's last price. A
    /// warning names older days that it revises, and trading days that it leaves out. The series' calendar replaces the
    /// forecaster's; without one, the forecaster's is applied to it.
    ///
    /// # Errors
    ///
    /// If the series has other slots than the fitted one, has a negative value, or does not continue the history. The
    /// forecaster is then unchanged.
    pub fn take_in(&mut self, series: &RealizedSeries) -> Result<Update> {
        self.check_slots(series)?;
        let (mut next, mut update) = (self.clone(), Update::default());
        let remembered = self.0.inputs.calendar.as_ref().filter(|_| series.calendar().is_none());
        let (series, account) =
            remembered.map_or((series.clone(), Vec::new()), |calendar| series.within(calendar));
        next.0.inputs.calendar = series.calendar().or(remembered).cloned();

        let (given, origin) = (Day::all(&series, elapsed(&series)), self.origin());
        let is_new = |day: &Day, slot| (day.date, slot) > (origin.date, origin.slot);
        update.new_slots =
            given.iter().map(|day| (1..=day.rows.len()).filter(|&slot| is_new(day, slot)).count()).sum();
        if self.0.inputs.journal.is_none() {
            next.start_journal(&given)?;
        }
        let mut doubts = next.follow(&given, &mut update)?;
        doubts.extend(early_origin(&series, next.origin()));

        if update.new_slots > 0 {
            next.0.skipped = self.skipped_by(series.dates());
        }
        next.0.skipped.retain(|date| !update.revised.contains(date));
        let kept = &mut next.0.inputs.doubts;
        kept.retain(|(code, _)| {
            update.new_slots == 0
                && update.revised.is_empty()
                && doubts.iter().all(|doubt| doubt.code != *code)
        });
        kept.extend(doubts.iter().map(|doubt| (doubt.code, doubt.message.to_string())));

        let mut said = account;
        said.push(WarningCode::Updated.says(format!("new slots after {origin}: {}", update.new_slots)));
        said.extend(
            dates(&update.revised)
                .map(|days| WarningCode::Updated.says(format!("took in revisions of {days}"))),
        );
        if update.revised.is_empty() && series.dates().iter().all(|&date| date < origin.date) {
            said.push(WarningCode::NothingNew.says("the series ends before the saved origin"));
        }
        if self.0.inputs.journal.is_none() {
            said.push(WarningCode::Unchecked.says(
                "the forecaster was saved without its days, its last price and its calendar, so nothing shows whether \
                 this series continues or revises its history; fit it again to have those checks",
            ));
        }
        update.warnings = [said, update.warnings, doubts].concat();
        *self = next;
        Ok(update)
    }

    fn check_slots(&self, series: &RealizedSeries) -> Result<()> {
        check_values(series)?;
        let remedy = "make it with the same hours and window, or fit again";
        let (found, fitted) = (series.slots(), self.slots());
        if found != fitted {
            return Err(Error::Data(format!(
                "the series has {found} slots a day, not the fitted {fitted}; {remedy}"
            )));
        }
        match self.0.follower.times.as_deref().zip(series.slot_times()) {
            Some((fitted, found)) if fitted != found => {
                Err(Error::Data(format!("the series has other slot times than were fitted; {remedy}")))
            }
            _ => Ok(()),
        }
    }

    /// A forecaster that has no journal finishes its day, and begins one with the next.
    fn start_journal(&mut self, given: &[Day]) -> Result<()> {
        let (so_far, later) = given.split_at(given.partition_point(|day| day.date <= self.0.follower.date));
        catch_up(&mut self.0.follower, so_far)?;
        if !later.is_empty() {
            self.end_day()?;
            self.0.inputs.journal = Some(Journal::after(&self.0.follower));
        }
        Ok(())
    }

    /// Follows the `given` days, and returns the doubts about them.
    fn follow(&mut self, given: &[Day], update: &mut Update) -> Result<Vec<Warning>> {
        let (slots, origin, follower) = (self.slots(), self.0.follower.date, &mut self.0.follower);
        let Some(journal) = self.0.inputs.journal.as_mut().filter(|_| !given.is_empty()) else {
            return Ok(Vec::new());
        };
        let mut doubts = journal.meet(given)?;
        let recent = &given[given.partition_point(|day| day.date <= journal.settled())..];
        let days = merge(&journal.days, recent, slots);

        let change = |day: &Day| {
            let slot =
                journal.get(day.date).map_or((day.date < origin).then_some(0), |old| old.first_change(day));
            Some((day.date, slot?))
        };
        let changes: Vec<(Date, usize)> = days.iter().filter_map(change).collect();
        update.revised = changes.iter().map(|&(date, _)| date).collect();

        // Only the first new day can lack the day before it.
        let first = recent.iter().find(|day| day.date > origin && day.start().is_some());
        // Without a record of its input, a forecaster may have had nights and not forecast them.
        let needs_night = |first: &Day| {
            follower.forecasts_nights() || (journal.days.is_empty() && first.column(RETURN).next().is_some())
        };
        if let Some(first) = first.filter(|first| first.night().is_none() && needs_night(first)) {
            let date = first.date;
            match days.iter().find(|day| day.date == date).and_then(Day::night) {
                Some(night) => update.warnings.push(WarningCode::Updated.says(format!(
                    "the night before {date} runs from the forecaster's last price: {:+.2}%",
                    100.0 * night.exp_m1()
                ))),
                None => doubts.push(WarningCode::NightLost.says(match first.column(RETURN).next() {
                    Some(_) => format!(
                        "the night before {date} is not known, so the forecast leaves it out; measure the prices from the day before on"
                    ),
                    None => format!(
                        "the forecaster was fitted with returns, and {date} has none, so the forecast leaves them out; measure the \
                         last days, up to {REVISABLE}, again with returns"
                    ),
                })),
            }
        }
        journal.follow(days, changes.first().copied(), follower)?;
        Ok(doubts)
    }

    fn skipped_by(&self, dates: &[Date]) -> Vec<Date> {
        let Follower { date: origin, calendar, .. } = &self.0.follower;
        let (mut skipped, mut previous) = (Vec::new(), *origin);
        for &date in dates.iter().filter(|&date| date > origin) {
            let usual = std::iter::successors(Some(previous), |&day| calendar.after(day, &[])).skip(1);
            let gap: Vec<Date> = usual.take_while(|&day| day < date).collect();
            if date == dates[0] || gap.len() >= LONG_GAP {
                skipped.extend(gap);
            }
            previous = date;
        }
        skipped
    }
}
