"""This module finds the pages and columns of a scanned text from the places where a name and its keycodes agree."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from hp67.listings.importing.columns import column_places, columns_of
from hp67.listings.keycodes import MAX_CODES
from hp67.scans.fragments import FORM_ROWS, Column, Fragment, Page
from hp67.scans.lookalikes import from_codes, readings
from hp67.scans.pairs import NAME_WORDS, Pair, best_convention, is_page_number

# These thresholds were set on the text of a scanned paper.
# More lines than this without a sure step end a page.
_LONGEST_GAP = 6
# This many damaged lines may lie beyond a page's first and last sure steps. A long name there may cost so many slips.
_DAMAGED_LINES, _LEGIBLE_NAME = 3, 4
# A page's lines are steady if less than this share of them differ in shape from the line before.
_STEADY = 0.25
# A layout counts if its lines are at least one for every so many of the commonest layout's.
_RAREST_LAYOUT = 5
# A word belongs to the next column once it is this share of the way there.
_TOWARDS_NEXT_COLUMN = 0.75
_WORD = re.compile(r"(?:[^\s|;,\[\]/]|(?<!/)/(?!/))+")
_HEADING = re.compile(r"\bKEY\s*(?:ENTRY|CODE)\b|\f", re.IGNORECASE)


class _ScannedLine:
    def __init__(self, number: int, text: str) -> None:
        if is_page_number(text):
            text = "\f" if "\f" in text else ""
        self.number, self.text = number, text
        self.cells = [cell.strip() for cell in re.split("[\t|]", text)]
        self.matches = list(_WORD.finditer(text))
        self.words = [match[0] for match in self.matches]

    def joined(self, words: range) -> str:
        return " ".join(self.words[max(words.start, 0) : words.stop])

    def offset(self, word: int) -> int:
        return self.matches[word].start()

    def cell_of(self, word: int) -> int:
        return len(re.findall("[\t|]", self.text[: self.offset(word)]))

    def cell(self, index: int) -> str:
        return self.cells[index] if 0 <= index < len(self.cells) else ""


class ScannedText:
    """A text, read for the model and the order of the fields that suit it best."""

    def __init__(self, text: str, model: str | None) -> None:
        self.lines = [_ScannedLine(number, line) for number, line in enumerate(text.split("\n"), 1)]
        convention, pairs = best_convention([line.words for line in self.lines], model)
        self.model, self.codes_first = convention
        self.pairs = dict(zip(self.lines, pairs, strict=True))

    def pages(self) -> list[Page]:
        return [Page(self._columns(run), self.model) for run in self._runs() if self._is_listing(run)]

    def _runs(self) -> Iterator[list[_ScannedLine]]:
        """Yields the lines with a sure step, page by page."""
        run: list[_ScannedLine] = []
        for line in filter(self.pairs.get, self.lines):
            between = self.lines[run[-1].number : line.number] if run else []
            filled = [each for each in between if each.words]
            reshaped = run and (len(filled) < len(between) or len(line.cells) != len(run[-1].cells))
            if (
                len(filled) > _LONGEST_GAP
                or any(_HEADING.search(each.text) for each in between)
                or (reshaped and len(run) >= FORM_ROWS - _DAMAGED_LINES and self._steady(run))
            ):
                yield run
                run = []
            run.append(line)
        yield run

    def _steady(self, run: Sequence[_ScannedLine]) -> bool:
        """Returns whether these lines have had one shape, so that a change of it means something."""
        changes = sum(len(a.cells) != len(b.cells) or b.number - a.number > 1 for a, b in pairwise(run))
        return changes < _STEADY * len(run)

    def _is_listing(self, run: Sequence[_ScannedLine]) -> bool:
        """Prose and tables of data have a chance pair here and there."""
        names = [line.joined(pair.name) for line in run for pair in self.pairs[line]]
        return len(names) > 1 and any(re.search("[A-Z]{3}", name) for name in names)

    def _columns(self, run: Sequence[_ScannedLine]) -> list[Column]:
        places = Counter(
            (line.cell_of(pair.name.start), line.cell_of(pair.codes.start)) for line in run for pair in self.pairs[line]
        )
        usual = sorted(place for place, count in places.items() if _RAREST_LAYOUT * count > max(places.values()))
        first, last = run[0].number - 1, run[-1].number
        lines = self.lines[max(first - _DAMAGED_LINES, 0) : last + _DAMAGED_LINES]
        cells = [cell for place in usual for cell in place]
        if len(set(cells)) == len(cells):
            rows = [[_from_cells(line, *place) for place in usual] for line in lines]
        else:
            offsets = self._offsets(run)
            rows = [self._from_words(line, offsets) for line in lines]
        inside = [index for index, line in enumerate(lines) if line in run]
        top, bottom = inside[0], inside[-1]
        while top and self._holds_damaged_step(lines[top - 1], rows[top - 1]):
            top -= 1
        while bottom + 1 < len(rows) and self._holds_damaged_step(lines[bottom + 1], rows[bottom + 1]):
            bottom += 1
        return [list(column) for column in zip(*rows[top : bottom + 1], strict=True)]

    def _holds_damaged_step(self, line: _ScannedLine, row: Sequence[Fragment]) -> bool:
        """Returns whether a line beside the page holds a damaged step."""
        best = [each for fragment in row for each in readings(fragment.name, fragment.codes, self.model)[:1]]
        legible = any(each.by_codes or (each.has_long_name and each.cost < _LEGIBLE_NAME) for each in best)
        return legible and not self.pairs[line] and not _HEADING.search(line.text)

    def _offsets(self, run: Sequence[_ScannedLine]) -> list[float]:
        """Returns where each column's steps begin, in text that is not cut into cells."""
        counts = Counter(len(self.pairs[line]) for line in run)
        width = max(count for count, lines in counts.items() if _RAREST_LAYOUT * lines >= max(counts.values()))
        full = [[line.offset(pair.span.start) for pair in self.pairs[line]] for line in run]
        return column_places(full, width)

    def _from_words(self, line: _ScannedLine, offsets: Sequence[float]) -> list[Fragment]:
        pairs = self.pairs[line][: len(offsets)]
        ends = [0, *(pair.span.stop for pair in pairs)]
        skipped = [self._has_codes(line, end, pair.span.start) for end, pair in zip(ends, pairs, strict=False)]
        starts = [line.offset(pair.span.start) for pair in pairs]
        found = dict(zip(columns_of(starts, offsets, skipped), pairs, strict=True))
        row, start = [], 0
        for column in range(len(offsets)):
            stop = min((pair.span.start for each, pair in found.items() if each > column), default=len(line.words))
            if column + 1 < len(offsets) and column + 1 not in found:
                # With two columns damaged, the words nearer to the next are left for it.
                middle = offsets[column] + _TOWARDS_NEXT_COLUMN * (offsets[column + 1] - offsets[column])
                stop = sum(line.offset(word) < middle for word in range(stop))
            pair = found.get(column) or self._damaged(line, range(start, max(start, stop)))
            before = [word for word in line.words[start : pair.span.start] if any(map(str.isalnum, word))]
            number = before[-1] if before else ""
            row.append(Fragment(line.number, number, line.joined(pair.name), line.joined(pair.codes)))
            start = pair.span.stop
        return row

    def _has_codes(self, line: _ScannedLine, start: int, stop: int) -> bool:
        """Returns whether some words hold keycodes that cannot be a step number, and so a damaged step."""
        runs = (line.joined(range(word, min(word + count, stop))) for word in range(start, stop) for count in (1, 2))
        return any(not run.isdigit() and 0 in from_codes(run, self.model).values() for run in runs)

    def _damaged(self, line: _ScannedLine, words: range) -> Pair:
        """Returns the likeliest name and keycodes among some words, of which no two agree."""
        first = words.start + bool(re.fullmatch(r"\d{3}\W?|\d+[.:]", line.joined(words[:1])))
        runs = [range(start, stop) for start in range(first, words.stop) for stop in range(start + 1, words.stop + 1)]
        coded = [run for run in runs if len(run) <= MAX_CODES and from_codes(line.joined(run), self.model)]
        if not coded:
            stop = min(first + NAME_WORDS, words.stop)
            return Pair(range(first, stop), range(stop, stop))
        codes = min(coded, key=lambda run: min(from_codes(line.joined(run), self.model).values()) - len(run))
        if self.codes_first:
            return Pair(range(codes.stop, min(codes.stop + NAME_WORDS, words.stop)), codes)
        numbers = [word + 1 for word in range(first, codes.start) if re.fullmatch(r"\d{3}\W?", line.words[word])]
        return Pair(range(max(first, codes.start - NAME_WORDS, *numbers), codes.start), codes)


def _from_cells(line: _ScannedLine, name: int, codes: int) -> Fragment:
    return Fragment(line.number, line.cell(min(name, codes) - 1), line.cell(name), line.cell(codes))
