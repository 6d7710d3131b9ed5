import shutil

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, command
from numpy.testing import assert_allclose, assert_array_equal

import sslcarma

PLAIN = {"lengths": [1], "order": (1, 0), "mean": "sample"}
PLAIN_FLAGS = "--lengths 1 --order 1,0 --mean sample"


def case(name, **options):
    shutil.copy(ROOT / f"tests/cases/series/{name}.csv", ".")
    return pd.read_csv(f"{name}.csv", **options)


def dated(name):
    return case(name, index_col=0, parse_dates=True).iloc[:, 0]


def test_an_index_a_frame_and_a_file_place_the_values_as_the_shell_does():
    series = dated("absent_hours")
    expected = command("fit absent_hours.csv --period 24 --order 1,0 --json")
    assert expected["estimates"]["a1"] == pytest.approx(0.223, abs=0.01)
    for given in (series, series.to_frame(), series.reset_index(), "absent_hours.csv"):
        assert sslcarma.fit(given, period=24, order=(1, 0)).to_dict() == expected


def test_a_fitted_model_remembers_its_clock():
    history, recent = dated("hourly_history"), dated("hourly_recent")
    model = sslcarma.fit(history, [24], (1, 0), mean="sample").model
    filtered = model.filter(recent, ahead=9, smooth=True)
    assert_allclose(filtered.forecasts, [100] * 8 + [130], atol=1)
    assert filtered.forecast_times[-1] == pd.Timestamp("2024-01-15 08:00")
    assert filtered.smoothed.index.equals(recent.index)
    assert model.log_likelihood(recent) == filtered.log_likelihood
    assert eval(repr(model), {"Model": sslcarma.Model}) == model


def test_a_zoned_index_keeps_its_wall_clock_through_both_changes():
    index = pd.date_range("2024-03-01", "2024-11-10 23:00", freq="h", tz="Europe/Berlin")
    series = pd.Series(30.0 * (index.hour == 8) + np.random.default_rng(1).standard_normal(len(index)), index)
    filtered = sslcarma.fit(series, [24], (1, 0), mean="sample").model.filter(series, ahead=9)
    assert_allclose(filtered.forecasts, [0] * 8 + [30], atol=0.5)
    assert filtered.forecast_times[-1] == pd.Timestamp("2024-11-11 08:00", tz="Europe/Berlin")
    assert filtered.predictions.index.equals(index)


def test_an_index_of_trading_hours_gives_the_slots(series):
    column = series.frame["rv"]
    assert sslcarma.fit(column, (10, 2, 1), method="ls").model == sslcarma.fit(series, (10, 2, 1), method="ls").model


def test_error_bars_come_from_a_column_or_an_array():
    frame = case("error_bars")
    expected = command(f"fit error_bars.csv {PLAIN_FLAGS} --irregular --json")
    assert sslcarma.fit(frame, irregular=True, **PLAIN).to_dict() == expected
    fit = sslcarma.fit(frame["value"], times=frame["time"], errors=frame["error"], **PLAIN)
    assert fit.to_dict() == expected
    assert fit.model.log_likelihood(frame) == pytest.approx(238.0, abs=0.01)


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--time-column when --tz Asia/Tokyo", {"time_column": "when", "tz": "Asia/Tokyo"}),
        ("--origin 2023-12-31T05:00", {"origin": pd.Timestamp("2023-12-31 05:00")}),
        ("--regressors heat --errors sd", {"regressors": ["heat"], "errors": "sd"}),
        ("--regular", {"regular": True}),
    ],
)
@pytest.mark.filterwarnings("ignore::sslcarma.DataWarning")
def test_every_option_of_a_series_matches_its_flag(flags, options):
    frame = case("hourly_history").rename(columns={"time": "when", "value": "load"})
    frame = frame.assign(heat=np.arange(len(frame)) ** 2 % 11, sd=0.1)
    pd.concat([frame.assign(station="A"), frame.assign(station="B", load=0)]).to_csv("two.csv", index=False)
    expected = command(f"fit two.csv --lengths 24 --order 1,0 --column load --station A {flags} --json")
    fit = sslcarma.fit("two.csv", [24], (1, 0), column="load", station="A", **options)
    assert fit.to_dict() == expected


def test_regressors_forecast_with_their_future_values_and_are_never_ignored(values):
    heat = np.arange(len(values) + 2) ** 2 % 11.0
    load = np.r_[values, np.nan, np.nan] + 5 * heat
    fit = sslcarma.fit(load, (10, 2, 1), regressors={"heat": heat})
    low, high = fit.intervals["coef_heat"]
    assert low < 5 < high
    warmer = np.r_[heat[:-2], heat[-2:] + 1]
    forecasts = [fit.model.filter(load, regressors={"heat": x}, ahead=2).forecasts for x in (heat, warmer)]
    assert_allclose(forecasts[1] - forecasts[0], fit.estimates["coef_heat"])
    with pytest.raises(ValueError, match=r"1 regressors \(heat\)"):
        fit.model.log_likelihood(load)


def test_paths_and_the_description_match_the_shell(values):
    model = sslcarma.Model.paper()
    model.save("model.json")
    gappy = np.where(np.arange(30) % 4 == 1, np.nan, values[:30])
    pd.DataFrame({"time": np.arange(1, 31), "value": gappy}).to_csv("values.csv", index=False)
    paths = model.filter(gappy, ahead=3, paths=4, seed=7).paths
    assert_array_equal(paths, command("filter model.json values.csv --ahead 3 --paths 4 --seed 7 --json")["paths"])
    assert_allclose(paths[:, 0], values[0])
    assert model.describe().to_dict() == command("describe model.json --json")


def test_a_fit_shows_its_page_in_a_notebook():
    fit = sslcarma.fit(dated("absent_days"), **PLAIN)
    assert fit._repr_html_().startswith("<iframe sandbox")
    page = fit.report("page.html", title="<b>")
    assert "2020-" in page
    assert "<title>&lt;b&gt;" in page
