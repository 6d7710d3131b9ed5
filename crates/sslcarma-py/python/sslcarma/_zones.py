"""Time zones between pandas and Rust, which knows them by name."""

import datetime as dt
import re
from typing import Any

import numpy as np
import pandas as pd

from . import _native

SECOND = pd.Timedelta(seconds=1)


def zone_name(zone: dt.tzinfo | str | None) -> str | None:
    if zone is None or isinstance(zone, str):
        return zone
    # zoneinfo, pytz and dateutil each keep the name in another place.
    file = re.search(r"(?:^|zoneinfo/)(?!/)((?:(?!zoneinfo/).)+)$", getattr(zone, "_filename", ""))
    name = getattr(zone, "key", None) or getattr(zone, "zone", None) or (file and file[1])
    if name:
        return _native.column_zone(str(name))
    offset = zone.utcoffset(None)
    if offset is None:
        raise ValueError(f'the zone {zone!r} has no IANA name; convert to one, as with tz_convert("Europe/London")')
    return dt.timezone(offset).tzname(None)


def as_index(times: Any) -> "pd.Index[Any]":
    """Times from any library. NumPy gives those of polars and PyArrow in UTC, without their zone."""
    kind = None if isinstance(times, pd.Series | pd.Index) else getattr(times, "type", getattr(times, "dtype", None))
    if zone := getattr(kind, "time_zone", None) or (hasattr(times, "to_pylist") and getattr(kind, "tz", None)):
        return pd.DatetimeIndex(np.asarray(times), tz="UTC").tz_convert(zone)
    index: pd.Index[Any] = pd.Index(
        times if kind is None or isinstance(kind, pd.DatetimeTZDtype) else np.asarray(times)
    )
    return index


def instants(ends: pd.DatetimeIndex, zone: str | None) -> pd.DatetimeIndex:
    """When slots end, from their wall times. A repeated time is the later, and a skipped one is the clock change."""
    if zone is None:
        return ends
    if zone == "NY+7":
        ends, zone = ends - pd.Timedelta(hours=7), "America/New_York"
    # A slot that ends as the clock changes is on the old clock, as its last second is.
    last = (ends - SECOND).tz_localize(zone, ambiguous=np.zeros(len(ends), dtype=bool), nonexistent="shift_backward")
    return (last.tz_convert("UTC").floor("s") + SECOND).tz_convert(zone)


def wall_times(ends: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """The inverse of `instants`."""
    return (ends - SECOND).tz_localize(None) + SECOND
