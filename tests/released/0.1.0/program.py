"""A program written for release 0.1.0. It runs in a copy of files/, and must give what that release's command gave."""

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


def variances(forecast):
    return [[slot["variance"][key] for key in ("forecast", "low", "high")] for slot in forecast["slots"]]


assert_allclose(sslcarma.Model.paper().simulate(3, 5), released("exact/simulate.csv")["value"], rtol=EXACT)

noisy = sslcarma.Model.from_json(Path("noisy.json").read_text())
short = pd.read_csv("short.csv")["value"].to_numpy()
expected = released("exact/filter.json")
filtered = noisy.filter(short, smooth=True, ahead=4)
assert_allclose(noisy.log_likelihood(short), expected["log_likelihood"], rtol=EXACT)
for name in ("predictions", "variances", "smoothed", "forecasts"):
    assert_allclose(getattr(filtered, name), expected[name], rtol=EXACT)

jumps = {"law": "exponential", "rate": 0.25}
model = sslcarma.Model(ar=[3, 0.5], ma=[2], lengths=[10, 2, 1], rates=[10, 15, 3], jumps=jumps, step=0.25)
fit = sslcarma.fit(model.simulate(periods=60, seed=1), lengths=[10, 2, 1], order=(2, 1), method="qml", step=0.25)
expected = released("fitted/fit-qml.json")
assert fit.status == "converged" and fit.warnings == [] and set(expected) - {"diagnostics"} <= set(fit.to_dict())
assert_allclose(fit.model.ar, expected["model"]["ar"], rtol=FITTED)
for name, estimate in expected["estimates"].items():
    assert_allclose(fit.estimates[name], estimate, rtol=FITTED)
    assert_allclose(fit.intervals[name], expected["intervals"][name], rtol=FITTED)

study = sslcarma.montecarlo(replications=2, periods=60, step=0.25, methods="qml,pathwise", seed=3)
assert_allclose(study.estimates["lambda2"], released("fitted/estimates.csv")["lambda2"], rtol=FITTED)

series = sslcarma.rv("prices.csv", market="nyse", returns=True)
assert_allclose(series.frame["rv"], released("exact/rv.csv")["rv"], rtol=EXACT)

for file in Path().glob("forecaster-*.json"):
    name = file.name.removeprefix("forecaster-")
    forecaster = sslcarma.Forecaster.from_json(file.read_text())
    found = forecaster.forecast(ahead=4).to_dict()
    assert_allclose(variances(found), variances(released(f"exact/forecast-{name}")), rtol=EXACT)
    assert forecaster.update("later.csv") == 3
    found = forecaster.forecast(level=0.8).to_dict()
    assert_allclose(variances(found), variances(released(f"exact/update-{name}")), rtol=EXACT)

forecast = sslcarma.forecast("rv.csv", ahead=2, model="har-d", days_per_year=250)
assert_allclose(variances(forecast.to_dict()), variances(released("fitted/forecast.json")), rtol=FITTED)

backtest = sslcarma.backtest("rv.csv", models=["har-d", "seasonal-mean"], train=0.8)
losses = [score["qlike"] for score in released("fitted/backtest.json")["horizons"][0]["models"]]
assert_allclose(sorted(backtest.frame["qlike"]), sorted(losses), rtol=FITTED)

comparison = sslcarma.compare(sslcarma.RealizedSeries.read("rv.csv"), lengths=[2, 1])
assert set(released("keys/compare.json")) <= set(comparison.to_dict())

analysis = sslcarma.analyze(sslcarma.Model.paper().simulate_prices(30), model="har-d", models="seasonal-mean")
analysis.save("report.html")
assert set(released("keys/analyze.json")) <= set(analysis.to_dict()) and "</html>" in Path("report.html").read_text()
