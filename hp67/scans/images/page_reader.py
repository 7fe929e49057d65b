"""This module turns one page of an image or a PDF into the fragments of its listing."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from statistics import median, quantiles
from typing import NamedTuple

from hp67.listings.spellings import lookup
from hp67.scans.fragments import Column, Fragment, Page, PagePicture
from hp67.scans.images.column_ends import without_ends
from hp67.scans.images.documents import DocumentPage
from hp67.scans.images.engine import OcrEngine
from hp67.scans.images.excerpts import page_box, page_picture, row_strip
from hp67.scans.images.grey import Picture
from hp67.scans.images.grid import GridCell, ListingGrid, find_grid
from hp67.scans.images.own_form import read_own_form
from hp67.scans.images.straightening import upright, without_rules
from hp67.scans.images.strips import StripReader
from hp67.scans.images.words import Box, PlacedWord, lines_of, text_of
from hp67.scans.lookalikes import Reading, readings

# In heights of a line: a box as long as the first may be prose, and the second is enough of it to tell.
_LONG_BOX, _GLANCE = 20, 9
# Words are first read narrowed to this share of their width, which saves time and reads nearly as well.
_FIRST_STRETCH = 0.75
# A PDF's own text is used if this share of its steps are sound.
_SOUND_SHARE = 0.9
# A form prints the number of every tenth step. A column with numbers on less than this share of its rows is a form's.
_FEW_NUMBERS = 0.4
# So is one whose numbers slip against its rows by more than this share of a line's height.
_SLIPPING = 0.4


class PageReading(NamedTuple):
    # It has no columns if there is no listing.
    page: Page
    by_engine: bool
    # Parts of steps that are in none of the columns.
    strays: list[str]
    # All the text that was found, line by line.
    lines: list[str]
    picture: PagePicture
    # Our own form has a line `status: …`.
    status_line: str = ""


class PageReader:
    def __init__(self, model: str | None) -> None:
        self.model = model

    @cached_property
    def engine(self) -> OcrEngine:
        return OcrEngine()

    def read(self, page: DocumentPage, place: str) -> PageReading:
        return _from_own_form(page, place) or self._from_own_text(page, place) or self._from_picture(page.draw(), place)

    def _from_own_text(self, page: DocumentPage, place: str) -> PageReading | None:
        """Returns None unless a PDF's text is sound. Over a scan it is another engine's, and has to be faultless."""
        grid = find_grid(page.words, self.model)
        if not grid.columns and (page.has_pictures or not _is_prose(page.words)):
            return None
        fragments = [[_as_typed(cell, grid) for cell in cells] for cells in grid.columns]
        reading = _reading(grid, fragments, page.words, page.draw(), place)._replace(by_engine=False)
        rows = [row for column in reading.page.columns for row in column if row.name or row.codes or page.has_pictures]
        sound = sum(bool(row.readings and row.readings[0].cost == 0) for row in rows)
        if page.has_pictures:
            return reading if sound == len(rows) and grid.has_codes and not grid.strays else None
        return reading if sound >= _SOUND_SHARE * len(rows) else None

    def _from_picture(self, scanned: Picture, place: str) -> PageReading:
        picture, boxes = upright(scanned, self.engine)
        clean, rules = without_rules(picture, median(box.height for box in boxes)) if boxes else (picture, [])
        read = self.engine.read_boxes(clean, self._without_prose(clean, boxes), _FIRST_STRETCH)
        words = [word for each in read for word in each.words()]
        grid = find_grid(words, self.model, rules)
        cells = [cell for column in grid.columns for cell in column]
        fragments = iter(StripReader(self.engine, clean, grid, read).fragments(cells))
        return _reading(grid, [[next(fragments) for _ in column] for column in grid.columns], words, picture, place)

    def _without_prose(self, picture: Picture, boxes: Sequence[Box]) -> list[Box]:
        """A report is mostly long lines of prose, and reading them all would take most of the time."""
        long = [box for box in boxes if box.width >= _LONG_BOX * box.height]
        glances = self.engine.read_boxes(picture, [box._replace(right=box.left + _GLANCE * box.height) for box in long])
        texts = dict(zip(long, (glance.slices.text() for glance in glances), strict=True))
        return [box for box in boxes if box not in texts or not _begins_as_prose(texts[box])]


def _from_own_form(page: DocumentPage, place: str) -> PageReading | None:
    if (form := read_own_form(page.words)) is None:
        return None
    picture = page.draw()
    columns = [_placed(panel, picture, place, count) for count, panel in enumerate(form.panels, 1)]
    return PageReading(Page(columns, form.model), False, [], [], page_picture(picture, place), form.status_line)


def _begins_as_prose(text: str) -> bool:
    return not re.search(r"\d\d|[A-Z]{3}", text) and 2 * sum(map(str.islower, text)) > len(text)


def _is_prose(words: Sequence[PlacedWord]) -> bool:
    return 2 * sum(bool(re.fullmatch(r"\W*[A-Za-z]?[a-z]+\W*", word.text)) for word in words) > len(words)


def _as_typed(cell: GridCell, grid: ListingGrid) -> Fragment:
    """Parts a cell's words into the name and keycodes that agree best."""
    words = [word.text for word in cell.words]
    if not grid.has_codes:
        named = lookup(name := " ".join(words))
        return Fragment(0, "", name, "", [Reading(named, 0, True, False)] if named else [])
    order = -1 if grid.convention.codes_first else 1
    fields = [(" ".join(words[:border]), " ".join(words[border:]))[::order] for border in range(len(words) + 1)]
    options = [Fragment(0, "", name, codes, readings(name, codes, grid.convention.model)) for name, codes in fields]
    return min(options, key=lambda each: each.readings[0].cost if each.readings else math.inf)


def _reading(
    grid: ListingGrid, fragments: Sequence[Column], words: Sequence[PlacedWord], picture: Picture, place: str
) -> PageReading:
    columns: list[Column] = []
    strays = [word.text for word in grid.strays]
    for cells, column in zip(grid.columns, fragments, strict=True):
        if rows := without_ends(list(zip(cells, column, strict=True)), grid.has_codes):
            columns.append(_placed(_numbered(rows), picture, place, len(columns) + 1))
        else:
            strays += [text_of(cell.words) for cell in cells if cell.words and not cell.is_outside]
    page = Page(columns, grid.convention.model, grid.has_codes)
    lines = list(map(text_of, lines_of(words)))
    return PageReading(page, True, strays, lines, page_picture(picture, place))


def _numbered(rows: Sequence[tuple[GridCell, Fragment]]) -> Iterator[tuple[Fragment, Box]]:
    """Yields each fragment of a column with the step number that was read beside it, and a box that holds both."""
    numbered = [(cell.box, cell.number.box) for cell, _ in rows if cell.number]
    indent = median(box.left - number.left for box, number in numbered) if numbered else 0
    is_sparse = 0 < len(numbered) < _FEW_NUMBERS * len(rows)
    is_slipping = not is_sparse and _is_slipping([(number.level - box.level) / box.height for box, number in numbered])
    for cell, fragment in rows:
        number = cell.number.text if cell.number else ""
        if is_slipping and not number.endswith("0"):
            # A number on every row would outweigh the count of the rows.
            number = ""
        box = cell.box._replace(left=cell.box.left - indent)
        yield fragment._replace(number=number, may_drift=is_sparse or is_slipping), box


def _placed(rows: Iterable[tuple[Fragment, Box]], picture: Picture, place: str, column: int) -> Column:
    where = f"{place}, column {column}"
    return [
        fragment._replace(line=row, place=where, strip=row_strip(picture, box), box=page_box(picture, box))
        for row, (fragment, box) in enumerate(rows, 1)
    ]


def _is_slipping(offsets: Sequence[float]) -> bool:
    if len(offsets) < 2:
        return False
    lowest, *_, highest = quantiles(offsets, n=10, method="inclusive")
    return highest - lowest > _SLIPPING
