"""In real time a program runs a little at each tick, and what it shows stays for a while."""

import time
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from hp67.debugger.debugger import Debugger
from hp67.debugger.stops import DONE, Stop
from hp67.machine import timing
from hp67.machine.instructions import BY_MNEMONIC

Clock = Callable[[], float]

# A key waits for one slice at most, and people notice a delay from about 100 ms.
SLICE_SECONDS = 0.02
_FLICKERS_A_SECOND = 12


class _Wait(NamedTuple):
    # This is None in a PAUSE, where the display follows the keys.
    display: str | None
    seconds: float


class RealTimeRunner:
    """A runner never sleeps and has no thread. Its front end calls `tick` whenever `seconds_to_wait` have gone by.

    `clock` gives the time of day, and `stopwatch` measures the slices. They are apart so that a test can hold the first
    still.
    """

    def __init__(
        self,
        debugger: Debugger,
        real_speed: bool = False,
        clock: Clock = time.monotonic,
        stopwatch: Clock = time.perf_counter,
    ) -> None:
        self.real_speed = real_speed
        self._clock, self._stopwatch = clock, stopwatch
        self.attach(debugger)

    def attach(self, debugger: Debugger) -> None:
        """Drives this debugger from now on."""
        self._debugger, self._calculator, self._machine = debugger, debugger.calculator, debugger.calculator.machine
        # This says why the latest move ended.
        self.stop = DONE
        # Whether the debugger, not the calculator, has stopped the program.
        self.held = False
        self._waits: deque[_Wait] = deque()
        # When the first wait is over or, with none, when the real machine would have done the steps run so far.
        self._due = 0.0

    @property
    def display(self) -> str:
        """Returns the display, or the number that an HP-67 is flashing."""
        return (self._waits and self._waits[0].display) or self._calculator.display

    @property
    def busy(self) -> bool:
        """Says whether a later `tick` will have something to do."""
        return bool(self._waits) or (not self.held and self._debugger.has_work)

    @property
    def seconds_to_wait(self) -> float | None:
        """Says how soon `tick` will have something to do. It is None if nothing happens until the user acts."""
        return max(self._due - self._clock(), 0) if self.busy else None

    @property
    def flickers(self) -> bool:
        """Says whether the real display would be flickering, as it does while a program works."""
        return self.real_speed and self._machine.can_run and not (self.held or self._waits)

    @property
    def lit(self) -> str:
        """Returns the display as it looks at this moment, flicker and all."""
        if not self.flickers:
            return self.display
        frame = int(self._clock() * _FLICKERS_A_SECOND)
        return "".join(lit if (position + frame) % 3 else " " for position, lit in enumerate(self.display))

    def press(self, key: int, label: str = "") -> None:
        self._go(lambda: self._debugger.press(key, label, held=self.held))

    def switch(self, position: str) -> None:
        """Moves a switch. A running program takes no notice, so its waits go on."""
        self._debugger.slide(position, held=self.held)
        if not self._calculator.running:
            self._waits.clear()
            self.stop = DONE

    def type(self, text: str) -> None:
        """Presses key text. `tick` goes on with the rest if it starts a program, flashes the display or takes long."""
        m, shown, deadline = self._machine, len(self._machine.shown), self._stopwatch() + SLICE_SECONDS

        def must_wait() -> bool:
            if m.paused and self._debugger.waiting_keys(1):
                return len(m.shown) > shown
            return len(m.shown) > shown or m.can_run or self._stopwatch() >= deadline

        self._go(lambda: self._debugger.keys(text, until=must_wait, held=self.held))

    def feed(self, pass_card: Callable[[], object]) -> None:
        """Reads or writes a card. A PAUSE that goes on after it has its whole wait again."""

        def move() -> Stop:
            pass_card()
            return self.stop if self.held and self._calculator.running else DONE

        self._go(move)

    def hold(self, move: Callable[[], Stop]) -> None:
        """Makes one of the debugger's own moves, and keeps the program there."""
        self._waits.clear()
        self.held = True
        self.stop = move()

    def carry_on(self, held: bool) -> None:
        """Takes up a program that was under way in a calculator that has been restored. A PAUSE starts again."""
        self._go(lambda: DONE)
        if held:
            self.hold(lambda: DONE)

    def release(self) -> None:
        """Runs on, or starts from the pointer."""
        self._due = self._clock()
        self._run_a_slice()

    def tick(self) -> None:
        now = self._clock()
        if now < self._due or not self.busy:
            return
        if self._waits:
            self._waits.popleft()
        if self._waits:
            self._due = now + self._waits[0].seconds
        elif self.busy:
            self._run_a_slice()

    def stand_still(self, seconds: float) -> None:
        """Lets that much time go by without the calculator, as behind a dialog."""
        self._due += seconds

    def _run_a_slice(self) -> None:
        m, calc, stopwatch = self._machine, self._calculator, self._stopwatch
        shown, deadline = len(m.shown), stopwatch() + SLICE_SECONDS
        caught_up = calc.seconds + self._clock() - self._due

        def enough() -> bool:
            if len(m.shown) > shown or m.paused or stopwatch() >= deadline:
                return True
            return self.real_speed and calc.seconds >= caught_up

        self._go(lambda: self._debugger.resume(until=enough), began=self._due)

    def _go(self, move: Callable[[], Stop], began: float | None = None) -> None:
        """Makes moves that the real machine would have begun at `began`, or now, and sets what must be waited for."""
        m, now = self._machine, self._clock()
        shown, seconds = len(m.shown), self._calculator.seconds
        try:
            self.stop = move()
        except Exception:
            # The keys after a refused line must not go on as if it had worked.
            self.held = self.held or began is not None
            raise
        self.held = self.stop != DONE
        self._waits = deque(() if self.held else self._waits_for(m.shown[shown:]))
        if self._waits:
            self._due = now + self._waits[0].seconds
        elif self.real_speed:
            self._due = (now if began is None else began) + self._calculator.seconds - seconds
        else:
            self._due = now

    def _waits_for(self, flashed: list[str]) -> list[_Wait]:
        m = self._machine
        pause = self._seconds("PSE")
        waits = []
        if flashed and not (m.paused and m.flashed_by == "PSE"):
            each = self._seconds(m.flashed_by) / len(flashed) if self.real_speed else pause
            waits = [_Wait(text, each) for text in flashed]
        if m.paused and m.can_run:
            # Each key in a PAUSE starts its wait again, which leaves time to key a whole number.
            waits.append(_Wait(None, pause))
        return waits

    def _seconds(self, mnemonic: str) -> float:
        return float(timing.seconds(BY_MNEMONIC[mnemonic].cycles(self._machine.model) * timing.CYCLE))
