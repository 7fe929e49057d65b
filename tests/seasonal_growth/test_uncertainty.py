"""Standard errors, AIC, intervals and predictions, against scipy and closed forms."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import curve_fit

from seasonal_growth import GrowthError, LengthAtAge, bootstrap, compare, fit

AGES = np.linspace(0.3, 6, 25)
POWERS = {"constant": 0, "sqrt-age": 0.5, "age": 1}
each_variance = pytest.mark.parametrize("variance", POWERS)


def plain(t, linf, k, t0):
    return linf * (1 - np.exp(-k * (t - t0)))


LENGTHS = plain(AGES, 50, 0.4, -0.2) + np.random.default_rng(3).normal(0, 1, 25) * AGES**0.3
DATA = LengthAtAge(AGES, LENGTHS)


def by_scipy(variance):
    """The estimates, their covariance, each fish's σ but for a factor, and the weighted RSS."""
    sigma = np.sqrt(AGES ** POWERS[variance])
    estimates, covariance = curve_fit(plain, AGES, LENGTHS, (50, 0.4, 0), sigma, xtol=1e-14, ftol=1e-14)
    return estimates, covariance, sigma, np.sum(((LENGTHS - plain(AGES, *estimates)) / sigma) ** 2)


@each_variance
def test_estimates_and_standard_errors(variance):
    found, (estimates, covariance, *_) = fit(DATA, "von-bertalanffy", variance=variance), by_scipy(variance)
    assert list(found.parameters.values()) == pytest.approx(estimates, rel=1e-5)
    assert list(found.standard_errors.values()) == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-4)


@each_variance
def test_aic_is_that_of_the_normal_likelihood(variance):
    estimates, _, sigma, rss = by_scipy(variance)
    likelihood = stats.norm.logpdf(LENGTHS, plain(AGES, *estimates), sigma * np.sqrt(rss / 25)).sum()
    assert fit(DATA, "von-bertalanffy", variance=variance).aic == pytest.approx(-2 * likelihood + 2 * 4)


@each_variance
@pytest.mark.parametrize("level", [0.95, 0.8])
def test_predictions(variance, level):
    (linf, k, t0), covariance, _, rss = by_scipy(variance)
    left = np.exp(-k * (2.5 - t0))
    gradient = np.array([1 - left, linf * (2.5 - t0) * left, -linf * k * left])
    length, of_mean = linf * (1 - left), gradient @ covariance @ gradient
    of_one = of_mean + rss / 22 * 2.5 ** POWERS[variance]
    found = fit(DATA, "von-bertalanffy", variance=variance).predict([1, 2.5], level)
    assert found.length[1] == pytest.approx(length)
    assert found.confidence[1] == pytest.approx(stats.t.interval(level, 22, length, np.sqrt(of_mean)), rel=1e-5)
    assert found.prediction[1] == pytest.approx(stats.t.interval(level, 22, length, np.sqrt(of_one)), rel=1e-5)


def test_one_family_predicts_alike_in_each_form():
    first, *others = (fit("pout", name).predict(1.3) for name in ("somers", "pauly-gaschuetz", "pitcher-macdonald"))
    for other in others:
        assert other.confidence == pytest.approx(first.confidence, rel=1e-5)


def test_what_cannot_be_predicted():
    assert np.isnan(fit("shiner", "von-bertalanffy").predict(1).confidence).all()
    for data, age in (("stamatopoulos-caddy", 1), ("pout", np.nan), ("pout", "one")):
        with pytest.raises(GrowthError):
            fit(data).predict(age)


@pytest.mark.parametrize("n", [4, 25])
def test_a_bootstrap_interval_is_students_where_that_is_exact(n):
    # With K and t0 fixed the curve is linear in L∞, whose exact interval comes from Student's t.
    ages, lengths = AGES[-n:], LENGTHS[-n:]
    found = fit(LengthAtAge(ages, lengths), "von-bertalanffy", fix={"k": 0.4, "t0": -0.2})
    error = found.residuals.std(ddof=1) / np.linalg.norm(plain(ages, 1, 0.4, -0.2))
    low, high = bootstrap(found, 2000).intervals["linf"]
    assert high - low == pytest.approx(2 * stats.t.ppf(0.975, n - 1) * error, rel=0.08)


@pytest.mark.slow
@pytest.mark.parametrize("n", [10, 60])
def test_intervals_hold_the_truth(n):
    simulation = runpy.run_path(str(Path(__file__).with_name("simulate_coverage.py")))
    shares = simulation["coverage"](next(iter(simulation["DESIGNS"])), n, 1000)
    assert all(0.93 <= share <= 0.97 for share in shares.values()), shares


def test_a_widened_interval_stays_within_the_limits():
    assert bootstrap(fit("pout", "somers", bounds={"c": (0, 1)}), 50).intervals["c"][1] == 1


def test_a_fit_prints_as_its_table():
    lines = [" ".join(line.split()) for line in repr(fit("shiner")).splitlines()]
    assert "k 0.904464 0.1118" in lines
    assert any(line.startswith("Note: C is above 1") for line in lines)


def test_a_duration_is_predicted_as_its_years():
    assert fit(DATA, "von-bertalanffy").predict(np.timedelta64(1461, "D")).age == 4


@pytest.mark.parametrize(("length", "time"), [(1e-6, 1), (1e7, 1), (1, 1e4), (1, 1e-3)])
def test_standard_errors_scale_with_the_units(length, time):
    found = fit(LengthAtAge(AGES * time, LENGTHS * length), "von-bertalanffy")
    expected = np.sqrt(np.diag(by_scipy("constant")[1])) * [length, 1 / time, time]
    assert list(found.standard_errors.values()) == pytest.approx(expected, rel=1e-4, abs=0)


@each_variance
def test_correlations_and_r2(variance):
    found, (_, covariance, sigma, rss) = fit(DATA, "von-bertalanffy", variance=variance), by_scipy(variance)
    errors, (mean,) = np.sqrt(np.diag(covariance)), np.polyfit(AGES, LENGTHS, 0, w=1 / sigma)
    assert found.correlations == pytest.approx(covariance / errors / errors[:, None], rel=1e-4)
    assert 1 - found.r2 == pytest.approx(rss / np.sum(((LENGTHS - mean) / sigma) ** 2))
    assert 1 - found.r2_uncentred == pytest.approx(rss / np.sum((LENGTHS / sigma) ** 2))
    assert (f"variance ∝ {variance}" in repr(found)) == (variance != "constant")


def test_curves_are_ranked_by_their_excess_of_aic():
    ranked = compare("stamatopoulos-caddy")
    seasonal, plain = ranked.fits
    # The season costs two parameters.
    excess = 22 * np.log(plain.rss / seasonal.rss) - 2 * 2
    assert ranked.delta_aic == pytest.approx([0, excess])
    assert f" {excess:.2f} " in repr(ranked)


def test_an_exact_fit_has_the_lowest_aic_of_all():
    truth = fit(DATA, "von-bertalanffy").curve
    assert fit(LengthAtAge(AGES, truth.length(AGES)), truth.name, fix=truth.parameters).aic < -1000


def test_a_weighted_bootstrap_gives_each_age_its_own_scatter():
    found = fit(DATA, "von-bertalanffy", fix={"k": 0.4, "t0": -0.2}, variance="age")
    spread = (found.residuals / np.sqrt(AGES)).std() / np.linalg.norm(plain(AGES, 1, 0.4, -0.2) / np.sqrt(AGES))
    expected = stats.norm.interval(0.8, found.curve.linf, spread)
    assert bootstrap(found, 1000, level=0.8).intervals["linf"] == pytest.approx(expected, abs=0.2 * spread)


def test_a_bootstrap_counts_the_refits_with_no_optimum():
    ages = np.arange(1, 13)
    resampled = bootstrap(fit(LengthAtAge(ages, 5 * ages - 0.02 * ages**2 + np.resize([1, -1, -1, 1], 12))), 40)
    assert (0 < resampled.failed < 20, resampled.failed + len(resampled.estimates)) == (True, 40)
    assert resampled.estimates[:, 0].max() < 1e6
    assert "the true intervals are wider" in resampled.notes[0]


@pytest.mark.parametrize(
    ("name", "settings"), [("shiner", {}), ("pout", {"refits": 1}), ("pout", {"level": 95}), ("pout", {"seed": -1})]
)
def test_what_cannot_be_bootstrapped(name, settings):
    with pytest.raises(GrowthError, match="bootstrap"):
        bootstrap(fit(name, "von-bertalanffy"), **settings)


def test_the_bootstrap_centres_its_residuals():
    # With a wrong K and t0 held, L∞ is the slope of a line through the origin, whose residuals do not add up to 0.
    found = fit(DATA, "von-bertalanffy", fix={"k": 0.1, "t0": -0.2})
    shape = plain(AGES, 1, 0.1, -0.2)
    slope = shape @ LENGTHS / (shape @ shape)
    uncentred_shift = np.mean(LENGTHS - slope * shape) * shape.sum() / (shape @ shape)
    assert bootstrap(found, 200).estimates.mean() == pytest.approx(slope, abs=uncentred_shift / 4)
