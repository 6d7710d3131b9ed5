//! Backtests of whole days.

use rv_data::{Calendar, RealizedSeries};

use super::{Backtest, Fold, Path, Paths, Run};
use crate::calibration::Width;
use crate::days::{Days, Outcome};
use crate::follower::Follower;
use crate::{Observation, Predictor, Result};

impl Backtest {
    /// What the days from `first` on brought. A day that lacks over a tenth of its open slots has no variance.
    pub(super) fn day_targets(&self, series: &RealizedSeries, first: usize) -> Paths {
        let (slots, has_nights) = (series.slots(), Days::suit(&series.slice(..first)));
        let (mut calendar, mut actual, mut returns) = (Calendar::new(slots), Vec::new(), Vec::new());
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
                returns.push(outcome.log_return().filter(|_| has_nights));
            }
            (1..=slots)
                .zip(&series.values()[day * slots..])
                .for_each(|(slot, &value)| calendar.add(date, slot, value));
        }
        Paths {
            dates: series.dates()[first..].to_vec(),
            slots: 1,
            actual,
            models: Vec::new(),
            returns,
            qlike_offset: 0.0,
        }
    }

    pub(super) fn follow_days(
        &self,
        name: &str,
        mut follower: Follower<impl Predictor>,
        fold: &Fold,
        run: &Run,
    ) -> Result<Path> {
        let (mut path, width) = (Path::new(name, 1, None), Width::new(self.level));
        for day in fold.tested.clone() {
            run.advance(0)?;
            let coming = follower.next_day(run.series.dates()[day], self.calendar.as_ref())?;
            let forecast = follower.forecast_day(&coming, width, 1.0);
            let total = forecast.close_to_close.unwrap_or(forecast.variance);
            path.push(total.forecast, total);
            path.value_at_risk.extend(forecast.value_at_risk);
            Observation::all(&run.series.slice(day..=day)).try_for_each(|seen| follower.take(&seen))?;
        }
        Ok(path)
    }
}
