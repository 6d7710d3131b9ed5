import datetime as dt
import warnings
from pathlib import Path

import dateutil.tz
import numpy as np
import pandas as pd
import polars as pl
import pytest
from conftest import command, make_prices
from numpy.testing import assert_allclose, assert_array_equal

import sslcarma
from sslcarma import RealizedSeries

NEW_YORK = "America/New_York"
FEW = "default,har-d"


def test_five_lines_give_the_command_lines_numbers(prices):
    prices.to_csv("prices.csv")

    rv = sslcarma.rv(prices)
    forecast = sslcarma.forecast(rv, ahead=20)
    analysis = sslcarma.analyze(prices)
    analysis.save("report.html")

    command(f"rv prices.csv --tz {NEW_YORK} --out rv.csv")
    assert_array_equal(rv.values, pd.read_csv("rv.csv")["rv"])
    assert forecast.to_dict() == command("forecast rv.csv --ahead 20 --json")
    expected = command(f"analyze prices.csv --tz {NEW_YORK} --out cli.html --json")
    for name in ("forecast", "backtest"):
        assert analysis.to_dict()[name] == expected[name]
    assert Path("report.html").read_text(encoding="utf-8") == analysis.html
    assert analysis.forecast.frame.index.equals(forecast.frame.index[:13])


def test_a_report_of_a_file_is_the_command_lines_byte_for_byte():
    command("simulate --prices --periods 40 --seed 2 --out prices.csv")
    command("analyze prices.csv --out cli.html")
    assert sslcarma.analyze("prices.csv").html == Path("cli.html").read_text(encoding="utf-8")
    assert_array_equal(
        sslcarma.rv(sslcarma.Model.paper().simulate_prices(40, 2)).values, sslcarma.rv("prices.csv").values
    )


def test_realized_variance_is_the_sum_of_squared_returns(prices, series):
    squares = np.log(prices["Close"] / prices["Open"]) ** 2
    expected = squares.groupby(prices.index.ceil("30min")).sum()
    assert str(series.frame.index.tz) == NEW_YORK
    assert (series.frame.index == expected.index).all()
    assert_allclose(series.frame["rv"], expected, rtol=1e-9)


def test_the_frame_and_the_file_are_the_command_lines(prices, series):
    prices.to_csv("prices.csv")
    command(f"rv prices.csv --tz {NEW_YORK} --returns --out cli.csv")
    series.save("own.csv")
    assert Path("own.csv").read_bytes() == Path("cli.csv").read_bytes()
    own = series.frame.reset_index(drop=True).astype({"date": str})
    pd.testing.assert_frame_equal(own, pd.read_csv("cli.csv"), check_exact=True)
    pd.testing.assert_frame_equal(RealizedSeries.read("cli.csv", tz=NEW_YORK).frame, series.frame, check_exact=True)


LAYOUTS = {
    "a column of times": lambda p: (p.reset_index(), {}),
    "times as text": lambda p: (p.reset_index().astype({"Datetime": str}), {"tz": NEW_YORK}),
    "newest first": lambda p: (p[::-1], {}),
    "seconds": lambda p: (p.set_axis(p.index.as_unit("s")), {}),
    "UTC": lambda p: (p.tz_convert("UTC"), {"tz": p.index.tz}),
    "another zone": lambda p: (p.tz_convert("Asia/Tokyo"), {"market": "nyse"}),
    "naive": lambda p: (p.tz_localize(None), {"tz": NEW_YORK}),
    "naive UTC": lambda p: (p.tz_convert(None), {"tz": NEW_YORK, "input_tz": dt.UTC}),
    "dateutil": lambda p: (p.tz_convert(dateutil.tz.gettz(NEW_YORK)), {}),
    "nullable": lambda p: (p.astype("Float64"), {}),
    "more columns": lambda p: (p.assign(vwap=1.0, Volume=7), {}),
    "own names": lambda p: (p.set_axis(list("wxyz"), axis=1), {"columns": {"open": "w", "close": "z"}}),
    "symbols": lambda p: (pd.concat([p.assign(symbol="A"), (p**2).assign(symbol="B")]), {"symbol": "A"}),
    "stamped at the start": lambda p: (p.shift(freq="-5min"), {"stamp": "start", "every": dt.timedelta(minutes=5)}),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_give_the_same_series(prices, series, layout):
    frame, options = LAYOUTS[layout](prices)
    pd.testing.assert_series_equal(sslcarma.rv(frame, **options).frame["rv"], series.frame["rv"], check_exact=True)


def test_closes_alone_may_be_a_series_an_array_or_a_file(prices):
    closes, options = prices["Close"], {"market": "nyse", "stamp": "end"}
    closes.to_csv("closes.csv")
    expected = sslcarma.rv(Path("closes.csv"), **options).values
    assert_array_equal(sslcarma.rv(closes, **options).values, expected)
    assert_array_equal(
        sslcarma.rv(closes.to_numpy(), times=closes.index.tz_localize(None).values, **options).values, expected
    )


def test_several_symbols_are_not_mixed(prices):
    with pytest.raises(ValueError, match="symbol="):
        sslcarma.rv(pd.concat([prices.assign(symbol="A"), prices.assign(symbol="B")]))


def test_options_match_their_flags(prices):
    gappy = prices.drop(prices.index[400:420])
    gappy.to_csv("prices.csv")
    flags = "--session 10:00-16:00 --every 10m --window 1h --measure bipower --from 2024-02-14 --to 2024-03-20"
    command(f"rv prices.csv --tz {NEW_YORK} {flags} --complete-days --out rv.csv")
    options = {"session": "10:00-16:00", "every": "10m", "window": pd.Timedelta("1h"), "measure": "bipower"}
    own = sslcarma.rv(gappy, **options, from_=dt.date(2024, 2, 14), to="2024-03-20", complete_days=True)
    assert_array_equal(own.values, pd.read_csv("rv.csv")["rv"])
    assert len(own.dates) == 25


def test_a_market_that_never_closes_keeps_its_index_in_order_across_clock_changes():
    index = pd.date_range("2024-03-01", "2024-11-10", freq="15min", tz=NEW_YORK)
    closes = pd.Series(np.exp(1e-3 * np.random.default_rng(1).standard_normal(len(index)).cumsum()), index)
    series = sslcarma.rv(closes, session="00:00-24:00", stamp="end", every="15m", window="1h")
    assert series.frame.index.is_monotonic_increasing
    assert series.frame["rv"].dropna().index.is_unique
    assert_array_equal(RealizedSeries.from_pandas(series.frame["rv"].dropna()).values, series.values)


def test_pandas_objects_arrays_and_files_give_the_same_forecast(series):
    series.save("rv.csv")
    column = series.frame["rv"]
    expected = sslcarma.forecast(series, model="har-d").frame
    for other in (series.frame, column, RealizedSeries.from_pandas(column.shift(freq="-30min"), stamp="start")):
        pd.testing.assert_frame_equal(sslcarma.forecast(other, model="har-d").frame, expected, check_exact=True)
    for other in ("rv.csv", pd.read_csv("rv.csv"), RealizedSeries(series.values.reshape(-1, 13), series.dates)):
        assert_array_equal(sslcarma.forecast(other, model="har-d").frame["forecast"], expected["forecast"])
    assert expected.index[0] == pd.Timestamp("2024-04-08 10:00", tz=NEW_YORK)


def test_forecast_options_match_their_flags(series):
    series.frame.iloc[:-3].to_csv("rv.csv", index=False)
    flags = "--model sslcarma --order 1,0 --lengths 1,12 --level 0.8 --holidays 2024-04-08 --days-per-year 250"
    options = {"order": (1, 0), "lengths": (1, 12), "level": 0.8, "holidays": ["2024-04-08"], "days_per_year": 250}
    own = sslcarma.forecast(series.frame.iloc[:-3], model="sslcarma", end_day=True, **options)
    expected = command(f"forecast rv.csv {flags} --end-day --json")
    assert own.to_dict() == expected
    assert own.frame["volatility_high"].tolist() == [slot["volatility"]["high"] for slot in expected["slots"]]
    assert own.rest_of_day["low"] == expected["rest_of_day"]["variance"]["low"]
    assert own.rest_of_day.name == "2024-04-09"


def test_a_forecaster_follows_the_series_and_is_shared_with_the_command_line(series):
    series.save("rv.csv")
    forecaster = sslcarma.Forecaster(series.frame.iloc[:-26])
    forecaster.save("saved.json")
    assert forecaster.update(series.frame.iloc[-26:-20]) == 6
    assert forecaster.update(series) == 20
    assert forecaster.forecast().to_dict() == command("forecast rv.csv --load saved.json --json")


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("", {}),
        (
            "--models score,har-d --train 25 --refit 5 --window rolling --ahead 1,4 --loss mae --benchmark score",
            {
                "models": ["score", "har-d"],
                "train": 25,
                "refit": 5,
                "window": "rolling",
                "ahead": (1, 4),
                "loss": "mae",
                "benchmark": "score",
            },
        ),
        (
            f"--models {FEW} --level 0.5 --confidence 0.8 --seed 4 --ignore-returns",
            {"models": FEW, "level": 0.5, "confidence": 0.8, "seed": 4, "ignore_returns": True},
        ),
    ],
)
def test_a_backtest_matches_the_command_line(series, flags, options):
    series.save("rv.csv")
    expected, own = command(f"backtest rv.csv {flags} --forecasts all.csv --json"), sslcarma.backtest(series, **options)
    assert own.to_dict() == expected
    assert own.frame["qlike"][1].tolist() == [score["qlike"] for score in expected["horizons"][0]["models"]]
    written = pd.read_csv("all.csv")
    kept = own.forecasts.reset_index(drop=True).astype({"date": str})[written.columns]
    pd.testing.assert_frame_equal(kept, written, check_exact=True)


def test_many_series_match_the_command_line_and_outlive_a_bad_one(series):
    series.save("a.csv")
    sslcarma.rv(make_prices(2)).save("b.csv")
    files = {"a.csv": "a.csv", "b.csv": "b.csv"}
    assert sslcarma.backtest(files, models=FEW).to_dict() == command(f"backtest a.csv b.csv --models {FEW} --json")
    with pytest.warns(sslcarma.DataWarning) as caught:
        panel = sslcarma.backtest({"short": series.frame[:13], **files, "absent": "absent.csv"}, models=FEW)
    assert (list(panel.series), list(panel.errors)) == (list(files), ["short", "absent"])
    assert panel.means["series"].tolist() == [2, 2]
    assert panel.frame.index.names == ["series", "ahead", "model"]
    assert any("absent.csv" in str(warning.message) and warning.filename == __file__ for warning in caught)


def test_the_comparison_matches_the_command_line(series):
    series.save("rv.csv")
    own = sslcarma.compare(series, (10, 2, 1))
    assert own.to_dict() == command("compare rv.csv --lengths 10,2,1 --predictions all.csv --json")
    assert_array_equal(own.predictions, pd.read_csv("all.csv")[own.predictions.columns])
    assert own.predictions.index.equals(series.frame.index)
    assert sslcarma.compare(series.values, (10, 2, 1)).frame.equals(own.frame)


def test_clean_prices_give_no_warning_and_a_bad_print_gives_one(prices):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        sslcarma.rv(prices[["Close"]], market="nyse", stamp="end")
    with pytest.warns(sslcarma.DataWarning, match="each open only repeats"):
        sslcarma.rv(prices, market="nyse", stamp="end")
    spiked = prices[["Close"]].copy()
    spiked.iloc[500] *= 100
    with pytest.warns(sslcarma.DataWarning, match="drop_suspect="):
        sslcarma.rv(spiked, market="nyse", stamp="end")


def test_advice_names_keywords_and_leaves_the_users_text_alone(prices):
    with pytest.warns(sslcarma.DataWarning, match='pass columns="open=none" to'):
        analysis = sslcarma.analyze(prices, models="har-d")
        series = sslcarma.rv(prices)
    assert "opens-repeat-close" in series.account["warning_codes"]
    for shown in (series.summary(), series.account, series.warnings, analysis.summary(), analysis.to_dict()):
        assert "--" not in str(shown)
    with pytest.raises(ValueError, match=r'^from_="2024-03-02" is after to="2024-03-01"$'):
        sslcarma.rv(prices, from_="2024-03-02", to="2024-03-01")
    with pytest.raises(ValueError, match='there is no column "a --b c"'):
        sslcarma.rv(prices, columns={"close": "a --b c"})


def test_the_advice_for_a_series_file_can_be_followed():
    Path("open.csv").write_text("date,slot,rv\n03/04/2024,1,1e-6\n04/04/2024,1,2e-6\n")
    with pytest.raises(ValueError, match='pass date_order="dmy" if it is 2024-04-03 or date_order="mdy"'):
        sslcarma.RealizedSeries.read("open.csv")
    assert sslcarma.RealizedSeries.read("open.csv", date_order="dmy").dates[0] == pd.Timestamp("2024-04-03")


def test_any_arrow_table_serves_for_prices_and_series(prices, series):
    stamps = pl.Series("time", prices.index.tz_convert(None).to_numpy()).dt.replace_time_zone("UTC")
    columns = {name: prices[name].to_numpy() for name in prices}
    table = pl.DataFrame({"time": stamps.dt.convert_time_zone(NEW_YORK), **columns})
    named = table.with_columns(symbol=pl.lit("X", pl.Categorical), volume=1)
    table.write_ipc("prices.feather", compression="zstd")
    named.write_parquet("prices.parquet", compression="brotli")
    named.write_ndjson("prices.json")
    for source in (table, named, "prices.feather", "prices.parquet", "prices.json"):
        own = sslcarma.rv(source)
        assert own.tz == NEW_YORK
        assert_array_equal(own.values, series.values)

    series.save("rv.csv")
    saved = pl.read_csv("rv.csv", try_parse_dates=True)
    assert sslcarma.forecast(saved).to_dict() == sslcarma.forecast("rv.csv").to_dict()
    assert sslcarma.fit(saved, [13], (1, 0)).sse == sslcarma.fit("rv.csv", [13], (1, 0)).sse


def test_one_calendar_serves_every_command(prices, series):
    holiday, short, coming = series.dates[3], series.dates[-4], series.dates[-1] + pd.offsets.BDay()
    days = {holiday.date(): None, short.date(): "12:00", coming.date(): dt.time(13)}
    pd.Series(days, name="close").rename_axis("date").to_csv("days.csv")
    series.save("rv.csv")

    cut = sslcarma.rv(prices, calendar=days)
    assert holiday not in cut.dates
    assert np.isnan(cut.values).sum() == 8
    own = sslcarma.forecast(series, calendar=days)
    assert len(own.frame) == 7
    assert own.to_dict() == command("forecast rv.csv --calendar days.csv --json")
    scores = sslcarma.backtest(series, models=FEW, market="nyse", calendar="days.csv").to_dict()
    assert scores == command(f"backtest rv.csv --models {FEW} --market nyse --calendar days.csv --json")
    assert len(sslcarma.analyze(prices, models=FEW, calendar=days).forecast.rest_of_day) == len(own.rest_of_day)
