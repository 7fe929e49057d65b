"""A side of a magnetic card has 34 words. This module encodes and decodes them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Context, Decimal
from enum import IntEnum

from hp67.errors import InputError
from hp67.machine.program import ANGLE_MODES, STEPS, Program, Status

WORDS = 34
WORD_LIMIT = 1 << 28
SIDE_STEPS = STEPS // 2

# These are register numbers in the order of a side's sixteen values. Side 2 opens with six values of internal scratch.
PRIMARY_ORDER = (25, 24, 23, 22, 21, 20, *range(9, -1, -1))
SECONDARY_ORDER = tuple(range(19, 9, -1))

_FORMAT_CODES = {"FIX": 0x22, "SCI": 0x00, "ENG": 0x40}
_TEN_DIGITS = Context(prec=10, rounding=ROUND_HALF_UP)


class SideKind(IntEnum):
    """This is the first digit of a side's header."""

    DATA_1 = 1
    DATA_2 = 2
    PROGRAM_1 = 3
    PROGRAM_2 = 4


@dataclass(frozen=True)
class Side:
    """A side is a header, 32 words of payload and a checksum, each of 28 bits."""

    words: tuple[int, ...]

    def __post_init__(self) -> None:
        if len(self.words) != WORDS or not all(0 <= word < WORD_LIMIT for word in self.words):
            raise InputError(f"a card side is {WORDS} words of seven hex digits")

    def __repr__(self) -> str:
        return f"<Side {self.kind.name}: checksum {self.words[-1]:07x}>"

    @property
    def kind(self) -> SideKind:
        # The real machine takes any unknown kind for the second half of a program.
        digit = self.words[0] >> 24
        return SideKind(digit) if 1 <= digit <= 3 else SideKind.PROGRAM_2

    @property
    def holds_program(self) -> bool:
        return self.kind >= SideKind.PROGRAM_1

    @property
    def alone(self) -> bool:
        """Tells whether this side is all there is, rather than one of two."""
        return bool(self.words[0] >> 20 & 0xF)

    @property
    def checksum(self) -> int:
        """Returns what the last word should be."""
        return sum(self.words[:-1]) % WORD_LIMIT

    @property
    def intact(self) -> bool:
        return self.words[-1] == self.checksum

    @property
    def status(self) -> Status:
        """Returns the header's flags and modes. It raises InputError for modes that no calculator writes."""
        header = self.words[0]
        angle, digits = header >> 12 & 0xF, header >> 8 & 0xF
        formats = [name for name, code in _FORMAT_CODES.items() if code == header & 0xFF]
        if angle >= len(ANGLE_MODES) or digits > 9 or not formats:
            raise InputError(f"the header {header:07x} holds modes that the calculator does not have")
        flags = tuple(bool(header >> 16 & 8 >> flag) for flag in range(4))
        return Status(flags, ANGLE_MODES[angle], formats[0], digits)

    @property
    def values(self) -> list[int]:
        """Returns the payload as sixteen values of 14 hex digits."""
        return [high << 28 | low for high, low in zip(self.words[1:-1:2], self.words[2:-1:2], strict=True)]

    @property
    def steps(self) -> bytes:
        """Returns the 112 steps of a program side."""
        return b"".join(value.to_bytes(7, "little") for value in self.values)

    @property
    def registers(self) -> dict[int, Decimal]:
        """Returns a data side's registers by number. It raises InputError for a non-normalised number."""
        order = PRIMARY_ORDER if self.kind is SideKind.DATA_1 else SECONDARY_ORDER
        return dict(zip(order, map(unpack_number, self.values[-len(order) :]), strict=True))


@dataclass(frozen=True)
class Card:
    """A card is what a listing or a card file holds: a program, the 26 registers, or both.

    `sides` are the images that they were decoded from, in the order given, where the file had any. They say more than
    the decoded form can: a half whose partner is missing, or two headers that differ. The other fields describe
    a card that holds only data, since a program carries its own.
    """

    program: Program | None = None
    registers: tuple[Decimal, ...] | None = None
    sides: tuple[Side, ...] = ()
    title: str = field(default="", compare=False)
    captions: Mapping[str, str] = field(default_factory=dict, compare=False)
    register_names: Mapping[str, str] = field(default_factory=dict, compare=False)
    instructions: str = field(default="", compare=False)
    model: str | None = field(default=None, compare=False)

    @property
    def described(self) -> "Program | Card":
        """Returns whichever of the two has this card's title, captions, register names, instructions and model."""
        return self.program or self

    def __repr__(self) -> str:
        held = [] if self.program is None else [repr(self.program)]
        if self.registers is not None:
            held.append("registers")
        return f"<Card: {' and '.join(held) or ', '.join(map(repr, self.sides)) or 'blank'}>"


def program_sides(program: Program) -> list[Side]:
    """Returns the one or two sides that the calculator writes for a program."""
    memory = program.memory
    values = [int.from_bytes(memory[start : start + 7], "little") for start in range(0, STEPS, 7)]
    return _sides(SideKind.PROGRAM_1, values[:16], values[16:], program.status or Status())


def data_sides(registers: Sequence[Decimal], status: Status) -> list[Side]:
    """Returns the one or two sides that W/DATA writes."""
    primary = [pack_number(registers[number]) for number in PRIMARY_ORDER]
    secondary = [0] * 6 + [pack_number(registers[number]) for number in SECONDARY_ORDER]
    return _sides(SideKind.DATA_1, primary, secondary, status)


def pack_number(number: Decimal) -> int:
    """Returns fourteen BCD digits: the sign (0 or 9), ten of mantissa, and the exponent in ten's complement."""
    if not number:
        return 0
    rounded = _TEN_DIGITS.plus(number)
    mantissa = "".join(map(str, rounded.as_tuple().digits)).ljust(10, "0")
    exponent = rounded.adjusted()
    if exponent > 99:
        mantissa, exponent = "9" * 10, 99
    return int(f"{9 if number < 0 else 0}{mantissa}{exponent % 1000:03d}", 16)


def unpack_number(value: int) -> Decimal:
    digits = f"{value:014x}"
    sign, mantissa, exponent = digits[0], digits[1:11], digits[11:]
    if digits.isdecimal() and not int(mantissa):
        return Decimal(0)
    if not digits.isdecimal() or sign not in "09" or mantissa[0] == "0" or 99 < int(exponent) < 901:
        raise InputError(f"the register value {digits} is a non-normalised number, which hp67 does not emulate")
    power = int(exponent) - 1000 if int(exponent) > 99 else int(exponent)
    return Decimal(f"{'-' if sign == '9' else ''}{mantissa}e{power - 9}")


def _sides(kind: SideKind, first: list[int], second: list[int], status: Status) -> list[Side]:
    halves = [first, second] if any(second) else [first]
    flags = sum(8 >> flag for flag, on in enumerate(status.flags) if on)
    modes = ANGLE_MODES.index(status.angle_mode) << 12 | status.display_digits << 8
    header = (len(halves) == 1) << 20 | flags << 16 | modes | _FORMAT_CODES[status.display_format]
    sides = []
    for number, values in enumerate(halves, kind):
        words = [number << 24 | header, *(word for value in values for word in divmod(value, WORD_LIMIT))]
        sides.append(Side((*words, sum(words) % WORD_LIMIT)))
    return sides
