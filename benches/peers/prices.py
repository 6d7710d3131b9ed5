"""Times `sslcarma rv` against pandas and polars on a synthetic file of one-minute bars.

Both sides read the file, apply the same rule and write a CSV, on one core. pandas is timed with its
default parser and with pyarrow's, and polars on the same bars as Parquet. Imports are not counted.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

BARS_PER_DAY = 390
OPEN_MINUTE = 9 * 60 + 30
EVERY = 5
RETURNS_PER_SLOT = 6

# A child inherits its parent's peak memory, so a small process stands between this one and the binary.
LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
sys.exit(os.waitstatus_to_exitcode(status))
"""


@dataclass(frozen=True, order=True)
class Timing:
    seconds: float
    cpu_seconds: float
    peak_megabytes: float = 0.0


def write_prices(path: Path, rows: int) -> None:
    """Writes `rows` bars of New York hours, stamped at their start."""
    random = np.random.default_rng(1)
    days = pd.bdate_range("1990-01-01", periods=rows // BARS_PER_DAY + 1).to_numpy().astype("datetime64[s]")
    level = np.log(100.0)
    with path.open("wb") as file:
        file.write(b"timestamp,open,high,low,close,volume\n")
        for first in range(0, rows, 1_000_000):
            index = np.arange(first, min(rows, first + 1_000_000))
            walk = level + np.cumsum(random.normal(0.0, 3e-4, len(index)))
            level = walk[-1]
            close = np.exp(walk)
            start = np.exp(walk + random.normal(0.0, 3e-4, len(index)))
            minutes = (OPEN_MINUTE + index % BARS_PER_DAY).astype("timedelta64[m]")
            columns = {
                "timestamp": days[index // BARS_PER_DAY] + minutes,
                "open": start.round(2),
                "high": (np.maximum(start, close) + 0.01).round(2),
                "low": (np.minimum(start, close) - 0.01).round(2),
                "close": close.round(2),
                "volume": random.integers(100, 100_000, len(index)),
            }
            pyarrow.csv.write_csv(pa.table(columns), file, pyarrow.csv.WriteOptions(include_header=False))


def with_pandas(prices: Path, out: Path, engine: Literal["c", "pyarrow"]) -> Timing:
    """The same job, for a file that has no outage inside a day."""
    wall, cpu = time.perf_counter(), time.process_time()
    bars = pd.read_csv(prices, usecols=["timestamp", "open", "close"], engine=engine)
    if engine == "c":
        bars["timestamp"] = pd.to_datetime(bars["timestamp"], format="ISO8601")
    bars = bars[bars["close"] > 0].set_index("timestamp").sort_index(kind="stable")
    bars = bars[~bars.index.duplicated(keep="last")].between_time("09:30", "15:59")
    grid = bars.groupby(pd.DatetimeIndex(bars.index).floor(f"{EVERY}min")).agg({"open": "first", "close": "last"})
    stamps = pd.DatetimeIndex(grid.index)
    date = stamps.normalize()
    start = grid["close"].groupby(date).shift().fillna(grid["open"])
    squares = pd.Series(np.log(grid["close"] / start) ** 2)
    slot = (60 * stamps.hour + stamps.minute - OPEN_MINUTE) // (EVERY * RETURNS_PER_SLOT) + 1
    rv = squares.groupby([date, slot]).sum(min_count=RETURNS_PER_SLOT // 2)
    rv.rename_axis(["date", "slot"]).rename("rv").to_csv(out)
    return Timing(time.perf_counter() - wall, time.process_time() - cpu)


def with_polars(prices: Path, out: Path) -> Timing:
    """The same job from Parquet, as one lazy query."""
    wall, cpu = time.perf_counter(), time.process_time()
    stamp = pl.col("timestamp")
    minute = 60 * stamp.dt.hour().cast(pl.Int32) + stamp.dt.minute() - OPEN_MINUTE
    bars = pl.scan_parquet(prices).filter(pl.col("close") > 0, minute.is_between(0, BARS_PER_DAY - 1)).sort("timestamp")
    grid = bars.group_by_dynamic("timestamp", every=f"{EVERY}m").agg(pl.col("open").first(), pl.col("close").last())
    grid = grid.with_columns(date=stamp.dt.date(), slot=minute // (EVERY * RETURNS_PER_SLOT) + 1)
    start = pl.when(pl.col("date") == pl.col("date").shift()).then(pl.col("close").shift()).otherwise("open")
    squares = grid.with_columns(rv=(pl.col("close") / start).log() ** 2)
    rv = squares.group_by("date", "slot", maintain_order=True).agg(pl.col("rv").sum(), pl.len())
    rv.filter(pl.col("len") >= RETURNS_PER_SLOT // 2).drop("len").collect().write_csv(out)
    return Timing(time.perf_counter() - wall, time.process_time() - cpu)


def with_sslcarma(binary: Path, prices: Path, out: Path) -> Timing:
    hours = ["--session", "09:30-16:00", "--tz", "America/New_York", "--stamp", "start"]
    command = [str(binary), "rv", str(prices), *hours, "--out", str(out)]
    done = subprocess.run([sys.executable, "-S", "-c", LAUNCHER, *command], check=False, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)
    seconds, cpu_seconds, peak = map(float, done.stdout.split())
    return Timing(seconds, cpu_seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6)


def check_agreement(ours: Path, theirs: Path) -> None:
    left, right = (pd.read_csv(path, usecols=["date", "slot", "rv"]).dropna() for path in (ours, theirs))
    pd.testing.assert_frame_equal(left.reset_index(drop=True), right.reset_index(drop=True), rtol=1e-8, atol=0.0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="an optimised build of sslcarma")
    parser.add_argument("--rows", type=int, default=10_000_000)
    parser.add_argument("--repeats", type=int, default=5, help="the best of this many runs counts")
    arguments = parser.parse_args()
    binary, repeats = arguments.binary.resolve(), range(arguments.repeats)
    if sys.platform == "linux":
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    pa.set_cpu_count(1)

    with tempfile.TemporaryDirectory() as folder:
        prices, ours, theirs = (Path(folder) / name for name in ("prices.csv", "ours.csv", "theirs.csv"))
        print("\n## Price files\n")
        print("| Reader | Rows | Seconds | CPU seconds | ns per row | Peak MB | Time over sslcarma's |")
        print("|---|--:|--:|--:|--:|--:|--:|")
        for rows in (arguments.rows // 10, arguments.rows // 3):
            write_prices(prices, rows)
            print_ours(min(with_sslcarma(binary, prices, ours) for _ in repeats), rows)

        # The sides take turns, so that all see the same machine.
        write_prices(prices, arguments.rows)
        own: list[Timing] = []
        peers: dict[Literal["c", "pyarrow"], list[Timing]] = {"c": [], "pyarrow": []}
        for _ in repeats:
            for engine, timings in peers.items():
                own.append(with_sslcarma(binary, prices, ours))
                timings.append(with_pandas(prices, theirs, engine))
                check_agreement(ours, theirs)
        print_ours(min(own), arguments.rows)
        for engine, timings in peers.items():
            name, peer = f"pandas {pd.__version__}, {engine} parser", min(timings)
            print(f"| {name} | {cells(peer, arguments.rows)} | | {peer.seconds / min(own).seconds:.1f} |")

        parquet = prices.with_suffix(".parquet")
        pyarrow.parquet.write_table(pyarrow.csv.read_csv(prices), parquet)
        turns = [(with_sslcarma(binary, parquet, ours), with_polars(parquet, theirs)) for _ in repeats]
        check_agreement(ours, theirs)
        best, peer = (min(side) for side in zip(*turns, strict=True))
        print_ours(best, arguments.rows, "sslcarma, Parquet")
        ratio = peer.cpu_seconds / best.cpu_seconds
        print(f"| polars {pl.__version__}, Parquet | {cells(peer, arguments.rows)} | | {ratio:.1f} |")
    print("\nBoth sides give the same realized variances, to 1e-8.")


def print_ours(timing: Timing, rows: int, name: str = "sslcarma") -> None:
    print(f"| {name} | {cells(timing, rows)} | {timing.peak_megabytes:.0f} | |", flush=True)


def cells(timing: Timing, rows: int) -> str:
    return f"{rows:,} | {timing.seconds:.2f} | {timing.cpu_seconds:.2f} | {1e9 * timing.seconds / rows:.0f}"


if __name__ == "__main__":
    main()
