"""This module reads tables of registers, as PRINT REG prints them or with the register first."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from hp67.arithmetic.numbers import ZERO
from hp67.listings.contents import REGISTERS, Contents, Trouble, Weight, quoted
from hp67.listings.header import register_value
from hp67.listings.importing.lines import TextLine
from hp67.machine.state import REGISTER_NAMES

# A register's name and value need half of this.
_LONGEST_ROW = 60
_EXPONENT = r"(?:[eE][-+]?\d{1,3}| *[-+]\d\d| +\d\d)?"
_REGISTER = r"(?P<register>R ?[0-9A-EI]|S ?\d|[0-9A-EI])"
_PARTING = r'[\s,;:=|"]+'
_ROWS = (
    rf"(?P<value>[-+]?\d*\.\d*{_EXPONENT}){_PARTING}{_REGISTER}",
    rf"{_REGISTER}{_PARTING}(?P<value>[-+]?\d*\.\d*{_EXPONENT})",
    # A whole number needs more to tell it from a step.
    rf"(?=[RS] ?\w|\w\s*=){_REGISTER}{_PARTING}(?P<value>[-+]?\d+{_EXPONENT})",
)


class RegisterLine(NamedTuple):
    line: TextLine
    register: str
    value: str


def find_tape(lines: Sequence[TextLine]) -> list[RegisterLine]:
    """Returns the lines of register tables. "3.14 A" is steps, unless other lines like it stand beside it."""
    rows = map(_register_line, lines)
    runs = ([row for row in run if row] for is_row, run in groupby(rows, key=bool) if is_row)
    return [row for run in runs if _is_table(run) for row in run]


def read_tape(rows: Sequence[RegisterLine], others: Sequence[TextLine], contents: Contents) -> None:
    """Makes a data card of the rows. `others` are the rest of the text, which holds no steps."""
    values = {}
    for line, register, value in rows:
        number = REGISTER_NAMES.index(register)
        if number in values or number in contents.registers:
            cure = "Keep one tape, or write S0 to S9 for the secondary registers."
            raise contents.error(f"{quoted(line.text)} gives {register} a second value. {cure}", line.number)
        values[number] = register_value(value, contents, line.number)
    contents.registers = dict.fromkeys(range(REGISTERS), ZERO) | contents.registers | values
    contents.layout, contents.left_out = "register-tape", [line.number for line in others]
    paragraphs = {row.line.paragraph for row in rows}
    for line in others:
        if (line.paragraph in paragraphs or not re.search("[a-z]{2}", line.plain)) and re.search(r"\d", line.plain):
            message = f"{quoted(line.text)} was left out. Write a register's line like '4.25+02 0' or 'R0 = 425'."
            contents.report(Trouble.PASSED_OVER, line.number, message)
    if any(re.search("[1-9]", row.value) and len(re.findall(r"\d", row.value)) < 10 for row in rows):
        message = "the registers hold the digits that were printed, which may be fewer than the calculator had."
        contents.report(Trouble.INCOMPLETE, None, message, Weight.NOTE)


def _register_line(line: TextLine) -> RegisterLine | None:
    text = line.plain.strip(' \t|"')
    if len(text) > _LONGEST_ROW or not ("." in text or "=" in text or text[:1] in "RS") or not re.search(r"\d", text):
        return None
    for found in filter(None, (re.fullmatch(row, text) for row in _ROWS)):
        name = found["register"].replace(" ", "")
        if re.search(r"\d", found["value"]):
            return RegisterLine(
                line, "I" if name[-1] == "I" else name if len(name) == 2 else f"R{name}", found["value"]
            )
    return None


def _is_table(run: Sequence[RegisterLine]) -> bool:
    # In "5. 0" and "6. 1" the first numbers count steps.
    counted = list(_whole_numbers(run))
    if len(counted) == len(run) and all(after == before + 1 for before, after in pairwise(counted)):
        return False
    return len(run) > 1 or bool(re.search(r"[RS=]|\.\d{9}|[-+]\d\d\b", run[0].line.plain.lstrip("- ")))


def _whole_numbers(run: Sequence[RegisterLine]) -> Iterator[int]:
    return (int(row.value[:-1]) for row in run if re.fullmatch(r"\d{1,3}\.", row.value))
