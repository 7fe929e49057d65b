"""This module reads lines at a terminal, with editing, Tab completion and a history that is kept for the next start."""

import contextlib
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.history import History
from prompt_toolkit.output import create_output
from prompt_toolkit.output.vt100 import Vt100_Output
from prompt_toolkit.shortcuts import CompleteStyle

from hp67.workspace.recovery import state_folder
from hp67.workspace.signals import deferring_signals

REMEMBERED_LINES = 1000

# It is given the line up to the cursor, and returns what the last word could be.
Complete = Callable[[str], list[str]]


class Terminal:
    """Raises `EOFError` for Ctrl-D and for a terminal that has closed, and `KeyboardInterrupt` for Ctrl-C."""

    def __init__(self, complete: Complete) -> None:
        self._session: PromptSession[str] | None = None
        # With the output in a pipe, as under `tee`, there is nowhere to draw a line as it is edited.
        if sys.stdout.isatty():
            output = create_output()
            if isinstance(output, Vt100_Output):
                # Only a menu needs the cursor's row, and a terminal that does not answer would hold up each line.
                output.enable_cpr = False
            self._session = PromptSession(
                history=_LineHistory(),
                completer=_LastWord(complete),
                complete_style=CompleteStyle.READLINE_LIKE,
                complete_while_typing=False,
                enable_suspend=True,
                output=output,
            )

    def read_command(self, prompt: str) -> str:
        return _read(self._session, prompt)

    def read_answer(self, question: str) -> str:
        """Reads the answer to a question, and keeps it out of the history."""
        return _read(self._session and PromptSession(output=self._session.output), question)


def _read(session: PromptSession[str] | None, prompt: str) -> str:
    try:
        return _edit_line(session, prompt) if session else input(prompt)
    except OSError:
        raise EOFError from None


def _edit_line(session: PromptSession[str], prompt: str) -> str:
    """Reads a line, or gives up at an ending signal.

    An exception at just any point in prompt_toolkit could be swallowed, or leave the terminal in raw mode.
    """
    app = session.app

    def give_up_if_signalled() -> None:
        if signals and app.future and not app.future.done():
            app.exit(exception=EOFError)

    def hurry() -> None:
        if app.loop:
            app.loop.call_soon_threadsafe(give_up_if_signalled)

    with deferring_signals(hurry) as signals:
        return session.prompt(prompt, pre_run=give_up_if_signalled)


class _LastWord(Completer):
    def __init__(self, complete: Complete) -> None:
        self._complete = complete

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        line = document.text_before_cursor
        return (Completion(word, -len(line.rpartition(" ")[2])) for word in self._complete(line))


class _LineHistory(History):
    """Keeps one typed line to a line of its file, as readline does. Without a home folder it keeps nothing."""

    def load_history_strings(self) -> Iterable[str]:
        lines = []
        with contextlib.suppress(OSError, RuntimeError):
            lines = _history_file().read_text(encoding="utf-8", errors="replace").splitlines()
            if len(lines) > REMEMBERED_LINES:
                lines = lines[-REMEMBERED_LINES:]
                _history_file().write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        return reversed(lines)

    def store_string(self, string: str) -> None:
        with contextlib.suppress(OSError, RuntimeError):
            _history_file().parent.mkdir(parents=True, exist_ok=True)
            with _history_file().open("a", encoding="utf-8", errors="replace") as file:
                file.write(f"{string}\n")


def _history_file() -> Path:
    return state_folder() / "history"
