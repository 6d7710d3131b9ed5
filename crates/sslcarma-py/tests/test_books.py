import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import command, make_book

import sslcarma

pytestmark = pytest.mark.filterwarnings("ignore::sslcarma.DataWarning")


@pytest.fixture(scope="module")
def book():
    return make_book()


def test_every_form_of_a_book_gives_each_symbols_own_series(book):
    own = {symbol: rows[["close"]] for symbol, rows in book.groupby("symbol")}
    wide = book.pivot(columns="symbol", values="close")
    Path("folder").mkdir()
    for symbol, rows in own.items():
        rows.to_parquet(f"folder/{symbol}.parquet")
    forms = [(book, "symbol"), (wide, "symbol"), ("folder", "file"), (own, None)]
    for found in (sslcarma.rv(prices, by=by, returns=True) for prices, by in forms):
        assert list(found) == ["A", "B", "C"] and found.frame.columns[0] == "symbol"
        pd.testing.assert_frame_equal(found["B"].frame, sslcarma.rv(own["B"], returns=True).frame)


def test_a_bad_symbol_warns_and_the_others_go_on(book):
    prices = pd.concat([book, book[book["symbol"] == "A"].assign(symbol="Z", close=0.0)])
    with pytest.warns(sslcarma.DataWarning, match="Z failed"):
        series = sslcarma.rv(prices, by="symbol", returns=True)
    forecasts = sslcarma.forecast(series, days=(1, 5))
    assert list(forecasts) == ["A", "B", "C"] and list(forecasts.failures) == ["Z"]
    assert forecasts["C"].to_dict() == sslcarma.forecast(series["C"], days=(1, 5)).to_dict()
    assert sslcarma.forecast(series.frame, by="symbol", days=(1, 5))["C"].to_dict() == forecasts["C"].to_dict()
    assert list(sslcarma.backtest(series, models="default").errors) == ["Z"]
    with pytest.raises(ValueError, match='"Z" has a weight but no forecast'):
        sslcarma.risk(series, {"A": 1, "Z": 1})
    with pytest.raises(ValueError, match='no price for "Q"'):
        sslcarma.risk(series, pd.Series({"A": 1, "Q": 1}))


def test_risk_is_the_commands(book):
    book.to_parquet("book.parquet")
    Path("w.csv").write_text("symbol,weight\nA,0.7\nC,-0.4\n")
    flags = "--value 1e6 --days 1,5 --levels 0.975 --train 0.5 --forecasts f.csv --covariances c.csv"
    expected = command(f"risk book.parquet --by symbol --weights w.csv {flags} --json")
    risk = sslcarma.risk(book, {"A": 0.7, "C": -0.4}, value=1e6, days=(1, 5), levels=0.975, covariances=True)
    assert risk.to_dict()["horizons"] == expected["horizons"]
    assert risk.to_dict()["backtest"]["risk"] == expected["backtest"]["risk"]
    for frame, file in ((risk.forecasts, "f.csv"), (risk.covariances, "c.csv")):
        pd.testing.assert_frame_equal(frame, pd.read_csv(file, parse_dates=["date"]), check_dtype=False, atol=0)
    assert risk.positions.loc[5, "es97.5_money"].sum() == pytest.approx(risk.horizons.loc[5, "es97.5_money"])
    weights = np.array([0.7, 0, -0.4])
    assert weights @ risk.covariance @ weights == pytest.approx(risk.horizons.loc[1, "return_variance"])
    assert len(risk.tests) == 4 and "Breaches" in risk.html


def test_a_saved_book_is_updated_and_read_by_the_command(book):
    series = sslcarma.rv(book, by="symbol", returns=True)
    state = sslcarma.Book(sslcarma.rv(book, by="symbol", returns=True, to="2024-04-04"))
    assert state.update(series) == 3 * 13
    pickle.loads(pickle.dumps(state)).save("book.json")
    assert command("risk --load book.json --days 10 --json")["horizons"] == state.risk(days=10).to_dict()["horizons"]
    assert len(state.realized_covariances()) == 40 * 9


def test_totals_of_days_are_backtested_on_either_side(series):
    long, short = (sslcarma.backtest(series, models="default", target="day", ahead=5, short=x) for x in (False, True))
    assert len(long.forecasts) == 16 and long.forecasts["date"].iloc[0] == series.dates[20]
    assert long.forecasts["forecast"].equals(short.forecasts["forecast"])
    # The sides part once the 5% tail has a day of its own.
    assert long.forecasts["var95"].iloc[-1] != short.forecasts["var95"].iloc[-1]
