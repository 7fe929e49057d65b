"""The debugger in real time: a program runs a little at each tick, and PAUSE takes its second."""

from collections import deque
from collections.abc import Callable

from hp67.calculator import Calculator
from hp67.debugger.debugger import DONE, Debugger, Stop
from hp67.scripts.actions import Action, Press, Switch
from hp67.scripts.keytext import KeyText

PAUSE_SECONDS = 1.2
# Few enough that a key never waits noticeably.
_MOVES_A_TICK = 1000


class Clockwork(Debugger):
    """Knows nothing of Textual, and is told the time, so that tests need not wait."""

    def __init__(self, calculator: Calculator) -> None:
        super().__init__(calculator)
        self.stop = DONE
        # The debugger, not the calculator, has stopped the program.
        self.held = False
        self._flashes: deque[str] = deque()
        self._wait_until = 0.0

    @property
    def display(self) -> str:
        m = self._machine
        return self._flashes[0] if self._flashes and not m.paused else m.display

    @property
    def busy(self) -> bool:
        return bool(self._flashes) or (not self.held and self._player.has_work)

    def press(self, key: int, label: str, now: float) -> None:
        if self.held and self._machine.can_run:
            self._machine.halt()
        self._by_hand([Press(label, "", key, True)], label, now)

    def switch(self, position: str, now: float) -> None:
        held = self.held
        self._by_hand([Switch(position, "", position)], position, now)
        self.held = held

    def type(self, text: str, now: float) -> None:
        """Key text, which `tick` goes on with if it starts a program."""
        actions = KeyText(self.calculator.model).parse(text)
        self._player.type_ahead(actions)
        if actions:
            self._go(lambda: self._forward(self._waiting_on_program, move=self._player.play_word), now)

    def hold(self, move: Callable[[], Stop]) -> None:
        """Makes one of the debugger's own moves, and keeps the program there."""
        self._flashes.clear()
        self.held = True
        self.stop = move()

    def release(self, now: float) -> None:
        """Runs on, or starts from the pointer."""
        self._go(self._run_a_little, now)

    def tick(self, now: float) -> None:
        if now < self._wait_until or not self.busy:
            return
        if self._flashes:
            self._flashes.popleft()
        if self._flashes:
            self._wait_until = now + PAUSE_SECONDS
        elif self.busy:
            self.release(now)

    def _by_hand(self, actions: list[Action], text: str, now: float) -> None:
        self._player.type_ahead(())
        self._go(lambda: self._forward(lambda: True, move=lambda: self._player.perform(actions, text)), now)

    def _go(self, move: Callable[[], Stop], now: float) -> None:
        m = self._machine
        shown = len(m.shown)
        self.stop = move()
        self.held = self.stop != DONE
        self._flashes = deque(() if self.held else m.shown[shown:])
        # Each key in a PAUSE starts its second again, which leaves time to key a whole number.
        self._wait_until = now + PAUSE_SECONDS if self._flashes or m.paused else now

    def _run_a_little(self) -> Stop:
        m, history = self._machine, self._history
        shown, last_move = len(m.shown), history.moves + _MOVES_A_TICK
        return self._forward(lambda: not self._player.has_work or len(m.shown) > shown or history.moves >= last_move)

    def _waiting_on_program(self) -> bool:
        m = self._machine
        return not self._player.agenda.typed or (m.can_run and not m.paused)
