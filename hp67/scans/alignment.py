"""Which fragments of a page are steps, and their numbers. A scan splits rows, loses some and invents others."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hp67.machine.program import STEPS
from hp67.scans.fragments import FORM_ROWS, Column, Fragment
from hp67.scans.lookalikes import Reading, as_digits, readings

# What each thing that an alignment supposes counts for or against it.
_NUMBER_FITS = 3.0
_FORM_COLUMN_FULL = 10.0
_LOST_WITHOUT_TRACE = 4.0
_PAGE_OUT_OF_TURN = 5.0
# A rival alignment this close to the best makes a step's place doubtful.
_CLOSE = 1.0
# The most steps that may be lost in a row, and by which a form's column may miss its height.
_MOST_LOST = 6


class Placed(NamedTuple):
    number: int
    # With nothing in it where the step left no trace.
    fragment: Fragment
    readings: list[Reading]
    # Whether another number would suit it about as well.
    adrift: bool


class _Item(NamedTuple):
    fragment: Fragment
    readings: list[Reading]
    # Steps from the top of the page to the end of this item's column, on HP's form.
    closes_at: int | None = None

    @property
    def worth(self) -> float:
        """What is gained by taking it for a step rather than for noise."""
        name, codes = self.fragment.name, self.fragment.codes
        if not self.readings:
            return -2.0 if name or codes else -3.0
        best = self.readings[0]
        if best.confirmed:
            return 9.0
        if best.by_codes:
            return 2.0 if any(each.by_name for each in self.readings) else 3.5
        return 3.5 if len(best.instruction.mnemonic) > 2 and best.cost < 4.5 else -0.5

    @property
    def number(self) -> int | None:
        digits = as_digits(self.fragment.number).strip("-.:)")
        return int(digits) if digits.isascii() and digits.isdigit() and len(digits) <= 3 else None


def align(page: Sequence[Column], model: str, expected: int) -> tuple[list[Placed], list[Fragment]]:
    """The page's steps, and the fragments that looked like steps but have no place. `expected` would be its first."""
    columns = [list(_rejoined(column, model)) for column in page]
    heights = [sum(item.worth > 0 for item in column) for column in columns]
    if len(columns) == 2 and all(abs(height - FORM_ROWS) <= _MOST_LOST for height in heights):
        for count, column in enumerate(columns, 1):
            column[-1] = column[-1]._replace(closes_at=count * FORM_ROWS)
    items = [item for column in columns for item in column]
    likely = [item for item in items if item.worth > 0]
    votes = Counter(item.number - index for index, item in enumerate(likely) if item.number)
    firsts = {expected, 1, *(first for first, _ in votes.most_common(3) if 0 < first <= STEPS)}
    # A page that seems to begin a few steps before the last one ended has noise at its top.
    firsts -= set(range(max(2, expected - _MOST_LOST), expected))
    tries = [_Alignment(items, first) for first in sorted(firsts)]
    best = max(tries, key=lambda each: each.score - _PAGE_OUT_OF_TURN * (each.first != expected))
    return best.result()


def _rejoined(column: Column, model: str) -> Iterator[_Item]:
    """A row that was scanned askew comes as two: one with the name, and one with the keycodes."""
    items = [_Item(fragment, readings(fragment.name, fragment.codes, model)) for fragment in column]
    index = 0
    while index < len(items):
        item, halves = items[index], items[index : index + 2]
        index += 1
        if len(halves) == 2 and not any(each.readings and each.readings[0].confirmed for each in halves):
            upper, lower = (each.fragment for each in halves)
            for name, codes in ((upper, lower), (lower, upper)):
                found = readings(name.name, codes.codes, model)
                if found and found[0].confirmed and not name.codes:
                    item = _Item(Fragment(upper.line, upper.number or lower.number, name.name, codes.codes), found)
                    index += 1
                    break
        yield item


class _Alignment:
    """The best scores before and after each item, for each count of steps so far."""

    def __init__(self, items: Sequence[_Item], first: int) -> None:
        self.items, self.first = items, first
        self.before: list[dict[int, float]] = [{0: 0.0}]
        for item in items:
            reached: dict[int, float] = {}
            for count, score in self.before[-1].items():
                for then, _, gain in self._moves(item, count):
                    reached[then] = max(reached.get(then, -math.inf), score + gain)
            # Counts that have fallen far behind never win.
            floor = max(reached.values()) - 2 * _MOST_LOST * _LOST_WITHOUT_TRACE
            self.before.append({count: score for count, score in reached.items() if score > floor})
        self.score = max(self.before[-1].values())

    def _moves(self, item: _Item, count: int) -> Iterator[tuple[int, int | None, float]]:
        """The count after the item, the item's own place if it is a step, and the gain."""
        worth, number = item.worth, item.number
        for lost in range(_MOST_LOST + 1):
            place, cost = count + lost, lost * _LOST_WITHOUT_TRACE
            taken = worth + _NUMBER_FITS * (number == self.first + place) - cost
            yield place + 1, place, taken + _FORM_COLUMN_FULL * (place + 1 == item.closes_at)
            if item.closes_at and 0 < item.closes_at - place - 1 <= _MOST_LOST:
                yield (
                    item.closes_at,
                    place,
                    taken + _FORM_COLUMN_FULL - (item.closes_at - place - 1) * _LOST_WITHOUT_TRACE,
                )
        yield count, None, _FORM_COLUMN_FULL * (count == item.closes_at)

    def result(self) -> tuple[list[Placed], list[Fragment]]:
        after: list[dict[int, float]] = [dict.fromkeys(self.before[-1], 0.0)]
        for item, counts in zip(reversed(self.items), reversed(self.before[:-1]), strict=True):
            ahead = after[-1]
            after.append(
                {n: max(gain + ahead.get(then, -math.inf) for then, _, gain in self._moves(item, n)) for n in counts}
            )
        after.reverse()
        steps: list[Placed] = []
        left_out: list[Fragment] = []
        for item, counts, ahead in zip(self.items, self.before, after[1:], strict=False):
            moves = self._moves(item, len(steps))
            then, place, _ = max(moves, key=lambda move: move[2] + ahead.get(move[0], -math.inf))
            adrift = any(
                other != place and score + gain + ahead.get(reached, -math.inf) >= self.score - _CLOSE
                for count, score in counts.items()
                for reached, other, gain in self._moves(item, count)
            )
            for index in range(len(steps), then):
                if index == place:
                    steps.append(Placed(self.first + index, item.fragment, item.readings, adrift))
                else:
                    steps.append(Placed(self.first + index, Fragment(item.fragment.line, "", "", ""), [], False))
            if place is None and item.worth > 0:
                left_out.append(item.fragment)
        return steps, left_out
