"""Kimura's tests, against joint fits by scipy from the curves that made the data."""

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import least_squares

from seasonal_growth import CURVES, TAG_CURVES, GrowthError, LengthAtAge, Tags, fit, fit_groups

# The second group's phase lies across the new year from the first's.
TRUTHS = {
    "von-bertalanffy": [(50, 0.5, -0.2), (46, 0.6, -0.1), (48, 0.5, -0.3)],
    "somers": [(50, 0.5, -0.2, 0.03, 0.6), (46, 0.6, -0.25, -0.04, 0.8)],
    "pauly-gaschuetz": [(50, 0.5, -0.2, 0.03, 0.6), (46, 0.6, -0.25, -0.04, 0.8)],
    "pitcher-macdonald": [(50, 0.5, -0.2, 0.3, 0.05), (46, 0.6, -0.25, 0.25, 0.07)],
    "cloern-nichols": [(50, 0.5, -0.2, 0.3), (46, 0.6, -0.15, 0.35)],
    "pauly-1992": [(50, 0.7, -0.3, 0.6, 0.2), (46, 0.8, -0.35, 0.65, 0.3)],
}
TAG_TRUTHS = {"fabens": [(50, 0.5), (46, 0.6)], "somers": [(50, 0.5, 0.03, 0.6), (46, 0.6, -0.04, 0.8)]}


@np.errstate(all="ignore")  # scipy's own trial steps overflow.
def check(found, truths, residuals):
    """`residuals` takes a row of parameters for each group."""
    truths = np.array(truths, dtype=float)
    (groups, size), n = truths.shape, len(residuals(truths))

    def least(common):
        def tied(values):
            rows = values.reshape(truths.shape).copy()
            rows[:, common] = rows[0, common]
            return residuals(rows)

        return 2 * least_squares(tied, truths.ravel(), xtol=1e-12, ftol=1e-12).cost

    separate = least([])
    assert [test.common for test in found.tests] == [*next(iter(found.groups.values())).estimated, "all"]
    for test, common in zip(found.tests, [*([index] for index in range(size)), list(range(size))], strict=True):
        chi_square, df = n * np.log(least(common) / separate), len(common) * (groups - 1)
        assert (test.chi_square, test.df) == (pytest.approx(chi_square, abs=1e-3), df), test
        assert test.p == pytest.approx(stats.chi2.sf(chi_square, df), rel=2e-2)


@pytest.mark.parametrize(
    "name", [*list(TRUTHS)[:2], *(pytest.param(name, marks=pytest.mark.slow) for name in list(TRUTHS)[2:])]
)
def test_lengths_at_age(name):
    choose, truths = np.random.default_rng(1), TRUTHS[name]
    ages = choose.uniform(0.3, 5, (len(truths), 70))

    def lengths(rows):
        return np.concatenate([CURVES[name](*row).length(own) for row, own in zip(rows, ages, strict=True)])

    observed = lengths(truths) + choose.normal(0, 0.5, ages.size)
    found = fit_groups(LengthAtAge(ages.ravel(), observed, group=np.arange(len(truths)).repeat(70)), name)
    check(found, truths, lambda rows: lengths(rows) - observed)


@pytest.mark.parametrize("name", TAG_TRUTHS)
def test_tags(name):
    choose, truths = np.random.default_rng(2), TAG_TRUTHS[name]
    before, released, liberty = (choose.uniform(*ends, (2, 40)) for ends in ((15, 40), (0, 1), (0.1, 1.5)))

    def gains(rows):
        return np.concatenate(
            [TAG_CURVES[name](*rows[at]).increment(before[at], released[at], liberty[at]) for at in (0, 1)]
        )

    observed = gains(truths) + choose.normal(0, 0.5, 80)
    columns = released.ravel(), (released + liberty).ravel(), before.ravel(), before.ravel() + observed
    check(fit_groups(Tags(*columns, group=["F"] * 40 + ["M"] * 40), name), truths, lambda rows: gains(rows) - observed)


FISH = {
    "sex": ["F"] * 6 + ["M"] * 6 + ["U"],
    "age": [1, 2, 3, 4, 5, 6] * 2 + [1],
    "length": [16.1, 28.3, 38.0, 43.6, 49.2, 51.9, 15.8, 27.7, 35.1, 40.9, 43.8, 46.4, 15],
}


def test_a_group_too_small_to_fit_is_named_and_left_out():
    found, without = fit_groups(FISH, by="sex"), fit_groups(FISH, by="sex", where="sex!=U")
    assert (list(found.groups), list(found.failures), found.tests) == (["F", "M"], ["U"], without.tests)
    assert any("group 'U'" in note for note in found.notes)


def test_a_season_that_the_ages_cannot_show_is_not_tested():
    seasonal, plain = (fit_groups(FISH, name, by="sex").tests for name in ("somers", "von-bertalanffy"))
    assert [(test.common, test.df) for test in seasonal] == [("linf", 1), ("k", 1), ("all", 3)]
    assert seasonal[0].chi_square == pytest.approx(plain[0].chi_square, abs=1e-3)


def test_there_must_be_groups():
    for settings in ({}, {"by": "sex", "where": "sex=F"}):
        with pytest.raises(GrowthError, match="by="):
            fit_groups(FISH, **settings)


def test_a_single_fit_does_not_pool_the_groups_asked_for():
    with pytest.raises(GrowthError, match="fit_groups"):
        fit(FISH, by="sex")


def test_one_number_spelt_in_two_ways_is_pointed_out():
    notes = fit_groups(FISH | {"site": ["1"] * 6 + ["01"] * 7}, by="site").notes
    assert "'1', '01' differ only in spelling, and were kept as separate groups." in notes


def test_names_that_differ_only_in_case_are_pointed_out():
    apart, alike = (fit_groups(FISH | {"sex": ["F"] * 6 + [name] * 7}, by="sex").notes for name in "Mf")
    assert [note for note in alike if note not in apart] == [
        "'F', 'f' differ only in spelling, and were kept as separate groups."
    ]
