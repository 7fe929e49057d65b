"""The debugger in real time: a program runs a little at each tick, and what it shows stays for a while."""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from hp67.calculator import Calculator
from hp67.debugger.debugger import DONE, Debugger, Stop
from hp67.machine import timing
from hp67.machine.instructions import BY_MNEMONIC

# Few enough that a key never waits noticeably.
_MOVES_A_TICK = 1000


class _Wait(NamedTuple):
    # None in a PAUSE, where the display follows the keys.
    display: str | None
    seconds: float


class Clockwork:
    """Knows nothing of Textual, and is told the time, so that tests need not wait."""

    def __init__(self, calculator: Calculator) -> None:
        self.calculator, self.machine = calculator, calculator.machine
        self.debugger = Debugger(calculator)
        self.stop = DONE
        # The debugger, not the calculator, has stopped the program.
        self.held = False
        self._waits: deque[_Wait] = deque()
        # When the first wait is over.
        self._due = 0.0

    @property
    def display(self) -> str:
        return (self._waits and self._waits[0].display) or self.calculator.display

    @property
    def busy(self) -> bool:
        return bool(self._waits) or (not self.held and self.debugger.has_work)

    def press(self, key: int, label: str, now: float) -> None:
        self._go(lambda: self.debugger.press(key, label, held=self.held), now)

    def switch(self, position: str) -> None:
        """A running program takes no notice, so its waits go on."""
        self.debugger.slide(position, held=self.held)
        if not self.calculator.running:
            self._waits.clear()
            self.stop = DONE

    def type(self, text: str, now: float) -> None:
        """Key text, which `tick` goes on with if it starts a program or flashes the display."""
        m, shown = self.machine, len(self.machine.shown)

        def must_wait() -> bool:
            return len(m.shown) > shown or (m.can_run and not (m.paused and self.debugger.waiting_keys(1)))

        self._go(lambda: self.debugger.keys(text, until=must_wait), now)

    def hold(self, move: Callable[[], Stop]) -> None:
        """Makes one of the debugger's own moves, and keeps the program there."""
        self._waits.clear()
        self.held = True
        self.stop = move()

    def release(self, now: float) -> None:
        """Runs on, or starts from the pointer."""
        self._due = now
        self._run_a_little(now)

    def tick(self, now: float) -> None:
        if now < self._due or not self.busy:
            return
        if self._waits:
            self._waits.popleft()
        if self._waits:
            self._due = now + self._waits[0].seconds
        elif self.busy:
            self._run_a_little(now)

    def stand_still(self, seconds: float) -> None:
        """That much time has gone by without the calculator."""
        self._due += seconds

    def _run_a_little(self, now: float) -> None:
        m, history = self.machine, self.debugger.history
        shown, last_move = len(m.shown), history.moves + _MOVES_A_TICK

        def enough() -> bool:
            # Keys that were typed ahead may have gone into a PAUSE, which starts its wait again.
            return len(m.shown) > shown or m.paused or history.moves >= last_move

        self._go(lambda: self.debugger.resume(until=enough), now)

    def _go(self, move: Callable[[], Stop], now: float) -> None:
        m = self.machine
        shown = len(m.shown)
        self.stop = move()
        self.held = self.stop != DONE
        self._waits = deque(() if self.held else self._waits_for(m.shown[shown:]))
        self._due = now + self._waits[0].seconds if self._waits else now

    def _waits_for(self, flashed: list[str]) -> list[_Wait]:
        m = self.machine
        pause = _Wait(None, self._seconds("PSE"))
        if m.paused and m.flashed_by == "PSE":
            flashed = []
        # Each key in a PAUSE starts its wait again, which leaves time to key a whole number.
        return [_Wait(text, pause.seconds) for text in flashed] + [pause] * (m.paused and m.can_run)

    def _seconds(self, mnemonic: str) -> float:
        return float(timing.seconds(BY_MNEMONIC[mnemonic].cycles(self.machine.model) * timing.CYCLE))
