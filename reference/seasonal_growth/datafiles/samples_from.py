"""This module lets the fits take a DataFrame, or anything else that a reader takes, in place of a sample."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from seasonal_growth.datafiles.headings import AGE, RECAPTURE_LENGTH, RELEASE_LENGTH
from seasonal_growth.datafiles.length_at_age import read_lengths
from seasonal_growth.datafiles.sources import read_once
from seasonal_growth.datafiles.table import DataTable
from seasonal_growth.datafiles.tagged_fish import read_tags
from seasonal_growth.errors import GrowthError, Question
from seasonal_growth.samples import LengthAtAge, Sample, Tags

AnySample = TypeVar("AnySample", bound=Sample)

_FOR_TAGS = {"released", "recaptured", "liberty", "release_length", "recapture_length", "time_unit"}
_FOR_AGES = {"age", "age_unit", "birthday", "born", "count", "weights"}


def sample_from(
    data: Any, kind: type[AnySample], reader: Callable[..., AnySample], reader_options: Mapping[str, Any]
) -> AnySample:
    if not isinstance(data, Sample):
        return reader(data, **reader_options)
    if reader_options:
        raise TypeError(f"unexpected keyword argument {min(reader_options)!r} for a sample that has already been read")
    if not isinstance(data, kind):
        raise GrowthError(f"this fit needs {kind.__name__}, and was given {type(data).__name__}.")
    return data


def growth_sample(data: Any, reader_options: Mapping[str, Any]) -> LengthAtAge | Tags:
    """Read tags if the keywords or headings speak of recaptures, or of animals with no ages. Else read lengths."""
    given = {name for name, value in reader_options.items() if value is not None}
    if isinstance(data, Sample):
        tagged = isinstance(data, Tags)
    elif given & (_FOR_TAGS | _FOR_AGES) or (given & {"length", "date"} and "fish" not in given):
        tagged = bool(given & _FOR_TAGS)
    else:
        data, roles = read_once(data), dict.fromkeys((RELEASE_LENGTH, RECAPTURE_LENGTH, AGE))
        try:
            table = DataTable(data, roles, None, reader_options.get("sheet"), reader_options.get("separator"))
            has_pairs = table.has(RELEASE_LENGTH) and table.has(RECAPTURE_LENGTH)
            tagged = has_pairs or ("fish" in given and not table.has(AGE))
        except Question:
            tagged = False  # The reader asks it again, with all its other questions.
    return (
        sample_from(data, Tags, read_tags, reader_options)
        if tagged
        else sample_from(data, LengthAtAge, read_lengths, reader_options)
    )
