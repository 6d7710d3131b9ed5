//! Reading the rows of a price file whose layout is known.

use sslcarma_advice::message;
use sslcarma_advice::words::{quoted, tame};
use timed_table::cell::{self, Name, Role, Suffix};
use timed_table::stamp::{Fault, StampReader};
use timed_table::table::Row;
use timed_table::zone::suggest_for_abbreviation;
use timed_table::{DateOrder, Error, Result, Zone};

use super::instruments::{Instruments, spell};
use super::layout::Layout;
use super::price_columns::Price;
use super::stated::StatedZone;
use super::symbols::Symbols;
use super::vendors::is_among;
use crate::bars::{Intake, Moment, astray};
use crate::options::RvOptions;
use crate::summary::Flaw;

/// A time in 2020, at which an abbreviation in a header is looked up.
const RECENTLY: i64 = 50 * 365 * timed_table::time::DAY;

/// The ratio of the sides beyond which they make no quote. A cheap option's can be wide, but a tight one does not become so.
const NO_QUOTE: f64 = 50.0;
const WIDE_QUOTE: f64 = 1.5;
const TIGHT_QUOTE: f64 = 1.02;

pub(super) struct RowReader<'a> {
    layout: &'a Layout,
    options: &'a RvOptions,
    name: &'a str,
    order: DateOrder,
    stamps: StampReader,
    usual: Option<Usual>,
    instruments: Instruments,
    /// The symbol and the contract of the last row.
    names: [Vec<u8>; 2],
    /// The zone of this file's stamps that name none.
    pub(super) default_zone: Option<Zone>,
    /// In a table aligned with blanks, an empty cell moves those after it.
    least_width: usize,
    /// The name after the last stamp's time; empty for none.
    zone_name: Vec<u8>,
    /// The last price, and the last bid and ask, which quote files leave empty when they do not change.
    last_price: f64,
    quotes: [f64; 2],
    was_tight: bool,
    pub(super) rows: u64,
    pub(super) unreadable: u64,
}

/// The columns to read and the decimal mark, for a file of closes that names no symbol.
#[derive(Clone, Copy)]
struct Usual {
    open: Option<usize>,
    high: Option<usize>,
    low: Option<usize>,
    close: usize,
    mark: u8,
}

impl<'a> RowReader<'a> {
    pub(super) fn new(
        layout: &'a Layout,
        options: &'a RvOptions,
        name: &'a str,
        order: DateOrder,
        aligned: bool,
        symbols: &Symbols,
    ) -> Result<Self> {
        let prices = &layout.prices;
        let [high, low] = [prices.high, prices.low].map(|column| column.filter(|_| options.returns));
        let mut instruments = layout.instruments.clone();
        if options.adjust_rolls && symbols.asked_for().is_none() && instruments.contract.is_empty() {
            instruments.contract = std::mem::take(&mut instruments.symbol);
        }
        let is_plain = instruments.assignments().next().is_none()
            && prices.trades.is_none()
            && layout.cleaning.assignments().next().is_none()
            && layout.rounding.is_none();
        let usual = match prices.price {
            Price::Close(close) if is_plain => {
                Some(Usual { open: prices.open, high, low, close, mark: layout.decimal.mark() })
            }
            _ => None,
        };
        Ok(Self {
            usual,
            instruments,
            names: Default::default(),
            default_zone: default_zone(layout, options)?,
            layout,
            options,
            name,
            order,
            stamps: StampReader::new(layout.stamp.clone(), order),
            least_width: if aligned { layout.names.len() } else { 0 },
            zone_name: Vec::new(),
            last_price: f64::NAN,
            quotes: [f64::NAN; 2],
            was_tight: false,
            rows: 0,
            unreadable: 0,
        })
    }

    /// The column of stamps, and those of the open, high, low and close, if nothing else needs reading.
    pub(super) fn plain_columns(&self) -> Option<(usize, [Option<usize>; 4])> {
        let Usual { open, high, low, close, .. } = self.usual?;
        let [time] = self.layout.stamp.all_columns()[..] else { return None };
        Some((time, [open, high, low, Some(close)]))
    }

    #[inline(always)]
    pub(super) fn read(&mut self, row: Row<'_>, symbols: &mut Symbols, intake: &mut Intake) -> Result<()> {
        let Some((wall, prices @ [.., close])) = self.usual_row(row) else {
            return self.read_any(row, symbols, intake);
        };
        (self.rows, self.last_price) = (self.rows + 1, close);
        intake.push_usable(wall, prices, || place(self.name, row))
    }

    /// The wall time and the open, high, low and close of a row that raises no question.
    #[inline(always)]
    fn usual_row(&self, row: Row<'_>) -> Option<(i64, [f64; 4])> {
        let Usual { open, high, low, close, mark } = self.usual?;
        let is_usual = row.len() == self.layout.width && self.zone_name.is_empty();
        let wall = self.stamps.on_the_same_day(row).filter(|_| {
            is_usual && row.untrimmed(0).is_some_and(|cell| cell.first().is_some_and(u8::is_ascii_digit))
        })?;
        let (high, low) = (usual_price(row, high, mark)?, usual_price(row, low, mark)?);
        Some((wall, [usual_price(row, open, mark)?, high, low, usual_price(row, Some(close), mark)?]))
    }

    #[inline(never)]
    fn read_any(&mut self, row: Row<'_>, symbols: &mut Symbols, intake: &mut Intake) -> Result<()> {
        let (layout, name) = (self.layout, self.name);
        if row.line <= layout.ends_at {
            return Ok(());
        }
        let clock = match self.stamps.read(row) {
            Ok(clock) => cell::Clock { nanos: rounded(clock.nanos, layout.rounding), ..clock },
            Err(fault) => return self.without_stamp(row, fault, intake),
        };
        let moment = match clock.suffix {
            Suffix::Offset(0) => Moment::Utc(clock.nanos),
            Suffix::Offset(offset) => Moment::Offset(clock.nanos, offset),
            Suffix::None if self.zone_name.is_empty() => Moment::Naive(clock.nanos),
            Suffix::Name(zone) if zone == self.zone_name => Moment::Naive(clock.nanos),
            other => {
                let (wall, zone) =
                    (clock.nanos, if let Suffix::Name(zone) = other { zone.to_vec() } else { Vec::new() });
                self.change_zone(zone, wall, intake)?;
                Moment::Naive(wall)
            }
        };
        if !row.cell(0).first().is_some_and(u8::is_ascii_digit) && row.is_comment() {
            intake.tally.add(Flaw::NotData, 1, || Some(place(name, row)));
            return Ok(());
        }
        self.rows += 1;
        if !self.is_wanted(row, symbols) {
            intake.tally.add(Flaw::OtherSymbol, 1, || None);
            return Ok(());
        }
        if layout.prices.trades.is_some_and(|(column, words)| !is_among(row.cell(column), words)) {
            intake.tally.add(Flaw::NoTrade, 1, || None);
            return Ok(());
        }
        if let Some(flaw) = layout.cleaning.flaw(row) {
            intake.tally.add(flaw, 1, || Some(place(name, row)));
            return Ok(());
        }
        let Some(price) = self.price(row) else {
            self.count_unreadable(row, intake);
            return Ok(());
        };
        let columns = [layout.prices.open, layout.prices.high, layout.prices.low];
        let [open, high, low] = [0, 1, 2].map(|k| {
            let column = columns[k].filter(|_| k == 0 || self.options.returns);
            let own = self.other_price(row, column);
            column
                .and(layout.prices.asks[k])
                .map_or(own, |ask| own.midpoint(self.other_price(row, Some(ask))))
        });
        let taken = intake
            .push(moment, [open, high, low, price], layout.prices.open.is_some(), || place(name, row))?;
        if let Some(time) = taken.filter(|_| !self.instruments.contract.is_empty()) {
            symbols.traded(&self.names[1], time);
        }
        Ok(())
    }

    /// Whether the row is of the symbol being read, or of the very contract that was asked for.
    #[inline]
    fn is_wanted(&mut self, row: Row<'_>, symbols: &mut Symbols) -> bool {
        let (Instruments { symbol, contract }, [root, name]) = (&self.instruments, &mut self.names);
        spell(row, symbol, root);
        spell(row, contract, name);
        let is_asked_for =
            |asked: &[u8]| !contract.is_empty() && (symbol.is_empty() || asked.eq_ignore_ascii_case(name));
        match symbols.asked_for() {
            Some(asked) if is_asked_for(asked) => symbols.accepts(name),
            _ => symbol.is_empty() || symbols.accepts(root),
        }
    }

    /// An open, a high or a low; NaN if it is absent or unreadable.
    #[inline(always)]
    fn other_price(&self, row: Row<'_>, column: Option<usize>) -> f64 {
        let Some(column) = column else { return f64::NAN };
        cell::number(row.cell(column), self.layout.decimal).unwrap_or(f64::NAN)
    }

    /// The number in a column, NaN if it is marked as missing, or `None` if it is unreadable.
    #[inline(always)]
    fn number(&self, row: Row<'_>, column: usize) -> Option<f64> {
        let text = row.cell(column);
        cell::number(text, self.layout.decimal).or_else(|| cell::is_missing(text).then_some(f64::NAN))
    }

    /// The row's price, NaN if it has none, or `None` if it cannot be trusted.
    #[inline]
    fn price(&mut self, row: Row<'_>) -> Option<f64> {
        let price = match self.layout.prices.price {
            Price::Close(close) => self.number(row, close)?,
            Price::Mid(bid, ask) => {
                let fresh = [self.number(row, bid)?, self.number(row, ask)?];
                self.quotes =
                    [0, 1].map(|side| if fresh[side].is_nan() { self.quotes[side] } else { fresh[side] });
                let [bid, ask] = self.quotes;
                if bid <= 0.0 || ask <= 0.0 { 0.0 } else { self.midpoint(bid, ask) }
            }
        };
        // A row of unusual width may be cut or shifted, so its price must look like the one before.
        if row.len() != self.layout.width {
            let ratio = price / self.last_price;
            if row.len() < self.least_width
                || (ratio > 0.0 && !(0.8..1.25).contains(&ratio) && !self.is_whole_bar(row, price))
            {
                return None;
            }
        }
        if price > 0.0 {
            self.last_price = price;
        }
        Some(price)
    }

    /// The middle of a quote; NaN if one side is so far off that it only marks the lack of a bid or an ask.
    fn midpoint(&mut self, bid: f64, ask: f64) -> f64 {
        let ratio = bid.max(ask) / bid.min(ask);
        if ratio > NO_QUOTE || (ratio > WIDE_QUOTE && self.was_tight) {
            return f64::NAN;
        }
        self.was_tight = ratio < TIGHT_QUOTE;
        bid.midpoint(ask)
    }

    /// Whether the row's own open vouches for its close.
    fn is_whole_bar(&self, row: Row<'_>, close: f64) -> bool {
        let open = self.layout.prices.open.and_then(|open| cell::number(row.cell(open), self.layout.decimal));
        open.is_some_and(|open| (0.8..1.25).contains(&(close / open)))
    }

    fn count_unreadable(&mut self, row: Row<'_>, intake: &mut Intake) {
        self.unreadable += 1;
        let text = || quoted(row.joined());
        intake.tally.add(Flaw::Unreadable, 1, || Some(format!("{}: {}", place(self.name, row), text())));
    }

    #[cold]
    fn without_stamp(&mut self, row: Row<'_>, fault: Fault, intake: &mut Intake) -> Result<()> {
        if row.width() == 0 {
            return Ok(());
        }
        let text = self.layout.stamp.text(row);
        match fault {
            Fault::Astray => return Err(astray()),
            Fault::OtherOrder => {
                let (text, order) = (quoted(text), self.order);
                return Err(Error::ambiguous(
                    message!("{text} is no date in the order {order}, which the other rows or "
                    {date_order} " call for; write all dates alike, or correct " {date_order}),
                ));
            }
            Fault::Unreadable => {}
        }
        let has_price =
            self.layout.prices.assignments().iter().any(|&(_, column)| cell::is_number(row.cell(column)));
        let is_label = !text.iter().any(u8::is_ascii_digit)
            && text.iter().any(|byte| byte.is_ascii_alphabetic() || *byte >= 0x80);
        let starts_like_data = text.first().is_some_and(u8::is_ascii_digit);
        if row.is_comment() || (is_label && !cell::is_missing(&text)) || !(has_price || starts_like_data) {
            self.check_repeated_header(row)?;
            intake.tally.add(Flaw::NotData, 1, || Some(place(self.name, row)));
        } else {
            self.rows += 1;
            self.count_unreadable(row, intake);
        }
        Ok(())
    }

    /// Refuses a header inside the file that moves the prices to other columns.
    fn check_repeated_header(&self, row: Row<'_>) -> Result<()> {
        let role = |column: usize| Name::of(&String::from_utf8_lossy(row.cell(column))).map(|name| name.role);
        let Price::Close(close) = self.layout.prices.price else { return Ok(()) };
        let is_same = self.layout.names.get(close).is_some_and(|name| name.as_bytes() == row.cell(close));
        let has = |wanted| (0..row.len().min(100)).any(|column| role(column) == Some(wanted));
        let open_stays =
            self.layout.prices.open.is_none_or(|open| role(open) == Some(Role::Open) || !has(Role::Open));
        let stays = (is_same || role(close) == Some(Role::Close)) && open_stays;
        if !stays && row.len() == self.layout.width && has(Role::Close) && has(Role::Time) {
            return Err(Error::data(
                "a second header puts the columns in another order; give the parts as separate files",
            ));
        }
        Ok(())
    }

    /// Follows the zone that the stamps name from here on.
    #[cold]
    fn change_zone(&mut self, name: Vec<u8>, wall: i64, intake: &mut Intake) -> Result<()> {
        let text = String::from_utf8_lossy(&name);
        let zone = if name.is_empty() {
            self.default_zone.clone()
        } else if name.contains(&b'/') {
            let zone: Zone = text.parse()?;
            intake.named_zone.get_or_insert_with(|| zone.clone());
            Some(zone)
        } else {
            Some(meaning_of(&text, wall, self.options)?)
        };
        intake.set_zone(zone);
        self.zone_name = name;
        Ok(())
    }
}

fn default_zone(layout: &Layout, options: &RvOptions) -> Result<Option<Zone>> {
    Ok(match (&options.input_tz, &layout.zone, options.given_zone()) {
        (Some(zone), ..) | (_, Some(StatedZone::Zone(zone)), _) => Some(zone.clone()),
        (_, Some(StatedZone::Abbreviation(name)), Some(_)) => Some(match suggest_for_abbreviation(name) {
            Some((only, "")) => only.parse()?,
            _ => meaning_of(name, RECENTLY, options)?,
        }),
        (.., market) => market,
    })
}

/// The zone of the options that goes by an abbreviation around this time.
fn meaning_of(abbreviation: &str, wall: i64, options: &RvOptions) -> Result<Zone> {
    let fitting = || options.given_zone().filter(|zone| zone.is_abbreviated(abbreviation.as_bytes(), wall));
    options.input_tz.clone().or_else(fitting).ok_or_else(|| {
        let remedy = match suggest_for_abbreviation(abbreviation) {
            Some((zone, others)) => message!("" {input_tz = zone} "{others}"),
            None => message!("" {input_tz} " with an IANA zone"),
        };
        let name = tame(abbreviation);
        Error::ambiguous(message!("{name} is an abbreviation, not a zone; pass ").then(remedy))
    })
}

/// The nearest multiple of a unit, if the time lies within its slack of one.
#[inline]
fn rounded(time: i64, rounding: Option<(i64, i64)>) -> i64 {
    let Some((unit, slack)) = rounding else { return time };
    let past = time.saturating_add(slack).rem_euclid(unit);
    if past <= 2 * slack { time.saturating_add(slack - past) } else { time }
}

/// The price in `column` if it is a plain positive number, and NaN for no column.
#[inline(always)]
fn usual_price(row: Row<'_>, column: Option<usize>, mark: u8) -> Option<f64> {
    let Some(column) = column else { return Some(f64::NAN) };
    cell::short_decimal(row.untrimmed(column)?, mark).filter(|&price| price > 0.0)
}

fn place(name: &str, row: Row<'_>) -> String {
    format!("{name}, line {}", row.line)
}
