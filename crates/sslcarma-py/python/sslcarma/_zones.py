"""Time zones between pandas and Rust, which knows them by name."""

import datetime as dt
import re

import numpy as np
import pandas as pd

SECOND = pd.Timedelta(seconds=1)


def zone_name(zone: dt.tzinfo | str | None) -> str | None:
    if zone is None or isinstance(zone, str):
        return zone
    # zoneinfo, pytz and dateutil each keep the name in another place.
    file = re.search(r"(?:^|zoneinfo/)(?!/)((?:(?!zoneinfo/).)+)$", getattr(zone, "_filename", ""))
    name = getattr(zone, "key", None) or getattr(zone, "zone", None) or (file and file[1])
    if name:
        return str(name)
    offset = zone.utcoffset(None)
    if offset is None:
        raise ValueError(f'the zone {zone!r} has no IANA name; convert to one, as with tz_convert("Europe/London")')
    return dt.timezone(offset).tzname(None)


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
