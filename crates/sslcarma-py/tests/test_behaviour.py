"""How the package behaves as a Python citizen: errors, pickles, notebooks, the GIL and Ctrl-C."""

import os
import pickle
import signal
import subprocess
import sys
import threading
from importlib import metadata, resources
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import make_book

import sslcarma
from sslcarma import Model, RealizedSeries

PAPER = Model.paper()
LENGTHS = (10, 2, 1)
JUMPS = {"law": "exponential", "rate": 1}
HOSTILE = "<script>alert(1)</script>"

MISTAKES = [
    ("Model.from_json('{')", ValueError, "line 1"),
    ("Model([-1], lengths=[1], rates=[1], jumps=JUMPS)", ValueError, "stable"),
    ("Model([1], lengths=[1], rates=[np.nan], jumps=JUMPS)", ValueError, "NaN"),
    ("Model([1], lengths=[1], rates=[1], jumps='exponential')", TypeError, "mapping"),
    ("PAPER.simulate(-1)", ValueError, "periods cannot be -1"),
    ("PAPER.simulate(0)", ValueError, "ask for 1 to"),
    ("PAPER.simulate(10**12)", ValueError, "ask for 1 to"),
    ("PAPER.simulate(2, 'x')", TypeError, "seed cannot be 'x'"),
    ("PAPER.log_likelihood([1, np.inf])", ValueError, "infinite"),
    ("PAPER.log_likelihood([[1, 2]])", ValueError, "one dimension"),
    ("PAPER.log_likelihood(['a'])", TypeError, "must be numbers"),
    ("PAPER.log_likelihood([1j])", TypeError, "real numbers"),
    ("PAPER.log_likelihood([1, 2], times=[1])", ValueError, "1 times but 2 values"),
    ("PAPER.with_step(0.5).log_likelihood(series)", ValueError, "13 slots"),
    ("PAPER.filter(values, ahead=10**9)", ValueError, "at most"),
    ("sslcarma.fit(prices)", TypeError, "slot column"),
    ("sslcarma.fit([], LENGTHS)", ValueError, "no values"),
    ("sslcarma.fit(np.ones(500), LENGTHS)", ValueError, "constant"),
    ("sslcarma.fit(values, LENGTHS, method='mle')", ValueError, "use ls, qml, pathwise or ml"),
    ("sslcarma.fit(values, LENGTHS, order=(2,))", ValueError, "order cannot be"),
    ("sslcarma.fit(values, LENGTHS, threads=0)", ValueError, "threads is 0"),
    ("sslcarma.fit(values, LENGTHS, regressors='x')", TypeError, "as arrays"),
    ("sslcarma.fit(values, LENGTHS, erors=values)", TypeError, "erors"),
    ("sslcarma.fit(series, (5, 1))", ValueError, "13 slots"),
    ("fitted.bootstrap(5)", ValueError, "give 20 to"),
    ("sslcarma.montecarlo(replications=2, chunk=0)", ValueError, "chunk is 0"),
    ("sslcarma.montecarlo(replications=2, executor=4)", TypeError, "Dask client"),
    ("sslcarma.rv('absent.csv')", FileNotFoundError, "absent.csv"),
    ("sslcarma.rv(prices, sesion='x')", TypeError, "sesion"),
    ("sslcarma.rv(prices, tz='EDT')", ValueError, "tz: .*abbreviation"),
    ("sslcarma.rv(prices, every='10m', window='15m')", ValueError, 'window="15m"'),
    ("sslcarma.rv(prices[:0])", ValueError, "no "),
    ("sslcarma.rv(values)", TypeError, "times="),
    ("sslcarma.rv([1.0, 2.0], times=[0, 300])", TypeError, "epoch"),
    ("sslcarma.forecast(values)", TypeError, "no dates"),
    ("sslcarma.forecast(series, model='garch')", ValueError, "har-d"),
    ("sslcarma.forecast(series, 0, model='har-d')", ValueError, "0 slots ahead"),
    ("sslcarma.backtest(series, train=1000)", ValueError, "days"),
    ("sslcarma.backtest({})", ValueError, "no series"),
    ("sslcarma.compare(values)", ValueError, "give lengths"),
    ("RealizedSeries([[1.0], [2.0]], ['2024-01-03', '2024-01-02'])", ValueError, "must increase"),
    ("sslcarma.Forecaster.from_json('{}')", ValueError, "forecaster"),
    ("PAPER.save('absent/model.json')", FileNotFoundError, "absent/model.json"),
]


@pytest.mark.parametrize(("call", "kind", "message"), MISTAKES, ids=[mistake[0] for mistake in MISTAKES])
def test_a_mistake_raises_an_ordinary_exception(call, kind, message, prices, series, values, fitted):
    known = {"np": np, "sslcarma": sslcarma, "RealizedSeries": RealizedSeries}
    with pytest.raises(kind, match=message) as caught:
        eval(call, globals() | known | {"prices": prices, "series": series, "values": values, "fitted": fitted})
    assert " --" not in str(caught.value)


@pytest.fixture(scope="module")
def results(prices, series, values, fitted):
    few = "har-d,seasonal-mean"
    symbols = sslcarma.rv(make_book(), by="symbol", returns=True)
    return [
        PAPER,
        PAPER.filter(pd.Series(values)),
        fitted,
        sslcarma.fit({HOSTILE: values}, lengths=(10, 2, 1)),
        sslcarma.evaluate(values, 13, lengths=(10, 2, 1)),
        fitted.diagnostics(),
        fitted.log_density(),
        fitted.bootstrap(20),
        sslcarma.montecarlo(replications=2, periods=30),
        series,
        sslcarma.Forecaster(series, "har-d"),
        sslcarma.forecast(series, model="har-d"),
        sslcarma.backtest(series, models=few),
        sslcarma.backtest({HOSTILE: series}, models=few),
        sslcarma.compare(series),
        sslcarma.analyze(prices, models=few, title=HOSTILE),
        sslcarma.fit(values[:100], (1,), order=(1, 0), driver="brownian", posterior=True, samples=50).posterior,
        sslcarma.jumps(prices),
        symbols,
        sslcarma.Book(symbols),
        sslcarma.risk(symbols, {"A": 1, "B": -0.5}),
    ]


def test_every_result_is_covered(results):
    classes = {getattr(sslcarma, name) for name in sslcarma.__all__ if name[0].isupper()}
    assert {type(result) for result in results} == classes - {sslcarma.DataWarning, sslcarma.PriceOptions}


def test_results_survive_pickling(results):
    for result in results:
        copy = pickle.loads(pickle.dumps(result))
        assert (type(copy), copy.summary(), copy._repr_html_()) == (
            type(result),
            result.summary(),
            result._repr_html_(),
        )
        if hasattr(result, "frame"):
            pd.testing.assert_frame_equal(copy.frame, result.frame, check_exact=True)


def test_what_was_pickled_still_works(fitted, series):
    forecaster = sslcarma.Forecaster(series)
    fit_copy, forecaster_copy = pickle.loads(pickle.dumps((fitted, forecaster)))
    assert fit_copy.model == fitted.model
    assert fit_copy.bootstrap(20).draws.equals(fitted.bootstrap(20).draws)
    assert forecaster_copy.forecast().frame.equals(forecaster.forecast().frame)


def test_arrays_may_be_unpickled_from_misaligned_buffers(fitted, series):
    buffers = []
    data = pickle.dumps((fitted, series), protocol=5, buffer_callback=buffers.append)
    fit_copy, series_copy = pickle.loads(data, buffers=[memoryview(b"\0" + x.raw())[1:] for x in buffers])
    assert not series_copy.values.flags.aligned
    assert fit_copy.diagnostics().to_dict() == fitted.diagnostics().to_dict()
    assert sslcarma.forecast(series_copy, model="har-d").frame.equals(sslcarma.forecast(series, model="har-d").frame)


def test_results_show_as_their_summary_and_keep_text_as_text(results):
    for result in results:
        assert repr(result) == repr(result.summary()) == result.summary() != ""
        assert result._repr_html_().startswith(("<pre>", "<iframe"))
        assert "<script>" not in result._repr_html_()
    assert sum("alert(1)" in result._repr_html_() for result in results) == 3


def test_a_failed_save_leaves_the_old_file(monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    Path("model.json").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match=r"model\.json"):
        PAPER.save("model.json")
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"model.json": "old"}


@pytest.mark.parametrize("name", ["log_likelihood", "filter", "simulate", "fit"])
def test_the_gil_is_released(name, values):
    long = PAPER.simulate(20_000)
    work = {
        "log_likelihood": lambda: PAPER.log_likelihood(long),
        "filter": lambda: PAPER._native.filter(long, None, {"ahead": 0}),
        "simulate": lambda: PAPER.simulate(2000),
        "fit": lambda: sslcarma._native.fit(values, None, {"lengths": LENGTHS, "fix": []}),
    }[name]
    work()
    # With no switching by time, the other thread can run only while this one lets go of the GIL.
    go, ran = threading.Event(), []
    other = threading.Thread(target=lambda: (go.wait(), ran.append(True)))
    other.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        go.set()
        overlapped = any((work(), ran)[1] for _ in range(2000))
    finally:
        sys.setswitchinterval(interval)
        other.join()
    assert overlapped


ENDLESS = {
    "study": "sslcarma.montecarlo(replications=10**6)",
    "bootstrap": "fit.bootstrap(10**6)",
    "fit": "sslcarma.fit(long, period=1300)",
    "simulate": "sslcarma.Model([1], lengths=[1], rates=[1e4], jumps=model.jumps).simulate(10**6 - 1)",
    "backtest": "sslcarma.backtest(dict.fromkeys(map(str, range(100)), series), refit=1)",
    "executor": "with ThreadPoolExecutor(1) as pool: sslcarma.montecarlo(replications=20_000, chunk=1, executor=pool)",
}


@pytest.mark.parametrize("job", ENDLESS)
def test_ctrl_c_stops_a_job_and_leaves_the_package_working(job):
    script = f"""
import os, signal, threading, warnings, pandas, sslcarma
from concurrent.futures import ThreadPoolExecutor
warnings.simplefilter("ignore", sslcarma.DataWarning)
signal.signal(signal.SIGINT, signal.default_int_handler)
model = sslcarma.Model.paper()
long = model.simulate(100_000)
fit = sslcarma.fit(long[:2600], (10, 2, 1))
series = sslcarma.RealizedSeries(long[:13_000].reshape(-1, 13), pandas.bdate_range("2020", periods=1000))
threading.Timer(0.5, os.kill, (os.getpid(), {signal.SIGINT})).start()
try:
    {ENDLESS[job]}
except KeyboardInterrupt:
    print("stopped", sslcarma.fit(long[:2600], (10, 2, 1)).model == fit.model)
"""
    # Each job would take minutes or hours. The limit is there to end a failure, not to measure speed.
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=90)
    assert (done.stdout, done.stderr) == ("stopped True\n", "")


def test_the_wheel_is_abi3_and_ships_its_types_notices_and_command():
    package = metadata.distribution("sslcarma")
    assert "-abi3-" in package.read_text("WHEEL")
    assert package.version == sslcarma.__version__
    assert {"THIRD-PARTY-NOTICES.md", "LICENSE-MIT", "LICENSE-APACHE"} <= {file.name for file in package.files}
    assert {"py.typed", "_native.pyi"} <= {file.name for file in resources.files("sslcarma").iterdir()}
    failed = subprocess.run([Path(sys.executable).with_name("sslcarma"), "rv", "absent.csv"], capture_output=True)
    assert (failed.returncode, failed.stderr[:17]) == (1, b"error: absent.csv")
