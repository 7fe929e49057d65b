"""The turns of a run's loops, and which of them only repeat what a reader has seen."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from hp67.explain.record import StepPlace

# Fewer turns than this are quicker to read than a note that they were left out.
_FEWEST_LEFT_OUT = 3


class RepeatedTurns(NamedTuple):
    """Turns in a row that come to no new step."""

    # Which turn is the first.
    first: int
    # How many there are, or 0 if they differ: they may then be turns of several loops, and only steps can be counted.
    turns: int
    steps: int
    lowest_step: int
    highest_step: int


class Loops:
    """A turn ends where a step comes for the second time since it began. That finds loops however they are made."""

    def __init__(self, path: Sequence[StepPlace], start: int, end: int) -> None:
        self._starts = [start]
        turns: list[frozenset[StepPlace]] = []
        is_new = [True]
        kinds: dict[frozenset[StepPlace], frozenset[StepPlace]] = {}
        seen: set[StepPlace] = set()
        turn: set[StepPlace] = set()
        for time in range(start, end):
            if not (place := path[time]).step:
                continue
            if place in turn:
                # One copy of each kind of turn keeps a long loop small.
                turns.append(kinds.setdefault(kind := frozenset(turn), kind))
                self._starts.append(time)
                is_new.append(False)
                turn.clear()
            is_new[-1] |= place not in seen
            turn.add(place)
            seen.add(place)

        # The turn after a new one shows how one turn leads to the next, and the last has not ended: both stay.
        self.repeats: dict[int, RepeatedTurns] = {}
        for stays, group in groupby(range(1, len(turns)), lambda n: is_new[n] or is_new[n - 1]):
            if not stays and len(numbers := list(group)) >= _FEWEST_LEFT_OUT:
                left_out = [turns[n] for n in numbers]
                different = set(left_out)
                steps = [place.step for kind in different for place in kind]
                count = len(numbers) if len(different) == 1 else 0
                repeat = RepeatedTurns(numbers[0], count, sum(map(len, left_out)), min(steps), max(steps))
                self.repeats |= dict.fromkeys(numbers, repeat)

    def turn(self, time: int) -> int:
        """The turn of an entry that has this time."""
        return bisect_right(self._starts, time - 1) - 1

    def repeat(self, time: int) -> RepeatedTurns | None:
        return self.repeats.get(self.turn(time))
