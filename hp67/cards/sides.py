"""The formats that hold card images share these functions."""

import re
import unicodedata
from collections.abc import Sequence

from hp67.arithmetic.numbers import ZERO
from hp67.errors import InputError
from hp67.listings.contents import Contents
from hp67.machine.card import SECONDARY_ORDER, SIDE_STEPS, WORDS, Card, Side, SideKind, data_sides, program_sides
from hp67.machine.program import Program, Status

WORD_DIGITS = 7
SIDE_DIGITS = WORDS * WORD_DIGITS

# These are the signs that captions are full of.
_STAND_INS = str.maketrans(
    {
        "→": "->",
        "←": "<-",
        "⇄": "<>",
        "↑": "^",
        "×": "*",
        "÷": "/",
        "−": "-",
        "–": "-",
        "∞": "inf",
        "π": "pi",
        "Σ": "Sig",
    }
)


class ProtectedSide(Side):
    """This side's corner has been clipped, so that the calculator would not write on it."""


def words_of(digits: str) -> list[int]:
    return [int(digits[start : start + WORD_DIGITS], 16) for start in range(0, len(digits), WORD_DIGITS)]


def digits_of(side: Side) -> list[str]:
    return [f"{word:0{WORD_DIGITS}x}" for word in side.words]


def describe(side: Side) -> str:
    return f"side {2 - side.kind % 2} of a {'program' if side.holds_program else 'data'} card"


def label_text(text: str, length: int) -> str:
    """Returns as much of a title or caption as a label of plain ASCII takes."""
    # Without its ^, 10⁵ would come out as 105.
    marked = re.sub("[⁻⁰¹²³⁴-⁹ˣ]+", r"^\g<0>", re.sub(r"\s", " ", text))
    letters = unicodedata.normalize("NFKD", marked).translate(_STAND_INS)
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.sub("[^ -~]", "?", unaccented).strip()[:length].rstrip()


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
            contents.add_bytes(side.steps, 1 if side.kind is SideKind.PROGRAM_1 else SIDE_STEPS + 1)
        else:
            cleared = dict.fromkeys(SECONDARY_ORDER if side.alone else (), ZERO)
            contents.registers |= cleared | side.registers
    except InputError as error:
        raise contents.error(f"{error}. Use another copy of the card.") from None
    contents.sides.append(side)


def sides_to_write(card: Card, mixed: bool = False) -> list[Side]:
    """Returns the images that were read where there are any, because they keep each side's own header.

    The program comes before the data. With `mixed`, they share the card if each takes one side.
    """
    program = sorted((side for side in card.sides if side.holds_program), key=lambda side: side.kind)
    data = sorted((side for side in card.sides if not side.holds_program), key=lambda side: side.kind)
    if card.program and not _are_images_of(program, card.program):
        program = program_sides(card.program)
    if card.registers is not None and not (data and _hold_registers_of(data, card)):
        data = data_sides(card.registers, (card.program and card.program.status) or Status())
    return program + data if mixed and len(program + data) <= 2 else program or data


def _are_images_of(sides: Sequence[Side], program: Program) -> bool:
    """Returns whether the images are still those of the program, which the caller may have changed since."""
    halves = {side.kind: side.steps for side in program_sides(program)}
    same_steps = all(side.steps == halves.get(side.kind, bytes(len(side.steps))) for side in sides)
    complete = not any(side.alone for side in sides) or len(halves) == 1
    return same_steps and complete and any(program.status in (None, side.status) for side in sides)


def _hold_registers_of(sides: Sequence[Side], card: Card) -> bool:
    held = {number: value for side in sides for number, value in side.registers.items()}
    return all(held.get(number, 0) == value for number, value in enumerate(card.registers or ()))
