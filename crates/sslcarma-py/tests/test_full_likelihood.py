"""The full likelihood and the jump filter."""

import json

import numpy as np
import pandas as pd
import pytest

import sslcarma


def test_a_noisy_fit_is_sharp_and_its_filter_finds_the_quiet_steps():
    noise = np.random.default_rng(1).normal(0, 0.1, 780)
    values = pd.Series(np.asarray(sslcarma.Model.paper().simulate(60, seed=1)) + noise)
    fit = sslcarma.fit(values, lengths=(10, 2, 1), method="ml")
    assert fit.estimates["a1"] == pytest.approx(3, abs=0.8)

    filtered = fit.model.filter(values, method="ml", ahead=3)
    assert filtered.log_likelihood == pytest.approx(fit.log_likelihood)
    assert filtered.frame["jump_probability"].mean() == pytest.approx(0.71, abs=0.07)
    assert (filtered.forecast_quantiles[0.5] < filtered.forecasts).all()
    assert fit.model.filter(values).jump_probabilities is None


def test_a_study_takes_noise():
    study = sslcarma.montecarlo(replications=2, methods="ml", noise=0.5, periods=30)
    assert "noise of standard deviation 0.5" in str(study)
    with pytest.raises(ValueError, match="0 or more"):
        sslcarma.montecarlo(replications=2, noise=-1)


def test_means_drivers_relative_noise_and_the_jumps_shape_reach_the_model():
    values = sslcarma.Model.paper().simulate(40, seed=1)
    means = json.loads(sslcarma.fit(values, (10, 2, 1), driver="gamma", sampling="mean").model.to_json())
    assert (means["format"], means["sampling"], means["driver"]["kind"]) == (2, "mean", "gamma")

    noisy = np.asarray(values) * np.random.default_rng(1).gamma(50, 1 / 50, len(values))
    fit = sslcarma.fit(noisy, (10, 2, 1), (1, 0), "ml", noise_law="gamma", jump_shape=True)
    assert "jump_shape" in fit.estimates
    assert json.loads(fit.model.to_json())["noise_law"] == "gamma"
