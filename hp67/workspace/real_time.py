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
_FLICKERS_A_SECOND = 12


class _Wait(NamedTuple):
    # None in a PAUSE, where the display follows the keys.
    display: str | None
    seconds: float


class RealTimeRunner:
    """Knows nothing of Textual, and is told the time, so that tests need not wait."""

    def __init__(self, calculator: Calculator, real_speed: bool = False) -> None:
        self.calculator, self.machine = calculator, calculator.machine
        self.debugger = Debugger(calculator)
        self.real_speed = real_speed
        self.stop = DONE
        # The debugger, not the calculator, has stopped the program.
        self.held = False
        self._waits: deque[_Wait] = deque()
        # When the first wait is over or, with none, when the real machine would have done the steps run so far.
        self._due = 0.0

    @property
    def display(self) -> str:
        return (self._waits and self._waits[0].display) or self.calculator.display

    @property
    def busy(self) -> bool:
        return bool(self._waits) or (not self.held and self.debugger.has_work)

    def lit(self, now: float) -> str:
        """The display as it looks. The real one flickers while a program works."""
        if not (self.real_speed and self.machine.can_run) or self.held or self._waits:
            return self.display
        frame = int(now * _FLICKERS_A_SECOND)
        return "".join(lit if (position + frame) % 3 else " " for position, lit in enumerate(self.display))

    def press(self, key: int, label: str, now: float) -> None:
        self._go(lambda: self.debugger.press(key, label, held=self.held), now, now)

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

        self._go(lambda: self.debugger.keys(text, until=must_wait, held=self.held), now, now)

    def feed(self, pass_card: Callable[[], object], now: float) -> None:
        """Reads or writes a card. A PAUSE that goes on after it has its whole wait again."""

        def move() -> Stop:
            pass_card()
            return self.stop if self.held and self.calculator.running else DONE

        self._go(move, now, now)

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
        caught_up = self.calculator.seconds + now - self._due

        def enough() -> bool:
            if len(m.shown) > shown or m.paused or history.moves >= last_move:
                return True
            return self.real_speed and self.calculator.seconds >= caught_up

        self._go(lambda: self.debugger.resume(until=enough), self._due, now)

    def _go(self, move: Callable[[], Stop], began: float, now: float) -> None:
        """Makes moves that the real machine would have begun at `began`, and sets what must be waited for."""
        m = self.machine
        shown, seconds = len(m.shown), self.calculator.seconds
        self.stop = move()
        self.held = self.stop != DONE
        self._waits = deque(() if self.held else self._waits_for(m.shown[shown:]))
        if self._waits:
            self._due = now + self._waits[0].seconds
        else:
            self._due = began + self.calculator.seconds - seconds if self.real_speed else now

    def _waits_for(self, flashed: list[str]) -> list[_Wait]:
        m = self.machine
        pause = self._seconds("PSE")
        waits = []
        if flashed and not (m.paused and m.flashed_by == "PSE"):
            each = self._seconds(m.flashed_by) / len(flashed) if self.real_speed else pause
            waits = [_Wait(text, each) for text in flashed]
        # Each key in a PAUSE starts its wait again, which leaves time to key a whole number.
        return waits + [_Wait(None, pause)] * (m.paused and m.can_run)

    def _seconds(self, mnemonic: str) -> float:
        return float(timing.seconds(BY_MNEMONIC[mnemonic].cycles(self.machine.model) * timing.CYCLE))
