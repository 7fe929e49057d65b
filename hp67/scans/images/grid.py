"""This module finds the columns and rows of a listing from the places of a page's words."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from statistics import median, quantiles
from typing import NamedTuple

from hp67.listings.spellings import lookup
from hp67.scans.images.rows import LONGEST_GAP, CountedRow, SeenRow, Spacing, counted, runs_in_step
from hp67.scans.images.strays import strays_among
from hp67.scans.images.words import Box, PlacedWord, around, lines_of, text_of
from hp67.scans.lookalikes import as_digits, from_codes
from hp67.scans.pairs import NAME_WORDS, Convention, Pair, best_convention, is_page_number, is_telling

# The headings over the steps and under them, on HP's form.
COLUMN_HEADING = re.compile(r"(?:STEP|KEY|ENTRY|CODE|COMMENTS)+")
_BOXES_HEADING = re.compile(r"REGISTERS?|LABELS|FLAGS|(?:SET)?STATUS")
_KEYCODES_HEADING = re.compile(r"(?:KEY|Key)?(?:CODES?|Codes?)")
_STEP_NUMBER = re.compile(r"\d{3}\W?|\d{1,2}[.:]")

# A page has keycodes unless it has more than this many numbered names for each name that agrees with its keycodes.
_NAMES_FOR_EACH_PAIR = 3
# A sure step joins the stack whose last so many steps it overlaps by more than this share of their width.
_STACK_DEPTH, _IN_STACK = 5, 0.3
# A word is in a column if more than this share of its width is.
_IN_COLUMN = 0.4
# A column's edges are those of this many sure steps nearby, so that they follow a tape that was pasted in askew.
# One in every so many of them may have taken in a word that is not its own.
_NEIGHBOURS, _ONE_TOO_WIDE_IN = 16, 8
# In heights of a line: a word lower than the first is a speck or a sign, and one taller than the second spans two rows.
_LOWEST_WORD, _TALLEST_WORD = 0.6, 1.5
# A step number stands at most this many heights of a line before its step.
_FURTHEST_NUMBER = 8
# A form's closing rule is at least this many times as long as the rules between its rows.
_CLOSING_RULE = 1.5
# It takes this many sure steps without numbers to make a column. With no telling name among them, it takes this many
# that have numbers or begin level with another column.
_LEAST_UNNUMBERED, _LEAST_NUMBERED = 3, 2
# In heights of the heading over a panel's keycodes: the panel's first rows are at most this far below it.
_FIRST_ROWS = 4


class GridCell(NamedTuple):
    """One row of one column. The box holds the name and keycodes."""

    box: Box
    words: list[PlacedWord]
    number: PlacedWord | None
    # The right edge with any word that comes straight after, which may be the rest of a long name or a comment.
    reach: float
    # Whether it lies beyond where the column seems to end.
    is_outside: bool


class ListingGrid(NamedTuple):
    convention: Convention
    has_codes: bool
    columns: list[list[GridCell]]
    # The names of the sure steps, which show how this listing spells.
    names: list[str]
    # Words in no column that look like parts of steps.
    strays: list[PlacedWord]


class _SureStep(NamedTuple):
    """A step that is plain to see: a name that agrees with its keycodes, or on a page of names, has a step number."""

    box: Box
    name: str
    numbered: bool


def find_grid(words: Sequence[PlacedWord], model: str | None, rules: Sequence[Box] = ()) -> ListingGrid:
    """`rules` are the page's level rules."""
    lines = [line for line in lines_of(words) if not is_page_number(text_of(line))]
    texts = [[word.text for word in line] for line in lines]
    convention, pairs = best_convention(texts, model)
    alone = [list(_numbered_names(line)) for line in texts]
    has_codes = _NAMES_FOR_EACH_PAIR * sum(map(len, pairs)) >= sum(map(len, alone))
    if not has_codes:
        convention = convention._replace(codes_first=False)
    sure = [
        _sure_step(line, pair)
        for line, found in zip(lines, pairs if has_codes else alone, strict=True)
        for pair in found
    ]
    free = [word for line in lines for word in line]
    headings = [word.box for word in free if _BOXES_HEADING.fullmatch(word.text)]
    panel_tops = [_room_under(word.box) for word in free if _KEYCODES_HEADING.fullmatch(word.text)]
    columns: list[list[GridCell]] = []
    tallest = None
    for steps in sorted(_stacks(sure), key=len, reverse=True):
        stack = _Stack(steps, free, convention.model, has_codes, tallest)
        tallest = tallest or stack
        for cells in stack.columns(rules, headings, columns, panel_tops):
            columns.append(cells)
            taken = {word for cell in cells if not cell.is_outside for word in (*cell.words, cell.number)}
            free = [word for word in free if word not in taken]
    spare = {word for column in columns for cell in column for word in (*cell.words, cell.number)}
    free = [word for word in free if word not in spare]
    columns = _in_reading_order(columns)
    unread = [step.box for step in sure if any(word.box.left == step.box.left for word in free)]
    firsts = [
        next((cell for cell in column if cell.words and not cell.is_outside), column[0]).box for column in columns
    ]
    strays = strays_among(free, convention.model, firsts, panel_tops, unread)
    return ListingGrid(convention, has_codes, columns, [step.name for step in sure], strays)


def _room_under(heading: Box) -> Box:
    """Returns where the keycodes of a panel's first rows stand. They may be set to either side of their heading."""
    left, right = heading.left - heading.height, heading.right + heading.height
    return Box(left, heading.level, right, heading.bottom + _FIRST_ROWS * heading.height)


def _numbered_names(words: Sequence[str]) -> Iterator[Pair]:
    for start in range(1, len(words)):
        if _STEP_NUMBER.fullmatch(words[start - 1]):
            stops = range(min(start + NAME_WORDS, len(words)), start, -1)
            names = ((stop, " ".join(words[start:stop])) for stop in stops)
            if stop := next((stop for stop, name in names if is_telling(name) and lookup(name)), None):
                yield Pair(range(start, stop), range(stop, stop))


def _sure_step(line: Sequence[PlacedWord], pair: Pair) -> _SureStep:
    numbered = pair.span.start > 0 and bool(_STEP_NUMBER.fullmatch(line[pair.span.start - 1].text))
    return _SureStep(around(line[at].box for at in pair.span), text_of([line[at] for at in pair.name]), numbered)


def _stacks(steps: Sequence[_SureStep]) -> list[list[_SureStep]]:
    """Groups the steps that stand over one another, each group from the top."""
    stacks: list[list[_SureStep]] = []
    for step in sorted(steps, key=lambda step: step.box.level):
        shares = [median(_share(step.box, each.box) for each in stack[-_STACK_DEPTH:]) for stack in stacks]
        if max(shares, default=0) > _IN_STACK:
            stacks[shares.index(max(shares))].append(step)
        else:
            stacks.append([step])
    return stacks


def _share(box: Box, other: Box) -> float:
    """A narrow step lies within a wide one a few rows away. Further off, that is more likely chance."""
    is_near = abs(box.level - other.level) < 2 * LONGEST_GAP * box.height
    return box.overlap(other) / ((min if is_near else max)(box.width, other.width) or 1)


class _Stack:
    """The upright strip of the page in which some sure steps stand."""

    def __init__(
        self,
        steps: Sequence[_SureStep],
        words: Sequence[PlacedWord],
        model: str,
        has_codes: bool,
        tallest: "_Stack | None",
    ) -> None:
        """`tallest` is the page's fullest stack. One with too few steps to measure takes its sizes from that."""
        sized_as = tallest if len(steps) < _LEAST_UNNUMBERED else None
        self.words, self.model, self.has_codes = words, model, has_codes
        self.height: float = sized_as.height if sized_as else median(step.box.height for step in steps)
        self.steps = steps
        self._edges = cache(self._edges_at)
        self.inside = [word for word in words if _is_within(word, self._edges(word.box.level))]
        self.rows = self._rows()
        levels = [level for level, _ in self.rows if steps[0].box.top < level < steps[-1].box.bottom]
        self.spacing: Spacing = sized_as.spacing if sized_as else Spacing(levels, self.height)

    def columns(
        self,
        rules: Sequence[Box],
        headings: Sequence[Box],
        others: Sequence[Sequence[GridCell]],
        panel_tops: Sequence[Box],
    ) -> list[list[GridCell]]:
        """Returns the columns in this strip. `others` are those that were found elsewhere on the page."""
        borders = [*headings, *self._closing_rules(rules)]
        borders += [word.box for word in self.inside if COLUMN_HEADING.fullmatch(word.text)]
        seen = [
            SeenRow(level, bool(self._steps_at(level)))
            for level, words in self.rows
            if self._steps_at(level) or self._is_like_a_step(words)
        ]
        tops = [next(cell for cell in column if not cell.is_outside).box.level for column in others]
        runs = runs_in_step(seen, self.spacing, borders)
        runs = [run for run in runs if self._is_listing(run, tops, panel_tops)]
        return [list(map(self._cell, rows)) for rows in counted(runs, self.spacing, borders)]

    def _is_listing(self, run: Sequence[SeenRow], tops: Sequence[float], panel_tops: Sequence[Box]) -> bool:
        steps = [step for row in run for step in self._steps_at(row.level)]
        # The last column may have very few steps, but it begins level with the others.
        is_level = any(abs(self.spacing.rows_between(top, run[0].level)) < 2 for top in tops)
        # However little it holds, a run is a column if it stands where one is due.
        if any((is_level and step.numbered) or any(top.meets(step.box) for top in panel_tops) for step in steps):
            return True
        is_enough = is_level or len(steps) >= _LEAST_UNNUMBERED
        if any(is_telling(step.name) and (step.numbered or is_enough) for step in steps):
            return True
        if is_level and sum(not step.name.isdigit() for step in steps) >= _LEAST_NUMBERED:
            return True
        # A piece of tape may have only signs and digits, in a strip that is known to hold a listing.
        if len(steps) >= _LEAST_UNNUMBERED and any(is_telling(step.name) for step in self.steps):
            return True
        return sum(step.numbered and not step.name.isdigit() for step in steps) >= _LEAST_NUMBERED

    def _closing_rules(self, rules: Sequence[Box]) -> list[Box]:
        across = [rule for rule in rules if 2 * (edges := self._edges(rule.level)).overlap(rule) > edges.width]
        inner = [rule.width for rule in across if self.steps[0].box.level < rule.level < self.steps[-1].box.level]
        # The upper quartile is a whole rule, even where a poor copy has broken many.
        usual = quantiles(inner)[-1] if len(inner) > LONGEST_GAP else 0
        return [rule for rule in across if rule.width > _CLOSING_RULE * usual]

    def _steps_at(self, level: float) -> list[_SureStep]:
        """Returns the sure steps at a level, unless another column has taken their words."""
        near = (step for step in self.steps if abs(step.box.level - level) < self.height / 2)
        return [step for step in near if any(word.box.left == step.box.left for word in self.inside)]

    def _edges_at(self, level: float) -> Box:
        near = sorted(self.steps, key=lambda step: abs(step.box.level - level))[:_NEIGHBOURS]
        # The very widest count only for their own rows.
        odd = len(near) // _ONE_TOO_WIDE_IN
        left, right = sorted(each.box.left for each in near)[odd], sorted(each.box.right for each in near)[-1 - odd]
        if near[0].box.top < level < near[0].box.bottom:
            left, right = min(left, near[0].box.left), max(right, near[0].box.right)
        return Box(left, level - self.height / 2, right, level + self.height / 2)

    def _rows(self) -> list[tuple[float, list[PlacedWord]]]:
        """Returns each level at which words were seen, with those words."""
        words = list(self.inside)
        if not self.has_codes:
            # The engine overlooks a lone sign, but not the step number before it.
            words += [word for word in self.words if _STEP_NUMBER.fullmatch(word.text) and self._is_before(word)]
        rows: list[list[PlacedWord]] = []
        usual = {word for word in words if _LOWEST_WORD < word.box.height / self.height < _TALLEST_WORD}
        for word in sorted(usual, key=lambda word: (word.box.level, word.box.left)):
            if not rows or word.box.level - rows[-1][0].box.level > self.height / 2:
                rows.append([])
            rows[-1].append(word)
        return [(_level(row), sorted(row, key=lambda word: word.box.left)) for row in rows]

    def _is_before(self, word: PlacedWord) -> bool:
        edges = self._edges(word.box.level)
        return 0 < edges.left - word.box.left < _FURTHEST_NUMBER * self.height and not _is_within(word, edges)

    def _is_like_a_step(self, words: Sequence[PlacedWord]) -> bool:
        if any(re.search("[a-z]{4}", word.text) and not lookup(word.text) for word in words):
            return False
        if lookup(text_of(words)) or self._is_before(words[0]):
            return True
        runs = [text_of(words[at : at + count]) for at in range(len(words)) for count in (1, 2)]
        return any(from_codes(run, self.model) or (is_telling(run) and lookup(run)) for run in runs)

    def _cell(self, counted_row: CountedRow) -> GridCell:
        level = counted_row.level
        edges, half = self._edges(level), self.spacing.at(level) / 2
        row = sorted(
            (word for word in self.words if abs(word.box.level - level) < half), key=lambda word: word.box.left
        )
        words = [word for word in row if _is_within(word, edges)]
        before = [word for word in row if self._is_before(word) and word not in words]
        number = next((word for word in reversed(before) if any(map(str.isdigit, word.text))), None)
        if number and not re.fullmatch(r"\W*\d{1,4}\W*", as_digits(number.text)):
            number = None
        wide = around([edges, *(word.box for word in words)])
        further = [word.box for word in row if wide.right < word.box.right and word.box.left < wide.right + self.height]
        reach = max(box.right for box in (wide, *further))
        return GridCell(edges._replace(left=wide.left, right=wide.right), words, number, reach, counted_row.is_outside)


def _is_within(word: PlacedWord, edges: Box) -> bool:
    return edges.overlap(word.box) > _IN_COLUMN * word.box.width


def _in_reading_order(columns: list[list[GridCell]]) -> list[list[GridCell]]:
    """Sorts columns from left to right, and downwards where one stands over another."""
    boxes = [around(cell.box for cell in column) for column in columns]
    places = [(min(other.left for other in boxes if box.overlap(other) > box.width / 2), box.top) for box in boxes]
    return [column for _, column in sorted(zip(places, columns, strict=True), key=lambda pair: pair[0])]


def _level(words: Sequence[PlacedWord]) -> float:
    return sum(word.box.level * len(word.text) for word in words) / sum(len(word.text) for word in words)
