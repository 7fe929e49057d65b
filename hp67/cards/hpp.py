"""Teenix keeps one side in a file, as text with every byte inverted by 0x55."""

import re
from collections.abc import Iterator

from hp67.cards.file_format import File, FileFormat, Part
from hp67.cards.sides import SIDE_DIGITS, WORD_DIGITS, add_side, digits_of, label_text, sides_to_write, words_of
from hp67.files import printable
from hp67.listings.contents import Choices, Contents
from hp67.machine.card import Card, Side

_NAME_LENGTH = 20
_MASK = bytes(byte ^ 0x55 for byte in range(256))
_MAGIC = "NeWe"
_LEADING_ZEROS = 21
_DIGITS = _LEADING_ZEROS + SIDE_DIGITS + WORD_DIGITS


def _recognises(file: File) -> bool:
    return file.data.startswith(_MAGIC.encode().translate(_MASK))


def _read(file: File, contents: Contents, choices: Choices) -> None:
    # White space that an editor added at the end is not masked.
    lines = re.split("\r\n|\r|\n", file.data.rstrip().translate(_MASK).decode("cp1252", "replace"), maxsplit=5)
    if len(lines) < 6:
        raise contents.error("is a Teenix card that ends before its digits. Use a whole copy of the file.")
    _, _, model, _, name, body = lines
    if model.strip() not in ("67", "97"):
        raise contents.error("is a Teenix card for another calculator than the HP-67 or HP-97.")
    digits = _hex_digits(body.split())
    if len(digits) != _DIGITS:
        raise contents.error(f"does not have the {_DIGITS} digits of a Teenix card. Use a whole copy of the file.")
    # Each word has its lowest digit first.
    *words, again = reversed(words_of(digits[_LEADING_ZEROS:][::-1]))
    add_side(words, contents)
    if again != words[-1]:
        raise contents.error("bad checksum: its two copies differ. The file is damaged; use another copy.")
    contents.title, contents.model = printable(name).strip(), model.strip()


def _write(card: Card, model: str | None) -> list[bytes]:
    name = label_text(card.described.title, _NAME_LENGTH)
    return [_side_file(side, model or card.described.model or "67", name) for side in sides_to_write(card)]


def _cuts(card: Card) -> Iterator[str]:
    title = card.described.title
    if label_text(title, _NAME_LENGTH) != title.strip():
        yield f"a title of more than {_NAME_LENGTH} plain characters"


def _side_file(side: Side, model: str, name: str) -> bytes:
    words = digits_of(side)
    digits = "0" * _LEADING_ZEROS + "".join(word[::-1] for word in [*words, words[-1]])
    body = "".join(f"{line}\r\n" for line in (model, "", name, *(int(digit, 16) for digit in digits)))
    return f"{_MAGIC}\r{len(body)}\r{body}".encode().translate(_MASK)


def _hex_digits(words: list[str]) -> str:
    """Reads one decimal number a line, or an unbroken run of hex digits. Anything else gives no digits."""
    if len(words) == _DIGITS and all(re.fullmatch("0?[0-9]|1[0-5]", word) for word in words):
        return "".join(f"{int(word):x}" for word in words)
    run = "".join(words)
    return run if re.fullmatch("[0-9A-Fa-f]*", run) and any(len(word) > 2 for word in words) else ""


FORMAT = FileFormat(
    "hpp", ".hpp", _recognises, _read, _write, Part.STATUS_OF_EACH_SIDE | Part.TITLE | Part.MODEL, _cuts, "_"
)
