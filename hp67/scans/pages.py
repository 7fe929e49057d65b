"""The pages and columns of a scanned listing, found from the places where a name and its keycodes agree."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from hp67.listings.keycodes import BY_CODES, MAX_CODES
from hp67.scans.lookalikes import agreement, from_codes, readings

# HP's program form has two columns of this many steps.
FORM_ROWS = 56

_NAME_WORDS = 3
# Lines without a sure step that end a page, and doubtful ones that may lie beyond its first and last.
_LONGEST_GAP, _FRAYED_EDGE = 6, 3
_WORD = re.compile(r"(?:[^\s|;,\[\]/]|(?<!/)/(?!/))+")
_HEADING = re.compile(r"\bKEY\s*(?:ENTRY|CODE)\b|\f", re.IGNORECASE)


class Fragment(NamedTuple):
    """What one line has in one column, as it was scanned."""

    line: int
    number: str
    name: str
    codes: str


Column = list[Fragment]


class _Pair(NamedTuple):
    """Indexes of words: a name and keycodes that agree."""

    name: range
    codes: range

    @property
    def span(self) -> range:
        return range(min(self.name.start, self.codes.start), max(self.name.stop, self.codes.stop))


class _Line:
    def __init__(self, number: int, text: str) -> None:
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


class Scan:
    """A text read for one model's keycodes, in one order of the fields."""

    def __init__(self, lines: Sequence[_Line], model: str, codes_first: bool) -> None:
        self.lines, self.model, self.codes_first = lines, model, codes_first
        self.pairs = {line: list(self._pairs(line)) for line in lines}

    @classmethod
    def best(cls, text: str, model: str | None) -> "Scan":
        lines = [_Line(number, line) for number, line in enumerate(text.split("\n"), 1)]
        scans = (cls(lines, each, first) for first in (False, True) for each in ([model] if model else BY_CODES))
        return max(scans, key=lambda scan: sum(map(len, scan.pairs.values())))

    def pages(self) -> list[list[Column]]:
        return [self._columns(run) for run in self._runs() if self._is_listing(run)]

    def _pairs(self, line: _Line) -> Iterator[_Pair]:
        free = 0
        for start in range(len(line.words)):
            options = [(cost, -len(pair.span), pair) for pair, cost in self._pairs_at(line, start, free)]
            if options:
                pair = min(options, key=lambda option: option[:2])[2]
                free = pair.span.stop
                yield pair

    def _pairs_at(self, line: _Line, start: int, free: int) -> Iterator[tuple[_Pair, float]]:
        for stop in range(start + 1, min(start + MAX_CODES, len(line.words)) + 1):
            codes = line.joined(range(start, stop))
            for count in range(1, _NAME_WORDS + 1) if from_codes(codes, self.model) else ():
                name = range(stop, stop + count) if self.codes_first else range(start - count, start)
                fits = name.start >= free and start >= free and name.stop <= len(line.words)
                if fits and (cost := agreement(line.joined(name), codes, self.model)) is not None:
                    yield _Pair(name, range(start, stop)), cost

    def _runs(self) -> Iterator[list[_Line]]:
        """The lines with a sure step, page by page."""
        run: list[_Line] = []
        for line in filter(self.pairs.get, self.lines):
            between = self.lines[run[-1].number : line.number] if run else []
            filled = [each for each in between if each.words]
            reshaped = run and (len(filled) < len(between) or len(line.cells) != len(run[-1].cells))
            if (
                len(filled) > _LONGEST_GAP
                or any(_HEADING.search(each.text) for each in between)
                or (reshaped and len(run) >= FORM_ROWS - _FRAYED_EDGE and self._steady(run))
            ):
                yield run
                run = []
            run.append(line)
        yield run

    def _steady(self, run: Sequence[_Line]) -> bool:
        """Whether these lines have had one shape, so that a change of it means something."""
        changes = sum(len(a.cells) != len(b.cells) or b.number - a.number > 1 for a, b in pairwise(run))
        return changes < len(run) / 4

    def _is_listing(self, run: Sequence[_Line]) -> bool:
        """Prose and tables of data have a chance pair here and there."""
        names = [line.joined(pair.name) for line in run for pair in self.pairs[line]]
        return len(names) > 1 and any(re.search("[A-Z]{3}", name) for name in names)

    def _columns(self, run: Sequence[_Line]) -> list[Column]:
        places = Counter(
            (line.cell_of(pair.name.start), line.cell_of(pair.codes.start)) for line in run for pair in self.pairs[line]
        )
        usual = sorted(place for place, count in places.items() if 5 * count > max(places.values()))
        first, last = run[0].number - 1, run[-1].number
        lines = self.lines[max(first - _FRAYED_EDGE, 0) : last + _FRAYED_EDGE]
        cells = [cell for place in usual for cell in place]
        if len(set(cells)) == len(cells):
            rows = [[_from_cells(line, *place) for place in usual] for line in lines]
        else:
            offsets = self._offsets(run)
            rows = [self._from_words(line, offsets) for line in lines]
        inside = [index for index, line in enumerate(lines) if line in run]
        top, bottom = inside[0], inside[-1]
        while top and self._frayed(lines[top - 1], rows[top - 1]):
            top -= 1
        while bottom + 1 < len(rows) and self._frayed(lines[bottom + 1], rows[bottom + 1]):
            bottom += 1
        return [list(column) for column in zip(*rows[top : bottom + 1], strict=True)]

    def _frayed(self, line: _Line, row: Sequence[Fragment]) -> bool:
        """Whether a line beside the page holds a damaged step."""
        best = [each for fragment in row for each in readings(fragment.name, fragment.codes, self.model)[:1]]
        legible = any(each.by_codes or (len(each.instruction.mnemonic) > 2 and each.cost < 4) for each in best)
        return legible and not self.pairs[line] and not _HEADING.search(line.text)

    def _offsets(self, run: Sequence[_Line]) -> list[float]:
        """Where each column's steps begin, in text that is not cut into cells."""
        counts = Counter(len(self.pairs[line]) for line in run)
        width = max(count for count, lines in counts.items() if 5 * lines >= max(counts.values()))
        full = [[line.offset(pair.span.start) for pair in self.pairs[line]] for line in run]
        return [median(column) for column in zip(*(row for row in full if len(row) == width), strict=True)]

    def _from_words(self, line: _Line, offsets: Sequence[float]) -> list[Fragment]:
        pairs = self.pairs[line][: len(offsets)]
        found: dict[int, _Pair] = {}
        for count, pair in enumerate(pairs):
            free = range(max(found, default=-1) + 1, len(offsets) - len(pairs) + count + 1)
            if len(free) > 1 and self._has_codes(line, pairs[count - 1].span.stop if count else 0, pair.span.start):
                free = free[1:]
            found[min(free, key=lambda column: abs(offsets[column] - line.offset(pair.span.start)))] = pair
        row, start = [], 0
        for column in range(len(offsets)):
            stop = min((pair.span.start for each, pair in found.items() if each > column), default=len(line.words))
            if column + 1 < len(offsets) and column + 1 not in found:
                # With two columns damaged, the words nearer to the next are left for it.
                middle = (offsets[column] + 3 * offsets[column + 1]) / 4
                stop = sum(line.offset(word) < middle for word in range(stop))
            pair = found.get(column) or self._damaged(line, range(start, max(start, stop)))
            before = [word for word in line.words[start : pair.span.start] if any(map(str.isalnum, word))]
            number = before[-1] if before else ""
            row.append(Fragment(line.number, number, line.joined(pair.name), line.joined(pair.codes)))
            start = pair.span.stop
        return row

    def _has_codes(self, line: _Line, start: int, stop: int) -> bool:
        """Whether some words hold keycodes that cannot be a step number, and so a damaged step."""
        runs = (line.joined(range(word, min(word + count, stop))) for word in range(start, stop) for count in (1, 2))
        return any(not run.isdigit() and 0 in from_codes(run, self.model).values() for run in runs)

    def _damaged(self, line: _Line, words: range) -> _Pair:
        """The likeliest name and keycodes among some words, of which no two agree."""
        first = words.start + bool(re.fullmatch(r"\d{3}\W?|\d+[.:]", line.joined(words[:1])))
        runs = [range(start, stop) for start in range(first, words.stop) for stop in range(start + 1, words.stop + 1)]
        coded = [run for run in runs if len(run) <= MAX_CODES and from_codes(line.joined(run), self.model)]
        if not coded:
            stop = min(first + _NAME_WORDS, words.stop)
            return _Pair(range(first, stop), range(stop, stop))
        codes = min(coded, key=lambda run: min(from_codes(line.joined(run), self.model).values()) - len(run))
        if self.codes_first:
            return _Pair(range(codes.stop, min(codes.stop + _NAME_WORDS, words.stop)), codes)
        numbers = [word + 1 for word in range(first, codes.start) if re.fullmatch(r"\d{3}\W?", line.words[word])]
        return _Pair(range(max(first, codes.start - _NAME_WORDS, *numbers), codes.start), codes)


def _from_cells(line: _Line, name: int, codes: int) -> Fragment:
    return Fragment(line.number, line.cell(min(name, codes) - 1), line.cell(name), line.cell(codes))
