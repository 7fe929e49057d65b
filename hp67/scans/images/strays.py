"""The words in no column that look like parts of steps. The user is warned of them, since steps may be lost there."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from hp67.listings.spellings import lookup
from hp67.scans.images.words import PlacedWord, around, lines_of
from hp67.scans.lookalikes import from_codes
from hp67.scans.pairs import is_telling

# A page of data may have this many things that look like keycodes.
_BY_CHANCE = 4


def strays_among(words: Sequence[PlacedWord], model: str, has_columns: bool) -> list[PlacedWord]:
    strays = [word for line in lines_of(words) for word in _parts_of_steps(line, model)]
    if has_columns:
        return [*_lone_numbers(words), *strays]
    return strays if len(strays) > _BY_CHANCE else []


def _parts_of_steps(line: Sequence[PlacedWord], model: str) -> Iterator[PlacedWord]:
    """Yields each name straight after a step number, and keycodes that no table of data would have."""
    for word, following in pairwise(line):
        both = f"{word.text} {following.text}"
        named = re.fullmatch(r"\d{3}", word.text) and is_telling(following.text) and lookup(following.text)
        if named or (re.fullmatch(r"\d\d(-\d\d)? [01]\d", both) and 0 in from_codes(both, model).values()):
            yield PlacedWord(both, around((word.box, following.box)))


def _lone_numbers(words: Sequence[PlacedWord]) -> list[PlacedWord]:
    """Returns the step numbers in a run, whose names and keycodes could not be made out."""
    numbers = {int(word.text): word for word in words if re.fullmatch(r"[0-2]\d\d", word.text, re.ASCII)}
    return [word for number, word in sorted(numbers.items()) if {number + 1, number + 2} <= numbers.keys()]
