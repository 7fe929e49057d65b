"""These commands go forwards and backwards."""

import re

from hp67.cards import bundled
from hp67.debugger.stops import DONE
from hp67.errors import InputError
from hp67.prompt.arguments import count_in, refuse_any
from hp67.prompt.reporting import ReportingShell
from hp67.scripts.keytext import CARD_WORDS
from hp67.scripts.script import split_words

# The longest instruction is like "f STO + (i)".
_MOST_WORDS_OF_A_KEY = 4


class MoveCommands(ReportingShell):
    group = "Running, and going back"

    def do_keys(self, text: str) -> None:
        """keys TEXT: Press keys, and show the listing and the stack. For the display alone, type just the keys.

        For example: keys 10 ENTER 5 y^x f a. It stops at any breakpoint in the program that they start.
        A program that the debugger is holding is stopped first.
        """
        if not text:
            raise InputError("Say which keys, as in: keys 3 ENTER 4 +")
        self._press(_without_comment(text), brief=False)

    def default(self, line: str) -> None:
        words = (line := _without_comment(line)).split()
        if line == "run" and self.workspace.view().switch == "RUN":
            self.complain("Warning: 'run' is the switch, which is at RUN. Press a program's key, or type continue.")
        openings = (" ".join(words[:count]) for count in range(1, _MOST_WORDS_OF_A_KEY + 1))
        is_card = words[0].lower() in CARD_WORDS
        if not (is_card or any(map(self.is_key_text, openings))) and (close := self.nearest_command(words[0])):
            raise InputError(f"'{words[0][:40]}' is not a command or a key. Did you mean '{close}'?")
        if is_card and len(names := split_words(line)) == 2 and bundled.is_script(names[1]):
            self.debugger.script(names[1])
            self.say_waiting()
        else:
            self._press(line, brief=True)

    def _press(self, text: str, brief: bool) -> None:
        if not self.debugger.edited or self.may_go_ahead(self.workspace.threat_in(text)):
            self.move(lambda: self.debugger.keys(text), brief)

    def do_step(self, text: str) -> None:
        """step [N]: Run N steps, into subroutines and past breakpoints.

        While no program is running, a waiting word of key text or line of a script counts as one step.
        """
        self.move(lambda: self.debugger.step(count_in(text)))

    def do_next(self, text: str) -> None:
        """next [N]: Run N steps, taking a whole subroutine as one."""
        count = count_in(text)
        stops = (self.debugger.over() for _ in range(count))
        self.move(lambda: next((stop for stop in stops if stop != DONE), DONE))

    def do_out(self, text: str) -> None:
        """out: Run until the present subroutine returns."""
        refuse_any(text)
        self.move(self.debugger.out)

    def do_until(self, text: str) -> None:
        """until [STEP|LABEL]: Run to a step or label.

        With no place, it runs to any later step. That gets you out of a loop.
        """
        self.move(lambda: self.debugger.until(text or None))

    def do_continue(self, text: str) -> None:
        """continue: Run on until a breakpoint, a watch, an Error or the end."""
        refuse_any(text)
        self.move(self.debugger.resume)

    def do_back(self, text: str) -> None:
        """back [N]: Go back N steps or keys.

        The tape goes back too. Stepping or continuing then replays what was undone, until you press a key, set a value
        or load a card.
        """
        self.move(lambda: self.debugger.back(count_in(text)))

    def do_undo(self, text: str) -> None:
        """undo [N]: Take back the last N lines that you typed."""
        if marks := self.undo_marks[::-1][: count_in(text)]:
            self.move(lambda: self.debugger.return_to(marks[-1]))
        else:
            self.say("There is nothing to undo.")

    def do_restart(self, text: str) -> None:
        """restart: Put the registers, stack, modes and any script back as they began.

        The program stays as you have edited it, and so do the breakpoints. Undo takes it back.
        """
        refuse_any(text)
        self.debugger.restart()
        self.say_position()

    def do_reverse(self, text: str) -> None:
        """reverse [WHAT]: Run backwards to a breakpoint, or to the step that last wrote WHAT.

        It also stops before the last change of a value that is being watched.
        """
        self.move(lambda: self.debugger.reverse(text or None))

    def do_script(self, text: str) -> None:
        """script FILE: Open a keystroke script. Then key, step or continue plays it."""
        files = split_words(text)
        if len(files) != 1:
            raise InputError("Name one keystroke script, in quotes if its name has spaces.")
        self.debugger.script(files[0])
        self.say_waiting()

    def do_key(self, text: str) -> None:
        """key [N]: Play the script's next N keys or lines."""
        self.move(lambda: self.debugger.key(count_in(text)))


def _without_comment(text: str) -> str:
    """A # inside a word is no comment: x#0 is a test."""
    return re.sub(r"\s#.*", "", text)
