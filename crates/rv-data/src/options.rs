//! The choices that lead from prices to a realized measure.

use jiff::civil::Date;
use timed_table::{Zone, named, setters};

use crate::actions::Actions;
use crate::jumps::Jumps;
use crate::measure::Measure;
use crate::noise::{Scales, TickMeasure};
use crate::realized::RealizedSeries;
use crate::span::Span;
use crate::summary::Summary;
use crate::trading::{ExchangeCalendar, Market, Session};

/// Which end of its bar a stamp marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stamp {
    /// The bar's start, so its close belongs one bar later.
    Start,
    /// The bar's end. Ticks are stamped so.
    End,
}

named!(Stamp, "an end of a bar", { Start => "start", End => "end" });

/// How returns are assigned to slots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grid {
    /// A slot holds the returns within its own time. None crosses a night, a break or an outage.
    #[default]
    Clock,
    /// The paper's formula: the grid prices form one unbroken run, and a slot holds the returns that start
    /// at its prices. A day's last slot then holds the overnight return, and the very last slot is one short.
    Sequence,
}

named!(Grid, "a grid", { Clock => "clock", Sequence => "sequence" });

/// A realized series, and an account of the prices behind it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measured {
    /// The measure of each slot.
    pub series: RealizedSeries,
    /// What was read, inferred and dropped. Show its warnings to the user.
    pub summary: Summary,
    /// The jumps, if [`RvOptions::jumps`] asked for them.
    pub jumps: Option<Jumps>,
}

/// How to turn prices into a realized measure.
///
/// Hours, zone, bar length and stamp are inferred from the data unless they are set, and the [`Summary`] says
/// what was inferred. Setters that take an `Option` leave the choice open on `None`.
///
/// # The rule
///
/// 1. A close belongs to the end of its bar. The bar length is the most common gap between stamps. Among equal
///    stamps the latest row wins.
/// 2. Each interval of the session is cut into slots, and each slot into return intervals (t - every, t]. The
///    price at t is the last close at or before t.
/// 3. A slot is missing when fewer than half of its return intervals hold a price. A day with only missing
///    slots is left out.
/// 4. A slot starts from the last price of the slot before. At an open, or after a missing slot, it starts from
///    its first bar's open; with no open, from a price exactly at its start; failing that, from its first price.
#[derive(Clone, Debug)]
pub struct RvOptions {
    pub(crate) market: Option<Market>,
    pub(crate) session: Option<Session>,
    pub(crate) tz: Option<Zone>,
    pub(crate) input_tz: Option<Zone>,
    pub(crate) stamp: Option<Stamp>,
    pub(crate) bar: Option<Span>,
    pub(crate) every: Span,
    pub(crate) window: Span,
    /// Whether those two were set. If not, they follow the bars and the hours.
    pub(crate) has_every: bool,
    pub(crate) has_window: bool,
    pub(crate) calendar: Option<ExchangeCalendar>,
    pub(crate) actions: Option<Actions>,
    pub(crate) closing_auction: bool,
    pub(crate) adjust_rolls: bool,
    pub(crate) from: Option<Date>,
    pub(crate) to: Option<Date>,
    pub(crate) complete_days: bool,
    pub(crate) grid: Grid,
    pub(crate) measure: Measure,
    pub(crate) bandwidth: Option<usize>,
    pub(crate) scales: Option<Scales>,
    pub(crate) jumps: Option<f64>,
    pub(crate) signature: bool,
    pub(crate) returns: bool,
    pub(crate) drop_suspect: bool,
    pub(crate) drop_stale: bool,
}

impl Default for RvOptions {
    fn default() -> Self {
        Self {
            market: None,
            session: None,
            tz: None,
            input_tz: None,
            stamp: None,
            bar: None,
            every: Span(5 * 60),
            window: Span(30 * 60),
            has_every: false,
            has_window: false,
            calendar: None,
            actions: None,
            closing_auction: false,
            adjust_rolls: false,
            from: None,
            to: None,
            complete_days: false,
            grid: Grid::Clock,
            measure: Measure::Variance,
            bandwidth: None,
            scales: None,
            jumps: None,
            signature: false,
            returns: false,
            drop_suspect: false,
            drop_stale: false,
        }
    }
}

impl RvOptions {
    /// Realized variance of 5-minute returns in 30-minute slots, or the nearest lengths that the bars and the hours allow.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        /// Takes the hours, the zone and the calendar from a market, unless they are set themselves.
        market: impl Into<Option<Market>>,
        /// Holidays and early closes, over those of the market.
        calendar: impl Into<Option<ExchangeCalendar>>,
        /// Splits and dividends, which are taken out of the overnight returns.
        actions: impl Into<Option<Actions>>,
        /// The trading hours, on the clock of [`tz`](Self::tz).
        session: impl Into<Option<Session>>,
        /// The market's zone.
        tz: impl Into<Option<Zone>>,
        /// The zone of stamps that carry no offset; by default the market's. Epoch numbers are UTC.
        input_tz: impl Into<Option<Zone>>,
        /// Which end of its bar a stamp marks.
        stamp: impl Into<Option<Stamp>>,
        /// The length of a bar.
        bar: impl Into<Option<Span>>,
        /// The first trading date to keep.
        from: impl Into<Option<Date>>,
        /// The last trading date to keep.
        to: impl Into<Option<Date>>,
        /// Keeps only the days with no missing slot.
        complete_days: bool,
        /// How returns are assigned to slots.
        grid: Grid,
        /// What is computed from a slot's returns.
        measure: Measure,
        /// The bandwidth H of [`Measure::Kernel`], in ticks. By default each day's noise chooses it.
        bandwidth: impl Into<Option<usize>>,
        /// The scales of [`Measure::TwoScale`]. By default each day's noise chooses them.
        scales: impl Into<Option<Scales>>,
        /// Also tests each return for a [jump](Jumps), with this chance of a false alarm in a day.
        jumps: impl Into<Option<f64>>,
        /// Also gives the summary its [signature plot](Summary::signature), as [`inspect_files`](Self::inspect_files) does.
        signature: bool,
        /// Also gives the series its [returns](RealizedSeries::returns), [overnight
        /// returns](RealizedSeries::overnight) and [ranges](RealizedSeries::ranges).
        returns: bool,
        /// Removes [suspect prints](crate::Flaw::Suspect), which are otherwise only reported.
        drop_suspect: bool,
        /// Removes [stale prices](crate::Flaw::Stale), which are otherwise only reported.
        drop_stale: bool,
        /// Ends the slot before a close with the first new price within 15 minutes after it.
        closing_auction: bool,
        /// Removes the gap where one futures contract gives way to the next, by scaling the later prices.
        ///
        /// Without a column of contracts, that is wherever a bar opens far from the close of the bar just before.
        adjust_rolls: bool,
    }

    /// The return interval. The measures that use every tick have none.
    pub fn every(self, every: Span) -> Self {
        Self { every, has_every: true, ..self }
    }

    /// The length of a slot.
    pub fn window(self, window: Span) -> Self {
        Self { window, has_window: true, ..self }
    }

    /// The calendar that is applied: the market's, with any other over it.
    pub fn given_calendar(&self) -> Option<ExchangeCalendar> {
        self.calendar.clone().or(self.market.map(Market::calendar)).map(|calendar| calendar.over(self.market))
    }

    pub(crate) fn tick_measure(&self) -> Option<TickMeasure> {
        self.measure.of_ticks(self.bandwidth, self.scales)
    }

    pub(crate) fn given_session(&self) -> Option<Session> {
        self.session.clone().or_else(|| self.market.map(Market::session))
    }

    pub(crate) fn given_zone(&self) -> Option<Zone> {
        self.tz.clone().or_else(|| self.market.map(Market::zone))
    }
}
