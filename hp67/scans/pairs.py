"""A pair is a place in a line of words where a name and keycodes agree. A listing is found by its pairs."""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from hp67.listings.keycodes import BY_CODES, MAX_CODES
from hp67.scans.lookalikes import agreement, from_codes

# "g LBL f a" has this many.
NAME_WORDS = 4
# If names and keycodes agree on most lines, and on more than this many, no other convention is worth trying.
_BEYOND_CHANCE = 20

# On an HP-67, "- 51 -" would otherwise be a subtraction.
_PAGE_NUMBER = re.compile(r"\W*(?:[-–—] ?\d{1,3} ?[-–—]|(?i:page|seite|p\.) ?\d{1,3}(?: of \d+)?)\W*")


class Pair(NamedTuple):
    """The indexes of the words that make a name, and of those that make its keycodes."""

    name: range
    codes: range

    @property
    def span(self) -> range:
        return range(min(self.name.start, self.codes.start), max(self.name.stop, self.codes.stop))


class Convention(NamedTuple):
    """Whose keycodes a listing has, and on which side of the names."""

    model: str
    codes_first: bool

    def pairs(self, words: Sequence[str]) -> Iterator[Pair]:
        free = 0
        for start in range(len(words)):
            options = [(cost, -len(pair.span), pair) for pair, cost in self._pairs_at(words, start, free)]
            if options:
                pair = min(options, key=lambda option: option[:2])[2]
                free = pair.span.stop
                yield pair

    def _pairs_at(self, words: Sequence[str], start: int, free: int) -> Iterator[tuple[Pair, float]]:
        for stop in range(start + 1, min(start + MAX_CODES, len(words)) + 1):
            codes = " ".join(words[start:stop])
            if not from_codes(codes, self.model):
                continue
            for count in range(1, NAME_WORDS + 1):
                name = range(stop, stop + count) if self.codes_first else range(start - count, start)
                fits = name.start >= free and start >= free and name.stop <= len(words)
                if fits and (cost := agreement(" ".join(words[name.start : name.stop]), codes, self.model)) is not None:
                    yield Pair(name, range(start, stop)), cost


def best_convention(lines: Sequence[Sequence[str]], model: str | None) -> tuple[Convention, list[list[Pair]]]:
    """Returns the convention under which most names and keycodes agree, and each line's pairs under it."""
    options = []
    for codes_first, each in product((False, True), [model] if model else BY_CODES):
        convention = Convention(each, codes_first)
        options.append((convention, [list(convention.pairs(words)) for words in lines]))
        if sum(map(bool, options[-1][1])) > max(len(lines) / 2, _BEYOND_CHANCE):
            break
    return max(options, key=lambda option: sum(map(len, option[1])))


def is_page_number(line: str) -> bool:
    return bool(_PAGE_NUMBER.fullmatch(line))


def is_telling(name: str) -> bool:
    """Returns whether a name is more than prose or a table of data would have by chance."""
    return bool(re.search("[A-Z]{2}[A-Z0-9]", name))
