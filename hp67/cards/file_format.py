"""`FileFormat` holds what loading and saving need to know of a format."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Flag, auto
from functools import cached_property
from typing import NamedTuple

from hp67.files import decode
from hp67.listings.contents import Choices, Contents
from hp67.machine.card import Card


@dataclass
class File:
    data: bytes

    @cached_property
    def text(self) -> str:
        return decode(self.data)


class Part(Flag):
    """A card may carry these besides its steps or its registers, and a format may have no place for them."""

    STATUS_OF_EACH_SIDE = auto()
    REGISTERS_BESIDE_PROGRAM = auto()
    WRITE_PROTECTION = auto()
    TITLE = auto()
    CAPTIONS = auto()
    COMMENTS = auto()
    REGISTER_NAMES = auto()
    # A program's instructions are its first comments, but a data card has no step to put them above.
    INSTRUCTIONS_FOR_DATA = auto()
    MODEL = auto()


# This is what a warning calls each part.
LOSSES = {
    Part.STATUS_OF_EACH_SIDE: "a status for each side (that of the side read last was kept)",
    Part.REGISTERS_BESIDE_PROGRAM: (
        "the registers beside the program (write them to a card of their own, with --only data)"
    ),
    Part.WRITE_PROTECTION: "the write protection",
    Part.TITLE: "the title",
    Part.CAPTIONS: "the key captions",
    Part.COMMENTS: "the comments",
    Part.REGISTER_NAMES: "the names of the registers",
    Part.INSTRUCTIONS_FOR_DATA: "the instructions",
    Part.MODEL: "the model",
}


class FileFormat(NamedTuple):
    name: str
    suffix: str
    # This is True for a damaged file too, so that it is refused for what it is.
    recognises: Callable[[File], bool]
    read: Callable[[File, Contents, Choices], None]
    # This gives the bytes of each file, for a card and the model asked for. A format that is only read has None.
    write: Callable[[Card, str | None], list[bytes]] | None = None
    holds: Part = Part(0)
    # This names what it cannot hold of this card, although it has a place for such things.
    cuts: Callable[[Card], Iterable[str]] = lambda card: ()
    # This is what stands before the side's number in the names of two files.
    side_mark: str = "-"
