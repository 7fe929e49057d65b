"""Rows that stand for several fish, and least squares on log length, against scipy and against the fish one by one."""

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import curve_fit, least_squares

from seasonal_growth import CURVES, GrowthError, LengthAtAge, bootstrap, fit, fit_groups, ford_walford, linearise

RANDOM = np.random.default_rng(5)
AGES = np.linspace(0.25, 6, 24)
TRUTH = CURVES["somers"](50, 0.4, -0.3, 0.2, 0.6)
LENGTHS = TRUTH.length(AGES) * RANDOM.lognormal(0, 0.05, 24)
FISH = RANDOM.integers(1, 9, 24)
TIGHT = {"xtol": 1e-14, "ftol": 1e-14}


def plain(t, linf, k, t0):
    return linf * (1 - np.exp(-k * (t - t0)))


@pytest.mark.parametrize("variance", ["constant", "age", "cv"])
def test_counts_give_what_the_fish_give_one_by_one(variance):
    counted = fit(LengthAtAge(AGES, LENGTHS, count=FISH), "somers", variance=variance)
    single = fit(LengthAtAge(AGES.repeat(FISH), LENGTHS.repeat(FISH)), "somers", variance=variance)
    for name in ("n", "rss", "aic", "r2", "parameters", "standard_errors"):
        assert getattr(counted, name) == pytest.approx(getattr(single, name), rel=1e-5), name
    assert (counted.season_test.f, counted.season_test.df) == (
        pytest.approx(single.season_test.f, rel=1e-5),
        (2, FISH.sum() - 5),
    )
    assert counted.predict(2).prediction == pytest.approx(single.predict(2).prediction, rel=1e-5)
    assert bootstrap(counted, 300).estimates[:, 0].std() == pytest.approx(single.standard_errors["linf"], rel=0.15)


def test_counts_in_the_linearised_fit_and_first_guesses():
    counted, single = LengthAtAge(AGES, LENGTHS, count=FISH), LengthAtAge(AGES.repeat(FISH), LENGTHS.repeat(FISH))
    for name in ("n", "r2", "rss", "coefficients", "standard_errors"):
        assert getattr(linearise(counted, 60), name) == pytest.approx(getattr(linearise(single, 60), name)), name
    whole = np.ceil(AGES)
    assert ford_walford(LengthAtAge(whole, LENGTHS, count=FISH)).linf == pytest.approx(
        ford_walford(LengthAtAge(whole.repeat(FISH), LENGTHS.repeat(FISH))).linf
    )


def test_a_bootstrap_of_counts_draws_fish_and_not_rows():
    """The rows in the tails of a key are many and hold few fish, so drawing rows would double the scatter."""
    ages, steps = np.arange(1, 9).repeat(5), np.tile([-4, -2, 0, 2, 4], 8)
    key = LengthAtAge(ages, plain(ages, 50, 0.4, 0) + steps, count=np.tile([1, 4, 20, 4, 1], 8))
    found = fit(key, "von-bertalanffy")
    assert bootstrap(found, 300).estimates[:, 0].std() == pytest.approx(found.standard_errors["linf"], rel=0.15)


def test_a_huge_count_costs_no_memory():
    assert fit(LengthAtAge(AGES, LENGTHS, count=FISH * 10**10), "von-bertalanffy").n == FISH.sum() * 10**10


def test_weights_are_those_of_means():
    found = fit(LengthAtAge(AGES, LENGTHS, weights=FISH), "von-bertalanffy")
    estimates, covariance = curve_fit(plain, AGES, LENGTHS, (50, 0.4, 0), FISH**-0.5, **TIGHT)
    assert (found.n, list(found.parameters.values())) == (24, pytest.approx(estimates, rel=1e-5))
    assert found.covariance == pytest.approx(covariance, rel=1e-4)


@pytest.mark.parametrize("settings", [{"count": FISH, "weights": FISH}, {"count": -FISH}, {"weights": 0 * FISH}])
def test_numbers_of_fish_that_make_no_sense(settings):
    with pytest.raises(GrowthError, match="fish"):
        LengthAtAge(AGES, LENGTHS, **settings)


@pytest.mark.parametrize("fix", [{}, {"linf": 45}, {"t0": -0.2}])
def test_cv_is_least_squares_on_log_length(fix):
    free = {name: value for name, value in TRUTH.parameters.items() if name not in fix}

    def logs(ages, *values):
        return np.log(type(TRUTH)(**dict(zip(free, values, strict=True)), **fix).length(ages))

    estimates, covariance = curve_fit(logs, AGES, np.log(LENGTHS), list(free.values()), **TIGHT)
    found = fit(LengthAtAge(AGES, LENGTHS), "somers", variance="cv", fix=fix)
    assert [found.parameters[name] for name in free] == pytest.approx(estimates, rel=1e-4)
    assert found.covariance == pytest.approx(covariance, rel=2e-3)
    medians = np.exp(logs(AGES, *estimates))
    assert found.residuals == pytest.approx(LENGTHS - medians, abs=1e-3)
    likelihood = stats.lognorm.logpdf(LENGTHS, np.sqrt(found.rss / 24), scale=medians).sum()
    assert found.aic == pytest.approx(-2 * likelihood + 2 * (len(free) + 1))


def test_groups_are_compared_on_log_length_too():
    other = plain(AGES, 40, 0.5, -0.3) * RANDOM.lognormal(0, 0.05, 24)
    both = LengthAtAge([*AGES, *AGES], [*LENGTHS, *other], group=[0] * 24 + [1] * 24)

    def with_one_linf(p):
        return np.log(np.append(plain(AGES, *p[:3]), plain(AGES, p[0], *p[3:])) / both.length)

    common = 2 * least_squares(with_one_linf, [45, 0.4, -0.3, 0.4, -0.3], **TIGHT).cost
    assert fit_groups(both, "von-bertalanffy", variance="cv").tests[0].rss == pytest.approx(common, rel=1e-6)


def test_a_length_of_0_has_no_logarithm():
    with pytest.raises(GrowthError, match="row 1: the length 0 has no logarithm"):
        fit(LengthAtAge(AGES, [0, *LENGTHS[1:]]), variance="cv")
