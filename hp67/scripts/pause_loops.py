"""Some programs, such as games, loop on PAUSE until a person presses a key. This module spots such a loop."""

from typing import NamedTuple

from hp67.machine.state import Snapshot, State

PAUSE_ADVICE = (
    "The program loops on PAUSE, where it waits for keys. Play it in 'hp67 panel', "
    "or give it keys with a script's on-pause lines."
)
# A program that had to be stopped after this many PAUSEs with no key was waiting for one.
MANY_PAUSES = 10


class Lap(NamedTuple):
    """This is what one turn of an endless loop adds."""

    steps: int
    time: int
    tape: list[str]
    shown: list[str]

    def skip(self, m: State, steps_left: int, lines_left: int) -> int:
        """Adds the output and time of all but the last lap that fits in the limits. Returns the steps skipped."""
        laps = max(min(steps_left // self.steps, lines_left // len(self.tape + self.shown)) - 1, 0)
        m.tape += self.tape * laps
        m.shown += self.shown * laps
        m.clock += self.time * laps
        return self.steps * laps


class _RememberedPause(NamedTuple):
    timeless: Snapshot
    clock: int
    steps_left: int


class PauseLoop:
    """Follows one run that nobody will touch. Once it is back at a PAUSE with nothing changed, its future is known."""

    def __init__(self) -> None:
        self.pauses = 0
        self._mark: _RememberedPause | None = None

    def lap(self, m: State, steps_left: int) -> Lap | None:
        """Returns the lap that ends at this PAUSE, if it has changed nothing. It must be called at every PAUSE."""
        self.pauses += 1
        clock, m.clock = m.clock, 0
        now, mark, m.clock = m.snapshot(), self._mark, clock
        if mark and (now.registers, now.values) == (mark.timeless.registers, mark.timeless.values):
            then, self._mark = mark.timeless, None
            output = m.tape[then.tape_length :], m.shown[then.shown_length :]
            return Lap(mark.steps_left - steps_left, clock - mark.clock, *output)
        # By Brent's method, marking at each power of two finds a loop of any length, and stores one state.
        if self.pauses.bit_count() == 1:
            self._mark = _RememberedPause(now, clock, steps_left)
        return None
