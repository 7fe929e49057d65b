"""A store is where `card` finds its files and `write` puts them. It is the disk or, for the page, memory."""

import os
import posixpath
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from hp67.cards import bundled, read_card
from hp67.cards.formats import CARD_SUFFIXES
from hp67.cards.loading import card_from_bytes
from hp67.cards.saving import CardFiles
from hp67.cards.side_files import SIDE_MARKS, side_path
from hp67.errors import InputError
from hp67.files import read_bytes
from hp67.machine.card import Card
from hp67.scripts.safe_writing import WrittenFile, write_for_script


class CardStore(Protocol):
    """In each method `folder` is that of the script which asks, or None if the user typed the name."""

    def has(self, name: str, folder: Path) -> bool: ...

    def read(self, names: Sequence[str], folder: Path | None) -> Card: ...

    def write(self, card: CardFiles, overwrite: bool, folder: Path | None) -> list[WrittenFile]: ...


class CardsOnDisk:
    def has(self, name: str, folder: Path) -> bool:
        return os.path.lexists(folder / _as_on_this_system(name, folder))

    def read(self, names: Sequence[str], folder: Path | None) -> Card:
        local_names = [_as_on_this_system(name, folder or Path()) for name in names]
        return read_card(*(name if folder is None else bundled.from_folder(folder, name) for name in local_names))

    def write(self, card: CardFiles, overwrite: bool, folder: Path | None) -> list[WrittenFile]:
        if folder is not None:
            return write_for_script(card, overwrite, folder)
        card.write(overwrite)
        return [WrittenFile(path) for path in card.files]


class CardsInMemory:
    """This store has the files that it is given and the bundled programs. No name can reach any other file.

    What a script writes is collected in `written`, where its later lines can read it.
    """

    def __init__(self, files: Mapping[str, bytes | Path]) -> None:
        self._given = {_key(name): content for name, content in files.items()}
        self.written: dict[str, bytes] = {}

    @contextmanager
    def in_use(self) -> Iterator["CardsInMemory"]:
        """Within this block, all scripts and key text are read and played with these cards in place of the disk."""
        with _using(self):
            yield self

    def has(self, name: str, folder: Path) -> bool:
        return _key(folder / name) in self._given | self.written

    def read(self, names: Sequence[str], folder: Path | None) -> Card:
        return card_from_bytes([file for name in names for file in self._find(name, folder or Path())])

    def write(self, card: CardFiles, overwrite: bool, folder: Path | None) -> list[WrittenFile]:
        for path in card.superseded:
            self.written.pop(_key(path), None)
        self.written |= {_key(path): content for path, content in card.files.items()}
        return [WrittenFile(path) for path in card.files]

    def _find(self, name: str, folder: Path) -> list[tuple[str, bytes]]:
        own = bundled.own_files()
        # A file that was dropped on the page has lost its folder, so its bare name is tried last.
        for stem in (_key(folder / name), _key(name), posixpath.basename(_key(name))):
            for files in (self.written, self._given, own):
                for keys in _names_of_files(stem):
                    if all(key in files for key in keys):
                        return [(key, _content(files[key])) for key in keys]
        raise InputError(f"{name}: there is no such card here. Open that file first, or name a bundled program.")


@dataclass
class _NotedCards:
    store: CardStore
    cards: list[tuple[str, Card]]

    def has(self, name: str, folder: Path) -> bool:
        return self.store.has(name, folder)

    def read(self, names: Sequence[str], folder: Path | None) -> Card:
        card = self.store.read(names, folder)
        if (named := (" + ".join(names), card)) not in self.cards:
            self.cards.append(named)
        return card

    def write(self, card: CardFiles, overwrite: bool, folder: Path | None) -> list[WrittenFile]:
        return self.store.write(card, overwrite, folder)


_store: ContextVar[CardStore | None] = ContextVar("card store", default=None)


def card_store() -> CardStore:
    """Returns the store that is in use, which is the disk unless `CardsInMemory.in_use` says otherwise."""
    return _store.get() or CardsOnDisk()


def noting_cards(cards: list[tuple[str, Card]]) -> AbstractContextManager[None]:
    """Within this block, each card that a script or key text reads is added to the list once, with its name."""
    return _using(_NotedCards(card_store(), cards))


@contextmanager
def _using(store: CardStore) -> Iterator[None]:
    token = _store.set(store)
    try:
        yield
    finally:
        _store.reset(token)


def with_slashes(name: str) -> str:
    """A script that was written on Windows separates folders with backslashes, and every system takes slashes."""
    return name.replace("\\", "/")


def _as_on_this_system(name: str, folder: Path) -> str:
    return name if os.path.lexists(folder / name) else with_slashes(name)


def _key(name: str | Path) -> str:
    return posixpath.normpath(with_slashes(str(name)))


def _content(file: bytes | Path) -> bytes:
    return file if isinstance(file, bytes) else read_bytes(file)


def _names_of_files(stem: str) -> Iterator[list[str]]:
    """Yields the file, or the two files of a two-sided card, that a name with or without its suffix may stand for."""
    for suffix in ("", *CARD_SUFFIXES):
        yield [stem + suffix]
        if (path := Path(stem + suffix)).suffix not in ("", bundled.LISTING):
            yield from ([_key(side_path(path, mark, number)) for number in (1, 2)] for mark in SIDE_MARKS)
