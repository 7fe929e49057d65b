"""What `run`, `debug` and `panel` share at their start and end: the calculator's set-up, and signals."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from hp67.calculator import MAX_STEPS
from hp67.cli.reading import Files
from hp67.files import StandardInput
from hp67.workspace.startup import Startup, start_up

# A closed terminal sends SIGHUP, which Windows does not have.
ENDING_SIGNALS = tuple(getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name))


class Terminated(KeyboardInterrupt):
    """One of the `ENDING_SIGNALS` has come. Like Ctrl-C, it leaves the calculator between two steps."""

    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.status = status_after(number)


def start(
    files: Files,
    *,
    script: str | None = None,
    state: str | None = None,
    model: str | None,
    printer: str | None,
    digits: int | None,
    max_steps: int = MAX_STEPS,
) -> Startup:
    """Sets up the calculator that the options describe. A terminal is asked before a program is lost."""
    scripts, cards = files.scripts_and_cards(script)
    return start_up(
        cards.read(),
        cards.names,
        scripts,
        state=state,
        model=model,
        printer=printer,
        digits=digits,
        max_steps=max_steps,
        confirm=_confirm if sys.stdin and sys.stdin.isatty() else None,
    )


def status_after(signal_number: int) -> int:
    """The exit status by which shells report a command that a signal ended."""
    return 128 + signal_number


def heeded_signals() -> list[int]:
    """The `ENDING_SIGNALS`, but for any that is ignored, as under nohup."""
    return [number for number in ENDING_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]


@contextmanager
def exit_on_signals() -> Iterator[None]:
    """Turns the first of the `ENDING_SIGNALS` into `Terminated`, so that work is saved, and that into an exit."""

    def terminate(number: int, frame: object) -> None:
        for each in previous:
            signal.signal(each, signal.SIG_IGN)
        raise Terminated(number)

    numbers = heeded_signals() if threading.current_thread() is threading.main_thread() else []
    previous = {number: signal.getsignal(number) for number in numbers}
    try:
        for number in numbers:
            signal.signal(number, terminate)
        yield
    except Terminated as ending:
        raise click.exceptions.Exit(ending.status) from None
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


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
