"""Sets the default's value at risk beside that of the arch package's GJR-GARCH(1,1) with t errors, on the same days.

Both are fitted once, on the first half of the days. Each file is the output of `sslcarma rv --returns`.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from arch import arch_model
from numpy.typing import NDArray

TAILS = {"var95": 0.05, "var99": 0.01}


def quantile_loss(returns: "pd.Series[float]", at_risk: NDArray[np.float64], tail: float) -> float:
    margins = returns.to_numpy() + at_risk
    return float(np.mean((tail - (margins < 0)) * margins))


def score(sslcarma: Path, file: Path) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "days.csv")
        command = [str(sslcarma), "backtest", str(file), "--target", "day", "--models", "default", "--forecasts"]
        subprocess.run([*command, str(out)], check=True, capture_output=True)
        ours = pd.read_csv(out, index_col="date").dropna(subset="return")
    slots = pd.read_csv(file, index_col="date").filter(["return", "overnight", "break"]).groupby("date")
    returns = 100 * slots.sum().sum(axis=1)[slots["overnight"].count() > 0]
    first = len(returns) - len(ours)
    if not np.allclose(returns.iloc[first:], 100 * ours["return"]):
        raise SystemExit(f"{file}: the two sides have different returns")

    model = arch_model(returns.to_numpy(), p=1, o=1, q=1, dist="t", rescale=False)
    fit = model.fit(last_obs=first, disp="off")
    ahead = fit.forecast(start=first - 1, reindex=False)
    mean, deviation = ahead.mean.to_numpy()[:-1, 0], np.sqrt(ahead.variance.to_numpy()[:-1, 0])
    row = {"days": float(len(ours))}
    for name, tail in TAILS.items():
        theirs = -(mean + deviation * model.distribution.ppf(tail, [fit.params["nu"]])) / 100
        row[f"{name} breached"] = float((ours["return"] < -ours[name]).mean())
        losses = [quantile_loss(ours["return"], at_risk, tail) for at_risk in (ours[name].to_numpy(), theirs)]
        row[f"{name} loss ratio"] = losses[0] / losses[1]
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sslcarma", type=Path)
    parser.add_argument("files", type=Path, nargs="+")
    arguments = parser.parse_args()
    table = pd.DataFrame({file.stem: score(arguments.sslcarma, file) for file in arguments.files}).T
    print(table.round(3).to_string())
    for name in TAILS:
        breached = np.average(table[f"{name} breached"], weights=table["days"])
        ratio = np.exp(np.log(table[f"{name} loss ratio"]).mean())
        print(f"{name}: breached on {breached:.2%} of all days; geometric mean loss ratio {ratio:.3f}")


if __name__ == "__main__":
    main()
