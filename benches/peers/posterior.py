"""Effective draws for each second of CPU time: `sslcarma fit --posterior` beside emcee with celerite2.

Both sample the same model under the same log-normal priors, with a flat prior on the mean. sslcarma's time is that of
the whole command, with its fit, its intervals and its tuning. emcee starts at sslcarma's estimates for free, and its
time is that of its steps. The effective size is the least over the parameters, by each side's own estimator.
"""

import json
import math
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, TypeAlias

import celerite2
import emcee
import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

COUNT, SPAN, ERROR = 200, 3000, 0.1
PRIOR_SPREAD = 2.0
WALKERS, STEPS, BURN_IN = 16, 4000, 300
MODELS = {
    "Damped random walk": {"a1": 0.01, "variance1": 0.02},
    "CARMA(2,1)": {"a1": 0.02, "a2": 0.002, "b0": 0.05, "variance1": 0.02},
}
MOVES = {"stretch": emcee.moves.StretchMove, "differential evolution": emcee.moves.DEMove}


class Carma(celerite2.terms.Term):  # type: ignore[misc]
    """A CARMA(1,0) or (2,1) kernel as one term, which is quicker than a sum of terms."""

    def __init__(self, parameters: Array) -> None:
        *shape, variance = parameters.tolist()
        real: list[list[float]] = [[], []]
        pair: list[list[float]] = [[], [], [], []]
        if len(shape) == 1:
            real = [[variance / (2 * shape[0])], shape]
        else:
            a1, a2, b0 = shape
            half = complex(a1 * a1 / 4 - a2) ** 0.5
            roots = [-a1 / 2 + half, -a1 / 2 - half]
            weights = [variance * (b0 * b0 - z * z) / ((2 * z + a1) * (z * z - a1 * z + a2)) for z in roots]
            if half.imag == 0:
                real = [[weight.real for weight in weights], [-z.real for z in roots]]
            else:
                pair = [[2 * weights[0].real], [-2 * weights[0].imag], [a1 / 2], [half.imag]]
        self.coefficients = [np.array(part) for part in real + pair]

    def get_coefficients(self) -> list[Array]:
        return self.coefficients


def ours(binary: str, truth: dict[str, float], times: Array, values: Array) -> tuple[Any, float]:
    def used() -> float:
        return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]))

    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "curve.csv")
        columns = np.column_stack([times, values, np.full(COUNT, ERROR)])
        np.savetxt(file, columns, delimiter=",", header="time,value,error", comments="")
        order = "1,0" if len(truth) == 2 else "2,1"
        flags = f"--order {order} --driver brownian --errors error --irregular --posterior --json".split()
        flags += [f"--prior={name}=lognormal:{math.log(x)},{PRIOR_SPREAD}" for name, x in truth.items()]
        before = used()
        printed = subprocess.run([binary, "fit", str(file), *flags], check=True, capture_output=True).stdout
    return json.loads(printed), used() - before


def theirs(truth: Array, start: Array, times: Array, values: Array, move: Any) -> tuple[Array, float, float]:
    """The medians, the effective size and the time."""
    process, noise, centre = celerite2.GaussianProcess(Carma(truth)), np.full(COUNT, ERROR**2), np.log(truth)

    def log_density(point: Array) -> float:
        process.kernel = Carma(np.exp(point[:-1]))
        process.compute(times, diag=noise, check_sorted=False, quiet=True)
        deviates = (point[:-1] - centre) / PRIOR_SPREAD
        return float(process.log_likelihood(values - point[-1]) - deviates @ deviates / 2)

    np.random.seed(1)  # emcee copies the global state
    first = np.append(np.log(start), values.mean())
    walkers = first + 0.01 * np.random.default_rng(1).standard_normal((WALKERS, len(first)))
    sampler = emcee.EnsembleSampler(WALKERS, len(first), log_density, moves=move())
    before = time.process_time()
    sampler.run_mcmc(walkers, STEPS)
    seconds, chain = time.process_time() - before, sampler.get_chain(discard=BURN_IN)[:, :, :-1]
    slowest = emcee.autocorr.integrated_time(chain, tol=0).max()
    return np.exp(np.median(chain, axis=(0, 1))), WALKERS * len(chain) / slowest, seconds


def main(binary: str) -> None:
    print("\n## Effective draws a second\n\n| Model | sslcarma | emcee's move | emcee | Ratio |\n|---|--:|---|--:|--:|")
    for title, truth in MODELS.items():
        random, exact = np.random.default_rng(1), np.array(list(truth.values()))
        times = np.sort(random.uniform(0, SPAN, COUNT))
        covariance = Carma(exact).get_value(np.abs(times - times[:, None])) + ERROR**2 * np.eye(COUNT)
        values = 19 + np.linalg.cholesky(covariance) @ random.standard_normal(COUNT)
        report, seconds = ours(binary, truth, times, values)
        own = min(report["posterior"][name]["ess"] for name in truth) / seconds
        start = np.array([report["estimates"][name] for name in truth])
        for move_name, move in MOVES.items():
            medians, size, seconds = theirs(exact, start, times, values, move)
            for name, median in zip(truth, medians, strict=True):
                found = report["posterior"][name]
                if abs(math.log(median / found["median"])) > 0.1 * math.log(found["high"] / found["low"]):
                    raise SystemExit(f"{title}: emcee's median of {name} is {median}, but sslcarma gives {found}")
            peer = size / seconds
            print(f"| {title} | {own:,.0f} | {move_name} | {peer:,.0f} | {own / peer:.0f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
