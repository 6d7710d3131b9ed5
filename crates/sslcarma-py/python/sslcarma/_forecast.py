"""Forecasts of realized variance."""

import datetime as dt
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, Self, TypedDict, Unpack, overload

import pandas as pd
from numpy.typing import ArrayLike

from . import _native
from ._arrays import iso_dates, numbers
from ._parallel import Executor
from ._prices import is_many
from ._result import Data, FilePath, Result, Shown, Summarized, Summary, warn, write
from ._series import SeriesLike, parts, realized, within
from ._symbols import BySymbol
from ._tables import CalendarLike, DatedLike, calendar_settings, dated
from ._zones import instants, zone_name


class Forecast(Result):
    """Forecasts from one origin, with intervals."""

    def __init__(self, shown: Shown, tz: str | None, label: str = "") -> None:
        super().__init__(shown)
        self._tz = tz
        self.model: str = self._data["model"]
        self.level: float = self._data["level"]
        self.days_per_year: float = self._data["days_per_year"]
        self.warnings = warn(label + warning for warning in self._data["warnings"])

    @property
    def frame(self) -> pd.DataFrame:
        """A row for each coming slot, indexed by its end in the market's zone if the hours are known.

        `forecast`, `low` and `high` are realized variances. The `volatility` columns are annualised: 0.2 is 20%.
        """
        slots = self._data["slots"]
        rows = pd.DataFrame({key: slot[key] for key in ("ahead", "date", "slot")} | _amounts(slot) for slot in slots)
        rows["date"] = pd.to_datetime(rows["date"])
        if slots[0]["end"] is not None:
            rows.index = instants(pd.DatetimeIndex([slot["end"] for slot in slots]), self._tz).rename("time")
        return rows

    @property
    def rest_of_day(self) -> "pd.Series[float]":
        """The total from the next slot to its day's close, named by that date."""
        total = self._data["rest_of_day"]
        return pd.Series(_amounts(total), name=total["date"], dtype=float)

    @property
    def days(self) -> pd.DataFrame:
        """A row for each coming whole day, with the `variance` of its trading hours and its annualised `volatility`.

        With returns it also has the variance from `close_to_close`, which the volatility then is of, the value at risk
        (`var95`, `var99`) and the expected shortfall (`es95`, `es99`).
        """
        days = self._data["days"]
        return pd.DataFrame(map(_day, days), pd.DatetimeIndex([day["date"] for day in days], name="date"))

    @property
    def horizons(self) -> pd.DataFrame:
        """A row for each span of `days=`, with its first and last date and the columns of `days` over the whole span.

        The losses are log returns, at each of `levels=`: `var97.5`, `es97.5` and so on.
        """
        if "horizons" not in self._data:
            raise ValueError("no spans were asked for; pass days=(1, 10), say")
        return pd.DataFrame(map(span_row, self._data["horizons"])).set_index("days")


def span_settings(days: int | Iterable[int], levels: float | Iterable[float] | None, short: bool) -> Data:
    def listed(given: Any) -> list[Any] | None:
        return None if given is None else list(given) if isinstance(given, Iterable) else [given]

    return {"days": listed(days), "levels": listed(levels), "short": short}


def span_row(span: Data) -> Data:
    return {"days": span["days"]} | {key: pd.Timestamp(span[key]) for key in ("date", "last_date")} | _day(span)


def losses_row(entry: Data) -> Data:
    names = (("value_at_risk", "var"), ("expected_shortfall", "es"))
    return {short + level: loss for name, short in names for level, loss in entry.get(name, {}).items()}


def _day(day: Data) -> Data:
    row: Data = {}
    for name in filter(day.get, ("variance", "close_to_close", "volatility")):
        row |= {name: day[name]["forecast"], f"{name}_low": day[name]["low"], f"{name}_high": day[name]["high"]}
    return row | losses_row(day)


def _amounts(entry: Data) -> Data:
    variance, volatility = entry["variance"], entry["volatility"]
    annual = {"volatility": "forecast", "volatility_low": "low", "volatility_high": "high"}
    return {key: variance[key] for key in annual.values()} | {name: volatility[key] for name, key in annual.items()}


class Forecaster(Summarized):
    """A model that is fitted once, and then follows the series without refitting.

    The arguments are those of `sslcarma.forecast`.
    """

    notes: tuple[str, ...] = ()
    """What the last update took in."""

    def __init__(
        self,
        series: SeriesLike,
        model: str = "default",
        *,
        lengths: ArrayLike | None = None,
        order: tuple[int, int] | None = None,
        ignore_returns: bool = False,
        market: str | None = None,
        calendar: "CalendarLike | None" = None,
        events: "DatedLike | None" = None,
        threads: int | None = None,
    ) -> None:
        self._calendar = calendar_settings(market, calendar)
        series = within(realized(series), self._calendar)
        settings: Data = {"model": model, "lengths": numbers(lengths, "lengths"), "order": order, "threads": threads}
        settings |= {"events": dated(events, "events"), "tz": series.tz, "market": market}
        self._native, self._tz = _native.Forecaster(parts(series, ignore_returns), settings), series.tz

    @classmethod
    def from_json(
        cls,
        text: str,
        *,
        tz: dt.tzinfo | str | None = None,
        market: str | None = None,
        calendar: "CalendarLike | None" = None,
    ) -> Self:
        """Reads a saved forecaster. It names no zone, so give that again. A calendar replaces its own."""
        forecaster = cls.__new__(cls)
        forecaster._native, forecaster._tz = _native.Forecaster.from_json(text), zone_name(tz)
        forecaster._calendar = calendar_settings(market, calendar)
        return forecaster

    def to_json(self) -> str:
        """The text that `sslcarma forecast --save` writes and `--load` reads."""
        return self._native.to_json()

    def save(self, path: FilePath) -> None:
        """Writes `to_json` to a file."""
        write(path, self.to_json() + "\n")

    def update(self, series: SeriesLike, *, ignore_returns: bool = False) -> int:
        """Takes in the slots that follow the origin, and returns their number. The last 10 days may be revised.

        Raises:
            ValueError: If the series does not continue the forecaster's history.
        """
        series = within(realized(series, self._native.slots()), self._calendar)
        self._native, count, notes, warnings = self._native.updated(parts(series, ignore_returns))
        self._tz, self.notes = self._tz or series.tz, tuple(notes)
        warn(warnings)
        return count

    def set_events(self, events: DatedLike) -> None:
        """Replaces the list of events of a forecaster that was fitted with some, and keeps what it has learned."""
        self._native = self._native.with_events({"events": dated(events, "events"), "tz": self._tz})

    def end_day(self) -> None:
        """Says that the last day closed early, so that its empty slots are not still to come."""
        self._native = self._native.after_day()

    def forecast(
        self,
        ahead: int | None = None,
        *,
        level: float = 0.9,
        holidays: Iterable[Any] = (),
        days_per_year: float | None = None,
        days: int | Iterable[int] = (),
        levels: float | Iterable[float] | None = None,
        short: bool = False,
    ) -> Forecast:
        """Forecasts from the last slot that was taken in."""
        closed = iso_dates(holidays, "holidays")
        settings = {"ahead": ahead, "level": level, "holidays": closed, "days_per_year": days_per_year}
        return Forecast(self._native.forecast(settings | span_settings(days, levels, short) | self._calendar), self._tz)

    def summary(self) -> Summary:
        """The model, and the last slot that it has seen."""
        return Summary(self._native.describe().rstrip())

    def __reduce__(self) -> tuple[Callable[[str], Self], tuple[str], Data]:
        return partial(type(self).from_json, tz=self._tz), (self.to_json(),), {"_calendar": self._calendar}


class _Options(TypedDict, total=False):
    model: str
    level: float
    end_day: bool
    holidays: Iterable[Any]
    days_per_year: float | None
    lengths: ArrayLike | None
    order: tuple[int, int] | None
    ignore_returns: bool
    market: str | None
    calendar: "CalendarLike | None"
    events: "DatedLike | None"
    days: int | Iterable[int]
    levels: float | Iterable[float] | None
    short: bool
    executor: Executor | None
    threads: int | None


@overload
def forecast(
    series: Mapping[str, SeriesLike], ahead: int | None = None, **options: Unpack[_Options]
) -> BySymbol[Forecast]: ...
@overload
def forecast(
    series: "SeriesLike | list[FilePath]", ahead: int | None = None, *, by: str | int, **options: Unpack[_Options]
) -> BySymbol[Forecast]: ...
@overload
def forecast(
    series: SeriesLike, ahead: int | None = None, *, by: None = None, **options: Unpack[_Options]
) -> Forecast: ...
def forecast(
    series: Any,
    ahead: int | None = None,
    *,
    model: str = "default",
    level: float = 0.9,
    end_day: bool = False,
    holidays: Iterable[Any] = (),
    days_per_year: float | None = None,
    lengths: ArrayLike | None = None,
    order: tuple[int, int] | None = None,
    ignore_returns: bool = False,
    market: str | None = None,
    calendar: "CalendarLike | None" = None,
    events: "DatedLike | None" = None,
    days: int | Iterable[int] = (),
    levels: float | Iterable[float] | None = None,
    short: bool = False,
    by: str | int | None = None,
    executor: Executor | None = None,
    threads: int | None = None,
) -> Forecast | BySymbol[Forecast]:
    """Fits a model to realized variances, and forecasts the next slots.

    Args:
        series: The result of `sslcarma.rv`, a pandas object that `RealizedSeries.from_pandas` takes, or a file.
        ahead: The number of slots. By default up to the next close.
        model: "default", "adaptive", "score", "log-sslcarma", "sslcarma", "sslcarma-ml", "carma", "har-d",
            "component" or "seasonal-mean".
        level: The share of outcomes that an interval should hold.
        end_day: The last day closed early, so its empty slots are not still to come.
        holidays: Coming dates on which the market is closed.
        days_per_year: For annualising. By default 252 for a five-day week, and 365 for seven.
        lengths: The lengths of the SSLCARMA's pieces, in slots that add up to a day.
        order: The order of the CARMA models. By default (2, 1), and (3, 2) on logs.
        ignore_returns: Leaves the series' returns unused.
        market: The market whose holidays and early closes apply, such as "nyse". By default the one that the series
            was measured with.
        calendar: Holidays and early closes of your own, as in `PriceOptions`.
        events: Past and coming events: a file or a table with the columns date, time and name, on the market's clock.
        days: The numbers of trading days to give totals for, such as (1, 5, 22). See `Forecast.horizons`.
        levels: The levels of those totals' losses. By default 0.95 and 0.99.
        short: Gives the losses of a short position.
        by: Forecasts every symbol: of this column, or of each file ("file"). A mapping from symbols to series needs
            none. A symbol that fails gives a warning, and the others go on.
        executor: A `concurrent.futures` executor or a Dask client, which gets one task for each symbol.
        threads: By default one for each core. The result does not depend on it.

    Raises:
        ValueError: If a setting is out of range, or the series is too short or has a negative value.
    """
    from ._book import Book  # which is made of the forecasts here

    fitting: Data = {"lengths": lengths, "order": order, "ignore_returns": ignore_returns, "events": events}
    fitting |= {"market": market, "calendar": calendar, "threads": threads}
    forecaster: Book | Forecaster
    if is_many(series, by, None, executor):
        forecaster = Book(series, model, by=by, executor=executor, **fitting)
    else:
        forecaster = Forecaster(series, model, **fitting)
    if end_day:
        forecaster.end_day()
    return forecaster.forecast(
        ahead, level=level, holidays=holidays, days_per_year=days_per_year, days=days, levels=levels, short=short
    )
