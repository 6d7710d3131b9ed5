import datetime as dt
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import command
from pandas.testing import assert_frame_equal

import sslcarma

AR1 = {"order": (1, 0), "period": 1, "mean": "sample"}
FLAGS = "--order 1,0 --period 1 --mean sample"


def hourly(seed, wave=0.0, count=150):
    shocks = np.random.default_rng(seed).standard_normal(count)
    values = 50 + np.convolve(shocks, 0.7 ** np.arange(30))[:count] + wave * np.sin(np.arange(count) * np.pi / 12)
    return pd.Series(values, pd.date_range("2024-01-01", periods=count, freq="h", name="time"), name="value")


def long_table():
    """Interleaved keys, of which the last is constant."""
    parts = {10: hourly(1), 9: hourly(2), 3: hourly(3) * 0}
    return pd.concat(parts, names=["store"]).reset_index().sort_values("time", kind="stable", ignore_index=True)


def test_a_fit_forecasts_with_durations_in_the_zone_of_its_index():
    series = hourly(1, wave=9).tz_localize("Europe/Paris")
    options = {"period": "1d", "transform": "log", "ahead": 3}
    fit = sslcarma.fit(series, **options, forecasts="next.csv")
    assert list(fit.forecasts["time"]) == list(series.index[-1] + pd.to_timedelta([1, 2, 3], "h"))
    assert str(fit.forecasts["time"].dt.tz) == "Europe/Paris"
    assert np.array_equal(fit.forecasts["forecast"], fit.model.filter(series, ahead=3).forecasts)
    assert Path("next.csv").read_text().startswith("time,forecast,median,low,high\n2024-01-07T06:00:00+01:00,")
    assert "Against the naive forecast" in pickle.loads(pickle.dumps(fit)).report()

    by_steps, by_duration = (sslcarma.fit(series, order=(1, 0), harmonics=1, period=x) for x in (24, dt.timedelta(1)))
    assert by_steps.to_dict() == by_duration.to_dict()


def test_an_evaluation_is_the_command_lines():
    series = hourly(4)
    series.to_csv("y.csv")
    scored = sslcarma.evaluate(series, 6, origins=2, **AR1)
    assert scored.to_dict() == command(f"evaluate y.csv --ahead 6 --origins 2 {FLAGS} --json")
    assert list(scored.forecasts["value"]) == list(series[-12:])
    assert sslcarma.evaluate(series.to_numpy(), 6, origins=2, season=24, **AR1).mase == pytest.approx(scored.mase)


def test_a_frame_a_mapping_and_the_command_line_agree_on_many_series():
    table = long_table()
    table.to_csv("long.csv", index=False)
    with pytest.warns(sslcarma.DataWarning, match="3 failed: the series is constant"):
        fits = sslcarma.fit(table, by="store", ahead=2, table="ours.csv", **AR1)
    command(f"fit long.csv --by store --table theirs.csv {FLAGS}")
    numbers = [pd.read_csv(name).drop(columns="warnings") for name in ("ours.csv", "theirs.csv")]
    assert_frame_equal(*numbers, check_exact=True)
    assert fits.table.loc[3, "status"] == "failed" and list(fits.failures) == [3]
    assert list(fits.forecasts.columns) == ["store", "time", "forecast", "median", "low", "high"]

    alone = sslcarma.fit(hourly(2), **AR1)
    mapped = sslcarma.fit({("a", 1): hourly(2), "bare": hourly(2).to_numpy()}, **AR1)
    assert fits.table.loc[9, "a1"] == alone.estimates["a1"]
    assert list(mapped.table["a1"]) == [alone.estimates["a1"]] * 2
    assert mapped.models["a", 1].to_json() == alone.model.to_json()


def test_a_missing_file_fails_alone():
    hourly(1).to_csv("a.csv")
    with pytest.warns(sslcarma.DataWarning, match="b failed"):
        scored = sslcarma.evaluate(["a.csv", "b.csv"], 6, by="file", **AR1)
    assert scored.mase == sslcarma.evaluate("a.csv", 6, **AR1).mase


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: sslcarma.fit({}), ValueError, "there is no series"),
        (lambda: sslcarma.fit({1: hourly(1), "1": hourly(2)}), ValueError, "two keys"),
        (lambda: sslcarma.fit(long_table(), by="shop"), ValueError, "there is no column"),
        (lambda: sslcarma.fit(long_table(), by="store", errors=[1.0]), TypeError, "name their columns"),
        (lambda: sslcarma.fit(hourly(1), forecasts="next.csv"), TypeError, "ahead"),
        (lambda: sslcarma.fit(hourly(1), executor=object()), TypeError, "many series"),
        (lambda: sslcarma.evaluate(hourly(1), 6, colour="red"), TypeError, "colour"),
        (lambda: sslcarma.evaluate(hourly(1), -1), ValueError, "ahead"),
    ],
)
def test_bad_arguments_are_named(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
