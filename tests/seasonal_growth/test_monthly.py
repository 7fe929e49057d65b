import numpy as np
import pytest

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
