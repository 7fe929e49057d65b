"""The rows of a table are every combination of some ranges, for each row of some columns."""

import math
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, product

from hp67.arithmetic import TEN_DIGITS
from hp67.errors import InputError, InputWarning
from hp67.listings.numbers import parse_number
from hp67.machine.entry import MAX_DIGITS
from hp67.tabulating.function import number_text
from hp67.tabulating.ranges import InputRange, as_printed

MAX_ROWS = 1_000_000


class InputGrid:
    """Each row maps `names` to numbers as they are written, or to "" for a gap. The last range changes fastest."""

    def __init__(
        self, columns: Mapping[str, Iterable[object]], ranges: Sequence[InputRange], needed: Collection[str]
    ) -> None:
        """Leaves out the rows of the columns that have a gap under any of the `needed` names."""
        self.names = (*columns, *(each.name for each in ranges))
        if twice := [name for name in self.names if self.names.count(name) > 1]:
            raise InputError(
                f"The values of {twice[0]} are given twice. Give them once, as in {twice[0]}=0:2:0.5,5,10."
            )
        self._rows = _complete_rows(columns, needed) if columns else [()]
        self.count = len(self._rows) * math.prod(each.count for each in ranges)
        if self.count > MAX_ROWS:
            size = f"{self.count:,}" if self.count < MAX_ROWS**2 else "far more"
            raise InputError(
                f"A table can have {MAX_ROWS:,} rows, and this would have {size}. Use larger steps, or split it."
            )
        self._ranges = [list(each) for each in ranges]
        for name, values in zip(self.names, chain(zip(*self._rows, strict=True), self._ranges), strict=True):
            if name in needed:
                _check_digits(name, values)

    def __iter__(self) -> Iterator[dict[str, str]]:
        for cells in self._rows:
            for values in product(*self._ranges):
                yield dict(zip(self.names, cells + values, strict=True))


def _complete_rows(columns: Mapping[str, Iterable[object]], needed: Collection[str]) -> list[tuple[str, ...]]:
    cells = {name: [_cell(name, value) for value in values] for name, values in columns.items()}
    if len(set(map(len, cells.values()))) > 1:
        lengths = ", ".join(f"{name} has {len(values):,}" for name, values in cells.items())
        raise InputError(f"The columns differ in length: {lengths}. Give each a value, or None, for every row.")
    positions = [position for position, name in enumerate(cells) if name in needed]
    rows = list(zip(*cells.values(), strict=True))
    complete = [row for row in rows if all(row[position] for position in positions)]
    if not complete:
        raise InputError(f"No row has a value for each of {', '.join(cells)}. Check the columns.")
    if len(complete) < len(rows):
        message = f"Left out {len(rows) - len(complete):,} of the {len(rows):,} rows, because an input is missing."
        warnings.warn(message, InputWarning, stacklevel=4)
    return complete


def _cell(name: str, value: object) -> str:
    text = "" if value is None else number_text(value)
    try:
        return "" if text.lower() in ("", "nan") else as_printed(parse_number(text))
    except InputError as error:
        raise InputError(f"In column {name}: {error}") from None


def _check_digits(name: str, values: Iterable[str]) -> None:
    """Refuses a value that cannot be keyed before any row is run, and warns once of those that lose digits."""
    rounded = ""
    for text in values:
        if len(text) > MAX_DIGITS or "e" in text:
            number = parse_number(text)
            if not rounded and TEN_DIGITS.round(number) != number:
                rounded = text
    if rounded:
        message = (
            f"The calculator takes ten digits, so values such as {name} = {rounded} are rounded as they are keyed."
        )
        warnings.warn(message, InputWarning, stacklevel=4)
