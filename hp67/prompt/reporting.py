"""What all the commands share: the debugger, and the report of what a move did."""

import contextlib
import textwrap
from collections.abc import Callable, Iterable
from itertools import islice
from typing import TextIO

from hp67.debugger.debugger import DONE, Bookmark, Debugger, Stop
from hp67.debugger.history import state_at
from hp67.prompt import texts
from hp67.prompt.shell import Shell
from hp67.scripts.folding import folded

# Lines of tape or flashed displays at one stop. The `tape` command has the rest.
_OUTPUT_LINES = 20
_NOT_SAVED = "The program has been edited and not saved; 'save FILE' keeps it."


class ReportingShell(Shell):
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
        # Whether the program outlasts the session, as it does in a state file.
        self.keeps_program = False
        # What `display` shows at each stop.
        self.displayed: list[str] = []
        # The moment before each command that made moves, for `undo`.
        self.undo_marks: list[Bookmark] = []

    def interact(self) -> None:
        self.say("Type keys, such as 3 ENTER 4 +, or help for the commands.")
        self.say_position()
        self.debugger.guards_edits = True
        super().interact()

    def onecmd(self, line: str) -> bool:
        before = self.debugger.mark()
        try:
            return super().onecmd(line)
        finally:
            while self.undo_marks and self.undo_marks[-1].moves >= self.history.moves:
                self.undo_marks.pop()
            if self.history.moves > before.moves:
                self.undo_marks.append(before)

    def may_quit(self) -> bool:
        if self.keeps_program or not self.debugger.edited:
            return True
        # A terminal that has closed gives nothing but ends of input.
        return self.agrees(f"{_NOT_SAVED} Quit anyway?", at_end_of_input=True)

    def may_lose_program(self, how: str) -> bool:
        return not self.debugger.edited or self.agrees(f"{_NOT_SAVED} {how} anyway?")

    def move(self, action: Callable[[], Stop], brief: bool = False) -> None:
        """Reports what the action did. With `brief`, the display is enough unless there is something to debug."""
        m, history = self.machine, self.history
        before, moves = history.now, history.moves
        with self.while_running():
            stop = action()
        tape, shown = m.tape[before.snapshot.tape_length :], m.shown[before.snapshot.shown_length :]
        self.say_output(_latest(folded(tape)), _latest(folded(shown)))
        made = list(islice(history.backwards(), max(history.moves - moves, 0)))
        for outcome in (outcome for moment in reversed(made) for outcome in moment.move.outcomes):
            self.say(f"{outcome.verdict}: {outcome.quantity} {outcome.printed} ({outcome.emulator})")
        if stop.message:
            self.say(stop.message)
        if brief and not (m.program_mode or m.running or (stop != DONE and history.now.move.step)):
            self.say(texts.display(m))
            if stop != DONE:
                self.say_waiting()
        else:
            self.say_position()
            if changed := texts.changes(state_at(before), m):
                self.say(f"  changed: {', '.join(changed)}")
        self.say_values(self.displayed, indent="  ")

    def say_position(self, with_returns: bool = False) -> None:
        self.say_listing(texts.around(self.machine.step if self.machine.program_mode else self.machine.next_step, 2, 2))
        self.say(texts.stack(self.machine))
        if with_returns:
            self.say(texts.pending_returns(self.machine))
        self.say_waiting()

    def say_values(self, names: Iterable[str], indent: str = "") -> None:
        for name in names:
            self.say(textwrap.indent(texts.described(self.machine, name), indent))

    def say_output(self, tape: list[str], shown: list[str]) -> None:
        for line in (*(f"tape  | {line}" for line in tape), *(f"shown | {line}" for line in shown)):
            self.say(line.rstrip())

    def say_listing(self, steps: range) -> None:
        self.say("\n".join(texts.listing(self.machine, steps, self.debugger.breakpoint_steps)))

    def say_waiting(self) -> None:
        if words := self.debugger.waiting_keys(6):
            self.say(f"  next keys: {' · '.join(words)}")


def _latest(lines: list[str]) -> list[str]:
    hidden = len(lines) - _OUTPUT_LINES
    return [f"({hidden:,} earlier lines: see 'tape')", *lines[hidden:]] if hidden > 0 else lines
