"""This module finds the turns of a run's loops, and those that only repeat what a reader has seen."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from hp67.explain.record import StepPlace

# Fewer turns than this are quicker to read than a note that they were left out.
_FEWEST_LEFT_OUT = 3


class RepeatedTurns(NamedTuple):
    """These turns follow each other, and come to no new step."""

    first_turn: int
    # This is 0 if the turns differ. They may then belong to several loops, and only their steps can be counted.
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
        """Returns the turn of an entry that has this time."""
        return bisect_right(self._starts, time - 1) - 1

    def repeat(self, time: int) -> RepeatedTurns | None:
        return self.repeats.get(self.turn(time))
