"""The debugger's abilities, for Python, the prompt and the panel alike."""

import signal
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from hp67.arithmetic.numbers import all_digits
from hp67.calculator import Calculator, limit_passed
from hp67.cards import write_card
from hp67.cards.bundled import LISTING
from hp67.debugger.actions import AdvancePaper, Assign, Feed, Load, Restart
from hp67.debugger.breakpoints import Breakpoints, parse_place
from hp67.debugger.edits import as_it_came, is_edited, notation_of, status_drift, threat_of
from hp67.debugger.history import MAX_MOVES, History, Moment, state_at
from hp67.debugger.sections import Section
from hp67.debugger.trace import TraceRow, trace_rows
from hp67.debugger.writes import Write, last_write
from hp67.errors import InputError, InputWarning
from hp67.files import StrPath
from hp67.machine import quantities, timing
from hp67.machine.card import Card, Side
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS
from hp67.machine.printer import PRINTER_MODES
from hp67.machine.program import STEPS, Program
from hp67.scripts.actions import Action, Press, ReadCard, Switch, WriteCard
from hp67.scripts.agenda import Agenda, Queue
from hp67.scripts.lost_keys import loss_to_a_run
from hp67.scripts.pause_loops import MANY_PAUSES, PAUSE_ADVICE, PauseLoop
from hp67.scripts.player import Move, Player
from hp67.scripts.script import Script, read_script
from hp67.scripts.typed_lines import TypedLines
from hp67.scripts.values import Value, held_value, present_name


@dataclass(frozen=True)
class Stop:
    """Says why the debugger stopped.

    `reason` is `done`, `breakpoint`, `watch`, `error`, `overflow`, `expectation` (one that failed), `limit`,
    `interrupted`, `start` (of history), or `edits` (see `Debugger.guards_edits`).
    """

    reason: str
    message: str = ""


class Bookmark(NamedTuple):
    """A bookmark is a moment to come back to, with the keys that were waiting then."""

    moves: int
    agenda: Agenda


DONE = Stop("done")
# A warning names this many words of key text.
_MOST_NAMED = 12
# This is 20 minutes of the real machine, and few enough moves that the way into the loop is still remembered.
_MOST_IDLE_PAUSES = 1000
# These take a few hundredths of a second.
_MOVES_BETWEEN_PROGRESS = 1000
_RETURN = BY_MNEMONIC["RTN"]


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=4)


def _never() -> bool:
    return False


class Debugger:
    """Drives a calculator a move at a time, and remembers the last `history` moves.

    A move is one program step, or one thing that a person does: a word of key text, a card, a value set.
    """

    def __init__(self, calculator: Calculator | None = None, *, history: int = MAX_MOVES) -> None:
        if history < 1:
            raise InputError(f"history is {history}. Keep at least one move.")
        self.calculator = calculator or Calculator()
        self._machine = self.calculator.machine
        self._player = Player(self.calculator, Agenda())
        # Front ends may read this, but leave moving through it to the debugger.
        self.history = History(self._player, history)
        # Front ends may list and disable these, and set their counts.
        self.breakpoint_table = Breakpoints()
        self._beginning = state_at(self.history.now)
        self._script: Sequence[Action] = ()
        # These programs have been written to a file.
        self._saved: list[bytes] = []
        # Whether to stop, once, before a line of a script or a `reverse` does away with an edited program.
        self.guards_edits = False
        # A front end can be told of each file that a script writes, and be called now and then during a long run.
        self.on_write: Callable[[str], object] | None = None
        self.on_progress: Callable[[], object] | None = None
        self._guarded_at: Moment | None = None
        self._typed_lines = TypedLines()
        self._typed_up_to: Moment | None = None
        self._watches: list[str] = []
        self._interrupted = False

    def __repr__(self) -> str:
        return f"<Debugger at step {self.calculator.step:03d} of {self.calculator!r}>"

    def load(self, program: Program | Card, *, saved: bool = True) -> None:
        """Reads a whole card as one move. Without `saved`, its program is in no file, and so counts as `edited`."""
        card = program if isinstance(program, Card) else Card(program)
        self._perform(Load("a card", "", card, saved))
        if card.program and not saved:
            self._saved.clear()

    def feed(self, side: Side | None = None) -> Side | None:
        """Passes one side, or a blank one, through the slot as one move. Returns what was written on it."""
        card = Feed("a card", "", side)
        self._perform(card)
        return card.written[0]

    def switch_off(self) -> None:
        """Switches the calculator off and on again, as one move."""
        self._perform(Switch("OFF", "", "OFF"))

    def mark_saved(self) -> None:
        """Notes that a front end has stored the program in its own way, so that it no longer counts as `edited`."""
        self._saved.append(self._machine.program.steps)

    @property
    def edited(self) -> bool:
        """Says whether memory holds a program that neither came from a card nor has been written to one."""
        return is_edited(self._machine) and self._machine.program.steps not in self._saved

    def save(self, path: StrPath, overwrite: bool = False) -> list[Path]:
        """Stores the program with the comments, status and data that it came with. Returns the files made."""
        m = self._machine
        if not any(m.program.steps):
            raise InputError("There is no program to save. For the registers, press W/DATA and write a card.")
        # For a card file, the model says which calculator the card is for.
        model = notation_of(m) if Path(path).suffix.lower() == LISTING else m.model
        paths = write_card(as_it_came(m), path, overwrite=overwrite, model=model)
        self.mark_saved()
        return paths

    def write(self, path: StrPath, overwrite: bool = False) -> list[Path]:
        """Feeds a blank card, which takes the registers after W/DATA and the program in PRGM mode, into a file.

        As a real card does, it records the present flags and modes, with a warning if they are not the program's own.
        """
        blank = WriteCard(f"write {path}", "", Path(path), overwrite)
        self._perform(blank)
        if self._machine.program_mode and (drift := status_drift(self._machine)):
            _warn(f"The card records {drift}, as a real one would. 'save' keeps the status that the program came with.")
        return blank.written

    def script(self, path: StrPath | Script) -> None:
        """Lines up a keystroke script for `key`, `step` and `resume`, in place of any other."""
        self._script = (path if isinstance(path, Script) else read_script(path, self.calculator.model)).actions
        self.history.catch_up()
        self.history.plan(self._player.agenda._replace(script=Queue(self._script), for_pauses=()))

    def restart(self) -> None:
        """Puts the calculator and any script back as they began, as one move. The program stays, edits and all."""
        self.history.catch_up()
        self._player.agenda = Agenda(script=Queue(self._script))
        self._record(lambda: self._player.perform([Restart("restart", "", self._beginning)], "restart"))

    def value(self, name: str) -> Decimal:
        """Returns X, Y, Z, T, LASTX, a register such as R4, S0, RA, I or (i), or a flag F0 to F3 as 0 or 1."""
        return self.calculator[name]

    def set(self, name: str, value: Value) -> None:
        name = present_name(self._machine, name)
        self._perform(Assign(f"set {name} {value}", "", name, held_value(self._machine, name, value)))

    @property
    def has_work(self) -> bool:
        """Says whether anything would happen without being asked: a running program, or keys still to press."""
        upcoming = self.history.upcoming
        return self._machine.can_run or (not upcoming.move.step if upcoming else self._player.agenda.has_keys)

    def waiting_keys(self, most: int) -> list[str]:
        """Returns the next words of key text and lines of the script."""
        agenda = self._player.agenda
        return (agenda.typed.words(most) + agenda.script.words(most))[:most]

    @property
    def breakpoints(self) -> list[str]:
        return list(map(str, self.breakpoint_table.all))

    @property
    def breakpoint_steps(self) -> frozenset[int]:
        """Returns the steps that have an enabled breakpoint, by number or by label."""
        places = [point.place for point in self.breakpoint_table.all if point.place and point.enabled]
        return frozenset(step for place in places for step in range(1, STEPS + 1) if place.is_on(self._machine, step))

    def add_breakpoint(self, where: int | str | None, condition: str = "", *, temporary: bool = False) -> None:
        """Stops before a step (120) or a label ("A", "LBL 1") runs, if the condition ("X < 0") then holds.

        With no place, it stops wherever the condition becomes true. A temporary breakpoint goes once it has stopped.
        """
        self.breakpoint_table.add(where, condition, temporary)

    def has_breakpoint(self, where: int | str) -> bool:
        return bool(self.breakpoint_table.at(parse_place(where)))

    def step_of(self, where: int | str) -> int:
        """Returns the number of a step (120), or that of the first step with a label ("A", "LBL 1")."""
        return parse_place(where).first_step(self._machine)

    def remove_breakpoint(self, where: int | str) -> None:
        place = parse_place(where)
        if not (points := self.breakpoint_table.at(place)):
            raise InputError(f"There is no breakpoint at {place}.")
        self.breakpoint_table.remove(points)

    def clear_breakpoints(self) -> None:
        self.breakpoint_table.all.clear()

    @property
    def watches(self) -> list[str]:
        return list(self._watches)

    def watch(self, name: str) -> None:
        """Stops just after the value changes."""
        if (name := present_name(self._machine, name)) not in self._watches:
            self._watches.append(name)

    def unwatch(self, name: str) -> None:
        if (name := present_name(self._machine, name)) not in self._watches:
            raise InputError(f"{name} is not being watched.")
        self._watches.remove(name)

    def keys(self, text: str, *, until: Callable[[], bool] = _never, held: bool = True) -> Stop:
        """Presses keys in place of any left over from the last call, and runs the programs that they start.

        A PAUSE that the debugger is holding takes the keys, and then the program goes on, unless they end with MERGE or
        only move switches. `until` is asked after each move, and leaves the rest for `resume` once it is true. `held`
        is as for `press`.
        """
        m, player = self._machine, self._player
        self.history.catch_up()
        follows_on, self._typed_up_to = self._typed_up_to is self.history.now, None
        actions = self._typed_lines.parse(text, m, follows_on)
        only_switches = all(isinstance(action, Switch) for action in actions)
        for action in actions:
            if isinstance(action, ReadCard):
                action.peek()
        self._type_ahead(actions)
        if not actions:
            return DONE

        def first_word() -> Move:
            if held:
                self._stop_held_program(actions[0])
            elif isinstance(first := actions[0], Press) and (loss := loss_to_a_run(m, first.key, first.text)):
                _warn(loss)
            return player.play_word()

        def finished() -> bool:
            waits = not m.can_run or (m.paused and player.agenda.typed_in_pause and (m.merge or only_switches))
            return (waits and not player.agenda.typed) or until()

        stop = self._forward(finished, first=first_word)
        self._typed_up_to = None if player.agenda.typed else self.history.now
        return stop

    def press(self, key: int, name: str = "", *, held: bool = True) -> Stop:
        """Presses one physical key as one move, which starts a program but does not run it.

        A front end that is letting the program run says `held=False`, and the key then does no more than stop it.
        """
        self._type_ahead(())
        return self._by_hand(Press(name or f"key {key}", "", key, True), held)

    def slide(self, position: str, *, held: bool = True) -> Stop:
        """Moves a switch to PRGM, RUN, MAN, NORM or TRACE, as one move. `held` is as for `press`."""
        return self._by_hand(Switch(position, "", position), held)

    def advance_paper(self) -> None:
        self._perform(AdvancePaper("paper advance", ""))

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

    def resume(self, *, until: Callable[[], bool] = _never) -> Stop:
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
                later = self._watched()
                if not (undone := self.history.undo()):
                    return self._start()
                if changes := self._changes(self._watched(), later):
                    return Stop("watch", f"Before {describe_move(undone.move)}, which changes {changes}.")
                if undone.move.step and (stop := self._at_breakpoint(forwards=False)):
                    return stop
        return Stop("interrupted", "Interrupted.")

    def last_write(self, name: str) -> Write | None:
        """Finds the latest move that wrote a value, following it back through P⇄S. The debugger stays where it is."""
        self.history.catch_up()
        return last_write(self.history, present_name(self._machine, name))

    def why(self, name: str = "X") -> str:
        """Returns the formula that gave a value, how many of its digits are right, and which steps lost the rest."""
        # Imported here because mpmath is slow to load.
        from hp67.debugger.why import why

        return why(self.history, present_name(self._machine, name))

    def trace(self) -> Iterator[TraceRow]:
        """Yields each remembered step, oldest first: `step`, `instruction`, and `x`, `y`, `z`, `t` and `last_x`."""
        return trace_rows(self.history)

    def counts(self) -> dict[int, int]:
        """Returns how often each step has run. Another card or an edit has its own counts."""
        self.history.catch_up()
        ran, memory = self.history.now.tally.counts, self._machine.program.steps
        used = max((step for step in range(1, STEPS + 1) if ran[step] or memory[step - 1]), default=0)
        return {step: ran[step] for step in range(1, used + 1)}

    def times(self) -> dict[Section, float]:
        """Returns the real machine's seconds from each label to the next, without subroutines, longest first."""
        self.history.catch_up()
        return {section: float(timing.seconds(time)) for section, time in self.history.times().most_common()}

    def _moves(self) -> int:
        self.history.catch_up()
        return self.history.moves

    def _type_ahead(self, actions: Sequence[Action]) -> None:
        self.history.catch_up()
        # Keys that have been undone were given up on purpose.
        if not self.history.upcoming and (dropped := self._player.agenda.typed.words(_MOST_NAMED)):
            _warn(f"The keys that were still waiting ({' '.join(dropped)}) were dropped for the new ones.")
        self.history.plan(self._player.agenda._replace(typed=Queue(actions), typed_in_pause=self.calculator.paused))

    def _perform(self, action: Action) -> None:
        """Performs the action as one move, even in the middle of a program."""
        self.history.catch_up()
        self._record(lambda: self._player.perform([action], action.text))

    def _by_hand(self, action: Action, held: bool) -> Stop:
        def move() -> Move:
            if held:
                self._stop_held_program(action)
            return self._player.perform([action], action.text)

        return self._forward(lambda: True, first=move)

    def _stop_held_program(self, coming: Action) -> None:
        """A program that the debugger is holding counts as stopped, or the first key would do no more than stop it."""
        if not self._machine.can_run or self.calculator.paused:
            return
        if isinstance(coming, Switch) and coming.position in PRINTER_MODES:
            # This is no key, so a number that the program is half way through must stay open.
            self._machine.halt()
        else:
            self._machine.stop()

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
        has_stops = bool(self._watches or self.breakpoint_table.all)
        with self._interruptible():
            while not self._interrupted:
                before = self._watched() if self._watches else None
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
                    _warn(message)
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
        if before and (changes := self._changes(before, self._watched())):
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

    def _watched(self) -> list[Decimal]:
        return [quantities.read(self._machine, name) for name in self._watches]

    def _changes(self, before: list[Decimal], after: list[Decimal]) -> str:
        return ", ".join(
            f"{name} from {all_digits(old)} to {all_digits(new)}"
            for name, old, new in zip(self._watches, before, after, strict=True)
            if old != new
        )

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


def describe_move(move: Move | Write) -> str:
    return f"step {move.step:03d} ({move.text})" if move.step else f"'{move.text}'"


def describe_write(write: Write) -> str:
    return f"{describe_move(write)}, which wrote {all_digits(write.new)} over {all_digits(write.old)} in {write.name}."
