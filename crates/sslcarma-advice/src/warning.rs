//! Signs that a result may be wrong.

use serde::{Deserialize, Serialize, Serializer};

use crate::message::Message;

/// Something about the data that may make a result wrong. In JSON it is its code alone, beside the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What kind of thing it is. Match on this, since the wording may change.
    pub code: WarningCode,
    /// What was found, and the remedy.
    pub message: Message,
}

/// The kind of a [`Warning`]. In JSON a code is written as `stamp-assumed`, and it never changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WarningCode {
    /// No column has a known name for a price, so one was chosen by its numbers.
    ColumnsGuessed,
    /// The data do not show which end of its bar a stamp marks.
    StampAssumed,
    /// The inferred hours go beyond a known market's regular ones.
    ExtendedHours,
    /// The data contradict the trading hours or the zone.
    HoursMisfit,
    /// The return interval is not a multiple of the bar length.
    UnequalReturns,
    /// Part of the file has bars of another length.
    MixedBars,
    /// Many rows share a stamp but not a price, as if the file mixed instruments.
    ConflictingRows,
    /// Each open only repeats the previous close, even after a night.
    OpensRepeatClose,
    /// The price changes by a factor of 1.5 or more in one row.
    PriceLeap,
    /// Rows are unreadable, lack a usable price, or have a time that the clock skipped.
    UnusableRows,
    /// Suspect prints were kept.
    SuspectPrints,
    /// Stale prices were kept, and some slots are zero.
    StalePrices,
    /// The files were inspected, but the options make no series of them.
    NoSeries,
    /// Rows of text in a series file were skipped.
    TextSkipped,
    /// Blank lines or absent slots in a series file were taken as missing values.
    TakenAsMissing,
    /// The dates of a series file are unevenly spaced, but its rows were taken as consecutive steps.
    UnevenDates,
    /// The rows of a series file were sorted by their dates.
    RowsSorted,
    /// A note on which column places the values of a series file, and in what unit.
    TimesInferred,
    /// A note on which column was taken for the error bars.
    ErrorsInferred,
    /// A column looks like times, error bars or stations, but is not used.
    ColumnUnused,
    /// The file has no times that a model's clock or a zone could apply to.
    ClockUnused,
    /// Stamps that lie slightly off a grid were moved onto it.
    StampsSnapped,
    /// A note that the clock is put forward or back within the file.
    ClockChanges,
    /// The stamps and the model's clock tell their zones differently, so the phase rests on an assumption.
    ZoneAssumed,
    /// Several rows share a time, and all were kept.
    RepeatedTimes,
    /// Rows that repeat another row exactly were dropped.
    DuplicatesDropped,
    /// A long gap, a break in the order of the rows or a year far ahead suggests that a stamp is miswritten.
    StampAstray,
    /// A number such as -9999 lies far from all others, and may stand for a missing value.
    Sentinel,
    /// Letters that qualify a number, as in `6.8 p`, were dropped.
    FlagsDropped,

    /// The file lacks a column that the model was fitted with.
    ColumnAbsent,
    /// A note that the model does not say which columns it was fitted with.
    ColumnsUnrecorded,
    /// The file has a bid or an ask, but not both, and no trades.
    OneSidedQuotes,
    /// A note on the holidays and early closes that a calendar took out.
    CalendarApplied,
    /// The calendar does not know a date, or which slots its early close shuts.
    CalendarUnknown,
    /// A bar opens far from the close of the bar just before, as it does when a future is rolled.
    PossibleRoll,
    /// A note on the gaps between contracts that were removed.
    RollsAdjusted,
    /// The price moves far across missing slots, as in a trading halt.
    Halt,
    /// Trading is too thin for the return interval, so many slots are missing.
    ThinTrading,
    /// Some prices are negative, and have no log return.
    NegativePrices,
    /// The market opens or closes at another time from some date on.
    HoursChanged,
    /// A price just after the close moves more than the whole last slot, as a closing auction does.
    ClosingAuction,
    /// The bars do not end at the edges of the slots.
    MisalignedBars,
    /// The open, high, low and close of a bar contradict each other.
    InconsistentBars,
    /// A day's stamps are shifted against those of the days around it.
    DayShifted,
    /// The prices end within a slot.
    UnfinishedSlot,
    /// The series ends before the prices do.
    EndsEarly,
    /// The price gaps overnight and then stands still all day, as at a price limit.
    LockedDays,
    /// The price gaps overnight and trades as calmly as before, as after a split.
    PossibleSplit,
    /// A note on the splits and dividends that were applied.
    ActionsApplied,
    /// A split or a dividend makes its night's return larger, as if the prices were already adjusted, or has no night.
    ActionMisfit,
    /// Noise in the prices inflates the measure by over a tenth.
    Noise,
    /// In some slots a formula had too few ticks or was not positive, so the robust measure stands in.
    MeasureReplaced,
    /// Some returns had too few others around them for a test of jumps.
    Untested,
    /// A fit or a test has fewer than 20 days.
    FewDays,
    /// The horizon lies beyond the last at which intervals were measured.
    BeyondCalibration,
    /// Forecasts were raised to the floor that keeps a linear forecast positive.
    RaisedToFloor,
    /// The last update passed over trading days.
    DaysSkipped,
    /// A coming event is of a kind that has not occurred before, so its effect is not known.
    NewEvent,
    /// The volatility is so high that the values may not be variances of log returns.
    ImplausibleScale,
    /// An option has no effect on this model or these data.
    OptionUnused,
    /// A note on what an update of a forecaster took in.
    Updated,
    /// An update revises days that are too old to revise.
    RevisionIgnored,
    /// An update's prices or variances lie far from the forecaster's last ones.
    HistoryBreak,
    /// An update lacks the night before its first day, or all its returns.
    NightLost,
    /// An update ends before the forecaster's origin, and changes nothing.
    NothingNew,
    /// The forecaster was saved without what the checks of an update need.
    Unchecked,
    /// The last days of the series have no value, so the forecast starts before them.
    EarlyOrigin,
    /// A forecast passes over a holiday of the market that the series' dates suggest.
    CalendarInferred,
    /// The dates lie weeks or months apart, so a forecast's own dates mean little.
    SparseDates,
    /// A value at risk was asked for, but the series has no returns from close to close.
    NoReturns,
    /// A symbol of a book has no forecast, or its last update failed.
    SymbolFailed,
    /// A symbol is too new to be fitted, so another's variance stands in.
    NewSymbol,
    /// A symbol has no price on the book's last day.
    StaleSymbol,
    /// A symbol's slots are not those of the rest of the book.
    SlotsDiffer,
}

impl WarningCode {
    /// Whether it only says what was inferred, and casts no doubt on the data.
    pub fn is_note(self) -> bool {
        matches!(
            self,
            Self::TimesInferred
                | Self::ErrorsInferred
                | Self::ColumnsUnrecorded
                | Self::ClockChanges
                | Self::RowsSorted
                | Self::CalendarApplied
                | Self::RollsAdjusted
                | Self::ActionsApplied
                | Self::Updated
        )
    }

    /// A warning of this kind.
    pub fn says(self, message: impl Into<Message>) -> Warning {
        Warning { code: self, message: message.into() }
    }
}

impl Serialize for Warning {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.code.serialize(out)
    }
}
