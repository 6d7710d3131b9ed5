"""The accuracy, time and memory of the measures that use every tick, and the size and power of the test of jumps.

A $20 stock trades each second of New York's hours, with a volatility of 1% a day.
"""

from __future__ import annotations

import argparse
import io
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
from numpy.typing import NDArray
from prices import LAUNCHER
from scipy.signal import lfilter

Array = NDArray[np.float64]

SECONDS = 23_400
SLOTS = 13
INTERVAL = 300
MEASURES = ("rv", "robust", "kernel", "two-scale")
NOISES = ("none", "bounce", "memory")


def variances(edges: float) -> Array:
    """Each second's variance, which at the open and the close is `edges` times that at midday."""
    shape = 1 + (edges - 1) * np.linspace(-1, 1, SECONDS) ** 2
    return np.asarray(1e-4 * shape / shape.sum())


def write_ticks(path: Path, returns: Array, noise: str, random: np.random.Generator) -> None:
    """Writes a day for each row of `returns`. The bounce is a cent either way, and the lasting noise half a cent."""
    prices = 20 * np.exp(np.pad(returns.cumsum(axis=1), ((0, 0), (1, 0))))
    if noise == "bounce":
        prices = (prices + random.choice([-0.01, 0.01], prices.shape)).round(2)
    elif noise == "memory":
        prices = (prices + lfilter([0.005 * np.sqrt(1 - 0.9**2)], [1, -0.9], random.normal(size=prices.shape))).round(2)
    opens = (pd.bdate_range("2023-01-02", periods=len(returns)) + pd.Timedelta("9h30m")).to_numpy("datetime64[s]")
    times = opens[:, None] + np.arange(SECONDS + 1).astype("timedelta64[s]")
    with path.open("wb") as file:
        file.write(b"time,price\n")
        table = pa.table({"time": times.ravel(), "price": prices.ravel()})
        pyarrow.csv.write_csv(table, file, pyarrow.csv.WriteOptions(include_header=False))


def arguments_for(binary: Path, command: str, path: Path) -> list[str]:
    return [str(binary), command, str(path), "--session", "09:30-16:00"]


def table_of(command: list[str]) -> pd.DataFrame:
    return pd.read_csv(io.StringIO(subprocess.run(command, check=True, capture_output=True, text=True).stdout))


def accuracy(binary: Path, path: Path, days: int) -> None:
    print(f"\nBias and root mean squared error of a slot's variance, in per cent, over {days} days\n")
    print(f"| Volatility | Noise | {' | '.join(MEASURES)} |\n|---|---|{'--:|' * len(MEASURES)}")
    random = np.random.default_rng(23)
    for name, edges in (("Flat", 1.0), ("U-shaped", 4.0)):
        truth = np.tile(variances(edges).reshape(SLOTS, -1).sum(axis=1), days)
        for noise in NOISES:
            write_ticks(path, random.normal(size=(days, SECONDS)) * np.sqrt(variances(edges)), noise, random)
            found = (table_of([*arguments_for(binary, "rv", path), "--measure", measure]) for measure in MEASURES)
            errors = [100 * (table["rv"].to_numpy() / truth - 1) for table in found]
            cells = (f"{error.mean():+.1f}, {np.sqrt((error**2).mean()):.1f}" for error in errors)
            print(f"| {name} | {noise} | {' | '.join(cells)} |", flush=True)


def jumps(binary: Path, path: Path, days: int) -> None:
    print(f"\nJumps in {days} days, whose variance is 16 times as high at the edges as at midday, and differs by day\n")
    print("| Noise | Days with a false alarm | Jumps of 8 standard deviations found |\n|---|--:|--:|")
    random = np.random.default_rng(24)
    for noise in NOISES:
        spreads = np.sqrt(variances(16.0)) * random.lognormal(0, 0.3, (days, 1))
        returns = random.normal(size=spreads.shape) * spreads
        write_ticks(path, returns, noise, random)
        alarms = table_of(arguments_for(binary, "jumps", path))["date"].nunique()

        # A jump is measured against the five-minute return without it, noise included.
        added = {"none": 0.0, "bounce": 2 * (1 + 1 / 12), "memory": 2 * (1 / 4 + 1 / 12)}[noise] * (0.01 / 20) ** 2
        place = (np.arange(days), random.integers(SECONDS, size=days))
        returns[place] += random.choice([-8, 8], days) * np.sqrt(INTERVAL * spreads[place] ** 2 + added)
        write_ticks(path, returns, noise, random)
        table = table_of(arguments_for(binary, "jumps", path))
        ends = pd.to_timedelta((place[1] // INTERVAL + 1) * INTERVAL, "s") + pd.Timedelta("9h30m")
        wanted = pd.bdate_range("2023-01-02", periods=days) + ends
        found = wanted.isin(pd.to_datetime(table["date"] + " " + table["time"])).mean()
        print(f"| {noise} | {alarms / days:.1%} | {found:.1%} |", flush=True)


def speed(binary: Path, path: Path, days: int) -> None:
    print("\nCPU time over that of rv, as the best of five runs, and peak memory\n")
    print(f"| Noise | Ticks | rv, ns a tick | {' | '.join(MEASURES[1:])} | Peak MB |\n|---|{'--:|' * 6}")
    random = np.random.default_rng(25)
    for noise, length in (("bounce", days // 4), ("bounce", days), ("memory", days)):
        write_ticks(path, random.normal(size=(length, SECONDS)) * np.sqrt(variances(1.0)), noise, random)
        launch = [sys.executable, "-S", "-c", LAUNCHER, *arguments_for(binary, "rv", path), "--out", f"{path}.rv"]
        commands = [[*launch, "--measure", measure] for _ in range(5) for measure in MEASURES]
        outputs = [subprocess.run(command, check=True, capture_output=True).stdout.split() for command in commands]
        runs = np.array(outputs, dtype=float).reshape(5, len(MEASURES), 3)
        best, peak = runs[:, :, 1].min(axis=0), runs[:, :, 2].max() * (1 if sys.platform == "darwin" else 1024) / 1e6
        ticks, ratios = length * (SECONDS + 1), " | ".join(f"{seconds / best[0]:.1f}" for seconds in best[1:])
        print(f"| {noise} | {ticks:,} | {1e9 * best[0] / ticks:.0f} | {ratios} | {peak:.0f} |", flush=True)


def main() -> None:
    parts = {"accuracy": accuracy, "jumps": jumps, "speed": speed}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="an optimised build of sslcarma")
    parser.add_argument("--days", type=int, default=200)
    parser.add_argument("--only", choices=parts)
    arguments = parser.parse_args()
    print("\n## Ticks")
    with tempfile.TemporaryDirectory() as folder:
        for name, part in parts.items():
            if arguments.only in (None, name):
                part(arguments.binary.resolve(), Path(folder) / "ticks.csv", arguments.days)


if __name__ == "__main__":
    main()
