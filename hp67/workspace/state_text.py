"""A calculator kept from one day to the next: a plain listing, with marked comments for what no card can hold."""

import re
import warnings
from copy import copy
from dataclasses import replace

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.numbers import all_digits
from hp67.calculator import Calculator
from hp67.cards import parse_program
from hp67.cards.loading import parse_card
from hp67.debugger.edits import is_edited
from hp67.errors import InputError, InputWarning
from hp67.listings.header import status_text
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

# An ordinary comment is written with a space after its #, so none of a program's can be taken for a mark.
_MARK = re.compile(r"\s*#:(.*)")
_FIELD = re.compile(r"\s*(status|data +\w\w?) *:", re.IGNORECASE)
_FIRST, _LAST = "hp67 state", "end of state"
_STACK = ("T", "Z", "Y", "X", "LASTX")
_YES_OR_NO = {"lift enabled": "lift", "P⇄S swapped": "swapped", "default keys": "default_keys"}
_MOST_RETURNS = 3
# What each setting can be, for messages.
_SETTINGS = {
    "model": " or ".join(MODELS),
    "switch": "PRGM or RUN",
    "printer": " or ".join(PRINTER_MODES),
    "step": f"from 000 to {STEPS}",
    "pending returns": f"none, or up to {_MOST_RETURNS} steps",
    **dict.fromkeys(_YES_OR_NO, "yes or no"),
    "status on its card": "none, or a status such as RAD FIX 2 F0",
    "steps on its card": "none, or bytes in hex",
}
_NAMES = {name.lower(): name for name in (*_STACK, *REGISTER_NAMES, *_SETTINGS, _FIRST, _LAST)}
# The lines that hold the user's work, which must not go missing unnoticed.
_NEEDED = (*_STACK, "step", "pending returns", "status", *(f"data {name}" for name in REGISTER_NAMES))


def state_text(calc: Calculator) -> str:
    """Returns the state as if the calculator were put down.

    So a program stops, a number ends, and an Error, a prefix or `Crd` goes.
    """
    m = copy(calc).machine
    m.stop()
    card = Card(replace(m.program, status=m.status), tuple(map(TEN_DIGITS.round, m.registers)))
    marks = [f"#: {name} = {value}" for name, value in _marks(m).items()]
    lines = [f"#: {_FIRST}", *marks, "", *annotated(card, m.model), "", f"#: {_LAST}", ""]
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
    }


class SavedState:
    def __init__(self, text: str, source: str) -> None:
        self._text, self._source = text, source
        self._lines = [" ".join(line.split()) for line in text.split("\n")]
        marks = ((number, _MARK.fullmatch(line)) for number, line in enumerate(self._lines, 1))
        self._marks = {number: _name_and_value(mark[1]) for number, mark in marks if mark}
        values = dict(self._marks.values())
        if _FIRST not in values:
            raise InputError(
                f"{source}: is no state file, and would be overwritten. Give it as FILE, and another name to --state."
            )
        if _LAST not in values:
            raise InputError(f"{source}: is cut short, for '#: {_LAST}' is missing. Mend it, or delete it.")
        self.model = values["model"] if values.get("model") in MODELS else None

    def restore(self, m: Machine) -> None:
        """Into a machine at power-on, which keeps its model and arithmetic."""
        self._account_for_lines()
        card = parse_card(self._text, self._source)
        program = self._without_marks(card.program or Program())
        m.program = replace(program, steps=program.memory, status=None)
        m.status = program.status or Status()
        m.as_read = Program(program.memory, program.status)
        m.registers = list(card.registers or m.registers)
        rounded = []
        for number, (name, value) in self._marks.items():
            try:
                if name in (*_STACK, *REGISTER_NAMES):
                    rounded += [name] * _restore_number(m, name, value)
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
        for number, line in enumerate(self._lines, 1):
            if field := _FIELD.match(line):
                name = field[1].lower()
            elif number in self._marks:
                name = self._marks[number][0].lower()
            else:
                continue
            if (first := found.setdefault(name, number)) != number:
                raise InputError(
                    f"{self._source}, line {number}: gives again what line {first} gave. Delete one of them."
                )
        if missing := [name for name in _NEEDED if name.lower() not in found]:
            message = (
                f"{self._source}: has no line that reads as {', '.join(missing)}, so that is as at power-on. "
                "Write such lines like '#: X = 1.5' and 'data R4: 1.5'."
            )
            warnings.warn(message, InputWarning, stacklevel=3)

    def _without_marks(self, program: Program) -> Program:
        """The listing's reader takes them for the program's own comments."""

        def own(heading: str) -> str:
            lines = heading.split("\n")
            kept = (line for line in lines if line[:1] != ":" or _name_and_value(line[1:]) not in self._marks.values())
            return "\n".join(kept).strip("\n")

        return replace(program, headings={step: own(text) for step, text in program.headings.items() if own(text)})


def _name_and_value(mark: str) -> tuple[str, str]:
    name, _, value = (" ".join(part.split()) for part in mark.partition("="))
    return _NAMES.get(name.lower(), name), value


def _restore_number(m: Machine, name: str, text: str) -> bool:
    """Whether it had to be rounded."""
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
        case "pending returns" if len(words) <= _MOST_RETURNS and all(map(_is_step, words)):
            m.returns = tuple(map(int, words))
        case _ if name in _YES_OR_NO and value in ("yes", "no"):
            setattr(m, _YES_OR_NO[name], value == "yes")
        case "status on its card" if not words or _status(value):
            m.as_read = replace(m.as_read, status=_status(value) if words else None)
        case "steps on its card" if re.fullmatch(f"none|([0-9a-f]{{2}}){{1,{STEPS}}}", value):
            m.as_read = replace(m.as_read, steps=bytes.fromhex("".join(words)).ljust(STEPS, b"\0"))
        case _ if name in _SETTINGS:
            raise InputError(f"'{name}' cannot be '{value[:60]}'. Make it {_SETTINGS[name]}.")
        case _:
            raise InputError(f"'{f'{name} = {value}'[:60]}' is no part of a state. Mend the line, or delete it.")


def _status(text: str) -> Status | None:
    try:
        return parse_program(f"status: {text}\nR/S").status
    except InputError:
        return None


def _is_step(text: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,3}", text)) and int(text) <= STEPS
