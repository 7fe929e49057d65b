import numpy as np
import pytest

from seasonal_growth import CURVES, Fabens, LengthAtAge, Tags, VonBertalanffy, bootstrap, fit
from seasonal_growth.plots import plot_fit

CHOOSE = np.random.default_rng(0)
YEARS = np.repeat(np.arange(1.0, 9), 4)
NOISE = CHOOSE.normal(0, 0.8, 32)
SEASONAL = [name for name in CURVES if name != "von-bertalanffy"]


def sample(ages):
    return LengthAtAge(ages, VonBertalanffy(50, 0.35, -0.4).length(ages) + NOISE)


@pytest.mark.parametrize(
    ("ages", "reason"),
    [
        (YEARS, "whole years"),
        (YEARS + 0.5, "times of year"),
        (YEARS + np.tile([0, 0.5], 16), "times of year"),
        (YEARS + CHOOSE.uniform(0.48, 0.56, 32), "times of year"),
        (np.linspace(0.05, 0.45, 32), "half a year"),
        (np.tile([0.25, 0.5, 1.75, 3], 8), "4 different ages"),
    ],
)
def test_ages_that_cannot_show_a_season_get_none(ages, reason):
    found = fit(sample(ages))
    assert (found.curve.name, reason in found.notes[0]) == ("von-bertalanffy", True)
    assert fit(sample(ages), "somers").winter_point is None


def test_a_season_that_would_rest_on_one_fish_is_fitted_only_if_asked_for():
    for ages in (YEARS + np.r_[0.3, 0.6, [0] * 30], YEARS + np.r_[0.25, np.resize([0, 0.5], 31)]):
        found = fit(sample(ages))
        assert (found.curve.name, "would rest on row" in found.notes[0]) == ("von-bertalanffy", True)
        # That season only takes up the error of the first fish.
        assert fit(sample(ages), "somers").residuals[0] == pytest.approx(0, abs=1e-4)
    assert fit(sample(YEARS + np.r_[0.3, 0.6, 0.3, 0.6, [0] * 28])).curve.name == "somers"


def test_three_months_of_the_year_can_show_one():
    assert fit(sample(YEARS + np.resize([0.45, 0.54, 0.62], 32))).winter_point is not None


@pytest.mark.parametrize("name", SEASONAL)
def test_a_seasonal_curve_on_whole_ages_gives_only_what_is_determined(name):
    found, plain = fit(sample(YEARS), name), fit(sample(YEARS), "von-bertalanffy")
    known = ["linf"] if name == "pauly-1992" else ["linf", "k"]
    assert [key for key in found.estimated if not np.isnan(found.parameters[key])] == known
    for key in known:
        assert found.parameters[key] == pytest.approx(plain.parameters[key], rel=1e-5)
        assert found.standard_errors[key] == pytest.approx(plain.standard_errors[key], rel=1e-3)
    assert (found.winter_point, list(bootstrap(found, 3).intervals)) == (None, known)
    assert found.predict(2.4).confidence == pytest.approx(plain.predict(2.4).confidence)
    ages, drawn = plot_fit(found).axes[0].lines[1].get_data()
    assert drawn == pytest.approx(plain.curve.length(ages))


def test_a_season_that_is_given_is_not_undetermined():
    assert fit(sample(YEARS), fix={"ts": 0.5, "c": 1}).winter_point == 0
    assert fit(sample(YEARS + np.tile([0, 0.5], 16)), fix={"ts": 0.25}).undetermined == ()


@pytest.mark.parametrize(
    ("released", "liberty"),
    [
        (None, CHOOSE.uniform(0.2, 2, 32)),
        (CHOOSE.random(32), YEARS % 3 + 1),
        (CHOOSE.random(32), 1 + CHOOSE.uniform(-5, 5, 32) / 365),
        (np.full(32, 0.3), YEARS % 2 + 0.4),
    ],
)
def test_tags_that_cannot_show_a_season_get_none(released, liberty):
    before = np.linspace(15, 40, 32)
    after = before + Fabens(50, 0.4).increment(before, 0, liberty) + NOISE
    found = fit(Tags(released, liberty if released is None else released + liberty, before, after))
    assert (found.curve.name, found.notes[0].startswith("No season")) == ("fabens", True)


@pytest.mark.parametrize(("birthday", "whole_on", "ts", "day"), [("01-01", 0, 0.55, 19), ("07-01", 181, 0.1, 36)])
def test_the_winter_point_as_a_day_of_the_year(birthday, whole_on, ts, day):
    # 0.05 of a year is 18 days after 1 January, and 0.6 is 219 days after 1 July: 5 February.
    days = np.tile(np.arange(0, 365, 30), 3)
    ages = np.arange(3).repeat(13)
    lengths = CURVES["somers"](30, 0.6, -0.3, ts, 0.9).length(ages + days / 365)
    dates = np.datetime64("2021-01-01") + (whole_on + days).astype("timedelta64[D]")
    found = fit({"date": dates, "age": ages, "length": lengths}, birthday=birthday)
    assert (found.curve.ts, found.winter_day) == (pytest.approx(ts), day)


@pytest.mark.parametrize(("fix", "curve"), [({}, "von-bertalanffy"), ({"linf": 50}, "somers")])
def test_a_fixed_parameter_spares_one_age(fix, curve):
    assert fit(sample(np.tile([0.25, 0.5, 1.75, 3], 8)), fix=fix).curve.name == curve


def test_the_curve_that_stands_for_an_undetermined_season_has_no_wave():
    found, plain = fit(sample(YEARS), "somers"), fit(sample(YEARS), "von-bertalanffy")
    assert found.curve.length([1.3, 2.6]) == pytest.approx(plain.curve.length([1.3, 2.6]))


@pytest.mark.parametrize(
    ("released", "liberty", "curve"),
    [
        pytest.param(np.arange(32) / 32, 3 + np.resize([-20, 20, 20], 32) / 365, "somers", id="20 days off 3 years"),
        pytest.param(np.arange(32) / 32, 3 + np.resize([-7, 7, 7], 32) / 365, "fabens", id="7 days off"),
        pytest.param(np.arange(32) / 32, np.full(32, 0.003), "somers", id="a day, all round the year"),
        pytest.param(np.arange(32) / 800, np.full(32, 0.02), "fabens", id="a week, all in one fortnight"),
    ],
)
def test_how_much_of_the_year_tags_must_sample(released, liberty, curve):
    before = np.linspace(15, 40, 32)
    after = before + Fabens(50, 0.4).increment(before, 0, liberty) + NOISE * liberty
    assert fit(Tags(released, released + liberty, before, after)).curve.name == curve


def test_two_times_of_year_keep_the_curve_that_fits_them():
    ages = YEARS + np.tile([0, 0.5], 16)
    data = LengthAtAge(ages, CURVES["somers"](50, 0.35, -0.4, 0.25, 0.4).length(ages) + NOISE)
    found = fit(data, "somers")
    assert np.sum((data.length - found.curve.length(ages)) ** 2) == pytest.approx(found.rss)
    assert 1 < fit(data, "von-bertalanffy").rss / found.rss < 2
