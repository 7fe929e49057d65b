"""The digits, the point, EEX and CHS key a number.

`State.entry` is the text keyed so far. After EEX it ends in `e`, an optional minus and two digits; the mantissa before
the `e` is empty when EEX supplied the 1.

Before you change a handler, read the rules above `Handler` in state.py: other code runs these on stand-ins for numbers.
"""

from decimal import Decimal

from hp67.arithmetic.numbers import ZERO, clamp
from hp67.machine.state import Handler, State

MAX_DIGITS = 10


def parts(entry: str) -> tuple[bool, str, str]:
    """Returns whether the number is negative, its mantissa with a point, and its exponent ("", "07" or "-07")."""
    mantissa, _, exponent = entry.partition("e")
    digits = mantissa.lstrip("-") or "1"
    return mantissa.startswith("-"), digits if "." in digits else digits + ".", exponent


def digit(character: str) -> Handler:
    value = Decimal(character)

    def handler(m: State) -> None:
        entry = m.entry
        if not entry:
            _start(m, character, value)
        elif "e" in entry:
            _continue(m, entry[:-2] + entry[-1] + character)
        elif len(entry) < MAX_DIGITS or len(entry) - ("-" in entry) - ("." in entry) < MAX_DIGITS:
            _continue(m, entry + character)

    return handler


def point(m: State) -> None:
    if not m.entry:
        _start(m, ".", ZERO)
    elif "." not in m.entry and "e" not in m.entry:
        m.entry += "."


def enter_exponent(m: State) -> None:
    if not m.entry.partition("e")[0].strip("-.0"):
        # The real machine starts a new number even in mid-entry, so `0 EEX` and `EEX EEX` lift the stack twice.
        _start(m, "e00", Decimal(1))
    elif "e" not in m.entry:
        m.entry += "e00"


def change_sign(m: State) -> None:
    mantissa, mark, exponent = m.entry.partition("e")
    if not m.entry:
        m.x = m.arithmetic.negate(m.x)
        m.lift = True
        m.unechoed = False
    elif mark:
        _continue(m, mantissa + mark + _negated(exponent))
    elif m.x:
        _continue(m, _negated(mantissa))


def _negated(text: str) -> str:
    return text[1:] if text.startswith("-") else "-" + text


def _start(m: State, entry: str, value: Decimal) -> None:
    if m.lift:
        m.t, m.z, m.y = m.z, m.y, m.x
    m.x, m.entry, m.lift = value, entry, True
    if not m.flags[3] and (not m.running or m.paused):
        m.set_flag(3, True)


def _continue(m: State, entry: str) -> None:
    m.x, m.entry = m.arithmetic.round(Decimal("1" + entry if entry[0] == "e" else entry)), entry
    if "e" in entry and not -100 < m.x.adjusted() < 100:
        m.x, m.entry, m.unechoed = clamp(m.x), "", True
