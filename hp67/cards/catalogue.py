"""This module lists the programs that can be given by name, with their titles."""

import warnings
from pathlib import Path
from typing import NamedTuple

from hp67.cards import bundled
from hp67.cards.loading import imports_announced_to, read_card
from hp67.errors import InputError


class NamedProgram(NamedTuple):
    name: str
    path: Path
    # This is what to show beside the name: the card's title or, if it has none, what it holds.
    title: str
    # This is why it does not load as it is, if it does not.
    refusal: str | None = None


def named_programs() -> list[NamedProgram]:
    return [_described(name, path) for name, path in bundled.names(bundled.LISTING).items()]


def _described(name: str, path: Path) -> NamedProgram:
    try:
        # Whoever loads the program gets its warnings then.
        with warnings.catch_warnings(action="ignore"), imports_announced_to(None):
            program = read_card(path).program
    except InputError as error:
        return NamedProgram(name, path, "(does not load)", str(error))
    if program is None:
        return NamedProgram(name, path, "(data)")
    return NamedProgram(name, path, program.title or f"({len(program.steps)} steps, no title)")
