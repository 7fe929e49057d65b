"""The columns and rows of a listing among the words of a page, found from their places."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from hp67.listings.spellings import lookup
from hp67.scans.images.words import Box, PlacedWord, around, lines_of
from hp67.scans.lookalikes import as_digits, from_codes
from hp67.scans.pairs import NAME_WORDS, Convention, Pair, best_convention, is_page_number, is_telling

# Rows in a run that may show nothing like a step before a column is taken to have ended.
_LONGEST_GAP = 4
# A column's edges are those of this many sure steps nearby, so that they follow a tape that was pasted in askew.
_NEIGHBOURS = 16
# A page of data may have this many things that look like keycodes.
_BY_CHANCE = 4


class GridCell(NamedTuple):
    """One row of one column. The box holds the name and keycodes."""

    box: Box
    words: list[PlacedWord]
    number: PlacedWord | None
    # The right edge with any word that comes straight after, which may be the rest of a long name or a comment.
    reach: float


class ListingGrid(NamedTuple):
    convention: Convention
    has_codes: bool
    columns: list[list[GridCell]]
    # The names beside which the keycodes agreed, which show how this listing spells.
    names: list[str]
    # Words in no column that look like parts of steps.
    strays: list[PlacedWord]


class _Anchor(NamedTuple):
    """A step that is plain to see."""

    box: Box
    name: str
    numbered: bool


def find_grid(words: Sequence[PlacedWord], model: str | None) -> ListingGrid:
    lines = [line for line in lines_of(words) if not is_page_number(_text(line))]
    texts = [[word.text for word in line] for line in lines]
    convention, pairs = best_convention(texts, model)
    alone = [list(_numbered_names(line)) for line in texts]
    has_codes = 3 * sum(map(len, pairs)) >= sum(map(len, alone))
    anchors = [
        _Anchor(
            around(line[at].box for at in pair.span), _text([line[at] for at in pair.name]), _follows_number(text, pair)
        )
        for line, text, found in zip(lines, texts, pairs if has_codes else alone, strict=True)
        for pair in found
    ]
    free = [word for line in lines for word in line]
    columns: list[list[GridCell]] = []
    for stack in sorted(_stacks(anchors), key=len, reverse=True):
        for cells in _Stack(stack, free, convention.model).columns():
            columns.append(cells)
            taken = {word for cell in cells for word in (*cell.words, cell.number)}
            free = [word for word in free if word not in taken]
    strays = [word for line in lines_of(free) for word in _strays(line, convention.model)]
    if columns:
        strays = [*_lone_numbers(free), *strays]
    elif len(strays) <= _BY_CHANCE:
        strays = []
    return ListingGrid(convention, has_codes, _in_reading_order(columns), [anchor.name for anchor in anchors], strays)


def _numbered_names(words: Sequence[str]) -> Iterator[Pair]:
    for start in range(1, len(words)):
        if re.fullmatch(r"\d{3}\W?|\d{1,2}[.:]", words[start - 1]):
            stops = range(min(start + NAME_WORDS, len(words)), start, -1)
            names = ((stop, " ".join(words[start:stop])) for stop in stops)
            for stop in [stop for stop, name in names if is_telling(name) and lookup(name)][:1]:
                yield Pair(range(start, stop), range(stop, stop))


def _follows_number(words: Sequence[str], pair: Pair) -> bool:
    return pair.span.start > 0 and bool(re.fullmatch(r"\d{3}\W?", words[pair.span.start - 1]))


def _stacks(anchors: Sequence[_Anchor]) -> list[list[_Anchor]]:
    """Those that stand over one another, from the top."""
    stacks: list[list[_Anchor]] = []
    for anchor in sorted(anchors, key=lambda anchor: anchor.box.level):
        shares = [median(_share(anchor.box, each.box) for each in stack[-5:]) for stack in stacks]
        if max(shares, default=0) > 0.3:
            stacks[shares.index(max(shares))].append(anchor)
        else:
            stacks.append([anchor])
    return stacks


def _share(box: Box, other: Box) -> float:
    """A narrow step lies within a wide one a few rows away. Further off, that is more likely chance."""
    is_near = abs(box.level - other.level) < 2 * _LONGEST_GAP * box.height
    return box.overlap(other) / ((min if is_near else max)(box.width, other.width) or 1)


class _Stack:
    """The strip of the page that some anchors stand in."""

    def __init__(self, anchors: Sequence[_Anchor], words: Sequence[PlacedWord], model: str) -> None:
        self.anchors, self.words, self.model = anchors, words, model
        self.height = median(anchor.box.height for anchor in anchors)
        self.inside = [word for word in words if self._edges(word.box.level).overlap(word.box) > 0.4 * word.box.width]
        self.rows = self._rows()
        levels = [level for level, _ in self.rows if anchors[0].box.top < level < anchors[-1].box.bottom]
        self.pitch = median(b - a for a, b in pairwise(levels)) if len(levels) > 2 else 1.2 * self.height

    def columns(self) -> Iterator[list[GridCell]]:
        runs: list[list[float]] = []
        for level, words in self.rows:
            if self._anchors_at(level, level) or self._like_a_step(words):
                if not runs or level - runs[-1][-1] > (_LONGEST_GAP + 1.5) * self.pitch:
                    runs.append([])
                runs[-1].append(level)
        for run in runs:
            anchors = self._anchors_at(run[0], run[-1])
            if any(is_telling(each.name) and (each.numbered or len(anchors) > 2) for each in anchors) or (
                sum(each.numbered and not each.name.isdigit() for each in anchors) > 1
            ):
                yield list(self._cells(run[0] - 1.4 * self.pitch, run[-1] + 1.4 * self.pitch))

    def _anchors_at(self, top: float, bottom: float) -> list[_Anchor]:
        """Those whose words no other column has taken."""
        near = (each for each in self.anchors if top - self.height / 2 < each.box.level < bottom + self.height / 2)
        return [each for each in near if any(word.box.left == each.box.left for word in self.inside)]

    def _edges(self, level: float) -> Box:
        near = sorted(self.anchors, key=lambda anchor: abs(anchor.box.level - level))[:_NEIGHBOURS]
        # The very widest may have taken in a word that is not its own, and so counts only for its own row.
        odd = len(near) // 8
        left, right = sorted(each.box.left for each in near)[odd], sorted(each.box.right for each in near)[-1 - odd]
        if near[0].box.top < level < near[0].box.bottom:
            left, right = min(left, near[0].box.left), max(right, near[0].box.right)
        return Box(left, level - self.height / 2, right, level + self.height / 2)

    def _rows(self) -> list[tuple[float, list[PlacedWord]]]:
        rows: list[list[PlacedWord]] = []
        # A box that is far too tall has run over two rows, and one that is far too small is a speck or a sign.
        usual = [word for word in self.inside if 0.6 < word.box.height / self.height < 1.5]
        for word in sorted(usual, key=lambda word: word.box.level):
            if not rows or word.box.level - rows[-1][0].box.level > self.height / 2:
                rows.append([])
            rows[-1].append(word)
        return [(_level(row), sorted(row, key=lambda word: word.box.left)) for row in rows]

    def _like_a_step(self, words: Sequence[PlacedWord]) -> bool:
        runs = [_text(words[at : at + count]) for at in range(len(words)) for count in (1, 2)]
        if any(re.search("[a-z]{4}", word.text) and not lookup(word.text) for word in words):
            return False
        return bool(lookup(_text(words))) or any(
            from_codes(run, self.model) or (is_telling(run) and lookup(run)) for run in runs
        )

    def _cells(self, top: float, bottom: float) -> Iterator[GridCell]:
        """A row at every pitch, for the engine may have seen no word where a faint step is."""
        seen = [level for level, _ in self.rows if top < level < bottom]
        before = [seen[0] - self.pitch] * (seen[0] - self.pitch > top)
        after = [seen[-1] + self.pitch] * (seen[-1] + self.pitch < bottom)
        levels = [*before, *seen, *after]
        for upper, lower in pairwise(levels):
            count = round((lower - upper) / self.pitch)
            yield from (self._cell(upper + (lower - upper) * row / count) for row in range(count))
        yield self._cell(levels[-1])

    def _cell(self, level: float) -> GridCell:
        edges = self._edges(level)
        row = sorted(
            (word for word in self.words if abs(word.box.level - level) < self.pitch / 2),
            key=lambda word: word.box.left,
        )
        words = [word for word in row if edges.overlap(word.box) > 0.4 * word.box.width]
        before = [word for word in row if 0 < edges.left - word.box.left < 8 * self.height and word not in words]
        number = next((word for word in reversed(before) if any(map(str.isdigit, word.text))), None)
        if number and not re.fullmatch(r"\W*\d{1,4}\W*", as_digits(number.text)):
            number = None
        wide = around([edges, *(word.box for word in words)])
        further = [word.box for word in row if wide.right < word.box.right and word.box.left < wide.right + self.height]
        reach = max(box.right for box in (wide, *further))
        return GridCell(edges._replace(left=wide.left, right=wide.right), words, number, reach)


def _in_reading_order(columns: list[list[GridCell]]) -> list[list[GridCell]]:
    """From left to right, and downwards where one stands over another."""
    boxes = [around(cell.box for cell in column) for column in columns]
    places = [(min(other.left for other in boxes if box.overlap(other) > box.width / 2), box.top) for box in boxes]
    return [column for _, column in sorted(zip(places, columns, strict=True), key=lambda pair: pair[0])]


def _strays(line: Sequence[PlacedWord], model: str) -> Iterator[PlacedWord]:
    """A name straight after a step number, or keycodes that no table of data would have."""
    for word, following in pairwise(line):
        both = f"{word.text} {following.text}"
        named = re.fullmatch(r"\d{3}", word.text) and is_telling(following.text) and lookup(following.text)
        if named or (re.fullmatch(r"\d\d(-\d\d)? [01]\d", both) and 0 in from_codes(both, model).values()):
            yield PlacedWord(both, around((word.box, following.box)))


def _lone_numbers(words: Sequence[PlacedWord]) -> list[PlacedWord]:
    """Step numbers in a run, whose names and keycodes could not be made out."""
    numbers = {int(word.text): word for word in words if re.fullmatch(r"[0-2]\d\d", word.text, re.ASCII)}
    return [word for number, word in sorted(numbers.items()) if {number + 1, number + 2} <= numbers.keys()]


def _level(words: Sequence[PlacedWord]) -> float:
    return sum(word.box.level * len(word.text) for word in words) / sum(len(word.text) for word in words)


def _text(words: Sequence[PlacedWord]) -> str:
    return " ".join(word.text for word in words)
