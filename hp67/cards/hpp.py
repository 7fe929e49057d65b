"""Teenix card files: one side a file, as text with every byte inverted by 0x55."""

import re

from hp67.cards.sides import SIDE_DIGITS, WORD_DIGITS, add_side, digits_of, words_of
from hp67.files import printable
from hp67.listings.contents import Contents
from hp67.machine.card import Side

NAME_LENGTH = 20

_MASK = bytes(byte ^ 0x55 for byte in range(256))
_MAGIC = "NeWe"
_LEADING_ZEROS = 21
_DIGITS = _LEADING_ZEROS + SIDE_DIGITS + WORD_DIGITS


def recognises(data: bytes) -> bool:
    return data.startswith(_MAGIC.encode().translate(_MASK))


def read(data: bytes, contents: Contents) -> None:
    lines = re.split("\r\n|\r|\n", data.translate(_MASK).decode("cp1252", "replace"), maxsplit=5)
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
    contents.title = printable(name).strip()


def write(side: Side, title: str) -> bytes:
    words = digits_of(side)
    digits = "0" * _LEADING_ZEROS + "".join(word[::-1] for word in [*words, words[-1]])
    body = "".join(f"{line}\r\n" for line in ("67", "", card_name(title), *(int(digit, 16) for digit in digits)))
    return f"{_MAGIC}\r{len(body)}\r{body}".encode().translate(_MASK)


def card_name(title: str) -> str:
    """As much of a title as other readers take."""
    return re.sub("[^ -~]", "?", title)[:NAME_LENGTH].rstrip()


def _hex_digits(words: list[str]) -> str:
    """From one decimal number a line, or from an unbroken run of hex digits. Empty if they are neither."""
    if len(words) == _DIGITS and all(re.fullmatch("0?[0-9]|1[0-5]", word) for word in words):
        return "".join(f"{int(word):x}" for word in words)
    run = "".join(words)
    return run if re.fullmatch("[0-9A-Fa-f]*", run) and any(len(word) > 2 for word in words) else ""
