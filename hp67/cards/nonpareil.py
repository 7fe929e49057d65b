"""Nonpareil keeps one side in a file, as XML that is usually compressed."""

import re

from hp67.cards.file_format import File, FileFormat, Part
from hp67.cards.foreign import xml_root
from hp67.cards.sides import ProtectedSide, add_side, sides_to_write
from hp67.files import MAX_FILE_BYTES
from hp67.listings.contents import Choices, Contents, quoted
from hp67.machine.card import WORDS, Card, Side

_SHAPE = {"word-size": "28", "word-count": str(WORDS)}
_PROLOGUE = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<!DOCTYPE magcard SYSTEM "http://nonpareil.brouhaha.com/dtd/magcard-1.0.dtd">\n'
)


def is_packed(data: bytes) -> bool:
    return data.startswith(b"\x1f\x8b")


def unpack(data: bytes, contents: Contents) -> bytes:
    import gzip
    import io
    import zlib

    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            unpacked = file.read(MAX_FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise contents.error("is compressed, but damaged or cut short. Use another copy.") from None
    if len(unpacked) > MAX_FILE_BYTES:
        raise contents.error("is over the limit of 1 MB when unpacked, which no card is. Check the file's name.")
    return unpacked


def _recognises(file: File) -> bool:
    return xml_root(file.text) == "magcard" or file.text.lstrip().startswith("<magcard")


def _read(file: File, contents: Contents, choices: Choices) -> None:
    from defusedxml import DefusedXmlException, ElementTree

    try:
        # The document type is named by an address, which is never fetched.
        root = ElementTree.fromstring(file.text.lstrip(), forbid_entities=True, forbid_external=True)
    except DefusedXmlException:
        raise contents.error("declares XML entities, which no card has. Take them out.") from None
    except (ElementTree.ParseError, ValueError) as error:
        raise contents.error(f"is not well-formed XML ({error}). Use another copy.") from None
    for name, value in _SHAPE.items():
        if root.get(name, value).strip() != value:
            raise contents.error(f"is a card for another calculator: an HP-67 card's {name} is {value}.")
    words = [(word.text or "").strip() for word in root.findall("word")]
    for number, word in enumerate(words, 1):
        if not re.fullmatch("0*[0-9A-Fa-f]{1,7}", word[:100]) or len(word) > 100:
            raise contents.error(f"word {number}, {quoted(word)}, is not a hex number of up to seven digits.")
    add_side([int(word, 16) for word in words], contents, protected=root.get("write-protect") == "1")


def _write(card: Card, model: str | None) -> list[bytes]:
    return [_side_file(side) for side in sides_to_write(card)]


def _side_file(side: Side) -> bytes:
    import gzip

    attributes = {"version": "1.0", **_SHAPE, "write-protect": int(isinstance(side, ProtectedSide))}
    opening = " ".join(f'{name}="{value}"' for name, value in attributes.items())
    words = "".join(f"  <word>{word:x}</word>\n" for word in side.words)
    return gzip.compress(f"{_PROLOGUE}<magcard {opening}>\n{words}</magcard>\n".encode(), mtime=0)


FORMAT = FileFormat("nonpareil", ".mcrd", _recognises, _read, _write, Part.STATUS_OF_EACH_SIDE | Part.WRITE_PROTECTION)
