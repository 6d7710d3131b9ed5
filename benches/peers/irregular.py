"""Times the Python package beside celerite2 on its home ground: irregular times, gaps, short series and whole fits.

Each side starts from the model's numbers, except that celerite2's kernel terms are built beforehand for one likelihood.
With SSLCARMA_SERIES set, it also fits the light curves in that folder.
"""

import math
import os
import time
from collections.abc import Callable
from pathlib import Path

import celerite2
import numpy as np
from compare import FIFTH_ORDER, FLAT, PAPER, fastest, heading, row
from likelihoods import KAPPA, Array, Model, kernel, process_of, with_celerite2
from scipy.optimize import minimize

import sslcarma

ROUNDS = 5
FIT_ROUNDS = 3
CURVES = {"ogle_lpv_7.dat": None, "mcg_6_30_15.txt": None, "rr_lyrae.csv": ","}
# The descents that sslcarma makes at each order, without those of the smaller orders that it fits first.
STARTS = {(2, 1): 16, (5, 3): 22}


def built(model: Model) -> sslcarma.Model:
    jumps: dict[str, str | float] = {"law": "exponential", "rate": 1 / KAPPA}
    return sslcarma.Model(model.ar, model.ma, lengths=model.lengths, rates=model.rates, jumps=jumps)


def race(name: str, count: int, ours: Callable[[], float], theirs: Callable[[], float], *, same: bool = True) -> None:
    if same and not math.isclose(ours(), theirs(), rel_tol=1e-9):
        raise SystemExit(f"{name}: sslcarma gives {ours()}, but celerite2 gives {theirs()}")
    own, peer = np.min([(fastest(ours), fastest(theirs)) for _ in range(ROUNDS)], axis=0)
    row(name, f"{count:,}", f"{1e9 * own / count:.1f}", f"{1e9 * peer / count:.1f}", f"{peer / own:.1f}")


def irregular(name: str, model: Model, count: int) -> None:
    random = np.random.default_rng(1)
    times, errors = np.cumsum(random.exponential(1, count)), random.uniform(0.3, 1, count)
    values = built(model).simulate(count // 13 + 1)[:count] + errors * random.standard_normal(count)
    process = process_of(model)

    def theirs() -> float:
        process.compute(times, yerr=errors, check_sorted=False)
        return float(process.log_likelihood(values))

    def ours(model: Model) -> Callable[[], float]:
        return lambda: built(model).log_likelihood(values, times=times, errors=errors)

    race(f"{name}, irregular", count, ours(model), theirs)
    periodic = Model(model.ar, model.ma, PAPER.lengths, PAPER.rates)
    race("The same with three pieces, which celerite2 lacks", count, ours(periodic), theirs, same=False)


def regular(name: str, model: Model, count: int, missing: float) -> None:
    values = built(model).simulate(count // 13)
    values[np.random.default_rng(1).random(count) < missing] = np.nan
    name = f"{name}, {missing:.0%} missing" if missing else f"{name}, regular"
    race(name, count, lambda: built(model).log_likelihood(values), with_celerite2(model, values))


def polynomial(logs: Array) -> Array:
    """The monic polynomial whose quadratic factors, and a last linear one, have the coefficients exp(logs)."""
    product = np.ones(1)
    for first in range(0, len(logs), 2):
        product = np.convolve(product, [1, *np.exp(logs[first : first + 2])])
    return product


def fit_with_celerite2(times: Array, values: Array, errors: Array, order: tuple[int, int], *, noise: bool) -> float:
    """L-BFGS-B from seeded random starts, about the sample mean, with the standard deviation as a parameter."""
    (p, q), random, spread = order, np.random.default_rng(1), math.log(values.std())
    slowest, quickest = -math.log(np.ptp(times)), math.log(20 / np.median(np.diff(times)))

    def loss(x: Array) -> float:
        terms = kernel(polynomial(x[:p]), polynomial(x[p : p + q]), deviation=math.exp(x[p + q]))
        process = celerite2.GaussianProcess(terms, mean=values.mean())
        try:
            process.compute(times, diag=errors**2 + (math.exp(2 * x[-1]) if noise else 0), check_sorted=False)
        except celerite2.driver.LinAlgError:
            return 1e10
        found = -process.log_likelihood(values)
        return float(found) if np.isfinite(found) else 1e10

    def descend() -> float:
        powers = np.array([1 + k % 2 for size in order for k in range(size)])
        start = [*(powers * random.uniform(slowest, quickest, p + q)), spread, *[spread - 2] * noise]
        bounds = [(k * (slowest - 5), k * (quickest + 5)) for k in powers] + [(spread - 9, spread + 5)] * (1 + noise)
        return -float(minimize(loss, start, method="L-BFGS-B", bounds=bounds).fun)

    with np.errstate(all="ignore"):
        return max(descend() for _ in range(STARTS[order]))


def fits(path: Path, delimiter: str | None, order: tuple[int, int]) -> None:
    times, values, errors = np.loadtxt(path, delimiter=delimiter, skiprows=int(bool(delimiter))).T.copy()
    # The pulsating star's curve is no sinusoid, so both sides give it a noise variance.
    noise, turns = bool(delimiter), []
    for _ in range(FIT_ROUNDS):
        start = time.perf_counter()
        fit = sslcarma.fit(
            values, times=times, errors=errors, order=order, driver="brownian", mean="sample", noise=noise, threads=1
        )
        middle = time.perf_counter()
        theirs = fit_with_celerite2(times, values, errors, order, noise=noise)
        turns.append((middle - start, time.perf_counter() - middle))
    own, peer = np.min(turns, axis=0)
    cells = (f"{number:.2f}" for number in (own, peer, peer / own, fit.log_likelihood, theirs))
    row(f"{path.name}, {order}", *cells)


def main() -> None:
    heading("From Python, with a new model each time, ns per value", "Case", "Values", "sslcarma", "celerite2", "Ratio")
    for name, model in (("CARMA(2,1)", FLAT), ("CARMA(5,3)", FIFTH_ORDER)):
        for count in (2600, 100_000):
            irregular(name, model, count)
        regular(name, model, 2600, 0)
        for missing in (0.1, 0.5, 0.9):
            regular(name, model, 104_000, missing)
    if folder := os.environ.get("SSLCARMA_SERIES"):
        columns = "sslcarma, s", "celerite2, s", "Ratio", "sslcarma's log-likelihood", "celerite2's"
        heading("Whole fits", "Light curve and order", *columns)
        for order in STARTS:
            for name, delimiter in CURVES.items():
                fits(Path(folder, name), delimiter, order)


if __name__ == "__main__":
    main()
