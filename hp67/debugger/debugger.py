"""The debugger's abilities, for Python, the prompt and the panel alike."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from hp67.arithmetic.numbers import all_digits, clamp, tidy
from hp67.calculator import MAX_LINES, Calculator
from hp67.debugger.agenda import Queue
from hp67.debugger.breakpoints import Breakpoint, parse_breakpoint
from hp67.debugger.history import MAX_MOVES, Moment
from hp67.debugger.player import Assign, Load, Player
from hp67.debugger.trace import Row, trace_rows
from hp67.debugger.writes import Write, last_write
from hp67.errors import InputError
from hp67.files import StrPath
from hp67.machine import quantities
from hp67.machine.card import Card
from hp67.machine.program import Program
from hp67.scripts.actions import WriteCard
from hp67.scripts.keytext import KeyText, parse_number
from hp67.scripts.script import read_script


@dataclass(frozen=True)
class Stop:
    """Why the debugger stopped.

    `reason` is `done`, `breakpoint`, `watch`, `error`, `overflow`, `expectation` (one that failed), `limit`,
    `interrupted`, or `start` (of history).
    """

    reason: str
    message: str = ""


DONE = Stop("done")


class Debugger:
    """Drives a calculator a move at a time, and remembers the last `history` moves.

    A move is one program step, or one thing that a person does: a word of key text, a card, a value set.
    """

    def __init__(self, calculator: Calculator | None = None, *, history: int = MAX_MOVES) -> None:
        if history < 1:
            raise InputError(f"history is {history}. Keep at least one move.")
        self.calculator = calculator or Calculator()
        self._machine = self.calculator._machine
        self._player = Player(self._machine, history)
        self._history = self._player.history
        self._breakpoints: list[Breakpoint] = []
        self._watches: list[str] = []
        self._interrupted = False

    def load(self, program: Program | Card) -> None:
        self._player.catch_up()
        self._player.perform([Load("", "", program if isinstance(program, Card) else Card(program))], "a card")

    def write(self, path: StrPath, overwrite: bool = False) -> None:
        """Feeds a blank card, which takes the registers after W/DATA and the program in PRGM mode, into a file."""
        self._player.catch_up()
        self._player.perform([WriteCard("", "", Path(path), overwrite)], f"write {path}")

    def script(self, path: StrPath) -> None:
        """Lines up a keystroke script for `key`, `step` and `resume`, in place of any other."""
        actions = read_script(path, self.calculator.model).actions
        self._player.catch_up()
        self._history.plan(self._player.agenda._replace(script=Queue(actions), for_pauses=()))

    def value(self, name: str) -> Decimal:
        """X, Y, Z, T, LASTX, a register such as R4, S0, RA or I, or a flag F0 to F3 as 0 or 1."""
        return tidy(quantities.read(self._machine, quantities.canonical(name)))

    def set(self, name: str, value: Decimal | int | str) -> None:
        name, number = quantities.canonical(name), parse_number(str(value))
        if name in quantities.FLAGS and number not in (0, 1):
            raise InputError(f"{name} is a flag. Set it to 0 or 1.")
        self._player.catch_up()
        number = clamp(self._machine.arithmetic.round(number))
        self._player.perform([Assign("", "", name, number)], f"set {name} {value}")

    @property
    def breakpoints(self) -> list[str]:
        return list(map(str, self._breakpoints))

    def add_breakpoint(self, where: int | str, condition: str = "") -> None:
        """Stops before a step (120) or a label ("A", "LBL 1") runs, if the condition ("X < 0") then holds."""
        new = parse_breakpoint(where, condition)
        if str(new) not in self.breakpoints:
            self._breakpoints.append(new)

    def remove_breakpoint(self, where: int | str) -> None:
        place = parse_breakpoint(where).where
        kept = [point for point in self._breakpoints if point.where != place]
        if len(kept) == len(self._breakpoints):
            raise InputError(f"There is no breakpoint at {place}.")
        self._breakpoints = kept

    @property
    def watches(self) -> list[str]:
        return list(self._watches)

    def watch(self, name: str) -> None:
        """Stops just after the value changes."""
        if (name := quantities.canonical(name)) not in self._watches:
            self._watches.append(name)

    def unwatch(self, name: str) -> None:
        if (name := quantities.canonical(name)) not in self._watches:
            raise InputError(f"{name} is not being watched.")
        self._watches.remove(name)

    def keys(self, text: str) -> Stop:
        """Presses keys in place of any left over from the last call, and runs the programs that they start."""
        actions = KeyText(self.calculator.model).parse(text)
        self._player.catch_up()
        self._player.type_ahead(actions)
        m, player = self._machine, self._player
        if not actions:
            return DONE
        # A PAUSE that the debugger stopped in takes all the keys before the program goes on.
        in_pause = m.paused

        def move() -> None:
            nonlocal in_pause
            in_pause = in_pause and m.paused
            if player.agenda.typed and (in_pause or not player.agenda.typed.position):
                player.play_word()
            else:
                player.forward()

        return self._forward(lambda: not (m.can_run or player.agenda.typed), move=move)

    def key(self, count: int = 1) -> Stop:
        """Plays the script's next words or lines, each with the program that it starts."""
        if not self._player.has_work:
            raise InputError("No keys are waiting. Line up a keystroke script first.")
        left = count

        def finished() -> bool:
            nonlocal left
            left -= not self._machine.can_run
            return left <= 0 or not self._player.has_work

        return self._forward(finished)

    def step(self, count: int = 1) -> Stop:
        """Makes exactly `count` moves, into subroutines and past breakpoints, unless an Error or overflow comes."""
        goal = self._moves() + count
        return self._forward(lambda: self._history.moves >= goal, watchful=False) if count > 0 else DONE

    def over(self) -> Stop:
        """Like `step`, but runs a subroutine through to its return."""
        return self._until_depth(0)

    def out(self) -> Stop:
        """Runs until the present subroutine returns, or the program stops."""
        return self._until_depth(-1)

    def resume(self) -> Stop:
        """Runs until the program and any waiting keys are finished. With neither, starts at the pointer as R/S does."""
        return self._forward(lambda: not self._player.has_work)

    def back(self, count: int = 1) -> Stop:
        """Undoes exactly `count` moves, past breakpoints and watches."""
        self._player.catch_up()
        for _ in range(count):
            if not self._history.undo():
                return self._start()
        return DONE

    def reverse(self, name: str | None = None) -> Stop:
        """Goes back to the last breakpoint, or to just before the last change of a watched value or write of `name`."""
        self._player.catch_up()
        if name is not None:
            write = self.last_write(name)
            if write is None:
                raise InputError(f"Nothing in the history wrote {quantities.canonical(name)}.")
            self.back(write.moves_ago)
            return Stop("watch", f"Before {describe_write(write)}")
        with self._interruptible():
            while not self._interrupted:
                later = self._watched()
                if not (undone := self._history.undo()):
                    return self._start()
                if changes := self._changes(self._watched(), later):
                    return Stop("watch", f"Before {describe_move(undone)}, which changes {changes}.")
                if undone.step and (stop := self._at_breakpoint()):
                    return stop
        return Stop("interrupted", "Interrupted.")

    def last_write(self, name: str) -> Write | None:
        """The latest move that wrote a value, followed back through P⇄S. Goes nowhere."""
        self._player.catch_up()
        return last_write(self._history, quantities.canonical(name))

    def trace(self) -> Iterator[Row]:
        """Each remembered step, oldest first, with `step`, `instruction`, `x`, `y`, `z`, `t` and `last_x` after it."""
        return trace_rows(self._history)

    def counts(self) -> dict[int, int]:
        """How often each step of the program has run; 0 for those that never have."""
        used = len(self._machine.program.steps.rstrip(b"\0"))
        ran = +self._history.counts
        return {step: ran[step] for step in range(1, max(used, *ran, 0) + 1)}

    def _moves(self) -> int:
        self._player.catch_up()
        return self._history.moves

    def _until_depth(self, goal: int) -> Stop:
        # Counted here, because the machine forgets a fourth level and its own depth would then mislead.
        depth = 0

        def finished() -> bool:
            nonlocal depth
            move = self._history.now
            if move.step:
                depth += move.text.startswith("GSB") - (move.text == "RTN")
            return depth <= goal or not self._machine.can_run

        return self._forward(finished)

    def _forward(
        self, finished: Callable[[], bool], watchful: bool = True, move: Callable[[], None] | None = None
    ) -> Stop:
        """Makes one move, and then more until `finished` or something calls for a stop."""
        m, history, move = self._machine, self._history, move or self._player.forward
        self._player.catch_up()
        limit, steps = self.calculator._max_steps, 0
        most_lines = len(m.tape) + len(m.shown) + MAX_LINES
        with self._interruptible():
            while not self._interrupted:
                before = self._watched() if self._watches else None
                had_error = m.error
                move()
                now = history.now
                if m.error and (now.step or not had_error):
                    return Stop("error", f"Error: {m.error}.")
                if m.overflow:
                    return Stop("overflow", f"Stopped by {m.overflow}.")
                if watchful and (stop := self._called_for(before, now)):
                    return stop
                if finished():
                    return DONE
                steps = steps + 1 if now.step else 0
                if steps >= limit or len(m.tape) + len(m.shown) > most_lines:
                    what = f"{limit:,} steps" if steps >= limit else f"{MAX_LINES:,} lines of output"
                    return Stop("limit", f"Stopped at the limit of {what} for one key press.")
        return Stop("interrupted", "Interrupted.")

    def _called_for(self, before: list[Decimal] | None, now: Moment) -> Stop | None:
        if before and (changes := self._changes(before, self._watched())):
            return Stop("watch", f"Watch: {describe_move(now)} changed {changes}.")
        for outcome in now.outcomes:
            if outcome.verdict == "differs":
                return Stop("expectation", outcome.complaint)
        # Keys pressed in a PAUSE do not arrive at the next step a second time.
        arrived = self._breakpoints and self._machine.can_run and (now.step or not self._machine.paused)
        return self._at_breakpoint() if arrived else None

    def _at_breakpoint(self) -> Stop | None:
        m = self._machine
        for point in self._breakpoints:
            if point.is_on(m, m.step or 1) and point.holds(m):
                return Stop("breakpoint", f"Breakpoint at {point}.")
        return None

    def _watched(self) -> list[Decimal]:
        return [quantities.read(self._machine, name) for name in self._watches]

    def _changes(self, before: list[Decimal], after: list[Decimal]) -> str:
        return ", ".join(
            f"{name} from {all_digits(old)} to {all_digits(new)}"
            for name, old, new in zip(self._watches, before, after, strict=True)
            if old != new
        )

    def _start(self) -> Stop:
        forgotten = self._history.forgotten
        lost = f" The {forgotten:,} moves before it have been forgotten." if forgotten else ""
        return Stop("start", f"This is the start of the history.{lost}")

    @contextmanager
    def _interruptible(self) -> Iterator[None]:
        """Turns Ctrl-C into a stop between two moves."""
        self._interrupted = False
        if threading.current_thread() is not threading.main_thread():
            yield
            return
        previous = signal.signal(signal.SIGINT, lambda *_: setattr(self, "_interrupted", True))
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, previous)


def describe_move(move: Moment | Write) -> str:
    return f"step {move.step:03d} ({move.text})" if move.step else f"'{move.text}'"


def describe_write(write: Write) -> str:
    return f"{describe_move(write)}, which wrote {all_digits(write.new)} over {all_digits(write.old)} in {write.name}."
