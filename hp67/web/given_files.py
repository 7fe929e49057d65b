"""The files that `hp67 web` is given become entries of the page's library. Only here does a name lead to the disk."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from hp67.cards import bundled
from hp67.cards.loading import find
from hp67.errors import InputError
from hp67.files import read_bytes, read_start
from hp67.machine.card import Card
from hp67.scripts.actions import ReadCard
from hp67.scripts.card_stores import with_slashes
from hp67.scripts.script import read_script
from hp67.web.library import LibraryEntry, as_entries, file_name, joined
from hp67.web.operations.scripts import open_script
from hp67.web.session import PageSession


class GivenFiles(NamedTuple):
    # This is the card to start with, and these are the names of its files.
    first_card: Card
    first_names: list[str]
    cards: list[LibraryEntry]
    scripts: list[LibraryEntry]

    def add_to(self, session: PageSession) -> None:
        """Puts into the library those that it does not list already, and opens the first script."""
        library = session.library
        names = {}
        for entry in reversed([*self.cards, *self.scripts]):
            listed = next((name for name in library.named if _is_same(library.named[name], entry)), None)
            names[entry.name] = listed or library.add(entry).name
        if self.scripts:
            open_script(session, names[self.scripts[0].name])
        for script in self.scripts:
            session.script_cards |= dict(list(script.files.items())[1:])


def read_given(cards: Sequence[str], scripts: Sequence[str], choices: Mapping[str, Any]) -> GivenFiles:
    """Reads the files. The first card is all of them together if they make one card, and else the first of them."""
    found = [(source, read_start(path)) for name in cards for path, source in find(name)]
    # Messages name a file as the user did. The page gets only the last part of the name.
    as_named = as_entries(found, choices)
    first = (joined(as_named) if as_named[1:] else None) or next(iter(as_named), None)
    card = first.read() if first else Card()
    for entry in as_named:
        if first and not entry.files.keys() <= first.files.keys():
            entry.read()
    entries = as_entries([(_short_name(source), content) for source, content in found], choices)
    return GivenFiles(card, list(first.files) if first else [], entries, [_script_entry(name) for name in scripts])


def _short_name(source: str) -> str:
    return file_name(Path(str(bundled.locate(source, bundled.LISTING))).name)


def _script_entry(name: str) -> LibraryEntry:
    """Returns a script with the cards that it reads, each under the name that the script calls it."""
    path = bundled.locate(name, bundled.SCRIPT)
    files = {file_name(path.name): read_bytes(path)}
    for action in read_script(path).actions:
        for card in map(with_slashes, action.names if isinstance(action, ReadCard) else ()):
            # A card that is missing may be one that the script writes first. If not, its line says so in its turn.
            with suppress(InputError):
                for file, source in find(bundled.from_folder(path.parent, card)):
                    files[Path(card).with_name(Path(source).name).as_posix()] = read_bytes(file)
    return LibraryEntry(file_name(path.name), files)


def _is_same(path: Path, entry: LibraryEntry) -> bool:
    """Returns whether an entry is this bundled file, which every page has."""
    name, content = next(iter(entry.files.items()))
    return path.name == name and path.is_relative_to(bundled.PROGRAMS) and path.read_bytes() == content
