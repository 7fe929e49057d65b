"""What the library raises and warns with. Where a message names an option, `--age-unit` is `age_unit=` in Python."""

import warnings
from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

_MOST_NAMED = 10


class GrowthError(ValueError):
    """Data or settings that cannot be used. The message names the place and the cure."""


class GrowthWarning(UserWarning):
    """Data that were used, but that their owner should look at."""


def caution(message: str) -> None:
    warnings.warn(message, GrowthWarning, stacklevel=4)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def named_rows(rows: Sequence[int] | NDArray[Any]) -> str:
    """`row 4`, or `rows 4, 9`."""
    more = f" and {len(rows) - _MOST_NAMED} more" if len(rows) > _MOST_NAMED else ""
    return f"{'row' if len(rows) == 1 else 'rows'} {', '.join(map(str, rows[:_MOST_NAMED]))}{more}"
