"""When several mends fit an example, this module finds the further value that would best tell them apart."""

import copy
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from hp67.errors import InputError
from hp67.listings.numbers import parse_number, written_number
from hp67.machine.machine import Machine
from hp67.machine.program import Program
from hp67.machine.state import REGISTER_NAMES
from hp67.mending.trials import WorkedExample
from hp67.scripts.actions import Action, Press
from hp67.scripts.expectations import Expectation, observe
from hp67.scripts.keytext import KeyText

# Papers seldom print more digits than this, and further ones may differ by rounding alone.
_DIGITS = 6
# A line's numbers are tried somewhat larger and somewhat smaller, so that they are likely to stay valid inputs.
_FACTORS = (Decimal("1.3"), Decimal("0.7"))
# This many of the first lines with numbers are varied, and as many of the last.
_LINES_VARIED = 2
_QUANTITIES = ("X", *REGISTER_NAMES)
# This stands for the value of a program that shows Error or does not stop.
_NO_VALUE = "no result"


class FurtherValue(NamedTuple):
    # This is X, R4, TAPE or the like, at the place of one of the script's expectations.
    what: str
    place: str
    # A line of the script may have to be given other keys. If not, both of these are empty.
    varied_place: str
    varied_keys: str
    # Each program gives one of these.
    values: list[str]


@dataclass(frozen=True, slots=True)
class _RecordValues(Action):
    """This takes the place of an expectation, and notes what the machine holds there."""

    expectation: Expectation
    whats: Sequence[str]
    values: dict[tuple[str, str], str]

    def perform(self, m: Machine) -> None:
        for what in (self.expectation.what, *self.whats):
            value = observe(m, what, self.expectation.in_block)
            self.values[what, self.place] = value if isinstance(value, str) else f"{float(value):.{_DIGITS}g}"


def further_value(
    example: WorkedExample, programs: Sequence[Program], deadline: float, most: int
) -> FurtherValue | None:
    """Return the value on which the programs differ most, or None if they agree on all that were tried in time."""
    options = []
    for place, keys, varied in [("", "", example), *_with_other_inputs(example)]:
        seen = [_values(varied, program, () if keys else _QUANTITIES, deadline, most) for program in programs]
        if time.monotonic() > deadline:
            break
        for what, at in dict.fromkeys(key for each in seen for key in each):
            options.append(FurtherValue(what, at, place, keys, [each.get((what, at), _NO_VALUE) for each in seen]))
    return max((option for option in options if len(set(option.values)) > 1), key=_worth, default=None)


def _worth(option: FurtherValue) -> tuple[bool, int, int]:
    """Put the result for other inputs first, since a source is likelier to print that than a register."""
    results = len(set(option.values) - {_NO_VALUE})
    return bool(option.varied_keys) and results > 1, results, -option.values.count(_NO_VALUE)


def _values(
    example: WorkedExample, program: Program, whats: Sequence[str], deadline: float, most: int
) -> dict[tuple[str, str], str]:
    values: dict[tuple[str, str], str] = {}
    recording = example.replacing_expectations(lambda each: _RecordValues(each.text, each.place, each, whats, values))
    recording.play(program, deadline, most)
    return values


def _with_other_inputs(example: WorkedExample) -> Iterator[tuple[str, str, WorkedExample]]:
    """Yield the example with other numbers in one line, after that line's place and its new keys."""
    with_numbers = [index for index, line in enumerate(example.lines) if any(map(_is_number, line))]
    for index in dict.fromkeys([*with_numbers[:_LINES_VARIED], *with_numbers[-_LINES_VARIED:]]):
        for factor in _FACTORS:
            # A number may leave the calculator's range.
            with suppress(InputError):
                line = list(_scaled(example.lines[index], factor, example.model))
                varied = copy.copy(example)
                varied.take_lines([*example.lines[:index], line, *example.lines[index + 1 :]])
                yield (
                    line[0].place,
                    " ".join(each.text for each in line if isinstance(each, Press) and each.last),
                    varied,
                )


def _is_number(action: Action) -> bool:
    return isinstance(action, Press) and written_number(action.text) is not None


def _scaled(line: Sequence[Action], factor: Decimal, model: str) -> Iterator[Action]:
    """Yield a line's actions with each number scaled. It keeps its decimals, so that a count stays whole."""
    for action in line:
        if not _is_number(action):
            yield action
        elif isinstance(action, Press) and action.last:
            old = parse_number(action.text)
            unit = Decimal(1).scaleb(int(old.as_tuple().exponent))
            new = round(old * factor / unit) * unit
            yield from KeyText(model).parse(str(old + unit if new == old else new), action.place)
