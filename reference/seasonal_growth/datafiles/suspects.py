"""This module names the values that are likely slips, or codes for "missing". It never drops them."""

import math
import re

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import median_filter, rank_filter

from seasonal_growth.arrays import Array, Dates, Mask
from seasonal_growth.errors import caution, named_rows
from seasonal_growth.samples import LengthAtAge, Sample, Tags

_CODE = re.compile(r"(9{2,}|8{2,}|7{3,})(\.[89]+)?|9{2,}8|9\.9+")
_CODE_GAP, _SLIP_GAP = 1.3, 2.5
"""To stand apart, a code must be the first of these times the next value, and any other value the second."""
_MAD_TO_SD = 1.4826
_GROSS_SDS = 6
_GROSS_RATIO = 1.4
"""A gross outlier is this many times, or this many times less than, what its neighbours suggest."""
_NEIGHBOURS, _SPREAD_NEIGHBOURS = 7, 101
_SUMMARY_DEPTH = 6
_OTHER_UNIT = 2.4
"""This is just under the centimetres in an inch."""

_LONE_DATE = np.timedelta64(20 * 365, "D")
_FINE_STEPS = 4.99
"""With so many steps of measurement to a class, rounding moves a mean by a tenth of a class at most."""

_IS_CODE = "may be a code for a missing value"
_IS_APART = "is far from the others"
_NEARLY_ALL = 0.9
"""What holds for this share of the rows is the rule, and the rest may be slips."""
_FEW_VALUES = 5
"""Among no more different values than this, a wide gap is no sign of a slip."""
_LARGEST_DIGIT = 9
_ROUNDING, _PRINTED_MEAN = 1e-6, 2e-3
"""A whole number may be out by the first, and a mean that was printed to three digits by the second share."""
_YOUNGEST = 1e-3
_LIBERTY_RANGE = (0.1, 3)
"""Within so many years a gain is about in proportion to the time. Less is mostly error, and after more it slows."""


def check_lengths_at_age(data: LengthAtAge) -> None:
    age, length = data.given_age, data.length
    _name(data, age < 0, age, "age", "is negative")
    odd = (age < 0) | _check_column(data, age, "age") | _check_column(data, length, "length", never_zero=age > 0)
    unaged = _never_aged(age, length, ~odd)
    _name(data, unaged, length, "length", "is so great that the age 0 may be a code for a missing value")
    usable = ~odd & ~unaged & (length > 0)
    _name(data, _off_the_trend(data.age, length, usable), length, "length", f"{_IS_APART} of that age")
    _name(
        data, _is_mean_or_sum(age) & _is_mean_or_sum(length), length, "length", "may be a mean or total of those above"
    )


def check_tags(tags: Tags) -> None:
    before, after = tags.release_length, tags.recapture_length
    odd = _check_column(tags, before, "length at release", never_zero=True)
    odd |= _check_column(tags, after, "length at recapture", never_zero=True)
    _name(
        tags, _apart(tags.liberty, np.ones(len(tags), bool), 4 * _SLIP_GAP), tags.liberty, "time at liberty", _IS_APART
    )
    if odd.all():
        return
    ratios = after[~odd] / before[~odd]
    if np.quantile(ratios, 1 - _NEARLY_ALL) > _OTHER_UNIT or np.median(ratios) < 1 / _GROSS_RATIO:
        caution(f"{tags.source}: fish come back {np.median(ratios):.2g} times as long. Are both lengths in one unit?")
        return
    # Small fish grow faster, so each is set beside those of its own size.
    order = _sorted(before, ~odd)
    gain, years = tags.increment[order], np.clip(tags.liberty[order], *_LIBERTY_RANGE)
    excess = gain - years * median_filter(gain / years, 2 * _NEIGHBOURS + 1, mode="mirror")
    gross = ~odd & (after * _GROSS_RATIO < before)
    if len(order) > _NEIGHBOURS:
        gross[order] |= _is_gross(excess / np.median(after[order]), 0.0)
    _name(tags, gross, tags.increment, "gain", _IS_APART)


def check_dates(fish: Sample, dates: Dates) -> None:
    """A database writes a date that it lacks as 1900-01-01, 1970-01-01 or 9999-12-31: one day, far from all others."""
    days = np.unique(dates)
    if len(days) <= 2:
        return
    for end, neighbour in (days[:2], days[:-3:-1]):
        if abs(end - neighbour) > _LONE_DATE:
            _caution(fish, dates == end, f"the date {end} {_IS_CODE}")


def check_single_fish(fish: Sample, lengths: Array) -> None:
    _check_column(fish, lengths, "length", never_zero=True)


def check_class_width(lengths: Array, width: float, source: str) -> None:
    """Lengths that were measured coarsely are in classes already, whose limits the file does not give."""
    distinct = np.unique(lengths)
    if not 1 < len(distinct) < len(lengths):
        return
    # The usual step and not the least, as a few fish are often measured more finely than the rest.
    step = float(np.quantile(np.round(np.diff(distinct), 9), 0.25, method="higher"))
    if step * _FINE_STEPS <= width or np.mean(_is_whole(lengths / step)) < _NEARLY_ALL:
        return
    if not _is_whole(width / step):
        caution(
            f"{source}: the lengths go in steps of {step:g}, so classes {width:g} wide hold unequal numbers of steps "
            f"and make false peaks. Give a --class-width that is a multiple of {step:g}."
        )
    else:
        caution(
            f"{source}: the lengths go in steps of {step:g}, and were taken as rounded down, so that {distinct[0]:g} "
            f"runs up to {distinct[0] + step:g}. If they were rounded to the nearest, take {step / 2:g} from each mean."
        )


def _is_whole(values: Array | float) -> Mask:
    return np.asarray(np.abs(values - np.round(values)) < _ROUNDING)


def _check_column(data: Sample, values: Array, what: str, never_zero: Mask | bool = False) -> Mask:
    distinct, which = np.unique(values, return_inverse=True)
    like_code = np.array(
        [value > _LARGEST_DIGIT and bool(_CODE.fullmatch(f"{value:.10g}")) for value in distinct.tolist()]
    )[which]
    codes = _apart(values, like_code, _CODE_GAP) | ((values == 0) & never_zero)
    rest = np.where(codes, 0, values)
    # Slips are few. A tenth of the rows far above the others is only another year class.
    slips = _apart(rest, rest > np.quantile(rest, _NEARLY_ALL, method="lower"), _SLIP_GAP) & (
        len(distinct) > _FEW_VALUES
    )
    _name(data, codes, values, what, _IS_CODE)
    _name(data, slips, values, what, _IS_APART)
    return np.asarray(codes | slips)


def _apart(values: Array, eligible: Mask, gap: float) -> Mask:
    """Return the largest values, if all are eligible and the least of them is `gap` times the next."""
    distinct = np.unique(values[values > 0])
    floor = max(values[~eligible].max(initial=0), np.median(distinct) if len(distinct) else 0)
    leaps = distinct[1:][(distinct[1:] > gap * distinct[:-1]) & (distinct[1:] > floor)]
    return values >= float(leaps.min(initial=math.inf))


def _never_aged(age: Array, length: Array, usable: Mask) -> Mask:
    """Fish that were never aged are often put down as 0, and may be too many to look like outliers."""
    older = usable & (age > 0)
    if older.sum() <= _NEIGHBOURS:
        return np.zeros_like(older)
    # Year classes overlap, so the largest of the young may well pass the middle of the next.
    next_class = length[older & (age < age[older].min() + 1)]
    limit = max(np.median(length[older]), _GROSS_RATIO * np.median(next_class))
    return np.asarray(usable & (age == 0) & (length > limit))


def _off_the_trend(age: Array, length: Array, usable: Mask) -> Mask:
    """Find the lengths far from the running median by age, which needs no model and which no outlier can pull."""
    found = np.zeros(len(age), dtype=bool)
    order = _sorted(age, usable)
    if len(order) > _NEIGHBOURS:
        logs, ages = np.log(length[order]), np.maximum(age[order], _YOUNGEST)
        excess = logs - median_filter(logs, _NEIGHBOURS, mode="mirror")
        # At either end the neighbours are all older or all younger, and length may differ as much as age does.
        allowed = np.log(ages / median_filter(ages, _NEIGHBOURS, mode="mirror"))
        # An outlier moves its neighbours' median by one place, which where growth is fast is far.
        low, high = (rank_filter(logs, _NEIGHBOURS // 2 + step, _NEIGHBOURS, mode="mirror") for step in (-1, 1))
        beyond = np.abs(logs - np.clip(logs, low, high)) > math.log(_GROSS_RATIO)
        found[order] = beyond & _is_gross(excess, np.where(excess * allowed > 0, 2 * np.abs(allowed), 0))
    return found


def _sorted(values: Array, usable: Mask) -> NDArray[np.intp]:
    """Ties are shuffled: in a file sorted by length, neighbours would hide how much fish of one age vary."""
    shuffled = np.random.default_rng(0).permutation(np.flatnonzero(usable))
    return shuffled[np.argsort(values[shuffled], kind="stable")]


def _is_gross(excess: Array, allowed: Array | float) -> Mask:
    size = np.abs(excess)
    # The young vary more than the old, so the spread is also taken locally.
    local = median_filter(size, min(_SPREAD_NEIGHBOURS, len(size)), mode="reflect")
    spread = _MAD_TO_SD * np.maximum(local, np.median(size[size > 0]) if size.any() else 0)
    few = np.count_nonzero(size) < _NEIGHBOURS
    return np.asarray(size - allowed > np.maximum(0 if few else _GROSS_SDS * spread, math.log(_GROSS_RATIO)))


def _is_mean_or_sum(values: Array) -> Mask:
    """Find among the last rows a mean or sum of those above, as a summary with no label would be."""
    found = np.zeros(len(values), dtype=bool)
    for at in range(max(len(values) - _SUMMARY_DEPTH, _NEIGHBOURS), len(values)):
        above = values[:at]
        found[at] = values[at] not in above and any(
            math.isclose(values[at], each, rel_tol=_PRINTED_MEAN) for each in (above.mean(), above.sum())
        )
    return found


def _name(data: Sample, suspect: Mask, values: Array, what: str, complaint: str) -> None:
    if suspect.any():
        shown = " or ".join(f"{value:.6g}" for value in np.unique(values[suspect])[:4])
        _caution(data, suspect, f"the {what} {shown} {complaint}")


def _caution(data: Sample, suspect: Mask, complaint: str) -> None:
    caution(
        f"{data.source}, {named_rows(data.rows[suspect])}: {complaint}, and was used. "
        "If it is wrong, correct it, write NA, or leave it out with --where."
    )
