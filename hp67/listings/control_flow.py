"""This module tells where each step of a program can lead, without running it."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from hp67.listings.contents import Step
from hp67.machine.control import MAX_RETURNS
from hp67.machine.instructions import INSTRUCTIONS


class ControlFlow:
    """Steps are counted from 0 here."""

    def __init__(self, steps: Sequence[Step]) -> None:
        # A step that could not be read is taken to lead on to the next, as R/S does.
        self.instructions = [step.instruction or INSTRUCTIONS[0] for step in steps]
        self.labels = [index for index, each in enumerate(self.instructions) if each.family == "LBL"]

    @cached_property
    def reached(self) -> set[int]:
        """Returns the steps that can run. Any label can be called from the keyboard."""
        return self._follow([0, *self.labels])

    def target(self, index: int) -> int | None:
        """Returns the label that a jump finds. The calculator searches downwards, and then from the top."""
        found = [at for at in self.labels if self.instructions[at].operand == self.instructions[index].operand]
        return min(found, key=lambda at: (at < index, at), default=None)

    def next_steps(self, index: int) -> list[int]:
        """Returns the steps that can follow one, without going into a subroutine or back from one."""
        instruction = self.instructions[index]
        if instruction.family == "GTO":
            return [] if (target := self.target(index)) is None else [target]
        if instruction.mnemonic == "RTN":
            return []
        return [index + 1, index + 2] if instruction.skips else [index + 1]

    def too_deep(self) -> list[int]:
        """Returns the calls that can be nested deeper than the calculator can return from."""
        calls = self._calls(self.reached)
        for _ in range(MAX_RETURNS):
            calls = self._calls(self._follow(at for at in map(self.target, calls) if at is not None))
        return calls

    def _calls(self, indexes: set[int]) -> list[int]:
        return sorted(index for index in indexes if self.instructions[index].family == "GSB")

    def _follow(self, starts: Iterable[int]) -> set[int]:
        reached, waiting = set(), list(starts)
        while waiting:
            index = waiting.pop()
            if index not in reached and index < len(self.instructions):
                reached.add(index)
                waiting += self.next_steps(index)
        return reached
