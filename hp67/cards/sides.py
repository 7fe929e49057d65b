"""What the formats that hold card images have in common."""

from collections.abc import Sequence

from hp67.arithmetic.numbers import ZERO
from hp67.errors import InputError
from hp67.listings.contents import Contents
from hp67.machine.card import SECONDARY_ORDER, SIDE_STEPS, WORDS, Kind, Side

WORD_DIGITS = 7
SIDE_DIGITS = WORDS * WORD_DIGITS


class ProtectedSide(Side):
    """A side whose corner has been clipped, so that the calculator would not write on it."""


def words_of(digits: str) -> list[int]:
    return [int(digits[start : start + WORD_DIGITS], 16) for start in range(0, len(digits), WORD_DIGITS)]


def digits_of(side: Side) -> list[str]:
    return [f"{word:0{WORD_DIGITS}x}" for word in side.words]


def describe(side: Side) -> str:
    return f"side {2 - side.kind % 2} of a {'program' if side.holds_program else 'data'} card"


def add_side(words: Sequence[int], contents: Contents, protected: bool = False) -> None:
    """Checks a side, and decodes it into `contents`."""
    if len(words) != WORDS:
        raise contents.error(f"has {len(words)} words where a card side has {WORDS}. Use a whole copy of the file.")
    side = (ProtectedSide if protected else Side)(tuple(words))
    if not side.intact:
        raise contents.error(
            f"bad checksum: {describe(side)} ends in {side.words[-1]:07x}, but its words add up to "
            f"{side.checksum:07x}. The file is damaged; use another copy."
        )
    if side.words[0] >> 24 != side.kind:
        raise contents.error(f"the header {side.words[0]:07x} is of no program or data card. Is the card blank?")
    try:
        if side.holds_program:
            contents.status = side.status
            contents.add_bytes(side.steps, 1 if side.kind is Kind.PROGRAM_1 else SIDE_STEPS + 1)
        else:
            cleared = dict.fromkeys(SECONDARY_ORDER if side.alone else (), ZERO)
            contents.registers |= cleared | side.registers
    except InputError as error:
        raise contents.error(f"{error}. Use another copy of the card.") from None
    contents.sides.append(side)
