"""`--state FILE`: the calculator as it was left, and what becomes of the cards that are named beside it."""

import os
import sys
from pathlib import Path

import click
from click.core import ParameterSource

from hp67.calculator import Calculator
from hp67.cards.bundled import with_home
from hp67.debugger.edits import is_edited, would_replace
from hp67.errors import InputError
from hp67.listings.contents import warn
from hp67.machine.card import Card
from hp67.workspace.state_text import SavedState, write_state


class Resumption:
    def __init__(self, name: str) -> None:
        """Checks at once that the file can be written, so that no day's work is done for nothing."""
        self._path = path = with_home(name)
        if name == "-" or (os.path.exists(path) and not os.path.isfile(path)):  # noqa: PTH110, PTH113
            raise InputError(f"--state {name}: is not an ordinary file. Give the name of a file to read and write.")
        folder = Path(os.path.realpath(path)).parent
        if not (os.path.isdir(folder) and os.access(folder, os.W_OK)):  # noqa: PTH112
            raise InputError(f"--state {name}: cannot be written, for its folder is missing or closed. Choose another.")
        # An empty file, as mktemp makes, has nothing to lose.
        self._saved = SavedState(path) if os.path.isfile(path) and path.stat().st_size else None  # noqa: PTH113
        self.model = self._saved.model if self._saved else None

    def resume(self, calc: Calculator, card: Card, names: tuple[str, ...]) -> Card:
        """Returns what is still to be read of the card that the files `names` hold."""
        if not self._saved:
            return card
        printer = calc.printer
        self._saved.restore(calc.machine)
        if click.get_current_context().get_parameter_source("printer") is not ParameterSource.DEFAULT:
            calc.printer = printer
        if calc.program_mode:
            warn(f"{self._path}: the switch was left at PRGM, so keys become steps. The word RUN moves it.")
        return self._still_to_read(calc, card, names)

    def save(self, calc: Calculator) -> None:
        write_state(calc, self._path)

    def _still_to_read(self, calc: Calculator, card: Card, names: tuple[str, ...]) -> Card:
        """The same command can be given every day: a card read again would undo the edits, flags and pointer."""
        m, program = calc.machine, card.program
        if program and (program.memory, program.status) == (m.as_read.steps, m.as_read.status):
            if is_edited(m):
                warn(f"{self._path}: holds an edited {names[0]}, which is kept. 'card NAME' reads a card afresh.")
            return Card(registers=card.registers) if len(names) > 1 else Card()
        if is_edited(m) and would_replace(m, card):
            loss = f"{self._path}: holds a program that was keyed or edited, and {names[0]} replaces it."
            if not sys.stdin.isatty():
                warn(loss)
            elif not click.confirm(f"{loss} Load over it?", err=True):
                return Card()
        return card
