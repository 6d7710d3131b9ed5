//! Backtests of whole days, and of spans of them.

use std::collections::BTreeMap;

use rv_data::{Calendar, RealizedSeries};

use super::{Backtest, Fold, Path, Paths, Run};
use crate::calibration::Width;
use crate::days::{Days, Outcome};
use crate::follower::Follower;
use crate::spans::{Levels, SpanErrors};
use crate::{Error, Observation, Predictor, Result, tails};

impl Backtest {
    /// What the days from `first` on brought. A day that lacks over a tenth of its open slots has no variance.
    pub(super) fn day_targets(&self, series: &RealizedSeries, first: usize) -> Result<Paths> {
        let (slots, has_nights) = (series.slots(), Days::suit(&series.slice(..first)));
        let (mut calendar, mut actual, mut returns) = (Calendar::new(slots), Vec::new(), Vec::new());
        let mut measured = Vec::new();
        for (day, (&date, outcome)) in series.dates().iter().zip(Outcome::of_days(series)).enumerate() {
            if day >= first {
                let early = self
                    .calendar
                    .as_ref()
                    .and_then(|exchange| exchange.open_slots(date, slots, series.slot_times()));
                let open = (1..=early.filter(|&open| open > 0).unwrap_or(slots))
                    .filter(|&slot| !calendar.is_shut(date, slot))
                    .count();
                let hours = outcome.is_complete(open).then_some(outcome.hours);
                actual.push(if has_nights { outcome.close_to_close(open) } else { hours });
                measured.push(outcome.measured(open, has_nights));
                returns.push(outcome.log_return().filter(|_| has_nights));
            }
            (1..=slots)
                .zip(&series.values()[day * slots..])
                .for_each(|(slot, &value)| calendar.add(date, slot, value));
        }
        let paths = Paths {
            short: self.short,
            measured,
            ..Paths::of_days(series.dates()[first..].to_vec(), actual, returns)
        };
        let (longest, tested) = (self.reach(), paths.dates.len());
        if longest > 1 && (0..tested).all(|first| paths.nearly_whole(first, longest).is_none()) {
            return Err(Error::Data(format!(
                "the {tested} test days hold no {longest} in a row with nine tenths of their slots; test on more days, or use longer slots"
            )));
        }
        if self.asks_for_losses() && !has_nights {
            return Err(Error::Data(
                "the series has no returns from close to close, so there is no value at risk; measure the prices with returns".to_owned(),
            ));
        }
        Ok(paths)
    }

    /// One path for each length of span.
    pub(super) fn follow_days(
        &self,
        name: &str,
        mut follower: Follower<impl Predictor>,
        fold: &Fold,
        run: &Run,
    ) -> Result<Vec<Path>> {
        let mut paths: Vec<Path> = self.ahead.iter().map(|&days| Path::new(name, days, None)).collect();
        let (dates, exchange, width) = (run.series.dates(), self.calendar.as_ref(), Width::new(self.level));
        let mut levels = Levels::after(follower.past_days());
        let longer = self.ahead.iter().filter(|&&days| days > 1);
        let mut errors: BTreeMap<usize, SpanErrors> =
            longer.map(|&days| (days, SpanErrors::after(days, follower.past_days()))).collect();
        for day in fold.tested.clone() {
            run.advance(0)?;
            let coming = follower.next_day(dates[day], exchange)?;
            let span = &dates[day..dates.len().min(day + self.reach())];
            let law = follower.tails(self.short);
            for (path, total) in
                paths.iter_mut().zip(follower.totals(&coming, span, &self.ahead, &levels, exchange))
            {
                let total = match errors.get(&path.ahead) {
                    Some(errors) => errors.estimates(total, width)[usize::from(law.is_some())],
                    None => follower.forecast_day(&coming, width, 1.0, self.short).as_span().total(),
                };
                path.push(total.forecast, total);
                match &law {
                    Some(_) if name == "riskmetrics" => path.push_losses(&self.levels, tails::normal),
                    Some(law) => path.push_losses(&self.levels, |level| law.at(level)),
                    None => {}
                }
            }
            Observation::all(&run.series.slice(day..=day)).try_for_each(|seen| follower.take(&seen))?;
            if let Some(past) = follower.past_days().next_back() {
                levels.add(past);
                errors.values_mut().for_each(|errors| errors.add(past));
            }
        }
        Ok(paths)
    }
}
