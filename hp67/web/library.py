"""The library holds the user's own cards and scripts by content, and lists those that can be named.

The page only ever chooses from these by name, so nothing that it sends is used as a path.
"""

import base64
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from pathlib import Path, PurePosixPath
from typing import Any

from hp67.cards import bundled
from hp67.cards.loading import card_from_bytes, find, imports_announced_to
from hp67.cards.side_files import SIDE_MARKS
from hp67.errors import InputError
from hp67.files import decode, printable, read_start, within_limit
from hp67.machine.card import Card, Side, data_sides, program_sides
from hp67.machine.program import Status
from hp67.workspace.state_text import SavedState

# Browsers keep about five million characters for a page, and base64 adds a third.
MAX_OWN_BYTES = 3_000_000
_LONGEST_NAME = 100
_SIDE_FILE = re.compile(rf"(.+)[{''.join(SIDE_MARKS)}][12](\.\w+)")


def file_name(text: str) -> str:
    """Returns a name that has no folder in it and is safe to show and to download."""
    name = re.sub(r'[/\\:*?"<>|]', "-", printable(text)).strip(" .")
    return name[-_LONGEST_NAME:] or "card"


@dataclass(frozen=True)
class LibraryEntry:
    name: str
    # A card may have a file for each side. A script comes first, and then any cards that came with it.
    files: Mapping[str, bytes]
    # These are the keywords of `read_card` that settle what the files leave open.
    choices: Mapping[str, Any] = field(default_factory=dict)
    # A card that was made on the page is in no file of the user's.
    only_copy: bool = False

    @property
    def is_script(self) -> bool:
        return self.name.lower().endswith(bundled.SCRIPT)

    @property
    def contents(self) -> list[bytes]:
        return list(self.files.values())

    @property
    def text(self) -> str:
        return decode(within_limit(self.contents[0], self.name))

    @cached_property
    def is_state(self) -> bool:
        try:
            SavedState(self.text, self.name)
        except InputError:
            return False
        return True

    def read(self) -> Card:
        return card_from_bytes(list(self.files.items()), **self.choices)

    @cached_property
    def card(self) -> Card:
        """This is the card without the warnings, which are for whoever loads it."""
        with warnings.catch_warnings(action="ignore"), imports_announced_to(None):
            return self.read()


def sides_of(card: Card) -> Sequence[Side]:
    """Returns the sides that a real card of this would have, or none if it would take two cards."""
    if card.sides:
        return card.sides if len({side.holds_program for side in card.sides}) == 1 else ()
    if card.program and card.registers is None:
        return program_sides(card.program)
    return data_sides(card.registers, Status()) if card.registers and not card.program else ()


def as_entries(files: Iterable[tuple[str, bytes]], choices: Mapping[str, Any]) -> list[LibraryEntry]:
    """Returns an entry for each file, but one for two sides of a card, such as moon-1.crd and moon-2.crd."""
    entries: dict[str, LibraryEntry] = {}
    for name, content in files:
        entry = LibraryEntry(name, {name: content}, choices)
        if name in entries:
            entry = replace(entry, name=_unused(name, entries))
        entries[entry.name] = entry
        whole = _SIDE_FILE.sub(r"\1\2", name)
        pair = sorted(each for each in entries if each != whole and _SIDE_FILE.sub(r"\1\2", each) == whole)
        if len(pair) == 2 and whole not in entries and joined([entries[each] for each in pair]):
            first, second = (entries.pop(each) for each in pair)
            entries[whole] = LibraryEntry(whole, {**first.files, **second.files}, choices)
    return list(entries.values())


def joined(entries: Sequence[LibraryEntry]) -> LibraryEntry | None:
    """Returns the entries as one, if they are the parts of one card: two sides, or a program and its data."""
    files = {name: content for entry in entries for name, content in entry.files.items()}
    whole = LibraryEntry(", ".join(entry.name for entry in entries), files, entries[0].choices)
    try:
        return whole if not any(entry.is_script for entry in entries) and whole.card else None
    except InputError:
        return None


class Library:
    def __init__(self) -> None:
        self.own: dict[str, LibraryEntry] = {}
        # This goes up whenever `own` changes.
        self.revision = 0
        self._read: dict[str, LibraryEntry] = {}

    @cached_property
    def named(self) -> dict[str, Path]:
        """These are the bundled programs and scripts, and those in the folders of HP67_PATH."""
        scripts = bundled.names(bundled.SCRIPT).items()
        with_suffix = {name.removesuffix(bundled.SCRIPT) + bundled.SCRIPT: path for name, path in scripts}
        return bundled.names(bundled.LISTING) | with_suffix

    def entry(self, name: str) -> LibraryEntry:
        if name in self.own:
            return self.own[name]
        if name not in self.named:
            raise InputError(f"{file_name(name)}: is not in the library. Open its file first.")
        folder = PurePosixPath(name).parent
        files = {str(folder / Path(source).name): read_start(path) for path, source in find(self.named[name])}
        # The old entry has its card parsed already, and serves for as long as the files stay the same.
        if name not in self._read or self._read[name].files != files:
            self._read[name] = LibraryEntry(name, files)
        return self._read[name]

    def add(self, entry: LibraryEntry, *, whatever_its_size: bool = False) -> LibraryEntry:
        """Adds an entry, and returns it. It gets another name if it would take the place of an only copy."""
        old = self.own.get(entry.name)
        if old and old.contents != entry.contents and (old.only_copy or entry.only_copy):
            # The name of an earlier copy of the same card is as good as a free one.
            taken = {name: each for name, each in self.own.items() if each.contents != entry.contents}
            name = _unused(entry.name, taken)
            files = {name: entry.contents[0]} if len(entry.files) == 1 else entry.files
            entry = replace(entry, name=name, files=files)
        kept = [entry, *(each for each in self.own.values() if each.name != entry.name)]
        size = sum(len(data) for each in kept for data in each.files.values())
        if size > MAX_OWN_BYTES and not (entry.only_copy or whatever_its_size):
            raise InputError(f"{entry.name}: is not kept, because Your cards has no room for it. Remove some of them.")
        self.own = {each.name: each for each in kept}
        self.revision += 1
        return entry

    def keep(self, name: str, text: str) -> LibraryEntry:
        """Adds a text that is kept nowhere else."""
        return self.add(LibraryEntry(name, {name: text.encode()}, only_copy=True))

    def remove(self, name: str) -> None:
        del self.own[name]
        self.revision += 1

    def files_for_scripts(self) -> dict[str, bytes | Path]:
        """Returns all that `card NAME` may read, in a script or in key text."""
        named = {str(PurePosixPath(name).with_name(path.name)): path for name, path in self.named.items()}
        cards = [entry for entry in self.own.values() if not entry.is_script]
        own = {name: content for entry in cards for name, content in entry.files.items()}
        return {**{name: path for name, path in named.items() if path.is_file()}, **own}

    def as_data(self) -> list[dict[str, Any]]:
        return [entry_data(entry) for entry in self.own.values()]

    def restore(self, data: Any, *, merge: bool) -> None:
        """Takes in what `as_data` gave, beside the present entries if `merge` is set, and else in their place."""
        entries = [
            LibraryEntry(
                str(each["name"]),
                {name: base64.b64decode(content) for name, content in each["files"].items()},
                {option: each["choices"].get(option) for option in ("keycodes", "layout", "side")},
                bool(each["only_copy"]),
            )
            for each in data
        ]
        if not merge:
            self.own = {}
        for entry in reversed(entries):
            # An entry may be here already under another name, from an earlier merge.
            if not (merge and any(entry.contents == each.contents for each in self.own.values())):
                self.add(entry, whatever_its_size=True)
        self.revision += 1


def entry_data(entry: LibraryEntry) -> dict[str, Any]:
    return {
        "name": entry.name,
        "files": {name: base64.b64encode(content).decode() for name, content in entry.files.items()},
        "choices": {option: value for option, value in entry.choices.items() if value},
        "only_copy": entry.only_copy,
    }


def _unused(name: str, taken: Mapping[str, object]) -> str:
    path = PurePosixPath(name)
    names = (f"{path.stem} {number}{path.suffix}" for number in count(2))
    return next(each for each in names if each not in taken)
