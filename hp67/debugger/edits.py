"""This module tells whether the program in memory is kept anywhere else, and what a card of it would record."""

import os
from dataclasses import replace
from enum import Enum
from pathlib import Path

from hp67.listings.header import status_text
from hp67.machine.card import Card
from hp67.machine.program import Program, Status
from hp67.machine.state import State
from hp67.scripts.actions import Action, ReadCard, Switch
from hp67.scripts.keytext import KeyText


class Threat(Enum):
    """A threat is a way to lose the program in memory. Its value begins the question that is asked first."""

    LOAD = "Load over it"
    SWITCH_OFF = "Switch off"
    SCRIPT = "Play the script"
    QUIT = "Quit"


def is_edited(m: State) -> bool:
    """Says whether memory holds steps that its last card did not give it."""
    return m.program.steps != m.as_read.steps and any(m.program.steps)


def would_replace(m: State, card: Card) -> bool:
    """Says whether reading the card loses any of the steps in memory, or any of the words that go with them."""
    if card.program is None:
        return not m.merge and any(side.holds_program for side in card.sides)
    return not m.merge and (card.program.memory != m.program.steps or not _words(m.program) <= _words(card.program))


def _words(program: Program) -> set[str]:
    parts = (program.captions, program.register_names, program.comments, program.headings)
    return {program.title, *(text for part in parts for text in part.values())} - {""}


def threat_in(m: State, text: str) -> Threat | None:
    """Says how some key text would do away with the program, if it would."""
    return next(filter(None, (threat_of(m, action) for action in KeyText(m.model).parse(text))), None)


def threat_of(m: State, action: Action) -> Threat | None:
    if isinstance(action, ReadCard):
        return threat_of_card(m, action.peek())
    return Threat.SWITCH_OFF if isinstance(action, Switch) and action.position == "OFF" else None


def threat_of_card(m: State, card: Card) -> Threat | None:
    return Threat.LOAD if would_replace(m, card) else None


def as_it_came(m: State) -> Card:
    """Returns the program with the comments, status and data of its own file, whatever a run has done since."""
    return Card(replace(m.program, status=m.as_read.status).as_listed(), m.program.data)


def notation_of(m: State) -> str:
    """Returns the model whose keys a listing of the program should show, which is that of the listing it came from."""
    return m.program.notation or m.program.model or m.model


def status_drift(m: State) -> str:
    """Names the flags and modes that differ from those that the program came with."""
    came, now = m.as_read.status or Status(), m.status
    flags = enumerate(zip(came.flags, now.flags, strict=True))
    drift = [f"flag F{number} {'set' if on else 'clear'}" for number, (was, on) in flags if was != on]
    modes, usual = (status_text(replace(status, flags=Status.flags)) for status in (now, came))
    return ", ".join(drift if modes == usual else [*drift, modes])


def unsaved_modes(m: State) -> str:
    """Warns whoever saves a program that came with no status, as it may count on the modes in which it was keyed."""
    modes = replace(m.status, flags=Status.flags)
    if m.as_read.status or modes == Status():
        return ""
    return f"The program came with no status, so the file has none. To record {status_text(modes)}, write a card."


def as_listing_by_default(path: Path) -> Path:
    return path if path.suffix or os.path.isdir(path) else path.with_suffix(".txt")  # noqa: PTH112
