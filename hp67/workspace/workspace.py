"""A workspace is a calculator with all that a front end needs. Front ends only draw it and pass on what users do."""

import time
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from hp67.calculator import Calculator
from hp67.debugger.debugger import Debugger
from hp67.debugger.edits import Threat, as_it_came, notation_of, threat_in, threat_of_card, unsaved_modes
from hp67.debugger.history import MAX_MOVES
from hp67.listings.writer import annotated
from hp67.machine.card import Card, Side
from hp67.machine.machine import Machine
from hp67.machine.program import Program
from hp67.scripts.expectations import Outcome
from hp67.scripts.script import Script
from hp67.workspace.autosave import Autosave
from hp67.workspace.legends import key_labels
from hp67.workspace.pasting import read_paste, with_decimal_points
from hp67.workspace.real_time import Clock, RealTimeRunner
from hp67.workspace.state_text import SavedState, state_text
from hp67.workspace.unfinished import restore_unfinished_work, unfinished_work
from hp67.workspace.view import CalculatorView, StepView, calculator_view, step_display, step_views, values_in


class Request(NamedTuple):
    """A request is something that the user has asked for, which has been checked but not yet done."""

    # The user must first answer this with yes, unless it is "".
    question: str
    perform: Callable[[], None]


class Workspace:
    """Bad input raises `InputError` and changes nothing. Anything else that the user should know is a warning.

    Keys and switches go to `runner`, and breakpoints to `debugger`. Whatever could do away with an edited program comes
    back from a `request_…` method as a `Request`. `how_to_save` is the front end's own way, for those questions.
    """

    def __init__(
        self,
        calculator: Calculator,
        autosave: Autosave | None = None,
        *,
        how_to_save: str = "Saving",
        real_speed: bool = False,
        history: int = MAX_MOVES,
        clock: Clock = time.monotonic,
        stopwatch: Clock = time.perf_counter,
    ) -> None:
        self.debugger = Debugger(calculator, history=history)
        self.runner = RealTimeRunner(self.debugger, real_speed, clock, stopwatch)
        self.debugger.on_progress = self.poll
        self.autosave = autosave or Autosave(None, attended=False)
        self._how_to_save, self._history = how_to_save, history
        self._listed: tuple[Program, tuple[StepView, ...]] | None = None

    def view(self) -> CalculatorView:
        """Returns the calculator as it is now. In real time, `runner.lit` is what its display shows."""
        return calculator_view(self._machine, self.debugger.history.now.swapped_at_rest)

    def steps(self) -> tuple[StepView, ...]:
        """Returns all 224 steps. The same object comes back for as long as the program stays the same."""
        if not self._listed or self._listed[0] is not self._machine.program:
            self._listed = self._machine.program, step_views(self._machine)
        return self._listed[1]

    def changed(self) -> list[str]:
        """Names the stack levels, registers and flags (F0 to F3) that the latest move changed."""
        m, before = self._machine, self.debugger.history.one_move_ago()
        old = values_in(before)
        names = [name for name, value in values_in(m).items() if value != old[name]]
        return names + [f"F{number}" for number, on in enumerate(m.flags) if on != before.flags[number]]

    def tape(self, start: int = 0, end: int | None = None) -> list[str]:
        return self._machine.tape[start:end]

    def shown(self, start: int = 0, end: int | None = None) -> list[str]:
        """Returns the displays that have been flashed."""
        return self._machine.shown[start:end]

    def step_display(self, offset: int = 0) -> str:
        """Returns what the display shows while SST or R/S is held down in RUN mode. BST has an offset of -1."""
        return step_display(self._machine, offset)

    def outcomes(self, since_move: int = 0) -> list[Outcome]:
        """Lists what a script's expectations have found since `debugger.history.moves` had that value."""
        history = self.debugger.history
        moments = list(islice(history.backwards(), max(history.moves - since_move, 0)))
        return [outcome for moment in reversed(moments) for outcome in moment.move.outcomes]

    def activity(self) -> str:
        """Says in a line what the calculator is doing or why it stopped. That is "" if there is nothing to say."""
        m = self._machine
        if m.error:
            return m.error
        if m.wants_card:
            return "Crd asks for a blank card." if m.to_write else "Crd asks for the other side."
        if m.pending:
            labels = key_labels(m.model)
            return " ".join(labels[key] for key in m.pending) + " …"
        if m.running and not self.runner.held:
            return "PAUSE" if m.paused else "Running. Any key stops it."
        return self.runner.stop.message

    def program_card(self) -> Card:
        """Returns the program as `save` would store it: with the comments, status and data that it came with."""
        return as_it_came(self._machine)

    def listing_text(self) -> str:
        """Returns the program as a listing in its own notation, or "" if memory is empty.

        It has no data lines, so that loading it again after an edit leaves the registers alone.
        """
        if not any(self._machine.program.steps):
            return ""
        lines = annotated(Card(self.program_card().program), notation_of(self._machine))
        return "".join(f"{line}\n" for line in lines)

    @property
    def saves_data(self) -> bool:
        """Says whether `save` would write the registers, as it does at the `Crd` of W/DATA."""
        return bool(self._machine.to_write) and not self._machine.program_mode

    def note_on_saving(self) -> str:
        """Returns what to tell whoever has just saved the program, or "" if there is nothing."""
        return unsaved_modes(self._machine)

    def save(self, path: Path, overwrite: bool = False) -> list[Path]:
        """Writes what `Crd` is waiting to write after W/DATA, or else the program. Returns the files made."""
        if not self.saves_data:
            return self.debugger.save(path, overwrite)
        paths: list[Path] = []
        self.runner.feed(lambda: paths.extend(self.debugger.write(path, overwrite)))
        return paths

    def feed_blank(self) -> Side | None:
        """Passes a blank side through the slot, and returns what was written on it in PRGM mode or after W/DATA."""
        written: list[Side | None] = []
        self.runner.feed(lambda: written.append(self.debugger.feed()))
        return written[0]

    def request_keys(self, text: str) -> Request:
        """Checks key text, in which a decimal comma counts as a point."""
        text = with_decimal_points(text)
        return Request(self.question_before(self.threat_in(text)), lambda: self.runner.type(text))

    def request_card(self, card: Card, saved: bool = True) -> Request:
        """Checks a whole card. Without `saved`, its program is in no file, as when it was typed into an editor."""
        question = self.question_before(threat_of_card(self._machine, card))
        return Request(question, lambda: self.runner.feed(lambda: self.debugger.load(card, saved=saved)))

    def request_side(self, side: Side) -> Request:
        """Checks one side for the slot, which takes it as the real one does: in PRGM mode it reads nothing."""
        m = self._machine
        threat = Threat.LOAD if side.holds_program and not (m.merge or m.program_mode or m.to_write) else None
        return Request(self.question_before(threat), lambda: self.runner.feed(lambda: self.debugger.feed(side)))

    def request_script(self, script: Script) -> Request:
        def play() -> None:
            self.debugger.script(script)
            if self.debugger.has_work:
                self.runner.release()

        return Request(self.question_before(Threat.SCRIPT), play)

    def request_switch_off(self) -> Request:
        """Checks switching off and on again, which makes the calculator forget everything."""
        return Request(self.question_before(Threat.SWITCH_OFF), lambda: self.runner.feed(self.debugger.switch_off))

    def request_paste(self, text: str) -> Request:
        """Checks pasted text, which may be a number, key text or a listing. A listing is in no file, so is unsaved."""
        pasted = read_paste(text, self._machine)
        if isinstance(pasted, str):
            return self.request_keys(pasted)
        request = self.request_card(pasted.card, saved=False)
        if not pasted.doubt:
            return request
        what = f"{len(pasted.card.program.steps)} program steps" if pasted.card.program else "registers"
        question = f"This is no key text: {pasted.doubt} Load it as {what}? {request.question}"
        return Request(question.rstrip(), request.perform)

    def request_state(self, text: str, source: str, model: str | None = None) -> Request:
        """Checks the text of a state, to take the place of this calculator. `source` is its name in messages.

        It starts a new history, so `debugger` is another object afterwards.
        """
        calc = self._resumed(SavedState(text, source), model)
        same_program = calc.machine.program.steps == self._machine.program.steps
        return Request(self.question_before(None if same_program else Threat.LOAD), lambda: self._replace(calc))

    def threat_in(self, keys: str) -> Threat | None:
        """Says how some key text would do away with the program, if it would. Bad text raises `InputError`."""
        return threat_in(self._machine, keys)

    def threat_of_card(self, card: Card) -> Threat | None:
        return threat_of_card(self._machine, card)

    def question_before(self, threat: Threat | None) -> str:
        """Returns what to ask before going ahead, or "" if nothing would be lost."""
        if threat is Threat.QUIT:
            self.flush()
            if self.autosave.keeps_state:
                return ""
            if self.autosave.state_file:
                return f"{self.autosave.problem} {threat.value} anyway?"
        if threat and self.debugger.edited:
            return f"The program has been edited and not saved; {self._how_to_save} keeps it. {threat.value} anyway?"
        return ""

    def state_text(self) -> str:
        """Returns the calculator as the text of a state file."""
        return state_text(self.debugger.calculator)

    def change_model(self, model: str) -> None:
        """Moves the program, the numbers and the breakpoints to the other model. It starts a new history."""
        calc = self._resumed(SavedState(self.state_text(), "the state"), model)
        calc.machine.program, calc.machine.as_read = self._machine.program, self._machine.as_read
        self._replace(calc)

    def unfinished(self) -> dict[str, Any]:
        """Returns what `state_text` leaves out, such as a number being keyed, as data for JSON."""
        return unfinished_work(self._machine) | {"held": self.runner.held}

    def restore_unfinished(self, data: Mapping[str, Any]) -> None:
        """Puts back what `unfinished` gave, straight after the same state has been resumed. It starts a new history."""
        restore_unfinished_work(self._machine, data)
        self._replace(self.debugger.calculator)
        self.runner.carry_on(held=data.get("held") is True)

    def restore_output(self, tape: Sequence[str], shown: Sequence[str] = ()) -> None:
        """Puts back an earlier day's tape and flashed displays, which a state does not hold. Call it before any key."""
        calc = self.debugger.calculator
        calc.machine.tape[:], calc.machine.shown[:] = tape, shown
        self._replace(calc)

    def tick(self) -> None:
        """Lets a running program go on for a slice of time, and saves if that is due."""
        try:
            self.runner.tick()
        finally:
            self.poll()

    def poll(self) -> None:
        """Saves if anything has changed, but not more often than a few times a second."""
        self.autosave.poll(self.debugger.calculator, self.debugger.edited)

    def flush(self) -> None:
        """Saves now, if anything has changed."""
        self.autosave.flush(self.debugger.calculator, self.debugger.edited)

    def close(self, discard: bool = False) -> None:
        """Saves for the last time. `discard` says that the user has agreed to lose an unsaved program."""
        self.autosave.close(self.debugger.calculator, self.debugger.edited, discard)

    @property
    def _machine(self) -> Machine:
        return self.debugger.calculator.machine

    def _resumed(self, saved: SavedState, model: str | None) -> Calculator:
        """Returns a calculator in that state, with the present one's digits and step limit."""
        calc = copy(self.debugger.calculator)
        calc.machine = Machine(model or saved.model or calc.model, arithmetic=self._machine.arithmetic)
        saved.restore(calc.machine)
        return calc

    def _replace(self, calc: Calculator) -> None:
        old = self.debugger
        self.debugger, self._listed = Debugger(calc, history=self._history), None
        if calc.machine.program is old.calculator.machine.program:
            self.debugger.breakpoint_table = old.breakpoint_table
            if not old.edited:
                self.debugger.mark_saved()
        self.debugger.on_progress = self.poll
        self.runner.attach(self.debugger)
