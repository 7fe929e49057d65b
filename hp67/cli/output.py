"""How every command writes: results to standard output, the rest to standard error."""

import json
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

import click

from hp67.files import printable

json_option = click.option("--json", "as_json", is_flag=True, help="Give the results as JSON.")
force_option = click.option("--force", is_flag=True, help="Overwrite a file that exists.")


class BadInput(click.ClickException):
    """Ends the command with `Error: message` and status 2."""

    exit_code = 2

    def __init__(self, message: str) -> None:
        super().__init__(_harmless(message))


def say(text: str = "") -> None:
    click.echo(_harmless(text))


def complain(message: str) -> None:
    # A message that nobody can read, as after `2>&1 | head`, must not end the work that it is about.
    with suppress(OSError):
        click.echo(_harmless(message), err=True)


def warn(message: str) -> None:
    complain(f"Warning: {message}")


def say_json(result: object) -> None:
    click.echo(json.dumps(result, indent=2, allow_nan=False))


@contextmanager
def progress(description: str) -> Iterator[Callable[[int, int], None]]:
    """Yields `report(done, total)`, which draws a bar on a terminal and nothing elsewhere."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(description, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


@contextmanager
def waiting(description: str) -> Iterator[Callable[[], None]]:
    """On a terminal, shows a moving bar once work of unknown length has taken a second. Quick work loads no Rich.

    Yields a function that takes the bar away for good, to make room for output.
    """
    if not sys.stderr.isatty():
        yield lambda: None
        return
    shown = ExitStack()
    timer = threading.Timer(1, shown.enter_context, [progress(description)])

    def dismiss() -> None:
        timer.cancel()
        timer.join()
        shown.close()

    timer.start()
    try:
        yield dismiss
    finally:
        dismiss()


def _harmless(text: str) -> str:
    return "\n".join(map(printable, text.split("\n")))
