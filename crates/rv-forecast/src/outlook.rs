//! What a forecaster says about the slots and days to come.

use jiff::civil::Date;
use rv_data::{Market, TradingDay};

use crate::calibration::{Width, raw_forecasts};
use crate::dates::sparse_gap;
use crate::follower::ComingDay;
use crate::spans::{Levels, SpanErrors};
use crate::table::percent;
use crate::warning::{FEW_DAYS, WarningCode, dates};
use crate::{
    Closure, ComingEvent, DayForecast, DayTotal, Error, Forecast, ForecastOptions, Forecaster, Result,
    SlotForecast, SpanForecast,
};

/// Few markets reach this volatility, but values in percent or volatilities taken as variances do.
const IMPLAUSIBLE_VOLATILITY: f64 = 2.0;

/// A trading day that is under way or still to come.
struct Day {
    previous: Option<Date>,
    date: Date,
    /// The slots from the origin to the close before it, which is negative for a day under way.
    lead: isize,
    /// Its open slots after the origin, counted from 1.
    slots: Vec<usize>,
}

impl Day {
    fn ahead(&self, slot: usize) -> usize {
        slot.saturating_add_signed(self.lead)
    }

    fn parts(&self, path: &[f64]) -> Vec<(usize, f64)> {
        self.slots.iter().map(|&slot| (self.ahead(slot), path[self.ahead(slot) - 1])).collect()
    }
}

impl Forecaster {
    /// Forecasts the next slots, the total of the day in which the first falls, and each whole day that they reach
    /// into. Slots that are always shut on their weekday are passed over.
    ///
    /// # Errors
    ///
    /// If an option is out of range, or the dates lie weeks or months apart and the days in a year are not given.
    pub fn forecast(&self, options: &ForecastOptions) -> Result<Forecast> {
        let (follower, slots) = (&self.0.follower, self.slots());
        options.check()?;
        let spacing = self.spacing_doubt(options)?;
        let calendar = options.calendar.as_ref().or(self.0.inputs.calendar.as_ref()).cloned();
        let evident = self.0.inputs.evident_market.filter(|_| calendar.is_none());
        let options = &options.clone().calendar(calendar.or(evident.map(Market::calendar)));
        let days_per_year = options.days_per_year.unwrap_or(follower.calendar.days_per_year());
        let mut days = self.coming(options, 1)?;
        let mut spanned = self.coming(options, options.days.last().copied().unwrap_or(1))?;
        spanned.retain(|day| !day.slots.is_empty());
        let dates: Vec<Date> =
            days.iter().flat_map(|day| vec![day.date; day.ahead(slots).min(slots)]).collect();
        let path = raw_forecasts(&follower.model, &dates)?;
        days.retain(|day| !day.slots.is_empty());
        let (first, width) = (&days[0], Width::new(options.level));
        let annualise = |count: usize| {
            move |variance: f64| (variance * days_per_year * slots as f64 / count as f64).sqrt()
        };
        let slot_forecast = |(day, slot): (&Day, usize)| {
            let ahead = day.ahead(slot);
            let variance = follower.calibration.slot(ahead, path[ahead - 1], width);
            SlotForecast {
                ahead,
                target: self.label(day.date, slot),
                variance,
                volatility: variance.map(annualise(1)),
            }
        };
        let whole_day = |day: &Day| {
            let (previous, lead) = (day.previous?, day.lead as usize);
            Some(ComingDay {
                previous,
                date: day.date,
                lead,
                path: path[lead..lead + slots].to_vec(),
                parts: day.parts(&path),
            })
        };
        let whole: Vec<ComingDay> = days.iter().filter_map(whole_day).collect();
        let day_forecast = |day| follower.forecast_day(day, width, days_per_year, options.short);
        let whole_days: Vec<DayForecast> = whole.iter().map(day_forecast).collect();
        let targets = days.iter().flat_map(|day| day.slots.iter().map(move |&slot| (day, slot)));
        let variance = follower.calibration.total(&first.parts(&path), width);
        let mut forecast = Forecast {
            model: self.model().to_string(),
            level: options.level,
            days_per_year,
            origin: self.origin(),
            slots: targets.take(options.ahead.unwrap_or(first.slots.len())).map(slot_forecast).collect(),
            rest_of_day: DayTotal {
                date: first.date,
                first_slot: first.slots[0],
                last_slot: first.slots[first.slots.len() - 1],
                variance,
                volatility: variance.map(annualise(first.slots.len())),
            },
            horizons: self.horizons(options, (&whole[0], &whole_days[0]), &spanned, days_per_year),
            days: whole_days,
            short: options.short,
            events: spanned.iter().flat_map(|day| self.events(day)).collect(),
            closures: self.closures(options, spanned[spanned.len() - 1].date),
            warnings: Vec::new(),
            warning_codes: Vec::new(),
        };
        let shown = forecast.slots[forecast.slots.len() - 1].target.date;
        let warnings = self.fit_warnings(&path[..dates.partition_point(|&date| date <= shown)]).into_iter();
        let doubts = [
            self.calendar_doubt(options, &spanned),
            self.span_doubt(options),
            self.losses_doubt(options),
            evident.and_then(|market| inferred_closure(market, options, &forecast)),
            self.past_holidays(options),
            spacing,
            self.skipped(options),
            new_event(&forecast),
            scale_doubt(&forecast),
        ];
        let warnings = warnings.chain(self.0.inputs.doubts.iter().cloned());
        (forecast.warning_codes, forecast.warnings) = warnings.chain(doubts.into_iter().flatten()).unzip();
        Ok(forecast)
    }

    /// The totals over the spans that start with the `first` whole day.
    fn horizons(
        &self,
        options: &ForecastOptions,
        first: (&ComingDay, &DayForecast),
        days: &[Day],
        days_per_year: f64,
    ) -> Vec<SpanForecast> {
        let follower = &self.0.follower;
        let dates: Vec<Date> = days.iter().filter(|day| day.previous.is_some()).map(|day| day.date).collect();
        let (levels, tails) = (Levels::after(follower.past_days()), follower.tails(options.short));
        let totals = follower.totals(first.0, &dates, &options.days, &levels, options.calendar.as_ref());
        let span = |(&length, total)| {
            let estimates = match length {
                1 => [first.1.variance, first.1.close_to_close.unwrap_or(first.1.variance)],
                _ => SpanErrors::after(length, follower.past_days())
                    .estimates(total, Width::new(options.level)),
            };
            let tails = tails.as_ref().map(|tails| (tails, &options.levels[..]));
            SpanForecast::new(length, [dates[0], dates[length - 1]], estimates, tails, days_per_year)
        };
        options.days.iter().zip(totals).map(span).collect()
    }

    fn span_doubt(&self, options: &ForecastOptions) -> Option<(WarningCode, String)> {
        let known = self.0.follower.past_days().count();
        let longest = options.days.last().filter(|&&longest| longest > 1 && 2 * longest > known)?;
        let message = match self.0.follower.past {
            Some(_) => format!("the total of {longest} days rests on only {known} past ones, so it is rough"),
            None => "the saved forecaster keeps no past days, so the totals take the next day's level to last; fit it again".to_owned(),
        };
        Some((WarningCode::BeyondCalibration, message))
    }

    fn losses_doubt(&self, options: &ForecastOptions) -> Option<(WarningCode, String)> {
        let is_asked = options.short || options.levels != crate::tails::USUAL_LEVELS;
        let message = "the series has no returns from close to close, so there is no value at risk; measure the prices with returns";
        (is_asked && !self.0.follower.has_nights()).then(|| (WarningCode::NoReturns, message.to_owned()))
    }

    /// The origin's day, and then enough days for the horizon, of which at least so many `whole` ones have an open slot.
    fn coming(&self, options: &ForecastOptions, mut whole: usize) -> Result<Vec<Day>> {
        let (follower, slots) = (&self.0.follower, self.slots());
        let open = |date| follower.open_slots(options.calendar.as_ref(), date).unwrap_or(slots);
        let day = |previous, date, lead: isize| {
            let later = lead.min(0).unsigned_abs() + 1..=open(date);
            Day {
                previous,
                date,
                lead,
                slots: later.filter(|&slot| !follower.calendar.is_shut(date, slot)).collect(),
            }
        };
        let mut days = vec![day(None, follower.date, -(follower.slot as isize))];
        let mut count = days[0].slots.len();
        while whole > 0 || count < options.ahead.unwrap_or(1) {
            let Day { date, lead, .. } = days[days.len() - 1];
            let mut later =
                std::iter::successors(Some(date), |&day| follower.calendar.after(day, &options.holidays))
                    .skip(1);
            let next = later
                .find(|&day| open(day) > 0)
                .ok_or_else(|| Error::Data(format!("no date follows {date}")))?;
            days.push(day(Some(date), next, lead + slots as isize));
            let open = days[days.len() - 1].slots.len();
            (count, whole) = (count + open, whole.saturating_sub(open.min(1)));
        }
        Ok(days)
    }

    fn events(&self, day: &Day) -> Vec<ComingEvent> {
        let Some(effects) = &self.0.follower.model.effects else { return Vec::new() };
        let placed = effects.placed(day.previous, day.date).into_iter();
        let coming = placed.filter(|placed| day.ahead(placed.slot + 1) > 0).map(|placed| ComingEvent {
            event: placed.event.clone(),
            target: self.label(day.date, placed.slot + 1),
            factor: effects.factor(&placed, placed.slot),
        });
        coming.collect()
    }

    /// The holidays and early closes from the origin to the date `last`.
    fn closures(&self, options: &ForecastOptions, last: Date) -> Vec<Closure> {
        let follower = &self.0.follower;
        let usual =
            std::iter::successors(Some(follower.date), |&day| follower.calendar.after(day, &[])).skip(1);
        let closure = |date| match day_of(options, date) {
            TradingDay::Holiday => Some(Closure { date, close: None }),
            TradingDay::ClosesAt(time) => Some(Closure { date, close: Some(time) }),
            _ => None,
        };
        usual.take_while(|&date| date <= last).filter_map(closure).collect()
    }

    fn skipped(&self, options: &ForecastOptions) -> Option<(WarningCode, String)> {
        let open = self.0.skipped.iter().filter(|&&date| day_of(options, date) != TradingDay::Holiday);
        let named = dates(&open.copied().collect::<Vec<_>>())?;
        let message = format!(
            "the new slots leave out {named}; unless the market was closed then, the forecast is wrong, so update the forecaster with those days too, or if they are over 10 days old fit it again"
        );
        Some((WarningCode::DaysSkipped, message))
    }

    fn past_holidays(&self, options: &ForecastOptions) -> Option<(WarningCode, String)> {
        let origin = self.0.follower.date;
        let is_idle = |date: &Date| *date <= origin && !self.0.skipped.contains(date);
        (!options.holidays.is_empty() && options.holidays.iter().all(is_idle)).then(|| {
            (
                WarningCode::OptionUnused,
                format!("the holidays have no effect, since none lies after {origin}"),
            )
        })
    }

    /// Dates that lie far apart would be continued day by day, and annualised as days.
    fn spacing_doubt(&self, options: &ForecastOptions) -> Result<Option<(WarningCode, String)>> {
        let (journal, days_per_year) =
            (self.0.inputs.journal.as_ref(), self.0.follower.calendar.days_per_year());
        let Some(gap) = journal.and_then(|journal| sparse_gap(journal.dates(), days_per_year)) else {
            return Ok(None);
        };
        let found = format!("the dates lie about {gap:.0} days apart, but forecasts step by trading days");
        match options.days_per_year {
            Some(_) => Ok(Some((
                WarningCode::SparseDates,
                format!("{found}; read each coming day as the next such period"),
            ))),
            None => Err(Error::Data(format!(
                "{found}; to forecast such periods, give their number in a year, about {:.0}, as the days per year",
                365.25 / gap
            ))),
        }
    }

    fn calendar_doubt(&self, options: &ForecastOptions, days: &[Day]) -> Option<(WarningCode, String)> {
        let calendar = options.calendar.as_ref()?;
        let doubt = |&Day { date, .. }: &Day| match self.0.follower.open_slots(Some(calendar), date) {
            None => Some(format!(
                "{date} closes early, but the series has no slot times to show which slots that shuts"
            )),
            Some(_) => Some(calendar.doubt(date)?.spelled(|option, _| format!("a {option} file"))),
        };
        Some((WarningCode::CalendarUnknown, days.iter().find_map(doubt)?))
    }

    fn fit_warnings(&self, path: &[f64]) -> Vec<(WarningCode, String)> {
        let (days, calibration) = (self.0.training_days, &self.0.follower.calibration);
        let mut warnings = Vec::new();
        if days < FEW_DAYS {
            let message = format!("the model was fitted on only {days} days, so its forecasts are rough");
            warnings.push((WarningCode::FewDays, message));
        }
        if path.len() > calibration.reach() {
            let message = format!(
                "intervals are measured to horizon {}, and may be too narrow beyond it",
                calibration.reach()
            );
            warnings.push((WarningCode::BeyondCalibration, message));
        }
        let below = |limit: f64| path.iter().filter(|&&forecast| forecast <= limit).count();
        if let Some(floor) = calibration.floor().filter(|&floor| below(floor) > 0) {
            let (raised, all, negative) = (below(floor), path.len(), below(0.0));
            let message = format!(
                "{raised} of {all} forecasts were raised to the floor {floor:.3e}; {negative} were not positive"
            );
            warnings.push((WarningCode::RaisedToFloor, message));
        }
        warnings
    }
}

fn day_of(options: &ForecastOptions, date: Date) -> TradingDay {
    match &options.calendar {
        _ if options.holidays.contains(&date) => TradingDay::Holiday,
        Some(calendar) => calendar.day(date),
        None => TradingDay::Usual,
    }
}

fn inferred_closure(
    market: Market,
    options: &ForecastOptions,
    forecast: &Forecast,
) -> Option<(WarningCode, String)> {
    let closure = forecast.closures.iter().find(|closure| !options.holidays.contains(&closure.date))?;
    let message = format!(
        "the series lacks every holiday of {market}, so the forecast keeps to that calendar ({closure}); name the market to \
         confirm that, or give a calendar file"
    );
    Some((WarningCode::CalendarInferred, message))
}

fn new_event(forecast: &Forecast) -> Option<(WarningCode, String)> {
    let event = &forecast.events.iter().find(|coming| coming.factor.is_none())?.event;
    let message = format!(
        "no event named {:?} lies within the series, so the forecast does not allow for the one on {}",
        event.name, event.date
    );
    Some((WarningCode::NewEvent, message))
}

fn scale_doubt(forecast: &Forecast) -> Option<(WarningCode, String)> {
    let volatility = Some(forecast.days.first()?.volatility.forecast)
        .filter(|&volatility| volatility > IMPLAUSIBLE_VOLATILITY)?;
    let message = format!(
        "a volatility of {} is rare; check that the values are variances of log returns, and not volatilities, percentages or annual figures",
        percent(volatility)
    );
    Some((WarningCode::ImplausibleScale, message))
}
