"""Which fragments of a page are steps, and their numbers. A scan splits rows, loses some and invents others."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise, product, zip_longest
from typing import NamedTuple

from hp67.machine.program import STEPS
from hp67.scans.fragments import FORM_ROWS, Column, Fragment, Page
from hp67.scans.lookalikes import Reading, as_digits, readings

# What each thing that an alignment supposes counts for or against it.
_NUMBER_FITS, _NUMBER_NEARLY_FITS = 3.0, 2.5
_FORM_COLUMN_FULL = 10.0
_LOST_WITHOUT_TRACE = 4.0
_PAGE_OUT_OF_TURN, _COLUMN_OUT_OF_TURN, _STEP_OUT_OF_TURN = 5.0, 12.0, 20.0
# A rival alignment this close to the best makes a step's place doubtful.
_CLOSE = 1.0
# The most steps that may be lost in a row, and by which a form's column may miss its height.
_MOST_LOST = 6


class NumberedRow(NamedTuple):
    number: int
    # With nothing in it where the step left no trace.
    fragment: Fragment
    readings: list[Reading]
    # Whether another number would suit it about as well.
    is_number_uncertain: bool


class _Candidate(NamedTuple):
    fragment: Fragment
    readings: list[Reading]
    # At the top of a column: the step numbers at which the column may begin, and the cost if that is out of turn.
    opens_at: Mapping[int, float] = {}
    # Whether it ends a column of HP's form.
    closes: bool = False

    @property
    def worth(self) -> float:
        """What is gained by taking it for a step rather than for noise."""
        name, codes = self.fragment.name, self.fragment.codes
        # In a picture a row has been seen to be one, and a text's line may be anything.
        least = 0.5 if self.fragment.place and (name or codes) else -3.0
        if not self.readings:
            return max(least, -2.0 if name or codes else -3.0)
        best = self.readings[0]
        if best.confirmed:
            return 9.0
        if best.by_codes:
            return 2.0 if any(each.by_name for each in self.readings) else 3.5
        return max(least, 3.5 if len(best.instruction.mnemonic) > 2 and best.cost < 4.5 else -0.5)

    @property
    def number(self) -> int | None:
        return next(iter(_numbers(self.fragment.number)), None)


class _Move(NamedTuple):
    # The step that would come next, and the item's own number if it is a step.
    then: int
    place: int | None
    gain: float
    # The steps between the last item and this one are elsewhere, rather than lost.
    jumps: bool = False


def align(page: Page, expected: int) -> tuple[list[NumberedRow], list[Fragment]]:
    """The page's steps, and the fragments that looked like steps but have no place. `expected` would be its first."""
    columns = _across([list(_rejoined(column, page.model)) for column in page.columns if column])
    heights = [sum(item.worth > 0 for item in column) for column in columns]
    is_form = len(columns) == 2 and all(abs(height - FORM_ROWS) <= _MOST_LOST for height in heights)
    for column in columns:
        # Only a text loses rows without a trace.
        column[-1] = column[-1]._replace(closes=is_form and not column[-1].fragment.place)
        column[0] = column[0]._replace(opens_at=dict.fromkeys(_firsts(column), _COLUMN_OUT_OF_TURN))
    items = [item for column in columns for item in column]
    items[0] = items[0]._replace(opens_at=dict.fromkeys([1, *items[0].opens_at, *_firsts(items)], _PAGE_OUT_OF_TURN))
    return _Alignment(items, expected).result()


@lru_cache(maxsize=1024)
def _numbers(text: str) -> dict[int, float]:
    """The step numbers that a text may be, the plainest first, and what each counts. A slashed zero looks like 8."""
    digits = as_digits(text).strip("-.:)")
    if not (digits.isascii() and digits.isdigit() and len(digits) <= 4):
        return {}
    # A rule before the number is read as a fourth digit.
    forms = map("".join, product(*(digit + "0" * (digit in "689") for digit in digits[-3:])))
    return {
        int(form): _NUMBER_FITS if form == digits else _NUMBER_NEARLY_FITS
        for form in forms
        if 0 < int(form) <= 2 * STEPS
    }


def _firsts(items: Sequence[_Candidate]) -> list[int]:
    likely = [item for item in items if item.worth > 0]
    votes = Counter(item.number - index for index, item in enumerate(likely) if item.number)
    return [first for first, count in votes.most_common(3) if first > 0 and count > 1]


def _across(columns: list[list[_Candidate]]) -> list[list[_Candidate]]:
    """As one column, if the numbers run along the rows."""
    numbers = [[item.number or 0 for item in column] for column in columns]
    strides = Counter(b - a for column in numbers for a, b in pairwise(column) if a and b)
    if len(columns) < 2 or strides[len(columns)] <= 2 * strides[1] + 1:
        return columns
    steps = [[item for item in column if item.worth > 0] for column in columns]
    return [[item for row in zip_longest(*steps) for item in row if item]]


def _rejoined(column: Column, model: str) -> Iterator[_Candidate]:
    """A row that was scanned askew comes as two: one with the name, and one with the keycodes."""
    items = [
        _Candidate(each, readings(each.name, each.codes, model) if each.readings is None else list(each.readings))
        for each in column
    ]
    index = 0
    while index < len(items):
        item, halves = items[index], items[index : index + 2]
        index += 1
        if (
            len(halves) == 2
            and not item.fragment.place
            and not any(each.readings and each.readings[0].confirmed for each in halves)
        ):
            upper, lower = (each.fragment for each in halves)
            for name, codes in ((upper, lower), (lower, upper)):
                found = readings(name.name, codes.codes, model)
                if found and found[0].confirmed and not name.codes:
                    item = _Candidate(Fragment(upper.line, upper.number or lower.number, name.name, codes.codes), found)
                    index += 1
                    break
        yield item


class _Alignment:
    """The best scores before and after each item, for each step that may come next."""

    def __init__(self, items: Sequence[_Candidate], first: int) -> None:
        self.items, self.first = items, first
        self.before: list[dict[int, float]] = [{first: 0.0}]
        for item in items:
            reached: dict[int, float] = {}
            for step, score in self.before[-1].items():
                for then, _, gain, _ in _moves(item, step):
                    reached[then] = max(reached.get(then, -math.inf), score + gain)
            # Those that have fallen far behind never win.
            floor = max(reached.values()) - 2 * _MOST_LOST * _LOST_WITHOUT_TRACE
            self.before.append({step: score for step, score in reached.items() if score > floor})
        self.score = max(self.before[-1].values())

    def result(self) -> tuple[list[NumberedRow], list[Fragment]]:
        after: list[dict[int, float]] = [dict.fromkeys(self.before[-1], 0.0)]
        # For each item, the best whole score with it at each number, or left out.
        scores: list[dict[int | None, float]] = []
        for item, starts in zip(reversed(self.items), reversed(self.before[:-1]), strict=True):
            ahead, here, places = after[-1], dict.fromkeys(starts, -math.inf), dict[int | None, float]()
            for step, score in starts.items():
                for then, place, gain, _ in _moves(item, step):
                    rest = gain + ahead.get(then, -math.inf)
                    here[step], places[place] = max(here[step], rest), max(places.get(place, -math.inf), score + rest)
            after.append(here)
            scores.append(places)
        steps: list[NumberedRow] = []
        left_out: list[Fragment] = []
        step = self.first
        for item, ahead, places in zip(self.items, after[-2::-1], scores[::-1], strict=True):
            move = max(_moves(item, step), key=lambda move: move.gain + ahead.get(move.then, -math.inf))
            is_number_uncertain = any(
                place != move.place and score >= self.score - _CLOSE for place, score in places.items()
            )
            lost = NumberedRow(0, Fragment(item.fragment.line, place=item.fragment.place), [], False)
            for number in range((move.place or move.then) if move.jumps else step, move.then):
                here_it_is = number == move.place
                steps.append(
                    NumberedRow(number, item.fragment, item.readings, is_number_uncertain)
                    if here_it_is
                    else lost._replace(number=number)
                )
            if move.place is None and item.worth > 0:
                left_out.append(item.fragment)
            step = move.then
        return steps, left_out


def _moves(item: _Candidate, step: int) -> Iterator[_Move]:
    worth, numbers = item.worth, _numbers(item.fragment.number)
    # A column that seems to begin a few steps before the last one ended has noise at its top.
    starts = {step: 0.0} | {
        first: penalty
        for first, penalty in item.opens_at.items()
        if first == 1 != step or not 0 <= step - first <= _MOST_LOST
    }
    for start, penalty in starts.items():
        for place in range(start, start + _MOST_LOST + 1):
            gain = worth + numbers.get(place, 0) - penalty - (place - start) * _LOST_WITHOUT_TRACE
            yield _Move(place + 1, place, gain, start != step)
            if item.closes and (short := -place % FORM_ROWS) <= _MOST_LOST:
                yield _Move(
                    place + short + 1, place, gain + _FORM_COLUMN_FULL - short * _LOST_WITHOUT_TRACE, start != step
                )
        yield _Move(start, None, _FORM_COLUMN_FULL * (item.closes and start % FORM_ROWS == 1) - penalty, start != step)
    for number, fit in numbers.items():
        if number == 1 or abs(number - step) > _MOST_LOST:
            yield _Move(number + 1, number, worth + fit - _STEP_OUT_OF_TURN, True)
