import multiprocessing
import os
import shlex
import signal
import subprocess
import time
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest
from conftest import ROOT, make_book, make_prices
from dask.distributed import Client, LocalCluster
from test_many import AR1, long_table

import sslcarma

FEW = "default,har-d"


def start_cluster():
    """Two worker processes on loopback."""
    return LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        # Without this the scheduler serves its status pages on every interface.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


@pytest.fixture(scope="module", params=["threads", "fork", "spawn", "dask"])
def executor(request, alone):
    """`alone` comes first, so a forked child starts from a parent that has already run jobs on many threads."""
    if request.param == "threads":
        with ThreadPoolExecutor(3) as pool:
            yield pool
    elif request.param == "dask":
        with start_cluster() as cluster, Client(cluster) as client:
            yield client
    else:
        with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context(request.param)) as pool:
            yield pool


@pytest.fixture(scope="module")
def symbols(series):
    return {"A": series, "short": series.frame[:13], "B": sslcarma.rv(make_prices(2))}


@pytest.fixture(scope="module")
def alone(fitted, symbols):
    return {
        "study": sslcarma.montecarlo(replications=11, periods=40, seed=5),
        "bootstrap": fitted.bootstrap(23, seed=2),
        "panel": sslcarma.backtest(symbols, models=FEW),
    }


@pytest.mark.parametrize(("chunk", "threads"), [(None, None), (1, None), (4, 2)])
def test_a_study_is_the_same_however_it_is_split(executor, alone, chunk, threads):
    study = sslcarma.montecarlo(replications=11, periods=40, seed=5, executor=executor, chunk=chunk, threads=threads)
    assert study.files == alone["study"].files


def test_a_bootstrap_is_the_same(executor, alone, fitted):
    bootstrap = fitted.bootstrap(23, seed=2, executor=executor, chunk=7)
    assert bootstrap.draws.equals(alone["bootstrap"].draws)
    assert bootstrap.to_dict() == alone["bootstrap"].to_dict()


def test_a_panel_is_the_same(executor, alone, symbols):
    panel = sslcarma.backtest(symbols, models=FEW, executor=executor)
    assert panel.to_dict() == alone["panel"].to_dict()
    assert panel.series["B"].forecasts.equals(alone["panel"].series["B"].forecasts)
    assert list(panel.errors) == ["short"]


def test_an_error_on_a_worker_is_raised_here(executor):
    with pytest.raises(ValueError, match="too short"):
        sslcarma.montecarlo(replications=30, periods=1, executor=executor)


def test_ctrl_c_waits_for_submit_to_return_and_cancels_what_was_submitted():
    class Interrupted:
        def submit(self, task):
            if len(futures) == 2:
                signal.raise_signal(signal.SIGINT)
            futures.append(Future())
            return futures[-1]

    futures, before = [], signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        sslcarma.montecarlo(executor=Interrupted())
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert [future.cancelled() for future in futures] == [True] * 3


def test_a_study_on_dask_that_loses_a_worker_gives_the_estimates_of_the_xtask(tmp_path):
    def work_in_hand(dask_scheduler):
        done = sum(prefix.state_counts["memory"] for prefix in dask_scheduler.task_prefixes.values())
        return done, {address: len(worker.processing) for address, worker in dask_scheduler.workers.items()}

    with start_cluster() as cluster, Client(cluster) as client, ThreadPoolExecutor(1) as caller:
        victim, pid = next(iter(client.run(os.getpid).items()))
        running = caller.submit(sslcarma.montecarlo, replications=120, chunk=3, executor=client)
        while True:
            assert not running.done(), running.result()
            done, in_hand = client.run_on_scheduler(work_in_hand)
            if done >= 10 and in_hand[victim]:
                break
            time.sleep(0.02)
        os.kill(pid, signal.SIGKILL)
        study = running.result(timeout=1200)
        removals = [event for _, event in client.get_events(victim) if event["action"] == "remove-worker"]
        assert removals[0]["processing-tasks"], "the worker was lost with no task in hand"

    xtask = shlex.split(os.environ.get("SSLCARMA_XTASK", "cargo xtask"))
    subprocess.run([*xtask, "montecarlo", "--replications=120", "--out", tmp_path], cwd=ROOT, check=True)
    assert len(study.estimates) == 360
    assert study.files == {name: Path(tmp_path, name).read_text(encoding="utf-8") for name in study.files}


@pytest.mark.filterwarnings("ignore::sslcarma.DataWarning")
def test_many_series_give_the_same_on_any_executor(executor):
    for run in (partial(sslcarma.fit, ahead=2), partial(sslcarma.evaluate, ahead=6, origins=2)):
        here, there = (run(long_table(), by="store", executor=one, chunk=one and 2, **AR1) for one in (None, executor))
        assert there.to_dict() == here.to_dict() and there.failures
        assert there.table.equals(here.table) and there.forecasts.equals(here.forecasts)


@pytest.mark.filterwarnings("ignore::sslcarma.DataWarning")
def test_a_book_is_the_same_on_every_executor(executor):
    def results(**how):
        book = make_book()
        risk = sslcarma.risk(book, {"A": 1, "B": -0.5}, by="symbol", days=(1, 5), train=0.5, **how)
        forecasts = sslcarma.forecast(sslcarma.rv(book, by="symbol", **how), days=5, **how)
        page = sslcarma.analyze(book, by="symbol", models="har-d", to="2024-02-23", **how)["B"].html
        return risk.html, risk.to_dict()["horizons"], risk.forecasts.to_csv(), forecasts["C"].to_dict(), page

    assert results(executor=executor) == results()
