"""What `run`, `debug` and `panel` share at their start and end: the calculator's set-up, and signals."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from hp67.calculator import MAX_STEPS
from hp67.cli.reading import Files
from hp67.files import StandardInput
from hp67.workspace.signals import Terminated, raising_on_signals
from hp67.workspace.startup import Startup, start_up


def start(
    files: Files,
    *,
    script: str | None = None,
    state: str | None = None,
    model: str | None,
    printer: str | None,
    digits: int | None,
    max_steps: int = MAX_STEPS,
    follows_notation: bool = False,
) -> Startup:
    """Sets up the calculator that the options describe. A terminal is asked before a program is lost.

    With `follows_notation`, a listing that names no model opens as the one whose keys it is written in.
    """
    scripts, cards = files.scripts_and_cards(script)
    return start_up(
        cards.read(),
        cards.names,
        scripts,
        state=state,
        model=model,
        follows_notation=follows_notation,
        printer=printer,
        digits=digits,
        max_steps=max_steps,
        confirm=_confirm if sys.stdin and sys.stdin.isatty() else None,
    )


@contextmanager
def exit_on_signals() -> Iterator[None]:
    """Lets SIGTERM or SIGHUP leave the block as an exception does, and then ends the command with the usual status."""
    try:
        with raising_on_signals():
            yield
    except Terminated as ending:
        raise click.exceptions.Exit(ending.status) from None


def return_to_terminal(*names: str | None) -> bool:
    """If `-` has used up standard input, puts the terminal in its place. Returns False if there is none."""
    if not any(isinstance(name, StandardInput) for name in names) or sys.stdin.isatty():
        return True
    try:
        piped = sys.stdin.fileno()
        with Path("CONIN$" if os.name == "nt" else "/dev/tty").open("rb") as terminal:
            os.dup2(terminal.fileno(), piped)
    except OSError:
        return False
    return True


def _confirm(question: str) -> bool:
    return click.confirm(question, err=True)
