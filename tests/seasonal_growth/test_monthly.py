import numpy as np
import pytest
from scipy import optimize, stats

from seasonal_growth import GrowthError, MonthlyGrowth, Tags, fit_monthly, month_counts, read_tags

K = [0.01, 0.45, 0.15, 0.7, 1.0, 1.2, 0.6, 1.3, 0.8, 0.5, 0.2, 0.05]
START_MONTHS = [3] * 9 + [4] * 3 + [8] * 10


def test_the_printed_lengths():
    found = fit_monthly(read_tags("stamatopoulos-caddy"), range(90, 111))
    assert (found.curve.linf, found.df) == (100, 9)
    assert (found.curve.k[0], found.curve.k[7], found.r2) == pytest.approx(
        (-0.00422287, 1.3708583, 0.99999676), abs=5e-8
    )


def test_unrounded_lengths_give_back_every_k_age_and_starting_month():
    tags = read_tags("stamatopoulos-caddy-exact")
    curve = fit_monthly(tags, 100).curve
    ages = curve.ages(tags)
    assert curve.k == pytest.approx(K, abs=1e-8)
    assert (ages.start_month.tolist(), 12 * ages.at_release[0]) == (START_MONTHS, pytest.approx(29))
    assert curve.recapture_length(tags) == pytest.approx(tags.recapture_length)
    assert fit_monthly(tags).curve.linf == pytest.approx(100)


def test_the_curves_by_age():
    curve, ages = MonthlyGrowth(100, K), np.array([1, 6, 12, 18]) / 12
    assert curve.mean_k(ages, 8) == pytest.approx([1.3, 0.47666667, 0.58, 0.54555556])
    assert curve.population_length(ages, START_MONTHS) == pytest.approx([5.9477685, 28.551791, 44.010163, 59.996264])
    slope = (curve.length(ages + 2e-6, 8) - curve.length(ages, 8)) / 2e-6
    assert curve.rate(ages + 1e-6, 8) == pytest.approx(slope, rel=1e-5)


def test_both_end_days_count():
    tags = Tags([np.datetime64("2008-08-01")], [np.datetime64("2008-10-31")], [1], [2])
    assert month_counts(tags)[0] == pytest.approx([0] * 7 + [1, 1, 1, 0, 0])


def test_a_month_with_no_fish_at_liberty_is_named():
    released = 2000 + np.arange(20) / 40
    with pytest.raises(GrowthError, match="Nov, Dec"):
        fit_monthly(Tags(released, released + 0.3, np.full(20, 10), np.full(20, 12)), 100)


def tagged(k, n=60, error=0.5, seed=0):
    choose = np.random.default_rng(seed)
    released, liberty, before = choose.uniform(0, 1, n), choose.uniform(0.1, 1.5, n), choose.uniform(20, 50, n)
    exact = MonthlyGrowth(100, k).recapture_length(Tags(released, released + liberty, before, before))
    return Tags(released, released + liberty, before, exact + choose.normal(0, error, n))


@pytest.mark.parametrize(("linf", "df"), [(None, 47), (100, 48)])
def test_standard_errors_of_the_regression(linf, df):
    tags = tagged(K)
    found = fit_monthly(tags, linf)
    y = -np.log((found.curve.linf - tags.recapture_length) / (found.curve.linf - tags.release_length))
    _, covariance = optimize.curve_fit(lambda x, *k: x @ k, month_counts(tags) / 12, y, K)
    # scipy does not know that L∞ was estimated.
    assert found.df == df
    assert found.standard_errors == pytest.approx(np.sqrt(np.diag(covariance) * 48 / df), rel=1e-4)


def least_rss(tags, months, linf=None):
    def residuals(values):
        top = linf or values[0]
        left = np.exp(-month_counts(tags) @ np.resize(values[1:], 12) / 12)
        return top - (top - tags.release_length) * left - tags.recapture_length

    return 2 * optimize.least_squares(residuals, [100] + [0.5] * months, xtol=1e-13, ftol=1e-13).cost


@pytest.mark.parametrize(("k", "differ"), [(K, True), ([0.5] * 12, False)])
@pytest.mark.parametrize(("linf", "df"), [(None, 47), (100, 48)])
def test_whether_the_months_differ(k, differ, linf, df):
    tags = tagged(k)
    found, twelve = fit_monthly(tags, linf), least_rss(tags, 12, linf)
    f = (least_rss(tags, 1, linf) - twelve) / 11 / (twelve / df)
    assert (found.month_test.f, found.month_test.p) == pytest.approx((f, stats.f.sf(f, 11, df)), rel=1e-4)
    assert (found.month_test.months_differ, found.population_doubt is None) == (differ, differ)
    assert any("months do not differ" in note for note in found.notes) != differ


def test_the_interval_for_linf_ends_where_t_is_reached():
    tags = tagged(K)
    least, (low, high) = least_rss(tags, 12), fit_monthly(tags).linf_interval
    reached = [np.sqrt((least_rss(tags, 12, end) - least) / (least / 47)) for end in (low, high)]
    assert (low < 100 < high, reached) == (True, pytest.approx([stats.t.ppf(0.975, 47)] * 2, rel=1e-4))


def test_with_no_upper_limit_to_linf_the_population_curve_means_nothing():
    tags = tagged(K)
    gains = month_counts(tags) @ K + np.random.default_rng(0).normal(0, 0.2, 60)
    found = fit_monthly(
        Tags(tags.released, tags.recaptured, tags.release_length, tags.release_length + gains), [90, 900]
    )
    assert (found.linf_interval[1], "no upper limit" in found.population_doubt) == (np.inf, True)


@pytest.mark.parametrize(("winter", "meaningful"), [(-0.8, True), (-1.0, False)])
def test_a_curve_on_which_fish_shrink_too_far_means_nothing(winter, meaningful):
    # Over December and January a fish of L∞/2 loses exp(−K/6) − 1 of its length: 14% and 18% for these K.
    found = fit_monthly(tagged([winter, *[1.2] * 10, winter], error=0.01), 100)
    assert (found.population_doubt is None) == meaningful


@pytest.mark.parametrize(("trials", "outside"), [([99, 101], False), ([150, 160], True), ([88, 89], True)])
def test_an_linf_outside_its_own_interval_is_noted(trials, outside):
    assert any("outside the interval" in note for note in fit_monthly(tagged(K), trials).notes) == outside


def test_months_of_negative_k_are_named():
    (note,) = fit_monthly(tagged([-0.3, *[1.2] * 10, -0.2], error=0.01), 100).notes
    assert note.startswith("K is negative in Jan, Dec:")


@pytest.mark.parametrize(("fish", "linf"), [(13, None), (12, 100)])
def test_one_degree_of_freedom_must_be_left(fish, linf):
    with pytest.raises(GrowthError, match=f"at least {fish + 1} fish, not {fish}"):
        fit_monthly(tagged(K, fish), linf)
