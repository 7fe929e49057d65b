"""A stray is a word in no column that looks like part of a step. The user is warned, since steps may be lost there."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from hp67.listings.spellings import lookup
from hp67.scans.images.words import Box, PlacedWord, around, lines_of, text_of
from hp67.scans.lookalikes import from_codes
from hp67.scans.pairs import is_telling

# A page of data may have this many things that look like keycodes.
_BY_CHANCE = 4
# In heights of a line: columns begin within this distance of one another's level.
_LEVEL = 1.5
_KEYCODES = re.compile(r"-?\d\d(?:-\d\d)?", re.ASCII)
_STEP_NUMBER = re.compile(r"[0-2]\d\d", re.ASCII)


def strays_among(
    words: Sequence[PlacedWord], model: str, first_rows: Sequence[Box], panel_tops: Sequence[Box], steps: Sequence[Box]
) -> list[PlacedWord]:
    """Returns the strays among the words that no column took.

    `first_rows` has the first row of each column, and `panel_tops` the places under a form's headings for keycodes.
    `steps` are where some of these words make a plain step.
    """
    strays = [word for line in lines_of(words) for word in _parts_of_steps(line, model)]
    if first_rows:
        strays = [*_lone_numbers(words), *strays]
    elif len(strays) <= _BY_CHANCE:
        strays = []
    # A last column may be so short that only its place gives it away.
    due = [word for word in words if _KEYCODES.fullmatch(word.text) and any(top.meets(word.box) for top in panel_tops)]
    # On a form the headings tell, and an empty panel still has its printed step numbers.
    if first_rows and not panel_tops:
        beside = _room_beside(first_rows[-1])
        due += [word for word in words if beside.meets(word.box) and _STEP_NUMBER.fullmatch(word.text)]
        for step in filter(beside.meets, steps):
            due.append(PlacedWord(text_of(word for word in words if step.meets(word.box)), step))
    return [*(word for word in due if not any(each.box.meets(word.box) for each in strays)), *strays]


def _room_beside(row: Box) -> Box:
    """Returns where the next column would begin, to the right of a column's first row."""
    return Box(row.right, row.level - _LEVEL * row.height, math.inf, row.level + _LEVEL * row.height)


def _parts_of_steps(line: Sequence[PlacedWord], model: str) -> Iterator[PlacedWord]:
    """Yields each name straight after a step number, and keycodes that no table of data would have."""
    for word, following in pairwise(line):
        both = f"{word.text} {following.text}"
        named = re.fullmatch(r"\d{3}", word.text) and is_telling(following.text) and lookup(following.text)
        if named or (re.fullmatch(r"\d\d(-\d\d)? [01]\d", both) and 0 in from_codes(both, model).values()):
            yield PlacedWord(both, around((word.box, following.box)))


def _lone_numbers(words: Sequence[PlacedWord]) -> list[PlacedWord]:
    """Returns the step numbers in a run, whose names and keycodes could not be made out."""
    numbers = {int(word.text): word for word in words if _STEP_NUMBER.fullmatch(word.text)}
    return [word for number, word in sorted(numbers.items()) if {number + 1, number + 2} <= numbers.keys()]
