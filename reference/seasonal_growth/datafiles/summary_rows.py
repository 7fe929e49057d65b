"""The rows of means and totals that people put under and among their fish."""

import re
from collections import defaultdict
from collections.abc import Collection
from functools import lru_cache

from seasonal_growth.datafiles.cells import MISSING

_PLAIN = re.compile(
    r"\b(means?|averages?|avg|median|(sub|grand)?totals?|totale|sums?|stdev|stddev|st(d|andard)?\W*(dev|err)\w*|variance|"
    r"minimum|maximum|count|sample size|mittel(wert)?|summe|gesamt|moyenne|somme|promedio|suma|gemiddelde|totaal)\b",
    re.I,
)
# These are also names of places, readers and stages of maturity.
_SHORT = re.compile(
    r"(n|s\.?d|s\.?e|sem|std|cv|var|min|max|mode|range|all|overall|media)\b\W*(\(.*\)|age|length)?", re.I
)
_LONGEST_RUN = 4
"""More equal labels than this in a row are a category of fish."""


@lru_cache(maxsize=1024)
def _is_label(cell: str) -> bool:
    return len(cell) < 40 and len(cell.split()) <= 4 and bool(_PLAIN.search(cell) or _SHORT.fullmatch(cell))


class SummaryFinder:
    """Is shown each row in turn. A label counts if it opens its row, or stands where a number should."""

    def __init__(self, numeric: Collection[int], categories: Collection[int]) -> None:
        self._numeric, self._categories = numeric, categories
        self._places: dict[tuple[int, str], list[int]] = defaultdict(list)
        self._count = 0

    def see(self, cells: list[str]) -> None:
        opened = False
        for column, cell in enumerate(cells):
            if cell not in MISSING:
                if not cell[-1].isdigit() and (not opened or column in self._numeric) and _is_label(cell):
                    self._places[column, cell].append(self._count)
                    break
                opened = True
        self._count += 1

    def found(self) -> list[int]:
        """Their places among the rows seen."""
        sure: set[int] = set()
        unsure: set[int] = set()
        for (column, label), places in self._places.items():
            if column in self._numeric:
                sure.update(places)
            elif not self._is_category(places):
                plain = _PLAIN.search(label) or (column not in self._categories and len(places) == 1)
                (sure if plain else unsure).update(places)
        # A short label is a statistic only in a block with a plain one.
        for step in (1, -1):
            for place in sorted(unsure)[::step]:
                if place - step in sure:
                    sure.add(place)
        return sorted(sure)

    def _is_category(self, places: list[int]) -> bool:
        in_a_run = any(last - first == _LONGEST_RUN for first, last in zip(places, places[_LONGEST_RUN:], strict=False))
        return in_a_run or 3 * len(places) > self._count
