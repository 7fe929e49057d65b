"""This module reads any listing or card file, and knows its format by its content."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from hp67.cards import foreign, listing, nonpareil
from hp67.cards.bundled import locate
from hp67.cards.file_format import File
from hp67.cards.formats import FILE_FORMATS
from hp67.cards.joining import as_card, join
from hp67.cards.side_files import SIDE_MARKS, side_path
from hp67.errors import InputError
from hp67.files import MAX_FILE_BYTES, StandardInput, StrPath, read_start, within_limit
from hp67.listings.announcement import announcement
from hp67.listings.contents import LAYOUTS, Choices, Contents, Weight, warn
from hp67.machine.card import Card
from hp67.machine.program import Program, Status

# This is what messages call the argument of `parse_program`.
_TEXT = "the text"
_import_listener: ContextVar[Callable[[str], object] | None] = ContextVar("import_listener", default=None)


def read_card(
    path: StrPath,
    *more_sides: StrPath,
    keycodes: str | None = None,
    layout: str | None = None,
    side: int | None = None,
) -> Card:
    """Returns the program, the registers or both that some listings or card files hold between them.

    A path may also name a bundled program. `keycodes`, `layout` and `side` settle what a file leaves open, and the
    `InputError` for such a file says which is needed. Anything doubtful that can be used gives an `InputWarning`.
    """
    return accepted(read_files([path, *more_sides], checked_choices(keycodes, layout, side)))


def read_program(
    path: StrPath,
    *more_sides: StrPath,
    keycodes: str | None = None,
    layout: str | None = None,
    side: int | None = None,
) -> Program:
    """Returns the program in a listing or card file, as `read_card` finds it."""
    program = accepted(read_files([path, *more_sides], checked_choices(keycodes, layout, side))).program
    if program is None:
        raise InputError(f"{path}: holds data and no program. Read it with read_card.")
    return program


def parse_program(text: str, *, keycodes: str | None = None, layout: str | None = None) -> Program:
    """Returns the program in a string, which is read as `read_program` would read a file with that text."""
    if not isinstance(text, str):
        raise TypeError(
            f"parse_program takes a listing as a str, not {type(text).__name__}. For a file, use read_program."
        )
    program = accepted([parse(as_bytes(text), _TEXT, checked_choices(keycodes, layout, None))]).program
    if program is None:
        raise InputError(f"{_TEXT}: holds data and no program. Save it as a file, and read that with read_card.")
    return program


def parse_card(text: str, source: str = _TEXT) -> Card:
    """Returns the program, the registers or both in a string. Messages call the string `source`."""
    return card_from_bytes([(source, as_bytes(text))])


def card_from_bytes(
    files: Sequence[tuple[str, bytes]],
    *,
    keycodes: str | None = None,
    layout: str | None = None,
    side: int | None = None,
) -> Card:
    """Does what `read_card` does, for files in memory. Each is given as its name and its content."""
    choices = checked_choices(keycodes, layout, side)
    return accepted([parse(data, name, choices) for name, data in files])


@contextmanager
def imports_announced_to(listener: Callable[[str], object] | None) -> Iterator[None]:
    """Within this block, `listener` gets the line "Read ..." for each listing that this thread imports."""
    token = _import_listener.set(listener)
    try:
        yield
    finally:
        _import_listener.reset(token)


def announce_imports(files: Sequence[Contents], status: Status | None) -> None:
    """Tells the listener, if there is one, of each file that was imported. `status` is that of their whole card."""
    if listener := _import_listener.get():
        for line in filter(None, (announcement(file, status) for file in files)):
            listener(line)


def read_files(names: Sequence[StrPath], choices: Choices) -> list[Contents]:
    return [parse(read_start(path), source, choices) for name in names for path, source in find(name)]


def find(name: StrPath) -> list[tuple[Path | StandardInput, str]]:
    """Returns the file of this name, or the two that `write_card` made of it, each with its name for messages."""
    if isinstance(name, StandardInput):
        return [(name, name)]
    path = locate(name, ".txt")
    if not os.path.lexists(path) and path.name:
        for mark in SIDE_MARKS:
            halves = [side_path(path, mark, number) for number in (1, 2)]
            if all(map(os.path.lexists, halves)):
                return [(half, str(half)) for half in halves]
    return [(path, str(name))]


def parse(data: bytes, source: str, choices: Choices) -> Contents:
    contents = Contents(source)
    parse_into(contents, data, choices)
    return contents


def parse_into(contents: Contents, data: bytes, choices: Choices) -> None:
    """Reads one file. If that ends in an `InputError`, `contents` holds what was found until then."""
    # This comes before the limit, which most scans are over.
    if message := foreign.by_signature(data):
        raise contents.error(message)
    within_limit(data, contents.source)
    file = File(nonpareil.unpack(data, contents) if nonpareil.is_packed(data) else data)
    format = next(each for each in FILE_FORMATS if each.recognises(file))
    format.read(file, contents, choices)
    if format is not listing.FORMAT:
        contents.layout = format.name


def as_bytes(text: str) -> bytes:
    """Returns the text as a file would hold it, or enough of it to show that it is over the limit."""
    return text[: MAX_FILE_BYTES + 1].encode(errors="replace")


def checked_choices(keycodes: str | None, layout: str | None, side: int | None) -> Choices:
    choices = Choices(keycodes and str(keycodes), layout, side)
    for option, value, allowed in zip(choices._fields, choices, (("67", "97"), LAYOUTS, (1, 2)), strict=True):
        if value is not None and value not in allowed:
            raise InputError(f"{option} cannot be {value!r}. Choose from {', '.join(map(str, allowed))}.")
    return choices


def accepted(files: Sequence[Contents]) -> Card:
    """Returns the card that the files make, unless a finding refuses it. The other findings become warnings."""
    contents = join(files)
    refusals = [finding for finding in contents.findings if finding.weight is Weight.REFUSAL]
    if refusals:
        more = f" ({len(refusals) - 1} more like this: `hp67 check` lists them.)" if len(refusals) > 1 else ""
        raise InputError(f"{refusals[0]}{more}")
    announce_imports(files, contents.status)
    for finding in contents.findings:
        if finding.weight >= Weight.WARNING:
            warn(finding)
    return as_card(contents)
