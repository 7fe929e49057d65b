"""These commands show the machine and its past. One of them sets a value."""

import re

from hp67.debugger.stops import describe_write
from hp67.errors import InputError
from hp67.prompt import texts
from hp67.prompt.arguments import count_in, names_in
from hp67.prompt.reporting import ReportingShell
from hp67.scripts.folding import folded
from hp67.scripts.values import checked_name


class ViewCommands(ReportingShell):
    group = "Looking, and setting a value"

    def do_print(self, text: str) -> None:
        """print WHAT…: Show values, such as X or R4, with all their digits.

        WHAT is X, Y, Z, T, LASTX, R0-R9, S0-S9, RA-RE, I, (i) or a flag F0-F3; or stack, flags, registers or display.
        """
        self.say_values(names_in(text, texts.GROUPS) or ["X"])

    def do_display(self, text: str) -> None:
        """display [WHAT…]: Show these values at every stop."""
        names = names_in(text, texts.GROUPS)
        self.displayed[:] = dict.fromkeys([*self.displayed, *names])
        self.say_values(names or ["display", *self.displayed])

    def do_undisplay(self, text: str) -> None:
        """undisplay [WHAT…]: Stop showing these values, or all of them."""
        for name in names_in(text, texts.GROUPS) or list(self.displayed):
            if name not in self.displayed:
                raise InputError(f"{name} is not being displayed. See info display.")
            self.displayed.remove(name)

    def do_set(self, text: str) -> None:
        """set WHAT VALUE: Change a register, or a flag to 0 or 1."""
        match text.replace("=", " ").removeprefix("var ").split():
            case [name, value]:
                self.debugger.set(name, value)
                self.do_print(name)
            case _:
                raise InputError("Give a name and a value, as in: set R4 0.5")

    def do_last(self, text: str) -> None:
        """last WHAT: Say which step last wrote a register or flag."""
        write = self.debugger.last_write(text)
        if write is None:
            self.say(f"Nothing in the history wrote {checked_name(text)}.")
        else:
            self.say(f"{write.moves_ago} back: {describe_write(write)}")

    def do_why(self, text: str) -> None:
        """why [WHAT]: Show the formula that gave a value, and how many digits are right.

        WHAT is X unless another is named. The formula starts from the key that calculated the value.
        """
        with self.while_running():
            answer = self.debugger.why(text or "X")
        self.say(answer)

    def do_registers(self, text: str) -> None:
        """registers: Show all 26 registers, the modes, the flags and the pending returns."""
        self.say(texts.registers_and_modes(self.workspace.view()))

    def do_where(self, text: str) -> None:
        """where: Show the listing around the present step, the stack, and the calls yet to return."""
        self.say_position(with_returns=True)

    def do_list(self, text: str) -> None:
        """list [FIRST [LAST]]: Show the listing around the present step, or from a step or label."""
        words = re.sub(r"(?i)LBL ", "LBL", text).replace(",", " ").replace("-", " ").split()
        places = [self.debugger.step_of(word) for word in words]
        if len(places) > 2 or places != sorted(places):
            raise InputError("Give a first step and at most a later one, as in: list 11 40")
        if len(places) == 2:
            self.say_listing(range(places[0], places[1] + 1))
        else:
            step = self.workspace.view().step
            self.say_listing(texts.around(places[0], 0, 15) if places else texts.around(step, 7, 8))

    def do_tape(self, text: str) -> None:
        """tape [N]: Show the paper tape and the flashed displays, or the last N lines of each."""
        start = -count_in(text) if text else 0
        self.say_output(folded(self.workspace.tape(start)), folded(self.workspace.shown(start)))

    def do_counts(self, text: str) -> None:
        """counts: Show how often each step has run, which never have, and where the time goes.

        A label's time is what the real machine would spend from there to the next label, without the subroutines.
        """
        self.say(texts.profile(self.workspace.steps(), self.debugger.counts()))
        self.say(texts.time_by_label(self.debugger.times(), self.workspace.view().title))
