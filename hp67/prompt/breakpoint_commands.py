"""These commands set, change and list breakpoints and watches."""

import re

from hp67.debugger.breakpoints import Breakpoint, parse_place
from hp67.debugger.conditions import RELATION, parse_condition
from hp67.errors import InputError
from hp67.prompt import texts
from hp67.prompt.arguments import count_in, names_in
from hp67.prompt.reporting import ReportingShell
from hp67.tables import table

INFO_TOPICS = ("breakpoints", "watchpoints", "registers", "stack", "frame", "display")


class BreakpointCommands(ReportingShell):
    group = "Breakpoints and watches"

    def do_break(self, text: str) -> None:
        """break [STEP|LABEL [if CONDITION]]: Stop before a step runs.

        For example: break 120 if X < 0, break A, break LBL 1 if R4 >= R5 and not F2.
        With no place, as in break if X < 0, stop wherever the condition becomes true.
        The word break alone lists the breakpoints.
        """
        if text:
            self._add(text, temporary=False)
        self._say_stops()

    def do_tbreak(self, text: str) -> None:
        """tbreak STEP|LABEL [if CONDITION]: Set a breakpoint that stops only once."""
        self._add(text, temporary=True)
        self._say_stops()

    def do_clear(self, text: str) -> None:
        """clear [BREAKPOINT]: Remove a breakpoint, or all of them.

        A BREAKPOINT is its step or label, or the number that info b gives it, as in #2.
        """
        self.debugger.breakpoint_table.remove(self._meant(text, step_wins=True))
        self._say_stops()

    def do_disable(self, text: str) -> None:
        """disable [BREAKPOINT]: Switch off a breakpoint, or all of them."""
        for point in self._meant(text):
            point.enabled = False
        self._say_table()

    def do_enable(self, text: str) -> None:
        """enable [BREAKPOINT]: Switch on a breakpoint again, or all of them."""
        for point in self._meant(text):
            point.enabled = True
        self._say_table()

    def do_ignore(self, text: str) -> None:
        """ignore BREAKPOINT N: Let the next N hits of a breakpoint pass."""
        which, _, count = text.rpartition(" ")
        if not which:
            raise InputError("Give a breakpoint and a count, as in: ignore LBL 1 5")
        passes = count_in(count)
        for point in self._meant(which.strip()):
            point.ignore = passes
        self._say_table()

    def do_condition(self, text: str) -> None:
        """condition BREAKPOINT [CONDITION]: Change a breakpoint's condition, or take it away."""
        parts = re.fullmatch(r"((?i:LBL )?\S+) *(?:if )?(.*)", text)
        if not parts:
            raise InputError("Give a breakpoint and a condition, as in: condition #1 X < 0")
        points, holds = self._meant(parts[1]), parse_condition(parts[2])
        if not parts[2] and not all(point.place for point in points):
            raise InputError("That breakpoint is nothing but its condition. Remove it with clear.")
        for point in points:
            point.condition, point.holds = parts[2], holds
        self._say_table()

    def do_watch(self, text: str) -> None:
        """watch WHAT…: Stop just after a register or flag changes."""
        for name in names_in(text):
            self.debugger.watch(name)
        self._say_stops()

    def do_unwatch(self, text: str) -> None:
        """unwatch [WHAT…]: Remove these watches, or all of them."""
        for name in names_in(text) or self.debugger.watches:
            self.debugger.unwatch(name)
        self._say_stops()

    def do_info(self, text: str) -> None:
        """info b|registers|stack|display: Show the breakpoints (b), registers, stack, or values shown at each stop."""
        match next((topic for topic in INFO_TOPICS if topic.startswith(text)), None):
            case "breakpoints" | "watchpoints":
                self._say_table()
            case "registers":
                self.say(texts.registers_and_modes(self.workspace.view()))
            case "stack" | "frame":
                self.say_position(with_returns=True)
            case "display":
                self.say(f"Displayed at each stop: {', '.join(self.displayed) or 'nothing'}.")
            case _:
                raise InputError(f"There is no info on '{text[:40]}'. Choose from {', '.join(INFO_TOPICS)}.")

    def _add(self, text: str, temporary: bool) -> None:
        where, *condition = (part.strip() for part in re.split(r"\bif\b|,", text, maxsplit=1))
        if condition == [""]:
            raise InputError("Give a condition after 'if', as in: break 120 if X < 0")
        if not condition and RELATION.search(where):
            where, condition = "", [where]
        self.debugger.add_breakpoint(where or None, "".join(condition), temporary=temporary)

    def _meant(self, text: str, step_wins: bool = False) -> list[Breakpoint]:
        """A bare number is a step or, as in gdb, a breakpoint's own number, whichever there is."""
        points = self.debugger.breakpoint_table
        if not text:
            return list(points.all)
        numbered = [point for point in points.all if text.removeprefix("#") == str(point.number)]
        conditional = [point for point in points.all if not point.place and text.removeprefix("if ") == point.condition]
        placed = [] if text[0] == "#" or conditional else points.at(parse_place(text))
        if placed and numbered and placed != numbered and not step_wins:
            raise InputError(
                f"{text} is both a step and another breakpoint's number. Write {int(text):03d} or #{text}."
            )
        if found := placed or numbered or conditional:
            return found
        raise InputError(f"There is no breakpoint {text if text[0] == '#' else f'at {parse_place(text)}'}. See info b.")

    def _say_stops(self) -> None:
        points = (
            str(point) if point.enabled else f"{point} (disabled)" for point in self.debugger.breakpoint_table.all
        )
        self.say(f"Breakpoints: {', '.join(points) or 'none'}. {self._watches()}")

    def _say_table(self) -> None:
        if not (points := self.debugger.breakpoint_table.all):
            return self._say_stops()
        rows = [[f"#{point.number}", str(point), _notes(point)] for point in points]
        return self.say(f"{table(rows, '><<')}\n{self._watches()}")

    def _watches(self) -> str:
        return f"Watches: {', '.join(self.debugger.watches) or 'none'}."


def _notes(point: Breakpoint) -> str:
    notes = {
        f"hit {point.hits:,} {'time' if point.hits == 1 else 'times'}": True,
        f"ignoring the next {point.ignore:,}": bool(point.ignore),
        "temporary": point.temporary,
        "disabled": not point.enabled,
    }
    return ", ".join(note for note, applies in notes.items() if applies)
