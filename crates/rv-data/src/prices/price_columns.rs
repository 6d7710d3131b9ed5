//! Finding the columns that hold the prices.

use sslcarma_advice::message;
use sslcarma_advice::words::{list, quoted, tame};
use timed_table::cell::{self, Role, Side};
use timed_table::table::{Head, OwnedRow};
use timed_table::{Error, Result};

use super::vendors::{Vendor, is_among};
use super::{PriceFormat, chosen, name_of};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Price {
    Close(usize),
    /// Midway between a bid and an ask.
    Mid(usize, usize),
}

#[derive(Clone, Debug)]
pub(super) struct PriceColumns {
    pub(super) price: Price,
    pub(super) open: Option<usize>,
    pub(super) high: Option<usize>,
    pub(super) low: Option<usize>,
    /// Beside a midpoint, the ask's open, high and low. Those above are then the bid's.
    pub(super) asks: [Option<usize>; 3],
    /// In a log of orders, the column and the words that mark a trade.
    pub(super) trades: Option<(usize, &'static str)>,
    /// Whether the price is one side of a quote, for want of the other.
    pub(super) is_one_sided: bool,
    /// The symbol that the header gives to these columns.
    pub(super) label: Option<String>,
    /// Whether the price was told from its numbers, for want of a known name.
    pub(super) is_guessed: bool,
    /// Whether the numbers overruled the names.
    pub(super) is_misnamed: bool,
    /// The close of other bars that have no names either.
    pub(super) rival: Option<usize>,
}

impl PriceColumns {
    /// Each column in use, under its key in [`Columns`](crate::Columns).
    pub(super) fn assignments(&self) -> Vec<(&'static str, usize)> {
        let (close, bid, ask) = match self.price {
            Price::Close(close) => (Some(close), None, None),
            Price::Mid(bid, ask) => (None, Some(bid), Some(ask)),
        };
        let keys = ["open", "high", "low", "close", "bid", "ask"].into_iter();
        let all = keys.zip([self.open, self.high, self.low, close, bid, ask]);
        all.filter_map(|(key, column)| Some((key, column?))).collect()
    }
}

/// `taken` are the columns of the stamp.
pub(super) fn find(
    head: &Head,
    format: &PriceFormat,
    taken: &[usize],
    vendor: &Vendor,
) -> Result<PriceColumns> {
    let free = || (0..head.columns()).filter(|column| !taken.contains(column));
    let numeric: Vec<usize> = free().filter(|&column| head.mostly(column, cell::is_number)).collect();
    let given = |key: &str| chosen(head, format, key);
    let role = |column: usize| name_of(head, column).map(|name| name.role);
    let with_role = |wanted: Role| -> Vec<usize> {
        numeric.iter().copied().filter(|&c| role(c) == Some(wanted)).collect()
    };
    let has_positive =
        |column: &usize| head.cells(*column).filter_map(cell::plain_number).any(|price| price > 0.0);

    let closes: Vec<usize> = with_role(Role::Close).into_iter().filter(has_positive).collect();
    let wants_quotes = given("bid")?.flatten().or(given("ask")?.flatten()).is_some();
    let trades = vendor.trades.and_then(|(column, words)| Some((head.select(column).ok()?, words)));
    // The price of an order may be on either side.
    let has_orders =
        trades.is_some_and(|(column, words)| !head.cells(column).all(|cell| is_among(cell, words)));
    let has_quotes = [Role::Bid, Role::Ask].iter().all(|&side| !with_role(side).is_empty());
    let uses_closes = !(closes.is_empty() || wants_quotes || (has_orders && has_quotes));
    let close = given("close")?.or(vendor.close.and_then(|column| head.select(column).ok()).map(Some));
    let quote = |key, side| match (given(key)?, &with_role(side)[..]) {
        (None, columns @ [_, ..]) if !close.map_or(uses_closes, |close| close.is_some()) => {
            best_close(head, columns, format).map(Some)
        }
        (chosen, _) => Ok(chosen.flatten()),
    };
    let mut found = match (close, quote("bid", Role::Bid)?, quote("ask", Role::Ask)?) {
        (Some(Some(close)), ..) => PriceColumns { trades, ..beside(head, &numeric, close) },
        (None, ..) if uses_closes => {
            PriceColumns { trades, ..beside(head, &numeric, best_close(head, &closes, format)?) }
        }
        (_, Some(bid), Some(ask)) => {
            midway(Price::Mid(bid, ask), beside(head, &numeric, bid), &beside(head, &numeric, ask))
        }
        (_, Some(only), None) | (_, None, Some(only)) => {
            PriceColumns { is_one_sided: !wants_quotes, ..beside(head, &numeric, only) }
        }
        _ => {
            if let Some(named) = free().find(|&column| role(column) == Some(Role::Close)) {
                let found = head.cells(named).next().map_or("nothing".to_owned(), quoted);
                let named = head.describe(named);
                return Err(Error::data(
                    message!("{named} holds {found}, not prices; pass " {columns = "close=N"}),
                ));
            }
            let has_bars =
                [Role::Open, Role::High, Role::Low].iter().any(|&part| !with_role(part).is_empty());
            let is_open_to_guess = |&column: &usize| role(column).is_none_or(|role| role == Role::Series);
            let unknown: Vec<usize> = numeric.iter().copied().filter(is_open_to_guess).collect();
            let guess = if has_bars { None } else { by_numbers(head, &unknown, taken, format) };
            guess.ok_or_else(|| {
                let all = head.inventory();
                Error::ambiguous(
                    message!("cannot tell which column is the price; {all}; pass " {columns = "close=N"}),
                )
            })?
        }
    };
    if let (Some(Some(close)), true) = (given("close")?, head.headers.is_empty()) {
        found = by_numbers(head, &numeric, taken, format)
            .filter(|bars| bars.price == Price::Close(close))
            .map_or(found, |bars| PriceColumns { rival: None, ..bars });
    }
    if given("close")?.is_none() && !found.is_guessed {
        found = renamed(head, &found, taken).unwrap_or(found);
    }
    // A high without a low is something else if it is no price, as the `l` of a last trade's number is not.
    if let (Price::Close(close), Some(only), None) | (Price::Close(close), None, Some(only)) =
        (found.price, found.high, found.low)
        && are_far_apart(head, only, close)
    {
        (found.high, found.low) = (None, None);
    }
    for (key, column) in [("open", &mut found.open), ("high", &mut found.high), ("low", &mut found.low)] {
        *column = given(key)?.unwrap_or(*column);
    }
    check_bars(head, &found)?;
    Ok(found)
}

/// The bars midway between those of a bid and an ask.
fn midway(price: Price, bids: PriceColumns, asks: &PriceColumns) -> PriceColumns {
    let asks = [asks.open, asks.high, asks.low];
    let [open, high, low] = [0, 1, 2].map(|k| asks[k].and([bids.open, bids.high, bids.low][k]));
    PriceColumns { price, open, high, low, asks, ..bids }
}

fn lone(price: Price) -> PriceColumns {
    PriceColumns {
        price,
        open: None,
        high: None,
        low: None,
        asks: [None; 3],
        trades: None,
        is_one_sided: false,
        label: None,
        is_guessed: false,
        is_misnamed: false,
        rival: None,
    }
}

/// What the header says of a column besides its role, such as the symbol over it or in its name.
pub(super) fn label(head: &Head, column: usize) -> Option<String> {
    let other_row = || {
        head.labels(column).find(|label| cell::Name::of(label).is_none_or(|_| *label != head.name(column)))
    };
    name_of(head, column).and_then(|name| name.qualifier).or_else(|| other_row().map(str::to_owned))
}

/// The best of the columns named as a close, for the symbol that was asked for.
fn best_close(head: &Head, closes: &[usize], format: &PriceFormat) -> Result<usize> {
    let rank = |column: &usize| name_of(head, *column).map(|name| name.rank);
    let best = closes.iter().map(rank).min().flatten();
    let rivals: Vec<usize> = closes.iter().copied().filter(|column| rank(column) == best).collect();
    let labels: Vec<String> = rivals.iter().filter_map(|&column| label(head, column)).collect();
    let is_copy = |column: &usize| head.cells(*column).eq(head.cells(rivals[0]));
    if rivals.iter().all(is_copy) && (rivals.len() == 1 || labels.is_empty()) {
        return Ok(rivals[0]);
    }
    if labels.len() < rivals.len() || labels.iter().all(|label| *label == labels[0]) {
        let columns = list(rivals.iter().map(|&column| head.describe(column)), "and");
        return Err(Error::ambiguous(
            message!("{columns} may each be the close; pass " {columns = "close=N"}),
        ));
    }
    let wanted = format.symbol.as_deref();
    let index =
        labels.iter().position(|label| wanted.is_some_and(|wanted| label.eq_ignore_ascii_case(wanted)));
    index
        .map(|index| rivals[index])
        .ok_or_else(|| super::symbols::choice_needed(wanted, labels.iter().map(tame)))
}

/// The close, with the open, high and low that go with it.
fn beside(head: &Head, numeric: &[usize], close: usize) -> PriceColumns {
    let own = label(head, close);
    let side: Option<Side> = name_of(head, close).and_then(|name| name.side);
    let several = numeric.iter().filter(|&&column| head.name(column) == head.name(close)).count() > 1;
    let partner = |role: Role| {
        let is_kin = |column: usize, name: &cell::Name| {
            name.role == role
                && name.side == side
                && (label(head, column) == own || (name.qualifier.is_none() && !several))
        };
        let kin = numeric.iter().filter_map(|&column| {
            Some((name_of(head, column).filter(|name| is_kin(column, name))?.rank, column))
        });
        kin.min_by_key(|&(rank, column)| (rank, column.abs_diff(close)))
            .map(|(_, column)| column)
            .filter(|&column| column != close)
    };
    // An adjusted close, or some other column that the user chose, is not on the scale of the open.
    let plain = cell::normalise(head.name(close));
    let is_close = name_of(head, close).is_some_and(|name| name.role == Role::Close || side.is_some())
        && !plain.starts_with("adj");
    let [open, high, low] =
        [Role::Open, Role::High, Role::Low].map(|role| partner(role).filter(|_| is_close));
    PriceColumns { open, high, low, label: own, ..lone(Price::Close(close)) }
}

/// The sample's rows in which all of `columns` hold a positive number.
pub(super) fn numbers<const N: usize>(head: &Head, columns: [usize; N]) -> Vec<[f64; N]> {
    // Either decimal mark will do for comparing neighbours, as long as it is the same for all.
    let read = |mark| -> Vec<[f64; N]> {
        let number = |row: &OwnedRow, column| cell::number(row.view().cell(column), mark).unwrap_or(0.0);
        let rows = head.sample.iter().map(|row| columns.map(|column| number(row, column)));
        rows.filter(|row| row.iter().all(|&number| number > 0.0)).collect()
    };
    let (point, comma) = (read(timed_table::Decimal::Point), read(timed_table::Decimal::Comma));
    if comma.len() > point.len() { comma } else { point }
}

fn nearly_all<T>(rows: &[T], holds: impl Fn(&T) -> bool) -> bool {
    !rows.is_empty() && 10 * rows.iter().filter(|row| holds(row)).count() >= 9 * rows.len()
}

/// The prices among columns without known names: four that form bars, a trade within its quote, a quote, or a single one.
fn by_numbers(head: &Head, columns: &[usize], taken: &[usize], format: &PriceFormat) -> Option<PriceColumns> {
    let is_wanted = |column: &&usize| {
        format.symbol.as_ref().is_some_and(|wanted| head.name(**column).eq_ignore_ascii_case(wanted))
    };
    if let Some(&column) = columns.iter().find(is_wanted) {
        let label = Some(head.name(column).to_owned());
        return Some(PriceColumns { label, ..lone(Price::Close(column)) });
    }
    let guessed = |found: PriceColumns| Some(PriceColumns { is_guessed: true, ..found });
    let bars_from = |first: usize| {
        let mut fours = columns.windows(4).enumerate().skip(first);
        fours.find_map(|(at, four)| Some((at, as_bars(head, [four[0], four[1], four[2], four[3]], taken)?)))
    };
    if let Some((at, bars)) = bars_from(0) {
        let (Price::Close(close), Some((_, other @ PriceColumns { price: Price::Close(rival), .. }))) =
            (bars.price, bars_from(at + 4))
        else {
            return guessed(bars);
        };
        // Quote bars have the bid's four prices and the ask's.
        let wants_one = format.columns.get("close").is_some();
        return guessed(match (is_quote(head, close, rival), wants_one) {
            (true, false) => midway(Price::Mid(close, rival), bars, &other),
            _ => PriceColumns { rival: Some(rival), ..bars },
        });
    }
    // A price takes small steps, both up and down. A counter or a second stamp goes one way.
    let is_price = |column: &usize| {
        let prices = numbers(head, [*column]);
        let steps: Vec<f64> = prices.windows(2).map(|pair| pair[1][0] / pair[0][0] - 1.0).collect();
        nearly_all(&steps, |step| step.abs() < 0.1)
            && steps.iter().any(|&s| s > 0.0)
            && steps.iter().any(|&s| s < 0.0)
    };
    let prices: Vec<usize> = columns.iter().copied().filter(|c| columns.len() == 1 || is_price(c)).collect();
    match prices[..] {
        [only] => guessed(lone(Price::Close(only))),
        [a, b] if head.headers.is_empty() && is_quote(head, a, b) => guessed(lone(Price::Mid(a, b))),
        [a, b, c] if head.headers.is_empty() => {
            let rows = numbers(head, [a, b, c]);
            let is_inside = |&k: &usize| {
                let [one, other] = [(k + 1) % 3, (k + 2) % 3];
                let encloses = |low: usize, high: usize| {
                    nearly_all(&rows, |x| x[low] <= x[k] && x[k] <= x[high] && x[high] < 1.01 * x[low])
                };
                encloses(one, other) || encloses(other, one)
            };
            guessed(lone(Price::Close(prices[(0..3).find(is_inside)?])))
        }
        _ => None,
    }
}

/// Whether one column stays just above the other, as an ask does above a bid.
fn is_quote(head: &Head, a: usize, b: usize) -> bool {
    let spreads: Vec<f64> = numbers(head, [a, b]).iter().map(|[a, b]| b / a - 1.0).collect();
    [1.0, -1.0].iter().any(|sign| nearly_all(&spreads, |spread| (0.0..0.01).contains(&(sign * spread))))
}

/// The bars that four named columns make in another order, if in their own the high and the low enclose little.
fn renamed(head: &Head, named: &PriceColumns, taken: &[usize]) -> Option<PriceColumns> {
    let in_order = |bars: &PriceColumns| match bars.price {
        Price::Close(close) => Some([bars.open?, bars.high?, bars.low?, close]),
        Price::Mid(..) => None,
    };
    let rows = numbers(head, in_order(named)?);
    let encloses =
        |[open, high, low, close]: &&[f64; 4]| open.max(*close) <= *high && open.min(*close) >= *low;
    if rows.len() < 20 || 4 * rows.iter().filter(encloses).count() > 3 * rows.len() {
        return None;
    }
    // An adjusted column may pass for a high too, but true bars join up, and their wicks are no longer than their moves.
    let bars = as_bars(head, in_order(named)?, taken)?;
    let rows = numbers(head, in_order(&bars)?);
    let total = |size: &dyn Fn(&[f64; 4], &[f64; 4]) -> f64| {
        rows.windows(2).map(|x| size(&x[0], &x[1]).abs()).sum::<f64>()
    };
    let moves = total(&|before, bar| bar[3] - before[3]);
    let gaps = total(&|before, bar| bar[0] - before[3]).min(total(&|bar, before| bar[0] - before[3]));
    let ranges = total(&|_, bar| bar[1] - bar[2]);
    (2.0 * gaps < moves && ranges < 4.0 * moves).then(|| PriceColumns {
        is_misnamed: true,
        label: named.label.clone(),
        trades: named.trades,
        ..bars
    })
}

/// Four columns as bars: the high and the low enclose the others, and the open lies near the previous close.
fn as_bars(head: &Head, columns: [usize; 4], taken: &[usize]) -> Option<PriceColumns> {
    let rows = numbers(head, columns);
    let greatest = |row: &[f64; 4]| row.iter().copied().fold(0.0, f64::max);
    let least = |row: &[f64; 4]| row.iter().copied().fold(f64::INFINITY, f64::min);
    if !nearly_all(&rows, |row| greatest(row) < 1.5 * least(row)) {
        return None;
    }
    let hits = |index: usize, extreme: &dyn Fn(&[f64; 4]) -> f64| {
        rows.iter().filter(|row| row[index] == extreme(row)).count()
    };
    // Ties go to the usual order, which is open, high, low, close.
    let high = [3, 0, 2, 1].into_iter().max_by_key(|&index| hits(index, &greatest))?;
    let low =
        [3, 0, 1, 2].into_iter().filter(|&index| index != high).max_by_key(|&index| hits(index, &least))?;
    if !nearly_all(&rows, |row| row[high] == greatest(row) && row[low] == least(row)) {
        return None;
    }
    let mut rest = (0..4).filter(|&index| index != high && index != low);
    let (mut open, mut close) = (rest.next()?, rest.next()?);
    let jumps = |from: usize, to: usize| {
        rows.windows(2).map(|pair| (pair[1][to] / pair[0][from]).ln().abs()).sum::<f64>()
    };
    let (forward, backward) = (jumps(close, open), jumps(open, close));
    let contradicts = match runs_forward(head, taken) {
        Some(true) => backward < 0.7 * forward,
        Some(false) => forward < 0.7 * backward,
        None => false,
    };
    if contradicts && (rows.len() >= 20 || [open, high, low, close] != [0, 1, 2, 3]) {
        (open, close) = (close, open);
    }
    let [open, high, low] = [open, high, low].map(|index| Some(columns[index]));
    Some(PriceColumns { open, high, low, ..lone(Price::Close(columns[close])) })
}

/// Whether the sample runs forward in time, judged by the numbers in neighbouring stamps.
fn runs_forward(head: &Head, stamp: &[usize]) -> Option<bool> {
    let key = |row: &OwnedRow| -> Vec<(usize, Vec<u8>)> {
        let runs =
            stamp.iter().flat_map(|&column| row.view().cell(column).split(|byte| !byte.is_ascii_digit()));
        runs.map(|digits| (digits.len(), digits.to_vec())).collect()
    };
    let keys: Vec<_> = head.sample.iter().map(key).collect();
    let steps: Vec<bool> =
        keys.windows(2).filter(|pair| pair[0] != pair[1]).map(|pair| pair[0] < pair[1]).collect();
    let forward = steps.iter().filter(|&&step| step).count();
    (4 * forward > 3 * steps.len() || 4 * forward < steps.len()).then_some(2 * forward > steps.len())
}

fn are_far_apart(head: &Head, one: usize, other: usize) -> bool {
    let rows = numbers(head, [one, other]);
    2 * rows.iter().filter(|[a, b]| a / b > 2.0 || b / a > 2.0).count() > rows.len()
}

/// Refuses columns that cannot be the bars they are named as, which is how a shifted header shows.
fn check_bars(head: &Head, found: &PriceColumns) -> Result<()> {
    let Price::Close(close) = found.price else { return Ok(()) };
    for other in [found.open, found.high, found.low].into_iter().flatten() {
        if are_far_apart(head, other, close) {
            let (other, close) = (head.describe(other), head.describe(close));
            return Err(Error::data(
                message!("{other} and {close} are too far apart to be prices of one bar; if \
                numbers hold commas, quote them or use another delimiter, or else pass " {columns}),
            ));
        }
    }
    Ok(())
}
