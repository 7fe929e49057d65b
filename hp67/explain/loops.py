"""The turns of a run's loops, and which of them only repeat what a reader has seen."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from hp67.explain.record import Place

# Fewer turns than this are quicker to read than a note that they were left out.
_FEWEST_LEFT_OUT = 3


class Repeat(NamedTuple):
    """Turns in a row that come to no new step."""

    # Which turn is the first, and how many there are.
    first: int
    turns: int
    lowest_step: int
    highest_step: int


class Loops:
    """A turn ends where a step comes for the second time since it began. That finds loops however they are made."""

    def __init__(self, path: Sequence[Place], start: int, end: int) -> None:
        self._starts = [start]
        spans, is_new = [], [True]
        seen: set[Place] = set()
        turn: set[Place] = set()
        for time in range(start, end):
            if not (place := path[time]).step:
                continue
            if place in turn:
                spans.append((min(steps := [place.step for place in turn]), max(steps)))
                self._starts.append(time)
                is_new.append(False)
                turn.clear()
            is_new[-1] |= place not in seen
            turn.add(place)
            seen.add(place)

        # The turn after a new one shows how one turn leads to the next, and the last has no span yet: both stay.
        self.repeats: dict[int, Repeat] = {}
        for stays, group in groupby(range(1, len(spans)), lambda n: is_new[n] or is_new[n - 1]):
            if not stays and len(turns := list(group)) >= _FEWEST_LEFT_OUT:
                lowest, highest = zip(*(spans[n] for n in turns), strict=True)
                self.repeats |= dict.fromkeys(turns, Repeat(turns[0], len(turns), min(lowest), max(highest)))

    def turn(self, time: int) -> int:
        """The turn of an entry that has this time."""
        return bisect_right(self._starts, time - 1) - 1

    def repeat(self, time: int) -> Repeat | None:
        return self.repeats.get(self.turn(time))
