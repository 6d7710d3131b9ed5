import ast
import inspect
import json
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, command
from numpy.testing import assert_allclose, assert_array_equal

import sslcarma
from sslcarma import Model

PAPER = Model.paper()
REFERENCES = sorted((ROOT / "tests/reference").glob("*.json"))


@pytest.mark.parametrize("path", REFERENCES, ids=lambda path: path.stem)
def test_the_filter_matches_the_dense_reference(path):
    case = json.loads(path.read_text())
    model, expected = Model.from_json(json.dumps(case["model"])), case["expected"]
    values = np.array(case["series"], dtype=float)
    filtered = model.filter(values, smooth=True, ahead=len(expected["forecasts"]))
    for name in ("predictions", "variances", "smoothed", "forecasts", "forecast_variances", "sse"):
        assert_allclose(getattr(filtered, name), expected[name], rtol=0, atol=1e-8 * np.abs(expected[name]).max())
    assert model.log_likelihood(values) == pytest.approx(expected["log_likelihood"], rel=1e-8)


def test_a_model_is_the_same_from_arguments_json_and_its_summary():
    jumps = {"law": "exponential", "rate": 0.25}
    model = Model([3, 0.5], np.array([2]), lengths=(10, 2, 1), rates=(10, 15, 3), jumps=jumps)
    assert model == PAPER == Model.from_json(model.to_json()) == eval(repr(model))
    assert len({model, PAPER, PAPER.with_step(0.5)}) == 2
    assert (model.order, model.slots, model.step, model.jumps, model.noise_variance) == ((2, 1), 13, 1, jumps, 0)
    assert_allclose(sorted(np.real(model.roots)), sorted(np.roots([1, 3, 0.5])))
    # The mean jump times the mean intensity times b0/a2, but for sampling.
    assert PAPER.with_step(0.01).periodic_mean.mean() == pytest.approx(4 * 28 / 13 * 4, rel=1e-3)


def test_simulating_and_filtering_match_the_command_line():
    PAPER.save("model.json")
    command("simulate model.json --out values.csv")
    values = PAPER.simulate()
    assert_array_equal(values, pd.read_csv("values.csv")["value"])
    filtered = PAPER.filter(values, smooth=True, ahead=3, increments=True)
    for name, expected in command("filter model.json values.csv --smooth --ahead 3 --increments --json").items():
        # The JSON has a list of quantiles for each level, and the frame a column.
        assert_array_equal(getattr(filtered, name), np.transpose(expected))


def test_irregular_times_on_the_grid_are_gaps(values):
    kept = np.flatnonzero(np.arange(len(values)) % 7 != 3)
    gappy = np.where(np.isin(np.arange(len(values)), kept), values, np.nan)
    assert PAPER.log_likelihood(values[kept], times=kept + 1) == pytest.approx(PAPER.log_likelihood(gappy))
    assert_allclose(
        PAPER.filter(values[kept], times=kept + 1, ahead=2).forecasts, PAPER.filter(gappy, ahead=2).forecasts
    )


@pytest.mark.parametrize("wrap", [np.asarray, lambda values: pd.Series(values, copy=False)])
def test_values_are_not_copied(wrap):
    array = PAPER.simulate(80_000, 1)
    array.flags.writeable = False
    values = wrap(array)
    tracemalloc.start()
    PAPER.log_likelihood(values)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    # Even a mask of the missing values would take a byte for each.
    assert peak < len(array) / 10


def test_other_containers_give_the_same_number():
    plain = np.array([30.0, 31, np.nan, 28, 40, 35])
    unaligned = np.frombuffer(b"\0" + plain.tobytes(), offset=1)
    others = [
        [30, 31, None, 28, 40, 35],
        plain.astype(np.float32),
        plain.astype(">f8"),
        plain.repeat(2)[::2],
        unaligned,
        np.ma.masked_equal([30, 31, 0, 28, 40, 35], 0),
        pd.Series([30, 31, None, 28, 40, 35], dtype="Int64"),
        pd.DataFrame({"slot": [1, 2, 4, 5, 6], "value": [30, 31, 28, 40, 35]}),
    ]
    assert [PAPER.log_likelihood(other) for other in others] == [PAPER.log_likelihood(plain)] * len(others)


def test_results_are_of_the_kind_that_came_in(values):
    index = pd.date_range("2024-03-09", periods=len(values), freq="h", tz="America/New_York")
    from_array, from_series = PAPER.filter(values, ahead=2), PAPER.filter(pd.Series(values, index), ahead=2)
    assert type(from_array.predictions) is np.ndarray
    assert from_array.smoothed is None
    pd.testing.assert_series_equal(from_series.predictions, pd.Series(from_array.predictions, index, name="prediction"))
    assert from_series.forecasts[2] == from_array.forecasts[1]


def test_a_slot_column_places_the_first_row(values):
    frame = pd.DataFrame({"slot": np.arange(len(values)) % 13 + 1, "value": values}).iloc[4:]
    predictions = PAPER.filter(frame).predictions
    assert predictions.index.equals(frame.index)
    assert_array_equal(predictions, PAPER.filter(np.r_[[np.nan] * 4, values[4:]]).predictions[4:])


def test_a_fit_matches_the_command_line(values, fitted):
    pd.DataFrame({"value": values}).to_csv("values.csv", index=False)
    expected = command("fit values.csv --lengths 10,2,1 --bootstrap 20 --json")
    assert fitted.diagnostics().to_dict() == expected["diagnostics"]
    assert fitted.bootstrap(20).to_dict() == expected.pop("bootstrap")
    assert fitted.to_dict() == expected
    assert fitted.model.order == (2, 1)
    assert fitted.estimates.to_dict() == expected["estimates"]
    assert {name: list(ends) for name, ends in fitted.intervals.items()} == expected["intervals"]
    assert fitted.summary() in command("fit values.csv --lengths 10,2,1")


FIT_OPTIONS = [
    ("", {}),
    ("--lengths 10,2,1 --order auto", {"lengths": [10, 2, 1], "order": "auto"}),
    ("--period 13 --order 1,0 --mean sample", {"period": 13, "order": [1, 0], "mean": "sample"}),
    ("--lengths 10,2,1 --method pathwise", {"lengths": np.array([10, 2, 1]), "method": "pathwise"}),
    (
        "--lengths 5,1.5 --step 0.5 --method ls --total-rate 28 --fix a1=3",
        {"lengths": (5, 1.5), "step": 0.5, "method": "ls", "total_rate": 28, "fix": {"a1": 3}},
    ),
    (
        "--lengths 10,3 --noise --drift --jumps gamma:2",
        {"lengths": (10, 3), "noise": True, "drift": True, "jumps": "gamma:2"},
    ),
    ("--lengths 10,3 --bootstrap 20 --seed 4", {"lengths": (10, 3), "bootstrap": 20, "seed": 4}),
    ("--period 13 --harmonics 2 --driver brownian", {"period": 13, "harmonics": 2, "driver": "brownian"}),
    ("--lengths 10,3 --driver gamma --sampling mean", {"lengths": (10, 3), "driver": "gamma", "sampling": "mean"}),
    (
        "--lengths 10,3 --order 1,0 --method ml --noise-law gamma --jump-shape",
        {"lengths": (10, 3), "order": (1, 0), "method": "ml", "noise_law": "gamma", "jump_shape": True},
    ),
    (
        "--components level --transform log --ahead 3 --level 0.8",
        {"components": "level", "transform": "log", "ahead": 3, "level": 0.8},
    ),
]


@pytest.mark.parametrize(("flags", "arguments"), FIT_OPTIONS)
def test_every_option_of_a_fit_matches_its_flag(values, flags, arguments):
    pd.DataFrame({"value": values}).to_csv("values.csv", index=False)
    assert sslcarma.fit(values, **arguments).to_dict() == command(f"fit values.csv {flags} --json")


def test_no_option_of_a_fit_goes_untested():
    tested = {name for _, arguments in FIT_OPTIONS for name in arguments} | {"values", "times", "threads", "options"}
    for subject in ("model", "many", "parallel", "posterior"):
        tree = ast.parse(Path(__file__).with_name(f"test_{subject}.py").read_text(encoding="utf-8"))
        tested |= {node.arg for node in ast.walk(tree) if isinstance(node, ast.keyword)}
    assert set(inspect.signature(sslcarma.fit).parameters) <= tested


def test_delays_match_their_flag():
    random, steps = np.random.default_rng(1), np.arange(120)
    path = np.cumsum(random.standard_normal(130))
    second = steps % 2
    seen = path[steps + 4 - 4 * second] + 0.05 * random.standard_normal(120)
    table = pd.DataFrame({"time": steps + 0.3 * np.sin(steps), "value": seen, "band": np.array(["g", "r"])[second]})
    table.to_csv("bands.csv", index=False)
    found = sslcarma.fit("bands.csv", order=(1, 0), bands="band", delays=True)
    assert found.to_dict() == command("fit bands.csv --order 1,0 --bands band --delays --json")
    assert found.estimates["delay_r"] == pytest.approx(4, abs=1)


@pytest.mark.parametrize("jitter", [0, 0.4])
def test_times_place_the_values_as_in_the_shell(values, jitter):
    kept = np.flatnonzero(np.arange(len(values)) % 7 != 3)
    times = kept + 1 + jitter * np.sin(kept)
    pd.DataFrame({"time": times, "value": values[kept]}).to_csv("values.csv", index=False)
    expected = command("fit values.csv --lengths 10,2,1 --irregular --json")
    assert sslcarma.fit(values[kept], (10, 2, 1), times=times).to_dict() == expected


def test_a_fits_advice_names_keywords(values):
    with pytest.raises(ValueError, match=r'\(mean="sample", or drift=True\)'):
        sslcarma.fit(-values, (10, 2, 1), mean="model")
    assert sslcarma.fit(values, order=(1, 0)).notes[0].endswith("(period=)")


def test_a_study_writes_the_command_lines_files():
    expected = command("montecarlo --replications 4 --periods 40 --step 0.5 --seed 9 --methods qml,ls --out cli --json")
    study = sslcarma.montecarlo(replications=4, periods=40, step=0.5, seed=9, methods=["qml", "ls"])
    study.save("own/study")
    assert study.to_dict() == expected
    assert {x.name: x.read_bytes() for x in Path("own/study").iterdir()} == {
        x.name: x.read_bytes() for x in Path("cli").iterdir()
    }
    by_method = study.estimates.groupby("method")["b0"].mean()
    assert study.frame["mean"]["qml", "b0"] == pytest.approx(by_method["qml"])
