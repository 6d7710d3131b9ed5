"""Scores and times `sslcarma evaluate` beside statsforecast's MSTL on the M4 competition's hourly series, on one core.

The series come from `m4_hourly.csv.gz` in the folder SSLCARMA_SERIES, as `unique_id,ds,y`, with the competition's test
values at the end of each. MSTL is told the two seasons. sslcarma is not, and its time includes reading the file.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from statsforecast.models import MSTL

AHEAD, SEASON, LEVEL = 48, 24, 95
Array = NDArray[np.float64]
Scores = tuple[float, float, float]


def scores(values: Array, median: Array, low: Array, high: Array) -> Scores:
    """MASE, MSIS and coverage, as the competition defined them."""
    past, future = values[:-AHEAD], values[-AHEAD:]
    scale = np.abs(past[SEASON:] - past[:-SEASON]).mean()
    miss = np.maximum(low - future, 0) + np.maximum(future - high, 0)
    interval = high - low + 2 / (1 - LEVEL / 100) * miss
    return np.abs(future - median).mean() / scale, interval.mean() / scale, (miss == 0).mean()


def mstl(series: dict[str, Array]) -> tuple[list[Scores], float]:
    def run(values: Array) -> Scores:
        result = MSTL(season_length=[24, 168]).forecast(values[:-AHEAD], AHEAD, level=[LEVEL])
        return scores(values, result["mean"], result[f"lo-{LEVEL}"], result[f"hi-{LEVEL}"])

    run(next(iter(series.values())))  # Whatever is loaded or compiled on first use is not timed.
    start = time.process_time()
    return [run(values) for values in series.values()], time.process_time() - start


def sslcarma(binary: Path, table: pd.DataFrame, series: dict[str, Array]) -> tuple[list[Scores], float, float]:
    """Its forecasts are scored here too, so that both sides are scored by the same code. The last is the naive MASE."""
    with tempfile.TemporaryDirectory() as folder:
        data, forecasts = Path(folder, "series.csv"), Path(folder, "forecasts.csv")
        table.to_csv(data, index=False)
        flags = ["--by=unique_id", f"--ahead={AHEAD}", f"--season={SEASON}", f"--forecasts={forecasts}", "--json"]
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        command = [str(binary), "evaluate", str(data), *flags]
        done = subprocess.run(command, check=False, capture_output=True, text=True, env={"RAYON_NUM_THREADS": "1"})
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        if done.returncode != 0 or json.loads(done.stdout)["failures"]:
            sys.exit(done.stderr)
        by_key = pd.read_csv(forecasts).groupby("unique_id")
    found = [scores(series[str(key)], *rows[["median", "low", "high"]].to_numpy().T) for key, rows in by_key]
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return found, seconds, json.loads(done.stdout)["naive_mase"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="an optimised build of sslcarma")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take only every Nth series")
    arguments = parser.parse_args()
    if not (folder := os.environ.get("SSLCARMA_SERIES")):
        print("The forecasts are left out, since SSLCARMA_SERIES is not set.")
        return
    table = pd.read_csv(Path(folder, "m4_hourly.csv.gz"))
    table = table[table["unique_id"].isin(table["unique_id"].unique()[:: arguments.every])]
    series = {str(key): rows["y"].to_numpy() for key, rows in table.groupby("unique_id")}
    ours, our_seconds, naive = sslcarma(arguments.binary.resolve(), table, series)

    print(f"\n## Forecasts of {len(series)} hourly series\n")
    print("| Method | MASE | MSIS | 95% coverage | CPU seconds a series |\n|---|--:|--:|--:|--:|")
    for name, found, seconds in [("sslcarma evaluate", ours, our_seconds), ("statsforecast's MSTL", *mstl(series))]:
        mase, msis, coverage = np.mean(found, axis=0)
        print(f"| {name} | {mase:.3f} | {msis:.2f} | {coverage:.1%} | {seconds / len(series):.3f} |")
    print(f"| Seasonal naive | {naive:.3f} | | | |")


if __name__ == "__main__":
    main()
