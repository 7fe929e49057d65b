"""What `run`, `debug` and `panel` begin and end with: a calculator, its cards, its scripts and its state file."""

import os
import sys
from pathlib import Path

from hp67.calculator import MAX_STEPS, Calculator
from hp67.cli.reading import Files
from hp67.files import StandardInput
from hp67.scripts.script import read_scripts


class Sitting:
    """Resumes from any state, and then reads the cards among the files. The scripts among them are left to play."""

    def __init__(
        self,
        files: Files,
        *,
        script: str | None = None,
        state: str | None = None,
        model: str | None,
        printer: str,
        digits: int | None,
        max_steps: int = MAX_STEPS,
    ) -> None:
        scripts, cards = files.scripts_and_cards(script)
        self._kept = None
        if state is not None:
            # Imported here so that `hp67 run` does not wait for the debugger.
            from hp67.cli.resuming import Resumption

            self._kept = Resumption(state)
        usual_model = (self._kept and self._kept.model) or "97"
        self.script = read_scripts(scripts, model, usual_model)
        self.calculator = Calculator(self.script.model, printer, digits=digits, max_steps=max_steps)
        card = cards.read()
        self.calculator.load(self._kept.resume(self.calculator, card, cards.names) if self._kept else card)

    def end(self) -> None:
        if self._kept:
            self._kept.save(self.calculator)


def return_to_terminal(*names: str | None) -> bool:
    """If `-` has used up standard input, puts the terminal in its place. False if there is none."""
    if not any(isinstance(name, StandardInput) for name in names) or sys.stdin.isatty():
        return True
    try:
        piped = sys.stdin.fileno()
        with Path("CONIN$" if os.name == "nt" else "/dev/tty").open("rb") as terminal:
            os.dup2(terminal.fileno(), piped)
    except OSError:
        return False
    return True
