"""Times sslcarma beside its peers, after checking that both compute the same number. `cargo xtask bench` runs it.

Each figure is the fastest of several runs, and the two sides take turns, so that both see the same machine.
"""

import argparse
import json
import math
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from likelihoods import Array, Model, with_celerite2, with_statsmodels

ROUNDS = 9
PAPER = Model((3, 0.5), (2,), (10, 2, 1), (10, 15, 3))
# One piece, so that celerite2 can follow. sslcarma still treats it as 13 different slots.
FLAT = Model((3, 0.5), (2,), (13,), (28,))
FIFTH_ORDER = Model((3.3, 4.69, 4.407, 2.626, 0.7395), (0.3, 1.7, 2.4), (13,), (28,))
# A root of b(z) near 0 makes the filter slow to settle and to forget.
SLOW = Model((3, 0.5), (0.001,), (13,), (28,))

Peer = Callable[[Model, Array], Callable[[], float]]
PEERS: dict[str, Peer] = {"celerite2": with_celerite2, "statsmodels": with_statsmodels}


def ours(timer: Path, model: Model, periods: int, **extra: object) -> dict[str, float]:
    request = json.dumps({"model": model.file(), "periods": periods, **extra})
    answer: dict[str, float] = json.loads(subprocess.check_output([timer], input=request, text=True))
    return answer


def fastest(work: Callable[[], object], runs: int = 3, budget: float = 0.1) -> float:
    times: list[float] = []
    while len(times) < runs or sum(times) < budget:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n\n| {' | '.join(columns)} |\n|---|{'---:|' * (len(columns) - 1)}")


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def side_by_side(timer: Path, name: str, peer: str, model: Model, periods: int, missing: float = 0) -> float:
    """Prints one row, and returns the peer's time for an evaluation."""
    count = periods * sum(model.lengths)
    gaps = np.flatnonzero(np.random.default_rng(1).random(count) < missing).tolist()
    with tempfile.TemporaryDirectory() as folder:
        share = Path(folder, "values")
        value = ours(timer, model, periods, missing=gaps, share=str(share))["value"]
        evaluate = PEERS[peer](model, np.fromfile(share))
    if not math.isclose(value, evaluate(), rel_tol=1e-9):
        raise SystemExit(f"{name}: sslcarma gives {value}, but {peer} gives {evaluate()}")

    rounds = [(ours(timer, model, periods, missing=gaps), fastest(evaluate)) for _ in range(ROUNDS)]
    own, one_pass = (min(answer[key] for answer, _ in rounds) for key in ("seconds", "pass"))
    theirs = min(seconds for _, seconds in rounds)
    per_value = (f"{1e9 * seconds / count:.2f}" for seconds in (one_pass, own, theirs))
    row(name, f"{count:,}", peer, *per_value, f"{theirs / own:.1f}")
    return theirs


def likelihood_table(timer: Path) -> float:
    heading("One likelihood, ns per value", "Model", "Values", "Peer", "Plain pass", "sslcarma", "Peer's", "Ratio")
    side_by_side(timer, "CARMA(2,1)", "celerite2", FLAT, 80_000)
    side_by_side(timer, "CARMA(2,1)", "celerite2", FLAT, 200)
    side_by_side(timer, "CARMA(5,3)", "celerite2", FIFTH_ORDER, 80_000)
    side_by_side(timer, "CARMA(5,3)", "celerite2", FIFTH_ORDER, 200)
    side_by_side(timer, "CARMA(2,1), 1% missing", "celerite2", FLAT, 80_000, missing=0.01)
    side_by_side(timer, "CARMA(2,1), 50% missing", "celerite2", FLAT, 80_000, missing=0.5)
    side_by_side(timer, "CARMA(2,1), 90% missing", "celerite2", FLAT, 80_000, missing=0.9)
    side_by_side(timer, "CARMA(2,1), b0 = 0.001", "celerite2", SLOW, 200)
    return side_by_side(timer, "SSLCARMA(2,1)", "statsmodels", PAPER, 200)


def growth_table(timer: Path) -> None:
    heading("Growth of one SSLCARMA(2,1) likelihood", "Values", "Slots", "ns per value", "Extra memory, kB")
    sizes = [(10**power, 13) for power in range(5, 9)] + [(10**6, slots) for slots in (130, 1300, 10_080)]
    for count, slots in sizes:
        lengths = (slots - 3 * (slots // 13), 2 * (slots // 13), slots // 13)
        model = Model(PAPER.ar, PAPER.ma, lengths, tuple(rate * slots / 13 for rate in PAPER.rates))
        answer = ours(timer, model, count // slots) | ours(timer.with_name("weigher"), model, count // slots)
        count = count // slots * slots
        row(f"{count:,}", f"{slots:,}", f"{1e9 * answer['seconds'] / count:.2f}", f"{answer['bytes'] / 1000:,.1f}")


def study_table(xtask: Path, evaluation: float) -> None:
    heading("1000 replications of least squares", "Command", "Seconds", "statsmodels evaluations")
    with tempfile.TemporaryDirectory() as folder:
        flags = ["montecarlo", "--methods", "ls", "--out", folder]
        commands = {
            "`cargo xtask montecarlo --methods ls`": [os.environ.get("CARGO", "cargo"), "xtask", *flags],
            "Without Cargo, `--threads 1`": [str(xtask), *flags, "--threads", "1"],
            "Without Cargo, `--threads 2`": [str(xtask), *flags, "--threads", "2"],
        }
        rounds = [[wall_time(command) for command in commands.values()] for _ in range(2 * ROUNDS)]
    seconds = np.min(rounds, axis=0)
    for name, taken in zip(commands, seconds, strict=True):
        row(name, f"{taken:.2f}", f"{taken / evaluation:.0f}")
    print(f"\nTwo threads are {seconds[1] / seconds[2]:.2f} times as fast as one.")


def full_likelihood_table(xtask: Path, evaluation: float) -> None:
    heading("One fit by the full likelihood, with intervals", "Noise", "Seconds", "statsmodels evaluations")
    fits = 10
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--methods", "ml", "--replications", str(fits), "--threads", "1", "--out", folder]
        for noise in ("0.01", "0.1", "0.5"):
            taken = min(wall_time([str(xtask), "montecarlo", *flags, "--noise", noise]) for _ in range(3)) / fits
            row(noise, f"{taken:.2f}", f"{taken / evaluation:.0f}")


def wall_time(command: Sequence[str]) -> float:
    return fastest(lambda: subprocess.run(command, check=True, capture_output=True), runs=1, budget=0)


def streaming_table(sslcarma: Path) -> None:
    heading("`sslcarma simulate`, to a pipe", "Values", "ns per value", "Peak memory, MB")
    for periods in (10**4, 10**5, 10**6):
        start, peak = time.perf_counter(), 0
        with subprocess.Popen([sslcarma, "simulate", "--periods", str(periods)], stdout=subprocess.PIPE) as process:
            while process.stdout and process.stdout.read(1 << 20):
                peak = max(peak, peak_kilobytes(process.pid))
        seconds = time.perf_counter() - start
        row(f"{13 * periods:,}", f"{1e9 * seconds / 13 / periods:.0f}", f"{peak / 1000:.1f}" if peak else "unknown")


def peak_kilobytes(pid: int) -> int:
    """The high-water mark of a running process on Linux, and otherwise 0."""
    status = Path(f"/proc/{pid}/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((int(line.split()[1]) for line in lines if line.startswith("VmHWM")), 0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("timer", "xtask", "sslcarma"):
        parser.add_argument(name, type=Path)
    paths = parser.parse_args()
    evaluation = likelihood_table(paths.timer)
    study_table(paths.xtask, evaluation)
    full_likelihood_table(paths.xtask, evaluation)
    growth_table(paths.timer)
    streaming_table(paths.sslcarma)


if __name__ == "__main__":
    main()
