"""This module reads and checks a script's `expect` and `misprint` lines."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import takewhile

from hp67.arithmetic.numbers import all_digits, round_at
from hp67.errors import InputError
from hp67.listings.numbers import parse_number, written_number
from hp67.machine import quantities
from hp67.machine.machine import Machine
from hp67.scripts.actions import Action
from hp67.scripts.script_lines import PlacedText, QuotedText

# TAPE is the last line printed, TAPE-2 the one before it.
_TEXTS = re.compile(r"DISPLAY|(TAPE|SHOWN)(?:-([1-9][0-9]{0,6}))?")
_MANTISSA = re.compile(r"[-−]?[1-9][0-9]{0,2}\.[0-9]*")
_EXPONENT = re.compile(r"[-−+]?[0-9]{2}")
# This is an exponent as people write it, such as 5 or e-5, where the display has 05 or -05.
_LOOSE_EXPONENT = re.compile(r"[eE]?([-−+]?[0-9]{1,2})")
_DISPLAYED_EXPONENT = re.compile(r"(\.[0-9]*)(?: ?[eE]| (?=[-+]?[0-9]{2}\b)|(?=[-+]))([-+]?)([0-9]{2})\b")


@dataclass(frozen=True)
class Outcome:
    """This is one printed value beside the machine's. `verdict` is `agrees`, `misprint` or `differs`."""

    source: str
    quantity: str
    printed: str
    emulator: str
    verdict: str
    # This is where the script says so, and the value that it says should have been printed.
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
    # In `expect X 3.0 20` the 20 is a label, or an exponent as the display shows it. This is the line read the second
    # way, which holds unless the first way agrees.
    other_reading: "Expectation | None" = None
    # The label was written without quotes.
    has_bare_label: bool = False

    @property
    def number(self) -> Decimal | None:
        """Returns what a register or a place in the stack must round to, or None if something else is expected."""
        if self.what == "STEP" or _TEXTS.fullmatch(self.what) or self.other_reading:
            return None
        return parse_number(_closed_up(self.correction or self.printed))

    def check(self, m: Machine) -> Outcome:
        value = observe(m, self.what, self.in_block)
        holds = matches(value, self.printed if self.correction is None else self.correction)
        if not holds and self.other_reading:
            other = self.other_reading.check(m)
            if other.verdict != "differs" or _is_exponent(self.correction or self.printed, self.label):
                return other
        verdict = "differs" if not holds else "agrees" if self.correction is None else "misprint"
        found = value if isinstance(value, str) else all_digits(value)
        return Outcome(self.source, self.label or self.what, self.printed, found, verdict, self.place, self.correction)

    def doubt(self, outcome: Outcome) -> str:
        """Returns a warning if the verdict may be due to an exponent that was taken for the line's label."""
        value, exponent = self.correction or self.printed, _LOOSE_EXPONENT.fullmatch(self.label)
        if not (self.has_bare_label and exponent and outcome.quantity == self.label):
            return ""
        if outcome.verdict != "differs" and not (self.other_reading and _is_exponent(value, self.label)):
            return ""
        return (
            f"'{self.label}' was taken for the label. If it is one, put it in quotes. "
            f"If it is the exponent, write the value as {value}e{exponent[1]}."
        )


def read_expectation(words: Sequence[str], place: str, source: str) -> Expectation:
    """Reads the words of an `expect` or `misprint` line."""
    end = 4 if words[0].lower() == "misprint" else 3
    values, rest = list(words[2:end]), list(words[end:])
    what = checked_subject(words[1], values)

    def reading(last_value: str, label: str) -> Expectation:
        printed, correction = (values[0], last_value) if len(values) > 1 else (last_value, None)
        return Expectation(" ".join(words), place, what, printed, correction, label, source)

    longer_value = _longer_value(what, values[-1], rest[0]) if rest else None
    if len(rest) == 2 and longer_value and (isinstance(rest[1], QuotedText) or _is_exponent(values[-1], rest[0])):
        return reading(longer_value, rest[1])
    if len(rest) > 1:
        cure = "put a value with spaces in quotes too" if _TEXTS.fullmatch(what) else "write an exponent as in 1.5e20"
        raise InputError(
            f'there are several words after the value. Put a label in quotes, as in "{" ".join(rest)}", and {cure}.'
        )
    first = reading(values[-1], "".join(rest))
    other = reading(longer_value, "") if longer_value else None
    return replace(first, other_reading=other, has_bare_label=bool(rest) and not isinstance(rest[0], QuotedText))


def _longer_value(what: str, value: str, next_word: str) -> str | None:
    """Returns the value that two words make together, if the second could be the end of the first."""
    if isinstance(value, QuotedText) or isinstance(next_word, QuotedText):
        return None
    if _TEXTS.fullmatch(what):
        return f"{value} {next_word}"
    if not (_EXPONENT.fullmatch(next_word) and written_number(joined := f"{value}e{next_word}")):
        return None
    with suppress(InputError):
        parse_number(joined)
        return joined
    return None


def _is_exponent(value: str, next_word: str) -> bool:
    """Returns whether two words look like a display in SCI or ENG, where the mantissa always has its point."""
    return bool(_MANTISSA.fullmatch(value) and _EXPONENT.fullmatch(next_word))


def expected_block(what: str, lines: Sequence[PlacedText], source: str) -> Iterator[Expectation]:
    """Yields an expectation for each of the last lines of TAPE or SHOWN."""
    for number, (place, text) in enumerate(lines, 1):
        printed = " ".join(text.partition("#")[0].split())
        subject, label = f"{what}-{len(lines) - number + 1}", f"{what}, line {number} of {len(lines)}"
        yield Expectation(f"expect {what} {printed}", place, subject, printed, None, label, source, in_block=True)


def checked_subject(what: str, values: list[str]) -> str:
    """Returns the canonical name of what is expected, once its values have been found to suit it."""
    name = what.upper()
    if _TEXTS.fullmatch(name):
        return name
    if name != "STEP":
        try:
            name = quantities.canonical(what)
        except InputError as error:
            raise InputError(f"{error} STEP, DISPLAY, TAPE and SHOWN can be expected too.") from None
    for value in values:
        parse_number(_closed_up(value))
    return name


def observe(m: Machine, what: str, in_block: bool = False) -> Decimal | str:
    """Returns the number or the line of text that a canonical name stands for."""
    if not (text := _TEXTS.fullmatch(what)):
        return Decimal(m.step) if what == "STEP" else quantities.read(m, what)
    lines = {"TAPE": m.tape, "SHOWN": m.shown}.get(text[1], [m.display])
    back = int(text[2] or 1)
    if in_block:
        back += sum(1 for _ in takewhile(lambda line: not line, reversed(lines)))
    return " ".join(lines[-back].split()) if back <= len(lines) else "(nothing)"


def matches(value: Decimal | str, written: str) -> bool:
    """Returns whether a number or a line of text is what was written, to the digits that were written."""
    if isinstance(value, str):
        return _closed_up(written) in (_closed_up(value), _closed_up(value.removesuffix(" ***")))
    return rounds_to(value, parse_number(_closed_up(written)))


def _closed_up(text: str) -> str:
    """Writes an exponent in one way. The display has 1.5 07 and 1.5 -07, and the tape 1.5+07 and 1.5-07."""
    return _DISPLAYED_EXPONENT.sub(lambda found: f"{found[1]}{found[2] or '+'}{found[3]}", " ".join(text.split()))


def rounds_to(value: Decimal, printed: Decimal) -> bool:
    """Returns whether the value, rounded half up to the last digit printed, is the printed number."""
    last_digit = int(printed.as_tuple().exponent)
    return (value if last_digit <= int(value.as_tuple().exponent) else round_at(value, last_digit)) == printed
