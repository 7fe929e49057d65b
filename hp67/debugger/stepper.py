"""This is the half of the debugger that goes forwards and backwards, and decides when to stop."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from typing import NamedTuple

from hp67.calculator import Calculator
from hp67.debugger.breakpoints import Breakpoints, parse_place
from hp67.debugger.edits import is_edited, threat_of
from hp67.debugger.history import History, Moment
from hp67.debugger.stops import DONE, Stop, describe_move, describe_write
from hp67.debugger.watches import Watches
from hp67.debugger.writes import Write, last_write
from hp67.errors import InputError
from hp67.listings.contents import warn
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS
from hp67.scripts.actions import WriteCard
from hp67.scripts.agenda import Agenda
from hp67.scripts.limits import limit_passed
from hp67.scripts.pause_loops import MANY_PAUSES, PAUSE_ADVICE, PauseLoop
from hp67.scripts.player import Move, Player
from hp67.scripts.values import present_name

# This is 20 minutes of the real machine, and few enough moves that the way into the loop is still remembered.
_MOST_IDLE_PAUSES = 1000
# These take a few hundredths of a second.
_MOVES_BETWEEN_PROGRESS = 1000
_RETURN = BY_MNEMONIC["RTN"]


class Bookmark(NamedTuple):
    """A bookmark is a moment to come back to, with the keys that were waiting then."""

    moves: int
    agenda: Agenda


def never() -> bool:
    return False


class Stepper:
    """A stepper makes and undoes moves until a breakpoint, a watch, an Error or a limit calls for a stop."""

    def __init__(self, calculator: Calculator, history: int) -> None:
        self.calculator = calculator
        self._machine = calculator.machine
        self._player = Player(calculator, Agenda())
        # Front ends may read this, but leave moving through it to the debugger.
        self.history = History(self._player, history)
        # Front ends may list and disable these, and set their counts.
        self.breakpoint_table = Breakpoints()
        self._watches = Watches()
        # These programs have been written to a file.
        self._saved: list[bytes] = []
        # This asks for a stop, once, before a line of a script or a `reverse` does away with an edited program.
        self.guards_edits = False
        self._guarded_at: Moment | None = None
        # A front end can be told of each file that a script writes, and be called now and then during a long run.
        self.on_write: Callable[[str], object] | None = None
        self.on_progress: Callable[[], object] | None = None
        self._interrupted = False

    def mark_saved(self) -> None:
        """Notes that a front end has stored the program in its own way, so that it no longer counts as `edited`."""
        self._saved.append(self._machine.program.steps)

    @property
    def edited(self) -> bool:
        """Says whether memory holds a program that neither came from a card nor has been written to one."""
        return is_edited(self._machine) and self._machine.program.steps not in self._saved

    @property
    def has_work(self) -> bool:
        """Says whether anything would happen without being asked: a running program, or keys still to press."""
        upcoming = self.history.upcoming
        return self._machine.can_run or (not upcoming.move.step if upcoming else self._player.agenda.has_keys)

    def key(self, count: int = 1) -> Stop:
        """Plays the script's next words or lines, each with the program that it starts."""
        if not self.has_work:
            raise InputError("No keys are waiting. Line up a keystroke script first.")
        left = count

        def finished() -> bool:
            nonlocal left
            left -= not self._machine.can_run
            return left <= 0 or not self.has_work

        return self._forward(finished)

    def step(self, count: int = 1) -> Stop:
        """Makes exactly `count` moves, into subroutines and past breakpoints, unless an Error or overflow comes."""
        goal = self._moves() + count
        return self._forward(lambda: self.history.moves >= goal, watchful=False) if count > 0 else DONE

    def over(self) -> Stop:
        """Does what `step` does, but runs a subroutine through to its return."""
        return self._until_depth(0)

    def out(self) -> Stop:
        """Runs until the present subroutine returns, or the program stops."""
        return self._until_depth(-1)

    def until(self, where: int | str | None = None) -> Stop:
        """Runs to a step or label. Without one, runs to a later step of this routine, which gets out of a loop."""
        m, start = self._machine, self._machine.next_step
        if where is None:
            return self._until_depth(0, lambda: m.next_step > start)
        place = parse_place(where)
        place.first_step(m)
        return self.resume(until=lambda: m.can_run and place.is_on(m, m.next_step))

    def resume(self, *, until: Callable[[], bool] = never) -> Stop:
        """Runs until the program and any waiting keys are finished, or `until` is true after a move.

        With neither a program nor keys, it starts at the pointer as R/S does.
        """
        return self._forward(lambda: not self.has_work or until())

    def back(self, count: int = 1) -> Stop:
        """Undoes exactly `count` moves, past breakpoints and watches."""
        self.history.catch_up()
        for _ in range(count):
            if not self.history.undo():
                return self._start()
        return DONE

    def mark(self) -> Bookmark:
        return Bookmark(self._moves(), self._player.agenda)

    def return_to(self, mark: Bookmark) -> Stop:
        """Undoes every move since the mark for good: going forwards does not replay them."""
        stop = self.back(self._moves() - mark.moves)
        if stop == DONE:
            self.history.plan(mark.agenda)
        return stop

    def reverse(self, name: str | None = None) -> Stop:
        """Goes back to the last breakpoint, or to just before the last change of a watched value or write of `name`."""
        self.history.catch_up()
        began = self.history.now
        if name is not None:
            write = self.last_write(name)
            if write is None:
                raise InputError(f"Nothing in the history wrote {present_name(self._machine, name)}.")
            for _ in range(write.moves_ago):
                if stop := self._before_undoing_an_edit(began):
                    return stop
                self.history.undo()
            return Stop("watch", f"Before {describe_write(write)}")
        with self._interruptible():
            while not self._interrupted:
                if stop := self._before_undoing_an_edit(began):
                    return stop
                later = self._watches.values(self._machine)
                if not (undone := self.history.undo()):
                    return self._start()
                if changes := self._watches.changes(self._watches.values(self._machine), later):
                    return Stop("watch", f"Before {describe_move(undone.move)}, which changes {changes}.")
                if undone.move.step and (stop := self._at_breakpoint(forwards=False)):
                    return stop
        return Stop("interrupted", "Interrupted.")

    def last_write(self, name: str) -> Write | None:
        """Finds the latest move that wrote a value, following it back through P⇄S. The debugger stays where it is."""
        self.history.catch_up()
        return last_write(self.history, present_name(self._machine, name))

    def _moves(self) -> int:
        self.history.catch_up()
        return self.history.moves

    def _record(self, make_move: Callable[[], Move]) -> None:
        try:
            self.history.record(move := make_move())
        except InputError:
            self.history.catch_up("a line that was refused")
            raise
        if self.on_write:
            for file in move.written:
                self.on_write(str(file))
        if self._machine.program_mode and any(isinstance(each, WriteCard) for each in move.actions):
            self.mark_saved()

    def _next_move(self) -> Move:
        """Makes the player's next move, or else runs the step at the pointer."""
        if not (self._machine.can_run or self._player.agenda.has_keys):
            if self._machine.program_mode:
                raise InputError("The switch is at PRGM, where nothing runs. Move it with 'keys RUN'.")
            if self.calculator.wants_card:
                raise InputError("The calculator is waiting at Crd. Give it a card, or cancel with any key.")
            self._machine.start()
        return self._player.forward(steps=1)

    def _until_depth(self, goal: int, there: Callable[[], bool] = lambda: True) -> Stop:
        # Calls are counted here, because the machine forgets a fourth level and its own depth would then mislead.
        depth, m = 0, self._machine
        was_paused, returns = m.paused, len(m.returns)

        def finished() -> bool:
            nonlocal depth, was_paused, returns
            move = self.history.now.move
            if move.step:
                instruction = INSTRUCTIONS[m.program.steps[move.step - 1]]
                if instruction.family == "GSB":
                    depth += 1
                elif instruction is _RETURN:
                    depth -= 1
            elif was_paused:
                # Keys in a PAUSE can call and return too.
                depth += len(m.returns) - returns
            was_paused, returns = m.paused, len(m.returns)
            return depth < goal or (depth == goal and there()) or not self._machine.can_run

        return self._forward(finished)

    def _forward(
        self, finished: Callable[[], bool], watchful: bool = True, first: Callable[[], Move] | None = None
    ) -> Stop:
        """Makes one move, `first` if that is given, and then more until `finished` or something calls for a stop."""
        m, history = self._machine, self.history
        history.catch_up()
        limit, steps, loop = self.calculator.max_steps, 0, PauseLoop()
        earlier_output = m.output_length
        has_stops = bool(self._watches.names or self.breakpoint_table.all)
        with self._interruptible():
            while not self._interrupted:
                before = self._watches.values(self._machine) if self._watches.names else None
                had_error, paused_before = m.error, m.paused and m.next_step
                if history.upcoming and not first:
                    history.redo()
                elif m.can_run and not (first or m.paused):
                    # Nearly every move is a plain step, which needs no agenda and cannot be refused.
                    history.record(self._player.run(steps=1))
                elif self.guards_edits and not first and (stop := self._before_losing_edits()):
                    return stop
                else:
                    self._record(first or self._next_move)
                move, first = history.now.move, None
                for message in move.warnings:
                    warn(message)
                if self.on_progress and not history.moves % _MOVES_BETWEEN_PROGRESS:
                    self.on_progress()
                if m.error and (move.step or not had_error):
                    return Stop("error", f"Error: {m.error}.")
                if m.overflow:
                    return Stop("overflow", f"Stopped by {m.overflow}.")
                if watchful and (has_stops or move.outcomes):
                    # Keys pressed in a PAUSE do not arrive at the next step a second time.
                    arrived = bool(move.step) or not m.paused or m.next_step != paused_before
                    if stop := self._called_for(before, move, arrived):
                        return stop
                if finished():
                    return DONE
                steps, loop = (steps + 1, loop) if move.step else (0, PauseLoop())
                if m.paused and move.step and loop.lap(m, limit - steps) and watchful and self._gives_up(loop):
                    return Stop("limit", f"Stopped in a PAUSE that nothing but a key will end. {PAUSE_ADVICE}")
                if passed := limit_passed(steps, m.output_length - earlier_output, limit):
                    advice = f" {PAUSE_ADVICE}" if loop.pauses >= MANY_PAUSES else ""
                    return Stop("limit", f"Stopped at {passed}.{advice}")
        return Stop("interrupted", "Interrupted.")

    def _before_losing_edits(self) -> Stop | None:
        agenda = self._player.agenda
        if self._machine.can_run or agenda.typed or not agenda.script or self._guarded_at is self.history.now:
            return None
        # A card that cannot be read is refused in its turn.
        with suppress(InputError):
            if self.edited and threat_of(self._machine, action := agenda.script.first):
                self._guarded_at = self.history.now
                message = f"Stopped before '{action.text}', which would do away with the edited program."
                return Stop("edits", f"{message} 'save FILE' keeps it, and going on loses it.")
        return None

    def _before_undoing_an_edit(self, began: Moment) -> Stop | None:
        """Gives no stop at the moment where a `reverse` began, so that a second `reverse` goes on."""
        now = self.history.now
        if not self.guards_edits or now is began or now.move.step or not self.edited:
            return None
        if self.history.one_move_ago().program == self._machine.program:
            return None
        return Stop("edits", "Stopped just after an edit of the program. Going back further undoes it.")

    def _gives_up(self, loop: PauseLoop) -> bool:
        """Says whether to stop in an endless loop. A breakpoint that is counting down will stop it anyway."""
        return loop.pauses >= _MOST_IDLE_PAUSES and not any(point.ignore for point in self.breakpoint_table.all)

    def _called_for(self, before: list[Decimal] | None, move: Move, arrived: bool) -> Stop | None:
        if before and (changes := self._watches.changes(before, self._watches.values(self._machine))):
            return Stop("watch", f"Watch: {describe_move(move)} changed {changes}.")
        for outcome in move.outcomes:
            if outcome.verdict == "differs":
                return Stop("expectation", outcome.complaint)
        return self._at_breakpoint() if self.breakpoint_table.all and arrived and self._machine.can_run else None

    def _at_breakpoint(self, forwards: bool = True) -> Stop | None:
        point = self.breakpoint_table.stopping(self._machine, self.history.one_move_ago, forwards)
        if point is None:
            return None
        where = point if point.place else f"{self._machine.next_step:03d}, where {point.condition} has become true"
        return Stop("breakpoint", f"Breakpoint at {where}.")

    def _start(self) -> Stop:
        forgotten = self.history.forgotten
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
        except KeyboardInterrupt:
            # Another signal's handler has raised this, perhaps in the middle of an instruction.
            self._machine.restore(self.history.now.snapshot)
            raise
        finally:
            signal.signal(signal.SIGINT, previous)
