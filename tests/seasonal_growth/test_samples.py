import datetime

import numpy as np
import pytest

from seasonal_growth import GrowthError, GrowthWarning, LengthAtAge, LengthFrequency, Tags, fit

DAYS = np.array([120, 250, 365, 500, 730])
BEFORE = np.array([20.0, 25, 30, 22, 35])
AFTER = BEFORE + (50 - BEFORE) * (1 - np.exp(-0.4 * DAYS / 365.25))
DURATIONS = [
    DAYS.astype("timedelta64[D]"),
    DAYS.astype("timedelta64[D]").astype("timedelta64[ns]"),
    [datetime.timedelta(int(days)) for days in DAYS],
]


@pytest.mark.parametrize("liberty", DURATIONS)
@pytest.mark.parametrize("released", [None, [2020.2] * 5, [datetime.date(2020, 3, 1)] * 5])
def test_a_duration_is_the_time_at_liberty(released, liberty):
    assert fit(Tags(released, liberty, BEFORE, AFTER), "fabens").curve.k == pytest.approx(0.4, rel=5e-3)


@pytest.mark.parametrize("ages", DURATIONS)
def test_ages_may_be_durations(ages):
    assert LengthAtAge(ages, BEFORE).age == pytest.approx(DAYS / 365.25)


def test_dates_are_not_ages_or_times_at_liberty():
    dates = DAYS.astype("datetime64[D]")
    with pytest.raises(GrowthError, match="every age must be a number"):
        LengthAtAge(dates, BEFORE)
    with pytest.raises(GrowthError, match="need dates of release"):
        Tags(None, dates, BEFORE, AFTER)


@pytest.mark.parametrize("lengths", [np.ma.masked_equal([5, 999, 7], 999), [5, np.nan, 7], [5, None, 7]])
def test_masks_and_nan_are_missing(lengths):
    with pytest.warns(GrowthWarning, match=r"left out 1 row with a missing value \(row 2\)"):
        aged, tags = LengthAtAge([1, 2, 3], lengths), Tags(None, [1, 2, 3], [1, 1, 1], lengths)
        counted = LengthFrequency.from_lengths(lengths, 1)
    assert (aged.age.tolist(), aged.rows.tolist(), tags.increment.tolist()) == ([1, 3], [1, 3], [4, 6])
    assert counted.count.tolist() == [1, 0, 1]
