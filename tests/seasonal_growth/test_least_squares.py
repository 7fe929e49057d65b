import numpy as np
import pytest

from seasonal_growth import (
    CloernNichols,
    GrowthError,
    LengthAtAge,
    Pauly1992,
    Somers,
    SomersIncrement,
    Tags,
    VonBertalanffy,
    bootstrap,
    compare,
    fit,
    read_lengths,
)

SHINER, POUT = read_lengths("shiner"), read_lengths("pout")


def near(value, rel=2e-6):
    return pytest.approx(value, rel=rel)


def test_the_shiner_in_each_form():
    old, new, pitcher = (fit(SHINER, name) for name in ("pauly-gaschuetz", "somers", "pitcher-macdonald"))
    assert list(old.parameters.values()) == near([11.013594, 0.90446391, -0.08619735, 0.095243059, 1.3979984])
    assert (new.curve.t0, pitcher.curve.a) == near((0.017820533, 0.20124173))
    assert [old.rss, new.rss, pitcher.rss] == near([0.25225144] * 3)
    assert (old.standard_errors["k"], old.r2_uncentred, old.r2) == near((0.11184308, 0.99952534, 0.99513310))
    assert "shrink" in old.notes[0]


def test_the_shiner_by_cloern_nichols_and_with_weights():
    found, weighted = fit(SHINER, "cloern-nichols"), fit(SHINER, variance="age")
    assert (found.curve.linf, found.curve.k, found.rss) == near((12.010595, 0.75183409, 0.94619270))
    assert (weighted.curve.linf, weighted.curve.k) == near((10.21841, 1.07534), 1e-5)


def test_the_pouts_pause():
    found = fit(POUT, "pauly-1992")
    expected = [18.039031, 1.0663315, -0.029365789, 0.20599775, 0.054478821, 1.9465475]
    assert [*found.parameters.values(), found.rss] == near(expected, 1e-5)


@pytest.mark.parametrize("seed", range(8))
def test_no_fit_is_worse_than_the_curve_that_made_the_data(seed):
    choose = np.random.default_rng(seed)
    base, ts = (choose.uniform(10, 200), choose.uniform(0.2, 2), choose.uniform(-0.5, 0)), choose.random()
    ages = choose.uniform(0.2, 4, choose.choice([15, 80, 400]))
    for truth in (
        VonBertalanffy(*base),
        Somers(*base, ts, choose.uniform(0, 2)),
        CloernNichols(*base, ts),
        Pauly1992(*base[:2], -0.8, ts, choose.uniform(0, 0.6)),
    ):
        lengths = np.abs(truth.length(ages) + choose.normal(0, base[0] / 50, len(ages)))
        assert fit(LengthAtAge(ages, lengths), truth.name).rss <= np.sum((lengths - truth.length(ages)) ** 2)


def test_exact_tags_give_back_their_curve():
    choose, truth = np.random.default_rng(0), SomersIncrement(80, 0.4, 0.9, 0.7)
    released, liberty, length = choose.uniform(2000, 2003, 40), choose.uniform(0.1, 2, 40), choose.uniform(20, 60, 40)
    tags = Tags(released, released + liberty, length, length + truth.increment(length, released, liberty))
    assert fit(tags).parameters == near(truth.parameters)
    assert [each.curve.name for each in compare(tags).fits] == ["somers", "fabens"]


def test_a_fit_says_when_it_has_no_optimum_or_lies_on_a_bound():
    endless, bounded = fit(SHINER, "von-bertalanffy"), fit(SHINER, bounds={"c": (0, 1)})
    assert (endless.status, bounded.status, bounded.curve.c) == ("no finite optimum", "on a bound", 1)
    assert ("no finite optimum" in endless.notes[0], "bound" in bounded.notes[0]) == (True, True)


@pytest.mark.parametrize("curve", ["somers", "pauly-1992", "pitcher-macdonald", "cloern-nichols"])
def test_fixing_a_parameter_at_its_estimate_changes_nothing_else(curve):
    free = fit(POUT, curve)
    for name in free.estimated:
        held = fit(POUT, curve, fix={name: free.parameters[name]})
        assert (held.rss, held.aic) == near((free.rss, free.aic - 2))
        assert name not in held.standard_errors


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"fix": {"ngt": 0.1}}, "no parameter 'ngt'"),
        ({"bounds": {"k": (2, 1)}}, "the lower first"),
        ({"fix": {"k": 1}, "bounds": {"k": (0, 2)}}, "both fixed and bounded"),
        ({"variance": "length"}, "Choose from"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(GrowthError, match=message):
        fit(POUT, **settings)


def test_the_bootstrap_is_seeded_and_near_the_standard_errors():
    found = fit(POUT)
    first, again, other = (bootstrap(found, 60, seed=seed) for seed in (1, 1, 2))
    assert first.intervals == again.intervals != other.intervals
    low, high = first.intervals["ts"]
    assert low < found.curve.ts < high
    assert high - low == pytest.approx(4 * found.standard_errors["ts"], rel=0.5)
    assert first.failed + len(first.estimates) == 60
