import sslcarma

prices = sslcarma.Model.paper().simulate_prices(60)  # or your own frame of bars, indexed by time
forecast = sslcarma.forecast(sslcarma.rv(prices), ahead=13)
print(forecast)
sslcarma.analyze(prices).save("report.html")
bars = prices.tz_localize(None).tz_localize("Europe/London")
series = sslcarma.rv(bars, session="09:30-16:00", every="5m", window="30m", returns=True)
print(series.summary())  # what was read, inferred and dropped
print(series.frame.tail())
column = series.frame["rv"]  # any series indexed by the ends of its slots
own = sslcarma.RealizedSeries.from_pandas(column)
table = sslcarma.RealizedSeries(own.values.reshape(-1, own.slots), own.dates)
own.save("rv.csv")
print(sslcarma.forecast("rv.csv", model="har-d").frame)
backtest = sslcarma.backtest(series, models=["default", "har-d"], train=0.5, ahead=[1, 13])
print(backtest.frame[["qlike", "relative", "dm_p_value", "coverage"]])
print(backtest.forecasts.head())

forecaster = sslcarma.Forecaster(series.frame.iloc[:-13])
forecaster.update(series)  # takes in the last day, without refitting
print(forecaster.forecast().rest_of_day)
forecaster.save("forecaster.json")  # for Forecaster.from_json, or sslcarma forecast --load
import pandas as pd

events = pd.DataFrame({"date": series.dates[::10], "time": "14:00", "name": "FOMC"})
print(sslcarma.forecast(series, market="nyse", events=events).days[["volatility", "var95", "es99"]])

days = sslcarma.backtest(series, models=["default", "har"], target="day")
mine = days.forecasts.query("model == 'har'").assign(model="mine")
print(sslcarma.backtest(series, models="default", target="day", outside=mine).risk)
model = sslcarma.Model(
    ar=[3, 0.5],
    ma=[2],
    lengths=[10, 2, 1],
    rates=[10, 15, 3],
    jumps={"law": "exponential", "rate": 0.25},
    step=0.25,
)
values = model.simulate(periods=50, seed=1)

fit = sslcarma.fit(values, lengths=[10, 2, 1], order=(2, 1), method="qml", step=0.25)
print(fit.summary(), fit.diagnostics(), sep="\n")
print(fit.estimates["a1"], fit.intervals["a1"])

filtered = fit.model.filter(values, smooth=True, ahead=4)
print(filtered.forecasts, sslcarma.Model.from_json(fit.model.to_json()).log_likelihood(values))
import numpy as np

index = pd.date_range("2024-03-01", periods=1000, freq="h", tz="Europe/Berlin")
rng = np.random.default_rng(1)
frame = pd.DataFrame({"cold": rng.uniform(0, 10, 1000)}, index)
frame["load"] = 30 * (index.hour >= 8) + 2 * frame["cold"] + rng.standard_normal(1000)
frame.loc[index[-3:], "load"] = np.nan  # these rows hold the regressor's future

hourly = sslcarma.fit(frame, column="load", regressors=["cold"], order=(1, 0))
print(hourly.notes, hourly.intervals["coef_cold"])
ahead = hourly.model.filter(frame.iloc[-100:], column="load", ahead=3, paths=200)
print(ahead.forecast_times, ahead.forecasts, ahead.paths[:, -3:].sum(axis=1).std())
hourly.report("load.html")
from dask.distributed import Client, LocalCluster

with LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster, Client(cluster) as client:
    study = sslcarma.montecarlo(replications=20, methods="ls", executor=client)
    bootstrap = fit.bootstrap(20, executor=client)
    panel = sslcarma.backtest({"A": series, "B": "rv.csv"}, models="default,har-d", executor=client)

assert study.estimates.equals(sslcarma.montecarlo(replications=20, methods="ls").estimates)
print(study, bootstrap, panel, sep="\n")
