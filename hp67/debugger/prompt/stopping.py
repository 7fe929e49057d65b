"""The commands for breakpoints and watches."""

import re

from hp67.debugger.prompt.arguments import names_in
from hp67.debugger.prompt.session import Session
from hp67.errors import InputError


class Stopping(Session):
    def do_break(self, text: str) -> None:
        """break [STEP|LABEL [if CONDITION]]: Stop before a step runs; alone, list the breakpoints and watches.

        For example: break 120 if X < 0, break A, break LBL 1 if R4 >= R5 and not F2.
        """
        if text:
            where, *condition = re.split(r"\bif\b|,", text, maxsplit=1)
            if condition and not condition[0].strip():
                raise InputError("Give a condition after 'if', as in: break 120 if X < 0")
            self.debugger.add_breakpoint(where, "".join(condition).strip())
        self.say_stops()

    def do_clear(self, text: str) -> None:
        """clear [STEP|LABEL]: Remove the breakpoints at a place; alone, all of them."""
        if text:
            self.debugger.remove_breakpoint(text)
        else:
            self.debugger.clear_breakpoints()
        self.say_stops()

    def do_watch(self, text: str) -> None:
        """watch WHAT…: Stop just after a register or flag changes."""
        for name in names_in(text):
            self.debugger.watch(name)
        self.say_stops()

    def do_unwatch(self, text: str) -> None:
        """unwatch [WHAT…]: Remove watches; alone, all of them."""
        for name in names_in(text) or self.debugger.watches:
            self.debugger.unwatch(name)
        self.say_stops()

    def say_stops(self) -> None:
        breakpoints, watches = ", ".join(self.debugger.breakpoints), ", ".join(self.debugger.watches)
        self.say(f"Breakpoints: {breakpoints or 'none'}. Watches: {watches or 'none'}.")
