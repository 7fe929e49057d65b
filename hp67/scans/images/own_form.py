"""This module reads our own program form, printed to PDF. Its layout is known, so nothing has to be guessed.

A comment or an instruction on the form may quote steps, which the general reader would take for a listing.
"""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from hp67.listings.writer import step_name
from hp67.machine.display import keycodes_text
from hp67.machine.instructions import INSTRUCTIONS, Instruction
from hp67.scans.fragments import Fragment
from hp67.scans.images.words import Box, PlacedWord, around, lines_of
from hp67.scans.lookalikes import Reading

# These are the words of reports/templates/program_form.html.
_FOOT = "hp67 program form"
_SIDE_HEADING = re.compile(r"Side [12] of ")
_PANEL_HEADINGS = ["Step", "Keys", "Code", "Comments"]
_STEP_NUMBER = re.compile(r"[0-2][0-9][0-9]")


class PrintedFormRow(NamedTuple):
    fragment: Fragment
    # The box holds the step's number, name and keycodes.
    box: Box


class PrintedFormPage(NamedTuple):
    model: str
    # A page of instructions or notes has no panels.
    panels: list[list[PrintedFormRow]]
    # This is the line `status: …`, or empty.
    status_line: str = ""


def read_own_form(words: Sequence[PlacedWord]) -> PrintedFormPage | None:
    """Return what a page of the form holds. Return None for any other page, or if a row is not exactly a step."""
    lines = lines_of(words)
    texts = [" ".join(word.text for word in line) for line in lines]
    top = next((at for at, line in enumerate(lines) if [word.text for word in line] == _PANEL_HEADINGS * 2), None)
    if top is None:
        is_ours = any(text.startswith(_FOOT) for text in texts[-2:])
        return PrintedFormPage("97", []) if is_ours and not any(map(_SIDE_HEADING.match, texts)) else None
    headings = [word.box for word in lines[top]]
    panels = [_rows(words, step, comments) for step, comments in zip(headings[::4], headings[3::4], strict=True)]
    status_line = next((text for text in texts[:top][-1:] if text.startswith("status: ")), "")
    for model in ("97", "67"):
        if panels[0] and all(_spelling(row) in _by_spelling(model) for panel in panels for row in panel):
            return PrintedFormPage(
                model, [[_as_step(row, model) for row in panel] for panel in panels if panel], status_line
            )
    return None


def _rows(words: Sequence[PlacedWord], step: Box, comments: Box) -> list[list[PlacedWord]]:
    """Return the words of each numbered row under these two headings, without its comment."""
    margin = step.height / 4
    inside = [
        word for word in words if word.box.top > step.bottom and step.left < word.box.left + margin < comments.left
    ]
    numbers = [word for word in inside if _STEP_NUMBER.fullmatch(word.text) and word.box.left < step.right]
    return [
        sorted((word for word in inside if number.box.top < word.box.level < number.box.bottom), key=_left)
        for number in sorted(numbers, key=lambda number: number.box.top)
    ]


def _left(word: PlacedWord) -> float:
    return word.box.left


def _spelling(row: Sequence[PlacedWord]) -> str:
    return "".join(word.text for word in row[1:])


def _as_step(row: Sequence[PlacedWord], model: str) -> PrintedFormRow:
    instruction = _by_spelling(model)[_spelling(row)]
    name, codes = _name_and_codes(instruction, model)
    fragment = Fragment(0, row[0].text, name, codes, [Reading(instruction, 0, by_name=True, by_codes=True)])
    return PrintedFormRow(fragment, around(word.box for word in row))


def _name_and_codes(instruction: Instruction, model: str) -> tuple[str, str]:
    return step_name(instruction, model), keycodes_text(instruction, model).strip()


@cache
def _by_spelling(model: str) -> dict[str, Instruction]:
    """Return the instructions by their names and keycodes without spaces, which a PDF does not keep faithfully."""
    return {"".join(_name_and_codes(each, model)).replace(" ", ""): each for each in INSTRUCTIONS}
