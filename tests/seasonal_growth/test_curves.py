"""Values worked out apart from this library, and the equivalences between the curves."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seasonal_growth import (
    CloernNichols,
    Fabens,
    Pauly1992,
    PaulyGaschuetz,
    PitcherMacDonald,
    Somers,
    SomersIncrement,
    VonBertalanffy,
)

AGES = [0, 0.55, 1, 2.5]
GRID = np.linspace(0, 4, 41)
BASE = {"linf": 30, "k": 0.3, "t0": -0.1}
SEASON = {"ts": 0.05, "c": 0.5}

bases = st.fixed_dictionaries({"linf": st.floats(5, 500), "k": st.floats(0.05, 2), "t0": st.floats(-1, 0.5)})
phases, amplitudes, pauses = st.floats(-2, 2), st.floats(-3, 3), st.floats(0, 0.9)
curves = st.one_of(
    st.builds(lambda base: VonBertalanffy(**base), bases),
    *(
        st.builds(lambda base, ts, c, model=model: model(*map(base.get, BASE), ts, c), bases, phases, amplitudes)
        for model in (PaulyGaschuetz, Somers, PitcherMacDonald)
    ),
    st.builds(lambda base, theta: CloernNichols(**base, theta=theta, lmin=2), bases, phases),
    st.builds(lambda base, ts, ngt: Pauly1992(**base, ts=ts, ngt=ngt), bases, phases, pauses),
)


def same(curve):
    return pytest.approx(curve.length(GRID), rel=1e-8, abs=1e-7)


@pytest.mark.parametrize(
    ("curve", "ages", "lengths"),
    [
        (VonBertalanffy(**BASE), AGES, [0.88663399, 5.3149603, 8.4322880, 16.247820]),
        (PaulyGaschuetz(**BASE, **SEASON), AGES, [0.67106360, 5.3149603, 8.2725895, 16.348899]),
        (PaulyGaschuetz(**BASE, **SEASON), [-0.1], [-0.58504732]),
        (Somers(**BASE, **SEASON), AGES, [1.2320834, 5.7871490, 8.6882032, 16.610025]),
        (Somers(**BASE, ts=0.05, c=2), [0.4, 0.55, 0.7], [7.8754795, 7.1502095, 6.4011642]),
        (PitcherMacDonald(**BASE, ts=0.05, a=0.05), AGES, [0.43331468, 5.3149603, 8.0964608, 16.458669]),
        (CloernNichols(**BASE, theta=0.2, lmin=2), AGES, [3.4685381, 7.8336185, 10.345010, 17.831845]),
        (
            Pauly1992(30, 0.35, -0.1, 0.05, 0.3),
            [0, 0.4, 0.7, 1.4, 3],
            [1.6365749, 5.7556875, 5.7556875, 11.023867, 16.399583],
        ),
    ],
)
def test_lengths(curve, ages, lengths):
    assert curve.length(ages) == pytest.approx(lengths, rel=1e-7)


def test_growing_time():
    times = Pauly1992(30, 0.35, -0.1, 0.05, 0.3).growing_time([-0.5, 0, 0.4, 0.55, 0.7, 1, 1.4, 3])
    assert times == pytest.approx([-0.3, 0, 0.4, 0.4, 0.4, 0.7, 1.1, 2.1], abs=1e-12)


def test_increments():
    gains = SomersIncrement(30, 0.3, **SEASON).increment(10, [0, 0.3, 0.8, 0.3], [0.5, 0.5, 0.5, 1])
    assert gains == pytest.approx([3.0379618, 1.9439871, 3.5884429, 5.1836356], rel=1e-7)


def test_resetting_c_keeps_the_rest():
    curve = PaulyGaschuetz(**BASE, ts=0.1, c=1.4)
    assert (curve.shrinks, curve.without_shrinkage()) == (True, replace(curve, c=1))


@given(curves)
def test_the_canonical_form_is_the_same_curve(curve):
    canonical = curve.canonical()
    found = canonical.parameters
    assert canonical.length(GRID) == same(curve)
    assert 0 <= found.get("ts", found.get("theta", 0)) < 1
    assert found.get("c", found.get("a", 0)) >= 0


@given(curves)
def test_the_rate_is_the_slope_of_the_length(curve):
    slope = (curve.length(GRID + 1e-6) - curve.length(GRID - 1e-6)) / 2e-6
    assert curve.rate(GRID) == pytest.approx(slope, rel=1e-5, abs=1e-6 * np.abs(curve.length(GRID)).max())


@given(bases, phases, amplitudes)
def test_three_forms_are_one_family(base, ts, c):
    old = PaulyGaschuetz(**base, ts=ts, c=c)
    somers = old.to_somers()
    assert somers.length(somers.t0) == 0
    for form in (somers, old.to_pitcher_macdonald()):
        assert form.length(GRID) == same(old)
        assert form.to_pauly_gaschuetz().t0 == pytest.approx(old.t0, abs=1e-9)


@given(bases, phases)
def test_somers_holds_the_other_curves(base, ts):
    assert Somers(**base, ts=ts, c=0).length(GRID) == same(VonBertalanffy(**base))
    assert Somers(**base, ts=ts, c=1).length(GRID) == same(CloernNichols(**base, theta=0.25 - ts))
    assert Somers(**base, ts=ts, c=1).length(GRID) == same(Pauly1992(**base, ts=ts, ngt=0))


@given(bases, phases, amplitudes, st.floats(0, 3))
def test_an_increment_is_the_difference_of_two_lengths(base, ts, c, liberty):
    curve = Somers(**base, ts=ts, c=c)
    before, after = curve.length(GRID), curve.length(GRID + liberty)
    gain = SomersIncrement(curve.linf, curve.k, ts, c).increment(before, GRID, liberty)
    assert gain == pytest.approx(after - before, abs=1e-7)


@given(phases, amplitudes)
def test_fabens_is_the_increment_with_no_season_or_over_whole_years(ts, c):
    plain = Fabens(30, 0.3)
    assert SomersIncrement(30, 0.3, ts, 0).increment(10, GRID, 0.4) == pytest.approx(plain.increment(10, GRID, 0.4))
    assert SomersIncrement(30, 0.3, ts, c).increment(10, GRID, 2) == pytest.approx(plain.increment(10, GRID, 2))


@given(phases, st.floats(0.1, 1), st.sampled_from([-1, 1]))
def test_growth_is_slowest_at_the_winter_point(ts, c, sign):
    curve = SomersIncrement(30, 0.3, ts, sign * c)
    assert math.isclose(curve.rate(10, curve.winter_point), 20 * 0.3 * (1 - c), abs_tol=1e-9)


def test_durations_dates_and_masks_are_not_taken_for_years():
    curve, gains, days = Somers(50, 0.4, 0, 0.5, 0.8), SomersIncrement(50, 0.4, 0.5, 0.8), np.timedelta64(1461, "D")
    assert curve.length([days]) == pytest.approx([50 * (1 - np.exp(-1.6))])
    assert np.isnan(curve.length(np.ma.array([1, 99], mask=[0, 1]))).tolist() == [False, True]
    assert gains.increment(20, np.datetime64("2021-03-15"), days // 487) == pytest.approx(
        gains.increment(20, 73 / 365, 3 / 365.25)
    )
