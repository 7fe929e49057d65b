"""A fit with no starting values, against one descent of scipy's from the curve that made the data."""

import numpy as np
import pytest
from scipy.optimize import curve_fit

from seasonal_growth import LengthAtAge, fit

TAU = 2 * np.pi
SOMERS, PAULY_1992 = (30, 0.6, -0.2, 0.3, 0.8), (30, 0.8, -0.2, 0.3, 0.25)


def somers(t, linf, k, t0, ts, c):
    return linf * (1 - np.exp(-k * (t - t0 + c / TAU * (np.sin(TAU * (t - ts)) - np.sin(TAU * (t0 - ts))))))


def pauly_1992(t, linf, k, t0, ts, ngt):
    season = 1 - ngt
    years, part = np.divmod(t - ts - season / 2, 1)
    growing = ts + season / 2 + years * season + np.maximum(part - ngt, 0)
    wave = season / TAU * (np.sin(TAU * (growing - ts) / season) - np.sin(TAU * (t0 - ts) / season))
    return linf * (1 - np.exp(-k * (growing - t0 + wave)))


CASES = {"somers": (somers, SOMERS), "pauly-1992": (pauly_1992, PAULY_1992)}


@pytest.fixture(params=CASES)
def case(request, benchmark):
    benchmark.group = f"{request.param}, 1,000 fish"
    function, truth = CASES[request.param]
    choose = np.random.default_rng(0)
    ages = choose.uniform(0.5, 5, 1000)
    return request.param, function, truth, ages, function(ages, *truth) + choose.normal(0, 1, 1000)


def test_baseline_curve_fit(benchmark, case):
    _, function, truth, ages, lengths = case
    assert benchmark(curve_fit, function, ages, lengths, truth)[0] == pytest.approx(truth, abs=0.3)


def test_fit(benchmark, case):
    name, function, truth, ages, lengths = case
    local = np.sum((lengths - function(ages, *curve_fit(function, ages, lengths, truth)[0])) ** 2)
    assert benchmark(fit, LengthAtAge(ages, lengths), name).rss <= local * (1 + 1e-9)
