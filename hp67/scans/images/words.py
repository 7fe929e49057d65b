"""This module holds words with their places on a page, whether an OCR engine or a PDF gave them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

# A step number that touches its name is a word apart.
_WORD = re.compile(r"\d{3}(?=[.·]?[*A-Za-z]{2})|[^\s|;,\[\]]+")
# In heights of a line: characters further apart than the first are in two words, and words within the second of each
# other's level are in one line.
_WORD_GAP, _SAME_LINE = 0.7, 0.45


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def level(self) -> float:
        return (self.top + self.bottom) / 2

    def overlap(self, other: "Box") -> float:
        """Returns how far the two lie over each other from left to right."""
        return min(self.right, other.right) - max(self.left, other.left)

    def meets(self, other: "Box") -> bool:
        """Returns whether the other's middle line runs through this box."""
        return self.overlap(other) > 0 and self.top < other.level < self.bottom


class PlacedWord(NamedTuple):
    text: str
    box: Box


def around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def text_of(words: Iterable[PlacedWord]) -> str:
    return " ".join(word.text for word in words)


def words_of(characters: Sequence[PlacedWord]) -> Iterator[PlacedWord]:
    """Joins characters, given in the order of reading, into words. A word ends at a space or a wide gap."""
    spaced: list[PlacedWord] = []
    for each in characters:
        last = spaced[-1].box if spaced else each.box
        if (
            max(-last.overlap(each.box), abs(last.level - each.box.level))
            > max(last.height, each.box.height) * _WORD_GAP
        ):
            spaced.append(PlacedWord(" ", last))
        spaced.append(each)
    for found in _WORD.finditer("".join(each.text for each in spaced)):
        yield PlacedWord(found[0], around(each.box for each in spaced[found.start() : found.end()]))


def lines_of(words: Iterable[PlacedWord]) -> list[list[PlacedWord]]:
    """Each word joins the line that has come nearest to its level, so that a line may slope or sag."""
    lines: list[list[PlacedWord]] = []
    for word in sorted(words, key=lambda word: word.box.left):
        beside = [line for line in lines if abs(line[-1].box.level - word.box.level) < word.box.height * _SAME_LINE]
        if beside:
            max(beside, key=lambda line: line[-1].box.right).append(word)
        else:
            lines.append([word])
    return sorted(lines, key=lambda line: line[0].box.level)
