"""This module checks Stamatopoulos & Caddy 2010. Table 1's dates and lengths are in a data set."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np

from hp67.studies.verdicts import Basis, CheckedNumber, judge, misprint
from seasonal_growth import MonthlyGrowth, Tags, fit_monthly, month_counts, read_tags
from seasonal_growth.datasets import dataset_path
from seasonal_growth.monthly import MONTHS

PAPER = "Stamatopoulos & Caddy 2010"
CITATION = (
    "Analysis of seasonal growth through the application of a multiple linear regression model on data from "
    "tag-and-recapture experiments. Mediterranean Marine Science 11(1)."
)
WHAT_IS_CHECKED = (
    "We solved the twelve monthly K from Table 1, and recomputed the lengths from them. Our scan of that table is "
    "damaged, so we first had to correct three dates and several numbers, and to infer a starting year."
)

_LINF = 100
# The scan has lost May's.
PRINTED_K = ("0.01", "0.45", "0.15", "0.7", "", "1.2", "0.0", "1.3", "0.8", "0.5", "0.2", "0.05")
_EXCUSES = {"Jul": misprint("0.6", 0.6, "The 12Y column and the mean K both need that. The fault may be the scan's.")}
_TWELVE_Y = (
    *("2.600", "8.160", "0.060", "0.460", "1.850", "0.700", "0.610", "9.820", "7.110", "7.410", "4.600"),
    *("5.660", "7.410", "7.670", "10.610", "2.100", "6.960", "2.600", "1.300", "15.120", "4.100", "7.570"),
)
_START_MONTHS = (3,) * 9 + (4,) * 3 + (8,) * 10
# This is not printed, but it is the only year from which the fish grow to their printed lengths.
_START_YEAR = 2006
# These numbers were themselves mended, or vouched for a mended date, so that they agree proves nothing.
_SPENT_ON_MENDING = {
    *(f"K of {month}" for month in ("Feb", "Mar", "Apr")),
    *(f"record {record}, length at tagging" for record in (1, 7, 12, 13)),
    *(f"record {record}, length at recapture" for record in (9, 11)),
}


class MeasuredFish(NamedTuple):
    record: int
    # This is "tagging" or "recapture".
    event: str
    start_month: int
    age: float
    length: float


def fitted_growth() -> MonthlyGrowth:
    """Solves the monthly K from the 12Y column, which is exact. The printed lengths are too coarse for that."""
    return MonthlyGrowth(_LINF, np.linalg.lstsq(month_counts(_tags()), np.array(_TWELVE_Y, dtype=float))[0].tolist())


def lengths_at_age() -> list[MeasuredFish]:
    """Returns each length of Table 1, with the age that its date and its printed starting month give."""
    tags, found = _tags(), []
    events = {"tagging": (tags.first_month, tags.release_length), "recapture": (tags.last_month, tags.recapture_length)}
    for index, start in enumerate(_START_MONTHS):
        born = 12 * _START_YEAR + start - 1
        for event, (months, lengths) in events.items():
            found.append(MeasuredFish(index + 1, event, start, (months[index] - born) / 12, lengths[index]))
    return found


def _tags(suffix: str = "") -> Tags:
    return read_tags(dataset_path(f"stamatopoulos-caddy{suffix}"))


def rows() -> Iterator[CheckedNumber]:
    tags, unrounded = _tags(), _tags("-exact")
    growth = fitted_growth()
    check = partial(judge, f"{PAPER}, Table 1")
    for month, printed, value in zip(MONTHS, PRINTED_K, growth.k, strict=True):
        if printed:
            quantity = f"K of {month}"
            yield check(_basis(quantity), quantity, printed, value, _EXCUSES.get(month))
    yield check("consistency", "mean K", "0.58", growth.annual_k)

    # We made the unrounded lengths from the printed K and starting months, so getting those back is circular.
    refitted = fit_monthly(unrounded, _LINF)
    start_months = refitted.curve.ages(unrounded).start_month.tolist()
    yield from _records(check, tags, growth, start_months)

    check = partial(judge, f"{PAPER}, Example")
    yield check("consistency", "R²", "1", refitted.r2, means="1.000000")
    yield check("mended-data", "best L∞ from 90 to 110", "100", fit_monthly(tags, range(90, 111)).curve.linf)
    for start, printed in ((8, "10"), (3, "9"), (4, "3")):
        yield check("consistency", f"records that start in month {start}", printed, start_months.count(start))
    # The text leaves out the day of tagging, 20 June, although Table 1 counts it. Only its answer tells us so.
    rest_of_june = Tags([np.datetime64("2007-06-21")], [np.datetime64("2007-06-30")], [0], [0])
    yield check("consistency", "part of June after the 20th", "0.333", month_counts(rest_of_june).sum())


def _basis(quantity: str, repeated: bool = False) -> Basis:
    return "consistency" if repeated or quantity in _SPENT_ON_MENDING else "mended-data"


def _records(
    check: partial[CheckedNumber], tags: Tags, growth: MonthlyGrowth, start_months: list[int]
) -> Iterator[CheckedNumber]:
    twelve_y = month_counts(tags) @ np.array(growth.k)
    seen: set[float] = set()
    for number, measurements in groupby(lengths_at_age(), lambda fish: fish.record):
        record, index = f"record {number}", number - 1
        for fish in measurements:
            length = float(growth.length(fish.age, fish.start_month))
            # Fish that have been through the same growth have the same length, which counts once.
            quantity, key = f"{record}, length at {fish.event}", round(length, 6)
            yield check(_basis(quantity, key in seen), quantity, f"{fish.length:.1f}", length)
            seen.add(key)
        # The K were solved from this column.
        yield check("consistency", f"{record}, 12Y", _TWELVE_Y[index], twelve_y[index])
        yield check("consistency", f"{record}, starting month", str(_START_MONTHS[index]), start_months[index])
