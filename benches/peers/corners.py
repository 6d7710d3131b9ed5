"""Times the largest jobs that users bring, on one core, and the fits again on ten times the data.

The real series come from the folders SSLCARMA_SERIES and SSLCARMA_PRICES. Without those, their jobs are left out.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
from compare import heading, row
from prices import LAUNCHER

GROWTH = 10
Job = tuple[str, str, Path, list[str]]


def measure(binary: Path, job: Job) -> tuple[float, float, str]:
    """The CPU seconds, the peak megabytes, and the fit's log-likelihood or the best model's QLIKE."""
    _, command, data, flags = job
    launch = [sys.executable, "-S", "-c", LAUNCHER, str(binary), command, str(data), *flags, "--json"]
    done = subprocess.run(launch, check=False, capture_output=True, text=True, env={"RAYON_NUM_THREADS": "1"})
    if done.returncode != 0:
        sys.exit(done.stderr)
    printed, timing = done.stdout.rstrip().rsplit("\n", 1)
    result, (_, seconds, peak) = json.loads(printed), map(float, timing.split())
    megabytes = peak * (1 if sys.platform == "darwin" else 1024) / 1e6
    if command == "fit":
        return seconds, megabytes, f"{result['log_likelihood']:.2f}"
    return seconds, megabytes, f"{min(model['qlike'] for model in result['horizons'][0]['models']):.4f}"


def jobs(binary: Path, folder: Path, size: int) -> Iterator[Job]:
    """The jobs on `size` times the data. A real series is repeated, and so must be told its true period."""

    def made(name: str, *arguments: str | Path) -> Path:
        subprocess.run([binary, *arguments, "--out", folder / name], check=True, capture_output=True)
        return folder / name

    def column(name: str, values: pd.Series) -> Path:
        pd.concat([values] * size).rename("value").to_csv(folder / name, index=False, na_rep="NA")
        return folder / name

    paper = made("paper.csv", "simulate", "--periods", str(200 * size))
    yield "Order (8,7)", "fit", paper, ["--lengths", "10,2,1", "--order", "8,7"]
    jumps = {"law": "exponential", "rate": 0.25}
    driver = {"lengths": [7200, 1440, 1440], "rates": [7200, 10_800, 4320], "jumps": jumps}
    (folder / "week.json").write_text(json.dumps({"format": 1, "ar": [3, 0.5], "ma": [2], "step": 1, "driver": driver}))
    weeks = made("weeks.csv", "simulate", folder / "week.json", "--periods", str(8 * size))
    yield "10,080 slots", "fit", weeks, ["--lengths", "7200,1440,1440"]
    if series := os.environ.get("SSLCARMA_SERIES"):
        weather = pd.read_csv(Path(series, "new_york_weather.csv.gz")).query("origin == 'JFK'")
        yield "A year of hours", "fit", column("hours.csv", weather["temp"]), ["--period", "24"] * (size > 1)
        flows = pd.read_csv(Path(series, "choptank_flow.txt"), sep="\t", nrows=3653)
        yield "Ten years of days", "fit", column("days.csv", flows["Qdaily"]), ["--period", "365.25"] * (size > 1)
    if prices := os.environ.get("SSLCARMA_PRICES"):
        bars = Path(prices, "series", "spx_15min_2008_2020.csv.gz")
        rv = made("rv.csv", "rv", bars, "--market", "nyse", "--every", "15m")
        yield "Order auto", "fit", column("rvs.csv", pd.read_csv(rv)["rv"]), ["--period", "13", "--order", "auto"]
        yield "Backtest", "backtest", rv, ["--models", "all", "--refit", "20"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="an optimised build of sslcarma")
    parser.add_argument("earlier", type=Path, nargs="?", help="another build, to time beside it")
    arguments = parser.parse_args()
    binary = arguments.binary.resolve()
    columns = "Seconds", "Peak MB", "Result", "Seconds, 10 times the data", "Peak MB, 10 times the data"
    heading("Large jobs", "Job", *columns, *["Earlier seconds", "Earlier result"] * bool(arguments.earlier))
    with tempfile.TemporaryDirectory() as small, tempfile.TemporaryDirectory() as large:
        for job, grown in zip(jobs(binary, Path(small), 1), jobs(binary, Path(large), GROWTH), strict=True):
            seconds, peak, result = measure(binary, job)
            earlier: list[str] = []
            if arguments.earlier:
                slow, _, other = measure(arguments.earlier.resolve(), job)
                earlier = [f"{slow:.1f}", other]
            growth = [f"{number:.1f}" for number in measure(binary, grown)[:2]] if job[1] == "fit" else ["", ""]
            row(job[0], f"{seconds:.1f}", f"{peak:.0f}", result, *growth, *earlier)


if __name__ == "__main__":
    main()
