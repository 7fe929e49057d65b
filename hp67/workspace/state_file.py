"""This module reads and writes the file behind `--state`. It never undoes what another command has written there."""

import os
import warnings
from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path

from hp67.calculator import MAX_STEPS, Calculator
from hp67.cards.bundled import with_home
from hp67.debugger.edits import is_edited, would_replace
from hp67.errors import InputError, InputWarning
from hp67.files import StrPath, decode, read_bytes, read_start, write_whole
from hp67.machine.card import Card
from hp67.machine.program import Program
from hp67.machine.state import State
from hp67.workspace.locks import folder_locked
from hp67.workspace.state_text import SavedState, state_text


class StateFile:
    """Keeps a calculator in a file from one day to the next. The file need not exist yet.

    A place that cannot be written, or a file that is no state, raises `InputError` before any work is done.
    """

    def __init__(self, path: StrPath) -> None:
        # This is where `save` writes. It moves to a new name if someone else changes the file.
        self.path = with_home(path)
        if path == "-" or (os.path.exists(self.path) and not os.path.isfile(self.path)):  # noqa: PTH110, PTH113
            raise InputError(
                f"{path}: is not an ordinary file. For a state, give the name of a file to read and write."
            )
        if not (os.path.isdir(self._folder) and os.access(self._folder, os.W_OK)):  # noqa: PTH112
            raise InputError(
                f"{path}: cannot be written, for its folder is missing or closed. Keep the state elsewhere."
            )
        # An empty file, as mktemp makes, counts as none.
        self._first_bytes = read_bytes(self.path) if os.path.isfile(self.path) else b""  # noqa: PTH113
        self._saved = SavedState(decode(self._first_bytes), str(self.path)) if self._first_bytes else None
        # These are what we last read from the file or wrote to it, and the state that this stands for.
        self._known_bytes, self._known_state = self._first_bytes, ""
        # A signal can come between a write and the note of it, and what was being written is then ours too.
        self._bytes_under_way = b""
        # These are the steps of a resumed program that is on no card, for as long as only this file has them.
        self._own_steps: bytes | None = None
        # Reading a card, clearing the program and switching off each put another object in place of this one.
        self._resumed_as_read: Program | None = None

    def __repr__(self) -> str:
        return f"StateFile({str(self.path)!r})"

    @property
    def model(self) -> str | None:
        """Returns the model that the state was saved from, if there is a state."""
        return self._saved.model if self._saved else None

    def resume(
        self,
        model: str | None = None,
        printer: str | None = None,
        *,
        digits: int | None = None,
        max_steps: int = MAX_STEPS,
    ) -> Calculator:
        """Returns the calculator as it was left, or one at power-on. A `model` or `printer` wins over the state's."""
        calc = Calculator(model or self.model or "97", digits=digits, max_steps=max_steps)
        if self._saved:
            self._saved.restore(calc.machine)
        if printer:
            calc.printer = printer
        if calc.program_mode:
            _warn(f"{self.path}: the switch was left at PRGM, so keys become steps. The word RUN moves it.")
        self._known_state = state_text(calc)
        self._own_steps = calc.machine.program.steps if is_edited(calc.machine) else None
        self._resumed_as_read = calc.machine.as_read
        return calc

    def load_card(
        self, calc: Calculator, card: Card, names: Sequence[str], confirm: Callable[[str], bool] | None = None
    ) -> None:
        """Reads the card that the files `names` hold into a resumed calculator, unless the state came from that card.

        So the same command can be given every day: a card read again would undo the edits, flags and pointer.
        """
        m, program = calc.machine, card.program
        if self._saved and program and _came_from(m, program):
            if is_edited(m):
                _warn(f"{self.path}: holds an edited {names[0]}, which is kept. 'card NAME' reads a card afresh.")
            card = Card(registers=card.registers) if len(names) > 1 else Card()
        elif is_edited(m) and would_replace(m, card):
            loss = f"{self.path}: holds a program that was keyed or edited, and {names[0]} replaces it."
            if confirm is None:
                self._keep_first_state(loss)
            elif confirm(f"{loss} Load over it?"):
                self._own_steps = None
            else:
                card = Card()
        calc.load(card)

    def keep_lost_program(self, calc: Calculator) -> None:
        """Keeps a copy of the old state if keys or a script, which ask nobody, have done away with its own program."""
        m = calc.machine
        is_an_edit_of_it = is_edited(m) and m.as_read is self._resumed_as_read
        if self._own_steps not in (None, m.program.steps) and not is_an_edit_of_it:
            self._keep_first_state(f"{self.path}: held a program that was keyed or edited, and it has been replaced.")

    def save(self, calc: Calculator) -> None:
        """Writes the calculator's state, whole or not at all.

        If someone else has changed the file since it was read, theirs stays as it is. This state then goes to a new
        file beside it, with an `InputWarning`, and `path` names that from then on.
        """
        state = state_text(calc)
        with folder_locked(self._folder):
            found = self._read()
            if found in (self._known_bytes, self._bytes_under_way, b"", state.encode()):
                if found != state.encode():
                    self._known_bytes, self._bytes_under_way = found or self._known_bytes, state.encode()
                    write_whole(self.path, state.encode())
            elif state == self._known_state:
                # We have nothing of our own to keep yet.
                return
            else:
                theirs, self.path = self.path, self._write_beside(state.encode())
                _warn(
                    f"{theirs}: was changed by another command or an editor, and is left as it is. "
                    f"Both versions are kept: this calculator is saved in {self.path} instead."
                )
        self._known_bytes, self._known_state = state.encode(), state

    def revert(self) -> None:
        """Takes back what `save` has written, unless someone else has written since."""
        with folder_locked(self._folder):
            if self._known_bytes != self._first_bytes and self._read() == self._known_bytes:
                write_whole(self.path, self._first_bytes)
                self._known_bytes = self._first_bytes

    @property
    def _folder(self) -> Path:
        return Path(os.path.realpath(self.path)).parent

    def _keep_first_state(self, loss: str) -> None:
        with folder_locked(self._folder):
            copy = self._write_beside(self._first_bytes)
        self._own_steps = None
        _warn(f"{loss} The old state is now in {copy}.")

    def _read(self) -> bytes:
        return read_start(self.path) if os.path.isfile(self.path) else b""  # noqa: PTH113

    def _write_beside(self, state: bytes) -> Path:
        names = (self.path.with_name(f"{self.path.stem}-copy{number}{self.path.suffix}") for number in count(1))
        path = next(name for name in names if not os.path.lexists(name))
        write_whole(path, state)
        return path


def _came_from(m: State, program: Program) -> bool:
    """Says whether this is the program that was last read, unchanged. Older states do not record a card's data."""
    same_data = m.program.data in (None, program.data)
    return same_data and (program.memory, program.status) == (m.as_read.steps, m.as_read.status)


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)
