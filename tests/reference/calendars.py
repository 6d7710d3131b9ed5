"""Writes each exchange's holidays and early closes from 2000 to 2030, as the package exchange_calendars has them."""

from pathlib import Path

import exchange_calendars
import pandas as pd

EXCHANGES = {"nyse": "XNYS", "lse": "XLON", "xetra": "XETR", "euronext": "XPAR"}
FIRST, LAST = "2000-01-01", "2030-12-31"

for market, code in EXCHANGES.items():
    calendar = exchange_calendars.get_calendar(code, start=FIRST, end=LAST)
    holidays = pd.Series("", index=pd.bdate_range(FIRST, LAST).difference(calendar.sessions))
    early = calendar.closes[calendar.early_closes].dt.tz_convert(calendar.tz).dt.strftime("%H:%M")
    days = pd.concat([holidays, early]).sort_index().rename("close").rename_axis("date")
    days.to_csv(Path(__file__).parent / "calendars" / f"{market}.csv", lineterminator="\n")
