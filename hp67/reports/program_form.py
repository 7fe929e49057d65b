"""The program form: a card as its owner would file it, with its instructions, registers and steps.

The calculator's web page offers the form too, so this module must import neither numpy nor the scan reader.
"""

import textwrap
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from hp67.arithmetic.numbers import all_digits
from hp67.errors import InputError
from hp67.listings.contents import Contents
from hp67.listings.header import status_text
from hp67.listings.proofreading import usage
from hp67.machine.card import SIDE_STEPS, Card
from hp67.machine.instructions import INSTRUCTIONS, Instruction
from hp67.machine.keyboard import MODELS
from hp67.machine.program import Program
from hp67.machine.state import REGISTER_NAMES
from hp67.reports.rendering import render

__all__ = ["program_form"]

# A page holds one side of a card, in two panels.
_PANEL_STEPS = SIDE_STEPS // 2
# This many characters fit in the column of comments, at the size that program_form.html gives them.
_COMMENT_WIDTH = 34


class _FormRow(NamedTuple):
    number: int
    instruction: Instruction
    # One line of a comment. A long comment runs on beside the steps that follow.
    comment: str
    begins_comment: bool


class _FormNote(NamedTuple):
    """A comment that has no room beside its step, and is printed after the steps."""

    step: int
    text: str


class _FormRegister(NamedTuple):
    name: str
    is_used: bool
    holds: str
    value: str


def program_form(card: Card | Program, model: str | None = None) -> str:
    """Return a card's program form, as one HTML page that prints on A4 or Letter.

    `model` is "97" for the names that the HP-97 prints, or "67" for the keys of the HP-67. By default it is the
    listing's own.
    """
    program, values = (card, None) if isinstance(card, Program) else (card.program, card.registers)
    if program is None:
        raise InputError("A data card has no program to put on a form. Give a listing or a program card.")
    model = model or program.model or program.notation or "97"
    if model not in MODELS:
        raise InputError(f'There is no model {model!r}. Choose "67" or "97".')
    steps = [INSTRUCTIONS[byte] for byte in program.as_listed().steps or bytes(1)]
    contents = Contents("")
    contents.add_bytes(program.steps)
    used = usage(contents.steps)
    rows, notes = _rows_and_notes(steps, _comments(program))
    panels = [rows[first : first + _PANEL_STEPS] for first in range(0, len(rows), _PANEL_STEPS)]
    return render(
        "program_form.html",
        program=program,
        model=model,
        status=status_text(program.status) if program.status else "",
        used=used,
        registers=list(_registers(used.registers, program.register_names, values)),
        length=len(steps),
        panels=panels,
        panel_steps=_PANEL_STEPS,
        notes=notes,
    )


def _comments(program: Program) -> dict[int, str]:
    """Return each step's comment, after any comment lines that stand above the step."""
    # The first heading may be the instructions, which have a place of their own.
    headings = dict(sorted(program.headings.items())[1 if program.instructions else 0 :])
    return {
        step: "\n".join(filter(None, [headings.get(step), program.comments.get(step)]))
        for step in sorted({*headings, *program.comments})
    }


def _rows_and_notes(
    steps: Sequence[Instruction], comments: Mapping[int, str]
) -> tuple[list[_FormRow], list[_FormNote]]:
    """Lay the comments beside the steps. Every row keeps one height, which is what lets a scan of it be read."""
    rows = [_FormRow(number, instruction, "", False) for number, instruction in enumerate(steps, 1)]
    notes = []
    for step, text in comments.items():
        end_of_panel = step + -step % _PANEL_STEPS
        end = min(end_of_panel, len(rows), *(later - 1 for later in comments if later > step))
        lines = _wrapped(text)
        if len(lines) > end - step + 1:
            notes.append(_FormNote(step, text))
            lines = [_first_words(text)] if step <= len(rows) else []
        for index, line in enumerate(lines, step - 1):
            rows[index] = rows[index]._replace(comment=line, begins_comment=index == step - 1)
    return rows, notes


def _wrapped(text: str, width: int = _COMMENT_WIDTH) -> list[str]:
    if any(unicodedata.east_asian_width(character) in "WF" for character in text):
        width //= 2
    return [line for paragraph in text.split("\n") for line in textwrap.wrap(paragraph, width)]


def _first_words(text: str) -> str:
    """Return as much of a long comment as fits in one row, and say where the whole of it is."""
    pointer = "… (see notes)"
    return "".join(_wrapped(text, _COMMENT_WIDTH - len(pointer))[:1]) + pointer


def _registers(
    used: Sequence[str], names: Mapping[str, str], values: Sequence[Decimal] | None
) -> Iterator[_FormRegister]:
    for index, name in enumerate(REGISTER_NAMES):
        value = all_digits(values[index]) if values and values[index] else ""
        yield _FormRegister(name, name in used, names.get(name, ""), value)
