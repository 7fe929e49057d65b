"""This module has what the library raises and warns with, and the wording of options in its messages.

A message in the source names an option as `--age-unit`, or with a value as `--age-unit=months`. Its reader sees
`age_unit="months"` in Python, and `--age-unit months` at a command line.
"""

import inspect
import re
import traceback
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

_MOST_NAMED = 10
_OPTION = re.compile(r"""(?<![^\s(])--([a-z]+(?:-[a-z]+)*)(?:=('[^']*'|"[^"]*"|\S*[^\s.,;:)]))?""")
_NUMBER = re.compile(r"[\d.]+|N")
_SWITCHES = ("keep-summary-rows",)

_naming_flags = ContextVar("naming_flags", default=False)


class GrowthError(ValueError):
    """The data or settings cannot be used. The message names the place and the cure."""

    def __init__(self, message: str = "") -> None:
        super().__init__(worded(message))


class Question(GrowthError):
    """The file can be read in more than one way. `guesses` has keywords of the reader that would settle it."""

    def __init__(self, message: str = "", guesses: Mapping[str, Any] | None = None) -> None:
        super().__init__(message)
        self.guesses = dict(guesses or {})

    def joined_with(self, other: "Question | None") -> "Question":
        if other is None:
            return self
        return Question(f"{self}\n{other}", self.guesses | other.guesses if self.guesses and other.guesses else {})


class GrowthWarning(UserWarning):
    """The data were used, but their owner should look at them."""


@contextmanager
def naming_flags() -> Iterator[None]:
    """Within this block, messages name the flags of a command line in place of Python's keywords."""
    token = _naming_flags.set(True)
    try:
        yield
    finally:
        _naming_flags.reset(token)


def names_flags() -> bool:
    return _naming_flags.get()


def worded(message: str) -> str:
    """Write each option in a message as its reader would give it."""
    return _OPTION.sub(_as_flag if names_flags() else _as_keyword, message)


def _as_flag(option: re.Match[str]) -> str:
    return f"--{option[1]} {option[2]}" if option[2] else option[0]


def _as_keyword(option: re.Match[str]) -> str:
    flag, value = option.groups()
    keyword = "bounds" if flag == "bound" else flag.replace("-", "_")
    if flag in _SWITCHES:
        return f"{keyword}=True"
    if value is None:
        return f"{keyword}="
    if flag in ("fix", "bound"):
        name, _, given = value.partition("=")
        given = f"({given.replace(':', ', ')})" if flag == "bound" else given
        return f"{keyword}={{{name!r}: {given}}}"
    is_literal = value.startswith(("'", '"')) or _NUMBER.fullmatch(value)
    return f"{keyword}={value if is_literal else repr(value)}"


def caution(message: str) -> None:
    """Warn, and point to the line that called the library."""
    library = str(Path(__file__).parent)
    files = (frame.f_code.co_filename for frame, _ in traceback.walk_stack(inspect.currentframe()))
    level = 1 + max(depth for depth, file in enumerate(files, start=1) if file.startswith(library))
    warnings.warn(worded(message), GrowthWarning, stacklevel=level)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def named_rows(rows: Sequence[int] | NDArray[Any]) -> str:
    """Return `row 4`, or `rows 4, 9`."""
    more = f" and {len(rows) - _MOST_NAMED} more" if len(rows) > _MOST_NAMED else ""
    return f"{'row' if len(rows) == 1 else 'rows'} {', '.join(map(str, rows[:_MOST_NAMED]))}{more}"
