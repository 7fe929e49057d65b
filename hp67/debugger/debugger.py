"""`Debugger` is the one debugger that Python users and every front end call."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from pathlib import Path

from hp67.calculator import Calculator
from hp67.cards import write_card
from hp67.cards.bundled import LISTING
from hp67.debugger.actions import AdvancePaper, Assign, Feed, Load, Restart
from hp67.debugger.breakpoints import parse_place
from hp67.debugger.edits import as_it_came, notation_of, status_drift
from hp67.debugger.history import MAX_MOVES, Moment, state_at
from hp67.debugger.sections import Section
from hp67.debugger.stepper import Stepper, never
from hp67.debugger.stops import DONE, Stop
from hp67.debugger.trace import TraceRow, trace_rows
from hp67.errors import InputError
from hp67.files import StrPath
from hp67.listings.contents import warn
from hp67.machine import timing
from hp67.machine.card import Card, Side
from hp67.machine.printer import PRINTER_MODES
from hp67.machine.program import STEPS, Program
from hp67.scripts.actions import Action, Press, ReadCard, Switch, WriteCard
from hp67.scripts.agenda import Agenda, Queue
from hp67.scripts.lost_keys import loss_to_a_run
from hp67.scripts.player import Move
from hp67.scripts.script import Script, read_script
from hp67.scripts.typed_lines import TypedLines
from hp67.scripts.values import Value, held_value, present_name

# A warning names this many words of key text.
_MOST_NAMED = 12


class Debugger(Stepper):
    """Drives a calculator a move at a time, and remembers the last `history` moves.

    A move is one program step, or one thing that a person does: a word of key text, a card, a value set.
    """

    def __init__(self, calculator: Calculator | None = None, *, history: int = MAX_MOVES) -> None:
        if history < 1:
            raise InputError(f"history is {history}. Keep at least one move.")
        super().__init__(calculator or Calculator(), history)
        self._beginning = state_at(self.history.now)
        self._script: Sequence[Action] = ()
        self._typed_lines = TypedLines()
        self._typed_up_to: Moment | None = None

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
            warn(f"The card records {drift}, as a real one would. 'save' keeps the status that the program came with.")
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
        return list(self._watches.names)

    def watch(self, name: str) -> None:
        """Stops just after the value changes."""
        if (name := present_name(self._machine, name)) not in self._watches.names:
            self._watches.names.append(name)

    def unwatch(self, name: str) -> None:
        if (name := present_name(self._machine, name)) not in self._watches.names:
            raise InputError(f"{name} is not being watched.")
        self._watches.names.remove(name)

    def keys(self, text: str, *, until: Callable[[], bool] = never, held: bool = True) -> Stop:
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
                warn(loss)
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

    def _type_ahead(self, actions: Sequence[Action]) -> None:
        self.history.catch_up()
        # Keys that have been undone were given up on purpose.
        if not self.history.upcoming and (dropped := self._player.agenda.typed.words(_MOST_NAMED)):
            warn(f"The keys that were still waiting ({' '.join(dropped)}) were dropped for the new ones.")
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
