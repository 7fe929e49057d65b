"""Line editing, and the history of typed lines from one day to the next."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

_REMEMBERED_LINES = 1000


def history_file() -> Path:
    return Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state") / "hp67" / "history"


@contextlib.contextmanager
def line_editing() -> Iterator[None]:
    """The prompt works without readline, and without a home in which to keep its history."""
    try:
        import readline
    except ImportError:
        yield
        return
    readline.set_completer_delims(" ")
    readline.set_history_length(_REMEMBERED_LINES)
    with contextlib.suppress(OSError, RuntimeError):
        readline.read_history_file(history_file())
    try:
        yield
    finally:
        with contextlib.suppress(OSError, RuntimeError):
            history_file().parent.mkdir(parents=True, exist_ok=True)
            readline.write_history_file(history_file())


def ask(question: str) -> str:
    """The answer stays out of the history."""
    try:
        import readline
    except ImportError:
        return input(question)
    readline.set_auto_history(False)
    try:
        return input(question)
    finally:
        readline.set_auto_history(True)
