import numpy as np
import pandas as pd
import pytest
from conftest import command
from numpy.testing import assert_allclose, assert_array_equal

import sslcarma


@pytest.fixture
def ticks():
    """Two days of trades each second, with a bounce of a cent and a jump of 2% at 11:02 on the second."""
    random = np.random.default_rng(1)
    days = [pd.date_range(f"2024-03-0{day} 09:30", periods=23_401, freq="s", name="time") for day in (4, 5)]
    times = days[0].append(days[1])
    returns = random.normal(0, 0.01 / 23_400**0.5, len(times)) + 0.02 * (times == "2024-03-05 11:02")
    return pd.Series((20 * np.exp(returns.cumsum()) + random.choice([-0.01, 0.01], len(times))).round(2), times)


def test_the_measures_of_ticks_give_the_command_lines_numbers(ticks):
    ticks.rename("price").to_csv("ticks.csv")
    for options, flags in [
        ({"measure": "robust"}, "--measure robust"),
        ({"measure": "kernel", "bandwidth": 60}, "--measure kernel --bandwidth 60"),
        ({"measure": "two-scale", "scales": (120, 30)}, "--measure two-scale --scales 120,30"),
    ]:
        expected = command(f"rv ticks.csv --market nyse {flags} --json")["rv"]
        assert_array_equal(np.ravel(sslcarma.rv(ticks, market="nyse", **options).values), np.ravel(expected))


def test_noise_is_reported_and_plotted(ticks):
    with pytest.warns(sslcarma.DataWarning, match='measure="robust"'):
        series = sslcarma.rv(ticks, market="nyse", signature=True)
    assert series.account["signature"][0]["variance"] > 20 * series.account["signature"][-1]["variance"]


def test_jumps_are_found_and_reported(ticks):
    found = sslcarma.jumps(ticks, market="nyse", every="1m", measure="robust")
    assert found.frame[["date", "time"]].to_numpy().tolist() == [["2024-03-05", "11:02:00"]]
    assert found.jump_rate[4] == 0.5
    assert_allclose(found.jump_variation.loc["2024-03-05", 4], 0.02**2, rtol=0.15)

    page = sslcarma.analyze(ticks, market="nyse", measure="robust", models="default")
    assert page.to_dict()["jumps"]["jumps"][0]["time"] == "11:05:00"


def test_actions_and_cleaning_are_keywords(ticks):
    options = {"market": "nyse", "measure": "robust", "returns": True}
    expected = sslcarma.rv(ticks, **options).frame
    split = ticks / np.where(ticks.index >= "2024-03-05", 4, 1)
    actions = pd.DataFrame({"date": ["2024-03-05"], "split": [4]})
    quoted = expected.assign(last_price=expected["last_price"] / np.where(expected.index >= "2024-03-05", 4, 1))
    pd.testing.assert_frame_equal(sslcarma.rv(split, actions=actions, **options).frame, quoted)

    both = pd.concat([pd.DataFrame({"price": ticks, "ex": "N"}), pd.DataFrame({"price": ticks + 0.01, "ex": "D"})])
    pd.testing.assert_frame_equal(sslcarma.rv(both, exchanges=["N"], **options).frame, expected)
