"""A fit says when its season, its L∞, its scatter or a prediction is in doubt."""

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import curve_fit

from seasonal_growth import LengthAtAge, Somers, VonBertalanffy, compare, fit, fit_groups, read_lengths, read_tags

AGES = np.linspace(0.4, 6, 40)
PLAIN = VonBertalanffy(50, 0.4, -0.2)


def sample(seed, curve=PLAIN, scatter=1.0):
    return LengthAtAge(AGES, curve.length(AGES) + scatter * np.random.default_rng(seed).normal(size=len(AGES)))


def has_note(found, words):
    return any(words in note for note in found.notes)


def test_the_season_is_tested_against_the_plain_curve():
    data = read_lengths("pout")

    def rss(model, start):
        estimates, _ = curve_fit(lambda t, *p: model(*p).length(t), data.age, data.length, start)
        return np.sum((data.length - model(*estimates).length(data.age)) ** 2)

    plain, seasonal = rss(VonBertalanffy, (20, 0.7, 0)), rss(Somers, (20, 0.7, -0.2, 0.2, 1))
    f = (plain - seasonal) / 2 / (seasonal / 14)
    test = fit(data).season_test
    assert (test.f, test.df, test.p) == (pytest.approx(f, 1e-5), (2, 14), pytest.approx(stats.f.sf(f, 2, 14), 1e-3))


@pytest.mark.parametrize(
    ("curve", "fix", "df"),
    [("somers", {"ts": 0.2}, (1, 15)), ("somers", {"linf": 20}, (2, 15)), ("cloern-nichols", {}, (1, 15))],
)
def test_only_estimated_parameters_count_in_the_test(curve, fix, df):
    found, plain = (
        fit("pout", curve, fix=fix),
        fit("pout", "von-bertalanffy", fix={"linf": 20} if "linf" in fix else {}),
    )
    assert found.season_test.df == df
    assert found.season_test.f == pytest.approx((plain.rss - found.rss) / df[0] / (found.rss / df[1]))


def test_tags_have_the_test_too():
    tags = read_tags("stamatopoulos-caddy")
    found = fit(tags)
    assert found.season_test.f == pytest.approx((fit(tags, "fabens").rss / found.rss - 1) * 18 / 2)


def test_there_is_no_test_where_there_is_no_season_to_estimate():
    assert fit("pout", "von-bertalanffy").season_test is None
    assert fit("pout", fix={"ts": 0.2, "c": 1}).season_test is None
    assert fit("example5", "somers").season_test is None


def test_an_unsupported_season_is_said_first_and_nothing_of_shrinking():
    data = sample(14, scatter=3)
    found = fit(data)
    assert found.curve.c > 1
    assert found.notes[0].startswith("The season is not supported")
    assert repr(found).startswith("Note: The season is not supported")
    assert "shrink" not in repr(found)
    assert "winter" not in repr(found)
    assert "The season is not supported" in repr(compare(data)).split("\n\n")[0].replace("\n", " ")


def test_whole_ages_are_pointed_to_dates():
    assert "date= and birthday=" in fit("example5").notes[0]


def test_an_exact_plain_curve_has_no_season():
    assert fit(sample(0, scatter=0)).season_test.p > 0.5


def test_a_scatter_that_grows_is_noted():
    growing = sample(1, scatter=0.1 * PLAIN.length(AGES) ** 2 / 50)
    assert has_note(fit(growing, PLAIN.name), "variance='cv'")
    assert not has_note(fit(growing, PLAIN.name, variance="cv"), "scatter")
    assert not any(has_note(fit(sample(seed), PLAIN.name), "scatter") for seed in range(10))


def test_a_loose_linf_is_noted():
    young = sample(3, VonBertalanffy(200, 0.06, 0), 2)
    assert has_note(fit(young, PLAIN.name), "L∞ and K are not determined")
    assert not fit(young, PLAIN.name, fix={"linf": 200}).notes
    assert not fit(sample(3), PLAIN.name).notes


def test_a_prediction_holds_and_prints_its_warning():
    found = fit(sample(3), PLAIN.name)
    assert found.predict([0.4, 6]).notes == ()
    beyond = found.predict([2, 9])
    assert beyond.notes == ("The data run from 0.4 to 6 years, so the length at 9 is an extrapolation.",)
    assert repr(beyond).endswith(f"Note: {beyond.notes[0]}")
    assert "below 0 at -3" in found.predict(-3).notes[1]


def test_a_group_that_takes_the_season_from_the_others_is_named_with_the_remedy():
    seasonal = Somers(50, 0.4, -0.2, 0.3, 0.9).length(AGES)
    fish = LengthAtAge(
        [*AGES, *AGES, *np.linspace(0.1, 0.3, 7)],
        [*seasonal, *(0.8 * seasonal), *np.linspace(5, 9, 7)],
        group=["F"] * 40 + ["M"] * 40 + ["U"] * 7,
    )
    assert has_note(fit_groups(fish), "give curve='somers', or leave this out with where='group!=U'")


@pytest.mark.filterwarnings("error")
def test_a_length_far_before_t0_overflows_in_silence():
    assert (PLAIN.length(-1e4), PLAIN.rate(-1e4)) == (-np.inf, np.inf)
