import numpy as np
import pytest
from scipy import optimize, stats

from seasonal_growth import (
    CloernNichols,
    GrowthError,
    LengthAtAge,
    best_linf,
    ford_walford,
    linearise,
    linf_from_largest,
    linf_from_three,
    r2_profile,
    read_lengths,
    season_test,
)


def near(value):
    return pytest.approx(value, rel=1e-7)


def test_first_guesses():
    line = ford_walford(read_lengths("example5"))
    assert (line.linf, line.k) == near((99.985190, 0.20025054))
    assert (linf_from_three(18.1, 63.2, 83.5), linf_from_three(18.1, 33.0, 45.1)) == near((100.11653, 97.389286))
    assert linf_from_largest(19) == near(20)
    with pytest.raises(GrowthError, match="ever more slowly"):
        linf_from_three(1, 2, 4)


def test_the_pout():
    pout = read_lengths("pout")
    line, test = linearise(pout, 20), season_test(pout, 20)
    assert list(line.curve.parameters.values()) == near([20, 0.71312137, -0.38011430, 0.18427533, 0.99995060])
    assert (line.r2, test.f) == near((0.97894794, 16.739650))
    assert test.df == (2, 15)
    assert linearise(pout, 20, "somers").curve.t0 == near(-0.53660501)


def test_the_halfbeak_has_a_negative_c_on_the_card():
    line = linearise(read_lengths("halfbeak"), 32.5)
    assert (line.raw_c, line.raw_ts) == near((-0.68622678, -0.24736054))
    assert (line.curve.c, line.curve.ts) == near((0.68622678, 0.25263946))


@pytest.mark.parametrize(
    ("name", "linf"), [("shiner", 11.134802), ("snipefish", 20.086006), ("pout", 17.597540), ("halfbeak", 32.067261)]
)
def test_the_linf_with_the_best_r2(name, linf):
    assert best_linf(read_lengths(name)) == pytest.approx(linf, rel=1e-6)


def test_cloern_nichols_keeps_its_constraint():
    truth, ages = CloernNichols(30, 0.6, -0.1, 0.8), np.arange(1, 30) / 12
    found = linearise(LengthAtAge(ages, truth.length(ages)), 30, "cloern-nichols").curve
    assert found.parameters == pytest.approx(truth.parameters, abs=1e-7)
    shiner = read_lengths("shiner")
    assert linearise(shiner, 12, "cloern-nichols").r2 < linearise(shiner, 12).r2


@pytest.mark.parametrize(
    ("ages", "lengths", "message"),
    [
        ([0.1, 0.3, 0.6, 0.9], [1, 2, 3, 4], "at least 5 points"),
        ([1, 1.5, 2, 2.5, 3], [1, 2, 3, 4, 5], "three times of year"),
        ([0.1, 0.3, 0.6, 0.9, 1.2], [1, 2, 3, 10, 5], "row 4: the length 10 is not below"),
        ([0.1, 0.3, 0.6, 0.9, 1.2], [2, 2, 2, 2, 2], "all the lengths are the same"),
    ],
)
def test_refusals(ages, lengths, message):
    with pytest.raises(GrowthError, match=message):
        linearise(LengthAtAge(ages, lengths), 10)


def wave(t, ts):
    return np.sin(2 * np.pi * (t - ts)) / (2 * np.pi)


# Each curve's exponent q, and where scipy starts.
EXPONENTS = {
    "von-bertalanffy": (lambda t, k, t0: k * (t - t0), (0.7, -0.4)),
    "pauly-gaschuetz": (lambda t, k, t0, ts, c: k * (t - t0 + c * wave(t, ts)), (0.7, -0.4, 0.2, 1)),
    "somers": (lambda t, k, t0, ts, c: k * (t - t0 + c * (wave(t, ts) - wave(t0, ts))), (0.7, -0.54, 0.2, 1)),
}


@pytest.mark.parametrize("curve", EXPONENTS)
def test_standard_errors_are_those_of_a_fit_on_the_logarithm(curve):
    pout, (exponent, start) = read_lengths("pout"), EXPONENTS[curve]
    _, covariance = optimize.curve_fit(exponent, pout.age, -np.log(1 - pout.length / 20), start, xtol=1e-13, ftol=1e-13)
    line = linearise(pout, 20, curve)
    assert list(line.standard_errors.values()) == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-4)
    assert line.rss == pytest.approx(sum((pout.length - line.curve.length(pout.age)) ** 2))


def test_the_r2_of_cloern_nichols_is_that_of_a_fit_with_c_held_to_1():
    shiner = read_lengths("shiner")
    t, q = shiner.age, -np.log(1 - shiner.length / 12)
    best = optimize.least_squares(lambda x: x[0] * (t - x[1] + wave(t, x[2])) - q, (0.8, 0, 0.1), ftol=1e-14)
    line = linearise(shiner, 12, "cloern-nichols")
    assert (line.k, 1 - line.r2) == pytest.approx((best.x[0], 2 * best.cost / (16 * q.var())), rel=1e-6)


def test_the_season_is_tested_against_a_straight_line():
    pout = read_lengths("pout")
    plain, test = stats.linregress(pout.age, np.log(1 - pout.length / 20)).rvalue ** 2, season_test(pout, 20)
    assert (test.r2_plain, test.r2_seasonal, test.p) == pytest.approx((plain, 0.97894794, stats.f.sf(16.73965, 2, 15)))
    assert test.variance_removed == pytest.approx((0.97894794 - plain) / (1 - plain))


@pytest.mark.parametrize(
    ("lengths", "trend"), [([1, 2, 3, 4, 5, 6.5], "grows without limit"), ([1, 1, 1, 1.01, 1, 9], "no L∞ is best")]
)
def test_lengths_that_never_level_off_have_no_best_linf(lengths, trend):
    with pytest.raises(GrowthError, match=trend):
        best_linf(LengthAtAge(range(1, 7), lengths), "von-bertalanffy")


def test_the_profile_of_r2():
    pout = read_lengths("pout")
    expected = [stats.linregress(pout.age, np.log(1 - pout.length / linf)).rvalue ** 2 for linf in (18, 25)]
    assert r2_profile(pout, [18, 25], "von-bertalanffy") == pytest.approx(expected)
