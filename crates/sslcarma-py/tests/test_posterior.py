"""The posterior, from Python."""

import pickle

import numpy as np
import pandas as pd
import pytest

import sslcarma

WALK = {"lengths": [1], "order": (1, 0), "driver": "brownian"}


@pytest.fixture(scope="module")
def values():
    shocks = np.random.default_rng(1).standard_normal(50)
    return np.array([shocks[: n + 1] @ 0.85 ** np.arange(n, -1, -1) for n in range(50)])


def test_the_summary_the_draws_and_the_file_agree(values, tmp_path):
    fit = sslcarma.fit(values, **WALK, posterior=True, samples=200, draws=tmp_path / "draws.csv", ahead=20)
    posterior = pickle.loads(pickle.dumps(fit)).posterior
    written = pd.read_csv(tmp_path / "draws.csv", index_col=["chain", "draw"])
    pd.testing.assert_frame_equal(written, posterior.draws)
    assert posterior.frame["median"].to_dict() == pytest.approx(written.median().to_dict())
    assert fit.to_dict()["posterior"]["a1"] == posterior.frame.loc["a1"].to_dict()
    assert posterior.arrays["a1"][2].tolist() == written.loc[2, "a1"].tolist()
    assert fit.forecasts["high"].iloc[-1] > sslcarma.fit(values, **WALK, ahead=20).forecasts["high"].iloc[-1]
    a1, variance = posterior.draws["a1"], posterior.draws["variance1"]
    exact = (variance / (a1**2 + (0.2 * np.pi) ** 2)).median()
    assert posterior.spectrum([0.1])["median"].item() == pytest.approx(exact, rel=0.1)
    assert 'id="posterior"' in fit.report()


def test_a_prior_is_used_or_refused(values):
    fit = sslcarma.fit(values, **WALK, posterior=True, samples=50, prior={"a1": "uniform:1,2"})
    assert fit.posterior.draws["a1"].between(1, 2).all()
    with pytest.raises(ValueError, match="no prior"):
        sslcarma.fit(values, **WALK, posterior=True, prior={"a1": "flat"})
    with pytest.raises(TypeError, match="needs posterior"):
        sslcarma.fit(values, **WALK, prior={"a1": "uniform:1,2"})


def test_arviz_finds_the_same_diagnostics(values):
    arviz = pytest.importorskip("arviz")
    posterior = sslcarma.fit(values, **WALK, posterior=True).posterior
    data, own = posterior.to_arviz(), posterior.frame.loc["a1"]
    assert float(arviz.rhat(data)["a1"]) == pytest.approx(own["r_hat"], abs=1e-6)
    assert float(arviz.ess(data)["a1"]) == pytest.approx(own["ess"], rel=0.01)
