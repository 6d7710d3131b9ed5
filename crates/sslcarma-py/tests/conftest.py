import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import sslcarma

ROOT = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(line):
    """What the command line prints, parsed if it is JSON."""
    done = subprocess.run([sys.executable, "-m", "sslcarma", *line.split()], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout) if "--json" in line else done.stdout


def make_prices(seed, days=40):
    """Five-minute New York bars, stamped at their ends, across the clock change of 10 March 2024."""
    rng = np.random.default_rng(seed)
    minutes = pd.to_timedelta(np.tile(np.arange(575, 965, 5), days), unit="m")
    index = (pd.bdate_range("2024-02-12", periods=days).repeat(78) + minutes).tz_localize("America/New_York")
    level = np.repeat(np.exp(np.cumsum(0.1 * rng.standard_normal(days))), 78)
    profile = np.tile(1 + 2 * np.linspace(-1, 1, 78) ** 2, days)
    path = 100 * np.exp(np.cumsum(np.r_[0, 5e-4 * level * profile * rng.standard_normal(len(index))]))
    opens, closes = path[:-1], path[1:]
    bars = {"Open": opens, "High": np.maximum(opens, closes), "Low": np.minimum(opens, closes), "Close": closes}
    return pd.DataFrame(bars, index=index.rename("Datetime"))


def make_book():
    """A long table of the closes of three symbols."""
    closes = (make_prices(seed)["Close"].to_frame("close").assign(symbol=symbol) for seed, symbol in enumerate("ABC"))
    return pd.concat(closes)


@pytest.fixture(scope="session")
def prices():
    return make_prices(1)


@pytest.fixture(scope="session")
def series(prices):
    return sslcarma.rv(prices, returns=True)


@pytest.fixture(scope="session")
def values():
    return sslcarma.Model.paper().simulate(60, 3)


@pytest.fixture(scope="session")
def fitted(values):
    return sslcarma.fit(values, lengths=(10, 2, 1))
