"""Every command reaches the workspace through this module, which then reports what a move did."""

import contextlib
import textwrap
from collections.abc import Callable, Iterable
from typing import TextIO

from hp67.debugger.edits import Threat
from hp67.debugger.stepper import Bookmark
from hp67.debugger.stops import DONE, Stop
from hp67.errors import InputError
from hp67.prompt import texts
from hp67.prompt.shell import Shell
from hp67.scripts.folding import folded
from hp67.scripts.keytext import KeyText
from hp67.workspace.workspace import Workspace

HOW_TO_SAVE = "'save FILE'"
# Lines of tape or flashed displays at one stop. The `tape` command has the rest.
_OUTPUT_LINES = 20
_NEXT_KEYS = 6


class ReportingShell(Shell):
    def __init__(
        self,
        workspace: Workspace,
        stdout: TextIO | None = None,
        stderr: TextIO | None = None,
        while_running: Callable[[], contextlib.AbstractContextManager[object]] = contextlib.nullcontext,
    ) -> None:
        super().__init__(stdout, stderr)
        self.while_running = while_running
        self.workspace, self.debugger, self.history = workspace, workspace.debugger, workspace.debugger.history
        self.debugger.on_write = self.say
        # Whether the user has agreed to leave with a program that is not saved.
        self.gave_up_program = False
        # `display` shows these at each stop.
        self.displayed: list[str] = []
        # `undo` goes back to these, the moments before each command that made moves.
        self.undo_marks: list[Bookmark] = []

    def interact(self) -> None:
        self.say("Type keys, such as 3 ENTER 4 +, or help for the commands.")
        self.say_position()
        self.debugger.guards_edits = True
        self.workspace.flush()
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

    def after_command(self) -> None:
        self.workspace.flush()

    def may_quit(self) -> bool:
        if not (question := self.workspace.question_before(Threat.QUIT)):
            return True
        answer = self.ask(question)
        self.gave_up_program = answer is True
        # A terminal that has closed gives no answer, and then the recovery file keeps the program.
        return answer is not False

    def may_go_ahead(self, threat: Threat | None) -> bool:
        question = self.workspace.question_before(threat)
        return not question or self.ask(question) is True

    def is_key_text(self, text: str) -> bool:
        try:
            KeyText(self.debugger.calculator.model).words(text)
        except InputError:
            return False
        return True

    def move(self, action: Callable[[], Stop], brief: bool = False) -> None:
        """Reports what the action did. With `brief`, the display is enough unless there is something to debug."""
        workspace = self.workspace
        before, steps, moves = workspace.view(), workspace.steps(), self.history.moves
        with self.while_running():
            stop = action()
        # Whatever the user has been shown is saved, even if a kill comes at once.
        workspace.flush()
        view = workspace.view()
        tape, shown = workspace.tape(before.tape_length), workspace.shown(before.shown_length)
        self.say_output(_latest(folded(tape)), _latest(folded(shown)))
        for outcome in workspace.outcomes(moves):
            self.say(f"{outcome.verdict}: {outcome.quantity} {outcome.printed} ({outcome.emulator})")
        if stop.message:
            self.say(stop.message)
        if brief and not (view.program_mode or view.running or (stop != DONE and self.history.now.move.step)):
            self.say(texts.display(view))
            if stop != DONE:
                self.say_waiting()
        else:
            self.say_position()
            edited = [step.mnemonic for step in steps] != [step.mnemonic for step in workspace.steps()]
            if changed := texts.changes(before, view, edited):
                self.say(f"  changed: {', '.join(changed)}")
        self.say_values(self.displayed, indent="  ")

    def say_position(self, with_returns: bool = False) -> None:
        view = self.workspace.view()
        self.say_listing(texts.around(view.pointer, 2, 2))
        self.say(texts.stack(view))
        if with_returns:
            self.say(texts.pending_returns(view, self.workspace.steps()))
        self.say_waiting()

    def say_values(self, names: Iterable[str], indent: str = "") -> None:
        for name in names:
            self.say(textwrap.indent(texts.described(self.workspace.view(), name), indent))

    def say_output(self, tape: list[str], shown: list[str]) -> None:
        for line in (*(f"tape  | {line}" for line in tape), *(f"shown | {line}" for line in shown)):
            self.say(line.rstrip())

    def say_listing(self, numbers: range) -> None:
        lines = texts.listing(self.workspace.view(), self.workspace.steps(), numbers, self.debugger.breakpoint_steps)
        self.say("\n".join(lines))

    def say_waiting(self) -> None:
        if words := self.debugger.waiting_keys(_NEXT_KEYS):
            self.say(f"  next keys: {' · '.join(words)}")


def _latest(lines: list[str]) -> list[str]:
    hidden = len(lines) - _OUTPUT_LINES
    return [f"({hidden:,} earlier lines: see 'tape')", *lines[hidden:]] if hidden > 0 else lines
