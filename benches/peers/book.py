"""Measures the figures of docs/risk.md, from the files that the command writes.

Usage: python benches/peers/book.py SSLCARMA books|spans|spells|speed

All but `speed` read the folder that SSLCARMA_PRICES names. Every model is fitted once, on the first half of the days.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array = NDArray[np.float64]

BOOKS = {"shanghai_5m": "--market shanghai --stamp end", "us_thin_1m": "--market nyse --stamp start"}
RANDOM_BOOKS = 4
SYMBOLS, DAYS, BARS = 500, 252, 78


def run(line: str) -> tuple[float, float]:
    """The CPU seconds and the peak megabytes of one command."""
    with Path("out.txt").open("w") as out, Path("err.txt").open("w") as err:
        _, status, usage = os.wait4(subprocess.Popen([COMMAND, *line.split()], stdout=out, stderr=err).pid, 0)
    if status:
        raise RuntimeError(Path("err.txt").read_text())
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def prices() -> Path:
    return Path(os.environ["SSLCARMA_PRICES"])


def geometric(ratios: "pd.Series[float]") -> float:
    return float(np.exp(np.log(ratios).mean()))


def books() -> None:
    """The minimum-variance book against RiskMetrics', and the calibration of equal and random weights."""
    for name, flags in BOOKS.items():
        source = f"{prices() / 'books' / name}.parquet --by symbol {flags}"
        run(f"rv {source} --returns --out rv.csv")
        slots = pd.read_csv("rv.csv")
        slots["move"] = slots[slots.columns.intersection(["return", "overnight", "break"])].sum(axis=1)
        returns = slots.pivot_table("move", "date", "symbol", "sum").fillna(0).iloc[1:]

        run(f"risk {source} --train 0.5 --covariances matrices.csv --forecasts equal.csv")
        matrices = pd.read_csv("matrices.csv").groupby("date")
        smoothed, squares = np.zeros((returns.shape[1],) * 2), []
        many, ratio = np.random.default_rng(1).standard_normal((1000, returns.shape[1])), []
        for date, moves in zip(returns.index, returns.to_numpy(), strict=True):
            if date in matrices.groups:
                ours = matrices.get_group(date).pivot(index="first", columns="second", values="covariance").to_numpy()
                least = [np.linalg.solve(matrix, np.ones(len(moves))) for matrix in (ours, smoothed)]
                squares.append([(moves @ own / own.sum()) ** 2 for own in least])
                ratio.append(np.mean((many @ moves) ** 2 / (many @ ours * many).sum(axis=1)))
            smoothed = 0.94 * smoothed + 0.06 * np.outer(moves, moves)
        ours, theirs = np.mean(squares, axis=0)
        print(f"{name}: {len(squares)} test days; minimum variance over RiskMetrics' {ours / theirs:.3f}")
        print(f"  1000 long-short books: squared return over forecast {np.mean(ratio):.3f}")

        random, drawn = np.random.default_rng(0), []
        for _ in range(RANDOM_BOOKS):
            weights = random.standard_normal(returns.shape[1])
            pd.Series(weights / abs(weights).sum(), returns.columns, name="weight").to_csv("weights.csv")
            run(f"risk {source} --weights weights.csv --forecasts random.csv")
            drawn.append(pd.read_csv("random.csv"))
        for kind, tables in (("equal", [pd.read_csv("equal.csv")]), ("long-short", drawn)):
            days = pd.concat(tables)
            ratios = [(table["return"] ** 2 / table["forecast"]).mean() for table in tables]
            breached = [(days["return"] < -days[level]).mean() for level in ("var95", "var99")]
            print(
                f"  {kind}: squared return over forecast {np.mean(ratios):.3f} ({min(ratios):.2f} to {max(ratios):.2f})"
            )
            print(f"  {kind}: breached {breached[0]:.2%} at 95% and {breached[1]:.2%} at 99%")


def markets() -> Iterator[str]:
    """Writes each market's realized series to rv.csv in turn."""
    for market in json.loads((prices() / "markets/markets.json").read_text()):
        run(f"rv {prices() / 'markets' / market['name']}.csv.gz {market['flags']} --returns --out rv.csv")
        yield market["name"]


def direct_har(daily: "pd.Series[float]", days: int, train: int, kind: str) -> "pd.Series[float]":
    """A regression of the next days' total on the means over 1, 5 and 22 days: in levels, weighted, or in logs."""
    daily = daily.ffill()
    means = pd.concat([daily.rolling(length).mean().shift() for length in (1, 5, 22)], axis=1).to_numpy()
    total = daily.rolling(days).sum().shift(1 - days).to_numpy()
    rows = np.flatnonzero(np.isfinite(means).all(axis=1)[: train - days + 1])
    x, y = (np.log(means), np.log(total)) if kind == "logs" else (means, total)
    x = np.c_[np.ones(len(x)), x]
    scale = means[rows, 1] if kind == "weighted" else np.ones(len(rows))
    fitted = x @ np.linalg.lstsq(x[rows] / scale[:, None], y[rows] / scale)[0]
    if kind == "logs":
        fitted = np.exp(fitted) * np.exp(y - fitted)[rows].mean()
    return pd.Series(np.maximum(fitted, total[rows].min()), daily.index)


def qlike(actual: "pd.Series[float]", forecast: "pd.Series[float]") -> float:
    ratio = actual / forecast
    return float((ratio - np.log(ratio) - 1).mean())


def spans() -> None:
    """QLIKE over 5 and 22 days against direct HARs, and the breaches over those spans."""
    rows, losses = [], []
    for name in markets():
        run("backtest rv.csv --target day --models default,har --ahead 1,5,10,22 --forecasts long.csv")
        run("backtest rv.csv --target day --models default --ahead 1,5,10,22 --short --forecasts short.csv")
        long, short = pd.read_csv("long.csv"), pd.read_csv("short.csv")
        own = pd.concat([long[long["model"] == "default"].assign(side=-1), short.assign(side=1)])
        losses.append(own.dropna(subset="return"))
        slots = pd.read_csv("rv.csv")
        nights = (slots[slots.columns.intersection(["overnight", "break"])] ** 2).sum(axis=1)
        daily = (slots["rv"].fillna(0) + nights).groupby(slots["date"]).sum()
        for days in (5, 22):
            table = long[long["ahead"] == days].dropna(subset="actual").set_index("date")
            ours, har = (table[table["model"] == model] for model in ("default", "har"))
            rivals = {"har": har["forecast"]}
            for kind in ("levels", "weighted", "logs"):
                rivals[kind] = direct_har(daily.where(daily > 0), days, len(daily) // 2, kind)[ours.index]
            loss = qlike(ours["actual"], ours["forecast"])
            ratios = {kind: loss / qlike(ours["actual"], forecast) for kind, forecast in rivals.items()}
            rows.append({"market": name, "days": days} | ratios)
    table = pd.DataFrame(rows).set_index(["days", "market"]).sort_index()
    print(table.round(3).to_string(), table.groupby("days").agg([geometric, "max"]).round(3), sep="\n")
    pooled = pd.concat(losses)
    breached = pooled[["var95", "var99"]].lt(pooled["side"] * pooled["return"], axis=0)
    print(breached.groupby([pooled["side"].map({-1: "long", 1: "short"}), pooled["ahead"]]).mean().round(4))


def spells() -> None:
    """The breaches in each market's worst five weeks, and what faster tails would do to the quantile loss."""
    rows, random = [], np.random.default_rng(0)
    for name in markets():
        run("backtest rv.csv --target day --models default,riskmetrics --forecasts days.csv")
        both = pd.read_csv("days.csv").dropna(subset="return")
        days = both[both["model"] == "default"].reset_index()
        row: dict[str, object] = {"market": name}
        for model, own in both.groupby("model"):
            breaches = own["return"] < -own["var99"]
            row |= {f"{model} share": breaches.mean(), f"{model} worst": breaches.rolling(25).sum().max()}
        row["chance worst"] = pd.DataFrame(random.random((len(days), 200)) < 0.01).rolling(25).sum().max().mean()
        surprises = {"squares": (days["return"] ** 2 / days["forecast"]).clip(upper=25)}
        surprises["realized"] = (days["actual"] / days["forecast"]).clip(upper=10)
        for kind, surprise in surprises.items():
            recent = (surprise.ewm(halflife=5).mean() / surprise.ewm(halflife=250).mean()).shift().fillna(1)
            margins = [days["return"] + days["var99"] * scale for scale in (np.sqrt(0.75 + 0.25 * recent), 1)]
            faster, plain = (((0.01 - (margin < 0)) * margin).mean() for margin in margins)
            row[f"loss with {kind}"] = faster / plain
        rows.append(row)
    table = pd.DataFrame(rows).set_index("market")
    print(table.round(3).to_string(), table.mean().round(4), table.filter(like="loss").agg(geometric), sep="\n")


def speed() -> None:
    """A year of 5-minute bars of 500 made-up symbols: `risk` on one file, against two runs on each symbol's own."""
    random = np.random.default_rng(0)
    dates = pd.bdate_range("2025-01-02", periods=DAYS)
    times = dates.repeat(BARS) + pd.to_timedelta(np.tile(570 + 5 * np.arange(BARS), DAYS), unit="m")
    shape = np.tile(0.7 + np.linspace(-1, 1, BARS) ** 2, DAYS)

    def moves() -> Array:
        level = pd.Series(random.standard_normal(DAYS)).ewm(halflife=10).mean().to_numpy()
        return np.array(1e-3 * shape * np.exp(1.5 * level).repeat(BARS) * random.standard_normal(len(times)))

    market, stamps, flags = moves(), times.astype(str), "--session 09:30-16:00 --tz America/New_York --stamp start"
    singles = 0.0
    with Path("book.csv").open("w") as book:
        for number in range(SYMBOLS):
            steps = random.uniform(0.3, 1.2) * market + moves()
            close = 100 * np.exp(np.cumsum(steps))
            first, reach = close * np.exp(-0.9 * steps), np.exp(abs(moves()) / 2)
            bars = {"open": first, "high": np.maximum(first, close) * reach, "low": np.minimum(first, close) / reach}
            frame = pd.DataFrame({"symbol": f"S{number:03}", "time": stamps} | bars | {"close": close}).round(4)
            text = frame.to_csv(index=False, header=number == 0)
            book.write(text)
            rows = (line.split(",", 1)[1] for line in text.splitlines()[number == 0 :])
            Path("one.csv").write_text("\n".join(["time,open,high,low,close", *rows]))
            singles += run(f"rv one.csv {flags} --returns --out rv.csv")[0] + run("forecast rv.csv")[0]
    print(f"{SYMBOLS} runs of rv and forecast: {singles:.1f} CPU seconds")
    # A child's peak starts from its parent's size, so the large frame is made in another process.
    convert = "pd.read_csv('book.csv', engine='pyarrow').sort_values('time').to_parquet('book.parquet', index=False)"
    subprocess.run([sys.executable, "-c", f"import pandas as pd; {convert}"], check=True)
    for file in ("book.csv", "book.parquet"):
        seconds, megabytes = run(f"risk {file} --by symbol {flags} --days 1,10")
        print(f"risk {file}: {seconds:.1f} CPU seconds, {megabytes:.0f} MB")


if __name__ == "__main__":
    COMMAND = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        {"books": books, "spans": spans, "spells": spells, "speed": speed}[sys.argv[2]]()
