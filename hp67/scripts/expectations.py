"""A script's `expect` and `misprint` lines, and what they find."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import takewhile

from hp67.arithmetic.numbers import all_digits, round_at
from hp67.errors import InputError
from hp67.listings.numbers import parse_number
from hp67.machine import quantities
from hp67.machine.machine import Machine
from hp67.scripts.actions import Action

# TAPE is the last line printed, TAPE-2 the one before it.
_TEXTS = re.compile(r"DISPLAY|(TAPE|SHOWN)(?:-([1-9][0-9]{0,6}))?")


@dataclass(frozen=True)
class Outcome:
    """One printed value beside the machine's. `verdict` is `agrees`, `misprint` or `differs`."""

    source: str
    quantity: str
    printed: str
    emulator: str
    verdict: str
    # Where the script says so, and the value that it says should have been printed.
    place: str
    correction: str | None = None

    @property
    def complaint(self) -> str:
        wanted = self.correction or self.printed or "blank"
        return f"{self.place}: {self.quantity} should be {wanted}, and is {self.emulator or 'blank'}."


@dataclass(frozen=True, slots=True)
class Expectation(Action):
    what: str
    printed: str
    correction: str | None
    label: str
    source: str
    # A block ends on the last line that has something on it, because nobody sees the blank paper after that.
    in_block: bool = False

    @property
    def number(self) -> Decimal | None:
        """What a register or a place in the stack must round to. None if something else is expected."""
        if self.what == "STEP" or _TEXTS.fullmatch(self.what):
            return None
        return parse_number(self.correction or self.printed)

    def check(self, m: Machine) -> Outcome:
        value = observe(m, self.what, self.in_block)
        if self.correction is None:
            verdict = "agrees" if matches(value, self.printed) else "differs"
        else:
            verdict = "misprint" if matches(value, self.correction) else "differs"
        found = value if isinstance(value, str) else all_digits(value)
        return Outcome(self.source, self.label or self.what, self.printed, found, verdict, self.place, self.correction)


def expected_block(what: str, lines: Sequence[tuple[str, str]], source: str) -> Iterator[Expectation]:
    """An expectation for each of the last lines of TAPE or SHOWN, which are given with their places."""
    for number, (place, printed) in enumerate(lines, 1):
        subject, label = f"{what}-{len(lines) - number + 1}", f"{what}, line {number} of {len(lines)}"
        yield Expectation(f"expect {what} {printed}", place, subject, printed, None, label, source, in_block=True)


def checked_subject(what: str, values: list[str]) -> str:
    """The canonical name of what is expected, once its values have been found to suit it."""
    name = what.upper()
    if _TEXTS.fullmatch(name):
        return name
    if name != "STEP":
        try:
            name = quantities.canonical(what)
        except InputError as error:
            raise InputError(f"{error} STEP, DISPLAY, TAPE and SHOWN can be expected too.") from None
    for value in values:
        parse_number(value)
    return name


def observe(m: Machine, what: str, in_block: bool = False) -> Decimal | str:
    if not (text := _TEXTS.fullmatch(what)):
        return Decimal(m.step) if what == "STEP" else quantities.read(m, what)
    lines = {"TAPE": m.tape, "SHOWN": m.shown}.get(text[1], [m.display])
    back = int(text[2] or 1) + in_block * sum(1 for _ in takewhile(lambda line: not line, reversed(lines)))
    return " ".join(lines[-back].split()) if back <= len(lines) else "(nothing)"


def matches(value: Decimal | str, written: str) -> bool:
    if isinstance(value, str):
        return " ".join(written.split()) in (value, value.removesuffix(" ***"))
    return rounds_to(value, parse_number(written))


def rounds_to(value: Decimal, printed: Decimal) -> bool:
    """Whether the value, rounded half up to the last digit printed, is the printed number."""
    last_digit = int(printed.as_tuple().exponent)
    return (value if last_digit <= int(value.as_tuple().exponent) else round_at(value, last_digit)) == printed
