"""Times `Model.log_likelihood` from Python beside the Rust benchmark, on the same 1,040,000 values.

Install the wheel, build `timer` with the same profile, and give its path. Each figure is the fastest of several runs,
and the two sides take turns.
"""

import argparse
import json
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

import sslcarma

PERIODS = 80_000
ROUNDS = 20
# As long as `timer` repeats for.
BUDGET = 0.1


def rust(timer: Path, model: sslcarma.Model, **extra: str) -> dict[str, float]:
    request = json.dumps({"model": model.to_dict(), "periods": PERIODS, **extra})
    answer: dict[str, float] = json.loads(subprocess.check_output([timer], input=request, text=True))
    return answer


def fastest(work: Callable[[], float]) -> float:
    times: list[float] = []
    while len(times) < 3 or sum(times) < BUDGET:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("timer", type=Path)
    timer, model = parser.parse_args().timer, sslcarma.Model.paper()
    with tempfile.TemporaryDirectory() as folder:
        share = Path(folder, "values")
        expected = rust(timer, model, share=str(share))["value"]
        values = np.fromfile(share)
    if model.log_likelihood(values) != expected:
        raise SystemExit(f"Rust gives {expected}, but Python gives {model.log_likelihood(values)}")

    series, text = pd.Series(values), model.to_json()
    sides: dict[str, Callable[[], float]] = {
        "Rust": lambda: rust(timer, model)["seconds"],
        "Python, an array": lambda: fastest(lambda: model.log_likelihood(values)),
        "Python, a pandas series": lambda: fastest(lambda: model.log_likelihood(series)),
        "Python, a new model each time": lambda: fastest(lambda: model.from_json(text).log_likelihood(values)),
    }
    seconds = np.min([[measure() for measure in sides.values()] for _ in range(ROUNDS)], axis=0)
    print(f"| One likelihood of {len(values):,} values | µs | Over Rust |\n|---|---:|---:|")
    for name, taken in zip(sides, seconds, strict=True):
        print(f"| {name} | {1e6 * taken:.0f} | {taken / seconds[0]:.3f} |")


if __name__ == "__main__":
    main()
