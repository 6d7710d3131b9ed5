//! From stamped prices to a realized series. Nothing here knows what a file is.
//!
//! Rows enter through [`Intake`] and are sorted in a spool. A first pass over them surveys their spacing, from
//! which the bar length, stamp, zone and hours are inferred. A second screens them and samples the grid.

mod collect;
mod hours;
mod intake;
mod marks;
mod nights;
mod rolls;
mod screen;
mod signs;
mod slots;
mod spans;
mod spool;
mod stamp;
mod survey;
mod ticks;
mod warnings;

use sslcarma_advice::words::{count, list};
use sslcarma_advice::{Message, WarningCode, message};
use timed_table::zone::WallClock;
use timed_table::{Error, ErrorKind, Result, Zone, time};

use crate::jumps::Jumps;
use crate::options::{Measured, RvOptions, Stamp};
use crate::realized::RealizedSeries;
use crate::span::{Span, length_text};
use crate::summary::{Choice, Flaw, Summary};
use crate::trading::{Market, Session};
use hours::Coverage;
use rolls::Rolls;
use screen::Screen;
use slots::Sampler;
use survey::Survey;

pub(crate) use intake::{Intake, Moment, StampHint, astray};
pub(crate) use spans::check_options;

/// A bar or a tick. The close is positive; another price is positive or NaN.
#[derive(Clone, Copy, Debug)]
struct Bar {
    /// The stamp, in nanoseconds since 1970 UTC.
    time: i64,
    open: f64,
    high: f64,
    low: f64,
    close: f64,
}

/// A price leaps if it changes by a factor of 1.5 or more, which is this [`distance`].
const LEAP: f64 = 0.5;

/// The most different marks for a missing price.
const MOST_MARKS: usize = 4;

/// The greater price over the lesser, less 1.
#[inline]
fn distance(a: f64, b: f64) -> f64 {
    (a - b).abs() / if a < b { a } else { b }
}

pub(crate) fn measure(intake: Intake, options: &RvOptions) -> Result<Measured> {
    let mut study = Study::new(intake, options)?;
    if study.summary.inputs.len() > 1 && 2 * study.survey.far_apart > study.survey.bars {
        return Err(Error::ambiguous(
            message!("the files give other prices for the same times, as different instruments \
            do; to measure each, pass " {by = "file"}),
        ));
    }
    let (series, jumps) = study.sample()?;
    Ok(Measured { series, jumps, summary: study.summary() })
}

pub(crate) fn inspect(intake: Intake, options: &RvOptions) -> Result<Summary> {
    spans::check_measure(options)?;
    let mut study = Study::new(intake, &options.clone().signature(true))?;
    match study.sample() {
        Err(error) if matches!(error.kind(), ErrorKind::Io(_)) => return Err(error),
        Err(error) => study
            .summary
            .warn(WarningCode::NoSeries, message!("no series can be made: ").then(error.message())),
        Ok(_) => {}
    }
    Ok(study.summary())
}

/// Sorted bars, with everything that was given or inferred about them.
struct Study {
    /// The options, with a return interval and a slot length that suit the data.
    options: RvOptions,
    intake: Intake,
    survey: Survey,
    zone: Zone,
    /// The length of a bar; `None` for ticks.
    bar: Option<i64>,
    stamp: Stamp,
    session: Option<Session>,
    summary: Summary,
}

impl Study {
    fn new(mut intake: Intake, options: &RvOptions) -> Result<Self> {
        if intake.spool.is_empty() {
            let found = list(intake.tally.findings(|_| false), "and");
            let remedy = match [Flaw::OtherExchange, Flaw::Condition].map(|flaw| intake.tally.get(flaw)) {
                [Some(_), _] => message!("" {exchanges}),
                [_, Some(_)] => message!("" {conditions}),
                _ => message!("" {columns}),
            };
            let error =
                Error::data(message!("no row has a usable price (found: {found}); check ").then(remedy));
            return Err(error.at(list(intake.inputs.iter().map(|input| &input.name), "and")));
        }
        let (zone, zone_choice, mut survey) = settle_zone(&mut intake, options)?;
        while survey.has_leap && intake.spool.marks.len() < MOST_MARKS && marks::remove(&mut intake)? {
            survey = Survey::take(&mut intake.spool, &zone)?;
        }
        let mut clock = WallClock::new(zone.clone());
        let bar = options.bar.map(Span::nanos).or_else(|| stamp::bar_length(&survey));
        // The open of a bar without a length belongs to no known time.
        intake.spool.ignores_opens = bar.is_none() && survey.with_open > 0 && survey.bars > 1;
        let grounds = match (bar, intake.spool.ignores_opens) {
            (Some(_), _) => "the most common gap",
            (None, false) => "no opens, and no regular spacing",
            (None, true) => "bars at irregular times, whose closes are taken for ticks",
        };
        let mut summary = Summary {
            rows: intake.inputs.iter().map(|input| input.rows).sum(),
            inputs: std::mem::take(&mut intake.inputs),
            first: clock.text(survey.first),
            last: clock.text(survey.last),
            bar: Choice::new(
                bar.map_or("ticks".to_owned(), length_text),
                options.bar.is_none().then_some(grounds),
            ),
            zone: zone_choice,
            typed_warnings: std::mem::take(&mut intake.warnings),
            ..Summary::default()
        };
        let mut options = options.clone();
        let symbol = summary.inputs.iter().find_map(|input| input.symbol.as_deref());
        options.actions = options.actions.map(|actions| actions.for_prices(symbol)).transpose()?;
        let session = options.given_session();
        spans::settle(&mut options, bar, &mut summary);
        warnings::about_bars(&survey, bar, &options, &mut clock, &mut summary);
        let end = options.to.map_or(i64::MAX, |to| (time::number_of(to) + 1).saturating_mul(time::DAY));
        if let Some(negatives) = intake.negatives.filter(|negatives| clock.show(negatives.1) < end) {
            warnings::about_negatives(negatives, &mut clock, &mut summary);
        }
        intake.tally.add(Flaw::OutOfOrder, intake.spool.out_of_order, || None);
        for &time in &survey.first_repeats {
            intake.tally.add(Flaw::Repeated, 1, || Some(clock.text(time)));
        }
        intake.tally.add(Flaw::Repeated, survey.repeated - survey.first_repeats.len() as u64, || None);
        let mut study = Self { options, intake, survey, zone, bar, stamp: Stamp::End, session, summary };
        study.settle_stamp(&mut clock);
        study.settle_hours();
        Ok(study)
    }

    fn settle_stamp(&mut self, clock: &mut WallClock) {
        let (stamp, grounds) = match (self.options.stamp, self.bar) {
            (Some(given), _) => (given, None),
            (None, None) => (Stamp::End, Some("ticks have no length".to_owned())),
            (None, Some(bar)) => {
                let seen = || {
                    Coverage::new(&self.survey, self.bar, Stamp::Start)
                        .session()?
                        .trimmed_to(self.options.window)
                };
                let hours = self.session.clone().or_else(seen);
                let evidence = hours.as_ref().map(|hours| (hours, self.session.is_some()));
                let inferred = stamp::infer(&self.survey, bar, self.intake.hint, evidence, clock);
                let (stamp, grounds) = inferred.unwrap_or_else(|| {
                    let stamp = stamp::assume(&self.survey, bar, hours.as_ref());
                    let message = message!("the data do not show which end of its bar a stamp marks, and the \
                        {stamp} was assumed; pass " {stamp = Stamp::Start} " or " {stamp = Stamp::End});
                    self.summary.warn(WarningCode::StampAssumed, message);
                    (stamp, "assumed".to_owned())
                });
                (stamp, Some(grounds))
            }
        };
        (self.stamp, self.summary.stamp) = (stamp, Choice::new(stamp, grounds));
    }

    fn settle_hours(&mut self) {
        let (coverage, window) = (Coverage::new(&self.survey, self.bar, self.stamp), self.options.window);
        if let Some(given) = &self.session {
            let hours = self.options.given_session().unwrap_or_else(|| given.clone());
            self.summary.session =
                Choice::new(&hours, (hours != *given).then(|| format!("{given}, widened to whole bars")));
            self.session = Some(hours);
            return;
        }
        let seen = coverage.session().map(|seen| self.without_first_reading(seen));
        if let Some(market) = seen.as_ref().and_then(|seen| hours::market_within(seen, &self.zone)) {
            let message =
                message!("the hours go beyond the regular ones; for those alone, pass " {market = market});
            self.summary.warn(WarningCode::ExtendedHours, message);
        }
        self.session = seen.as_ref().and_then(|seen| seen.trimmed_to(window));
        self.summary.session = match (&seen, &self.session) {
            (Some(seen), Some(cut)) if seen != cut => Choice::new(
                cut,
                Some(format!("the data usually cover {seen}, cut here to whole slots of {window}")),
            ),
            (_, Some(hours)) => Choice::new(hours, Some("the hours that the data usually cover")),
            (_, None) => Choice::new("unknown", Some("the data cover no whole slot")),
        };
    }

    /// Lone prices from the open to the close, both included, seem to cover one bar more than the hours.
    fn without_first_reading(&self, seen: Session) -> Session {
        let window = self.options.window;
        let are_readings =
            self.stamp == Stamp::End && self.survey.with_open == 0 && !seen.is_round_the_clock();
        let Some(bar) =
            self.bar.filter(|_| are_readings).and_then(|bar| i32::try_from(bar / time::SECOND).ok())
        else {
            return seen;
        };
        let later = seen.intervals().iter().map(|&(open, close)| (open.saturating_add(bar), close));
        let later = Session::new(later.filter(|(open, close)| open < close));
        // With one bar to a slot, the first would hold no return.
        let is_better =
            |later: &Session| later.is_divided_by(window) && (!seen.is_divided_by(window) || bar == window.0);
        later.filter(is_better).unwrap_or(seen)
    }

    fn sample(&mut self) -> Result<(RealizedSeries, Option<Jumps>)> {
        let options = &self.options;
        spans::check(options, options.given_session().as_ref(), self.bar)?;
        let session = self.session.as_ref().ok_or_else(|| {
            Error::options(message!("the data are too few to show the trading hours; pass " {session}
                ", or a shorter " {window}))
        })?;
        let shift = match self.stamp {
            Stamp::Start => self.bar.or(self.survey.common_gap()).unwrap_or(0).min(time::DAY),
            Stamp::End => 0,
        };
        let mut sampler =
            Sampler::new(options, session, &self.zone, shift, self.bar.unwrap_or(0).min(time::DAY));
        let mut rolls = Rolls::new(
            &self.intake.rolls,
            options.adjust_rolls,
            self.bar,
            &self.survey,
            (session, &self.zone),
        );
        let mut screen =
            Screen::new(options, &mut self.intake.tally, &mut rolls, &self.zone, self.bar, &self.survey);
        self.intake.spool.replay(
            |_, _| {},
            #[inline(always)]
            |bar| screen.push(bar, &mut sampler),
        )?;
        let seen = screen.finish(&mut sampler);
        let (collector, outside, last_price) = sampler.finish();
        let mut clock = WallClock::new(self.zone.clone());
        warnings::about_leaps(&seen, options, &mut clock, &mut self.summary);
        warnings::about_ranges(&self.survey, &seen, &self.intake.tally, &mut clock, &mut self.summary);
        self.intake.tally.add(Flaw::OutsideHours, outside, || None);

        let (session, every) = (session.clone(), options.every);
        let changed = collector.signs.changed_hours(&session, options.given_session().is_some());
        let misfit = self.misfit(&session, &collector).filter(|_| changed.is_none());
        if collector.trading_days == 0 {
            let sparse = message!("no slot of {session} has a price in half of its intervals of {every}; check "
                {session} " and " {tz} ", or use a longer " {every});
            return Err(Error::options(misfit.unwrap_or(sparse)));
        }
        let shifted = collector.signs.shifted_days().filter(|_| misfit.is_none() && changed.is_none());
        self.summary.typed_warnings.extend(shifted.map(|shifted| WarningCode::DayShifted.says(shifted)));
        self.summary.typed_warnings.extend(misfit.map(|misfit| WarningCode::HoursMisfit.says(misfit)));
        self.summary.typed_warnings.extend(changed.map(|change| WarningCode::HoursChanged.says(change)));
        warnings::about_alignment(&self.survey, self.bar.unwrap_or(0), shift, &session, &mut self.summary);
        rolls.report(&mut self.summary);
        collector.signs.report(&self.options, &mut self.summary);
        collector.nights.report(&self.options, &mut self.summary);
        let early = self.early_end(&collector, last_price, &mut clock);
        self.summary.typed_warnings.extend(early.map(|early| WarningCode::EndsEarly.says(early)));
        collector.finish(&mut self.summary)
    }

    /// How the series ends before the prices, if an option dropped the last days or the price moved far in them.
    fn early_end(
        &self,
        collector: &collect::Collector,
        price: f64,
        clock: &mut WallClock,
    ) -> Option<Message> {
        let (end, (_, kept)) = (collector.last_date()?, collector.last_price?);
        let last = time::date_of(clock.show(self.survey.last - 1).div_euclid(time::DAY));
        if last <= end || self.options.to.is_some() {
            return None;
        }
        let has_moved = (price / kept).ln().powi(2) > 4.0 * collector.signs.daily_variance();
        let moved = if has_moved {
            format!(" and move by {:+.1}%", 100.0 * (price / kept - 1.0))
        } else {
            String::new()
        };
        let remedy = match self.options {
            RvOptions { drop_stale: true, .. } => message!("; leave out " {drop_stale} " to keep those days"),
            RvOptions { complete_days: true, .. } => {
                message!("; leave out " {complete_days} " to keep those days")
            }
            _ => has_moved.then(|| "".into())?,
        };
        Some(message!("the series ends on {end}, and so would a forecast's history, but the prices go on to {last}{moved}").then(remedy))
    }

    /// How the data contradict the hours or the zone, with the zone that would make them fit if there is one.
    fn misfit(&self, session: &Session, collector: &collect::Collector) -> Option<Message> {
        let zone = &self.zone;
        let shifted = collector.shifted.filter(|&(days, _)| days >= 3 && 25 * days >= collector.trading_days);
        let shifted = shifted
            .map(|(days, first)| format!("{} are shifted, the first on {first}", count(days as u64, "day")));
        let RvOptions { window, from, to, .. } = self.options;
        let coverage =
            self.options.given_session().map(|_| Coverage::new(&self.survey, self.bar, self.stamp));
        // The coverage is that of the whole file, whose hours may differ from those of the dates that were asked for.
        let has_own_hours = (from.is_some() || to.is_some()) && collector.is_mostly_complete();
        let idle =
            |coverage: &Coverage| coverage.idle(session, window.0 as usize / 60).filter(|_| !has_own_hours);
        let how =
            coverage.and_then(|coverage| idle(&coverage).or_else(|| coverage.busier(session))).or(shifted);
        // Currencies trade round the clock, so only their weekends can show a wrong zone.
        let is_fx = *session == Market::Fx.session() && *zone == Market::Fx.zone();
        let read_as = self
            .intake
            .wall_zone
            .as_ref()
            .filter(|_| is_fx || (how.is_some() && !session.is_round_the_clock()));
        let likely =
            read_as.and_then(|read_as| hours::likely_input_zone(&self.survey, session, zone, read_as));
        let how = how.or_else(|| likely.as_ref().map(|_| "the week starts at another time".to_owned()))?;
        Some(message!("the data do not fit the hours {session} ({zone}): {how}; ").then(match likely {
            Some(likely) => message!("the stamps seem to be on another clock, so pass " {input_tz = likely}),
            None => message!("check " {session} ", " {tz} " and " {input_tz}),
        }))
    }

    fn summary(mut self) -> Summary {
        let RvOptions { drop_suspect, drop_stale, .. } = self.options;
        let kept = |flaw| (flaw == Flaw::Suspect && !drop_suspect) || (flaw == Flaw::Stale && !drop_stale);
        self.summary.findings = self.intake.tally.findings(kept);
        warnings::about_counts(&mut self.summary);
        self.summary.spelled(sslcarma_advice::as_flag)
    }
}

/// The market's zone, and the survey of the bars on its clock.
fn settle_zone(intake: &mut Intake, options: &RvOptions) -> Result<(Zone, Choice, Survey)> {
    let ask = |why: Message| {
        Err(Error::ambiguous(why.then(message!("; pass " {tz} " with the market's zone, or " {market}))))
    };
    let has_local_hours = options.session.as_ref().is_some_and(|hours| *hours != Session::whole_day());
    let (zone, grounds) = if let Some(given) = options.given_zone() {
        (given, None)
    } else if let Some(named) = options.input_tz.clone().or(intake.named_zone.take()) {
        (named, Some("the zone of the stamps"))
    } else if intake.has_zoneless && intake.has_instants {
        return ask("some stamps carry a zone and some do not".into());
    } else if intake.has_zoneless {
        (Zone::utc(), Some("the stamps name no zone, so their own clock is used"))
    } else if intake.offsets.iter().any(|&(_, offset)| offset != 0) {
        match hours::zone_by_offsets(&intake.offsets) {
            Some(zone) => (zone, Some("it has the offsets of the stamps")),
            None => return ask("the offsets of the stamps fit no usual zone".into()),
        }
    } else if has_local_hours {
        return ask(
            message!("the stamps are in UTC, and the zone of " {session} " is not known (it may be UTC)"),
        );
    } else {
        let survey = Survey::take(&mut intake.spool, &Zone::utc())?;
        let Some((zone, grounds)) = hours::zone_by_pauses(&survey).filter(|_| options.session.is_none())
        else {
            return Ok((Zone::utc(), Choice::new("UTC", Some("the zone of the stamps")), survey));
        };
        let survey = Survey::take(&mut intake.spool, &zone)?;
        return Ok((zone.clone(), Choice::new(zone, Some(grounds)), survey));
    };
    let survey = Survey::take(&mut intake.spool, &zone)?;
    let shown = if intake.has_zoneless { Choice::NO_ZONE.to_owned() } else { zone.to_string() };
    Ok((zone, Choice::new(shown, grounds), survey))
}
