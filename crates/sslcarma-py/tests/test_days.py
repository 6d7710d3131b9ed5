import pickle

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, command

import sslcarma


@pytest.fixture
def events(series):
    series.save("rv.csv")
    table = pd.DataFrame({"date": pd.bdate_range(series.dates[0], periods=45)[::4], "time": "14:00", "name": "<rates>"})
    table.to_csv("events.csv", index=False)
    return table


def test_days_and_events_are_those_of_the_command(series, events):
    forecast = sslcarma.forecast(series, 20, events=events)
    assert forecast.to_dict() == command("forecast rv.csv --ahead 20 --events events.csv --json")
    assert len(forecast.days) == 2
    assert len(forecast.to_dict()["events"]) == 1
    assert (forecast.days["var95"] < forecast.days["es95"]).all()


def test_a_saved_forecaster_keeps_its_events_until_they_are_replaced(series, events):
    forecaster = sslcarma.Forecaster.from_json(sslcarma.Forecaster(series, events=events).to_json())
    assert forecaster.forecast().to_dict()["events"]
    forecaster.set_events(events.iloc[:3])
    assert not forecaster.forecast().to_dict()["events"]
    with pytest.raises(ValueError, match="without events"):
        sslcarma.Forecaster(series).set_events(events)


def test_a_backtest_of_days_is_that_of_the_command(series, events):
    result = sslcarma.backtest(series, models="default,har", target="day", events=events)
    flags = "--models default,har --target day --events events.csv --forecasts days.csv --json"
    assert result.to_dict() == command(f"backtest rv.csv {flags}")
    written = pd.read_csv("days.csv")
    assert list(written) == ["date", "model", "forecast", "actual", "return", "var95", "var99"]
    np.testing.assert_allclose(written.iloc[:, 2:], result.forecasts[written.columns[2:]], rtol=1e-12)
    days = series.frame.assign(night=series.frame["overnight"] ** 2).groupby("date")[["rv", "night"]].sum()
    np.testing.assert_allclose(written["actual"][:20], days.sum(axis=1)[20:], rtol=1e-12)


@pytest.mark.parametrize(("target", "model"), [("slot", "har-d"), ("day", "har")])
def test_outside_forecasts_score_as_the_model_that_made_them(series, target, model):
    mine = sslcarma.backtest(series, models=model, target=target).forecasts.assign(model="mine")
    panel = sslcarma.backtest({"one": series}, models=model, target=target, outside=mine)
    assert panel.frame["relative"].tolist() == [1, 1]
    assert np.isnan(panel.frame["coverage"].iloc[1])


def test_daily_frames_work_and_volatilities_are_refused(prices, series):
    daily = series.frame.groupby("date", as_index=False)["rv"].sum()
    assert len(sslcarma.forecast(daily).frame) == 1
    volatilities = sslcarma.rv(prices, measure="vol")
    volatilities.save("vol.csv")
    for given in (volatilities, volatilities.frame, "vol.csv"):
        with pytest.raises(ValueError, match="volatilities"):
            sslcarma.forecast(given, ignore_returns=True)


def test_the_report_opens_with_the_risk_and_marks_events(prices, events):
    top = sslcarma.analyze(prices, events=events, models="har-d").html.split("<main>")[0]
    assert "Value at risk" in top
    assert "&lt;rates&gt;" in top


def test_a_forecaster_keeps_the_calendar_and_the_night_of_its_series():
    def measured(*names):
        files = [ROOT / f"tests/cases/daily/{name}.csv.gz" for name in names]
        return sslcarma.rv(files, market="nyse", every="15m", stamp="start", returns=True)

    forecaster = pickle.loads(pickle.dumps(sslcarma.Forecaster(measured("history"))))
    with pytest.raises(ValueError, match="does not continue"):
        forecaster.update(measured("other_ticker"))
    assert forecaster.update(measured("gap_day").frame) == 13 and "last price" in forecaster.notes[-1]
    assert forecaster.forecast().days["var99"].round(4).to_dict() == {pd.Timestamp("2024-11-29"): 0.0566}

    forecast = sslcarma.forecast(measured("history", "gap_day"))
    assert forecast.days.index[0] == pd.Timestamp("2024-11-29") and not forecast.warnings
