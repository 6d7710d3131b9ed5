//! What a forecaster has taken in: its last days in full, so that they can be revised, and a total of each older one.

mod continuity;
mod day;
mod merge;

use std::collections::BTreeMap;

use jiff::civil::Date;
use rv_data::Events;
use serde::{Deserialize, Serialize};

pub(crate) use self::day::{Day, RETURN};
use self::day::{PRICE, Row, Total};
pub(crate) use self::merge::merge;
use crate::calibration::Training;
use crate::follower::Follower;
use crate::models::Fitted;
use crate::{Error, Result};

/// The latest days that can be revised.
pub(crate) const REVISABLE: usize = 10;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Journal {
    /// The forecaster as it stood before the first of `days`. Until they have all been replaced, it is followed by the one
    /// that the fit left, since a fit measures its days with more hindsight than an update has.
    checkpoints: Vec<Follower<Fitted>>,
    pub(crate) days: Vec<Day>,
    pub(crate) older: BTreeMap<Date, Total>,
}

impl Journal {
    /// The journal of a fit, whose `predictor` stands before the history and whose `follower` stands after it.
    pub(crate) fn of_fit(
        predictor: Fitted,
        training: &Training,
        follower: &Follower<Fitted>,
    ) -> Result<Self> {
        let mut days = Day::all(training.history, training.count);
        let older: Vec<Day> = days.drain(..days.len().saturating_sub(REVISABLE).max(1)).collect();
        let (count, reach) = (older.len() * follower.slots(), follower.slots());
        let mut earlier = Follower::train(predictor, &Training { count, reach, ..*training })?;
        earlier.calibration.borrow_quantiles(&follower.calibration);
        let older = older.iter().map(|day| (day.date, day.total())).collect();
        Ok(Self { checkpoints: vec![earlier, follower.clone()], days, older })
    }

    /// A journal that begins after the close at which `follower` stands.
    pub(crate) fn after(follower: &Follower<Fitted>) -> Self {
        Self { checkpoints: vec![follower.clone()], days: Vec::new(), older: BTreeMap::new() }
    }

    /// The last date that is too old to revise.
    pub(crate) fn settled(&self) -> Date {
        self.checkpoints[0].date
    }

    pub(crate) fn dates(&self) -> impl DoubleEndedIterator<Item = Date> {
        self.older.keys().copied().chain(self.days.iter().map(|day| day.date))
    }

    pub(crate) fn get(&self, date: Date) -> Option<&Day> {
        self.days.iter().find(|day| day.date == date)
    }

    /// Fills the last day with missing slots.
    pub(crate) fn end_day(&mut self, slots: usize) {
        self.days.last_mut().into_iter().for_each(|day| day.rows.resize(slots, Row::default()));
    }

    /// Replaces the events after the `origin`. Those before it stay, since a revision meets them again.
    pub(crate) fn set_events(&mut self, events: &Events, origin: Date) -> Result<()> {
        for effects in self.checkpoints.iter_mut().filter_map(|follower| follower.model.effects.as_mut()) {
            let joined = [effects.events.between(Date::MIN, origin), events.between(origin, Date::MAX)];
            effects.replace(&joined.concat().into())?;
        }
        Ok(())
    }

    /// Multiplies every price, as a vendor does to its history after a split or a dividend.
    pub(crate) fn rescale(&mut self, factor: f64) {
        let rows = self.days.iter_mut().flat_map(|day| &mut day.rows);
        rows.for_each(|row| row[PRICE] = row[PRICE].map(|price| price * factor));
    }

    /// Replaces the days, and moves `follower` to their end. It starts again from before any `revision`, which is a date
    /// and a slot counted from 0.
    pub(crate) fn follow(
        &mut self,
        days: Vec<Day>,
        revision: Option<(Date, usize)>,
        follower: &mut Follower<Fitted>,
    ) -> Result<()> {
        self.days = days;
        if let Some(revision) = revision {
            self.checkpoints.retain(|checkpoint| (checkpoint.date, checkpoint.slot) <= revision);
            let lost = || Error::Saved("the forecaster is damaged; fit and save it again".to_owned());
            follower.clone_from(self.checkpoints.last().ok_or_else(lost)?);
        }
        catch_up(follower, &self.days)?;

        let settled: Vec<Day> = self.days.drain(..self.days.len().saturating_sub(REVISABLE)).collect();
        if let Some(last) = settled.last() {
            let passed = self.checkpoints.iter().rposition(|checkpoint| checkpoint.date <= last.date);
            self.checkpoints.drain(..passed.unwrap_or(0));
            catch_up(&mut self.checkpoints[0], &settled)?;
        }
        self.older.extend(settled.iter().map(|day| (day.date, day.total())));
        Ok(())
    }
}

/// Takes in those slots of the `days` that come after the follower's origin.
pub(crate) fn catch_up(follower: &mut Follower<Fitted>, days: &[Day]) -> Result<()> {
    for (slot, seen) in days.iter().flat_map(Day::observations) {
        if (seen.date, slot) > (follower.date, follower.slot) {
            follower.take(&seen)?;
        }
    }
    Ok(())
}
