"""What all the commands share: the debugger, and the report of what a move did."""

import contextlib
from collections.abc import Callable
from itertools import islice
from typing import TextIO

from hp67.debugger import views
from hp67.debugger.debugger import Debugger, Stop
from hp67.debugger.history import state_at
from hp67.debugger.prompt.shell import Shell

# Lines of tape or flashed displays at one stop. The `tape` command has the rest.
_OUTPUT_LINES = 20


class Session(Shell):
    def __init__(
        self,
        debugger: Debugger,
        stdout: TextIO | None = None,
        stderr: TextIO | None = None,
        while_running: Callable[[], contextlib.AbstractContextManager[object]] = contextlib.nullcontext,
    ) -> None:
        super().__init__(stdout, stderr)
        self.while_running = while_running
        self.debugger = debugger
        self.machine = debugger.calculator.machine
        self.history = debugger.history

    def interact(self) -> None:
        self.say("Type help for the commands, and keys … to press keys.")
        self.say_position()
        super().interact()

    def move(self, action: Callable[[], Stop]) -> None:
        m, history = self.machine, self.history
        before, moves = history.now, history.moves
        with self.while_running():
            stop = action()
        self.say_output(
            _latest(m.tape[before.snapshot.tape_length :]), _latest(m.shown[before.snapshot.shown_length :])
        )
        made = list(islice(history.backwards(), max(history.moves - moves, 0)))
        for outcome in (outcome for moment in reversed(made) for outcome in moment.move.outcomes):
            self.say(f"{outcome.verdict}: {outcome.quantity} {outcome.printed} ({outcome.emulator})")
        if stop.message:
            self.say(stop.message)
        self.say_position()
        if changed := views.changes(state_at(before), m):
            self.say(f"  changed: {', '.join(changed)}")

    def say_position(self) -> None:
        self.say_listing(views.around(self.machine.next_step, 2, 2))
        self.say(views.stack(self.machine))
        self.say_waiting()

    def say_output(self, tape: list[str], shown: list[str]) -> None:
        for line in (*(f"tape  | {line}" for line in tape), *(f"shown | {line}" for line in shown)):
            self.say(line.rstrip())

    def say_listing(self, steps: range) -> None:
        self.say("\n".join(views.listing(self.machine, steps, self.debugger.breakpoint_steps)))

    def say_waiting(self) -> None:
        if words := self.debugger.waiting_keys(6):
            self.say(f"  next keys: {' · '.join(words)}")


def _latest(lines: list[str]) -> list[str]:
    hidden = len(lines) - _OUTPUT_LINES
    return [f"({hidden:,} earlier lines: see 'tape')", *lines[hidden:]] if hidden > 0 else lines
