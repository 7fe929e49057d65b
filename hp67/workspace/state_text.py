"""A calculator's state is written as a plain listing, with marked comments for what no card can hold."""

import re
import warnings
from collections.abc import Container
from copy import copy
from dataclasses import replace

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.numbers import all_digits
from hp67.calculator import Calculator
from hp67.cards.loading import accepted, as_bytes, parse
from hp67.debugger.edits import is_edited, notation_of
from hp67.errors import InputError, InputWarning
from hp67.listings.contents import Choices, Contents
from hp67.listings.header import parse_status, status_text
from hp67.listings.notes import STATE_OPENING
from hp67.listings.numbers import parse_number
from hp67.listings.writer import annotated
from hp67.machine import quantities
from hp67.machine.card import Card
from hp67.machine.keyboard import MODELS
from hp67.machine.machine import Machine
from hp67.machine.printer import PRINTER_MODES
from hp67.machine.program import STEPS, Program, Status
from hp67.machine.state import REGISTER_NAMES
from hp67.scripts.values import held_value

_FIRST, _LAST = STATE_OPENING, "end of state"
_STACK = ("T", "Z", "Y", "X", "LASTX")
_YES_OR_NO = {"lift enabled": "lift", "P⇄S swapped": "swapped", "default keys": "default_keys"}
MOST_RETURNS = 3
# Messages say what each setting can be in these words.
_SETTINGS = {
    "model": " or ".join(MODELS),
    "switch": "PRGM or RUN",
    "printer": " or ".join(PRINTER_MODES),
    "step": f"from 000 to {STEPS}",
    "pending returns": f"none, or up to {MOST_RETURNS} steps",
    **dict.fromkeys(_YES_OR_NO, "yes or no"),
    "status on its card": "none, or a status such as RAD FIX 2 F0",
    "steps on its card": "none, or bytes in hex",
    "data on its card": f"{len(REGISTER_NAMES)} numbers",
    "last R/S is listed": "yes or no",
}
_NAMES = {name.lower(): name for name in (*_STACK, *REGISTER_NAMES, *_SETTINGS, _FIRST, _LAST)}
# These lines hold the user's work, and must not go missing unnoticed.
_NEEDED = (*_STACK, "step", "pending returns", "status", *(f"data {name}" for name in REGISTER_NAMES))


def state_text(calc: Calculator) -> str:
    """Returns the state as if the calculator were put down.

    So a program stops, a number ends, and an Error, a prefix or `Crd` goes.
    """
    m = copy(calc).machine
    m.stop()
    card = Card(replace(m.program, status=m.status).as_listed(), tuple(map(TEN_DIGITS.round, m.registers)))
    marks = [f"#: {name} = {value}" for name, value in _marks(m).items()]
    lines = [f"#: {_FIRST}", *marks, "", *annotated(card, notation_of(m)), "", f"#: {_LAST}", ""]
    return "\n".join(lines)


def _marks(m: Machine) -> dict[str, str]:
    # The listing's own lines have ten digits.
    long = [name for name, value in zip(REGISTER_NAMES, m.registers, strict=True) if TEN_DIGITS.round(value) != value]
    return {
        "model": m.model,
        "switch": "PRGM" if m.switch_at_prgm else "RUN",
        "printer": m.printer,
        **{name: all_digits(quantities.read(m, name)) for name in (*_STACK, *long)},
        "step": f"{m.step:03d}",
        "pending returns": " ".join(f"{step:03d}" for step in m.returns) or "none",
        **{name: "yes" if getattr(m, field) else "no" for name, field in _YES_OR_NO.items()},
        "status on its card": status_text(m.as_read.status) if m.as_read.status else "none",
        **({"steps on its card": m.as_read.steps.rstrip(b"\0").hex() or "none"} if is_edited(m) else {}),
        **({"data on its card": " ".join(map(all_digits, m.program.data))} if m.program.data else {}),
        **({"last R/S is listed": "yes"} if m.program.ends_with_stop else {}),
    }


class SavedState:
    """Reads the text of a state. `source` is its name in messages."""

    def __init__(self, text: str, source: str) -> None:
        self._source = source
        self._contents = contents = _parsed(text, source)
        self._marks = {line: _name_and_value(name, value) for line, name, value in contents.state_lines}
        self._fields = {line: name for line, name in contents.fields if name.startswith(("status", "data"))}
        values = dict(self._marks.values())
        _check_ends(values, source)
        self.model = values["model"] if values.get("model") in MODELS else None

    def restore(self, m: Machine) -> None:
        """Restores the state into a machine at power-on, which keeps its model and arithmetic."""
        self._account_for_lines()
        card = accepted([self._contents])
        program = card.program or Program()
        # The one step that is listed for an empty memory says nothing of how the user writes.
        notation = program.notation if any(program.steps) else None
        m.program = replace(
            program, steps=program.memory, status=None, notation=notation, ends_with_stop=False, data=None
        )
        m.status = program.status or Status()
        m.as_read = Program(program.memory, program.status)
        m.registers = list(card.registers or m.registers)
        rounded = []
        for number, (name, value) in self._marks.items():
            try:
                if name in (*_STACK, *REGISTER_NAMES):
                    if _restore_number(m, name, value):
                        rounded.append(name)
                elif name not in (_FIRST, _LAST):
                    _restore_setting(m, name, value)
            except InputError as error:
                raise InputError(f"{self._source}, line {number}: {error}") from None
        if rounded:
            message = f"{self._source}: {', '.join(rounded)} had more digits, and lost them. --digits keeps more."
            warnings.warn(message, InputWarning, stacklevel=2)

    def _account_for_lines(self) -> None:
        """A line that an editor has doubled, spoilt or deleted would otherwise change a value in silence."""
        found: dict[str, int] = {}
        for number, name in sorted((self._fields | {line: mark[0] for line, mark in self._marks.items()}).items()):
            if (first := found.setdefault(name.lower(), number)) != number:
                raise InputError(
                    f"{self._source}, line {number}: gives again what line {first} gave. Delete one of them."
                )
        if missing := [name for name in _NEEDED if name.lower() not in found]:
            message = (
                f"{self._source}: has no line that reads as {', '.join(missing)}, so that is as at power-on. "
                "Write such lines like '#: X = 1.5' and 'data R4: 1.5'."
            )
            warnings.warn(message, InputWarning, stacklevel=3)


def _parsed(text: str, source: str) -> Contents:
    try:
        return parse(as_bytes(text), source, Choices())
    except InputError:
        # What is wrong with a line matters only in a whole state.
        _check_ends(text.lower(), source)
        raise


def _check_ends(found: Container[str], source: str) -> None:
    if _FIRST not in found:
        raise InputError(
            f"{source}: is no state file, and would be overwritten. Give it as FILE, and another name to --state."
        )
    if _LAST not in found:
        raise InputError(f"{source}: is cut short, for '#: {_LAST}' is missing. Mend it, or delete it.")


def _name_and_value(name: str, value: str) -> tuple[str, str]:
    name = " ".join(name.split())
    return _NAMES.get(name.lower(), name), " ".join(value.split())


def _restore_number(m: Machine, name: str, text: str) -> bool:
    """Returns whether the number had to be rounded."""
    exact = parse_number(text)
    if name in REGISTER_NAMES and TEN_DIGITS.round(exact) != quantities.read(m, name):
        raise InputError(f"this disagrees with the line 'data {name}:'. Delete this line to keep that one.")
    quantities.write(m, name, held_value(m, name, text))
    return quantities.read(m, name) != exact


def _restore_setting(m: Machine, name: str, value: str) -> None:
    words = [] if value == "none" else value.split()
    match name:
        case "model" if value in MODELS:
            pass
        case "switch" if value in ("PRGM", "RUN"):
            m.switch_at_prgm = m.program_mode = value == "PRGM"
        case "printer" if value in PRINTER_MODES:
            m.printer = value if m.model == "97" else m.printer
        case "step" if _is_step(value):
            m.step = int(value)
        case "pending returns" if len(words) <= MOST_RETURNS and all(map(_is_step, words)):
            m.returns = tuple(map(int, words))
        case _ if name in _YES_OR_NO and value in ("yes", "no"):
            setattr(m, _YES_OR_NO[name], value == "yes")
        case "status on its card" if not words or parse_status(value):
            m.as_read = replace(m.as_read, status=parse_status(value) if words else None)
        case "steps on its card" if re.fullmatch(f"none|([0-9a-f]{{2}}){{1,{STEPS}}}", value):
            m.as_read = replace(m.as_read, steps=bytes.fromhex("".join(words)).ljust(STEPS, b"\0"))
        case "data on its card" if len(words) == len(REGISTER_NAMES):
            m.program = replace(m.program, data=tuple(TEN_DIGITS.round(parse_number(word)) for word in words))
        case "last R/S is listed" if value in ("yes", "no"):
            m.program = replace(m.program, ends_with_stop=value == "yes")
        case _ if name in _SETTINGS:
            raise InputError(f"'{name}' cannot be '{value[:60]}'. Make it {_SETTINGS[name]}.")
        case _:
            raise InputError(f"'{f'{name} = {value}'[:60]}' is no part of a state. Mend the line, or delete it.")


def _is_step(text: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,3}", text)) and int(text) <= STEPS
