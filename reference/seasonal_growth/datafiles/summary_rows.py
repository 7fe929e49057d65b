"""The rows of means and totals that people put under and among their fish."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Collection
from functools import lru_cache

from seasonal_growth.datafiles.cells import MISSING, is_text

_PLAIN = re.compile(
    r"\b(means?|averages?|avg|xbar|median|(sub|grand)?totals?|totale|sums?|stdev|stddev|st(d|andard)?\W*(dev|err)\w*|"
    r"variance|minimum|maximum|count|sample size|mittel(wert)?|summe|gesamt|moyenne|somme|promedio|suma|gemiddelde|"
    r"totaal)\b",
    re.I,
)
# These are also names of places, readers and stages of maturity.
_SHORT = re.compile(
    r"(n|s\.?d|s\.?e|sem|std|cv|var|min|max|mode|range|all|overall|pooled|combined|media|ø|x̄|σ|(9\d ?% ?)?ci)(?!\w)\W*"
    r"(\(.*\)|ages?|length|fish)?",
    re.I,
)
_TAIL = 12
"""So many of the last rows are looked at more closely."""


@lru_cache(maxsize=1024)
def _is_label(cell: str) -> bool:
    return len(cell) < 40 and len(cell.split()) <= 4 and bool(_PLAIN.search(cell) or _SHORT.fullmatch(cell))


def _strange_words(cells: list[str], repeated: Collection[tuple[int, str]]) -> dict[int, str]:
    """The texts that are neither a category of fish nor a fish's number."""
    return {
        column: cell
        for column, cell in enumerate(cells)
        if is_text(cell) and not re.search(r"\d(?![\d ]*%)", cell) and (column, cell) not in repeated
    }


class SummaryFinder:
    """Is shown each row in turn. `sample` is the first rows, and `numeric` the columns that hold numbers."""

    def __init__(self, sample: list[list[str]], numeric: Collection[int]) -> None:
        self._numeric = set(numeric)
        self._sample = sample
        self._places: dict[tuple[int, str], list[int]] = defaultdict(list)
        self._tail: deque[list[str]] = deque(maxlen=_TAIL)
        self._count = 0

    def see(self, cells: list[str]) -> None:
        """Above the tail, a label counts only if it opens its row or stands where a number should."""
        opened = False
        for column, cell in enumerate(cells):
            if cell not in MISSING:
                if not cell[-1].isdigit() and (not opened or column in self._numeric) and _is_label(cell):
                    self._places[column, cell].append(self._count)
                    break
                opened = True
        self._tail.append(cells)
        self._count += 1

    def found(self) -> list[int]:
        """Their places among the rows seen."""
        sure: dict[int, int] = {}
        unsure: dict[int, int] = {}
        rows = [*self._sample[: max(self._count - _TAIL, 0)], *self._tail]
        seen = Counter(each for cells in rows for each in enumerate(cells) if each[1] not in MISSING)
        repeated = {each for each, count in seen.items() if count > 1}
        categories = {column for column, _ in repeated}
        for (column, label), places in self._places.items():
            if column in self._numeric or not self._is_category(label, places):
                plain = (
                    column in self._numeric or _PLAIN.search(label) or (column not in categories and len(places) == 1)
                )
                (sure if plain else unsure).update(dict.fromkeys(places, column))
        tail = dict(enumerate(self._tail, start=self._count - len(self._tail)))
        strange = {place: _strange_words(cells, repeated) for place, cells in tail.items()}
        for place in reversed(tail):
            if not (strange[place] or place in sure):
                break
            for column, word in strange[place].items():
                # In the closing rows a short label will do too, unless other fish share it.
                if _PLAIN.fullmatch(word) or (unsure.get(place) == column and len(self._places[column, word]) == 1):
                    sure[place] = column
        # A short label is a statistic only in a block with a plain one, and an unknown word only under one.
        for step in (1, -1):
            for place in sorted({*unsure, *tail})[::step]:
                beside = sure.get(place - step)
                if beside is not None and (place in unsure or (step == 1 and beside in strange[place])):
                    sure[place] = beside
        return sorted(sure)

    def _is_category(self, label: str, places: list[int]) -> bool:
        """Means by sex may come a few in a row, but many of one label, or three of a longer name, are fish."""
        span = 4 if _PLAIN.fullmatch(label) else 2
        in_a_run = any(last - first == span for first, last in zip(places, places[span:], strict=False))
        return in_a_run or 3 * len(places) > self._count
