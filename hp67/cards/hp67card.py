"""hp67emu keeps both sides of a card in a file of 250 bytes."""

from collections.abc import Iterator

from hp67.cards.file_format import LOSSES, File, FileFormat, Part
from hp67.cards.sides import SIDE_DIGITS, ProtectedSide, add_side, describe, digits_of, sides_to_write, words_of
from hp67.listings.contents import Choices, Contents
from hp67.machine.card import Card, Side

_MAGIC = b"HP67CARD"
_VERSION = 1
_RECORDED, _PROTECTED = 1, 2
_HEADER_BYTES = 12
_SIDE_BYTES = SIDE_DIGITS // 2
_FILE_BYTES = _HEADER_BYTES + 2 * _SIDE_BYTES


def _recognises(file: File) -> bool:
    return file.data.startswith(_MAGIC)


def _read(file: File, contents: Contents, choices: Choices) -> None:
    data, only_side = file.data, choices.side
    if len(data) != _FILE_BYTES:
        raise contents.error(f"has {len(data)} bytes where an hp67card has {_FILE_BYTES}. Use a whole copy.")
    version, *flags = data[len(_MAGIC) : _HEADER_BYTES - 1]
    if version != _VERSION or max(flags) > _RECORDED | _PROTECTED:
        raise contents.error(f"is not an hp67card of version {_VERSION}, the only one known. Export it as a listing.")
    for index, flag in enumerate(flags):
        if flag & _RECORDED and only_side in (None, index + 1):
            image = data[_HEADER_BYTES + index * _SIDE_BYTES :][:_SIDE_BYTES]
            add_side(words_of(image.hex()), contents, protected=bool(flag & _PROTECTED))
    if not contents.sides:
        raise contents.error(f"has nothing recorded on {f'side {only_side}' if only_side else 'either side'}.")
    first, last = contents.sides[0], contents.sides[-1]
    if len(contents.sides) > 1 and first.kind == last.kind:
        raise contents.error(f"each of its sides is {describe(first)}. Choose one with --side 1 or --side 2.")
    contents.steps.sort(key=lambda step: step.number)


def _write(card: Card, model: str | None) -> list[bytes]:
    sides = sides_to_write(card, mixed=True)
    flags = bytes(map(_flags, sides)).ljust(3, b"\0")
    images = bytes.fromhex("".join(word for side in sides for word in digits_of(side)))
    return [(_MAGIC + bytes([_VERSION]) + flags + images).ljust(_FILE_BYTES, b"\0")]


def _flags(side: Side) -> int:
    return _RECORDED | _PROTECTED if isinstance(side, ProtectedSide) else _RECORDED


def _cuts(card: Card) -> Iterator[str]:
    if card.registers is not None and all(side.holds_program for side in sides_to_write(card, mixed=True)):
        yield LOSSES[Part.REGISTERS_BESIDE_PROGRAM]


FORMAT = FileFormat(
    "hp67card",
    ".hp67card",
    _recognises,
    _read,
    _write,
    Part.STATUS_OF_EACH_SIDE | Part.REGISTERS_BESIDE_PROGRAM | Part.WRITE_PROTECTION,
    _cuts,
)
