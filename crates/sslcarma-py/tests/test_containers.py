"""One table gives one result, whatever holds it."""

import datetime as dt
import zipfile
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from conftest import ROOT
from numpy.testing import assert_allclose, assert_array_equal
from pyarrow import feather

import sslcarma

PLAIN = {"lengths": [1], "order": (1, 0), "mean": "sample"}
ZONES = [None, "UTC", "Europe/Berlin", "America/New_York", "Australia/Sydney", "Asia/Kolkata"]
CHANGES = ["2023-03-09", "2023-03-23", "2023-03-29", "2023-09-28", "2023-10-25", "2023-11-01"]
MODEL = sslcarma.Model(ar=[0.3], lengths=[8, 16], rates=[30, 5], jumps=sslcarma.Model.paper().jumps)


def write_workbook(path, frame):
    """The least that a spreadsheet opens, with stamps as text."""

    def cell(value):
        if pd.isna(value):
            return "<c/>"
        return (
            f"<c><v>{value!r}</v></c>" if isinstance(value, float) else f'<c t="inlineStr"><is><t>{value}</t></is></c>'
        )

    rows = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in [frame.columns, *frame.to_numpy(object)])
    site = "http://schemas.openxmlformats.org"
    kind = f"{site}/officeDocument/2006/relationships"
    entry = f'<Relationship Id="a" Type="{kind}/{{}}" Target="{{}}"/>'
    link = f'<Relationships xmlns="{site}/package/2006/relationships">{entry}</Relationships>'
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("[Content_Types].xml", "<Types/>")
        book.writestr("_rels/.rels", link.format("officeDocument", "xl/workbook.xml"))
        book.writestr("xl/_rels/workbook.xml.rels", link.format("worksheet", "worksheets/a.xml"))
        sheets = '<sheets><sheet name="a" sheetId="1" r:id="a"/></sheets>'
        book.writestr("xl/workbook.xml", f'<workbook xmlns:r="{kind}">{sheets}</workbook>')
        book.writestr("xl/worksheets/a.xml", f"<worksheet><sheetData>{rows}</sheetData></worksheet>")


def containers(frame):
    """A frame whose first column is its stamps, in every container."""
    indexed, table = frame.set_index(frame.columns[0]), pa.Table.from_pandas(frame, preserve_index=False)
    as_text = frame.astype({frame.columns[0]: str})
    frame.to_csv("t.csv", index=False)
    as_text.to_json("t.json", orient="records")
    write_workbook("t.xlsx", as_text)
    frame.to_parquet("t.parquet")
    indexed.rename_axis(None).to_parquet("index.parquet")
    feather.write_feather(table, "t.feather")
    files = {name: name for name in ("t.csv", "t.json", "t.xlsx", "t.parquet", "index.parquet", "t.feather")}
    return files | {
        "column": frame,
        "index": indexed,
        "newest first": indexed[::-1],
        "nullable": frame.convert_dtypes(),
        "arrow dtypes": table.to_pandas(types_mapper=pd.ArrowDtype),
        "objects": frame.astype(object),
        "pyarrow": table,
        "polars": pl.from_arrow(table),
    }


def random_stamps(rng, seed, step, count):
    zone = ZONES[seed % len(ZONES)]
    stamps = pd.date_range(
        str(rng.choice(CHANGES)), periods=count, freq=step, tz=zone, unit=str(rng.choice(["s", "us", "ns"]))
    )
    return stamps[rng.random(count) < 0.9]


@pytest.mark.parametrize("seed", range(18))
def test_a_random_series_gives_one_result(seed):
    rng = np.random.default_rng(seed)
    stamps = random_stamps(rng, seed, "h" if seed < 12 else "D", 300)
    values = np.where(rng.random(len(stamps)) < 0.05, np.nan, rng.gamma(5, size=len(stamps)).round(4))
    frame = pd.DataFrame({"when": stamps, "flow": values})
    everything = containers(frame) | {"series": frame.set_index("when")["flow"]}
    results = {name: MODEL.filter(table, ahead=3) for name, table in everything.items()}
    for name, found in results.items():
        assert found.log_likelihood == results["t.csv"].log_likelihood, name
        assert_array_equal(found.forecasts, results["t.csv"].forecasts, name)
        assert list(found.forecast_times) == list(results["t.csv"].forecast_times), name


@pytest.mark.parametrize("seed", range(6))
def test_random_bars_give_one_result(seed):
    rng = np.random.default_rng(100 + seed)
    stamps = random_stamps(rng, seed, "15min", 1000)
    path = (100 * np.exp(np.cumsum(1e-3 * rng.standard_normal(len(stamps) + 1)))).round(4)
    closes = np.where(rng.random(len(stamps)) < 0.02, np.nan, path[1:])
    frame = pd.DataFrame({"time": stamps, "open": path[:-1], "close": closes})
    options = {"session": "09:00-17:00", "tz": "Europe/London", "stamp": "end", "every": "15m", "window": "1h"}
    results = {name: sslcarma.rv(table, **options) for name, table in containers(frame).items()}
    assert np.isfinite(results["t.csv"].values).sum() > 50
    for name, found in results.items():
        assert_array_equal(found.values, results["t.csv"].values, name)


@pytest.fixture
def daily():
    return pd.read_csv(ROOT / "tests/cases/series/absent_days.csv", index_col=0, parse_dates=True).iloc[:, 0]


def a1(values, **options):
    return sslcarma.fit(values, **PLAIN, **options).estimates["a1"]


def test_any_index_places_the_values(daily):
    days = daily.index
    indexes = [
        pd.Index(days.date),
        pd.Index(days.date, dtype=pd.ArrowDtype(pa.date32())),
        days - days[0],
        pd.Index(days.to_julian_date() - 2_400_000.5, name="mjd"),
        pd.MultiIndex.from_product([["A"], days], names=["station", "date"]),
        days.strftime("%Y-%m-%d"),
        days.to_period("D"),
    ]
    assert a1(daily) != pytest.approx(a1(daily.to_numpy()), rel=0.2)
    for index in indexes:
        assert a1(daily.set_axis(index)) == pytest.approx(a1(daily), rel=1e-4), index
    assert a1(daily.to_numpy(), times=pl.Series(days)) == a1(daily)


@pytest.mark.parametrize("frequency", ["Y", "Y-JUN", "Q", "Q-MAR", "M", "W", "W-WED", "D", "h", "15min"])
def test_periods_in_parquet_start_where_pandas_says(frequency):
    frame = pd.DataFrame({"value": [1.0, 3.0, 2.0]}, index=pd.period_range("1969-12-30", periods=3, freq=frequency))
    frame.to_parquet("p.parquet")
    expected = pd.period_range("1969-12-30", periods=4, freq=frequency).to_timestamp()[-1]
    assert MODEL.filter("p.parquet", ahead=1).forecast_times[0] == expected


def test_a_column_keeps_the_name_of_its_zone():
    # The clock changes only after the last row, so the offsets do not show the zone.
    frame = pd.DataFrame({"when": pd.date_range("2024-03-28", periods=72, freq="h", tz="Europe/Berlin"), "value": 1.0})
    for table in (frame, pl.from_pandas(frame)):
        assert MODEL.filter(table, ahead=9).forecast_times[-1] == pd.Timestamp("2024-03-31 08:00", tz="Europe/Berlin")


def test_times_from_polars_and_pyarrow_keep_their_zone(prices):
    for times in (pl.Series(prices.index), pa.array(prices.index)):
        assert_array_equal(
            sslcarma.rv(prices["Close"].to_numpy(), times=times).values, sslcarma.rv(prices["Close"]).values
        )


@pytest.mark.parametrize(
    ("name", "like"), [("Etc/UTC", "UTC"), ("CET", "Europe/Paris"), ("EET", "Europe/Riga"), ("EST", "Etc/GMT+5")]
)
def test_old_names_of_zones_are_the_zones_that_they_are(prices, name, like):
    expected, frame = sslcarma.rv(prices.tz_convert(like)), prices.tz_convert(ZoneInfo(name))
    frame.to_parquet("z.parquet")
    for table in (frame, "z.parquet"):
        assert sslcarma.rv(table).frame["start"].tolist() == expected.frame["start"].tolist()


def test_rare_column_types_are_read():
    values, times = [1.0, 1.0, None, 2.5], [1, 2, 3, 5]
    expected = MODEL.log_likelihood(pa.table({"time": times, "value": values}))
    mask = pa.array([False, False, True, False])
    columns = [
        pa.array(np.array([1, 1, 0, 2.5], np.float16), mask=np.array(mask)),
        pa.RunEndEncodedArray.from_arrays([2, 3, 4], [1.0, None, 2.5]),
        pa.StructArray.from_arrays([pa.array([1, 1, 0, 2.5])], ["x"], mask=mask),
    ]
    for column in columns:
        feather.write_feather(pa.table({"time": times, "value": column}), "t.feather")
        assert MODEL.log_likelihood("t.feather") == expected, column.type
    nullable = pd.Series(values, pd.date_range("2024", periods=4), dtype="Float64")
    assert MODEL.log_likelihood(nullable) == MODEL.log_likelihood(np.array(values, float))


def test_zoned_events_are_put_on_the_markets_clock(series):
    stamps = series.dates[[5, 15, 30]] + pd.Timedelta(hours=14)
    listed = pd.DataFrame({"date": stamps.date, "time": dt.time(14), "name": "FOMC"})
    zoned = pd.DataFrame({"date": stamps.tz_localize(series.tz).tz_convert("Asia/Tokyo"), "name": "FOMC"})
    assert sslcarma.Forecaster(series, events=zoned).to_json() == sslcarma.Forecaster(series, events=listed).to_json()


def test_marks_and_warnings_reach_python(daily):
    marked = daily.mask(np.arange(len(daily)) % 50 == 7, -7777)
    with pytest.warns(sslcarma.DataWarning, match="missing="):
        a1(marked)
    assert_allclose(a1(marked, missing=-7777), a1(marked.replace(-7777, np.nan)))
    with pytest.warns(sslcarma.DataWarning, match="only the products"):
        a1(daily)
