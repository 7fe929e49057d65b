"""The commands that show the machine and its past, and the one that sets a value."""

import re

from hp67.debugger import views
from hp67.debugger.breakpoints import parse_breakpoint
from hp67.debugger.debugger import describe_write
from hp67.debugger.prompt.arguments import count_in, names_in
from hp67.debugger.prompt.session import Session
from hp67.errors import InputError
from hp67.machine import quantities
from hp67.machine.program import STEPS


class Looking(Session):
    def do_print(self, text: str) -> None:
        """print WHAT…: Show values with all their digits.

        WHAT is X, Y, Z, T, LASTX, R0-R9, S0-S9, RA-RE, I or a flag F0-F3.
        """
        for name in names_in(text) or ["X"]:
            self.say(views.value_line(self.machine, name))

    def do_set(self, text: str) -> None:
        """set WHAT VALUE: Change a register, or a flag to 0 or 1. Back undoes it."""
        match text.replace("=", " ").split():
            case [name, value]:
                self.debugger.set(name, value)
                self.do_print(name)
            case _:
                raise InputError("Give a name and a value, as in: set R4 0.5")

    def do_last(self, text: str) -> None:
        """last WHAT: Say which step last wrote a register or flag, following it through P⇄S."""
        write = self.debugger.last_write(text)
        if write is None:
            self.say(f"Nothing in the history wrote {quantities.canonical(text)}.")
        else:
            self.say(f"{write.moves_ago} back: {describe_write(write)}")

    def do_registers(self, text: str) -> None:
        """registers: Show all 26 registers, the modes, the flags and the pending returns."""
        self.say(f"{views.registers(self.machine)}\n{views.modes(self.machine)}")

    def do_where(self, text: str) -> None:
        """where: Show the listing around the pointer, and the stack."""
        self.say_position()

    def do_list(self, text: str) -> None:
        """list [FIRST [LAST]]: Show the listing around the pointer, or from a step or label."""
        words = re.sub(r"(?i)LBL ", "LBL", text).replace(",", " ").replace("-", " ").split()
        places = [self.step_of(word) for word in words]
        if len(places) > 2 or places != sorted(places):
            raise InputError("Give a first step and at most a later one, as in: list 11 40")
        if len(places) == 2:
            self.say_listing(range(places[0], places[1] + 1))
        else:
            self.say_listing(views.around(places[0], 0, 15) if places else views.around(self.machine.step, 7, 8))

    def do_tape(self, text: str) -> None:
        """tape [N]: Show the paper tape and the flashed displays, or the last N lines of each."""
        start = -count_in(text) if text else 0
        self.say_output(self.machine.tape[start:], self.machine.shown[start:])

    def do_counts(self, text: str) -> None:
        """counts: Show how often each step has run, which never have, and where the time goes.

        A label's time is what the real machine would spend from there to the next label, without the subroutines.
        """
        self.say(views.profile(self.machine, self.debugger.counts()))
        self.say(views.time_by_label(self.debugger.times()))

    def step_of(self, word: str) -> int:
        point = parse_breakpoint(word)
        for step in range(1, STEPS + 1):
            if point.is_on(self.machine, step):
                return step
        raise InputError(f"The program has no {point.where}.")
