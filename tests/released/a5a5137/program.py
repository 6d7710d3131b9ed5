"""A program written for commit a5a5137. It runs in a copy of files/, and must give what that commit's command gave."""

import json
from pathlib import Path

import pandas as pd
from numpy.testing import assert_allclose

import sslcarma

OUTPUTS = Path(__file__).parent / "outputs"
EXACT = 1e-9
FITTED = 1e-3


def released(name):
    return pd.read_csv(OUTPUTS / name) if name.endswith(".csv") else json.loads((OUTPUTS / name).read_text())


def model(name):
    return sslcarma.Model.from_json(Path(f"{name}.json").read_text())


def risks(forecast):
    return [[day["close_to_close"]["forecast"], day["value_at_risk"]["99"]] for day in forecast["days"]]


def assert_fit(fit, name):
    for parameter, estimate in released(f"fitted/fit-{name}.json")["estimates"].items():
        assert_allclose(fit.estimates[parameter], estimate, rtol=FITTED)


for name in ("seasons", "means", "nig", "inverse-gaussian", "relative"):
    assert_allclose(model(name).simulate(2, 5), released(f"exact/simulate-{name}.csv")["value"], rtol=EXACT)
    filtered = model(name).filter(model(name).simulate(12, 6)[:12], smooth=True, ahead=2)
    for key in ("predictions", "smoothed", "forecasts", "log_likelihood"):
        assert_allclose(getattr(filtered, key), released(f"exact/filter-{name}.json")[key], rtol=EXACT)
assert set(released("keys/describe.json")) <= set(model("nig").describe().to_dict())

jumps = model("noisy").filter(model("noisy").simulate(5, 2), method="ml", ahead=2)
assert_allclose(jumps.jump_probabilities, released("exact/jumps.json")["jump_probabilities"], rtol=EXACT)
assert_allclose(jumps.forecast_quantiles.T, released("exact/jumps.json")["forecast_quantiles"], rtol=EXACT)

frame = pd.read_csv("load.csv", index_col="time", parse_dates=True).query("station == 'north'").drop(columns="station")
frame = frame.tz_convert("Europe/Berlin")
for load, station in ((frame, {}), ("load.csv", {"station": "north", "tz": "Europe/Berlin"})):
    options = {"column": "load", "regressors": ["cold", "wind"], **station}
    assert_fit(sslcarma.fit(load, lengths=[24], order=(1, 0), **options), "load")
    ahead = model("load").filter(load, ahead=3, **options)
    assert_allclose(ahead.forecasts, released("exact/filter-load.json")["forecasts"], rtol=EXACT)
    assert list(ahead.forecast_times) == list(frame.index[-3:])

star = pd.read_csv("star.csv")
fit = sslcarma.fit(star["mag"].to_numpy(), order=(2, 1), times=star["mjd"], errors=star["magerr"], driver="brownian")
assert_fit(fit, "star")
assert "</html>" in fit.report()
assert_fit(sslcarma.fit(model("means").simulate(600), [1], (1, 0), driver="gamma", sampling="mean"), "means")
path = model("seasons").simulate(20)
assert_fit(sslcarma.fit(path, order=(1, 0), period=30.5, harmonics=1, driver="brownian"), "seasons")

for name in ("adaptive", "sslcarma-ml", "har-d"):
    text = Path(f"forecaster-{name}.json").read_text()
    forecaster = sslcarma.Forecaster.from_json(text, market="nyse", calendar="days.csv")
    forecaster.set_events(pd.read_csv("events.csv"))
    assert forecaster.update("later.csv") == 4
    assert_allclose(risks(forecaster.forecast(7).to_dict()), risks(released(f"exact/update-{name}.json")), rtol=EXACT)

forecast = sslcarma.forecast("later.csv", market="nyse", events="events.csv")
assert_allclose(forecast.days[["close_to_close", "var99"]], risks(released("fitted/forecast.json")), rtol=FITTED)

days = released("fitted/forecasts.csv")
mine = days.query("model == 'har'").assign(model="mine")
backtest = sslcarma.backtest("later.csv", models="har-d", target="day", train=0.8, outside=mine)
losses = [score["quantile_loss"] for score in released("fitted/outside.json")["risk"]]
assert_allclose(backtest.risk["quantile_loss"], losses, rtol=FITTED)
