"""This module shows the tape and the flashed displays of `hp67 run` as they come, and keeps them from flooding."""

from collections.abc import Callable

from hp67.calculator import Calculator
from hp67.scripts.folding import RepeatFolder

# After this many PAUSEs with no key (20 minutes of the real machine), the lines wait to see whether it ever ends.
_PAUSES_SHOWN = 1000
_LAST_LINES = 5


class LiveOutput:
    """Passes new lines to `write`. Without that, it only counts the PAUSEs."""

    def __init__(self, calc: Calculator, write: Callable[[str], None] | None) -> None:
        self._machine, self._writer = calc.machine, write
        self._tape_seen = self._shown_seen = 0
        self._lines: list[str] = []
        self._folder = RepeatFolder(self._lines.append)
        # These are counted from when the program was last started.
        self.pauses = 0
        self._was_running = False

    def follow(self) -> None:
        """Takes in what is new. A run returns at each PAUSE, so the new tape is older than the new flashes."""
        m = self._machine
        tape, shown = m.tape[self._tape_seen :], m.shown[self._shown_seen :]
        self._tape_seen, self._shown_seen = len(m.tape), len(m.shown)
        if m.running and not self._was_running:
            self.pauses = 0
        self._was_running = m.running
        # Laps of an endless loop come many at once.
        self.pauses += len(shown) if m.paused else 0
        if not self._writer:
            return
        for line in tape:
            self._folder.add(line)
        for display in shown:
            self._folder.add(f"Shown:   {display}".rstrip())
        if self.pauses <= _PAUSES_SHOWN or tape or not m.running:
            self._write()

    def stop_program(self) -> None:
        """Stops a program that Ctrl-C or a signal has left running."""
        self._machine.stop()

    def finish(self, cut_short: bool) -> None:
        if cut_short and (hidden := len(self._lines) - _LAST_LINES) > _LAST_LINES and self.pauses > _PAUSES_SHOWN:
            self._lines[:hidden] = [f"({hidden:,} lines are left out; --json has them all)"]
        self.follow()
        self._folder.flush()
        self._write()

    def _write(self) -> None:
        if self._lines and self._writer:
            text = "\n".join(self._lines)
            self._lines.clear()
            self._writer(text)
